"""Consistency and coherence in full OWL."""

import warnings
from collections.abc import Callable
from dataclasses import replace

from dllite_asp import progress
from dllite_asp.full_owl.judge import NO_MODEL, Judge
from dllite_asp.full_owl.ontology import Ontology, goes_beyond
from dllite_asp.full_owl.reasoner import insist_on_a_reasoner
from dllite_asp.model.expressions import Concept, expression_key
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.pinpointing.diagnosis import a_conflict_in
from dllite_asp.reasoning.check import Verdict, check


def check_in_full_owl(kb: KnowledgeBase) -> tuple[Verdict, Callable[[], Conflict]]:
    """Return the verdict, and a call that gives one conflict if `kb` is not coherent."""
    insist_on_a_reasoner()
    lite = replace(check(kb), full_owl=True)
    if not (lite.consistent and goes_beyond(kb)):
        return lite, lambda: a_conflict_in(kb)
    progress.tell("asking the reasoner")
    judge = Judge(Ontology(kb), coherence=True)
    everything, names = judge.ontology.axioms, judge.ontology.symbols.names
    for breach in judge.breaches(everything):
        judge.doubt_for(breach, "The knowledge base")
    found = judge.all_unsatisfiable(everything)
    empty = {*lite.empty, *(Concept(names[each]) for each in found if each != NO_MODEL)}
    verdict = replace(
        lite,
        consistent=NO_MODEL not in found,
        empty=tuple(sorted(empty, key=expression_key)),
        caveats=tuple(judge.caveats),
    )

    def a_conflict() -> Conflict:
        if verdict.consistent and not lite.coherent:
            return a_conflict_in(kb)
        return judge.conflict(judge.a_clash(found, everything))

    return verdict, a_conflict


def is_coherent(kb: KnowledgeBase) -> bool:
    """Whether `kb` is coherent as far as the reasoner can tell. A later search reports doubts."""
    if not (check(kb).coherent and goes_beyond(kb)):
        return check(kb).coherent
    with warnings.catch_warnings(action="ignore"):
        judge = Judge(Ontology(kb), coherence=True)
        everything = judge.ontology.axioms
        return not (any(judge.breaches(everything)) or judge.unsatisfiable(everything))
