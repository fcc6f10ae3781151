"""What a certificate covers: OWL 2 QL with functionality, and no option that picks outcomes."""

from collections.abc import Iterator

from dllite_asp.errors import InputError
from dllite_asp.model.assertions import Functionality, Inclusion, expressions_of, sort_key
from dllite_asp.model.expressions import (
    IDENTITY,
    And,
    Domain,
    Expression,
    Not,
    RoleAttribute,
    is_qualified,
    symbols_of,
)
from dllite_asp.model.knowledge_base import KnowledgeBase


def refuse(what: str) -> None:
    remedy = "It covers OWL 2 QL with functionality, both bases, protection, weights and levels."
    raise InputError(f"a certificate does not cover {what}", remedy=remedy)


def refuse_options(**given: object) -> None:
    for option, value in given.items():
        if value:
            refuse(f"--{option.replace('_', '-')}")


def refuse_constructs(kb: KnowledgeBase) -> None:
    for axiom in sorted(kb.axioms, key=sort_key):
        first, *others = expressions_of(axiom)
        for side in first, *(() if isinstance(axiom, Inclusion) else others):
            if isinstance(side, Domain):
                refuse(f"axioms about value-domains, as in {axiom}")
        for construct in (each for side in (first, *others) for each in _constructs_in(side)):
            refuse(f"{construct}, as in {axiom}")
    for predicate in sorted(kb.facts.predicates, key=repr):
        found = list(_constructs_in(predicate))
        found += ["facts about value-domains"] * isinstance(predicate, Domain)
        found += ["qualified existentials as facts"] * is_qualified(predicate)
        found += ["negative facts"] * (isinstance(predicate, Not) and predicate != Not(IDENTITY))
        for construct in found:
            for fact in kb.facts.with_predicates([predicate]).some(1):
                refuse(f"{construct}, as in {fact}")
    # Without functionality, no soft constant can become one with another term.
    if any(isinstance(axiom, Functionality) for axiom in kb.axioms):
        for constant in sorted(kb.facts.soft_constants()):
            refuse(f"soft constants beside functionality, such as {constant}")


def _constructs_in(expression: Expression) -> Iterator[str]:
    for symbol in symbols_of(expression):
        if isinstance(symbol, And):
            yield "conjunctions on the left"
        elif isinstance(symbol, RoleAttribute):
            yield "role attributes"
