"""From an assertion to the OWL axiom that says it, in the form that people write."""

from dllite_asp.errors import InputError, caution
from dllite_asp.formats.owl.mapping import tree
from dllite_asp.model.assertions import (
    Assertion,
    CarriedAxiom,
    Disjointness,
    Fact,
    Functionality,
    Inclusion,
    expressions_of,
)
from dllite_asp.model.expressions import (
    And,
    Attribute,
    Concept,
    Exists,
    Expression,
    Identity,
    Not,
    Property,
    Role,
    unsigned,
)
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.manchester import can_say
from dllite_asp.model.notation import Notation
from dllite_asp.model.terms import spelling_of
from dllite_asp.model.trees import Tree
from dllite_asp.model.vocabulary import LITERAL, NOTHING, THING


def sayable(kb: KnowledgeBase, lossy: bool) -> KnowledgeBase:
    """Leaves out what is imported and, if `lossy`, what OWL cannot say."""
    kb = kb.without_imports()
    if not (lossy and (lost := _unsayable(kb))):
        return kb
    more = f" and {len(lost) - 1:,} more" * (len(lost) > 1)
    caution(f"OWL cannot say {lost[0]}{more}. That is left out.")
    return kb - KnowledgeBase.of(lost)


def _unsayable(kb: KnowledgeBase) -> list[Assertion]:
    doubtful = kb.facts.with_predicates(
        p for p in kb.facts.predicates if type(p) not in (Concept, Role, Attribute)
    )
    soft = kb.facts.about_soft_constants()
    return [each for each in KnowledgeBase(kb.axioms, doubtful | soft) if not can_say(each)]


def tree_of(assertion: Assertion) -> Tree:
    if not can_say(assertion):
        raise InputError(
            f"OWL cannot say {assertion}",
            remedy="Write .dl or .duckdb instead, or give --lossy to leave such assertions out.",
        )
    return _fact(assertion) if isinstance(assertion, Fact) else _axiom(assertion)


def _fact(fact: Fact) -> Tree:
    predicate, subject, other = fact.predicate, fact.subject, fact.object
    if other is None:
        return tree("ClassAssertion", _term(predicate), subject)
    if isinstance(unsigned(predicate), Identity):
        return tree("DifferentIndividuals", subject, other)
    head = f"{'Negative' * isinstance(predicate, Not)}*PropertyAssertion"
    return _about(unsigned(predicate), head, subject, spelling_of(other))


def _axiom(axiom: Assertion) -> Tree:
    match axiom:
        case CarriedAxiom():
            return axiom.tree
        case Functionality(Role(name, True)):
            return tree("InverseFunctionalObjectProperty", name)
        case Functionality(role):
            return _about(role, "Functional*Property")
        case Disjointness(role, Identity()):
            return _about(role, "IrreflexiveObjectProperty")
        case Disjointness(Role(name), Role(other, True)) if name == other:
            return tree("AsymmetricObjectProperty", name)
        case Disjointness(Property() as first, second):
            return _about(first, "Disjoint*Properties", _term(second))
        case Disjointness(first, second) if first == second:
            return tree("SubClassOf", _term(first), NOTHING)
        case Disjointness(first, second):
            return tree("DisjointClasses", _term(first), _term(second))
        case Inclusion(Identity(), role):
            return _about(role, "ReflexiveObjectProperty")
        case Inclusion(Role(name), Role(other, True)) if name == other:
            return tree("SymmetricObjectProperty", name)
        case Inclusion(Property() as sub, sup):
            return _about(sub, "Sub*PropertyOf", _term(sup))
        case Inclusion(Exists(role), sup) if not isinstance(role, Identity):
            return _about(
                role.plain(), f"*Property{'Range' if role.inverse else 'Domain'}", _term(sup)
            )
    return tree("SubClassOf", *map(_term, expressions_of(axiom)))


def _about(role: Expression, head: str, *others: Tree | str) -> Tree:
    return tree(head, _term(role), *others, data=isinstance(role, Attribute))


def _term(expression: Expression) -> Tree | str:
    match expression:
        case Exists(Identity()):
            return THING
        case Exists(role, filler):
            anything = LITERAL if isinstance(role, Attribute) else THING
            return _about(role, "*SomeValuesFrom", filler.name if filler else anything)
        case And(parts):
            return tree("ObjectIntersectionOf", *map(_term, parts))
        case Not(positive):
            return tree("ObjectComplementOf", _term(positive))
        case Property(name, True):
            return tree("ObjectInverseOf", name)
    return expression.name


def text_of(term: Tree | str, notation: Notation) -> str:
    """Functional syntax, for messages."""
    if isinstance(term, str):
        return term if term.isdigit() else notation.term(term)
    return f"{term.head}({' '.join(text_of(argument, notation) for argument in term.arguments)})"
