"""Settles, across all inputs, whether a name is a concept, a role or an attribute."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from enum import IntEnum, StrEnum
from itertools import filterfalse

from dllite_asp.model import datatypes
from dllite_asp.model.expressions import (
    Attribute,
    Concept,
    Domain,
    Entity,
    Property,
    Role,
    RoleAttribute,
)
from dllite_asp.model.graphs import reachable
from dllite_asp.model.vocabulary import ANNOTATION_PROPERTIES, NOTHING, THING, is_standard_datatype


class Kind(StrEnum):
    """Between equally strong claims on a property, the earlier kind wins."""

    ROLE = "role"
    ATTRIBUTE = "attribute"
    ROLE_ATTRIBUTE = "role attribute"
    ANNOTATION = "annotation property"
    VALUED = "attribute or role attribute"
    PROPERTY = "role or attribute"
    CONCEPT = "concept"
    DATATYPE = "value-domain"

    @property
    def with_article(self) -> str:
        return f"an {self}" if self.startswith("a") else f"a {self}"


class Ground(IntEnum):
    """Why a name is held to be of a kind, strongest first."""

    CONTEXT = 0
    OWL_DECLARATION = 1
    DL_DECLARATION = 2
    OWL_AXIOM = 3
    DATA = 4
    DL_USE = 5


KIND_OF_ENTITY: dict[type[Entity], Kind] = {
    Concept: Kind.CONCEPT,
    Role: Kind.ROLE,
    Attribute: Kind.ATTRIBUTE,
    RoleAttribute: Kind.ROLE_ATTRIBUTE,
    Domain: Kind.DATATYPE,
}
ENTITY_OF_KIND = {kind: entity for entity, kind in KIND_OF_ENTITY.items()}
_PROPERTY_KINDS = (Kind.ROLE, Kind.ATTRIBUTE, Kind.ROLE_ATTRIBUTE, Kind.ANNOTATION, Kind.DATATYPE)


class Evidence:
    """What inputs tell about kinds. The two names of a link are of one kind."""

    def __init__(self) -> None:
        self.claims: defaultdict[tuple[Ground, Kind], set[str]] = defaultdict(set)
        self.links: list[tuple[str, str]] = []
        self.property_links: list[tuple[str, str]] = []
        self.definitions: set[tuple[str, tuple[str, ...]]] = set()
        """A datatype, and the names of which it is the intersection; none if it is more."""

    def claim(self, name: str, kind: Kind, ground: Ground) -> None:
        self.claims[ground, kind].add(name)

    def include(self, other: Evidence) -> None:
        for key, names in other.claims.items():
            self.claims[key] |= names
        self.definitions |= other.definitions
        self.links += other.links
        self.property_links += other.property_links

    def names(self, *kinds: Kind, up_to: Ground = Ground.DL_USE) -> set[str]:
        found: set[str] = set()
        for (ground, kind), names in self.claims.items():
            if ground <= up_to and kind in kinds:
                found |= names
        return found


class Kinds:
    """A name is one kind of property or a value-domain. As in OWL, it can be a concept besides."""

    def __init__(self, evidence: Evidence) -> None:
        self._evidence = evidence
        self.properties: dict[str, Kind] = {}
        self.concepts = evidence.names(Kind.CONCEPT, up_to=Ground.DATA)
        self.datatypes = evidence.names(Kind.DATATYPE)
        self.definitions = _resolved(evidence.definitions)
        """The datatypes that are only other names for known ones."""
        self.firm_properties = evidence.names(*_PROPERTY_KINDS, Kind.PROPERTY, up_to=Ground.DATA)

        links = [link for link in evidence.links if self.concepts.isdisjoint(link)]
        links = [link for link in links if THING not in link and NOTHING not in link]
        self._neighbours = defaultdict(list)
        for first, second in links + evidence.property_links:
            self._neighbours[first].append(second)
            self._neighbours[second].append(first)
        self._accept(Ground.CONTEXT, Ground.OWL_DECLARATION, Ground.DL_DECLARATION)
        self._accept(Ground.OWL_AXIOM)
        self._spread()
        self._known_without_data = set(self.properties) | evidence.names(Kind.PROPERTY)
        self._accept(Ground.DATA, Ground.DL_USE)
        self._spread()
        for vague, likely in (Kind.VALUED, Kind.ATTRIBUTE), (Kind.PROPERTY, Kind.ROLE):
            self.properties = dict.fromkeys(evidence.names(vague), likely) | self.properties
            self._spread()

    def _accept(self, *grounds: Ground) -> None:
        for ground in grounds:
            for kind in _PROPERTY_KINDS:
                for name in self._evidence.claims.get((ground, kind), ()):
                    self.properties.setdefault(name, kind)

    def _spread(self) -> None:
        def undecided(name: str) -> Iterable[str]:
            return filterfalse(self.properties.__contains__, self._neighbours.get(name, ()))

        for kind in _PROPERTY_KINDS:
            known = (name for name, its_kind in self.properties.items() if its_kind is kind)
            self.properties |= dict.fromkeys(reachable(known, undecided), kind)

    def property(self, name: str) -> Property | None:
        kind = self.properties.get(name)
        if kind is Kind.ROLE:
            return Role(name)
        if kind is Kind.ROLE_ATTRIBUTE:
            return RoleAttribute(name)
        return Attribute(name) if kind is Kind.ATTRIBUTE else None

    def annotates(self, name: str) -> bool:
        return name in ANNOTATION_PROPERTIES or self.properties.get(name) is Kind.ANNOTATION

    def rests_on_data(self, name: str) -> bool:
        """Whether no declaration or axiom makes `name` a property."""
        return name not in self._known_without_data


def _resolved(definitions: set[tuple[str, tuple[str, ...]]]) -> dict[str, str]:
    times = Counter(name for name, _ in definitions)
    pending = {
        n: parts for n, parts in definitions if times[n] == 1 and not is_standard_datatype(n)
    }
    meanings: dict[str, str] = {}
    while found := {
        name: meaning
        for name in pending.keys() - meanings.keys()
        if (meaning := datatypes.narrowest([meanings.get(part, part) for part in pending[name]]))
    }:
        meanings |= found
    return meanings


def claim_entities(evidence: Evidence, entities: Iterable[Entity]) -> None:
    for entity in entities:
        evidence.claim(entity.name, KIND_OF_ENTITY[type(entity)], Ground.CONTEXT)
