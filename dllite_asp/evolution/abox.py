"""Runs the bold evolution that each operator on facts starts from."""

from dataclasses import replace

from dllite_asp.errors import Undefined
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.change import Delta, delta_of
from dllite_asp.evolution.default import default
from dllite_asp.evolution.setup import pose
from dllite_asp.model.assertions import sort_key
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.reasoning import logics
from dllite_asp.reasoning.merging import merge_classes
from dllite_asp.reasoning.premises import with_pairs
from dllite_asp.reasoning.theory import Theory
from dllite_asp.search.task import Task


def bold_on_facts(
    operator: str, kb: KnowledgeBase, new: KnowledgeBase, *, beyond_the_core: bool = False
) -> tuple[Problem, Delta]:
    """Pose a problem with a protected TBox and only new facts, and find its only outcome."""
    if new.axioms:
        raise Undefined(operator, f"new axioms, such as {min(new.axioms, key=sort_key)}")
    unsupported = [logics.CONJUNCTIONS, logics.TOP_OR_LOOPS]
    if not beyond_the_core:
        unsupported += logics.VALUE_DOMAINS, logics.ROLE_ATTRIBUTES
    logics.refuse(operator, unsupported, kb, new)
    problem = pose(kb, new, ["tbox"], "closure", "consistency")
    facts = with_pairs(kb.facts | new.facts)
    if merge_classes(Theory(kb.axioms, problem.vocabulary), facts):
        raise Undefined(operator, "soft constants that functionality merges")
    task = Task(replace(problem, beyond_the_core=beyond_the_core))
    return problem, delta_of(default(Evolution.of(task)))
