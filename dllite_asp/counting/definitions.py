"""A ground program as definitions and constraints, without what propagation settles."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import chain, count

from dllite_asp.asp.ground import Body, GroundProgram, TooLarge
from dllite_asp.clock import on_the_clock

CONTRADICTION = 0
"""This atom is the head of every integrity constraint."""


class Definitions:
    """Holds a ground program as the `bodies` of each atom, which is false if it has none and is
    not `free`. An answer set assigns the free and negated atoms so that the least fixpoint agrees.
    """

    def __init__(self, ground: GroundProgram, most_rules: int) -> None:
        bodies = (body for _, body in chain(ground.rules, ground.choices))
        summed = (literal for _, _, terms in ground.sums for literal, _ in terms)
        used = {CONTRADICTION, *map(abs, chain(chain.from_iterable(bodies), summed))}
        used.update(ground.atoms.values(), ground.observed.values())
        # Most rules are facts that only the grounder needed.
        rules = [rule for rule in ground.rules if rule[0] in used]
        heads = [*(rule[0] for rule in ground.choices), *(rule[0] for rule in ground.sums)]
        self.fresh: Callable[[], int] = count(max(chain(used, heads)) + 1).__next__

        self.free = {atom for atom, body in ground.choices if not body}
        self.free -= {rule[0] for rule in chain(rules, ground.sums)}
        for atom, body in ground.choices:
            if atom not in self.free:
                # {a} :- B  is  a :- B, not not a.
                rules += [(absent := self.fresh(), (-atom,)), (atom, (*body, -absent))]
        for head, bound, terms in ground.sums:
            self._spell_out(head, bound, terms, rules)
            if len(rules) > most_rules:
                raise TooLarge
        self.bodies = _simplified(rules, self.free)

    def _spell_out(
        self, head: int, bound: int, terms: Sequence[tuple[int, int]], rules: list[tuple[int, Body]]
    ) -> None:
        """Encode a weight rule as a sequential counter, with an atom for each suffix and sum."""
        missing = {bound: head}
        left = sum(weight for _, weight in terms)
        for literal, weight in terms:
            left -= weight
            later: dict[int, int] = defaultdict(self.fresh)
            for need, atom in on_the_clock(missing.items()):
                for rest, body in (need, ()), (need - weight, (literal,)):
                    if rest <= left:
                        rules.append((atom, (*body, later[rest]) if rest > 0 else body))
            missing = later
        rules += [(head, ())] * (bound <= 0)


def _simplified(rules: Iterable[tuple[int, Body]], free: set[int]) -> dict[int, set[Body]]:
    """Propagate facts and false atoms out of the bodies. A false head makes a constraint.

    Most loops of the encodings run through atoms that a constraint forbids, and so vanish.
    """
    heads: list[int | None] = []
    bodies: list[set[int]] = []
    uses: dict[int, list[int]] = defaultdict(list)
    defining: dict[int, set[int]] = defaultdict(set)
    for number, (head, body) in enumerate(on_the_clock(rules)):
        heads.append(head)
        bodies.append(set(body))
        defining[head].add(number)
        for literal in body:
            uses[literal].append(number)

    settled: set[int] = set()
    pending = [-abs(each) for each in uses if abs(each) not in free and abs(each) not in defining]

    def look_at(number: int) -> None:
        head, body = heads[number], bodies[number]
        if head and not body:
            pending.append(head)
        elif head == CONTRADICTION and len(body) == 1 and min(body) > 0 and min(body) not in free:
            pending.append(-min(body))

    for number in range(len(heads)):
        look_at(number)
    while pending:
        if (literal := pending.pop()) in settled:
            continue
        if -literal in settled:
            return {CONTRADICTION: {()}}
        settled.add(literal)
        for number in defining.pop(abs(literal), ()):
            heads[number] = CONTRADICTION if literal < 0 else None
            look_at(number)
        for number in uses.get(literal, ()):
            bodies[number].discard(literal)
            look_at(number)
        for number in uses.get(-literal, ()):
            if (own := heads[number]) and own in defining:
                defining[own].discard(number)
                pending += [-own] * (not defining[own])
            heads[number] = None

    left: dict[int, set[Body]] = {atom: {()} for atom in settled if atom > 0}
    for own, literals in zip(heads, bodies, strict=True):
        if own is not None:
            left.setdefault(own, set()).add(tuple(sorted(literals)))
    return left
