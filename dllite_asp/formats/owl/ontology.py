"""From the triples of an ontology to a knowledge base that remembers how they were written."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping

from msgspec.structs import replace

from dllite_asp.formats.carried import carried_part
from dllite_asp.formats.kinds import Kinds
from dllite_asp.formats.owl import mapping
from dllite_asp.formats.owl.axioms import AxiomFinder
from dllite_asp.formats.owl.evidence import DECLARED_KINDS
from dllite_asp.formats.owl.gate import Gate
from dllite_asp.formats.owl.header import OF_HEADERS, ONTOLOGY
from dllite_asp.formats.owl.index import Index
from dllite_asp.formats.owl.mapping import OPAQUE, tree
from dllite_asp.formats.owl.plain import PlainAxioms
from dllite_asp.model.assertions import Fact
from dllite_asp.model.document import Carried, Document, Statement, Triple
from dllite_asp.model.facts import FactTable
from dllite_asp.model.files import Origin
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import Notation
from dllite_asp.model.terms import is_blank
from dllite_asp.model.trees import Tree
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


def read_ontology(
    index: Index,
    kinds: Kinds,
    file: str,
    prefixes: Mapping[str, str],
    beside_text: bool,
    plain: PlainAxioms | None = None,
) -> KnowledgeBase:
    notation, origin = Notation(prefixes), Origin(file)

    def carry(part: Tree) -> Carried:
        hidden = (term for triple in index.beneath(*part.leaves()) for term in triple)
        return carried_part(part, notation, origin, hidden)

    finder, gate = AxiomFinder(index, kinds, file), Gate(kinds, carry)

    def with_parts(found: Iterable[Statement]) -> list[Statement]:
        return [replace(statement, parts=gate.parts(statement.tree)) for statement in found]

    statements = with_parts(finder.statements())
    plain_ones = plain.statements(carry) if plain else []
    parts = [part for statement in (*statements, *plain_ones) for part in statement.parts]
    assertions = {part.assertion for part in parts if part.assertion}
    axioms = frozenset(axiom for axiom in assertions if not isinstance(axiom, Fact))
    carried = dict.fromkeys(part.carried for part in parts if part.carried)
    if beside_text:
        statements += with_parts(finder.unstated())
    else:
        unstated = (tree("Unstated", each.tree) for each in finder.unstated())
        carried |= dict.fromkeys(map(carry, unstated))
    strays = (tree(OPAQUE, *triple) for triple in _unaccounted(index, statements, kinds))
    carried |= dict.fromkeys(map(carry, strays))
    document = Document(
        prefixes,
        origins=dict.fromkeys(axioms, (origin,)),
        carried=tuple(carried),
        statements=frozenset(statements + plain_ones),
        triples=frozenset(_left_over(index, statements)),
    )
    facts = FactTable.of((fact for fact in assertions if isinstance(fact, Fact)), file)
    return KnowledgeBase(axioms, facts, document)


def _left_over(index: Index, statements: list[Statement]) -> set[Triple]:
    """What no axiom owns, with the expressions that it shares with axioms."""
    owned = set().union(*(statement.triples for statement in statements))
    left = {triple for triples in index.by_subject.values() for triple in triples} - owned
    stated = {s.stating for s in statements}
    shared = index.beneath(*(other for _, _, other in left))
    return left.union(triple for triple in shared if triple not in stated)


def _unaccounted(index: Index, statements: Collection[Statement], kinds: Kinds) -> Iterator[Triple]:
    """Finds the triples that state no axiom and yet may mean something, so that they are carried.

    Only what is listed in this module is held to say nothing. So a construct that nobody foresaw,
    or a slip such as `rdfs:subclassOf`, cannot vanish.
    """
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
