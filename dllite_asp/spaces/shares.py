"""How many of the outcomes keep each candidate."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache
from math import prod

from dllite_asp.clock import on_the_clock
from dllite_asp.model.assertions import Assertion, sort_key
from dllite_asp.model.frames import Frame, columns_about, frame
from dllite_asp.spaces.count import Count
from dllite_asp.spaces.factors import Factor

Fractions = dict[Assertion, Fraction]
"""Each candidate that some outcome drops is mapped to the part of the outcomes that keep it."""


class Shares(dict[Assertion, Count]):
    """Each candidate that some outcome drops is mapped to the number of those that keep it."""

    count = Count(0, exact=False)
    """The number of all outcomes."""
    complete = True
    """If time ran out, the shares are missing. None is ever an estimate."""

    @staticmethod
    def missing() -> "Shares":
        shares = Shares()
        shares.complete = False
        return shares

    def to_pandas(self) -> Frame:
        """`share` is a float from 0 to 1, and `outcomes` an integer of any length."""
        parts = [kept / self.count for kept in self.values()]
        return frame(
            {"share": parts, "outcomes": list(map(int, self.values())), **columns_about(self)}
        )


def shares_from(fractions: Fractions, count: Count) -> Shares:
    number = cache(count.part)
    shares = Shares((each, number(fractions[each])) for each in sorted(fractions, key=sort_key))
    shares.count = count
    return shares


def fractions_in(
    factors: Sequence[Factor], leaders: Mapping[Assertion, Sequence[Assertion]]
) -> Fractions:
    """A candidate with `leaders` is in no factor, and stays exactly if all of those do."""
    homes = {each: n for n, factor in enumerate(factors) for each in factor.subproblem.candidates()}
    asked: dict[int, dict[Assertion, list[Assertion]]] = defaultdict(lambda: defaultdict(list))
    for candidate in (*homes, *leaders):
        for leader in leaders.get(candidate, [candidate]):
            asked[homes[leader]][candidate].append(leader)
    parts: dict[Assertion, list[Fraction]] = defaultdict(list)
    for number, groups in on_the_clock(asked.items()):
        for candidate, part in zip(
            groups, factors[number].keeping([*groups.values()]), strict=True
        ):
            parts[candidate].append(part)
    products = ((each, prod(own[1:], start=own[0])) for each, own in parts.items())
    return {candidate: part for candidate, part in products if part != 1}
