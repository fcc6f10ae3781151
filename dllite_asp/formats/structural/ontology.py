"""An ontology as a list of annotated axioms, and its way to RDF."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from dllite_asp.errors import InputError
from dllite_asp.formats.kinds import Evidence, Ground, Kind
from dllite_asp.formats.owl.plain import Plain, plain_of_tree
from dllite_asp.formats.owl.rendering import Annotation, Reifiers, Rendering, only_triple
from dllite_asp.formats.structural.grammar import typed_leaves
from dllite_asp.formats.structural.meanings import names_among, stated_by
from dllite_asp.model.assertions import Assertion
from dllite_asp.model.blank_nodes import label_for
from dllite_asp.model.document import Triple
from dllite_asp.model.files import Place
from dllite_asp.model.notation import name_of
from dllite_asp.model.trees import Tree
from dllite_asp.model.vocabulary import TYPE, is_reserved, owl

_KINDS = {"C": Kind.CONCEPT, "O": Kind.ROLE, "D": Kind.ATTRIBUTE, "A": Kind.ANNOTATION}
_DEFINED = "defined"
_KINDS[_DEFINED] = Kind.DATATYPE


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
    layout: list[str] = field(default_factory=list)
    """In functional syntax: the text before the first entry, each entry and gap, and the rest."""

    warnings: list[str] = field(default_factory=list)
    _sorts: set[tuple[str, str]] = field(default_factory=set)

    def add(self, annotated: Tree, line: Callable[[], int]) -> None:
        """`annotated` has its annotations as its first arguments. `line` is asked for an error."""
        try:
            self.entries.append(self._apart(annotated))
        except ValueError as error:
            remedy = "Correct the axiom."
            raise InputError(str(error), remedy=remedy, file=self.label, line=line()) from None

    def _apart(self, annotated: Tree) -> Entry:
        notes = [a for a in annotated.arguments if type(a) is Tree and a.head == "Annotation"]
        tree = Tree(annotated.head, annotated.arguments[len(notes) :]) if notes else annotated
        self._sorts.update(typed_leaves(tree))
        if tree.head == "DatatypeDefinition":
            self._sorts.add((str(tree.arguments[0]), _DEFINED))
        if not notes:
            return Entry(tree, ())
        nested = (self._apart(note) for note in notes)
        return Entry(tree, [(*map(str, e.tree.arguments), e.annotations) for e in nested])  # type: ignore[misc]

    def places(self, parts: Mapping[object, Assertion]) -> Iterator[Place]:
        names, line = set(names_among(parts)), 1
        for entry, gap, text in zip(
            self.entries, self.layout[::2], self.layout[1::2], strict=False
        ):
            line += gap.count("\n")
            if not names.isdisjoint(entry.tree.leaves()):
                yield from (Place(each, line) for each in stated_by(entry.tree, parts))
            line += text.count("\n")

    def evidence(self) -> Evidence:
        """The heads tell kinds that RDF would forget."""
        evidence = Evidence()
        for term, sort in self._sorts:
            if sort in _KINDS and (sort == _DEFINED or not is_reserved(term)):
                evidence.claim(name_of(term), _KINDS[sort], Ground.OWL_AXIOM)
        return evidence

    def triples(self, plain: list[Plain] | None = None) -> Iterator[Triple]:
        """Given a list for them, the plain axioms go there instead."""
        node, has_header = self.iris[0] if self.iris else "_:ontology", bool(self.iris)
        yield from ((node, owl("versionIRI"), version) for version in self.iris[1:])
        reifiers = Reifiers()
        for tree, annotations in self.entries:
            if tree.head in ("Import", "Annotation"):
                *note, value = tree.arguments
                tree = Tree("AnnotationAssertion", (*(note or [owl("imports")]), node, value))
                has_header = True
            if triple := only_triple(tree):
                yield triple
                yield from reifiers.of(triple, annotations) if annotations else ()
            elif plain is not None and not annotations and (found := plain_of_tree(tree)):
                plain.append(found)
            else:
                yield from Rendering(tree, annotations).triples
        if has_header:
            yield node, TYPE, owl("Ontology")
