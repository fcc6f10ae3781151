"""A knowledge base as a list of annotated axioms."""

from collections.abc import Iterable, Iterator

from dllite_asp.clock import on_the_clock
from dllite_asp.errors import InputError, caution
from dllite_asp.formats.drafts import Output
from dllite_asp.formats.names import and_more, listed
from dllite_asp.formats.owl import mapping
from dllite_asp.formats.owl.axioms import reifiers_in
from dllite_asp.formats.owl.header import ONTOLOGY, VERSION, headers_in
from dllite_asp.formats.owl.index import Index
from dllite_asp.formats.owl.remains import annotations_at, annotations_in, remaining_statements
from dllite_asp.formats.owl.trees import composite_facts, tree_of
from dllite_asp.formats.rdf.graph import prefixes_of
from dllite_asp.formats.rdf.rows import other_triples
from dllite_asp.formats.structural.grammar import typed_leaves
from dllite_asp.formats.structural.ontology import Entry, Ontology
from dllite_asp.model import database
from dllite_asp.model.assertions import Fact
from dllite_asp.model.document import Triple
from dllite_asp.model.expressions import Attribute, Concept, Role
from dllite_asp.model.facts import FactTable
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import Notation
from dllite_asp.model.terms import is_blank
from dllite_asp.model.trees import Tree, functional_text
from dllite_asp.model.vocabulary import (
    ANNOTATION_PROPERTIES,
    THING,
    TYPE,
    is_reserved,
    owl,
    rdf,
    rdfs,
    swrl,
)

_FACT_HEADS = {
    "concept": "ClassAssertion",
    "role": "ObjectPropertyAssertion",
    "data": "DataPropertyAssertion",
}
_OF_FACTS = Concept, Role, Attribute
_FIRST = {"Import": 0, "Annotation": 1, "Declaration": 2}
_Place = tuple[int, str, str]
_SAID_BY_A_DECLARATION = (
    rdf("Property"),
    rdfs("Class"),
    owl("OntologyProperty"),
    rdfs("Resource"),
    swrl("Variable"),
    swrl("Builtin"),
)
_GROUPS = set(map(mapping.general, mapping.GROUPS.values()))


def ontology_of(kb: KnowledgeBase, out: Output) -> Ontology:
    """Header first, then declarations, then axioms by their first name."""
    ontology = Ontology("", prefixes_of(kb))
    stated, entries, strays = set[object](), [], list[str]()
    notation = Notation(ontology.prefixes)
    for statement in remaining_statements(kb):
        stated.update(part.assertion for part in statement.parts)
        notes = annotations_in(statement, Index(statement.triples)) if statement.annotations else ()
        # A group of one says nothing, and only RDF has a way to say it.
        if mapping.general(statement.tree.head) not in _GROUPS or statement.tree.arguments[1:]:
            entries.append(Entry(statement.tree, notes))
    entries += (Entry(tree_of(axiom)) for axiom in kb.axioms - stated)
    entries += _facts(kb.facts - FactTable.of(each for each in stated if isinstance(each, Fact)))
    entries += _Leftovers(other_triples(kb.document), ontology, strays, notation).entries()
    placed: dict[_Place, Entry] = {}
    annotating: set[str] = set()
    for entry in on_the_clock(entries):
        try:
            leaves = typed_leaves(entry.tree)
        except ValueError:
            strays.append(functional_text(entry.tree, notation.term))
            continue
        placed[_place(entry, leaves)] = entry
        if entry.annotations or "Annotation" in entry.tree.head:
            annotating.update(term for term, sort in leaves if sort == "A")
            annotating.update(name for name, _, _ in entry.annotations)
    if strays:
        cause = f"{out.syntax} cannot hold {min(strays)[:200]}{and_more(len(strays) - 1)}"
        if not out.lossy:
            raise InputError(cause, remedy="Write an RDF syntax, or give --lossy to leave it out.")
        caution(f"{cause}. That is left out.")
    for entry in _declarations(kb, entries, annotating):
        placed[_place(entry, typed_leaves(entry.tree))] = entry
    ontology.entries = [placed[place] for place in sorted(placed)]
    return ontology


def _facts(facts: FactTable) -> Iterator[Entry]:
    """Most need no look at each."""
    plain = facts.with_predicates(p for p in facts.predicates if type(p) in _OF_FACTS)
    yield from (Entry(tree_of(fact)) for fact in composite_facts(facts))
    if not plain.predicates:
        return
    named = plain.about_names()
    select = f"SELECT predicate, subject, coalesce(spelling, object) FROM {named.relation}"
    for key, subject, other in database.stream(select):
        word, _, name = key.partition(" ")
        terms = (name, subject) if other is None else (name, subject, other)
        yield Entry(Tree(_FACT_HEADS[word], terms))


def _place(entry: Entry, leaves: list[tuple[str, str]]) -> _Place:
    """Two entries have the same only if they are the same."""
    tree, notes = entry
    subject = leaves[tree.head.endswith("Assertion") and len(leaves) > 1][0] if leaves else ""
    return _FIRST.get(tree.head, len(_FIRST)), subject, f"{tree!r} {list(notes) if notes else ''}"


def _declarations(
    kb: KnowledgeBase, entries: Iterable[Entry], annotating: set[str]
) -> Iterator[Entry]:
    """Those that `entries` lack."""
    entities, heads = kb.entities - kb.document.imported_entities, mapping.ENTITIES
    wanted = {Tree(heads[type(e)], (e.name,)) for e in entities if type(e) in heads}
    wanted.update(Tree("AnnotationProperty", (n,)) for n in annotating if not is_reserved(n))
    wanted.difference_update(tree.arguments[0] for tree, _ in entries if tree.head == "Declaration")
    return (Entry(Tree("Declaration", (entity,))) for entity in wanted)


class _Leftovers:
    """The triples that are no logical axiom."""

    def __init__(
        self, triples: set[Triple], ontology: Ontology, strays: list[str], notation: Notation
    ) -> None:
        self._index = Index(triples)
        self._reifiers = {t: nodes for t, nodes in reifiers_in(self._index).items() if t in triples}
        self._ontology, self._strays, self._notation = ontology, strays, notation
        self._header, *others = headers_in(triples) or [""]
        if others:
            caution(f"This syntax has one header, {self._header}, and none for {listed(others)}.")
        if self._header and not is_blank(self._header):
            ontology.iris += self._header, *self._index.values(self._header, VERSION)[:1]

    def entries(self) -> Iterator[Entry]:
        annotating = {node for nodes in self._reifiers.values() for node in nodes}
        for subject, triples in self._index.by_subject.items():
            for triple in triples if subject not in annotating else ():
                if tree := self._tree(*triple):
                    nodes = self._reifiers.pop(triple, ())
                    yield Entry(tree, annotations_at(nodes, self._index, self._reifiers))

    def _tree(self, subject: str, predicate: str, other: str) -> Tree | None:
        annotates = predicate in ANNOTATION_PROPERTIES or not is_reserved(predicate)
        if predicate == owl("imports"):
            return Tree("Import", (other,))
        if subject == self._header and (
            other == ONTOLOGY or (other in self._ontology.iris[1:2] and not annotates)
        ):
            return None
        if (
            predicate == VERSION
            and subject != self._header
            and ONTOLOGY in self._index.types(subject)
        ):
            return None
        if annotates and subject == self._header:
            return Tree("Annotation", (predicate, other))
        if annotates:
            return Tree("AnnotationAssertion", (predicate, subject, other))
        if predicate == TYPE and other == THING:
            return Tree("ClassAssertion", (other, subject))
        if predicate in mapping.OF_ANNOTATION_PROPERTIES and not (
            is_blank(subject) or is_blank(other)
        ):
            return Tree(mapping.OF_ANNOTATION_PROPERTIES[predicate], (subject, other))
        if predicate == TYPE and not is_blank(subject):
            if other in mapping.DECLARATIONS:
                return Tree("Declaration", (Tree(mapping.DECLARATIONS[other], (subject,)),))
            if other in _SAID_BY_A_DECLARATION or other == owl("Ontology"):
                return None
        self._strays.append(
            f"the triple {' '.join(map(self._notation.term, (subject, predicate, other)))}"
        )
        return None
