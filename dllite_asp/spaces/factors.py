"""The factors of a space of outcomes: the alternatives of each independent subproblem."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property, reduce
from itertools import chain
from operator import mul
from random import Random
from typing import Protocol, TypeVar

from dllite_asp.model.assertions import Assertion
from dllite_asp.pinpointing.dispute import Dispute
from dllite_asp.pinpointing.item_graph import Items
from dllite_asp.search.criteria import Criterion
from dllite_asp.search.encoding import Encoding
from dllite_asp.search.subproblems import Subproblem
from dllite_asp.spaces.count import Count
from dllite_asp.spaces.listing import Listings, OutcomeListing

_Copy = TypeVar("_Copy")
Dropped = Sequence[Assertion]
Stream = Callable[[], Iterator[Dropped]]
"""A stream yields the alternatives of one decision, from the start at each call."""
Groups = Sequence[Sequence[Assertion]]


class Factor(Protocol):
    subproblem: Subproblem

    def streams(self) -> list[Stream]:
        """Return one stream for each independent decision."""

    def count(self, *, quickly: bool = False) -> Count:
        """Count the alternatives. If time runs out, or `quickly` is too quick, give a bound."""

    def draw(self, dice: Random) -> Dropped:
        """Draw an alternative. If the latest count was exact, each has the same chance."""

    def keeping(self, groups: Groups) -> list[Fraction]:
        """Return for each group the part of the alternatives that keep all its candidates."""


class Copies:
    """Like components that each decide on their own."""

    def __init__(
        self, dispute: Dispute, subproblem: Subproblem, criterion: Criterion, shared: Listings
    ) -> None:
        self.subproblem = subproblem
        (self.alike,) = subproblem.classes
        self.alternatives = OutcomeListing(Encoding(dispute, subproblem), criterion, shared)

    def streams(self) -> list[Stream]:
        if self.alternatives.dropped(1) is None:
            return [lambda: map(self.alternatives.encoding.candidates, self.alternatives)]
        return [self._stream(copy) for copy in range(len(self.alike.copies))]

    def _stream(self, copy: int) -> Stream:
        return lambda: (self.alike.members(copy, items) for items in self.alternatives)

    def count(self, *, quickly: bool = False) -> Count:
        each = self.alternatives.count(quickly=quickly)
        return Count(each ** len(self.alike.copies), exact=each.exact)

    def draw(self, dice: Random) -> Dropped:
        copies = range(len(self.alike.copies))
        return [
            a for copy in copies for a in self.alike.members(copy, self.alternatives.draw(dice))
        ]

    def keeping(self, groups: Groups) -> list[Fraction]:
        places = self.alike.places
        by_copy = [list(items_by_copy(map(places.__getitem__, g)).values()) for g in groups]
        asked = list(dict.fromkeys(chain(*by_copy)))
        parts = dict(zip(asked, self.alternatives.keeping(asked), strict=True))
        return [reduce(mul, map(parts.__getitem__, own)) for own in by_copy]


def items_by_copy(places: Iterable[tuple[_Copy, int]]) -> dict[_Copy, Items]:
    items: dict[_Copy, Items] = {}
    for copy, item in places:
        items[copy] = items.get(copy, frozenset()) | {item}
    return items


class Tied:
    """A subproblem with axioms, listed with every copy of its components spelt out."""

    def __init__(self, dispute: Dispute, subproblem: Subproblem, criterion: Criterion) -> None:
        self.subproblem = subproblem
        self._dispute = dispute
        self._criterion = criterion

    @cached_property
    def _alternatives(self) -> OutcomeListing:
        return OutcomeListing(Encoding(self._dispute, self.subproblem.spelt_out()), self._criterion)

    def streams(self) -> list[Stream]:
        return [lambda: map(self._alternatives.encoding.candidates, self._alternatives)]

    def count(self, *, quickly: bool = False) -> Count:
        return self._alternatives.count(quickly=quickly)

    def draw(self, dice: Random) -> Dropped:
        return self._alternatives.encoding.candidates(self._alternatives.draw(dice))

    def keeping(self, groups: Groups) -> list[Fraction]:
        item_of = self._alternatives.encoding.item_of().__getitem__
        return self._alternatives.keeping([frozenset(map(item_of, each)) for each in groups])


def combinations(streams: Sequence[Stream]) -> Iterator[list[Assertion]]:
    """Yield the product of streams. `itertools.product` would first run each to its end."""
    wheels = [stream() for stream in streams]
    try:
        current = [next(wheel) for wheel in wheels]
    except StopIteration:
        return
    while True:
        yield [member for dropped in current for member in dropped]
        for position, wheel in enumerate(wheels):
            if (turned := next(wheel, None)) is not None:
                current[position] = turned
                break
            wheels[position] = streams[position]()
            current[position] = next(wheels[position])
        else:
            return
