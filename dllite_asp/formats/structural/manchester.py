"""Writing Manchester syntax. The writer of py-horned-owl makes files that it cannot read again."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from dllite_asp import limits
from dllite_asp.errors import InputError, caution
from dllite_asp.formats.owl.mapping import FACETS, general
from dllite_asp.formats.owl.rendering import Annotation
from dllite_asp.formats.rdf.turtle import Terms
from dllite_asp.formats.structural.functional import term_text
from dllite_asp.formats.structural.grammar import arguments_of, typed_leaves
from dllite_asp.formats.structural.ontology import Entry, Ontology
from dllite_asp.model.notation import iri_of
from dllite_asp.model.terms import is_blank
from dllite_asp.model.trees import Tree

_FRAMES = {"C": "Class", "R": "Datatype", "O": "ObjectProperty", "D": "DataProperty"}
_FRAMES |= {"A": "AnnotationProperty", "I": "Individual"}
_SECTIONS = {
    "SubClassOf": "SubClassOf",
    "DisjointUnion": "DisjointUnionOf",
    "SubPropertyOf": "SubPropertyOf",
    "InverseProperties": "InverseOf",
    "PropertyDomain": "Domain",
    "PropertyRange": "Range",
    "SubAnnotationPropertyOf": "SubPropertyOf",
    "AnnotationPropertyDomain": "Domain",
    "AnnotationPropertyRange": "Range",
    "DatatypeDefinition": "EquivalentTo",
    "HasKey": "HasKey",
}
_OF_TWO = {
    "Equivalent": "EquivalentTo",
    "Disjoint": "DisjointWith",
    "Same": "SameAs",
    "Different": "DifferentFrom",
}
_WORDS = {"SomeValuesFrom": "some", "AllValuesFrom": "only", "HasValue": "value"}
_WORDS |= {"MinCardinality": "min", "MaxCardinality": "max", "ExactCardinality": "exactly"}
_ON_ONE_LINE = {"Types": "Type", "Facts": "Facts:"}
_OF_NAMES = {"Class", "NamedIndividual", "SubClassOf", "ClassAssertion", "ObjectPropertyAssertion"}
_FRAMED = {"Declaration", "AnnotationAssertion"}
_ATOMS = {"SameIndividualAtom": "SameAs", "DifferentIndividualsAtom": "DifferentFrom"}


def write_manchester(ontology: Ontology, path: Path) -> None:
    """It has no place for some axioms, so another library has to show that it can read the text."""
    text = _Writer(ontology).text()
    if len(ontology.entries) < limits.BULK:
        _insist_on_readable(text)
    else:
        doubtful = [entry for entry in ontology.entries if not _is_surely_readable(entry)]
        _insist_on_readable(_Writer(replace(ontology, entries=doubtful)).text())
    path.write_text(text, encoding="utf-8", newline="")


def _is_surely_readable(entry: Entry) -> bool:
    """It speaks of named classes and individuals alone."""
    tree = entry.tree.arguments[0] if entry.tree.head == "Declaration" else entry.tree
    if entry.annotations or isinstance(tree, str) or tree.head not in _OF_NAMES:
        return False
    return all(isinstance(term, str) and not is_blank(term) for term in tree.arguments)


def _insist_on_readable(text: str) -> None:
    import pyhornedowl

    try:
        # That library takes no rule with an empty side.
        pyhornedowl.open_ontology_from_string(
            re.sub(r"(?m)^Rule: (?: ->.*|.*-> )$", "", text), "omn"
        )
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # A panic in its Rust code is no Exception.
        place = re.search(r"line_col: \w+\(\((\d+)", str(error))
        what = text.split("\n")[int(place[1]) - 1].strip() if place else str(error)
        remedy = "Write functional syntax (.ofn) instead."
        raise InputError(f"Manchester syntax cannot hold {what[:200]}", remedy=remedy) from None


def manchester_text(axiom: Tree, show: Callable[[str], str]) -> str:
    """On one line, for reports. Raises ValueError for what is no OWL."""
    frame, section, text = _Writer(Ontology(""), show).place(axiom)
    if frame is None:
        return f"{section}: {text}"
    subject = frame.partition(": ")[2]
    if section == "Characteristics":
        return f"{text}: {subject}"
    return f"{subject} {_ON_ONE_LINE.get(section, section)} {text}"


class _Writer:
    def __init__(self, ontology: Ontology, show: Callable[[str], str] | None = None) -> None:
        self._show = show or cache(lambda term: term_text(term, self._terms.short))
        self._ontology = ontology
        self._terms = Terms(ontology.prefixes)
        declared = (e.tree.arguments[0] for e in ontology.entries if e.tree.head == "Declaration")
        self._kinds = {
            iri_of(str(name)): sort
            for t in declared
            if isinstance(t, Tree)
            for name, sort in arguments_of(t)
        }

    def text(self) -> str:
        return "\n".join([*self._lines(), ""])

    def _lines(self) -> Iterator[str]:
        ontology = self._ontology
        yield from (f"Prefix: {p}: <{namespace}>" for p, namespace in self._terms.prefixes.items())
        frames: dict[str, list[str]] = defaultdict(list)
        header = f"Ontology: {' '.join(map(iri_of, ontology.iris))}"
        frames[header] = []
        for entry in ontology.entries:
            frame, section, text = self.place(entry.tree)
            said = f"{section}: {self._notes(entry.annotations) if entry.annotations else ''}{text}"
            if frame is None:
                frames[said] = []
            elif section:
                frames[frame or header].append(said)
            elif entry.annotations:
                # The OWL API would refuse them before the name.
                caution(f"What annotates the declaration `{frame}` now annotates the entity.")
                frames[frame].append(self._notes(entry.annotations).strip())
            else:
                frames.setdefault(frame, [])
            # The OWL API refuses a name that has no frame.
            for term, sort in typed_leaves(entry.tree) if entry.tree.head not in _FRAMED else ():
                if sort == "I" and not is_blank(term):
                    frames.setdefault(f"Individual: {self._text(term)}", [])
        for frame, sections in frames.items():
            yield from (f"\n{frame}", *(f"    {section}" for section in sections))

    def place(self, tree: Tree) -> tuple[str | None, str, str]:
        """The frame, the section and its text. "" is the header, and None a frame of its own."""
        if tree.head == "InverseObjectProperties":
            # Other readers take only names here.
            inverses = sum(isinstance(each, Tree) for each in tree.arguments)
            tree = Tree(
                "EquivalentObjectProperties" if inverses == 1 else tree.head, (*tree.leaves(),)
            )
        head, arguments = general(tree.head), list(arguments_of(tree))
        texts, (first, sort) = [self._text(each) for each, _ in arguments], arguments[0]
        if head in ("Import", "Annotation"):
            return (
                ("", head, iri_of(str(first)))
                if head == "Import"
                else ("", "Annotations", " ".join(texts))
            )
        if head == "DLSafeRule":
            return None, "Rule", " -> ".join(self._text(side) for side, _ in arguments)
        if head == "Declaration":
            return f"{_FRAMES[self._sort(first)]}: {self._text(first.arguments[0])}", "", ""  # type: ignore[union-attr]
        if head == "AnnotationAssertion":
            frame = _FRAMES[self._kinds.get(iri_of(str(arguments[1][0])), "I")]
            return f"{frame}: {texts[1]}", "Annotations", f"{texts[0]} {texts[2]}"
        if head == "ClassAssertion":
            return f"Individual: {texts[1]}", "Types", texts[0]
        if head.endswith("PropertyAssertion"):
            return (
                f"Individual: {texts[1]}",
                "Facts",
                f"{'not ' * ('Negative' in head)}{texts[0]} {texts[2]}",
            )
        if isinstance(first, Tree) and first.head == "ObjectPropertyChain":
            return f"ObjectProperty: {texts[1]}", "SubPropertyChain", texts[0]
        frame = f"{_FRAMES[sort]}: {texts[0]}"
        if head in _SECTIONS:
            return frame, _SECTIONS[head], ", ".join(filter(None, texts[1:]))
        if len(texts) == 1:
            return frame, "Characteristics", head.removesuffix("Property")
        if len(texts) == 2 and isinstance(first, str):
            return frame, next(_OF_TWO[word] for word in _OF_TWO if head.startswith(word)), texts[1]
        return None, head, ", ".join(texts)

    def _sort(self, entity: Tree | str) -> str:
        assert isinstance(entity, Tree)
        return next(arguments_of(entity))[1]

    def _notes(self, annotations: Sequence[Annotation]) -> str:
        notes = [
            f"{self._notes(nested)}{self._text(name)} {self._text(value)}"
            for name, value, nested in annotations
        ]
        return f"Annotations: {', '.join(notes)} " if notes else ""

    def _text(self, node: Tree | str, inner: bool = False) -> str:
        if isinstance(node, str):
            return node if node.isdigit() else self._show(node)
        head, texts = general(node.head), [self._text(each, True) for each in node.arguments]
        if head == "Variable":
            return f"?{iri_of(str(node.arguments[0]))}"
        if head.endswith("Atom"):
            predicate = _ATOMS.get(head) or texts.pop(0)
            return f"{predicate}({', '.join(texts)})"
        if head == "OneOf":
            return f"{{{', '.join(texts)}}}"
        if head == "InverseOf":
            return f"inverse ({texts[0]})"
        if head == "DatatypeRestriction":
            facets = (
                FACETS.get(str(f), str(f)[:-1].rpartition("#")[2]) for f in node.arguments[1::2]
            )
            return f"{texts[0]}[{', '.join(map(' '.join, zip(facets, texts[2::2], strict=True)))}]"
        if head in _WORDS:
            number = [texts.pop(0)] if head.endswith("Cardinality") else []
            text = " ".join([texts[0], _WORDS[head], *number, *texts[1:]])
        elif head in ("ComplementOf", "HasSelf"):
            text = f"not {texts[0]}" if head == "ComplementOf" else f"{texts[0]} Self"
        else:
            text = {"IntersectionOf": " and ", "UnionOf": " or ", "PropertyChain": " o "}.get(
                head, ", "
            ).join(texts)
        return f"({text})" if inner else text
