"""Cases with options that are drawn in combination, and what the reference says of them."""

import random
from dataclasses import dataclass
from functools import cached_property

from tests.cases import Case, conflicting_case, contradictory_case, has_few_outcomes

LEVELS = 1, 0, -1


def quoted(assertion):
    return '"{}"'.format(str(assertion).replace('"', r"\""))


@dataclass
class Drawn:
    """A case with prices, musts and rules, each of which is there or not."""

    case: Case
    standing: dict
    keep: list
    drop: list
    implication: list
    among: set | None = None
    """The outcomes that count, if not all do."""

    @staticmethod
    def of(seed, dice_class, *, demands=True, suits=has_few_outcomes):
        """Every fourth case is on the closure of a knowledge base that contradicts itself."""
        if seed % 4 == 1 and suits is has_few_outcomes:
            return Drawn.on(contradictory_case(seed, dice_class), seed // 4, demands=demands)
        return Drawn.on(conflicting_case(2000 + seed, dice_class, suits), seed, demands=demands)

    @staticmethod
    def on(case, seed, *, demands=True):
        dice = random.Random(seed)
        disputed = sorted(set().union(*case.outcomes), key=str)
        priced = dice.sample(disputed, dice.choice([0, len(disputed) // 2, len(disputed)]))
        standing = {each: (dice.choice([0, *LEVELS]), dice.choice([1, 2, 5])) for each in priced}
        # What is asked for is mostly true of one outcome, so that some are left.
        model = dice.choice(sorted(case.outcomes, key=lambda dropped: sorted(map(str, dropped))))
        kept, lost = ([a for a in disputed if (a in model) == gone] for gone in (False, True))
        keep = dice.sample(kept, min(len(kept), dice.choice([0, 0, 1, 2])))
        drop = dice.sample(lost, min(len(lost), dice.choice([0, 0, 1, 2]) * demands))
        return Drawn(case, standing, keep, drop, dice.choices(disputed, k=2 * demands * (seed % 2)))

    @cached_property
    def options(self):
        keep, drop, implication = (
            map(self.case.line_of, own) for own in (self.keep, self.drop, self.implication)
        )
        lines = [f"keep {each}" for each in keep] + [f"drop {each}" for each in drop]
        for each, (level, weight) in self.standing.items():
            line = self.case.line_of(each)
            lines += f"level {level} assertion {line}", f"weight {weight} assertion {line}"
        rules = self.implication and ":- dropped({}), kept({}).".format(*map(quoted, implication))
        return {**self.case.options, "prefer": "\n".join(lines), "rules": rules or None}

    def cost(self, dropped):
        standings = [self.standing.get(each, (0, 1)) for each in dropped]
        return [sum(weight for level, weight in standings if level == n) for n in LEVELS]

    def outcomes(self, optimal):
        def is_allowed(dropped):
            ruled_out = self.implication and [a in dropped for a in self.implication] == [1, 0]
            return dropped.issuperset(self.drop) and dropped.isdisjoint(self.keep) and not ruled_out

        allowed = list(filter(is_allowed, self.among or self.case.outcomes))
        least = min(map(self.cost, allowed), default=None)
        return {dropped for dropped in allowed if not optimal or self.cost(dropped) == least}
