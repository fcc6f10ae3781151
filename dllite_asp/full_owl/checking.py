"""Consistency and coherence in full OWL."""

import warnings
from collections.abc import Callable
from dataclasses import replace

from dllite_asp import progress
from dllite_asp.errors import Unproven, caution
from dllite_asp.full_owl.judge import NO_MODEL, Judge, cannot_take
from dllite_asp.full_owl.ontology import Ontology, goes_beyond
from dllite_asp.full_owl.reasoner import installed
from dllite_asp.full_owl.regularity import irregular_role
from dllite_asp.model.expressions import Concept, expression_key
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import FULL_NAMES
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.pinpointing.diagnosis import a_conflict_in
from dllite_asp.reasoning.check import Verdict, check


def caution_of_omissions(kb: KnowledgeBase) -> tuple[str, ...]:
    """Issue and return the caveats that hold whatever a reasoner says, as for a missing import."""
    cells = [part.text for part in kb.document.carried if not part.tree]
    caveats = (*kb.document.unread, *cannot_take(cells))
    if role := irregular_role(kb):
        name = FULL_NAMES.term(role)
        caveats += (f"The input is not in OWL 2 DL: the chains below {name} are not regular.",)
    for each in caveats:
        caution(Unproven(each))
    return caveats


def check_in_full_owl(kb: KnowledgeBase, reasoner: str) -> tuple[Verdict, Callable[[], Conflict]]:
    """Return the verdict, and a call that gives one conflict if `kb` is not coherent."""
    engine, lite = installed(reasoner), check(kb)
    lite = replace(lite, full_owl=True, caveats=caution_of_omissions(kb) if lite.consistent else ())
    if not (lite.consistent and goes_beyond(kb)):
        return lite, lambda: a_conflict_in(kb)
    progress.tell("asking the reasoner")
    judge = Judge(Ontology(kb, engine), lite.caveats, coherence=True)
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


def is_coherent(kb: KnowledgeBase, reasoner: str) -> bool:
    """Whether `kb` is coherent as far as the reasoner can tell. A later search reports doubts."""
    if not (check(kb).coherent and goes_beyond(kb)):
        return check(kb).coherent
    with warnings.catch_warnings(action="ignore"):
        judge = Judge(Ontology(kb, installed(reasoner)), coherence=True)
        everything = judge.ontology.axioms
        return not (any(judge.breaches(everything)) or judge.unsatisfiable(everything))
