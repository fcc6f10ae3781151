"""Costs on several levels as single integers, in the same order."""

from collections import Counter
from collections.abc import Iterable, Sequence

from dllite_asp.search.valuation import Cost

Vector = tuple[int, ...]
"""A vector has a weight for each level, highest first, as clingo gives them."""


class Scale:
    """A unit on one level outweighs all items together on the levels below."""

    def __init__(self, costs: Sequence[Cost]) -> None:
        totals: Counter[int] = Counter()
        for cost in costs:
            for level, weight in cost:
                totals[level] += weight
        units, unit = {}, 1
        for level in sorted(totals):
            units[level] = unit
            unit *= totals[level] + 1
        self._units = dict(reversed(units.items()))
        self.costs = costs
        self.weights = [sum([units[level] * weight for level, weight in cost]) for cost in costs]

    def of(self, items: Iterable[int]) -> int:
        return sum(map(self.weights.__getitem__, items))

    def scalar(self, vector: Vector, levels: Sequence[int]) -> int:
        return sum(self._units[level] * w for level, w in zip(levels, vector, strict=False))

    def vector(self, scalar: int) -> Vector:
        digits = []
        for unit in self._units.values():
            digit, scalar = divmod(scalar, unit)
            digits.append(digit)
        return tuple(digits)


def total_at_least(lower: Vector, upper: Vector) -> int:
    """Return the least that an optimum between two vectors costs on all levels together.

    A bound says nothing of the levels below the first on which it is not tight.
    """
    total = 0
    for least, most in zip(lower, upper, strict=False):
        total += least
        if least < most:
            break
    return total
