"""The rescued assertions: what an outcome keeps of cl(K) that would otherwise be lost.

They are chosen in steps, so that each step sees what the earlier ones gave back: inclusions,
other axioms, role facts, concept facts. No later step can make an earlier choice redundant.
"""

from collections.abc import Collection, Iterable
from itertools import chain

from dllite_asp import progress
from dllite_asp.asp.templates import fact
from dllite_asp.evolution.fact_rescue import FactRescue, rescued_atoms
from dllite_asp.model.assertions import (
    Axiom,
    CarriedAxiom,
    Disjointness,
    Functionality,
    Inclusion,
    expressions_of,
)
from dllite_asp.model.expressions import And, Expression, Identity, RoleAttribute, symbols_of
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.reasoning import premises
from dllite_asp.reasoning.hierarchy import Hierarchy, Symbols, has_modules
from dllite_asp.reasoning.redundancy import irredundant_axioms, irredundant_facts
from dllite_asp.reasoning.theory import Theory


def rescue(
    problem: Problem,
    new: KnowledgeBase,
    dropped: KnowledgeBase,
    removed: KnowledgeBase,
    axioms: frozenset[Axiom] | None = None,
) -> KnowledgeBase:
    """Return what to rescue once `new` joins. Pass the rescued `axioms` if they are known."""
    if problem.full_owl:
        dropped, removed = map(_without_carried, (dropped, removed))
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
    lost = removed.facts | premises.renamings(problem.premises_of_facts, old)[1]
    found = FactRescue(vocabulary, statuses, kept, lost, new.facts, dropped.facts).run()
    theory = Theory(statuses["kept"] | statuses["added"], vocabulary)
    return KnowledgeBase(axioms, irredundant_facts(theory, kept | new.facts, found))


def _without_carried(kb: KnowledgeBase) -> KnowledgeBase:
    lite = frozenset(axiom for axiom in kb.axioms if not isinstance(axiom, CarriedAxiom))
    return KnowledgeBase(lite, kb.facts)


def rescued_axioms(problem: Problem, dropped: frozenset[Axiom]) -> frozenset[Axiom]:
    """Rescue axioms in two steps. Each sees only the module that it needs."""
    vocabulary, old = problem.vocabulary, problem.premises
    if not problem.closure or dropped.isdisjoint(old):
        return frozenset()
    progress.tell("rescuing")
    kept = old - dropped
    # Axioms derived through a conjunction count as removed until they prove to follow still.
    removed = (old | problem.shortcuts) - kept
    added = problem.new.axioms | (problem.old.axioms - old - dropped)
    statuses = {"kept": kept, "removed": removed, "added": added}
    hierarchy = Hierarchy(chain(*statuses.values())) if has_modules(vocabulary.symbols) else None
    rescued: set[Axiom] = set()

    def step(name: str, start: Symbols | None, barred: Iterable[Axiom]) -> set[Axiom]:
        seen = dict(statuses)
        if hierarchy and start is not None:
            module = set(hierarchy.above(start))
            seen = {status: axioms & module for status, axioms in seen.items()}
        seen["added"] |= rescued
        facts = [fact("dropped", term) for term in sorted(map(vocabulary.axiom_term, barred))]
        atoms = rescued_atoms(f"evolution/rescue_{name}", vocabulary, seen, facts)
        found = set(vocabulary.axioms_in(atoms))
        theory = Theory(seen["kept"] | seen["added"], vocabulary)
        return irredundant_axioms(theory, found) if found and _hides_paths(theory) else found

    torn = {axiom for axiom in dropped if not isinstance(axiom, Inclusion)}
    if cut := [axiom.sub for axiom in removed if isinstance(axiom, Inclusion)]:
        rescued |= step("inclusions", hierarchy.below(cut) if hierarchy else None, dropped - torn)
    if constraints := [axiom for axiom in chain(old, removed) if not isinstance(axiom, Inclusion)]:
        start = _near_constraints(hierarchy, constraints, torn, cut) if hierarchy else None
        rescued |= step("constraints", start, torn)
    return frozenset(rescued)


def _near_constraints(
    hierarchy: Hierarchy,
    constraints: Collection[Axiom],
    dropped: Iterable[Axiom],
    cut: Iterable[Expression],
) -> Symbols:
    """Return the names that `rescue_constraints.lp` may put in a rescued axiom."""
    ends = [end for axiom in constraints for end in expressions_of(axiom)]
    torn = (end for a in dropped if isinstance(a, Disjointness) for end in expressions_of(a))
    functional = (axiom.role for axiom in constraints if isinstance(axiom, Functionality))
    own = set().union(*map(symbols_of, chain(ends, cut)))
    return own | hierarchy.just_below(torn) | hierarchy.below(functional)


def _hides_paths(theory: Theory) -> bool:
    """Tell whether an axiom can follow in other ways than by a path in the graph of the TBox."""
    extended = (And, Identity, RoleAttribute)
    return any(isinstance(symbol, extended) for symbol in theory.vocabulary.symbols)
