"""Concepts, roles and attributes.

A name is a string: bare (`Wife`) or an IRI in angle brackets. It never holds white space.

The wider language reuses the forms of the core. A value is an individual, so value-domains are
concepts and `ρ(U)` is `∃U⁻`. A role attribute is an attribute of a pair. `⊤` is `∃identity`.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Self

from msgspec import Struct
from msgspec.structs import force_setattr, replace


class Value(Struct, frozen=True, cache_hash=True, gc=False):
    """Immutable and compared by content. A dispute can hold millions, so not a dataclass."""


class Concept(Value, frozen=True):
    name: str


class Domain(Concept, frozen=True):
    """A value-domain."""


class Datatype(Domain, frozen=True):
    """A value-domain whose values are known."""


class Property(Value, frozen=True):
    name: str
    inverse: bool = False

    def inverted(self) -> Self:
        return replace(self, inverse=not self.inverse)

    def plain(self) -> Self:
        return self.inverted() if self.inverse else self


class Role(Property, frozen=True):
    pass


class Identity(Role, frozen=True):
    """Joins everything to itself. A reflexive role includes it, an irreflexive one excludes it."""

    def inverted(self) -> Self:
        return self


class Attribute(Property, frozen=True):
    pass


class RoleAttribute(Attribute, frozen=True):
    """The subject of its facts is a pair: two names with a space between them."""


class Pairs(Role, frozen=True):
    """`δ(U)`: the pairs to which the role attribute `name` gives a value, or one in `filler`."""

    filler: Domain | None = None


class Exists(Value, frozen=True):
    """`∃Q`, or with a filler `∃Q.A`."""

    role: Property
    filler: Concept | None = None


class And(Value, frozen=True):
    """Two or more basic concepts, on the left of an axiom. `conjunction` builds one."""

    parts: tuple[Expression, ...]

    def __post_init__(self) -> None:
        force_setattr(self, "parts", tuple(sorted(self.parts, key=expression_key)))

    @property
    def rest(self) -> Expression:
        return conjunction(*self.parts[1:])


class Not(Value, frozen=True):
    """The predicate of a negative fact."""

    positive: Expression


Entity = Concept | Property
Expression = Concept | Property | Exists | And | Not

IDENTITY = Identity("=")
TOP = Exists(IDENTITY)
_CORE = (Concept, Role, Attribute)
_NAMED = (*_CORE, Domain, RoleAttribute)


def conjunction(*concepts: Expression) -> Expression:
    parts = {part for concept in concepts for part in conjuncts_of(concept)} - {TOP}
    return And(tuple(parts)) if len(parts) > 1 else next(iter(parts), TOP)


def conjuncts_of(expression: Expression) -> tuple[Expression, ...]:
    return expression.parts if isinstance(expression, And) else (expression,)


def negated(expression: Expression) -> Expression:
    return expression.positive if isinstance(expression, Not) else Not(expression)


def unsigned(expression: Expression) -> Expression:
    return expression.positive if isinstance(expression, Not) else expression


def joins(predicate: Expression) -> bool:
    """Whether its facts have an object."""
    return isinstance(unsigned(predicate), Property)


@lru_cache(maxsize=1 << 20)
def symbols_of(expression: Expression) -> tuple[Expression, ...]:
    """What a reasoner has to know in order to speak of `expression`, its leading name first."""
    match expression:
        case Exists(role, filler):
            return symbols_of(role) if filler is None else (*symbols_of(role), filler)
        case Pairs(name, _, filler):
            parts = (filler, expression.plain()) if filler else ()
            return *symbols_of(RoleAttribute(name)), *parts
        case RoleAttribute(name):
            return expression.plain(), Pairs(name)
        case Property():
            return (expression.plain(),)
        case And(conjuncts):
            return *symbols_of(conjuncts[0]), *symbols_of(expression.rest), expression
        case Not(positive):
            return *symbols_of(positive), expression
    return (expression,)


def symbols_among(expressions: frozenset[Expression]) -> frozenset[Expression]:
    """Those of all. Most are concepts, which are their own."""
    others = [each for each in expressions if type(each) is not Concept]
    return expressions.difference(others).union(*map(symbols_of, others))


def is_entity(expression: Expression) -> bool:
    return type(expression) in _NAMED


def entities_of(expression: Expression) -> tuple[Entity, ...]:
    """The named concepts, roles and attributes in `expression`."""
    return tuple(filter(is_entity, symbols_of(expression)))  # type: ignore[arg-type]


def is_core(expression: Expression) -> bool:
    """Whether the closure may derive something of it. `∃Q.A` counts."""
    if isinstance(expression, Exists):
        return is_core(expression.role) and not is_of_values(expression)
    return type(expression) in _CORE


def is_of_values(expression: Expression) -> bool:
    match unsigned(expression):
        case Domain() | Exists(Attribute(_, True)):
            return True
    return False


def is_qualified(expression: Expression) -> bool:
    role = expression.role if isinstance(expression, Exists) else expression
    return any(getattr(part, "filler", None) for part in (expression, role))


_WORDS: dict[type, str] = {
    Concept: "concept",
    Domain: "domain",
    Datatype: "datatype",
    Role: "role",
    Identity: "identity",
    Attribute: "data",
    RoleAttribute: "link",
    Pairs: "pairs",
}
_TYPES = {word: kind for kind, word in _WORDS.items()}


@lru_cache(maxsize=1 << 20)
def expression_key(expression: Expression) -> str:
    """A text that identifies `expression` in a fact table or a store."""
    match expression:
        case And(parts):
            return f"and {' '.join(map(expression_key, parts))}"
        case Not(positive):
            return f"not {expression_key(positive)}"
        case Exists(role, _):
            key = f"some {expression_key(role)}"
        case _:
            turned = "-" * getattr(expression, "inverse", False)
            key = f"{_WORDS[type(expression)]}{turned} {expression.name}"
    filler = getattr(expression, "filler", None)
    return f"{key} {expression_key(filler)}" if filler else key


def expression_from_key(key: str) -> Expression:
    """For the predicates of facts."""
    word, _, rest = key.partition(" ")
    if word == "not":
        return Not(expression_from_key(rest))
    word, name, *more = (rest if word == "some" else key).split(" ")
    filler = _TYPES[more[0]](more[1]) if more else None
    of_pairs = word.startswith("pairs") and isinstance(filler, Domain)
    named = Pairs(name, filler=filler) if of_pairs else _TYPES[word.rstrip("-")](name)
    named = named.inverted() if word.endswith("-") else named
    return Exists(named, None if of_pairs else filler) if key.startswith("some") else named
