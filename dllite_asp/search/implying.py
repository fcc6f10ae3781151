"""An oracle for the optimum, where the derived disjointness axioms are too many to list.

Its dispute only says what they follow from, and the cutting planes name those that they need.
"""

from collections.abc import Iterable
from dataclasses import replace

from dllite_asp.model.assertions import Assertion, Disjointness
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.dispute import Dispute
from dllite_asp.pinpointing.localisation import find_dispute
from dllite_asp.pinpointing.pinpointer import Pinpointer
from dllite_asp.search.oracle import DlLite
from dllite_asp.search.task import Task

_MOST_RULES_FOR_CLINGO = 30_000
"""To ground more takes clingo longer than the cutting planes take in all."""


def is_worth_implying(task: Task) -> bool:
    """The cutting planes only hit conflicts, so they can meet no demand but to keep something."""
    is_plain = not (task.is_filtered or task.preferences.drop)
    return (
        is_plain
        and task.problem.derives_axioms
        and task.problem.rules_to_ground > _MOST_RULES_FOR_CLINGO
    )


class Implying(DlLite):
    implies = True

    def _find(self) -> Dispute:
        """What must be kept counts as new, since it may be one of the implied axioms."""
        problem, kept = self.problem, KnowledgeBase.of(self._task.preferences.keep)
        return find_dispute(
            replace(problem, new=problem.new | kept) if kept else problem, listed=False
        )

    def name(self, assertions: Iterable[Assertion]) -> None:
        """Let `conflict_among` see the implied axioms among some assertions."""
        named = (each for each in assertions if isinstance(each, Disjointness))
        self._pinpointer = Pinpointer(
            replace(self.dispute, axioms=self.dispute.axioms.union(named))
        )
