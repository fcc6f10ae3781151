"""Which assertions are candidates of a problem."""

from collections.abc import Collection

from dllite_asp import formats
from dllite_asp.formats.carried import carried_axioms, with_carried
from dllite_asp.inputs import Knowledge, gather, pieces_of
from dllite_asp.model.assertions import (
    Assertion,
    CarriedAxiom,
    Whole,
    entities_in,
    expressions_of,
    inclusions_among,
)
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.wholes import Wholes
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.reasoning.closure import derived_axioms, derived_facts
from dllite_asp.reasoning.premises import premises
from dllite_asp.reasoning.theory import Theory, vocabulary_of


def named_by(knowledge: Knowledge, problem: Problem) -> list[Assertion]:
    """Read a user's names for candidates, in the language of the problem."""
    return candidates_in(knowledge, problem.old, problem.full_owl, problem.wholes)


def candidates_in(
    knowledge: Knowledge, kb: KnowledgeBase, full_owl: bool, wholes: Wholes
) -> list[Assertion]:
    pieces = pieces_of(knowledge)
    (read,) = gather(kb, [each for each in pieces if type(each) is not Whole], full_owl=full_owl)
    meant = wholes.meant_by(with_carried(read) if full_owl else read)
    return [*meant, *(each for each in pieces if type(each) is Whole)]


def assertions_in(text: str, problem: Problem, known: KnowledgeBase) -> list[Assertion]:
    """Read assertions, but leave blank nodes as they are spelt, and warn of nothing."""
    (kb,) = formats.read([[formats.Text(text)]], context=known, full_owl=problem.full_owl)
    return problem.wholes.meant_by(with_carried(kb))


def among_candidates(problem: Problem, assertions: Collection[Assertion]) -> set[Assertion]:
    """Return the `assertions` that are candidates, without building all of cl(K)."""
    if wholes := {each for each in assertions if isinstance(each, Whole)}:
        written = filter(problem.wholes.has, wholes)
        return among_candidates(problem, set(assertions) - wholes).union(written)
    if inferred := problem.inferred.intersection(assertions):
        return among_candidates(problem, set(assertions) - inferred) | inferred
    if carried := {each for each in assertions if isinstance(each, CarriedAxiom)}:
        known = carried.intersection(carried_axioms(problem.old) if problem.full_owl else ())
        return among_candidates(problem, set(assertions) - carried).union(known)
    old, asked = problem.old, KnowledgeBase.of(assertions)
    subjects = {each.subject for each in asked.facts}
    found: set[Assertion] = {
        *(asked.axioms & old.axioms),
        *(asked.facts & old.facts.around(subjects)),
    }
    if not problem.closure or len(found) == len(assertions):
        return found
    vocabulary = vocabulary_of(old, asked)
    theory = Theory(problem.premises_of_facts.axioms, vocabulary)
    found.update(asked.facts & derived_facts(theory, premises(theory, old.facts).around(subjects)))
    ends = {vocabulary.node(end) for a in asked.axioms for end in expressions_of(a)}
    theory = Theory(problem.premises, vocabulary)
    derived = asked.axioms & derived_axioms(theory, ends) if ends else frozenset()
    derived = derived if problem.derives_constraints else inclusions_among(derived)
    return found.union(a for a in derived if old.entities.issuperset(entities_in(a)))
