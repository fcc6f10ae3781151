"""A space in full OWL. Until all conflicts are known, the reasoner has to accept each outcome."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import islice
from random import Random

from dllite_asp import clock, progress
from dllite_asp.errors import TimedOut
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.change import Change
from dllite_asp.evolution.dense import DenseEvolution, is_dense, thinned
from dllite_asp.evolution.full_owl import FullOwlEvolution
from dllite_asp.model.assertions import Assertion
from dllite_asp.pinpointing.scene import Items
from dllite_asp.repairs.criterion import MAXIMAL
from dllite_asp.repairs.greedy import greedy
from dllite_asp.repairs.learning import NOTHING
from dllite_asp.spaces.count import Count
from dllite_asp.spaces.decisions import Decisions
from dllite_asp.spaces.dense import DenseSpace
from dllite_asp.spaces.fates import Fate
from dllite_asp.spaces.prices import prices_of
from dllite_asp.spaces.questions import Questions, most_telling, questions_of
from dllite_asp.spaces.ranking import Ranking
from dllite_asp.spaces.space import Sample, Space

_SECONDS_FOR_A_TRY = 3.0
_SECONDS_FOR_OPTIMA = 60.0
_NO_END = 1e9


def space_of(evolution: Evolution) -> Space:
    evolution = thinned(evolution) if is_dense(evolution.problem) else evolution
    if isinstance(evolution, DenseEvolution):
        with clock.grace():
            evolution.insist_on_a_result()
        return DenseSpace(evolution)
    return (LazySpace if isinstance(evolution, FullOwlEvolution) else Space)(evolution)


class LazySpace(Space):
    _evolution: FullOwlEvolution
    _exact: Space | None = None

    @property
    def caveats(self) -> tuple[str, ...]:
        return tuple(self._evolution.learner.judge.caveats)

    @cached_property
    def _accepted(self) -> list[Items]:
        """What the outcomes drop that have been listed so far."""
        return []

    def _settled(self) -> Space:
        """The same outcomes, from conflicts that are known to be enough."""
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
        """Or has them anyway."""
        evolution = self._evolution
        is_priced_to_drop = self._criterion.priced and evolution.preferences.drop
        return bool(evolution.knows_all_conflicts or evolution.is_filtered or is_priced_to_drop)

    def __iter__(self) -> Iterator[Change]:
        if self._exact or self._needs_all_conflicts:
            return iter(self._settled())
        evolution, priced = self._evolution, self._criterion.priced
        found = self._optima() if priced else self._outcomes()
        return (evolution.change(evolution.learner.named(each), optimal=priced) for each in found)

    def _outcomes(self) -> Iterator[Items]:
        evolution, learner, seen = self._evolution, self._evolution.learner, list[Items]()
        if self._is_empty:
            return
        keep, drop = map(learner.numbered, (evolution.preferences.keep, evolution.preferences.drop))
        # First those in which a known conflict forces out what must go.
        for blocked in dict.fromkeys([drop, NOTHING]):
            while True:
                for dropped in learner.unseen(seen, learner.items, keep, blocked):
                    if not self._accepts(dropped, counted=drop <= dropped):
                        break
                    seen.append(dropped)
                    yield from [dropped] * (drop <= dropped)
                else:
                    break

    def _optima(self) -> Iterator[Items]:
        """Once one is proven, every other is an optimum by the known conflicts too."""
        evolution, given = self._evolution, set[Items]()
        if not (best := evolution.least(patience=0)):
            return
        if not best.proven:
            raise TimedOut
        while True:
            for change in Space(evolution.known(), self._criterion):
                clock.check_time()
                if not self._accepts(dropped := evolution.learner.numbered(change.dropped)):
                    break
                yield from [dropped] * (dropped not in given)
                given.add(dropped)
            else:
                return

    def _accepts(self, dropped: Items, *, counted: bool = True) -> bool:
        evolution = self._evolution
        if dropped in self._accepted:
            return True
        is_accepted = evolution.accepts(evolution.learner.named(dropped))
        self._accepted.extend([dropped] * (is_accepted and counted))
        return is_accepted

    def count(self, timeout: float | None = None) -> Count:
        if self._is_empty:
            return Count(0)
        with clock.time_limit(timeout):
            if exact := self._settled_within(None):
                return exact.count()
        musts = self._evolution.preferences
        is_whole = self._criterion is MAXIMAL and not (musts.keep or musts.drop)
        fewest = self._evolution.learner.fewest_outcomes * is_whole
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
        """BoldEvol in a random order."""
        evolution, candidates = self._evolution, self._evolution.learner.candidates
        places = {each: dice.random() for each in candidates}
        while True:
            known = evolution.known()
            encoding = known.whole(known.by_musts)
            items = encoding.item_of()
            turns = [[items[each]] for each in sorted(items, key=places.__getitem__)]
            dropped = encoding.candidates(greedy(encoding, turns) or ())
            if evolution.accepts(dropped):
                return evolution.change(dropped)

    def best(self, size: int, timeout: float | None = None) -> Ranking:
        """If all that are cheapest by the known conflicts are accepted, none is cheaper."""
        self._insist_on_prices(size)
        evolution = self._evolution
        with clock.time_limit(timeout):
            if not size or self._is_empty:
                return Ranking()
            if self._needs_all_conflicts or evolution.preferences.drop:
                return self._settled().best(size)
            ranking = Ranking([first := evolution.cheapest()])
            ranking.complete = False
            with suppress(TimedOut):
                while not first.timed_out:
                    found = Space(evolution.known(), self._criterion).best(size)
                    if all([evolution.accepts(each.dropped) for each in found]):  # noqa: C419
                        return found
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
            questions = questions_of(prices, most_telling(evolution.known(), MAXIMAL, size))
            questions.complete &= len(questions) == size
            return questions

    @cached_property
    def _fates(self) -> dict[Assertion, Fate]:
        return self._settled().fates()

    def _count_the_small_factors(self) -> None:
        """None is known yet."""
