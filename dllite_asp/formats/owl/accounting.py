"""Finds the triples that state no axiom and yet may mean something, so that they are carried.

Only what is listed here is held to say nothing. So a construct that nobody foresaw, or a slip such
as `rdfs:subclassOf`, cannot vanish.
"""

import re
from collections.abc import Collection, Iterator

from dllite_asp.formats.kinds import Kinds
from dllite_asp.formats.owl import mapping
from dllite_asp.formats.owl.evidence import DECLARED_KINDS
from dllite_asp.formats.owl.header import OF_HEADERS, ONTOLOGY
from dllite_asp.formats.owl.index import Index
from dllite_asp.model.document import Statement, Triple
from dllite_asp.model.terms import is_blank
from dllite_asp.model.vocabulary import (
    ANNOTATION_PROPERTIES,
    FIRST,
    REST,
    TYPE,
    is_reserved,
    owl,
    rdf,
    rdfs,
    swrl,
)

_TYPES = frozenset(
    {
        *DECLARED_KINDS,
        *map(owl, ("Ontology", "NamedIndividual", "Restriction", "DataRange", "Thing")),
        *map(owl, ("Axiom", "Annotation", "DeprecatedClass", "DeprecatedProperty")),
        *map(rdf, ("Property", "List", "Statement", "Bag", "Seq", "Alt")),
        *map(rdfs, ("Resource", "Container", "ContainerMembershipProperty")),
        *map(swrl, ("Variable", "Builtin")),
    }
)
_PREDICATES = frozenset(
    {
        *(*ANNOTATION_PROPERTIES, *OF_HEADERS, *mapping.REIFIED),
        # An expression or a list says nothing until an axiom uses it.
        *(*mapping.BUILDING, *mapping.FACETS, FIRST, REST),
        *map(rdf, ("value", "subject", "predicate", "object")),
        rdfs("member"),
    }
)
_MEMBER = re.compile(re.escape(rdf("_")[:-1]) + "[1-9][0-9]*>")
_ANNOTATED = mapping.AXIOM_NODES | {ONTOLOGY}


def unaccounted(index: Index, statements: Collection[Statement], kinds: Kinds) -> Iterator[Triple]:
    accounted: set[Triple] = set()
    for statement in statements:
        if any(part.carried for part in statement.parts):
            accounted |= statement.triples
        elif statement.stating:
            accounted.add(statement.stating)
        else:
            accounted.update(filter(_is_of_a_group, statement.triples))
    for triples in index.by_subject.values():
        for triple in triples:
            if not (
                triple[1] in _PREDICATES or triple in accounted or _is_idle(triple, index, kinds)
            ):
                yield triple


def _is_of_a_group(triple: Triple) -> bool:
    return triple[1] in mapping.OF_AXIOM_NODES or triple[2] in mapping.AXIOM_NODES


def _is_idle(triple: Triple, index: Index, kinds: Kinds) -> bool:
    subject, predicate, other = triple
    if predicate == TYPE:
        return other in _TYPES
    if not is_reserved(predicate):
        return not (kinds.property(predicate) and _ANNOTATED.isdisjoint(index.types(subject)))
    if predicate in mapping.OF_ANNOTATION_PROPERTIES:
        return kinds.annotates(subject) and not (
            predicate == rdfs("subPropertyOf") and kinds.property(other)
        )
    if predicate == owl("inverseOf") and not kinds.annotates(subject):
        # The first says what a blank node is.
        return other == min(index.values(subject, predicate), key=is_blank)
    return bool(_MEMBER.fullmatch(predicate))
