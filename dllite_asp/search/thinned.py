"""An oracle for problems whose derived axioms are too many to search among in the time there is.

Each outcome among the asserted axioms grows into an outcome of the whole problem, and no two into
the same. So searches run on the asserted axioms, and the stages of BoldEvol complete the result.
That gives true outcomes and true lower bounds, but never all outcomes, nor a proof.
"""

from dllite_asp import clock
from dllite_asp.errors import TimedOut
from dllite_asp.model.assertions import Assertion
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.preferences import Preferences
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.pinpointing.dispute import Dispute
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.reasoning.hierarchy import Allowed
from dllite_asp.search.oracle import DlLite, Oracle, StandIn
from dllite_asp.search.task import Task

_RULES_FOR_ALL_OUTCOMES = 400_000
"""With more rules, the first outcome of a list takes more than half a minute."""
_RULES_FOR_A_SEARCH = 1_000_000
"""One search with no more rules is always tried."""
_RULES_A_SECOND = 15_000
"""This is a generous guess at how many rules a search gets through."""
TOO_DENSE = "this needs a search among all derived axioms, and they are too many for the time"


def is_dense(problem: Problem) -> bool:
    return problem.rules_to_ground > _RULES_FOR_ALL_OUTCOMES


def is_hopeless(problem: Problem, seconds: float | None) -> bool:
    """Whether one search among all candidates would take far longer than these seconds."""
    if seconds is None:
        return False
    return problem.rules_to_ground > max(_RULES_FOR_A_SEARCH, seconds * _RULES_A_SECOND)


def can_be_thinned(task: Task) -> bool:
    """Whether the asserted axioms alone tell if an outcome is as it was asked to be."""
    musts = task.preferences.keep | task.preferences.drop
    return not task.is_filtered and task.problem.free.axioms.issuperset(musts)


class Thinned(StandIn):
    """A thinned oracle knows the conflicts among asserted axioms, and never learns more."""

    is_lazy, is_complete = True, False

    def __init__(self, task: Task, whole: Oracle) -> None:
        super().__init__(whole)
        problem = task.problem
        fixed = KnowledgeBase(problem.fixed_axioms, problem.protected.facts)
        stage = problem.stage(KnowledgeBase(problem.free.axioms), fixed)
        self.asserted = DlLite(Task(stage, task.with_musts(Preferences()).preferences))

    @property
    def dispute(self) -> Dispute:
        return self.known().dispute

    def conflict_among(self, allowed: Allowed, culprit: Assertion | None = None) -> Conflict | None:
        return self.known().conflict_among(allowed, culprit)

    def localise(self) -> None:
        self.asserted.localise()

    def known(self) -> Oracle:
        self.localise()
        return self.asserted

    def exact(self) -> Oracle:
        seconds = clock.time_left()
        if seconds is not None and self.problem.rules_to_ground > seconds * _RULES_A_SECOND:
            raise TimedOut(TOO_DENSE)
        self.source.localise()
        return self.source
