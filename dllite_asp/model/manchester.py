"""Assertions in Manchester syntax, one a line, as Protégé explains them."""

from collections.abc import Iterable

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
from dllite_asp.model.notation import Notation, iri_of
from dllite_asp.model.terms import is_literal
from dllite_asp.model.vocabulary import LITERAL, NOTHING, THING

RESTRICTIONS = frozenset({"some", "only", "value", "min", "max", "exactly", "Self"})
_MISREAD = RESTRICTIONS | {"inverse", "or", "that", "Type", "Types", "Domain", "Range", "Facts"}
_MISREAD |= {"range", "rdf"}
"""As bare names, these would read back as keywords of Manchester syntax or of `.dl`."""


def can_say(assertion: Assertion) -> bool:
    """OWL has no role attribute and no unnamed value, and speaks of values only in a range."""
    if isinstance(assertion, CarriedAxiom):
        return True
    ends = expressions_of(assertion)
    if any(map(_has_role_attribute, ends)):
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


def _has_role_attribute(expression: Expression) -> bool:
    return any(isinstance(symbol, RoleAttribute) for symbol in symbols_of(expression))


class Manchester(Notation):
    """What OWL cannot say is printed in `.dl`."""

    def identifier(self, term: str) -> str:
        return iri_of(term) if term in _MISREAD else super().identifier(term)

    def expression(self, expression: Expression) -> str:
        if _has_role_attribute(expression):
            return self._in_dl(expression)
        match expression:
            case Exists(Identity()):
                return self.term(THING)
            case Exists(Attribute(_, True)):
                return self._in_dl(expression)
            case Exists(role, filler):
                anything = LITERAL if isinstance(role, Attribute) else THING
                name = filler.name if filler else anything
                return f"{self.expression(role)} some {self._entity(name)}"
            case And(parts):
                return self.conjunction(parts)
            case Not(positive):
                return f"not {self._operand(positive)}"
            case Property(name, True):
                return f"inverse {self._entity(name)}"
        return self._entity(expression.name)

    def conjunction(self, parts: Iterable[Expression]) -> str:
        listed = list(parts)
        return " and ".join(map(self._operand if listed[1:] else self.expression, listed))

    def _operand(self, expression: Expression) -> str:
        text = self.expression(expression)
        return f"({text})" if isinstance(expression, Exists | And) else text

    def assertion(self, assertion: Assertion) -> str:
        if not can_say(assertion):
            return self._in_dl(assertion)
        if isinstance(assertion, Fact):
            return self._fact(assertion)
        show = self.expression
        match assertion:
            case CarriedAxiom():
                return assertion.text(self.term)
            case Functionality(role):
                return f"{'Inverse' * role.inverse}Functional: {show(role.plain())}"
            case Disjointness(role, Identity()):
                return f"Irreflexive: {show(role)}"
            case Disjointness(Role(name) as role, Role(other, True)) if name == other:
                return f"Asymmetric: {show(role)}"
            case Disjointness(first, second) if first == second and not isinstance(first, Property):
                return f"{show(first)} SubClassOf {self.term(NOTHING)}"
            case Disjointness(first, second):
                return f"{show(first)} DisjointWith {show(second)}"
            case Inclusion(Identity(), role):
                return f"Reflexive: {show(role)}"
            case Inclusion(Role(name) as role, Role(other, True)) if name == other:
                return f"Symmetric: {show(role)}"
            case Inclusion(Property() as sub, sup):
                return f"{show(sub)} SubPropertyOf {show(sup)}"
            case Inclusion(Exists(role), sup) if not isinstance(role, Identity):
                return f"{show(role.plain())} {'Range' if role.inverse else 'Domain'} {show(sup)}"
        return f"{show(assertion.sub)} SubClassOf {show(assertion.sup)}"

    def _fact(self, fact: Fact) -> str:
        subject, predicate = self.term(fact.subject), fact.predicate
        if fact.object is None:
            return f"{subject} Type {self.expression(predicate)}"
        if isinstance(unsigned(predicate), Identity):
            return f"{subject} DifferentFrom {self.term(fact.object)}"
        edge = f"{subject} {self.expression(unsigned(predicate))} {self.term(fact.object)}"
        return f"not ({edge})" if isinstance(predicate, Not) else edge

    def _in_dl(self, what: Assertion | Expression) -> str:
        plain = self.as_kind(Notation)
        return plain.assertion(what) if isinstance(what, Assertion) else plain.expression(what)
