"""From an assertion to the OWL axiom that says it, in the form that people write."""

from dllite_asp.errors import InputError, caution
from dllite_asp.formats.names import and_more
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
    Domain,
    Exists,
    Expression,
    Identity,
    Not,
    Property,
    Role,
    RoleAttribute,
    is_of_values,
    symbols_of,
    unsigned,
)
from dllite_asp.model.facts import FactTable
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.terms import is_literal, spelling_of
from dllite_asp.model.trees import Tree
from dllite_asp.model.vocabulary import LITERAL, NOTHING, THING


def can_say(assertion: Assertion) -> bool:
    """OWL has no role attribute and no unnamed value, and speaks of values only in a range."""
    if isinstance(assertion, CarriedAxiom):
        return True
    ends = expressions_of(assertion)
    if any(map(has_role_attribute, ends)):
        return False
    if isinstance(assertion, Fact) and isinstance(unsigned(assertion.predicate), Attribute):
        return is_literal(assertion.terms[-1])
    if is_of_values(ends[0]):
        return (
            isinstance(assertion, Inclusion)
            and isinstance(ends[0], Exists)
            and isinstance(ends[1], Domain)
        )
    return True


def has_role_attribute(expression: Expression) -> bool:
    return RoleAttribute in map(type, symbols_of(expression))


def sayable(kb: KnowledgeBase, lossy: bool) -> KnowledgeBase:
    """Leaves out what is imported and, if `lossy`, what OWL cannot say."""
    kb = kb.without_imports()
    doubtful = KnowledgeBase(kb.axioms, composite_facts(kb.facts)) if lossy else ()
    if not (lost := [each for each in doubtful if not can_say(each)]):
        return kb
    caution(f"OWL cannot say {lost[0]}{and_more(len(lost) - 1)}. That is left out.")
    return kb - KnowledgeBase.of(lost)


def composite_facts(facts: FactTable) -> FactTable:
    """Gives the facts that are more than a named concept or property of named individuals."""
    composite = (p for p in facts.predicates if type(p) not in (Concept, Role, Attribute))
    return facts.with_predicates(composite) | facts.about_soft_constants()


def tree_of(assertion: Assertion) -> Tree:
    if not can_say(assertion):
        raise InputError(
            f"OWL cannot say {assertion}",
            remedy="Write .dl or .duckdb instead, or give --lossy to leave such assertions out.",
        )
    return _fact(assertion) if isinstance(assertion, Fact) else tree_of_axiom(assertion)


def _fact(fact: Fact) -> Tree:
    predicate, subject, other = fact.predicate, fact.subject, fact.object
    if other is None:
        return tree("ClassAssertion", term_of(predicate), subject)
    if isinstance(unsigned(predicate), Identity):
        return tree("DifferentIndividuals", subject, other)
    head = f"{'Negative' * isinstance(predicate, Not)}*PropertyAssertion"
    return _about(unsigned(predicate), head, subject, spelling_of(other))


def tree_of_axiom(axiom: Assertion) -> Tree:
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
            return _about(first, "Disjoint*Properties", term_of(second))
        case Disjointness(first, second) if first == second:
            return tree("SubClassOf", term_of(first), NOTHING)
        case Disjointness(first, second):
            return tree("DisjointClasses", term_of(first), term_of(second))
        case Inclusion(Identity(), role):
            return _about(role, "ReflexiveObjectProperty")
        case Inclusion(Role(name), Role(other, True)) if name == other:
            return tree("SymmetricObjectProperty", name)
        case Inclusion(Property() as sub, sup):
            return _about(sub, "Sub*PropertyOf", term_of(sup))
        case Inclusion(Exists(role), sup) if not isinstance(role, Identity):
            return _about(
                role.plain(), f"*Property{'Range' if role.inverse else 'Domain'}", term_of(sup)
            )
    return tree("SubClassOf", *map(term_of, expressions_of(axiom)))


def _about(role: Expression, head: str, *others: Tree | str) -> Tree:
    return tree(head, term_of(role), *others, data=isinstance(role, Attribute))


def term_of(expression: Expression) -> Tree | str:
    match expression:
        case Concept(name) | Property(name, False):
            return name
        case Exists(Identity()):
            return THING
        case Exists(role, filler):
            anything = LITERAL if isinstance(role, Attribute) else THING
            return _about(role, "*SomeValuesFrom", filler.name if filler else anything)
        case And(parts):
            return tree("ObjectIntersectionOf", *map(term_of, parts))
        case Not(positive):
            return tree("ObjectComplementOf", term_of(positive))
    return tree("ObjectInverseOf", expression.name)
