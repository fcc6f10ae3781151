"""Bold evolution where the derived axioms are too many to search among in the time there is.

Each outcome among the asserted axioms grows into an outcome of the whole problem, and no two into
the same. So searches run on the asserted axioms, and `Stages` completes what they find. That gives
true outcomes and true lower bounds, but never all outcomes, nor a proof.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from random import Random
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
from dllite_asp.repairs.greedy import Reordering, greedy

_RULES_FOR_ALL_OUTCOMES = 400_000
"""With more, the first outcome of a list takes more than half a minute."""
_RULES_FOR_A_SEARCH = 1_000_000
"""One search with no more is always tried."""
_RULES_A_SECOND = 15_000
"""A generous guess at how many more a search gets through."""
_MOST_PUT_FIRST = 4
_SECONDS_TO_FORCE_OUT = 5.0
_TOO_DENSE = "this needs a search among all derived axioms, and they are too many for the time"


def is_dense(problem: Problem) -> bool:
    return problem.rules_to_ground > _RULES_FOR_ALL_OUTCOMES


def is_hopeless(problem: Problem, seconds: float | None) -> bool:
    """Whether one search among all candidates would take far longer than these seconds."""
    if seconds is None:
        return False
    return problem.rules_to_ground > max(_RULES_FOR_A_SEARCH, seconds * _RULES_A_SECOND)


def thinned(evolution: Evolution) -> Evolution:
    """A `DenseEvolution` in its place, unless the asserted axioms cannot tell what is demanded."""
    if evolution.is_lazy or evolution.is_filtered or not _demands_only_asserted_axioms(evolution):
        return evolution
    return DenseEvolution(evolution)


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
    def is_partly_known(self) -> bool:
        """Whether BoldEvol on the asserted axioms meets its demands, in whatever order."""
        musts = self.preferences
        if musts.drop or not _demands_only_asserted_axioms(self):
            return False
        return not musts.keep or self.known().has_an_outcome()

    @property
    def dispute(self) -> Dispute:
        return self.known().dispute

    def localise(self) -> None:
        self._asserted.localise()

    def known(self) -> Evolution:
        if not _demands_only_asserted_axioms(self):
            raise TimedOut(_TOO_DENSE)
        self.localise()
        return self._asserted.with_musts(self.preferences)

    def exact(self) -> Evolution:
        seconds = clock.time_left()
        if seconds is not None and self.problem.rules_to_ground > seconds * _RULES_A_SECOND:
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

    def varied(self, dice: Random) -> Iterator[Change]:
        """Outcomes without end. Each puts first a few of the axioms that the default one removes.

        In a wholly random order, BoldEvol would remove so much that each took many times as long.
        """
        encoding = self._asserted.with_musts(self.preferences).whole(self.by_musts)
        reordering = Reordering(encoding)
        removed = sorted(reordering.dropped([]))
        while True:
            clock.check_time()
            first = dice.sample(removed, min(len(removed), dice.randint(1, _MOST_PUT_FIRST)))
            yield self.change(encoding.candidates(reordering.dropped(first)))

    def has_an_outcome(self) -> bool:
        if self.is_partly_known or self.first_outcome():
            return True
        return self.exact().has_an_outcome()

    def conflict(self, dropped: Collection[Assertion], culprit: Assertion) -> Conflict:
        return self.known().conflict(dropped, culprit)

    def cheapest(self) -> Change:
        """What the asserted axioms cost at least, an outcome costs at least."""
        with clock.grace():
            known = self.known()
            if self.preferences.drop:
                return replace(self.change(_forcing_out(known)), timed_out=True, lower_bound=0)
        seconds = clock.time_left()
        with clock.time_limit(seconds and seconds / 2):
            found = known.cheapest()
        with clock.grace():
            change = self.change(found.dropped)
        return replace(change, optimal=False, timed_out=True, lower_bound=found.lower_bound)


def _forcing_out(asserted: Evolution) -> Collection[Assertion]:
    """The asserted axioms of some outcome that drops what must go."""
    musts = asserted.preferences
    lenient = asserted.with_musts(replace(musts, drop=frozenset()))
    encoding = lenient.whole(lenient.by_musts)
    last = encoding.items_among(musts.drop)
    turns = [[item] for item in sorted(encoding.items, key=lambda item: (item in last, item))]
    if (items := greedy(encoding, turns)) is None:
        raise lenient.no_outcome()
    if musts.drop.issubset(dropped := encoding.candidates(items)):
        return dropped
    # If this finds none, derived axioms may yet force out what no asserted ones do.
    with suppress(NoResult, TimedOut), clock.time_limit(_SECONDS_TO_FORCE_OUT), clock.sharp():
        return asserted.default().dropped
    raise TimedOut("no outcome was found that drops this, though there may be one")


def _demands_only_asserted_axioms(evolution: Evolution) -> bool:
    musts = evolution.preferences
    return evolution.problem.free.axioms.issuperset(musts.keep | musts.drop)


def _among_asserted_axioms(problem: Problem) -> Problem:
    fixed = KnowledgeBase(problem.fixed_axioms, problem.protected.facts)
    return problem.stage(KnowledgeBase(problem.free.axioms), fixed)


def _prices(preferences: Preferences) -> Preferences:
    return replace(preferences, keep=frozenset(), drop=frozenset())
