"""A subproblem whose axioms tie many components, taken apart by cases.

Once it is settled which axioms stay, the components decide on their own again, except that each
axiom left out must be blocked by one of them. So the outcomes are a sum of products.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property, reduce
from itertools import chain, islice
from operator import and_, or_
from random import Random

from dllite_asp import clock
from dllite_asp.asp import solver
from dllite_asp.asp.listing import Listing
from dllite_asp.asp.templates import fact
from dllite_asp.clock import on_the_clock
from dllite_asp.errors import TimedOut
from dllite_asp.model.assertions import Assertion
from dllite_asp.pinpointing.dispute import Dispute
from dllite_asp.pinpointing.item_graph import Items
from dllite_asp.search.components import CanonicalForm
from dllite_asp.search.criteria import Criterion
from dllite_asp.search.encoding import Encoding, items_in
from dllite_asp.search.subproblems import Subproblem
from dllite_asp.spaces import covers
from dllite_asp.spaces.count import Count, firmest
from dllite_asp.spaces.factors import Copies, Dropped, Factor, Groups, Stream, Tied, items_by_copy
from dllite_asp.spaces.listing import Listings, OutcomeListing

_MANY_CASES = 20_000
_MOST_ITEMS_COUNTED = 50_000
_QUICK_CASES = 8
_MOST_COMPONENTS_SPELT_OUT = 6

_Demand = tuple[Items, tuple[tuple[int, Items], ...]]
"""A demand is for some axioms to stay, and for some items in a copy of each of some classes."""


def factor_of(
    dispute: Dispute, subproblem: Subproblem, criterion: Criterion, shared: Listings
) -> Factor:
    if not subproblem.is_tied:
        return Copies(dispute, subproblem, criterion, shared)
    return (Cases if _has_cases(subproblem, criterion) else Tied)(dispute, subproblem, criterion)


def _has_cases(subproblem: Subproblem, criterion: Criterion) -> bool:
    # A copy might have to choose dearly to block an axiom, so it would not decide on its own.
    must_drop = any(colour.must_drop for colour in subproblem.axioms.values())
    if subproblem.rules or subproblem.preferred or (criterion.priced and must_drop):
        return False
    components = sum(len(alike.copies) for alike in subproblem.classes if alike.form.memberships)
    return components > _MOST_COMPONENTS_SPELT_OUT


@dataclass(frozen=True)
class _Options:
    """What one component can drop in a case, and which axioms left out each choice blocks."""

    dropped: list[Items]
    masks: list[int]


@dataclass(frozen=True)
class _Case:
    left_out: Items
    options: list[_Options]
    singles: list[covers.Single]
    cover: covers.Cover
    goal: int

    @property
    def ways(self) -> int:
        return self.cover.ways[self.goal]


class Cases:
    def __init__(self, dispute: Dispute, subproblem: Subproblem, criterion: Criterion) -> None:
        self.subproblem = subproblem
        self._dispute = dispute
        self._criterion = criterion
        self._axioms = list(subproblem.axioms)
        self._classes = [alike for alike in subproblem.classes if alike.form.memberships]
        self._pieces = [Subproblem(classes=[alike]) for alike in self._classes]
        self._bearing = [self._axioms_bearing_on(alike.form) for alike in self._classes]
        # The prototypes, and what has no facts to choose from, act as one more component.
        settled = [alike for alike in subproblem.classes if not alike.form.memberships]
        self._pieces.append(Subproblem(classes=settled))
        self._bearing.append(frozenset(range(len(self._axioms))))
        self._copies = [*(len(alike.copies) for alike in self._classes), 1]
        self._options = cache(self._options_of)
        self._cases: dict[Items, _Case] = {}
        self._complete = False
        self._counted = Count(0, exact=False)

    def streams(self) -> list[Stream]:
        return [
            lambda: (
                self._dropped(case, picks)
                for case in self._each_case()
                for picks in case.cover.listed(case.goal)
            )
        ]

    def count(self, *, quickly: bool = False) -> Count:
        """Where the axioms alone are entangled, there are too many cases, and a counter goes on."""
        self._find_cases(_QUICK_CASES)
        if not (quickly or self._complete):
            if self._spelt_out and self._has_many_cases():
                self._counted = self._spelt_out.count()
            else:
                self._find_cases(None)
        by_cases = Count(sum(case.ways for case in self._cases.values()), exact=self._complete)
        return firmest(by_cases, self._counted)

    def _has_many_cases(self) -> bool:
        listing = self._listings[-1]
        with clock.share(1 / 2):
            listing.count(_MANY_CASES + 1)
        return listing.found > _MANY_CASES or not listing.exhausted

    def _find_cases(self, limit: int | None) -> None:
        with suppress(TimedOut):
            for _ in islice(self._each_case(), 0 if self._complete else limit):
                clock.check_time()

    @cached_property
    def _spelt_out(self) -> Tied | None:
        size = sum(len(alike.copies) * len(alike.form.colours) for alike in self._classes)
        if self._criterion.priced or size > _MOST_ITEMS_COUNTED:
            return None
        return Tied(self._dispute, self.subproblem, self._criterion)

    def draw(self, dice: Random) -> Dropped:
        if self._spelt_out and not self._complete:
            return self._spelt_out.draw(dice)
        found = self._cases.values() if self._complete else islice(self._each_case(), _QUICK_CASES)
        case = covers.weighted_choice([(case, case.ways) for case in found], dice)
        return self._dropped(case, case.cover.drawn(case.goal, dice))

    def keeping(self, groups: Groups) -> list[Fraction]:
        if self._spelt_out and not self._complete and self._has_many_cases():
            return self._spelt_out.keeping(groups)
        items = {axiom: item for item, axiom in enumerate(self._axioms)}
        places = {
            member: ((number, copy), item)
            for number, alike in enumerate(self._classes)
            for member, (copy, item) in alike.places.items()
        }

        def demand(group: Sequence[Assertion]) -> _Demand:
            facts = items_by_copy(places[each] for each in group if each in places)
            axioms = frozenset(items[each] for each in group if each in items)
            return axioms, tuple((number, own) for (number, _), own in facts.items())

        demands, total = list(map(demand, groups)), 0
        ways = dict.fromkeys(demands, 0)
        for case in self._each_case():
            total += case.ways
            both = cache(covers.Both)
            for each in on_the_clock(ways):
                ways[each] += self._ways_to_meet(each, case, both)
        parts = {each: Fraction(own, total) for each, own in ways.items()}
        return list(map(parts.__getitem__, demands))

    def _ways_to_meet(self, demand: _Demand, case: _Case, both: covers.Joining) -> int:
        """Like copies can change places, so it does not matter which of them are meant."""
        axioms, facts = demand
        if not (facts and axioms.isdisjoint(case.left_out)):
            return case.ways * axioms.isdisjoint(case.left_out)
        taken, narrowed = Counter(number for number, _ in facts), []
        for number, kept in facts:
            options = case.options[number]
            choices = zip(options.dropped, options.masks, strict=True)
            narrowed.append(
                covers.Single([m & case.goal for d, m in choices if kept.isdisjoint(d)])
            )
        rest = [
            covers.repeated(single, left, both)
            for number, single in enumerate(case.singles)
            if (left := self._copies[number] - taken[number])
        ]
        return covers.joined([covers.joined(rest, both), *narrowed]).ways[case.goal]

    def _dropped(self, case: _Case, picks: covers.Picks) -> Dropped:
        dropped: list[Assertion] = [self._axioms[item] for item in case.left_out]
        turns = iter(picks)
        for alike, options in zip(self._classes, case.options, strict=False):
            for copy in range(len(alike.copies)):
                dropped += alike.members(copy, options.dropped[next(turns)])
        return dropped

    def _each_case(self) -> Iterator[_Case]:
        seen = set()
        *firsts, rest = self._listings
        for atoms in chain(*(islice(first, 1) for first in firsts), rest):
            left_out = frozenset(item for item in items_in(atoms) if item < len(self._axioms))
            if left_out not in seen:
                seen.add(left_out)
                if left_out not in self._cases:
                    self._cases[left_out] = self._case(left_out)
                if self._cases[left_out].ways:
                    yield self._cases[left_out]
        self._complete = True

    @cached_property
    def _listings(self) -> list[Listing]:
        """The last listing has all cases. Of any listing before it, only the first case counts."""
        encoding = Encoding(self._dispute, self.subproblem)
        watched = [fact("watched", f"0..{len(self._axioms) - 1}")]
        if self._criterion.priced:
            text = encoding.program("search/outcomes", watched, self._criterion)
            return [Listing(text, (*self._criterion.options, "--project"))]
        # The case with most axioms is quick to find, and tends to have most outcomes.
        precedences = [fact("precedence", i, 1 + (i < len(self._axioms))) for i in encoding.items]
        first = Listing(encoding.program("search/greedy", precedences), solver.FOLLOW_HEURISTIC)
        pieces = zip(self._classes, self._bearing, strict=False)
        copies = [single for alike, bearing in pieces for single in alike.split(len(bearing))]
        excusing = Subproblem(self.subproblem.axioms, copies + self._pieces[-1].classes)
        text = Encoding(self._dispute, excusing).program("search/cases", watched, probing=True)
        rest = Listing(text, (*solver.FOLLOW_HEURISTIC, "--project"))
        return [first, rest]

    def _case(self, left_out: Items) -> _Case:
        options = [self._options(n, left_out & bearing) for n, bearing in enumerate(self._bearing)]
        goal = 0 if self._criterion.priced else sum(1 << item for item in left_out)
        goal &= ~reduce(or_, (reduce(and_, each.masks, -1) for each in options))
        singles = [covers.Single([mask & goal for mask in each.masks]) for each in options]
        cover = covers.joined(list(map(covers.repeated, singles, self._copies)))
        return _Case(left_out, options, singles, cover, goal)

    def _options_of(self, number: int, left_out: Items) -> _Options:
        kept = {self._axioms[item] for item in self._bearing[number] - left_out}
        probed = {self._axioms[item]: item for item in sorted(left_out)}
        priced = self._criterion.priced
        encoding = Encoding(self._dispute, self._pieces[number], kept, {} if priced else probed)
        models = list(OutcomeListing(encoding, self._criterion).listing)
        masks = [sum(1 << item for item in items_in(atoms, "blocks")) for atoms in models]
        return _Options(list(map(items_in, models)), masks)

    def _axioms_bearing_on(self, form: CanonicalForm) -> Items:
        bearing = form.axioms_bearing_on_it(self._dispute)
        return frozenset(item for item, axiom in enumerate(self._axioms) if axiom in bearing)
