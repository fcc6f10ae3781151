"""Counts, lists and draws the choices of many components by what they block together.

An axiom that an outcome leaves out must be blocked by the facts of at least one component. A set of
such axioms is a bit mask. Like components share their half of the tree, so a million cost 20 steps.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import product
from random import Random
from typing import TypeVar

from dllite_asp.clock import on_the_clock

Picks = tuple[int, ...]
"""Picks give the number of an alternative for each component in turn."""
_Option = TypeVar("_Option")


class Single:
    """The choices of one component, where each mask tells what an alternative blocks."""

    def __init__(self, masks: Sequence[int]) -> None:
        self.ways = Counter(masks)
        self._numbers: dict[int, list[int]] = {}
        for number, mask in enumerate(masks):
            self._numbers.setdefault(mask, []).append(number)

    def listed(self, mask: int) -> Iterator[Picks]:
        return ((number,) for number in self._numbers.get(mask, ()))

    def drawn(self, mask: int, dice: Random) -> Picks:
        return (dice.choice(self._numbers[mask]),)


class Both:
    """The choices of two covers together. `ways` counts those that block exactly a mask."""

    def __init__(self, left: Cover, right: Cover) -> None:
        self._left, self._right = left, right
        self.ways: Counter[int] = Counter()
        for one, other in on_the_clock(product(left.ways, right.ways)):
            self.ways[one | other] += left.ways[one] * right.ways[other]

    def _splits(self, mask: int) -> list[tuple[int, int]]:
        return [(a, b) for a, b in product(self._left.ways, self._right.ways) if a | b == mask]

    def listed(self, mask: int) -> Iterator[Picks]:
        for one, other in self._splits(mask):
            for start in self._left.listed(one):
                yield from (start + end for end in self._right.listed(other))

    def drawn(self, mask: int, dice: Random) -> Picks:
        left, right = self._left, self._right
        splits = [((a, b), left.ways[a] * right.ways[b]) for a, b in self._splits(mask)]
        one, other = weighted_choice(splits, dice)
        return left.drawn(one, dice) + right.drawn(other, dice)


Cover = Single | Both
Joining = Callable[[Cover, Cover], Both]
"""With a joining that remembers, covers that differ in one component share the rest."""


def repeated(single: Single, copies: int, both: Joining = Both) -> Cover:
    if copies == 1:
        return single
    half = repeated(single, copies // 2, both)
    return both(both(half, half), single) if copies % 2 else both(half, half)


def joined(covers: Sequence[Cover], both: Joining = Both) -> Cover:
    if not (middle := len(covers) // 2):
        return covers[0]
    return both(joined(covers[:middle], both), joined(covers[middle:], both))


def weighted_choice(options: Sequence[tuple[_Option, int]], dice: Random) -> _Option:
    """Choose exactly by weights of any length, which `Random.choices` would round."""
    point = dice.randrange(sum(weight for _, weight in options)) if len(options) > 1 else 0
    for option, weight in options:
        if (point := point - weight) < 0:
            return option
    raise AssertionError("the point lies below the sum of the weights")
