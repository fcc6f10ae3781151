"""Bold evolution where the derived axioms are too many to search among in the time there is.

Each outcome among the asserted axioms grows into an outcome of the whole problem, and no two into
the same. So searches run on the asserted axioms, and `Stages` completes what they find. That gives
true outcomes and true lower bounds, but never all outcomes, nor a proof.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Any

from dllite_asp import clock
from dllite_asp.errors import TimedOut
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.change import Change
from dllite_asp.model.assertions import Assertion
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.preferences import Preferences
from dllite_asp.pinpointing.conflicts import Conflict, NoResult
from dllite_asp.pinpointing.dispute import Dispute
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.repairs.optimum import Cheapest

_FEW_VIOLATIONS = 1_000_000
"""A search with no more is always tried."""
_VIOLATIONS_A_SECOND = 30_000
"""A generous guess at how many a search gets through."""
_TOO_DENSE = "this needs a search among all derived axioms, and they are too many for the time"


def is_too_dense(evolution: Evolution, seconds: float | None) -> bool:
    """Whether it is hopeless to search among all of its candidates in so many seconds."""
    if seconds is None:
        return False
    most = max(_FEW_VIOLATIONS, seconds * _VIOLATIONS_A_SECOND)
    return evolution.problem.violations > most


def thinned(evolution: Evolution, seconds: float | None) -> Evolution:
    """A `DenseEvolution` in its place, if that is of more use in so many seconds."""
    musts, free = evolution.preferences, evolution.problem.free.axioms
    if evolution.is_lazy or evolution.is_filtered or not free.issuperset(musts.keep | musts.drop):
        return evolution
    return DenseEvolution(evolution) if is_too_dense(evolution, seconds) else evolution


class DenseEvolution(Evolution):
    is_lazy = True

    def __init__(self, whole: Evolution) -> None:
        self.problem, self.preferences, self._posed = (
            whole.problem,
            whole.preferences,
            whole.problem,
        )
        self.priorities, self._whole = whole.priorities, whole
        self._asserted = Evolution(
            _among_asserted_axioms(whole.problem), _prices(whole.preferences)
        )
        self._completed: dict[frozenset[Assertion], Change] = {}

    @property
    def _kind(self) -> type[Evolution]:
        return Evolution

    @property
    def knows_all_conflicts(self) -> bool:
        return False

    @property
    def dispute(self) -> Dispute:
        return self.known().dispute

    def localise(self) -> None:
        self._asserted.localise()

    def known(self) -> Evolution:
        musts = self.preferences
        if not self.problem.free.axioms.issuperset(musts.keep | musts.drop):
            raise TimedOut(_TOO_DENSE)
        self.localise()
        return self._asserted.with_musts(musts)

    def exact(self) -> Evolution:
        if is_too_dense(self, clock.time_left()):
            raise TimedOut(_TOO_DENSE)
        self._whole.localise()
        return self._whole.with_musts(self.preferences)

    def first_outcome(self) -> Change | None:
        return self._whole.with_musts(self.preferences).first_outcome()

    def trimmed(self) -> Evolution:
        return self

    def change(self, dropped: Iterable[Assertion], **_: Any) -> Change:
        """The outcome that drops just these asserted axioms, and takes the rest in its turn."""
        removed = frozenset[Assertion](self.problem.free.axioms.intersection(dropped))
        if removed not in self._completed:
            self._completed[removed] = self._whole.completed(removed)
        return self._completed[removed]

    def conflict(self, dropped: Collection[Assertion], culprit: Assertion) -> Conflict:
        return self.known().conflict(dropped, culprit)

    def cheapest(self) -> Change:
        """What the asserted axioms cost at least, an outcome costs at least."""
        seconds = clock.time_left()
        try:
            with clock.time_limit(seconds and seconds / 2):
                found = self.known().cheapest()
        except NoResult:
            # Derived axioms may force out what no asserted ones do.
            if self.preferences.drop:
                raise TimedOut(_TOO_DENSE) from None
            raise
        with clock.grace():
            change = self.change(found.dropped)
        return replace(change, optimal=False, timed_out=True, lower_bound=found.lower_bound)

    def least(self, patience: float) -> Cheapest | None:
        try:
            change = self.cheapest()
        except NoResult:
            return None
        return Cheapest(list(change.dropped), False, change.lower_bound or 0)


def _among_asserted_axioms(problem: Problem) -> Problem:
    fixed = KnowledgeBase(problem.fixed_axioms, problem.protected.facts)
    return problem.stage(KnowledgeBase(problem.free.axioms), fixed)


def _prices(preferences: Preferences) -> Preferences:
    return replace(preferences, keep=frozenset(), drop=frozenset())
