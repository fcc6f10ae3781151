"""A space with too many derived axioms in dispute to ground them all in a moment.

It first shows the outcomes that differ in their asserted axioms. What speaks of all outcomes is
tried only if there may be the time.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property

from dllite_asp import clock
from dllite_asp.errors import TimedOut
from dllite_asp.evolution import limited
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.change import Change
from dllite_asp.evolution.dense import DenseEvolution
from dllite_asp.model.assertions import Assertion
from dllite_asp.repairs.criterion import MAXIMAL, Criterion
from dllite_asp.spaces.count import Count
from dllite_asp.spaces.decisions import Decisions
from dllite_asp.spaces.fates import Fate
from dllite_asp.spaces.questions import Questions
from dllite_asp.spaces.ranking import Ranking
from dllite_asp.spaces.space import Sample, Space, drawn_from


class DenseSpace(Space):
    _evolution: DenseEvolution

    def __init__(self, evolution: DenseEvolution, criterion: Criterion = MAXIMAL) -> None:
        self._evolution, self._criterion = evolution, criterion
        self._was_glanced_at = False
        self._listed = 0

    def __reduce__(self) -> tuple[object, ...]:
        return _made_again, (self._evolution.recipe, self._criterion)

    @cached_property
    def _asserted(self) -> Space:
        return Space(self._evolution.known())

    @cached_property
    def _exact(self) -> Space:
        return Space(self._evolution.exact(), self._criterion)

    @property
    def _is_partly_known(self) -> bool:
        """Whether the outcomes among the asserted axioms stand for some of its own."""
        evolution = self._evolution
        musts = evolution.preferences.keep | evolution.preferences.drop
        return self._criterion is MAXIMAL and evolution.problem.free.axioms.issuperset(musts)

    @cached_property
    def _is_empty(self) -> bool:
        if self._evolution.first_outcome() or (
            self._is_partly_known and not self._asserted._is_empty
        ):
            return False
        return self._exact._is_empty

    def __iter__(self) -> Iterator[Change]:
        seen = set[tuple[Assertion, ...]]()
        for outcome in self._with_repeats():
            if outcome.dropped not in seen:
                seen.add(outcome.dropped)
                self._listed = max(self._listed, len(seen))
                yield outcome

    def _with_repeats(self) -> Iterator[Change]:
        if self._is_partly_known:
            yield from filter(None, [self._evolution.first_outcome()])
            yield from (self._evolution.change(each.dropped) for each in self._asserted)
        yield from self._exact

    def count(self, timeout: float | None = None) -> Count:
        if self._is_empty:
            return Count(0)
        fewest = max(1, self._listed)
        with suppress(TimedOut), clock.time_limit(timeout), clock.sharp():
            with suppress(TimedOut):
                return self._exact.count()
            if self._is_partly_known and clock.time_left() != 0:
                fewest = max(fewest, self._asserted.count())
        return Count(fewest, exact=False)

    def decisions(self, timeout: float | None = 1.0) -> Decisions:
        with suppress(TimedOut), clock.time_limit(timeout):
            return self._exact.decisions(timeout)
        return Decisions()

    def sample(self, size: int, seed: int = 0) -> Sample:
        if not self._is_partly_known or self._asserted._is_empty:
            return self._exact.sample(size, seed)
        sample = Sample()
        sample.uniform = False
        try:
            for each in drawn_from(self._asserted, size, seed):
                sample.append(self._evolution.change(each.dropped))
        except TimedOut:
            if not sample:
                raise
        return sample

    def best(self, size: int, timeout: float | None = None) -> Ranking:
        self._insist_on_prices(size)
        with clock.time_limit(timeout):
            if not size or self._is_empty:
                return Ranking()
            with suppress(TimedOut):
                return self._exact.best(size)
            ranking = Ranking([limited.cheapest(self._evolution)])
            ranking.complete = False
            return ranking

    def questions(self, size: int, timeout: float | None = None) -> Questions:
        with clock.time_limit(timeout):
            return self._exact.questions(size)

    @cached_property
    def _fates(self) -> dict[Assertion, Fate]:
        return self._exact.fates()

    def _count_the_small_factors(self) -> None:
        """No factor is known yet."""


def _made_again(recipe: Callable[[], Evolution], criterion: Criterion) -> Space:
    return DenseSpace(DenseEvolution(recipe()), criterion)
