"""Axioms and facts. Each is built in its normal form, so equal meanings compare equal."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import chain

from msgspec.structs import force_setattr

from dllite_asp.model.expressions import (
    And,
    Entity,
    Exists,
    Expression,
    Identity,
    Not,
    Property,
    RoleAttribute,
    Value,
    entities_of,
    expression_key,
    is_core,
    negated,
    unsigned,
)
from dllite_asp.model.terms import is_blank
from dllite_asp.model.trees import Tree


class _Assertion(Value, frozen=True):
    def __str__(self) -> str:
        # The notation knows every kind of assertion, so it can only be imported after them.
        from dllite_asp.model.notation import FULL_NAMES

        return FULL_NAMES.assertion(self)  # type: ignore[arg-type]

    def __repr__(self) -> str:
        return f"<{self}>"


class Inclusion(_Assertion, frozen=True):
    """In `sub ⊑ sup`, only `sub` may be a conjunction, and only `sup` may have a filler."""

    sub: Expression
    sup: Expression

    def __post_init__(self) -> None:
        sub, sup = _with_plain_left_role(self.sub, self.sup)
        force_setattr(self, "sub", sub)
        force_setattr(self, "sup", sup)


class Disjointness(_Assertion, frozen=True):
    """In `first ⊑ ¬second`, at most one side is a conjunction, and neither has a filler."""

    first: Expression
    second: Expression

    def __post_init__(self) -> None:
        first, second = _with_plain_left_role(*sorted((self.first, self.second), key=_by_name))
        force_setattr(self, "first", first)
        force_setattr(self, "second", second)


class Functionality(_Assertion, frozen=True):
    role: Property


class Fact(_Assertion, frozen=True):
    """A fact is `predicate(subject)` or, for a role or attribute, `predicate(subject, object)`."""

    predicate: Expression
    subject: str
    object: str | None = None

    def __post_init__(self) -> None:
        subject, other = self.subject, self.object
        if other is None:
            return
        role = unsigned(self.predicate)
        if isinstance(role, Property) and (other < subject if role.name == "=" else role.inverse):
            plain = role.plain()
            force_setattr(self, "predicate", plain if role is self.predicate else Not(plain))
            force_setattr(self, "subject", other)
            force_setattr(self, "object", subject)

    @staticmethod
    def of(predicate: Expression, terms: Sequence[str]) -> Fact:
        *subjects, last = terms
        return Fact(predicate, " ".join(subjects), last) if subjects else Fact(predicate, last)

    @property
    def terms(self) -> tuple[str, ...]:
        if self.object is None:
            return (self.subject,)
        if isinstance(unsigned(self.predicate), RoleAttribute):
            return *self.subject.split(" "), self.object
        return self.subject, self.object

    @property
    def is_soft(self) -> bool:
        return any(map(is_blank, self.terms))

    def negation(self) -> Fact:
        return Fact(negated(self.predicate), self.subject, self.object)

    def relabelled(self, labels: Mapping[str, str]) -> Fact:
        return Fact.of(self.predicate, [labels.get(term, term) for term in self.terms])


class CarriedAxiom(_Assertion, frozen=True):
    """An OWL axiom beyond DL-Lite, as a candidate in full OWL. `tree` determines all its fields."""

    tree: Tree
    pieces: tuple[str, ...]
    """`pieces` is the axiom in Manchester syntax, with fixed text and terms alternating."""
    entities: tuple[Entity, ...]
    individuals: tuple[str, ...]

    @property
    def is_a_fact(self) -> bool:
        return self.tree.head.endswith(("Assertion", "Individual", "Individuals"))

    def text(self, show: Callable[[str], str]) -> str:
        return "".join(show(each) if n % 2 else each for n, each in enumerate(self.pieces))


class Whole(_Assertion, frozen=True):
    """The parts of one written axiom, or of one cell, as a single candidate."""

    parts: tuple[Assertion, ...]

    @staticmethod
    def of(parts: Iterable[Assertion]) -> Assertion:
        ordered = sorted(set(parts), key=sort_key)
        return Whole(tuple(ordered)) if ordered[1:] else ordered[0]


Axiom = Inclusion | Disjointness | Functionality | CarriedAxiom | Whole
Assertion = Axiom | Fact


def parts_of(candidate: Assertion) -> tuple[Assertion, ...]:
    return candidate.parts if isinstance(candidate, Whole) else (candidate,)


def expressions_of(assertion: Assertion) -> tuple[Expression, ...]:
    if isinstance(assertion, Inclusion):
        return assertion.sub, assertion.sup
    if isinstance(assertion, Disjointness):
        return assertion.first, assertion.second
    if isinstance(assertion, CarriedAxiom):
        return assertion.entities
    if isinstance(assertion, Whole):
        return tuple(chain(*map(expressions_of, assertion.parts)))
    return (assertion.role if isinstance(assertion, Functionality) else assertion.predicate,)


def entities_in(assertion: Assertion) -> list[Entity]:
    return [entity for part in expressions_of(assertion) for entity in entities_of(part)]


def terms_in(assertion: Assertion) -> tuple[str, ...]:
    if isinstance(assertion, CarriedAxiom):
        return assertion.individuals
    if isinstance(assertion, Whole):
        return tuple(chain(*map(terms_in, assertion.parts)))
    return assertion.terms if isinstance(assertion, Fact) else ()


def inclusions_among(assertions: Iterable[Assertion]) -> frozenset[Axiom]:
    return frozenset(each for each in assertions if isinstance(each, Inclusion))


def is_derivable(assertion: Assertion) -> bool:
    """Tell whether an assertion can be in the closure without being asserted."""
    soft = isinstance(assertion, Fact) and assertion.is_soft
    return not soft and all(map(is_core, expressions_of(assertion)))


def sort_key(assertion: Assertion) -> tuple[int, str, str, str]:
    """Return a key that orders assertions by content alone: axioms by kind, then facts."""
    if isinstance(assertion, Fact):
        return 4, expression_key(assertion.predicate), assertion.subject, assertion.object or ""
    if isinstance(assertion, Disjointness):
        return 0, expression_key(assertion.first), expression_key(assertion.second), ""
    if isinstance(assertion, Functionality):
        return 1, expression_key(assertion.role), "", ""
    if isinstance(assertion, CarriedAxiom):
        return 2, "".join(assertion.pieces), assertion.tree.head, ""
    if isinstance(assertion, Whole):
        (kind, one, other, third), *rest = map(sort_key, assertion.parts)
        return kind, one, other, f"{third} {rest}"
    return 3, expression_key(assertion.sub), expression_key(assertion.sup), ""


def _by_name(expression: Expression) -> tuple[int, str, str]:
    if isinstance(expression, And):
        return 0, "", expression_key(expression)
    named = expression.role if isinstance(expression, Exists) else expression
    rank = 3 if isinstance(named, Identity) else 1 if named is expression else 2
    return rank, getattr(named, "name", ""), expression_key(expression)


def _with_plain_left_role(left: Expression, right: Expression) -> tuple[Expression, Expression]:
    if isinstance(left, Property) and isinstance(right, Property):
        if isinstance(left, Identity):
            return left, right.plain()
        if left.inverse:
            return left.inverted(), right.inverted()
    return left, right
