"""A cheapest compatible set in full OWL, by implicit hitting sets as in `optimum.py`."""

from collections.abc import Collection

from dllite_asp import clock, progress
from dllite_asp.errors import TimedOut
from dllite_asp.pinpointing.scene import Items
from dllite_asp.repairs.hitting_sets import HittingSets
from dllite_asp.repairs.learning import NOTHING, Learner
from dllite_asp.repairs.optimum import Cheapest
from dllite_asp.repairs.scale import Scale, total_at_least


class _Impossible(Exception):
    """What must be kept has a conflict."""


def cheapest(learner: Learner, keep: Items, without: Items = NOTHING) -> Cheapest | None:
    """None if there is no such set. It is maximal among those `without` some items."""
    try:
        return _Search(learner, keep, without).run()
    except _Impossible:
        return None


class _Search:
    def __init__(self, learner: Learner, keep: Items, without: Items) -> None:
        self._learner, self._keep = learner, keep
        self._scale = Scale([learner.priorities.cost([each]) for each in learner.candidates])
        self._sets = HittingSets(self._scale, keep)
        self._add([*learner.conflicts, *(frozenset([item]) for item in without)])
        self._accepted: Items | None = None

    def run(self) -> Cheapest:
        if clock.time_left() is not None:
            # To have an outcome in any case.
            with clock.grace():
                self._settle(proving=False)
        try:
            self._settle(proving=True)
        except TimedOut:
            if self._accepted is None:
                raise
        assert self._accepted is not None
        dropped = self._learner.named(self._accepted)
        return Cheapest(dropped, self._is_proven, self._lower_bound(self._accepted))

    @property
    def _is_proven(self) -> bool:
        return self._accepted is not None and self._scale.of(self._accepted) <= self._sets.lower

    def _settle(self, *, proving: bool) -> None:
        """Until the reasoner accepts a set. It is asked last, since it takes longest."""
        learner, sets = self._learner, self._sets
        while not self._is_proven:
            clock.check_time()
            if found := learner.learn_cheaply(sets.best):
                self._add(found)
            elif proving and not sets.proven:
                sets.improve(self._tell)
            elif found := learner.learn_from_the_reasoner(sets.best):
                self._add(found)
            else:
                self._accepted = sets.best
                return

    def _add(self, conflicts: Collection[Items]) -> None:
        if any(map(self._keep.issuperset, conflicts)):
            raise _Impossible
        self._sets.add(conflicts)

    def _lower_bound(self, upper: Items) -> float:
        vectors = map(self._scale.vector, (self._sets.lower, self._scale.of(upper)))
        return self._learner.priorities.in_units(total_at_least(*vectors))

    def _tell(self) -> None:
        progress.tell("searching", self._lower_bound(self._sets.best))
