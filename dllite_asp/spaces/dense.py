"""A space with too many derived axioms in dispute to ground them all in a moment.

It first shows the outcomes that differ in their asserted axioms. What speaks of all outcomes is
tried only if there may be the time.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import chain, islice
from random import Random

from dllite_asp import clock
from dllite_asp.errors import TimedOut
from dllite_asp.evolution import limited
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.change import Change, delta_of
from dllite_asp.evolution.default import first_outcome, is_partly_known
from dllite_asp.evolution.results import change_of
from dllite_asp.model.assertions import Assertion, Axiom
from dllite_asp.search.criteria import MAXIMAL, Criterion
from dllite_asp.search.greedy import Reordering
from dllite_asp.search.thinned import Thinned
from dllite_asp.spaces.count import Count
from dllite_asp.spaces.decisions import Decisions
from dllite_asp.spaces.fates import Fate
from dllite_asp.spaces.questions import Questions
from dllite_asp.spaces.ranking import Ranking
from dllite_asp.spaces.shares import Fractions
from dllite_asp.spaces.space import Sample, Space, fractions_of

_MOST_PUT_FIRST = 4


class DenseSpace(Space):
    def __init__(self, evolution: Evolution, criterion: Criterion = MAXIMAL) -> None:
        self._evolution, self._criterion = evolution.thinned(), criterion
        self._seen: set[frozenset[Axiom]] = set()
        """For each outcome that has been given so far, the asserted axioms that it drops."""

    @cached_property
    def _exact(self) -> Space:
        return Space(self._evolution.exact(), self._criterion)

    @property
    def _is_partly_known(self) -> bool:
        """Whether each outcome among the asserted axioms grows into one of this space."""
        return self._criterion is MAXIMAL and is_partly_known(self._evolution)

    def __iter__(self) -> Iterator[Change]:
        """Outcomes are drawn until one comes twice, which shows that they are few."""
        given = set[tuple[Assertion, ...]]()
        if self._is_partly_known:
            first = filter(None, [first_outcome(self._evolution)])
            for outcome in self._counted(chain(first, self._varied(Random(0)))):
                if outcome.dropped in given:
                    break
                given.add(outcome.dropped)
                yield outcome
        yield from (outcome for outcome in self._exact if outcome.dropped not in given)

    def _varied(self, dice: Random) -> Iterator[Change]:
        """Yield outcomes without end. Each puts first a few axioms that the default one removes.

        In a wholly random order, BoldEvol would remove so much that each took many times as long.
        """
        evolution = self._evolution
        assert isinstance(evolution.oracle, Thinned)
        encoding = evolution.under(evolution.oracle.asserted).whole(evolution.by_musts)
        reordering = Reordering(encoding)
        removed = sorted(reordering.dropped([]))
        while True:
            clock.check_time()
            first = dice.sample(removed, min(len(removed), dice.randint(1, _MOST_PUT_FIRST)))
            yield change_of(evolution, encoding.candidates(reordering.dropped(first)))

    def _counted(self, outcomes: Iterator[Change]) -> Iterator[Change]:
        for outcome in outcomes:
            self._seen.add(delta_of(outcome).removed.axioms)
            yield outcome

    def count(self, timeout: float | None = None) -> Count:
        if self._is_empty:
            return Count(0)
        fewest = max(1, len(self._seen))
        with suppress(TimedOut), clock.time_limit(timeout), clock.sharp():
            with suppress(TimedOut):
                return self._exact.count()
            if self._is_partly_known and clock.time_left() != 0:
                fewest = max(fewest, Space(self._evolution.known()).count())
        return Count(fewest, exact=False)

    def decisions(self, timeout: float | None = 1.0) -> Decisions:
        with suppress(TimedOut), clock.time_limit(timeout):
            return self._exact.decisions(timeout)
        return Decisions()

    def sample(self, size: int, seed: int = 0) -> Sample:
        if size < 0 or not self._is_partly_known:
            return self._exact.sample(size, seed)
        sample = Sample()
        sample.uniform = False
        try:
            for outcome in islice(self._counted(self._varied(Random(seed))), size):
                sample.append(outcome)
        except TimedOut:
            if not sample:
                raise
        return sample

    def best(self, size: int, timeout: float | None = None) -> Ranking:
        with clock.time_limit(timeout):
            if size <= 0 or self._is_empty:
                return super().best(size)
            with suppress(TimedOut):
                return self._exact.best(size)
            ranking = Ranking([limited.cheapest_in_time(self._evolution)])
            ranking.complete = False
            return ranking

    def questions(self, size: int, timeout: float | None = None) -> Questions:
        with clock.time_limit(timeout):
            return self._exact.questions(size)

    @cached_property
    def _fates(self) -> dict[Assertion, Fate]:
        return self._exact.fates()

    @cached_property
    def _fractions(self) -> Fractions:
        return fractions_of(self._exact)

    def _count_the_small_factors(self) -> None:
        """No factor is known yet."""
