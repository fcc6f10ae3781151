"""Bold evolution in full OWL: a search proposes a set, and conflicts are learnt until one stands.

This is counterexample-guided refinement. An accepted set that is best by the conflicts known so far
is best by all. What speaks of every outcome has to learn all conflicts first.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

from dllite_asp import clock
from dllite_asp.errors import TimedOut, Unproven, caution
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.change import Change, delta_of
from dllite_asp.full_owl.judge import Clash
from dllite_asp.full_owl.ontology import goes_beyond
from dllite_asp.model.assertions import Assertion, sort_key
from dllite_asp.model.preferences import Preferences
from dllite_asp.pinpointing.conflicts import Conflict, NoResult
from dllite_asp.pinpointing.pinpointer import Allowed
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.repairs import lazy_optimum
from dllite_asp.repairs.components import Colour, Twins, TwinsByMemberships
from dllite_asp.repairs.criterion import Criterion
from dllite_asp.repairs.greedy import greedy
from dllite_asp.repairs.learning import NOTHING, Hopeless, Learner
from dllite_asp.repairs.optimum import Cheapest

_SECONDS_FOR_ALL_CONFLICTS = 60.0
"""Unless the user sets a limit: on entangled input, there would be no end."""
_NOT_ALL = (
    "this needs all conflicts, and time ran out before the reasoner had found them. "
    "`evolve`, `outcomes --best` and `explore` do without; --timeout gives more time"
)
_UNCHECKED = "Time ran out before the reasoner had accepted a result."


class Listed(Evolution):
    """It goes by the conflicts that were known when it was made."""

    def __init__(self, problem: Problem, preferences: Preferences, learner: Learner) -> None:
        self.problem, self.preferences, self.learner = problem, preferences, learner
        self._dispute, self.priorities = learner.dispute(), learner.priorities
        self.pinpointer, self._posed = learner.pinpointer, problem

    @property
    def _kind(self) -> type[Evolution]:
        return FullOwlEvolution

    @cached_property
    def twins(self) -> TwinsByMemberships:
        return {}

    @property
    def _order_is_preferred(self) -> bool:
        return False

    def by_order(self, twins: Twins) -> Colour:
        musts = self.by_musts(twins)
        return Colour((self.learner.numbers[twins[0]],), (), musts.must_keep, musts.must_drop)

    def insist_on_no_cycle(self) -> None:
        """Each search lists all conflicts, and would meet it."""

    def no_outcome(self) -> NoResult:
        self.insist_on_a_result()
        wanted = self.dispute.fixed | self.preferences.keep
        conflict = self.conflict_among(wanted.__contains__) or Conflict([])
        return NoResult("No outcome is as it was asked to be.", conflict)

    def insist_on_a_result(self) -> None:
        if conflict := self.pinpointer.among_the_fixed():
            raise self._no_result(conflict)

    def first_outcome(self) -> Change | None:
        """The stages know nothing of the conflicts that a reasoner has found."""
        return None

    def trimmed(self) -> Evolution:
        return self

    def conflict_among(self, allowed: Allowed, culprit: Assertion | None = None) -> Conflict | None:
        learner = self.learner
        is_lite = culprit in learner.lite.axioms or culprit in learner.lite.memberships
        if (is_lite or not culprit) and (conflict := super().conflict_among(allowed, culprit)):
            return conflict
        own = (
            clash
            for items, clash in learner.reasoner.clashes.items()
            if all(map(allowed, members := learner.named(items))) and culprit in (None, *members)
        )
        clash = min(own, key=lambda each: len(each.axioms), default=None)
        return learner.judge.conflict(clash) if clash else None

    def change(self, dropped: Iterable[Assertion], **options: Any) -> Change:
        change = super().change(dropped, **options)
        caveats = tuple(self.learner.judge.caveats)
        return replace(change, optimal=change.optimal and not caveats, caveats=caveats)


def evolution_in_full_owl(problem: Problem, preferences: Preferences) -> Evolution:
    """The reasoner stays out where it has nothing to add."""
    kind = FullOwlEvolution if goes_beyond(problem.everything) else Evolution
    return kind(problem, preferences)


class FullOwlEvolution(Listed):
    is_lazy = True

    def __init__(self, problem: Problem, preferences: Preferences) -> None:
        super().__init__(problem, preferences, Learner(problem, preferences))
        self.insist_on_a_result()
        self.insist_on_candidates(preferences.keep | preferences.drop)
        judge, fixed = self.learner.judge, self.learner.reasoner.fixed
        for breach in judge.breaches(fixed):
            judge.doubt_for(breach, "What is protected or new")
        if problem.relative:
            judge.excused = set(judge.all_victims(fixed))

    @property
    def knows_all_conflicts(self) -> bool:
        return self.learner.is_complete

    def known(self) -> Listed:
        with self.learning():
            known = Listed(self.problem, self.preferences, self.learner)
        known.rules = self.rules
        return known

    def exact(self) -> Listed:
        try:
            with clock.patience(_SECONDS_FOR_ALL_CONFLICTS), self.learning():
                self.learner.complete()
        except TimedOut:
            raise TimedOut(_NOT_ALL) from None
        return self.known()

    @contextmanager
    def learning(self) -> Iterator[None]:
        try:
            yield
        except Hopeless:
            clash: Clash = self.learner.reasoner.clashes[NOTHING]
            raise self._no_result(self.learner.judge.conflict(clash)) from None

    def accepts(self, dropped: Iterable[Assertion]) -> bool:
        """If not, it has learnt why."""
        with self.learning():
            return not self.learner.learn(self.learner.numbered(dropped))

    def conflict(self, dropped: Collection[Assertion], culprit: Assertion) -> Conflict:
        if conflict := self.conflict_among(lambda a: a == culprit or a not in dropped, culprit):
            return conflict
        # It was made again from its recipe, and has learnt nothing yet.
        self.accepts(set(dropped) - {culprit})
        return super().conflict(dropped, culprit)

    def has_an_outcome(self) -> bool:
        return self.exact().has_an_outcome() if self.is_filtered else self._greedy() is not None

    def default(self) -> Change:
        if self.is_filtered:
            return self.exact().default()
        try:
            with clock.grace():
                if (dropped := self._greedy()) is None:
                    raise self.no_outcome()
        except TimedOut as error:
            return self._unchecked(error)
        return self._outcome(dropped)

    def _greedy(self) -> list[Assertion] | None:
        while True:
            known = self.known()
            encoding = known.whole(known.by_order)
            if not known.is_impossible and (items := greedy(encoding)) is not None:
                if self.accepts(dropped := encoding.candidates(items)):
                    return dropped
            elif not (self.preferences.drop and self._learn_more()):
                return None

    def _learn_more(self) -> bool:
        """For what must go, and that no known conflict forces out. False if there is no more."""
        learner, before = self.learner, len(self.learner.conflicts)
        if self.preferences.drop <= learner.numbers.keys():
            self.with_musts(replace(self.preferences, drop=frozenset())).has_an_outcome()
            if len(learner.conflicts) == before:
                self.exact()
        return len(learner.conflicts) > before

    def cheapest(self) -> Change:
        if self.is_filtered:
            return self.exact().cheapest()
        try:
            best = self.least(_SECONDS_FOR_ALL_CONFLICTS)
        except TimedOut as error:
            return self._unchecked(error)
        if best is None:
            with clock.grace():
                raise self.no_outcome()
        bound, proven = best.lower_bound, best.proven
        return self._outcome(best.dropped, optimal=proven, timed_out=not proven, lower_bound=bound)

    def least(self, patience: float) -> Cheapest | None:
        """A cheapest outcome. With something to drop, the proof may need all conflicts."""
        learner, musts = self.learner, self.preferences
        if not musts.drop <= learner.numbers.keys():
            return None
        with self.learning():
            relaxed = lazy_optimum.cheapest(
                learner, *map(learner.numbered, (musts.keep, musts.drop))
            )
        if not (relaxed and musts.drop):
            return relaxed
        gone = set(relaxed.dropped)
        with clock.grace():
            if not any(self.accepts(gone - {each}) for each in sorted(musts.drop, key=sort_key)):
                return relaxed
            if not self.has_an_outcome():
                return None
            best = self._least_by_what_is_known()
        rank = self.priorities.rank
        if self.knows_all_conflicts or (relaxed.proven and rank(best.dropped) == rank(gone)):
            return best
        with suppress(TimedOut), clock.patience(patience) if patience else clock.time_limit(0):
            self.exact()
            return self._least_by_what_is_known()
        return Cheapest(best.dropped, False, relaxed.lower_bound)

    def _least_by_what_is_known(self) -> Cheapest:
        while not self.accepts((change := self.known().cheapest()).dropped):
            pass
        return Cheapest(list(change.dropped), not change.timed_out, change.lower_bound or 0)

    def widtio(self, criterion: Criterion, *, searching: bool = True) -> Change:
        return self.exact().widtio(criterion, searching=searching)

    def _outcome(self, dropped: Collection[Assertion], **options: Any) -> Change:
        change = self.change(dropped, **options)
        delta = delta_of(change)
        delta = replace(delta, has_others=lambda: self._has_others(dropped, delta.explain))
        return replace(change, _delta=delta)

    def _has_others(
        self, dropped: Collection[Assertion], explain: Callable[[Assertion], Conflict]
    ) -> bool:
        """Beside one that has `dropped`."""
        if not dropped or self._shows_a_choice(dropped, explain):
            return bool(dropped)
        exact = self.exact()
        searched = exact.wholes(exact.by_musts)
        return delta_of(exact.change(dropped, searched=searched)).has_others()

    def _unchecked(self, error: TimedOut) -> Change:
        """The latest set without a conflict of DL-Lite, if it is as it was asked to be."""
        latest, musts = self.learner.latest, self.preferences
        if latest is None or musts.drop or not musts.keep.isdisjoint(self.learner.named(latest)):
            raise error
        caution(Unproven(_UNCHECKED))
        change = self.change(self.learner.named(latest), timed_out=True)
        return replace(change, optimal=False, caveats=(*change.caveats, _UNCHECKED))
