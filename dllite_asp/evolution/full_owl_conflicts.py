"""Minimal conflicts in full OWL: all of them, the root causes, and why something follows."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from dllite_asp import clock
from dllite_asp.errors import TimedOut, Undefined
from dllite_asp.evolution.contraction import denial
from dllite_asp.evolution.full_owl import FullOwlEvolution
from dllite_asp.evolution.full_owl_setup import pose_in_full_owl
from dllite_asp.formats.carried import axiom_for, carried_axioms, carrying
from dllite_asp.formats.owl.mapping import tree
from dllite_asp.formats.owl.trees import tree_of
from dllite_asp.model.assertions import (
    Assertion,
    CarriedAxiom,
    Fact,
    Functionality,
    expressions_of,
    sort_key,
)
from dllite_asp.model.document import Origin
from dllite_asp.model.expressions import IDENTITY, Not, is_qualified
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.preferences import Preferences
from dllite_asp.model.vocabulary import THING
from dllite_asp.pinpointing.causes import SEARCHES_FOR_A_CAUSE, Causes, causes_in
from dllite_asp.pinpointing.conflicts import Conflict, NoResult
from dllite_asp.pinpointing.scene import Items
from dllite_asp.repairs.learning import least

_SECONDS_FOR_A_TRY = 2.0
_SECONDS_FOR_MORE = 5.0


def minimal_conflicts(evolution: FullOwlEvolution) -> Iterator[Conflict]:
    """Among the candidates. If they cannot all be found soon, each is proven minimal on its own."""
    learner, given = evolution.learner, set[Items]()
    _learn_a_while(evolution)
    with evolution.learning():
        steps = learner.steps()
        while True:
            is_last = learner.is_complete
            for known in [each for each in least(learner.conflicts) if each not in given]:
                if (conflict := known if is_last else learner.minimised(known)) not in given:
                    given.add(conflict)
                    yield learner.as_conflict(conflict)
            if is_last:
                return
            next(steps, None)


def _learn_a_while(evolution: FullOwlEvolution) -> None:
    """At least as much as it takes to account for every empty class."""
    with clock.grace():
        evolution.has_an_outcome()
    with suppress(TimedOut), clock.time_limit(_SECONDS_FOR_A_TRY):
        evolution.exact()


def _evolution(kb: KnowledgeBase, new: KnowledgeBase, require: str) -> FullOwlEvolution:
    """Everything can be blamed, also what is imported."""
    problem = pose_in_full_owl(kb, new, ["none"], None, require)
    carried = frozenset(filter(None, carried_axioms(kb)))
    problem = replace(problem, free=kb, protected=KnowledgeBase(), carried=carried)
    return FullOwlEvolution(problem, Preferences())


def causes_in_full_owl(kb: KnowledgeBase, limit: int, require: str) -> Causes:
    evolution = _evolution(kb, KnowledgeBase(), require)
    learner, most = evolution.learner, SEARCHES_FOR_A_CAUSE * limit
    _learn_a_while(evolution)
    clashes = learner.reasoner.clashes
    beyond = [clashes[each] for each in least(learner.conflicts) if each in clashes]
    conflicts = list(map(learner.judge.conflict, beyond[:most]))
    causes = causes_in(kb, limit, coherence=require == "coherence", beyond=conflicts)
    causes.capped |= len(beyond) > most or not learner.is_complete
    return causes


def justifications_in_full_owl(
    kb: KnowledgeBase, goal: Assertion, limit: int
) -> list[tuple[Assertion, ...]]:
    """`kb` is consistent. There are none if `goal` does not follow."""
    found: list[Conflict] = []
    try:
        evolution = _evolution(kb, _counterexample(goal), "consistency")
        evolution.has_an_outcome()
    except NoResult:
        return [()]
    conflicts = islice(minimal_conflicts(evolution), limit if evolution.learner.conflicts else 0)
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
    match axiom.head, axiom.arguments:
        case "ClassAssertion", (concept, name):
            refuting = tree(axiom.head, tree("ObjectComplementOf", concept), name)
        case "SubClassOf" | "DisjointClasses" | "ObjectPropertyDomain" | "ObjectPropertyRange", (
            one,
            other,
        ):
            role = tree("ObjectInverseOf", one) if axiom.head.endswith("Range") else one
            one = tree("ObjectSomeValuesFrom", role, THING) if "Property" in axiom.head else one
            other = other if "Disjoint" in axiom.head else tree("ObjectComplementOf", other)
            refuting = tree("ClassAssertion", tree("ObjectIntersectionOf", one, other), "?x0")
        case _:
            raise Undefined("a justification in full OWL", f"an axiom of the kind {axiom.head}")
    supposed = axiom_for(refuting)
    assert supposed
    return KnowledgeBase(document=carrying([(supposed, Origin(""))], {}))
