"""Why a knowledge base is not coherent."""

from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.conflicts import Conflict, Incoherent
from dllite_asp.pinpointing.localisation import find_dispute
from dllite_asp.pinpointing.pinpointer import Pinpointer, anything
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.reasoning.check import check


def a_conflict_in(kb: KnowledgeBase) -> Conflict:
    """Return one minimal conflict of an incoherent `kb`: an inconsistency, if it has any."""
    nothing = KnowledgeBase()
    problem = Problem(kb, nothing, kb, nothing, closure=False, coherence=check(kb).consistent)
    conflict = Pinpointer(find_dispute(problem)).one(anything)
    assert conflict is not None
    return conflict


def insist_on(kb: KnowledgeBase, *, coherence: bool, advice: str = "Run `repair` first") -> None:
    """Raise unless `kb` is coherent, or without `coherence` at least consistent."""
    verdict = check(kb)
    if not (verdict.coherent if coherence else verdict.consistent):
        state = "incoherent" if verdict.consistent else "inconsistent"
        raise Incoherent(
            f"The knowledge base is {state}. {advice}. One conflict is:",
            a_conflict_in(kb),
        )
