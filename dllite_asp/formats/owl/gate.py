"""The one gate from OWL to assertions.

A part passes only if an assertion says exactly the same. Were a weaker assertion used, giving it
up would leave the part in the output, and the conflict with it.
"""

from collections.abc import Callable
from contextlib import suppress
from itertools import combinations

from dllite_asp.formats.kinds import Kinds
from dllite_asp.formats.owl.mapping import general, is_data, tree
from dllite_asp.formats.owl.splitting import (
    are_distinct_names,
    conjuncts,
    head_of,
    inverse_of,
    split,
)
from dllite_asp.model import datatypes
from dllite_asp.model.assertions import (
    Assertion,
    Disjointness,
    Fact,
    Functionality,
    Inclusion,
)
from dllite_asp.model.document import Carried, Part
from dllite_asp.model.expressions import (
    IDENTITY,
    TOP,
    And,
    Attribute,
    Concept,
    Datatype,
    Domain,
    Exists,
    Expression,
    Not,
    Property,
    Role,
    conjunction,
    conjuncts_of,
)
from dllite_asp.model.literals import literal
from dllite_asp.model.terms import is_literal
from dllite_asp.model.trees import Term, Tree
from dllite_asp.model.vocabulary import (
    BOTTOM_PROPERTIES,
    LITERAL,
    NOTHING,
    THING,
    TOP_PROPERTIES,
    is_own_name,
    rdfs,
)

_EVERYTHING = (THING, LITERAL, rdfs("Resource"))


class _Outside(Exception):
    """The language cannot say it."""


class Gate:
    def __init__(self, kinds: Kinds, carry: Callable[[Tree], Carried]) -> None:
        self._kinds = kinds
        self._carry = carry

    def parts(self, axiom: Tree) -> tuple[Part, ...]:
        return tuple(map(self._part, dict.fromkeys(split(axiom))))

    def _part(self, piece: Tree) -> Part:
        with suppress(_Outside):
            return Part(piece, self._assertion(piece))
        return Part(piece, carried=self._carry(piece))

    def _assertion(self, piece: Tree) -> Assertion | None:
        """None for a part that holds in every model."""
        data = is_data(piece.head)
        match general(piece.head), piece.arguments:
            case "SubClassOf", (sub, sup):
                return self._subclass(sub, sup)
            case "DisjointClasses", (first, second):
                return self._subclass(first, tree("ObjectComplementOf", second))
            case "PropertyDomain", (role, concept):
                return self._subclass(_some(role, data), concept)
            case "PropertyRange", (role, filler):
                return self._range(role, filler, data)
            case "SubPropertyOf", (sub, sup):
                if sup in TOP_PROPERTIES or sub in BOTTOM_PROPERTIES:
                    return None
                if sup in BOTTOM_PROPERTIES:
                    return Disjointness(*self._alike(sub, sub))
                return Inclusion(*self._alike(sub, sup))
            case "ReflexiveProperty", (role,):
                return Inclusion(IDENTITY, self._role(role))
            case "IrreflexiveProperty", (role,):
                return Disjointness(IDENTITY, self._role(role))
            case "DisjointProperties", (first, second):
                return Disjointness(*self._alike(first, second))
            case "SymmetricProperty", (role,):
                return Inclusion(*self._alike(role, inverse_of(role)))
            case "AsymmetricProperty", (role,):
                return Disjointness(*self._alike(role, inverse_of(role)))
            case "FunctionalProperty", (role,):
                return Functionality(self._property(role))
            case "InverseFunctionalProperty", (role,):
                return Functionality(self._property(inverse_of(role)))
            case "ClassAssertion", (concept, str(name)):
                return self._membership(concept, name)
            case "DatatypeDefinition", (name, _) if name in self._kinds.definitions:
                return None
            case (
                ("PropertyAssertion" | "NegativePropertyAssertion") as head,
                (role, str(subject), _),
            ) if role in (*TOP_PROPERTIES, *BOTTOM_PROPERTIES):
                holds = (role in TOP_PROPERTIES) == (head == "PropertyAssertion")
                return None if holds else Fact(Not(TOP), _individual(subject))
            case "PropertyAssertion", (role, str(subject), str(other)):
                return self._edge(role, subject, other)
            case "NegativePropertyAssertion", (role, str(subject), str(other)):
                return self._edge(role, subject, other).negation()
            case "DifferentIndividuals", names if are_distinct_names(names):
                return None
            case "DifferentIndividuals", (str(one), str(other)):
                return Fact(Not(IDENTITY), _individual(one), _individual(other))
        raise _Outside

    def _subclass(self, sub: Term, sup: Term) -> Assertion | None:
        if _is_empty(sub) or sup in _EVERYTHING:
            return None
        if sub == THING and isinstance(sup, Tree):
            match general(sup.head), sup.arguments:
                case "AllValuesFrom", (role, filler):
                    return self._range(role, filler, is_data(sup.head))
                case "MaxCardinality", ("1", role, *fillers) if set(fillers) <= {THING, LITERAL}:
                    return Functionality(self._property(role))
        if head_of(sup) == "MinCardinality" and isinstance(sup, Tree) and sup.arguments[0] == "0":
            return None
        left = self._basic(sub)
        if _is_empty(sup):
            return Disjointness(left, left)
        if (negated := _negated(sup)) is not None:
            return None if _is_empty(negated) else _disjointness(left, self._basic(negated))
        return Inclusion(left, self._positive(sup))

    def _range(self, role: Term, filler: Term, data: bool) -> Assertion | None:
        if not data:
            return self._subclass(_some(inverse_of(role), data), filler)
        if filler in _EVERYTHING:
            return None
        attribute = self._property(role)
        if not isinstance(attribute, Attribute):
            raise _Outside
        return Inclusion(Exists(attribute.inverted()), self._domain(filler))

    def _domain(self, name: Term) -> Domain:
        parts = [self._kinds.definitions.get(str(part), str(part)) for part in conjuncts(name)]
        if known := datatypes.narrowest(parts):
            return Datatype(known)
        if isinstance(name, str) and name in self._kinds.datatypes:
            return Domain(name)
        raise _Outside

    def _membership(self, concept: Term, name: str) -> Fact | None:
        if concept == THING:
            return None
        if isinstance(concept, Tree) and head_of(concept) == "HasValue":
            return self._edge(concept.arguments[0], name, str(concept.arguments[1]))
        if _is_empty(concept):
            return Fact(Not(TOP), _individual(name))
        if (negated := _negated(concept)) is None:
            return Fact(self._positive(concept), _individual(name))
        if _is_empty(negated):
            return None
        if isinstance(basic := self._basic(negated), And):
            raise _Outside
        return Fact(Not(basic), _individual(name))

    def _edge(self, role: Term, subject: str, other: str) -> Fact:
        predicate = self._property(role)
        if isinstance(predicate, Role):
            return Fact(predicate, _individual(subject), _individual(other))
        if is_literal(other):
            with suppress(ValueError):
                return Fact(predicate, _individual(subject), literal(other))
        raise _Outside

    def _basic(self, concept: Term) -> Expression:
        """A basic concept, or a conjunction of them."""
        if isinstance(concept, Tree) and concept.head == "ObjectIntersectionOf":
            return conjunction(*map(self._basic, concept.arguments))
        basic = self._positive(concept)
        if isinstance(basic, Exists) and basic.filler:
            raise _Outside
        return basic

    def _positive(self, concept: Term) -> Concept | Exists:
        if isinstance(concept, str):
            return TOP if concept == THING else self._concept(concept)
        match general(concept.head), concept.arguments:
            case ("SomeValuesFrom", (role, *fillers)) | ("MinCardinality", ("1", role, *fillers)):
                predicate = self._property(role)
                if all(filler in _EVERYTHING for filler in fillers):
                    return Exists(predicate)
                named = self._concept if isinstance(predicate, Role) else self._domain
                return Exists(predicate, named(fillers[0]))
        raise _Outside

    def _concept(self, name: Term) -> Concept:
        if isinstance(name, Tree) or not is_own_name(name) or name in self._kinds.datatypes:
            raise _Outside
        return Concept(name)

    def _role(self, role: Term) -> Role:
        if isinstance(found := self._property(role), Role):
            return found
        raise _Outside

    def _property(self, role: Term) -> Property:
        if isinstance(role, Tree):
            if role.head == "ObjectInverseOf":
                return self._role(role.arguments[0]).inverted()
        elif found := self._kinds.property(role):
            return found
        raise _Outside

    def _alike(self, first: Term, second: Term) -> tuple[Property, Property]:
        one, other = self._property(first), self._property(second)
        if type(one) is not type(other):
            raise _Outside
        return one, other


def _individual(term: str) -> str:
    if is_literal(term):
        raise _Outside
    return term


def _disjointness(left: Expression, right: Expression) -> Disjointness:
    if isinstance(left, And) and isinstance(right, And):
        *others, right = conjuncts_of(right)
        left = conjunction(left, *others)
    return Disjointness(left, right)


def _is_empty(concept: Term) -> bool:
    if isinstance(concept, Tree) and general(concept.head) == "SomeValuesFrom":
        return concept.arguments[0] in BOTTOM_PROPERTIES or _is_empty(concept.arguments[1])
    if head_of(concept) == "IntersectionOf":
        known = [part for part in map(str, conjuncts(concept)) if datatypes.is_known(part)]
        return any(datatypes.are_disjoint(*pair) for pair in combinations(known, 2))
    return concept == NOTHING


def _some(role: Term, data: bool) -> Tree:
    return tree("*SomeValuesFrom", role, LITERAL if data else THING, data=data)


def _negated(concept: Term) -> Term | None:
    """What `concept` is the complement of."""
    if isinstance(concept, Tree):
        data = is_data(concept.head)
        match general(concept.head), concept.arguments:
            case "ComplementOf", (negated,):
                return negated
            case (("MaxCardinality" | "ExactCardinality"), ("0", *rest)):
                return tree("*MinCardinality", "1", *rest, data=data)
            case "AllValuesFrom", (role, filler) if filler == NOTHING:
                return _some(role, data)
    return None
