"""Localisation is generous. Where many searches are to follow, it pays to narrow it down."""

from dataclasses import replace

from dllite_asp.evolution.bold import Evolution
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.search import brave
from dllite_asp.search.components import Colour
from dllite_asp.search.criteria import MAXIMAL
from dllite_asp.search.oracle import DlLite

_WORTH_TRIMMING = 500


def trimmed(evolution: Evolution) -> Evolution:
    """Return the same evolution, but without the asserted axioms that are in no conflict."""
    task, problem = evolution.task, evolution.problem
    if problem.closure or task.is_filtered or evolution.oracle.adds_conflicts:
        return evolution
    dispute = evolution.dispute
    if len(free := dispute.axioms - dispute.fixed) < _WORTH_TRIMMING:
        return evolution
    for subproblem in evolution.subproblems(lambda _: Colour()):
        if subproblem.axioms:
            free -= brave.droppable(dispute, subproblem, MAXIMAL).keys()
    idle = KnowledgeBase(frozenset(free))
    oracle = DlLite(task, replace(problem, old=problem.old - idle, free=problem.free - idle))
    oracle.localise()
    return evolution.under(oracle)
