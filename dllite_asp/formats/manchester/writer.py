"""Writing Manchester syntax. The writer of py-horned-owl makes files that it cannot read again."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, partial

from dllite_asp import limits
from dllite_asp.errors import InputError, caution
from dllite_asp.formats.manchester.printer import Printer
from dllite_asp.formats.owl.rendering import Annotation
from dllite_asp.formats.rdf.turtle import Terms
from dllite_asp.formats.structural.functional import term_text
from dllite_asp.formats.structural.grammar import typed_leaves
from dllite_asp.formats.structural.ontology import Entry, Ontology
from dllite_asp.model.notation import iri_of
from dllite_asp.model.terms import is_blank

_OF_NAMES = {"Class", "NamedIndividual", "SubClassOf", "ClassAssertion", "ObjectPropertyAssertion"}
_FRAMED = {"Declaration", "AnnotationAssertion"}


def manchester_text(ontology: Ontology) -> Iterator[str]:
    """It has no place for some axioms, so another library has to show that it can read the text."""
    text = _Writer(ontology).text()
    if len(ontology.entries) < limits.BULK:
        _insist_on_readable(text)
    else:
        doubtful = [entry for entry in ontology.entries if not _is_surely_readable(entry)]
        _insist_on_readable(_Writer(replace(ontology, entries=doubtful)).text())
    yield text


def _is_surely_readable(entry: Entry) -> bool:
    """It speaks of named classes and individuals alone."""
    tree = entry.tree.arguments[0] if entry.tree.head == "Declaration" else entry.tree
    if entry.annotations or isinstance(tree, str) or tree.head not in _OF_NAMES:
        return False
    return all(isinstance(term, str) and not is_blank(term) for term in tree.arguments)


def _insist_on_readable(text: str) -> None:
    """Our own reader cannot judge this, since it takes names and forms that others refuse."""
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


class _Writer:
    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology
        self._terms = Terms(ontology.prefixes)
        declared = (tree for tree, _ in ontology.entries if tree.head == "Declaration")
        kinds = {iri_of(name): sort for tree in declared for name, sort in typed_leaves(tree)}
        self._printer = Printer(cache(partial(term_text, self._terms.short)), kinds)

    def text(self) -> str:
        return "\n".join([*self._lines(), ""])

    def _lines(self) -> Iterator[str]:
        ontology = self._ontology
        yield from (f"Prefix: {p}: <{namespace}>" for p, namespace in self._terms.prefixes.items())
        frames: dict[str, list[str]] = defaultdict(list)
        header = f"Ontology: {' '.join(map(iri_of, ontology.iris))}"
        frames[header] = []
        for entry in ontology.entries:
            frame, section, text = self._printer.place(entry.tree)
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
                    frames.setdefault(f"Individual: {self._printer.text(term)}", [])
        for frame, sections in frames.items():
            yield from (f"\n{frame}", *(f"    {section}" for section in sections))

    def _notes(self, annotations: Sequence[Annotation]) -> str:
        notes = [
            f"{self._notes(nested)}{self._printer.text(name)} {self._printer.text(value)}"
            for name, value, nested in annotations
        ]
        return f"Annotations: {', '.join(notes)} " if notes else ""
