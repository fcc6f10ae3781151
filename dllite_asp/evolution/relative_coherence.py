"""Coherence relative to the protected part: only the names that it leaves empty may be so.

An axiom about an empty name always holds, and is set aside. What would put anything into such a
name meets its own denial, which follows from the protected part. So the usual search applies.
"""

from collections.abc import Collection, Iterator
from dataclasses import replace

from dllite_asp.errors import caution
from dllite_asp.formats.names import listed
from dllite_asp.model.assertions import Assertion, Axiom, Disjointness, Fact, Inclusion, entities_in
from dllite_asp.model.expressions import (
    Entity,
    Exists,
    Expression,
    Not,
    Pairs,
    RoleAttribute,
    entities_of,
)
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import Notation
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.reasoning.check import check


def relative_to_the_protected(problem: Problem) -> Problem:
    """Excuse the names that the protected part leaves empty, in a repair of what is asserted."""
    verdict, old = check(problem.protected), problem.old
    if verdict.coherent or not verdict.consistent:
        return problem
    names = listed(list(map(Notation(old.document.prefixes).expression, verdict.empty)))
    caution(f"The protected part leaves these empty by itself, and they stay so: {names}.")
    empty = frozenset(verdict.empty)
    idle = KnowledgeBase(frozenset(axiom for axiom in old.axioms if _is_vacuous(axiom, empty)))
    facts = old.facts.with_predicates(p for p in old.facts.predicates if _is_empty(p, empty))
    filling = (*(old.axioms - idle.axioms), *facts)
    denials = KnowledgeBase.of(denial for each in filling for denial in _denials(each, empty))
    return replace(
        problem,
        old=(old - idle) | denials,
        free=problem.free - idle,
        protected=(problem.protected - idle) | denials,
        empty=None,
        excused=empty | {Pairs(each.name) for each in empty if isinstance(each, RoleAttribute)},
        given=old,
    )


def _is_empty(expression: Expression, empty: Collection[Entity]) -> bool:
    return not isinstance(expression, Not) and any(e in empty for e in entities_of(expression))


def _is_vacuous(axiom: Axiom, empty: frozenset[Entity]) -> bool:
    if isinstance(axiom, Inclusion):
        return _is_empty(axiom.sub, empty)
    return not empty.isdisjoint(entities_in(axiom))


def _denials(assertion: Assertion, empty: frozenset[Entity]) -> Iterator[Assertion]:
    if not isinstance(assertion, Inclusion | Fact):
        return
    target = assertion.predicate if isinstance(assertion, Fact) else assertion.sup
    if isinstance(target, Exists) and target.filler:
        if not _is_empty(target.role, empty):
            if target.filler in empty:
                yield Disjointness(Exists(target.role.inverted()), target.filler)
            return
        target = Exists(target.role)
    if not _is_empty(target, empty):
        return
    if isinstance(assertion, Fact):
        yield Fact(Not(target), assertion.subject, assertion.object)
    else:
        yield Disjointness(assertion.sub, target)
