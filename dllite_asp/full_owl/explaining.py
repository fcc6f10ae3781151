"""Explanations in full OWL: the root causes of conflicts, and why something follows."""

from contextlib import suppress
from dataclasses import replace
from itertools import islice

from dllite_asp import clock
from dllite_asp.errors import TimedOut, Undefined
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.conflict_listing import learn_a_while, learnt_conflicts
from dllite_asp.evolution.contraction import denial
from dllite_asp.evolution.default import has_an_outcome
from dllite_asp.formats.carried import axiom_for, carried_axioms, carrying
from dllite_asp.formats.owl.mapping import tree
from dllite_asp.formats.owl.trees import tree_of
from dllite_asp.full_owl.constraint import FullOwl
from dllite_asp.full_owl.redundancy import sides_of
from dllite_asp.full_owl.setup import pose_in_full_owl
from dllite_asp.model.assertions import (
    Assertion,
    CarriedAxiom,
    Fact,
    Functionality,
    expressions_of,
    sort_key,
)
from dllite_asp.model.expressions import IDENTITY, Not, is_qualified
from dllite_asp.model.files import Origin
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.causes import SEARCHES_FOR_A_CAUSE, Causes, causes_in
from dllite_asp.pinpointing.conflicts import Conflict, NoResult
from dllite_asp.search.lazy_oracle import LazyOracle, minimal
from dllite_asp.search.task import Task

_SECONDS_FOR_MORE = 5.0


def _evolution(
    kb: KnowledgeBase, new: KnowledgeBase, require: str, reasoner: str
) -> tuple[Evolution, LazyOracle]:
    """Pose a problem in which everything can be blamed, also what is imported."""
    problem = pose_in_full_owl(kb, new, ["none"], None, require, reasoner)
    carried = frozenset(filter(None, carried_axioms(kb)))
    task = Task(replace(problem, free=kb, protected=KnowledgeBase(), carried=carried))
    return Evolution(task, oracle := LazyOracle(task, [FullOwl])), oracle


def causes_in_full_owl(kb: KnowledgeBase, limit: int, require: str, reasoner: str) -> Causes:
    evolution, oracle = _evolution(kb, KnowledgeBase(), require, reasoner)
    learn_a_while(evolution)
    learnt, most = oracle.learnt, SEARCHES_FOR_A_CAUSE * limit
    beyond = [learnt[each] for each in minimal(oracle.conflicts) if each in learnt]
    conflicts = list(map(oracle.explained, beyond[:most]))
    causes = causes_in(kb, limit, coherence=require == "coherence", beyond=conflicts)
    causes.capped |= len(beyond) > most or not oracle.is_complete
    return causes


def justifications_in_full_owl(
    kb: KnowledgeBase, goal: Assertion, limit: int, reasoner: str
) -> list[tuple[Assertion, ...]]:
    """Return justifications of `goal` in a consistent `kb`, and none if it does not follow."""
    found: list[Conflict] = []
    try:
        evolution, oracle = _evolution(kb, _counterexample(goal), "consistency", reasoner)
        has_an_outcome(evolution)
    except NoResult:
        return [()]
    conflicts = islice(learnt_conflicts(evolution, oracle), limit if oracle.conflicts else 0)
    found += islice(conflicts, 1)
    with suppress(TimedOut), clock.patience(_SECONDS_FOR_MORE):
        for conflict in conflicts:
            found.append(conflict)
    return sorted(map(tuple, found), key=lambda chain: (len(chain), list(map(sort_key, chain))))


def _counterexample(goal: Assertion) -> KnowledgeBase:
    if not (isinstance(goal, CarriedAxiom) or any(map(is_qualified, expressions_of(goal)))):
        facts = list(denial(goal, 0))
        if isinstance(goal, Functionality):
            ends = {term for each in facts for term in each.terms} - {"?x0"}
            facts.append(Fact(Not(IDENTITY), *ends))
        return KnowledgeBase.of(facts)
    axiom = tree_of(goal)
    if axiom.head == "ClassAssertion":
        concept, name = axiom.arguments
        refuting = tree(axiom.head, tree("ObjectComplementOf", concept), name)
    elif sides := sides_of(axiom):
        one, other, is_included = sides
        other = tree("ObjectComplementOf", other) if is_included else other
        refuting = tree("ClassAssertion", tree("ObjectIntersectionOf", one, other), "?x0")
    else:
        raise Undefined("a justification in full OWL", f"an axiom of the kind {axiom.head}")
    supposed = axiom_for(refuting)
    assert supposed
    return KnowledgeBase(document=carrying([(supposed, Origin(""))], {}))
