"""Contraction: the maximal sets of candidates that entail none of some assertions.

A set fails to entail an assertion exactly if it is consistent with a counter-example. So this is
bold evolution by the counter-examples, which then do not join the result.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from dllite_asp.errors import Undefined
from dllite_asp.model.assertions import (
    Assertion,
    Disjointness,
    Fact,
    Functionality,
    expressions_of,
)
from dllite_asp.model.expressions import (
    IDENTITY,
    Expression,
    Not,
    Property,
    RoleAttribute,
    conjuncts_of,
    is_qualified,
)
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.problem import Problem


def contraction(problem: Problem) -> tuple[Problem, dict[Assertion, Assertion]]:
    """Return the problem of giving up what `problem` has as new, and the goal of each denial."""
    goals = list(problem.new)
    _insist_on_counter_examples(goals)
    denials: dict[Assertion, Assertion] = {
        fact: goal for number, goal in enumerate(goals) for fact in denial(goal, number)
    }
    return replace(problem, new=KnowledgeBase.of(denials)), denials


def denial(goal: Assertion, number: int) -> Iterator[Fact]:
    """Yield facts that refute `goal`, about individuals that no input can name."""
    if isinstance(goal, Fact):
        yield goal.negation()
        return
    sides = expressions_of(goal)
    one, other, third = (f"?{letter}{number}" for letter in "xyz")

    def instance(predicate: Expression, end: str = other) -> Fact:
        if not isinstance(sides[0], Property):
            return Fact(predicate, one)
        subject = f"{one} ?w{number}" if isinstance(sides[0], RoleAttribute) else one
        return Fact(predicate, subject, one if IDENTITY in sides else end)

    yield from map(instance, conjuncts_of(sides[0]))
    if isinstance(goal, Functionality):
        yield instance(goal.role, third)
    elif isinstance(goal, Disjointness):
        yield from map(instance, conjuncts_of(goal.second))
    else:
        yield instance(Not(sides[1]))


def _insist_on_counter_examples(goals: list[Assertion]) -> None:
    facts = [goal for goal in goals if isinstance(goal, Fact)]
    uses = Counter(term for fact in facts for term in set(fact.terms))
    for goal in goals:
        if any(map(is_qualified, expressions_of(goal))):
            raise Undefined("contraction", f"a qualified existential in what should go: {goal}")
    for fact in facts:
        if fact.is_soft:
            raise Undefined("contraction", f"a soft constant in what should go: {fact}")
        # Its counter-example is positive, and could clash with that of another.
        if isinstance(fact.predicate, Not) and any(uses[term] > 1 for term in fact.terms):
            raise Undefined("contraction", f"{fact} beside another fact on the same individual")
