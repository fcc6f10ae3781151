"""A space under a lazy oracle. Until all conflicts are known, it has to accept each outcome."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property, partial
from itertools import islice
from random import Random

from dllite_asp import clock, progress
from dllite_asp.errors import TimedOut
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.change import Change
from dllite_asp.evolution.cheapest import cheapest, least
from dllite_asp.evolution.results import change_of
from dllite_asp.model.assertions import Assertion
from dllite_asp.pinpointing.item_graph import Items
from dllite_asp.search.criteria import MAXIMAL, Criterion
from dllite_asp.search.greedy import greedy
from dllite_asp.search.lazy_oracle import NOTHING, LazyOracle
from dllite_asp.search.oracle import refine
from dllite_asp.search.thinned import Thinned, is_dense
from dllite_asp.spaces.count import Count
from dllite_asp.spaces.decisions import Decisions
from dllite_asp.spaces.dense import DenseSpace
from dllite_asp.spaces.fates import Fate
from dllite_asp.spaces.prices import prices_of
from dllite_asp.spaces.questions import Questions, most_telling, questions_of
from dllite_asp.spaces.ranking import Ranking
from dllite_asp.spaces.shares import Fractions
from dllite_asp.spaces.space import Sample, Space, fractions_of

_SECONDS_FOR_A_TRY = 3.0
_SECONDS_FOR_OPTIMA = 60.0
_NO_END = 1e9


def space_of(evolution: Evolution) -> Space:
    evolution = evolution.thinned() if is_dense(evolution.problem) else evolution
    if isinstance(evolution.oracle, Thinned):
        with clock.grace():
            evolution.insist_on_a_result()
        return DenseSpace(evolution)
    return (LazySpace if evolution.oracle.is_lazy else Space)(evolution)


class LazySpace(Space):
    def __init__(self, evolution: Evolution, criterion: Criterion = MAXIMAL) -> None:
        super().__init__(evolution, criterion)
        assert isinstance(evolution.oracle, LazyOracle)
        self._oracle = evolution.oracle
        self._exact: Space | None = None
        self._accepted: set[Items] = set()
        """The outcomes that have been listed so far, by what they drop."""

    def _settled(self) -> Space:
        """Return a space with the same outcomes, from conflicts that are known to be enough."""
        if not self._exact and self._criterion.priced and not self._needs_all_conflicts:
            with clock.patience(_SECONDS_FOR_OPTIMA):
                for _ in self._optima():
                    pass
            self._exact = Space(self._evolution.known(), self._criterion)
        self._exact = self._exact or Space(self._evolution.exact(), self._criterion)
        return self._exact

    def _settled_within(self, seconds: float | None) -> Space | None:
        with suppress(TimedOut), clock.time_limit(_NO_END if seconds is None else seconds):
            self._settled()
        return self._exact

    @property
    def _needs_all_conflicts(self) -> bool:
        """Whether all conflicts have to be known, or are known anyway."""
        task = self._evolution.task
        is_priced_to_drop = self._criterion.priced and task.preferences.drop
        return bool(self._oracle.is_complete or task.is_filtered or is_priced_to_drop)

    def __iter__(self) -> Iterator[Change]:
        if self._exact or self._needs_all_conflicts:
            return iter(self._settled())
        priced = self._criterion.priced
        found = map(self._oracle.named, self._optima() if priced else self._outcomes())
        return (change_of(self._evolution, dropped, optimal=priced) for dropped in found)

    def _outcomes(self) -> Iterator[Items]:
        oracle, musts, seen = self._oracle, self._evolution.preferences, list[Items]()
        if self._is_empty:
            return
        keep, drop = map(oracle.numbered, (musts.keep, musts.drop))
        # The outcomes in which a known conflict forces out what must go come first.
        for blocked in dict.fromkeys([drop, NOTHING]):
            unseen = partial(oracle.unseen, seen, None, keep, blocked)
            for dropped in refine(unseen, self._accepts):
                seen.append(dropped)
                if drop <= dropped:
                    self._accepted.add(dropped)
                    yield dropped

    def _optima(self) -> Iterator[Items]:
        """Once one optimum is proven, every other is an optimum by the known conflicts too."""
        if not (best := least(self._evolution)):
            return
        if not best.proven:
            raise TimedOut

        def proposals() -> Iterator[Items]:
            for change in Space(self._evolution.known(), self._criterion):
                clock.check_time()
                yield self._oracle.numbered(change.dropped)

        given = set[Items]()
        for dropped in refine(proposals, self._accepts):
            self._accepted.add(dropped)
            yield from [dropped] * (dropped not in given)
            given.add(dropped)

    def _accepts(self, dropped: Items) -> bool:
        return dropped in self._accepted or not self._oracle.learn(dropped)

    def count(self, timeout: float | None = None) -> Count:
        if self._is_empty:
            return Count(0)
        with clock.time_limit(timeout):
            if exact := self._settled_within(None):
                return exact.count()
        musts = self._evolution.preferences
        is_whole = self._criterion is MAXIMAL and not (musts.keep or musts.drop)
        fewest = self._oracle.fewest_outcomes * is_whole
        return Count(max(1, fewest, len(self._accepted)), exact=False)

    def decisions(self, timeout: float | None = 1.0) -> Decisions:
        exact = self._settled_within(timeout)
        return exact.decisions(timeout) if exact else Decisions()

    def sample(self, size: int, seed: int = 0) -> Sample:
        if size <= 0 or self._is_empty:
            return super().sample(size, seed)
        if self._needs_all_conflicts or self._settled_within(_SECONDS_FOR_A_TRY):
            return self._settled().sample(size, seed)
        sample, dice = Sample(), Random(seed)
        sample.uniform = False
        progress.tell("sampling")
        if self._criterion.priced:
            sample += dice.choices(list(islice(self, 2 * size)), k=size)
        else:
            sample += (self._at_random(dice) for _ in range(size))
        return sample

    def _at_random(self, dice: Random) -> Change:
        """Run BoldEvol in a random order."""
        places = {each: dice.random() for each in self._oracle.candidates}

        def proposals() -> list[list[Assertion]]:
            known = self._evolution.known()
            encoding = known.whole(known.by_musts)
            items = encoding.item_of()
            turns = [[items[each]] for each in sorted(items, key=places.__getitem__)]
            return [encoding.candidates(greedy(encoding, turns) or ())]

        return change_of(self._evolution, next(refine(proposals, self._oracle.accepts)))

    def best(self, size: int, timeout: float | None = None) -> Ranking:
        """If all that are cheapest by the known conflicts are accepted, none is cheaper."""
        self._insist_on_prices(size)
        evolution = self._evolution

        def proposals() -> list[Ranking]:
            return [Space(evolution.known(), self._criterion).best(size)]

        def accepts(ranking: Ranking) -> bool:
            # All are checked, so that one round learns from every refusal.
            return all([self._oracle.accepts(each.dropped) for each in ranking])  # noqa: C419

        with clock.time_limit(timeout):
            if not size or self._is_empty:
                return Ranking()
            if self._needs_all_conflicts or evolution.preferences.drop:
                return self._settled().best(size)
            ranking = Ranking([first := cheapest(evolution)])
            ranking.complete = False
            with suppress(TimedOut):
                return ranking if first.timed_out else next(refine(proposals, accepts))
            return ranking

    def questions(self, size: int, timeout: float | None = None) -> Questions:
        self._insist_on_prices(size)
        evolution = self._evolution
        with clock.time_limit(timeout):
            if not size or self._is_empty:
                return Questions()
            is_needed = self._needs_all_conflicts or self._criterion.priced
            if is_needed or self._settled_within(_SECONDS_FOR_A_TRY):
                return self._settled().questions(size)
            prices = prices_of(evolution)
            telling = most_telling(evolution.known(), MAXIMAL, size)
            questions = questions_of(prices, telling, counted=False)
            questions.complete &= len(questions) == size
            return questions

    @cached_property
    def _fates(self) -> dict[Assertion, Fate]:
        return self._settled().fates()

    @cached_property
    def _fractions(self) -> Fractions:
        return fractions_of(self._settled())

    def _count_the_small_factors(self) -> None:
        """No factor is known yet."""
