"""An ontology as a list of annotated axioms, and its way to RDF."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from dllite_asp.errors import InputError
from dllite_asp.formats.kinds import Evidence, Ground, Kind
from dllite_asp.formats.owl.rendering import Annotation, Rendering
from dllite_asp.formats.structural.grammar import typed_leaves
from dllite_asp.model.blank_nodes import label_for
from dllite_asp.model.document import Tree, Triple
from dllite_asp.model.notation import name_of
from dllite_asp.model.vocabulary import TYPE, is_reserved, owl

_KINDS = {"C": Kind.CONCEPT, "O": Kind.ROLE, "D": Kind.ATTRIBUTE, "A": Kind.ANNOTATION}


def blank_node(label: str) -> str:
    """With a label that every syntax can hold. Two labels stay two."""
    plain = re.sub(r"\W", "_", label)
    return f"_:{label}" if label and plain == label else f"_:{plain}_{label_for(label)[-8:]}"


class Entry(NamedTuple):
    """An axiom, a declaration, an import, or an annotation of the ontology."""

    tree: Tree
    annotations: Sequence[Annotation] = ()


@dataclass
class Ontology:
    label: str
    prefixes: dict[str, str] = field(default_factory=dict)
    iris: list[str] = field(default_factory=list)
    """Its own, and that of its version."""
    entries: list[Entry] = field(default_factory=list)
    evidence: Evidence = field(default_factory=Evidence)
    """The heads tell kinds that RDF would forget."""
    layout: list[str] = field(default_factory=list)
    """In functional syntax: the text before the first entry, each entry and gap, and the rest."""

    warnings: list[str] = field(default_factory=list)

    def add(self, annotated: Tree, line: int | None) -> None:
        """`annotated` has its annotations as its first arguments."""
        try:
            entry = self._apart(annotated)
        except ValueError as error:
            remedy = "Correct the axiom."
            raise InputError(str(error), remedy=remedy, file=self.label, line=line) from None
        self.entries.append(entry)

    def _apart(self, annotated: Tree) -> Entry:
        notes = [a for a in annotated.arguments if isinstance(a, Tree) and a.head == "Annotation"]
        tree = Tree(annotated.head, annotated.arguments[len(notes) :])
        for term, sort in typed_leaves(tree):
            if sort in _KINDS and not is_reserved(term):
                self.evidence.claim(name_of(term), _KINDS[sort], Ground.OWL_AXIOM)
        if tree.head == "DatatypeDefinition":
            self.evidence.claim(name_of(str(tree.arguments[0])), Kind.DATATYPE, Ground.OWL_AXIOM)
        nested = (self._apart(note) for note in notes)
        return Entry(tree, [(*map(str, e.tree.arguments), e.annotations) for e in nested])  # type: ignore[misc]

    def triples(self) -> Iterator[Triple]:
        node = self.iris[0] if self.iris else "_:ontology"
        of_header = [entry for entry in self.entries if entry.tree.head in ("Import", "Annotation")]
        if self.iris or of_header:
            yield node, TYPE, owl("Ontology")
        yield from ((node, owl("versionIRI"), version) for version in self.iris[1:])
        for tree, annotations in self.entries:
            if tree.head in ("Import", "Annotation"):
                *note, value = tree.arguments
                tree = Tree("AnnotationAssertion", (*(note or [owl("imports")]), node, value))
            yield from Rendering(tree, annotations).triples
