"""A knowledge base as a list of annotated axioms."""

from collections.abc import Iterable, Iterator

from dllite_asp.errors import InputError, caution
from dllite_asp.formats.annotations import other_triples
from dllite_asp.formats.names import listed
from dllite_asp.formats.owl import mapping
from dllite_asp.formats.owl.axioms import annotations_of, reifiers_in
from dllite_asp.formats.owl.header import ONTOLOGY, VERSION, headers_in
from dllite_asp.formats.owl.index import Index
from dllite_asp.formats.owl.remains import annotations_in, remaining_statements
from dllite_asp.formats.owl.rendering import Annotation
from dllite_asp.formats.owl.trees import text_of, tree_of
from dllite_asp.formats.rdf.graph import prefixes_of
from dllite_asp.formats.structural.grammar import typed_leaves
from dllite_asp.formats.structural.ontology import Entry, Ontology
from dllite_asp.model.document import Tree, Triple
from dllite_asp.model.expressions import Attribute, Concept, Domain, Role
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import Notation
from dllite_asp.model.terms import is_blank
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

_DECLARED = {
    Concept: "Class",
    Role: "ObjectProperty",
    Attribute: "DataProperty",
    Domain: "Datatype",
}
_SAID_BY_A_DECLARATION = (
    rdf("Property"),
    rdfs("Class"),
    owl("OntologyProperty"),
    rdfs("Resource"),
    swrl("Variable"),
    swrl("Builtin"),
)
_GROUPS = {
    "DisjointClasses",
    "DisjointObjectProperties",
    "DisjointDataProperties",
    "DifferentIndividuals",
}


def ontology_of(kb: KnowledgeBase, syntax: str, *, lossy: bool) -> Ontology:
    """Header first, then declarations, then axioms by their first name."""
    ontology = Ontology("", prefixes_of(kb))
    stated, entries, strays = set[object](), [], list[str]()
    notation = Notation(ontology.prefixes)
    for statement in remaining_statements(kb):
        stated.update(part.assertion for part in statement.parts)
        notes = annotations_in(statement, Index(statement.triples)) if statement.annotations else ()
        # A group of one says nothing, and only RDF has a way to say it.
        if statement.tree.head not in _GROUPS or statement.tree.arguments[1:]:
            entries.append(Entry(statement.tree, notes))
    entries += (Entry(tree_of(assertion)) for assertion in kb if assertion not in stated)
    triples = other_triples(kb.document)
    entries += _Leftovers(triples, ontology, strays, notation).entries()
    for entry in entries:
        try:
            list(typed_leaves(entry.tree))
            ontology.entries.append(entry)
        except ValueError:
            strays.append(text_of(entry.tree, notation))
    if strays:
        cause = f"{syntax} cannot hold {min(strays)[:200]}" + f" and {len(strays) - 1:,} more" * (
            len(strays) > 1
        )
        if not lossy:
            raise InputError(cause, remedy="Write an RDF syntax, or give --lossy to leave it out.")
        caution(f"{cause}. That is left out.")
    ontology.entries += _declarations(kb, ontology.entries)
    once = {
        repr(entry): entry
        for entry in (Entry(tree, list(notes)) for tree, notes in ontology.entries)
    }
    ontology.entries = sorted(once.values(), key=_place)
    return ontology


def _place(entry: Entry) -> tuple[int, str, str]:
    heads = ("Import", "Annotation", "Declaration")
    head, leaves = entry.tree.head, list(entry.tree.leaves())
    subject = leaves[1] if head.endswith("Assertion") and leaves[1:] else [*leaves, ""][0]
    return heads.index(head) if head in heads else len(heads), subject, repr(entry)


def _declarations(kb: KnowledgeBase, entries: Iterable[Entry]) -> Iterator[Entry]:
    wanted = {
        Tree(_DECLARED[type(e)], (e.name,))
        for e in kb.entities - kb.document.imported_entities
        if type(e) in _DECLARED
    }
    written: set[object] = set()
    for tree, annotations in entries:
        written.update(tree.arguments if tree.head == "Declaration" else ())
        names = [term for term, sort in typed_leaves(tree) if sort == "A"]
        names += (name for name, _, _ in annotations)
        wanted.update(
            Tree("AnnotationProperty", (name,)) for name in names if not is_reserved(name)
        )
    return (Entry(Tree("Declaration", (entity,))) for entity in wanted - written)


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
            ontology.iris += [
                self._header,
                *self._index.values(self._header, owl("versionIRI"))[:1],
            ]

    def entries(self) -> Iterator[Entry]:
        annotating = {node for nodes in self._reifiers.values() for node in nodes}
        for subject, triples in self._index.by_subject.items():
            for triple in triples if subject not in annotating else ():
                if tree := self._tree(*triple):
                    yield Entry(tree, self._annotations(triple))

    def _annotations(self, triple: Triple) -> list[Annotation]:
        notes = (
            t for node in self._reifiers.pop(triple, ()) for t in annotations_of(self._index, node)
        )
        return [(note[1], note[2], self._annotations(note)) for note in notes]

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
