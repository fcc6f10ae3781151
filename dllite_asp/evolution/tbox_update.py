"""The prioritised TBox update (Zheleznyakov 2009, chapter 4): BoldEvol in a fixed order.

Its Figures 4.1 to 4.3 miss conflicts that run through sub-concepts. This follows its text.
"""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from functools import partial

from dllite_asp.asp import solver
from dllite_asp.asp.templates import fact, program
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.change import Change, Delta, delta_of
from dllite_asp.evolution.default import default
from dllite_asp.evolution.update import soft_constants_for
from dllite_asp.model.assertions import (
    Assertion,
    Fact,
    Inclusion,
    entities_in,
    expressions_of,
    sort_key,
)
from dllite_asp.model.expressions import Exists, Expression, Property, symbols_among
from dllite_asp.model.facts import FactTable
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.preferences import Preferences
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.reasoning import logics
from dllite_asp.reasoning.hierarchy import near_a_clash
from dllite_asp.reasoning.shortcuts import basic_concepts
from dllite_asp.reasoning.theory import Theory
from dllite_asp.search.task import Task
from dllite_asp.search.valuation import Order, Sources, Valuation


def update_tbox(problem: Problem, preferences: Preferences) -> Change:
    unsupported = [logics.CONJUNCTIONS, logics.TOP_OR_LOOPS]
    logics.refuse("update", unsupported, problem.old, problem.new)
    task = Task(problem, preferences, valuation=partial(_ThesisOrder, problem))
    change = default(Evolution.of(task))
    bold = delta_of(change)

    def rescued(_: Delta) -> KnowledgeBase:
        soft = soft_constants_for(change.dropped, change.kb, problem.old.facts.soft_constants())
        return bold.rescued | KnowledgeBase(facts=soft)

    return Change(replace(bold, find_rescued=rescued))


class _ThesisOrder(Valuation):
    def __init__(
        self, problem: Problem, preferences: Preferences, sources: Sources, _: object
    ) -> None:
        super().__init__(preferences, sources)
        self._of_predicates, self._of_individuals = preferences.apart("individual")
        axioms = problem.old.axioms | problem.new.axioms
        self._mentions = Counter(name for axiom in axioms for name in set(entities_in(axiom)))
        self._depths = _depths_in(Theory(axioms, problem.vocabulary), problem.predicates)

    def takes_axioms_first(self, facts: FactTable) -> bool:
        return True

    def order(self, candidate: Assertion) -> Order:
        sources = self._sources.get(candidate)
        level, weight = self._of_predicates.standing(candidate, sources)
        if not isinstance(candidate, Fact):
            depths = [self._depths[_as_concept(end)] for end in expressions_of(candidate)]
            if isinstance(candidate, Inclusion):
                return 0, -depths[1], -depths[0], -level, -weight, *sort_key(candidate)
            return 1, -sum(depths), 0, -level, -weight, *sort_key(candidate)
        mentions = max((self._mentions[name] for name in entities_in(candidate)), default=0)
        _, predicate, *terms = sort_key(candidate)
        own = [
            self._of_individuals.standing(Fact(candidate.predicate, t), ()) for t in candidate.terms
        ]
        levels, weights = map(sum, zip(*own, strict=True))
        return 2, -level, -weight, -mentions, sources is None, predicate, -levels, -weights, *terms


def _depths_in(theory: Theory, said: Collection[Expression]) -> dict[Expression, int]:
    """Return how low each concept lies that can stand in a dropped axiom."""
    vocabulary = theory.vocabulary
    module = near_a_clash(theory.axioms, vocabulary.symbols, said)
    ends = {_as_concept(end) for axiom in module for end in expressions_of(axiom)}
    ends.update(basic_concepts(symbols_among(frozenset(ends).union(said))))
    asked = (fact("measured", node) for node in sorted(map(vocabulary.node, ends)))
    atoms = solver.derive(program("evolution/heights", [*theory.labelled("any"), *asked]))
    return {vocabulary.expression(node): int(depth) for node, depth in atoms["depth"]}


def _as_concept(end: Expression) -> Expression:
    """A role stands in a chain of concepts by its `∃`."""
    return Exists(end) if isinstance(end, Property) else end
