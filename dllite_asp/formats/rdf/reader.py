"""From an RDF graph to a knowledge base.

Plain facts and labels stay in their table. Python sees the triples that build axioms.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Mapping

from dllite_asp import limits
from dllite_asp.formats.kinds import Evidence, Ground, Kind, Kinds
from dllite_asp.formats.names import individuals_named
from dllite_asp.formats.owl import evidence as owl_evidence
from dllite_asp.formats.owl.axioms import reifiers_in
from dllite_asp.formats.owl.header import OF_HEADERS, ONTOLOGY
from dllite_asp.formats.owl.index import Index, stable_labels
from dllite_asp.formats.owl.mapping import AXIOM_NODES, REIFIED
from dllite_asp.formats.owl.ontology import read_ontology
from dllite_asp.formats.owl.plain import Plain, PlainAxioms, taken_from
from dllite_asp.formats.rdf import rows
from dllite_asp.formats.rdf.lines import table_of_triples
from dllite_asp.formats.rdf.notes import SOURCE, Notes
from dllite_asp.formats.rdf.quads import placement_of
from dllite_asp.model import database
from dllite_asp.model.blank_nodes import holders_of, label_for
from dllite_asp.model.database import Relation
from dllite_asp.model.document import Document, Placement, Triple
from dllite_asp.model.expressions import Concept, Domain, Entity, expression_from_key
from dllite_asp.model.facts import NO_FACTS, FactTable
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.labels import LABEL_KEYS
from dllite_asp.model.notation import iri_of
from dllite_asp.model.terms import is_blank
from dllite_asp.model.vocabulary import (
    ANNOTATION_PROPERTIES,
    THING,
    TYPE,
    is_own_name,
    is_reserved,
    owl,
)

_INERT = (ANNOTATION_PROPERTIES - OF_HEADERS) | {owl("NamedIndividual"), THING}
_CLASSES = f"concept {owl('Class')}"
_LISTED = f"({database.rows_in('$1', 'name VARCHAR')})"
"""This stands for the names that `_rows` is given."""
_BLANK = rows.WITH_A_BLANK
_WRITTEN_LABEL = r"_:(?![0-9a-f]{20,}$)\w+"
"""pyoxigraph makes up a long hexadecimal label for a node that has none."""
_KIND_OF_KEY = {"concept": Kind.CONCEPT, "role": Kind.ROLE, "data": Kind.ATTRIBUTE}


class RdfInput:
    def __init__(
        self,
        table: Relation,
        label: str,
        prefixes: Mapping[str, str],
        *,
        beside_text: bool = False,
        quads: bool = False,
        plain: Collection[Plain] = (),
        told: Evidence | None = None,
    ) -> None:
        """`beside_text`: these are the `rdf` lines of a text, whose other lines hold the logic.

        The `plain` axioms belong to the graph, but are not in its table. Its syntax has `told`
        the kinds that RDF would forget.
        """
        self._beside_text = beside_text
        self.label = label
        self.prefixes = prefixes
        has_graphs = quads and database.query(f"FROM {table} WHERE graph <> '' LIMIT 1")
        self._quads = table if has_graphs else None
        self._placement = Placement()
        table = database.view(f"SELECT * EXCLUDE graph FROM {table}", table) if quads else table
        self.table = table
        counts = f"SELECT predicate, count(*), count_if({_BLANK}) FROM {table} GROUP BY ALL"
        sizes = {key: (size, blank) for key, size, blank in database.query(counts)}
        schema = {key for key in sizes if is_reserved(_name(key)) and _name(key) not in _INERT}
        self.keys = set(sizes)
        """These are all predicates of its table."""
        self._all_keys = sizes.keys() - schema
        self._keys = {key for key, (size, blank) in sizes.items() if blank < size} - schema
        self._named = f"NOT {_BLANK}" if any(blank for _, blank in sizes.values()) else "true"
        # A named graph knows a triple by the labels of its blank nodes, so these have to stay.
        in_bulk = not has_graphs and len(plain) + sum(sizes[k][0] for k in schema) >= limits.BULK
        self._notes = Notes(table, set(sizes)) if in_bulk and SOURCE in schema else None
        self._classes = {_CLASSES} & schema if in_bulk else set()
        self.triples = set(self._fetch_the_schema(schema - self._classes))
        self._take_named_axioms()
        self._plain = PlainAxioms([*plain, *(taken_from(self.triples) if in_bulk else ())])
        self.triples.update(self._plain.give_up_by_triples(self.triples))
        self._told = told or Evidence()
        self.names: set[str] = set()
        """The names of its entities, after `testify`."""
        self.blank_individuals: set[str] = set()
        """Their labels, after `label_blank_nodes`."""

    @staticmethod
    def of_triples(
        triples: Iterable[Triple],
        label: str,
        prefixes: Mapping[str, str],
        plain: Collection[Plain] = (),
        concepts: Collection[str] = (),
    ) -> RdfInput:
        """A store has `plain` axioms and `concepts` beside its text."""
        table = table_of_triples((iri_of(s), iri_of(p), iri_of(o)) for s, p, o in triples)
        graph = RdfInput(table, label, prefixes, beside_text=True, plain=plain)
        graph._told.claims[Ground.DL_DECLARATION, Kind.CONCEPT].update(concepts)
        return graph

    def _take_named_axioms(self) -> None:
        """What is said of the node of an axiom goes with the axiom, also if that has an IRI."""
        nodes = {
            subject
            for subject, predicate, other in self.triples
            if (predicate == REIFIED[0] or (predicate == TYPE and other in AXIOM_NODES))
            and not is_blank(subject)
        }
        if nodes:
            listed, table = database.table_of("name VARCHAR", zip(nodes)), self.table
            own = f"subject IN (FROM {listed})"
            self.triples.update(map(rows.triple_of, database.query(f"FROM {table} WHERE {own}")))
            self.table = database.view(f"FROM {table} WHERE NOT {own}", table, listed)

    def _fetch_the_schema(self, keys: set[str]) -> list[Triple]:
        noted = f"AND subject NOT IN (SELECT node FROM {self._notes.nodes})" if self._notes else ""
        wanted = f"(predicate IN {_LISTED} OR NOT {self._named}) {noted}"
        return self._fetch(wanted, keys) if keys or self._named != "true" else []

    def _fetch(self, condition: str, names: Collection[str]) -> list[Triple]:
        return list(map(rows.triple_of, _rows(f"FROM {self.table} WHERE {condition}", names)))

    def label_blank_nodes(self) -> None:
        """A blank individual keeps a label that someone wrote."""
        labels = stable_labels(sorted(self.triples))
        index = Index(self.triples) if labels else Index(())
        nodes = list(filter(index.is_individual, labels))
        kept = {node for node in nodes if self._beside_text or re.fullmatch(_WRITTEN_LABEL, node)}
        individuals = {node: node if node in kept else labels[node] for node in nodes}
        for node, label in individuals.items():
            # Earlier output that was added to may have the label that is made up here.
            while node not in kept and label in kept:
                label = individuals[node] = label_for(label)
        holders = holders_of(individuals, self.triples, individuals) if individuals else {}
        labels |= individuals | {n: label_for(labels[n], held) for n, held in holders.items()}
        self.blank_individuals = set(individuals.values())
        self.triples = {(labels.get(s, s), p, labels.get(o, o)) for s, p, o in self.triples}
        self._index = Index(self.triples)
        if self._quads:
            self._placement = placement_of(self._quads, labels)

    def individuals(self, local_names: Collection[str]) -> set[str]:
        return individuals_named(local_names, FactTable(rows.with_keys(self.table, self._keys)))

    def header(self) -> list[Triple]:
        return [t for t in self.triples if t[1] in OF_HEADERS or t[2] == ONTOLOGY]

    def individuals_among(self, names: Collection[str], kinds: Kinds) -> set[str]:
        keys = [k for k in self._keys if _kind(k) is Kind.CONCEPT or kinds.property(_name(k))]
        return _mentioned(rows.with_keys(self.table, keys), names)

    def labels(self) -> tuple[Relation, ...]:
        """Its table, if that holds any label."""
        return (self.table,) if self._all_keys & LABEL_KEYS else ()

    def mentioned(self, names: Collection[str]) -> set[str]:
        """Those of `names` that it says anything of, or with."""
        return _mentioned(self.table, names)

    def testify(self, evidence: Evidence) -> None:
        own = self._told
        # Beside `role p`, a line may declare p once more, as an annotation property.
        declared = Ground.DL_DECLARATION if self._beside_text else Ground.OWL_DECLARATION
        owl_evidence.testify(self._index, own, declared)
        self._plain.testify(own)
        if self._classes:
            found = database.query(
                f"SELECT subject FROM {self.table} WHERE predicate = '{_CLASSES}'"
            )
            own.claims[declared, Kind.CONCEPT].update(n for (n,) in found if is_own_name(n))
        known = own.names(*Kind)
        keys = {key for key in self._all_keys if not is_reserved(_name(key))}
        # An undeclared property that is only ever said of classes, properties or axioms annotates.
        unknown = {
            key for key in keys if _name(key) not in known and _kind(key) is not Kind.CONCEPT
        }
        of_individuals = self._said_of_individuals(unknown, known)
        for key in keys:
            annotates = key in unknown and key not in of_individuals
            own.claim(_name(key), Kind.ANNOTATION if annotates else _kind(key), Ground.DATA)
        self.names = own.names(
            Kind.CONCEPT, Kind.ROLE, Kind.ATTRIBUTE, Kind.PROPERTY, Kind.DATATYPE
        )
        evidence.include(own)

    def _said_of_individuals(self, keys: set[str], entities: set[str]) -> set[str]:
        index = self._index
        if self._beside_text:
            return set()
        if not (keys and (self.triples or self._classes or self._plain or self._notes)):
            return keys
        described = entities | {
            subject
            for subject in index.by_subject
            if any(is_reserved(kind) and kind not in _INERT for kind in index.types(subject))
        }
        undescribed = f"NOT starts_with(subject, '_:') AND subject NOT IN {_LISTED}"
        found = _rows(f"SELECT DISTINCT predicate FROM {self.table} WHERE {undescribed}", described)
        used = {_name(key) for (key,) in found}
        blanks = (node for node in index.by_subject if is_blank(node) and node not in described)
        used.update(p for node in blanks if not index.uses[node] for _, p, _ in index.about(node))
        return {key for key in keys if _name(key) in used}

    def build(self, kinds: Kinds) -> KnowledgeBase:
        fitting, clashing, inert = list[str](), list[str](), list[str]()
        for key in self._keys:
            kind = Kind.CONCEPT if _kind(key) is Kind.CONCEPT else kinds.properties.get(_name(key))
            if _name(key) in _INERT or kind is Kind.ANNOTATION:
                inert.append(key)
            else:
                (fitting if kind is _kind(key) else clashing).append(key)
        facts, odd = self._facts(fitting)
        odd += (
            self._fetch(f"predicate IN {_LISTED} AND {self._named}", clashing) if clashing else []
        )
        odd += self._plain.give_up_by_kinds(kinds)
        odd += self._notes.give_up(kinds) if self._notes else ()
        self._index.add(odd)
        self._index.add(self._annotated())
        kb = read_ontology(
            self._index, kinds, self.label, self.prefixes, self._beside_text, self._plain
        )
        inert += self._classes
        if twice := self._said_twice(kb, facts):
            kb |= read_ontology(Index(twice), kinds, self.label, self.prefixes, False)
        entities = frozenset(self._entities(kinds)) | KnowledgeBase(facts=facts).entities
        tables = [rows.with_keys(self.table, inert, self._named)] if inert else []
        if self._beside_text:
            # An empty table would make a store write its notes again.
            tables = [table for table in tables if database.query(f"FROM {table} LIMIT 1")]
        tables += self._notes.tables() if self._notes else ()
        document = Document(
            declared=entities,
            from_owl=entities | kb.entities,
            tables=tuple(tables),
            placement=self._placement,
        )
        return kb | KnowledgeBase(facts=facts, document=document)

    def _said_twice(self, kb: KnowledgeBase, facts: FactTable) -> set[Triple]:
        """A fact that an axiom states is not written from the table, so these become axioms too."""
        if not (both := facts & kb.facts).predicates:
            return set()
        stated = {statement.stating for statement in kb.document.statements}
        return set(database.query(rows.triples_sql(both.relation))) - stated

    def _facts(self, keys: list[str]) -> tuple[FactTable, list[Triple]]:
        if not keys:
            return NO_FACTS, []
        relation, ill_typed = rows.with_keys(self.table, keys, self._named), list[Triple]()
        if any(_kind(key) is Kind.ATTRIBUTE for key in keys):
            relation, ill_typed = rows.with_values(relation)
        return FactTable(
            relation, (self.label,), map(expression_from_key, keys), soft=False
        ), ill_typed

    def _annotated(self) -> list[Triple]:
        """The triples in the table that something annotates."""
        reifiers = reifiers_in(self._index)
        sources = {source for source, _, _ in reifiers}
        found = self._fetch(f"{self._named} AND subject IN {_LISTED}", sources) if sources else []
        return [triple for triple in found if triple in reifiers]

    def _entities(self, kinds: Kinds) -> Iterator[Entity]:
        for name in self.names:
            if name in kinds.datatypes:
                yield Domain(name)
            elif name in kinds.concepts:
                yield Concept(name)
            if role := kinds.property(name):
                yield role


def _rows(select: str, names: Collection[str]) -> list[database.Row]:
    return database.query(select, ["\n".join(names)])


def _mentioned(table: Relation, names: Collection[str]) -> set[str]:
    ends = (f"SELECT {end} FROM {table} WHERE {end} IN {_LISTED}" for end in ("subject", "object"))
    return {name for (name,) in _rows(" UNION ".join(ends), names)}


def _name(key: str) -> str:
    return key.partition(" ")[2]


def _kind(key: str) -> Kind:
    return _KIND_OF_KEY[key.partition(" ")[0]]
