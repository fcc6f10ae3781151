"""What it costs to decide a candidate the other way than an optimum does."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from msgspec import structs

from dllite_asp import clock
from dllite_asp.errors import TimedOut
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.cheapest import cheapest, least
from dllite_asp.model.assertions import Assertion
from dllite_asp.model.graphs import UnionFind
from dllite_asp.model.preferences import Preferences
from dllite_asp.pinpointing.item_graph import Items
from dllite_asp.search import optimum
from dllite_asp.search.components import CanonicalForm, Colour, IsomorphismClass
from dllite_asp.search.encoding import Encoding
from dllite_asp.search.optimum import Cheapest
from dllite_asp.search.oracle import refine
from dllite_asp.search.subproblems import Subproblem


@dataclass(frozen=True)
class Place:
    """The place of a fact in its subproblem."""

    alike: IsomorphismClass
    copy: int
    position: int


class Prices:
    """Only the decision that holds the candidate is solved again."""

    def __init__(self, evolution: Evolution, cheapest: Cheapest) -> None:
        self.evolution, self.cheapest = evolution, cheapest
        self._local: dict[CanonicalForm, Items | None] = {}

    @cached_property
    def subproblems(self) -> list[Subproblem]:
        return self.evolution.subproblems(self.evolution.by_cost)

    @cached_property
    def homes(self) -> dict[Assertion, tuple[Subproblem, Place | None]]:
        """The subproblem of each candidate in dispute, and the place there if it is a fact."""
        homes: dict[Assertion, tuple[Subproblem, Place | None]] = {}
        for subproblem in self.subproblems:
            homes.update(dict.fromkeys(subproblem.axioms, (subproblem, None)))
            for alike in subproblem.classes:
                for number, copy in enumerate(alike.copies):
                    for position, twins in enumerate(copy):
                        home = subproblem, Place(alike, number, position)
                        homes.update(dict.fromkeys(twins, home))
        return homes

    def cost(self, dropped: Iterable[Assertion]) -> float:
        valuation = self.evolution.valuation
        return valuation.in_units(*(weight for _, weight in valuation.cost(dropped)))

    def like(self, candidate: Assertion) -> list[Assertion]:
        """Return a candidate, and what stands in its place for each like individual."""
        _, place = self.homes.get(candidate, (None, None))
        if not place:
            return [candidate]
        twins = (copy[place.position] for copy in place.alike.whole or place.alike.copies)
        return [candidate if candidate in each else each[0] for each in twins]

    def other_way(self, candidate: Assertion) -> Cheapest | None:
        """Return the cheapest outcome that decides `candidate` otherwise than `cheapest` does."""
        if candidate not in self.homes:
            return None
        subproblem, place = self.homes[candidate]
        keep = candidate in self.cheapest.dropped
        if place and not subproblem.is_tied:
            return self._with_a_copy_changed(place, keep)
        piece = _with_a_fact_decided(subproblem, place, keep) if place else subproblem
        if not place:
            axioms = {
                a: _decided(c, keep) if a == candidate else c for a, c in piece.axioms.items()
            }
            piece = replace(piece, axioms=axioms)
        if not piece.rules and any(colour.must_drop for colour in piece.axioms.values()):
            # It may take one more copy to block an axiom.
            piece = piece.split(1)
        if not (best := self._solved(piece)):
            return None
        return self.changed(subproblem.candidates(), best.dropped, best.proven)

    def _with_a_copy_changed(self, place: Place, keep: bool) -> Cheapest | None:
        alone = _alone(place, keep)
        if alone.form in self._local:
            items, proven = self._local[alone.form], True
        elif best := self._solved(Subproblem(classes=[alone])):
            gone, proven = best.dropped, best.proven
            items = frozenset(n for n, twins in enumerate(alone.copies[0]) if twins[0] in gone)
        else:
            items, proven = None, True
        if proven:
            self._local[alone.form] = items
        if items is None:
            return None
        everything = alone.members(0, range(len(alone.form.colours)))
        return self.changed(everything, alone.members(0, items), proven)

    def _solved(self, piece: Subproblem) -> Cheapest | None:
        encoding = Encoding(self.evolution.dispute, piece)
        return optimum.cheapest([encoding], self.evolution.valuation)

    def changed(
        self, among: Iterable[Assertion], dropped: Iterable[Assertion], proven: bool
    ) -> Cheapest:
        """Return the outcome `cheapest`, but with other choices `among` some candidates."""
        elsewhere = self.cheapest.dropped.difference(among)
        return Cheapest(
            elsewhere.union(dropped), proven and (self.cheapest.proven or not elsewhere)
        )


class _LazyPrices(Prices):
    """While conflicts are missing, no decision is known to be independent of another."""

    _latest: Prices | None = None

    @property
    def subproblems(self) -> list[Subproblem]:
        return self._known().subproblems

    @property
    def homes(self) -> dict[Assertion, tuple[Subproblem, Place | None]]:
        return self._known().homes

    def _known(self) -> Prices:
        known = self.evolution.known()
        if not self._latest or self._latest.evolution.dispute is not known.dispute:
            self._latest = Prices(known, self.cheapest)
        return self._latest

    def other_way(self, candidate: Assertion) -> Cheapest | None:
        own = frozenset([candidate])
        more = (
            Preferences(keep=own) if candidate in self.cheapest.dropped else Preferences(drop=own)
        )
        return least(self.evolution.with_musts(self.evolution.preferences | more))


def prices_of(evolution: Evolution) -> Prices:
    if evolution.oracle.is_lazy and not evolution.task.is_filtered:
        if not (best := least(evolution)):
            with clock.grace():
                raise evolution.no_outcome()
        return _LazyPrices(evolution, best)
    change = cheapest(exact := evolution.exact())
    return Prices(exact, Cheapest(frozenset(change.dropped), not change.timed_out))


def prices_after(evolution: Evolution, before: Cheapest) -> Prices:
    """Return new prices. `before`, cheapest under fewer demands, stays where it meets the new."""
    if evolution.oracle.is_lazy:
        prices = prices_of(evolution)
        if not evolution.task.is_filtered:
            prices.cheapest = _nearest(evolution, prices.cheapest, before.dropped)
        return prices
    prices, musts = Prices(evolution, before), evolution.preferences
    unmet = (musts.keep & before.dropped) | (musts.drop - before.dropped)
    if not unmet <= prices.homes.keys():
        raise evolution.no_outcome()
    touched = {prices.homes[candidate][0] for candidate in unmet}
    if subproblems := [each for each in prices.subproblems if each in touched]:
        encodings = evolution.by_sort(subproblems)
        if not (best := optimum.cheapest(encodings, evolution.valuation)):
            with clock.grace():
                raise evolution.no_outcome()
        among = (candidate for each in subproblems for candidate in each.candidates())
        prices.cheapest = prices.changed(among, best.dropped, best.proven)
    return prices


def _nearest(evolution: Evolution, found: Cheapest, before: frozenset[Assertion]) -> Cheapest:
    """Go back to `before` wherever `found` differs from it for no reason."""
    musts, cost = evolution.preferences, evolution.valuation.cost_vector
    differing = found.dropped ^ before

    def proposals() -> Iterator[frozenset[Assertion]]:
        # Two differences hang together if they share a conflict, or may force out the same.
        groups, linking = UnionFind[Assertion](), differing | musts.drop
        for conflict in evolution.known().dispute.listed or ():
            groups.join(list(conflict & linking))
        needed = set(map(groups.root, (musts.keep & differing) | musts.drop))
        idle = defaultdict(set)
        for each in differing:
            idle[groups.root(each)].add(each)
        yield found.dropped.symmetric_difference(
            each
            for root, group in idle.items()
            if root not in needed and cost(group & before) == cost(group - before)
            for each in group
        )

    with suppress(TimedOut):
        for dropped in refine(
            proposals, lambda d: d == found.dropped or evolution.oracle.accepts(d)
        ):
            return replace(found, dropped=dropped)
    return found


def _decided(colour: Colour, keep: bool) -> Colour:
    return structs.replace(colour, **{"must_keep" if keep else "must_drop": True})


def _alone(place: Place, keep: bool) -> IsomorphismClass:
    colours = list(place.alike.form.colours)
    colours[place.position] = _decided(colours[place.position], keep)
    form = structs.replace(place.alike.form, colours=tuple(colours))
    return IsomorphismClass(form, [place.alike.copies[place.copy]])


def _with_a_fact_decided(subproblem: Subproblem, place: Place, keep: bool) -> Subproblem:
    classes = [alike for alike in subproblem.classes if alike is not place.alike]
    copies = place.alike.copies
    if others := [*copies[: place.copy], *copies[place.copy + 1 :]]:
        classes.append(IsomorphismClass(place.alike.form, others))
    return replace(subproblem, classes=[*classes, _alone(place, keep)])
