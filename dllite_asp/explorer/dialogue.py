"""A person's choices so far, with the cheapest result that they leave and all that follows.

A choice gives the new result at once. The slower figures are `chores`, each of which may be called
off at any moment and done again.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import islice

from dllite_asp import clock
from dllite_asp.errors import InputError, TimedOut
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.change import Change, delta_of, losses_of
from dllite_asp.evolution.results import change_of
from dllite_asp.evolution.trimming import trimmed
from dllite_asp.model.assertions import Assertion, sort_key
from dllite_asp.model.preferences import Preferences
from dllite_asp.search.criteria import MAXIMAL
from dllite_asp.search.optimum import Cheapest
from dllite_asp.search.thinned import Thinned
from dllite_asp.spaces.cards import Card, cards_of, guessed_scores, scores_in
from dllite_asp.spaces.count import Count, firmest
from dllite_asp.spaces.fates import Fates, fates_of
from dllite_asp.spaces.forced import Forced, Forcing, fates_given
from dllite_asp.spaces.lazy import space_of
from dllite_asp.spaces.prices import Prices, prices_after, prices_of
from dllite_asp.spaces.shares import Fractions
from dllite_asp.spaces.space import Space, fractions_of, glance_at

CARDS = 6
_FORCED_SHOWN = 8
_SECONDS_FOR_A_CLICK = 1.5
_SECONDS_FOR_CARDS = 0.3
_SECONDS_FOR_A_CHORE = 10.0
_SECONDS_FOR_A_LONG_CHORE = 60.0
_SECONDS_FOR_A_RESCUE = 3600.0

Chore = Callable[[], object]


@dataclass
class Step:
    """A step holds what is known after one choice. None stands for a figure not yet known."""

    prices: Prices
    change: Change
    decided: Sequence[Assertion] = ()
    """`decided` lists the candidates that this step kept, dropped or reopened."""
    cards: list[Card] = field(default_factory=list)
    has_all_cards: bool = False
    is_rescued: bool = False
    """`is_rescued` tells that the rescue or, on the asserted basis, the losses are known."""
    other_ways: dict[Assertion, Cheapest | None] = field(default_factory=dict)
    fates: Fates | None = None
    forced: tuple[list[Forced], int] | None = None
    """`forced` holds the first few candidates that this step forced, and how many there are."""
    count: Count | None = None
    shares: Fractions | None = None
    done: set[object] = field(default_factory=set)
    """`done` names the chores that need not be tried again, even if their time ran out."""

    @property
    def musts(self) -> Preferences:
        return self.prices.evolution.preferences

    @property
    def is_counted(self) -> bool:
        return self.count is not None and self.count.exact

    def is_chosen(self, candidate: Assertion) -> bool:
        return candidate in self.musts.keep or candidate in self.musts.drop

    def is_settled(self, candidate: Assertion) -> bool:
        """Tell whether all remaining outcomes are known to agree on a candidate."""
        return self.fates is not None and self.fates.get(candidate) != "sometimes"


class Dialogue:
    def __init__(self, evolution: Evolution) -> None:
        """Start a dialogue. What `evolution` must keep or drop is its first, undoable choice."""
        evolution.task.insist_on_plain_costs()
        evolution = evolution.exact() if evolution.task.is_filtered else evolution
        self.evolution = evolution.with_musts(Preferences())
        with suppress(TimedOut), clock.time_limit(_SECONDS_FOR_A_CHORE):
            self.evolution = trimmed(self.evolution)
        self.found: list[Assertion] = []
        """`found` holds the candidates of the latest search, which get prices too."""
        self.cards_wanted = CARDS
        # On dense input exact figures would never come, so the page does not wait for them.
        is_dense = isinstance(evolution.oracle, Thinned)
        seconds = _SECONDS_FOR_A_CLICK if is_dense else _SECONDS_FOR_A_CHORE
        with clock.moment(seconds):
            self.steps = [self._step(prices_of(self.evolution))]
        with clock.time_limit(seconds):
            known, subproblems = self.evolution.known(), self.now.prices.subproblems
            self._scores = guessed_scores(known) if is_dense else scores_in(known, subproblems)
        self._deal(self.now, (), seconds)
        if evolution.preferences.keep or evolution.preferences.drop:
            self.resume(evolution.preferences)

    @property
    def now(self) -> Step:
        return self.steps[-1]

    def decide(self, candidates: Sequence[Assertion], keep: bool | None) -> None:
        """Keep, drop or (with None) reopen candidates. Raise `NoResult` if no outcome is left."""
        these, musts = frozenset(candidates), self.now.musts
        kept = musts.keep | these if keep else musts.keep - these
        dropped = musts.drop | these if keep is False else musts.drop - these
        self._choose(Preferences(keep=kept, drop=dropped), candidates)

    def resume(self, saved: Preferences) -> None:
        self.evolution.insist_on_candidates(saved.keep | saved.drop)
        own = self.evolution.preferences
        if not ({*saved.levels} <= {*own.levels} and {*saved.weights} <= {*own.weights}):
            remedy = "Start `dllite explore` again, with this file as --prefer."
            raise InputError("the file has other levels or weights", remedy=remedy)
        self._choose(saved, sorted(saved.keep | saved.drop, key=sort_key))

    def accept(self) -> None:
        """Keep all that the cheapest outcome keeps. It is maximal, so no other one is left."""
        now = self.now
        doubtful = now.prices.homes if now.fates is None else now.fates
        kept = (each for each in doubtful if each not in now.prices.cheapest.dropped)
        self.decide(sorted(set(kept) - now.musts.keep, key=sort_key), keep=True)

    def undo(self) -> None:
        del self.steps[max(1, len(self.steps) - 1) :]

    def more_cards(self) -> None:
        self.cards_wanted += CARDS
        self.now.done.discard("cards")

    def _choose(self, musts: Preferences, decided: Sequence[Assertion]) -> None:
        now = self.now
        if (musts.keep, musts.drop) == (now.musts.keep, now.musts.drop):
            return
        # The latest step whose choices all still stand is the best start for the search.
        base = next(
            step
            for step in reversed(self.steps)
            if step.musts.keep <= musts.keep and step.musts.drop <= musts.drop
        )
        start = base.prices.cheapest
        more = (musts.keep - base.musts.keep) | (musts.drop - base.musts.drop)
        is_turned = musts.keep & start.dropped or musts.drop - start.dropped
        # A lazy oracle finds each price by a fresh search, which may differ anywhere.
        if len(more) == 1 and is_turned and not self.evolution.oracle.is_lazy:
            priced = base.other_ways.get(next(iter(more)))
            start = priced if priced and priced.proven else start
        narrowed = self.evolution.with_musts(musts)
        with clock.moment(_SECONDS_FOR_A_CLICK):
            step = self._step(prices_after(narrowed, start))
        if step.prices.cheapest == now.prices.cheapest:
            step.change, step.is_rescued = now.change, now.is_rescued
        step.decided = decided
        self._deal(step, now.cards, _SECONDS_FOR_CARDS)
        self.steps.append(step)

    def _step(self, prices: Prices) -> Step:
        cheapest = prices.cheapest
        return Step(prices, change_of(prices.evolution, cheapest.dropped, optimal=cheapest.proven))

    def _deal(self, step: Step, earlier: Sequence[Card], seconds: float) -> None:
        fates = step.fates or self.steps[0].fates or Fates()
        lost = {candidate for candidate, fate in fates.items() if fate == "never"}
        dealt = cards_of(step.prices, step.prices.subproblems, self._scores, lost, earlier)
        cards: list[Card] = []
        with suppress(TimedOut), clock.time_limit(seconds):
            for card in islice(dealt, self.cards_wanted):
                cards.append(card)
            step.has_all_cards = len(cards) < self.cards_wanted
        if step.has_all_cards or len(cards) >= len(step.cards):
            step.cards = cards

    def chores(self) -> Iterator[tuple[object, float, Chore]]:
        """Yield each background task as (name, seconds, work), the most pressing first."""
        now = self.now
        short, long = _SECONDS_FOR_A_CHORE, _SECONDS_FOR_A_LONG_CHORE
        yield "rescue", _SECONDS_FOR_A_RESCUE, self._rescue
        is_lazy = not self.evolution.oracle.is_complete
        yield "fates", _SECONDS_FOR_A_CLICK if is_lazy else long, partial(self._find_fates, now)
        yield "cards", long, lambda: self._deal(now, now.cards, short)
        yield "forced", long, self._find_forced
        shown = [*self.found, *(each for card in now.cards for each in card.conflict)]
        pricing = [
            (each, long, partial(self._price, each))
            for each in shown
            if each in now.prices.homes and each not in now.other_ways
        ]
        yield from pricing[:4]
        yield "glance", long, partial(self._count, glance_at)
        yield from pricing[4:]
        if not now.prices.cheapest.proven:
            yield "optimum", long, self._prove
        if not now.is_counted:
            yield "count", long / 2, partial(self._count, lambda space: space.count())
        if now.is_counted:
            yield "shares", long / 2, self._find_shares
        if now.fates is None and self.evolution.oracle.is_lazy and not is_lazy:
            # Counting has found all conflicts, so the fates can be computed now.
            yield "late fates", long, partial(self._find_fates, now)
        if "late fates" in now.done:
            yield "late forced", long, self._find_forced

    def _rescue(self) -> None:
        delta_of(self.now.change).rescued  # noqa: B018
        if not self.evolution.problem.closure:
            losses_of(self.now.change)
        self.now.is_rescued = True

    def _find_fates(self, step: Step) -> Fates:
        exact = self.evolution.exact()
        if step.fates is None and (step is self.steps[0] or exact is not self.evolution):
            step.fates = fates_of(exact.dispute, step.prices.subproblems, MAXIMAL)
        elif step.fates is None:
            step.fates = fates_given(step.prices, self._find_fates(self.steps[0]))
        if "sometimes" not in step.fates.values():
            step.count = Count(1)
        return step.fates

    def _find_forced(self) -> None:
        if (now := self.now).fates is not None:
            before = self._find_fates(self.steps[-2]) if self.steps[1:] else None
            forcing = Forcing(now.prices, before, now.fates)
            now.forced = list(islice(forcing, _FORCED_SHOWN)), forcing.total

    def _price(self, candidate: Assertion) -> None:
        now = self.now
        if not now.is_chosen(candidate):
            with clock.time_limit(_SECONDS_FOR_A_CHORE):
                other = None if now.is_settled(candidate) else now.prices.other_way(candidate)
            # An interrupted search may have given a poor price, which must not be recorded.
            clock.check_time()
            now.other_ways[candidate] = other

    def _count(self, counting: Callable[[Space], Count]) -> None:
        now = self.now
        if not now.is_counted:
            count = counting(space_of(now.prices.evolution))
            now.count = firmest(count, now.count or count)

    def _find_shares(self) -> None:
        now = self.now
        now.shares = fractions_of(space_of(now.prices.evolution))

    def _prove(self) -> None:
        now, cost = self.now, self.evolution.valuation.cost_vector
        prices = prices_of(now.prices.evolution)
        if cost(prices.cheapest.dropped) < cost(now.prices.cheapest.dropped):
            self.steps[-1] = self._step(prices)
            self.now.decided, self.now.fates, self.now.count = now.decided, now.fates, now.count
            self.now.done.add("optimum")
            self._deal(self.now, now.cards, _SECONDS_FOR_CARDS)
        elif prices.cheapest.proven:
            now.prices.cheapest = Cheapest(now.prices.cheapest.dropped, proven=True)
