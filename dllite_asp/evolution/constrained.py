"""The oracle for a problem with constraints beyond DL-Lite's, on either basis."""

from collections.abc import Iterable, Sequence, Set
from functools import lru_cache

from dllite_asp.evolution.rescue import rescue
from dllite_asp.model.assertions import Assertion
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.item_graph import Items
from dllite_asp.search.constraints import Constraint, Scope
from dllite_asp.search.lazy_oracle import LazyOracle
from dllite_asp.search.merging import NoMerging
from dllite_asp.search.oracle import DlLite, Oracle
from dllite_asp.search.task import Task


def oracle_for(task: Task, kinds: Sequence[type[Constraint]] = ()) -> Oracle:
    problem = task.problem
    if problem.no_merging and NoMerging(problem).scopes():
        kinds = NoMerging, *kinds
    if not (kinds or problem.wholes):
        return DlLite(task)
    return (OnTheClosure if problem.closure else LazyOracle)(task, kinds)


class OnTheClosure(LazyOracle):
    """cl(K) is too large to list, so a constraint is shown the result, which says the same.

    A derived candidate becomes an item only once it has been rescued, and found in a conflict.
    """

    def __init__(self, task: Task, kinds: Sequence[type[Constraint]] = ()) -> None:
        super().__init__(task, kinds)
        self._rescued = lru_cache(maxsize=1)(self._rescued_after)

    def numbered(self, candidates: Iterable[Assertion]) -> Items:
        listed = list(candidates)
        if unknown := {each for each in listed if each not in self.numbers} - self.dispute.fixed:
            free = unknown - self.problem.fixed_among(unknown)
            for each in sorted(free, key=self.valuation.order):
                self.numbers[each] = len(self.candidates)
                self.candidates.append(each)
        return super().numbered(listed)

    def rescued(self, by_dl_lite: KnowledgeBase, dropped: KnowledgeBase) -> KnowledgeBase:
        problem = self.problem
        rescued = by_dl_lite | KnowledgeBase.of(problem.inferred.difference(dropped))
        for each in self.constraints if dropped else ():
            rescued = each.needed((problem.old - dropped) | problem.new, rescued)
        return rescued if dropped else by_dl_lite

    def _holding(self, scope: Scope, dropped: Items) -> Set[Assertion]:
        return {*super()._holding(scope | self.problem.inferred, dropped), *self._rescued(dropped)}

    def _rescued_after(self, dropped: Items) -> KnowledgeBase:
        gone = self.named(dropped)
        removed = KnowledgeBase.of(filter(self.dispute.asserted.__contains__, gone))
        return rescue(self.problem, self.problem.new, KnowledgeBase.of(gone), removed)

    def _scopes_of(self, constraint: Constraint) -> list[Scope]:
        """What is rescued may lie in any scope."""
        return [constraint.involved]

    def _among(self, scope: Scope) -> Items | None:
        return None
