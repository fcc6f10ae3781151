"""The outcomes of one encoding: clingo lists them, and a model counter counts them if many."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from itertools import count
from random import Random

from dllite_asp.asp.ground import TooLarge
from dllite_asp.asp.listing import Listing
from dllite_asp.asp.templates import fact
from dllite_asp.counting.process import CounterFailed
from dllite_asp.errors import TimedOut
from dllite_asp.pinpointing.item_graph import Items
from dllite_asp.search.criteria import Criterion
from dllite_asp.search.encoding import Encoding, items_in
from dllite_asp.search.greedy import Reordering
from dllite_asp.spaces.count import Count, firmest
from dllite_asp.spaces.counter import OutcomeCounter
from dllite_asp.spaces.tallies import tallied

_FEW = 2_000
"""So many outcomes are listed sooner than a formula is built and counted."""
_MANY_ITEMS = 300
"""With more items than this there are seldom few outcomes, and each is slow to list."""
_EARLY = 128
_NONE = Fraction(0)

Listings = dict[str, Listing]
"""Listings are shared by their programs, since unlike components often have the same conflicts."""


class OutcomeListing:
    def __init__(
        self, encoding: Encoding, criterion: Criterion, shared: Listings | None = None
    ) -> None:
        self.encoding = encoding
        self._shared = {} if shared is None else shared
        self._criterion = criterion
        self._decoded: dict[int, Items] = {}
        self._reordering = Reordering(encoding)
        self._counter = None if criterion.priced else OutcomeCounter(encoding, self._reordering)

    @cached_property
    def listing(self) -> Listing:
        encoding, criterion = self.encoding, self._criterion
        ruled = bool(encoding.subproblem.rules)
        watched = [fact("watched", f"0..{len(encoding.items) - 1}")] * ruled
        text = encoding.program("search/outcomes", watched, criterion, maximal=not criterion.priced)
        options = (*criterion.options, *["--project"] * ruled)
        return self._shared.setdefault(text, Listing(text, options))

    def __iter__(self) -> Iterator[Items]:
        for index in count():
            if (items := self.dropped(index)) is None:
                return
            yield items

    def dropped(self, index: int) -> Items | None:
        if index not in self._decoded and (atoms := self.listing.at(index)) is not None:
            self._decoded[index] = items_in(atoms)
        return self._decoded.get(index)

    @property
    def known(self) -> Count:
        """The number of outcomes, as far as they have been counted."""
        listed = Count(self.listing.found, exact=self.listing.exhausted)
        counted = self._counter.known if self._counter else listed
        return firmest(listed, counted)

    def count(self, *, quickly: bool = False) -> Count:
        is_worth_listing = not self._counter or len(self.encoding.items) <= _MANY_ITEMS
        if is_worth_listing and not self.known.exact:
            self.listing.count(_FEW + 1)
        if self._counter and not (quickly or self.known.exact):
            try:
                with suppress(TimedOut):
                    self._counter.improve()
            except (TooLarge, CounterFailed):
                self._counter = None
        if not (self._counter or quickly):
            self.listing.count()
        return self.known

    def keeping(self, groups: Sequence[Items]) -> list[Fraction]:
        """Return for each group the part of the outcomes that keep all its items."""
        numbers = {group: n for n, group in enumerate(dict.fromkeys(groups))}
        facts = (fact("in_group", n, i) for group, n in numbers.items() for i in sorted(group))
        found = tallied(self.encoding, self._criterion, "search/shares", facts)
        return [found.get(numbers[group], _NONE) for group in groups]

    def draw(self, dice: Random) -> Items:
        """Draw uniformly if the count is exact, else by a random order or an early optimum."""
        known = self.known
        if known.exact and known > _FEW and self._counter and self._counter.known.exact:
            return self._counter.draw(dice)
        if known.exact and known > _FEW:
            return items_in(self.listing.only(dice.randrange(known)))
        if not (known.exact or self._criterion.priced):
            return self._reordering.at_random(dice)
        items = self.dropped(dice.randrange(self.listing.hold(known if known.exact else _EARLY)))
        assert items is not None
        return items
