"""Assertions in Manchester syntax, one a line, as Protégé explains them."""

from collections.abc import Iterable

from dllite_asp.formats.manchester.grammar import RESTRICTIONS
from dllite_asp.formats.manchester.printer import Printer
from dllite_asp.formats.owl.trees import can_say, has_role_attribute, term_of, tree_of_axiom
from dllite_asp.model.assertions import Assertion, CarriedAxiom, Fact, Inclusion, Whole
from dllite_asp.model.expressions import (
    And,
    Attribute,
    Concept,
    Exists,
    Expression,
    Identity,
    Not,
    unsigned,
)
from dllite_asp.model.notation import Notation, iri_of

_MISREAD = RESTRICTIONS | {"inverse", "or", "that", "Type", "Types", "Domain", "Range", "Facts"}
_MISREAD |= {"range", "rdf"}
"""As bare names, these would read back as keywords of Manchester syntax or of `.dl`."""


class Manchester(Notation):
    """What OWL cannot say is printed in `.dl`."""

    def identifier(self, term: str) -> str:
        return iri_of(term) if term in _MISREAD else super().identifier(term)

    def expression(self, expression: Expression) -> str:
        if has_role_attribute(expression):
            return self._in_dl(expression)
        match expression:
            case Exists(Attribute(_, True)):
                return self._in_dl(expression)
            case Not(Exists() as positive):
                return f"not {self._operand(positive)}"
        return Printer(self._entity, terse=True).text(term_of(expression))

    def conjunction(self, parts: Iterable[Expression]) -> str:
        listed = list(parts)
        return " and ".join(map(self._operand if listed[1:] else self.expression, listed))

    def _operand(self, expression: Expression) -> str:
        text = self.expression(expression)
        return f"({text})" if isinstance(expression, Exists | And) else text

    def assertion(self, assertion: Assertion) -> str:
        if isinstance(assertion, Whole):
            return "; ".join(map(self.assertion, assertion.parts))
        if not can_say(assertion):
            return self._in_dl(assertion)
        if isinstance(assertion, Fact):
            return self._fact(assertion)
        if isinstance(assertion, CarriedAxiom):
            return assertion.text(self.term)
        printer = Printer(self._entity, terse=True)
        if isinstance(assertion, Inclusion) and isinstance(assertion.sub, Concept):
            # Most axioms are of this form, which needs no tree.
            above = printer.text(term_of(assertion.sup))
            return f"{self._entity(assertion.sub.name)} SubClassOf {above}"
        return printer.line(tree_of_axiom(assertion))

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
