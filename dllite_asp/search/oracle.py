"""An oracle says what conflicts, and `refine` lets a search go by what it knows so far.

This is counterexample-guided refinement. Every known conflict is a true one, so a set that is best
by the known conflicts, and that the oracle accepts, is best by all.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import TypeVar, cast

from dllite_asp import progress
from dllite_asp.model.assertions import Assertion
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.pinpointing.dispute import Dispute
from dllite_asp.pinpointing.localisation import find_dispute, whole_tbox
from dllite_asp.pinpointing.pinpointer import Pinpointer
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.reasoning.hierarchy import Allowed
from dllite_asp.search.components import TwinsByMemberships
from dllite_asp.search.subproblems import twins_in
from dllite_asp.search.task import Task
from dllite_asp.search.valuation import Valuation

_Proposal = TypeVar("_Proposal")


def verdicts(
    propose: Callable[[], Iterable[_Proposal]], accepts: Callable[[_Proposal], bool]
) -> Iterator[tuple[_Proposal, bool]]:
    """Propose, check, learn. A refusal has taught the oracle a conflict, so proposing starts anew.

    The loop ends once the proposals run out without a refusal.
    """
    while True:
        for proposal in propose():
            yield proposal, (is_accepted := accepts(proposal))
            if not is_accepted:
                break
        else:
            return


def refine(
    propose: Callable[[], Iterable[_Proposal]], accepts: Callable[[_Proposal], bool]
) -> Iterator[_Proposal]:
    """Yield the proposals that are accepted."""
    return (proposal for proposal, is_accepted in verdicts(propose, accepts) if is_accepted)


class Oracle(ABC):
    """The defaults are those of an oracle whose dispute holds all its conflicts."""

    problem: Problem
    valuation: Valuation
    is_lazy = False
    """Whether its own dispute lacks conflicts, so that a search needs `known` or `exact`."""
    is_complete = True
    """Whether `known` has all conflicts."""
    is_localised = True
    """Whether its dispute has been narrowed down to what can be in a conflict."""
    adds_conflicts = False
    """Whether it has conflicts beyond DL-Lite's, which the stages of BoldEvol would not see."""
    implies = False
    """Whether its dispute leaves derived disjointness implied, which only the optimum can use."""

    @property
    def caveats(self) -> Sequence[str]:
        """The reasons why a set that it accepts is not proven compatible."""
        return self.problem.omissions

    @property
    @abstractmethod
    def dispute(self) -> Dispute:
        """What can take part in a conflict, and which of that is asserted or fixed."""

    @property
    def source(self) -> Oracle:
        """The oracle that this one stands in for, or else itself."""
        return self

    @property
    def maker(self) -> Callable[[Task], Oracle]:
        """A call that makes such an oracle for a task, and that can be pickled."""
        return cast("Callable[[Task], Oracle]", type(self))

    def rescued(self, by_dl_lite: KnowledgeBase, dropped: KnowledgeBase) -> KnowledgeBase:
        """Return what an outcome has to rescue, given what DL-Lite alone would."""
        return by_dl_lite

    @cached_property
    def twins(self) -> TwinsByMemberships:
        return twins_in(self.dispute, self.valuation)

    def localise(self) -> None:  # noqa: B027
        """Narrow the dispute down, as any search through many outcomes needs."""

    def known(self) -> Oracle:
        """Return an oracle that goes by the conflicts known so far."""
        return self

    def exact(self) -> Oracle:
        """Return an oracle that knows all conflicts, which may take long."""
        return self

    def accepts(self, dropped: Iterable[Assertion]) -> bool:
        """Check a set that has no known conflict. On a refusal, the oracle has learnt why."""
        return True

    @abstractmethod
    def conflict_among(self, allowed: Allowed, culprit: Assertion | None = None) -> Conflict | None:
        """Return a minimal conflict among the `allowed` assertions, if one is known.

        Pass a `culprit` only if every such conflict holds it.
        """

    @abstractmethod
    def conflict_of_the_fixed(self, keep: frozenset[Assertion]) -> Conflict | None:
        """Return a minimal conflict within what is new, protected or in `keep`."""


class StandIn(Oracle):
    """A stand-in gives a search some conflicts of its source."""

    def __init__(self, source: Oracle) -> None:
        self._source, self.problem, self.valuation = source, source.problem, source.valuation
        self.adds_conflicts = source.adds_conflicts

    @property
    def caveats(self) -> Sequence[str]:
        return self._source.caveats

    @property
    def source(self) -> Oracle:
        return self._source

    def conflict_among(self, allowed: Allowed, culprit: Assertion | None = None) -> Conflict | None:
        return self._source.conflict_among(allowed, culprit)

    def conflict_of_the_fixed(self, keep: frozenset[Assertion]) -> Conflict | None:
        return self._source.conflict_of_the_fixed(keep)


class DlLite(Oracle):
    """The conflicts of DL-Lite all lie in the paths of a dispute, which is found when needed."""

    def __init__(self, task: Task, smaller: Problem | None = None) -> None:
        """A `smaller` problem with the same conflicts may stand in for finding the dispute."""
        self._task, self.problem, self._smaller = task, task.problem, smaller
        self._pinpointer: Pinpointer | None = None
        self.is_localised = False
        preferences, sources, disputed = task.preferences, task.problem.sources, set[Assertion]()
        if preferences.preferred and preferences.over:
            self._pinpointer = self._vetted(dispute := find_dispute(task.problem))
            sources = dispute.asserted
            disputed = {*dispute.axioms, *dispute.memberships} - dispute.fixed
        self.valuation = task.valuation(preferences, sources, disputed)

    @property
    def dispute(self) -> Dispute:
        return self._located().dispute

    def localise(self) -> None:
        if not self.is_localised:
            self._take(self._find())

    def conflict_among(self, allowed: Allowed, culprit: Assertion | None = None) -> Conflict | None:
        return self._located().one(allowed, culprit)

    def conflict_of_the_fixed(self, keep: frozenset[Assertion]) -> Conflict | None:
        problem = self.problem
        fixed = KnowledgeBase(problem.fixed_axioms, problem.protected.facts)
        stage = problem.stage(KnowledgeBase(), fixed | KnowledgeBase.of(keep))
        return Pinpointer(find_dispute(stage)).among_the_fixed()

    def _find(self) -> Dispute:
        return find_dispute(self._smaller or self.problem)

    def _located(self) -> Pinpointer:
        if self._pinpointer:
            return self._pinpointer
        return self._take(
            whole_tbox(self.problem) if self._task.is_terminological else self._find()
        )

    def _take(self, dispute: Dispute) -> Pinpointer:
        self._pinpointer = self._vetted(dispute)
        self.valuation.learn_sources(dispute.asserted)
        return self._pinpointer

    def _vetted(self, dispute: Dispute) -> Pinpointer:
        if dispute.localised and (conflict := Pinpointer(dispute).among_the_fixed()):
            raise self._task.no_result(conflict)
        progress.tell("searching")
        self.is_localised = dispute.localised
        return Pinpointer(dispute)
