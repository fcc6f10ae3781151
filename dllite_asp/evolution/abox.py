"""Poses the problem for the operators that change only facts."""

from collections.abc import Collection
from dataclasses import replace

from dllite_asp.errors import Undefined
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.change import Change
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


def pose_on_facts(
    operator: str, kb: KnowledgeBase, new: KnowledgeBase, unsupported: Collection[str]
) -> Problem:
    """Pose a problem with a protected TBox and only new facts, which has exactly one outcome."""
    if new.axioms:
        raise Undefined(operator, f"new axioms, such as {min(new.axioms, key=sort_key)}")
    logics.refuse(operator, [logics.CONJUNCTIONS, *unsupported], kb, new)
    problem = pose(kb, new, ["tbox"], "closure", "consistency")
    facts = with_pairs(kb.facts | new.facts)
    if merge_classes(Theory(kb.axioms, problem.vocabulary), facts):
        raise Undefined(operator, "soft constants that functionality merges")
    return problem


def bold_change(problem: Problem, *, beyond_the_core: bool = False) -> Change:
    return default(Evolution.of(Task(replace(problem, beyond_the_core=beyond_the_core))))
