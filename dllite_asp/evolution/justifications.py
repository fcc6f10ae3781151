"""Justifications: minimal sets of the assertions that the user wrote, from which a goal follows."""

from collections.abc import Iterable, Sequence
from itertools import islice

from dllite_asp.evolution.contraction import denial
from dllite_asp.model.assertions import Assertion, Fact, expressions_of, sort_key
from dllite_asp.model.expressions import is_qualified
from dllite_asp.model.facts import FactTable
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.chains import as_a_chain
from dllite_asp.pinpointing.localisation import find_dispute
from dllite_asp.pinpointing.pinpointer import Pinpointer, anything
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.pinpointing.quickxplain import quickxplain
from dllite_asp.reasoning.entailment import entailed
from dllite_asp.reasoning.theory import Theory, vocabulary_of


class Justifications(dict[Assertion, list[tuple[Assertion, ...]]]):
    """This maps each goal to its justifications: the minimal sets of assertions that entail it."""


def justifications(kb: KnowledgeBase, goal: Assertion, limit: int) -> list[tuple[Assertion, ...]]:
    """Return up to `limit` justifications of `goal`, which the consistent `kb` must entail."""
    start = None if isinstance(goal, Fact) else expressions_of(goal)[0]
    if not any(map(is_qualified, expressions_of(goal))):
        supposed = KnowledgeBase.of(denial(goal, 0))
        problem = Problem(
            kb, kb, KnowledgeBase(), supposed, closure=False, coherence=False, consistent=True
        )
        dispute = find_dispute(problem)
        pinpointer = Pinpointer(dispute)
        conflicts = (
            conflict
            for region, _ in islice(pinpointer.regions(), limit)
            for conflict in pinpointer.at(
                region, anything, limit, coherence=False, supposed=dispute.fixed
            )
        )
        found = set(map(frozenset, conflicts))
        minimal = [each for each in found if not any(other < each for other in found)]
        chains = [tuple(as_a_chain(each, start)) for each in minimal]
        if chains:
            chains.sort(key=lambda chain: (len(chain), list(map(sort_key, chain))))
            return chains[:limit]
    return [tuple(as_a_chain(_one(kb, goal), start))]


def _one(kb: KnowledgeBase, goal: Assertion) -> Sequence[Assertion]:
    """Find one justification by QuickXplain, for a goal whose negation is no set of facts."""
    vocabulary = vocabulary_of(kb, KnowledgeBase.of([goal]))

    def suffices(assertions: Iterable[Assertion]) -> bool:
        part = KnowledgeBase.of(assertions)
        return bool(entailed(Theory(part.axioms, vocabulary), part.facts, [goal]))

    facts = FactTable.of()
    if isinstance(goal, Fact):
        facts = (
            kb.facts
            if kb.facts.soft
            else kb.facts.around(kb.facts.around(goal.terms).individuals())
        )
    return quickxplain(list(KnowledgeBase(kb.axioms, facts)), suffices)
