"""Reads CSV and TSV, with a triple or an individual in each row. See `docs/reference/files.md`."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from urllib.parse import quote

from dllite_asp.clock import on_the_clock
from dllite_asp.errors import InputError, caution
from dllite_asp.formats.delimited import Row
from dllite_asp.formats.dl.reader import DlInput
from dllite_asp.formats.dl.syntax import Atom, Phrase, Script
from dllite_asp.formats.dl.tokens import (
    is_name,
    is_soft,
    spelling_of_value,
)
from dllite_asp.formats.mappings.foreign import vet_header
from dllite_asp.formats.rdf.lines import table_of_triples
from dllite_asp.formats.rdf.reader import RdfInput
from dllite_asp.formats.spreadsheets.layout import Cell, TableLayout
from dllite_asp.formats.spreadsheets.rows import dialect_of, rows_in, warn_of_swallowed_rows
from dllite_asp.formats.spreadsheets.values import Values, lone_token, token_by_its_look
from dllite_asp.model.assertions import Fact
from dllite_asp.model.document import Triple
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import BARE_NAMESPACE, FULL_NAMES, name_of
from dllite_asp.model.vocabulary import (
    ANNOTATION_PROPERTIES,
    STANDARD_PREFIXES,
    TYPE,
    is_reserved,
    owl,
    rdfs,
)

_TYPING = ("a", "type", "class", "concept", "rdf:type", TYPE.lower(), TYPE[1:-1].lower())
_TRIPLE_HEADERS = (
    ["subject", "predicate", "object"],
    ["s", "p", "o"],
    ["subject", "property", "object"],
)
_TEXTS = ("rdfs:label", "rdfs:comment", rdfs("label"), rdfs("comment"))
_STANDARD = {
    spelt.lower(): spelt
    for spelt in map(FULL_NAMES.term, (*ANNOTATION_PROPERTIES, owl("sameAs"), owl("differentFrom")))
}
_SUBJECT_HEADERS = (["id"], ["iri"], ["individual"])
_FIRST_ROWS = 200
_NUMBER = r"[+-]?[0-9]*\.?[0-9]+(?:[eE][+-]?[0-9]+)?"


@dataclass
class Spreadsheet:
    """A table in which all names are full IRIs is a plain RDF graph. Any other has a script."""

    label: str
    text: str
    cells: list[Cell]
    has_triples: bool
    first_rows: list[list[str]]
    script: Script | None = None
    in_rdf: list[bool] = field(default_factory=list)
    """For each cell, this tells whether the script has it as a triple, or else as a sentence."""
    _triples: list[Triple] = field(default_factory=list)

    def graph(self, values: Values | None = None) -> RdfInput | None:
        """At first the cells are read by their look, and again when their `values` are known."""
        if self.script:
            return None
        self._triples = self.triples(values)
        return RdfInput(table_of_triples(self._triples), self.label, {})

    def layout(self, kb: KnowledgeBase, text: DlInput | None) -> TableLayout:
        """`kb` is what the table came to, and `text` is its script once that is built."""
        said: Sequence[Fact | Triple] = self._triples
        if text:
            facts, triples = (each for _, each in text.said), iter(text.triples())
            said = [next(triples if is_rdf else facts) for is_rdf in self.in_rdf]  # type: ignore[misc]
        return TableLayout(self.text, self.has_triples, self.cells, said, kb)

    def triples(self, values: Values | None = None) -> list[Triple]:
        """Raises ValueError for a name that other inputs have to settle."""
        valued, triples = self.valued(), []
        for line, subject, predicate, other in on_the_clock(self.cells):
            if predicate.lower() in _TYPING:
                triples.append((_node(subject), TYPE, _node(other)))
                continue
            name = _node(predicate)
            if values and (token := values.token(other, name_of(name), line, self.label)):
                other = spelling_of_value(token, _node)
            elif predicate in valued and not (_is_iri(other) or is_soft(other)):
                other = spelling_of_value(token_by_its_look(other), _node)
            else:
                other = _node(other)
            triples.append((_node(subject), name, other))
        return triples

    @property
    def has_ranges(self) -> bool:
        return any(predicate.endswith(("range", "range>")) for _, _, predicate, _ in self.cells)

    def valued(self) -> set[str]:
        """The predicates that look like attributes."""
        return {predicate for _, _, predicate, other in self.cells if not _is_term(other)}


def parse_spreadsheet(text: str, label: str) -> Spreadsheet:
    rows = rows_in(text, label)
    warn_of_swallowed_rows(rows, dialect_of(text).delimiter, label)
    sheet = sheet_of(text, rows, label, warning=True)
    try:
        sheet.triples()
    except ValueError:
        return with_a_script(sheet)
    return sheet if rows else with_a_script(sheet)


def with_a_script(sheet: Spreadsheet) -> Spreadsheet:
    """Unlike a graph, a script knows the line of each fact."""
    sheet.script, valued = Script(sheet.label, []), sheet.valued()
    for line, subject, predicate, other in on_the_clock(sheet.cells):
        cells, known = (subject, predicate, other), len(sheet.script.triples)
        _say(sheet.script, line, cells, is_value=predicate in valued)
        sheet.in_rdf.append(len(sheet.script.triples) > known)
    return sheet


def sheet_of(text: str, rows: list[Row], label: str, *, warning: bool) -> Spreadsheet:
    if not rows:
        return Spreadsheet(label, text, [], False, [])
    (line, _, header), *body = rows = _subject_first(rows, label)
    vet_header(header, label)
    if len(header) < 2:
        raise InputError("there is only one column", remedy=_FORMS, file=label, line=line)
    if {"subject_id", "predicate_id"} <= {cell.lower() for cell in header}:
        cause = "these are the columns of SSSOM, but the lines above them are no header of SSSOM"
        raise InputError(cause, remedy="Begin each of those with #.", file=label, line=line)
    headed = [cell.lower() for cell in header[:3]] in _TRIPLE_HEADERS
    has_triples = headed or (
        len(header) > 2 and (_is_iri(header[0]) or header[1].lower() in ("a", "rdf:type"))
    )
    body = rows if has_triples and not headed else body
    if has_triples:
        if warning and any(any(row.cells[3:]) for row in rows):
            caution(f"{label}: the columns after subject, predicate and object give no facts.")
        cells = [Cell(row.line, *[*row.cells, "", ""][:3]) for row in body]
    else:
        cells = list(_by_column(rows[0], body, label))
    _warn_of_strays(cells, label)
    if short := next((cell for cell in on_the_clock(cells) if not all(cell)), None):
        raise InputError("this row lacks a cell", remedy=_FORMS, file=label, line=short.line)
    return Spreadsheet(label, text, cells, has_triples, [row.cells for row in body[:_FIRST_ROWS]])


def _node(cell: str) -> str:
    prefix, _, local = cell.partition(":")
    cell = STANDARD_PREFIXES[prefix] + local if local and prefix in STANDARD_PREFIXES else cell
    if not (_is_iri(cell) or is_soft(cell)):
        raise ValueError(cell)
    return cell if is_soft(cell) else _name(cell)


def _say(script: Script, line: int, cells: tuple[str, str, str], *, is_value: bool) -> None:
    """`is_value` is a guess, for a property whose kind no other input tells."""
    subject, other = (cell if is_soft(cell) else _name(cell) for cell in cells[::2])
    typing = cells[1].lower() in _TYPING
    predicate = TYPE if typing else _STANDARD.get(cells[1].lower()) or _name(cells[1])
    value = token_by_its_look(cells[2])
    guess, otherwise = (value, other) if is_value else (other, value)
    if _is_reserved(other if typing else predicate):
        # A label, say, or `owl:differentFrom`. It means what it does in RDF.
        is_text = predicate in _TEXTS or (is_value and not (typing or _is_iri(cells[2])))
        script.triples.append((line, [subject, predicate, value if is_text else other]))
    elif typing:
        script.sentences.append((line, Atom(Phrase(other), (subject,))))
    else:
        atom = Atom(Phrase(predicate), (subject, guess), otherwise=otherwise, cell=cells[2])
        script.sentences.append((line, atom))


def _is_reserved(name: str) -> bool:
    return is_reserved(name) or name.startswith(tuple(f"{each}:" for each in STANDARD_PREFIXES))


_FORMS = "Use the columns subject, predicate and object; or an individual, type and properties."


def leading_columns(header: list[str]) -> list[int]:
    """Return the columns of subject, predicate and object, or of the individual, if so headed."""
    header = [cell.lower() for cell in header]
    named = (names for names in (*_TRIPLE_HEADERS, *_SUBJECT_HEADERS) if set(names) <= set(header))
    return [header.index(name) for name in next(named, ())]


def _subject_first(rows: list[Row], label: str) -> list[Row]:
    """Columns that the header names may stand in any order."""
    first = leading_columns(header := rows[0].cells)
    if first == list(range(len(first))):
        return rows
    if len(first) == 1:
        name = header[first[0]].lower()
        caution(f"{label}: the individuals are read from `{name}`, not from column 1.")
    if short := [line for line, _, cells in rows if len(cells) <= max(first)]:
        raise InputError("this row lacks a cell", remedy=_FORMS, file=label, line=short[0])
    return [
        Row(
            line, "", [cells[n] for n in first] + [c for n, c in enumerate(cells) if n not in first]
        )
        for line, _, cells in rows
    ]


def _warn_of_strays(triples: list[Cell], label: str) -> None:
    """A sum, or `n/a` among numbers, is read as it stands. That may not be meant."""
    numeric = {predicate for _, _, predicate, other in triples if re.fullmatch(_NUMBER, other)}
    for line, subject, predicate, other in triples:
        if subject.lower() in ("total", "sum"):
            caution(f"{label}:{line}: {subject} is read as an individual.")
        elif predicate in numeric and not re.fullmatch(_NUMBER, other):
            caution(f"{label}:{line}: {other[:40]!r} is no number, unlike others for {predicate}.")
            numeric.remove(predicate)


def _by_column(first: Row, body: list[Row], label: str) -> Iterator[Cell]:
    header = first.cells
    width = len(header) - next(n for n, cell in enumerate(reversed(header)) if cell)
    gaps = [n for n in range(1, width) if not header[n]]
    if gap := next((n for n in gaps for row in body if any(row.cells[n : n + 1])), None):
        cause = f"this row is taken for the header, but has no name for column {gap + 1}"
        remedy = "Give one header row, without merged titles above it."
        raise InputError(cause, remedy=remedy, file=label, line=first.line)
    for line, _, cells in body:
        if any(cells[width:]) or len(cells) < width:
            cause = f"this row has {len(cells)} cells, and the header {width}"
            remedy = "Quote the cells that hold the separator, or check that the file is complete."
            raise InputError(cause, remedy=remedy, file=label, line=line)
        yield from (
            Cell(line, cells[0], p, cell)
            for p, cell in zip(header[1:], cells[1:], strict=False)
            if cell
        )


def _is_iri(cell: str) -> bool:
    return bool(re.fullmatch(r'<?(?:https?://|urn:|file:)[^\s<>"{}|^`\\]*>?', cell))


def _is_term(cell: str) -> bool:
    return _is_iri(cell) or is_soft(cell) or is_name(lone_token(cell) or "?")


def _name(cell: str) -> str:
    if _is_iri(cell):
        return f"<{cell.strip('<>')}>"
    token = lone_token(cell)
    return token if token and is_name(token) else f"<{BARE_NAMESPACE}{quote(cell, safe='')}>"
