"""The rescued assertions: what an outcome keeps of cl(K) that would otherwise be lost.

They are chosen in steps, so that each step sees what the earlier ones gave back: inclusions,
other axioms, role facts, concept facts. No later step can make an earlier choice redundant.
"""

from dllite_asp import progress
from dllite_asp.evolution.axiom_rescue import rescued_axioms
from dllite_asp.evolution.fact_rescue import FactRescue
from dllite_asp.model.assertions import Axiom
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.reasoning import premises
from dllite_asp.reasoning.redundancy import irredundant_facts
from dllite_asp.reasoning.theory import Theory


def rescue(
    problem: Problem,
    new: KnowledgeBase,
    dropped: KnowledgeBase,
    removed: KnowledgeBase,
    axioms: frozenset[Axiom] | None = None,
) -> KnowledgeBase:
    """Return what to rescue once `new` joins. Pass the rescued `axioms` if they are known."""
    if not (problem.closure and removed):
        return KnowledgeBase()
    axioms = rescued_axioms(problem, dropped.axioms) if axioms is None else axioms
    progress.tell("rescuing")
    statuses = {
        "kept": problem.old.axioms - removed.axioms,
        "removed": removed.axioms,
        "added": new.axioms | axioms,
    }
    vocabulary, old = problem.vocabulary, problem.old.facts
    kept = old - removed.facts
    # A fact that followed from merging soft constants may be lost too, so it counts as removed.
    lost = removed.facts | premises.renamings(Theory(problem.old.axioms, vocabulary), old)[1]
    found = FactRescue(vocabulary, statuses, kept, lost, new.facts, dropped.facts).run()
    theory = Theory(statuses["kept"] | statuses["added"], vocabulary)
    return KnowledgeBase(axioms, irredundant_facts(theory, kept | new.facts, found))
