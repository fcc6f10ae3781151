"""Writes OBO, into the user's own file if there is one."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from dllite_asp.formats.obo.clauses import (
    HEADER,
    TYPEDEF,
    Clause,
    Frame,
    escaped,
    frames_in,
    in_quotes,
)
from dllite_asp.formats.obo.editor import Editor, key_of
from dllite_asp.formats.obo.meaning import TRUE
from dllite_asp.formats.obo.phrasing import ORDER, spelt
from dllite_asp.formats.obo.reader import OboText
from dllite_asp.formats.obo.vocabulary import SCOPES, XREF, Identifiers, property_for
from dllite_asp.formats.structural.ontology import Ontology
from dllite_asp.model.notation import iri_of
from dllite_asp.model.terms import is_literal, text_and_suffix
from dllite_asp.model.vocabulary import OBO, rdfs

_AFTER_THE_DEFINITIONS = ORDER[HEADER][ORDER[HEADER].index("synonymtypedef") :]


def obo_text(ontology: Ontology) -> Iterator[str]:
    lines = [f"{line}\n" for line in _Skeleton(ontology).lines()]
    editor = Editor(OboText(lines, frames_in(lines, ""), OBO), range(len(lines) + 1), ontology.iris)
    editor.add(ontology.entries)
    return editor.lines()


def edited_obo(text: OboText, before: Ontology, after: Ontology) -> Iterable[str] | None:
    """Gives None if the file has no place for the change from `before` to `after`."""
    had, has = ({key_of(entry): entry for entry in each.entries} for each in (before, after))
    added = [entry for key, entry in has.items() if key not in had]
    editor = Editor(*_with_definitions(text, _Skeleton(Ontology("", entries=added))))
    if before.iris != after.iris or not editor.remove([had[key] for key in had.keys() - has]):
        return None
    editor.add(added)
    return editor.lines()


def _with_definitions(text: OboText, skeleton: "_Skeleton") -> tuple[OboText, set[int]]:
    """Add the subsets, synonym types and short ids that a change brings, and give their lines."""
    meaning, header = text.meaning(), text.frames[0].clauses
    clauses = list(skeleton.definitions(meaning.ids))
    framed = {meaning.subject_of(frame) for frame in text.frames if frame.kind == TYPEDEF}
    relations = list(skeleton.relations(text.frames[0], meaning.ids, framed))
    if not (clauses or relations):
        return text, set()
    newline = text.newline
    lines = [*text.lines[:-1], *(last.rstrip("\r\n") + newline for last in text.lines[-1:])]
    later = [c.line for c in header if c.tag in _AFTER_THE_DEFINITIONS]
    place = min(later, default=max((c.line for c in header), default=0) + 1) - 1
    lines[place:place] = (f"{clause}{newline}" for clause in clauses)
    fresh = {*range(place + 1, place + len(clauses) + 1)}
    fresh.update(range(len(lines) + 1, len(lines) + len(relations) + 1))
    lines += (line + newline for line in relations)
    return OboText(lines, frames_in(lines, ""), text.base), fresh


class _Skeleton:
    """The clauses of a new file by which all others are read."""

    def __init__(self, ontology: Ontology) -> None:
        self._iris = [iri_of(iri)[1:-1] for iri in ontology.iris]
        self._said: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        """By property and subject. The header is the subject ""."""
        for tree, notes in ontology.entries:
            if tree.head in ("Annotation", "AnnotationAssertion") and not notes:
                name, *subject, value = tree.leaves()
                self._said[name]["".join(subject)].append(value)
            elif tree.head == "SubAnnotationPropertyOf" and not notes:
                sub, sup = tree.leaves()
                self._said[sup][sub].append(sup)

    def lines(self) -> Iterator[str]:
        header = Frame(HEADER, 0, list(self._identity()))
        ids = Identifiers([header])
        header.clauses += self.definitions(ids)
        yield from map(str, sorted(header.clauses, key=lambda each: ORDER[HEADER].index(each.tag)))
        yield from self.relations(header, ids, set())

    def relations(self, header: Frame, ids: Identifiers, framed: set[str]) -> Iterator[str]:
        """Yield frames for the relations that have a short id or annotate, unless `framed`."""
        shorthands, marks = map(
            self._said.__getitem__, map(property_for, ("shorthand", "is_metadata_tag"))
        )
        frames = []
        for name in {*shorthands, *(name for name in marks if TRUE in marks[name])} - {"", *framed}:
            own = [Clause("id", spelt(ids.identifier(name)))]
            xrefs = [
                Clause("xref", spelt(xref))
                for xref in self._texts(XREF, name)
                if xref == ids.identifier(name)
            ]
            if short := self._texts(property_for("shorthand"), name)[:1]:
                clauses = [Clause("id", spelt(short[0])), *xrefs]
                fits = Identifiers([header, Frame(TYPEDEF, 0, clauses)]).iri(short[0]) == name
                own = clauses if fits else own
            frames.append(own + [Clause("is_metadata_tag", "true")] * (TRUE in marks.get(name, ())))
        for clauses in sorted(frames):
            yield from ("", f"[{TYPEDEF}]", *map(str, clauses))

    def _identity(self) -> Iterator[Clause]:
        versions = self._texts(property_for("format-version"), "")
        yield Clause("format-version", escaped([*versions, "1.4"][0]))
        for own in self._iris[:1]:
            name = short[1] if (short := re.fullmatch(rf"{OBO}([\w/-]+)\.owl", own)) else own
            yield Clause("ontology", escaped(name))
            dated = rf"{OBO}{re.escape(name)}/(.+)/{re.escape(name)}\.owl"
            for found in filter(None, (re.fullmatch(dated, iri) for iri in self._iris[1:])):
                yield Clause("data-version", escaped(found[1]))

    def definitions(self, ids: Identifiers) -> Iterator[Clause]:
        for tag, words in ("subsetdef", rdfs("comment")), ("synonymtypedef", rdfs("label")):
            for name in sorted(self._said[property_for(tag)]):
                scopes = [w for w in SCOPES if SCOPES[w] in self._said[property_for("scope")][name]]
                text = in_quotes([*self._texts(words, name), ""][0])
                yield Clause(tag, " ".join([spelt(ids.identifier(name)), text, *scopes[:1]]))

    def _texts(self, name: str, subject: str) -> list[str]:
        values = self._said[name].get(subject, ())
        return [text_and_suffix(value)[0] for value in values if is_literal(value)]
