"""Writes a result into the user's own table. The ontologies stay in their files."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cached_property
from urllib.parse import unquote

from dllite_asp.errors import InputError, caution
from dllite_asp.formats.delimited import Row, joined, newline_in
from dllite_asp.formats.dl.tokens import quoted
from dllite_asp.formats.drafts import Output
from dllite_asp.formats.names import and_more
from dllite_asp.formats.spreadsheets.layout import Cell, TableLayout, triple_of
from dllite_asp.formats.spreadsheets.reader import leading_columns
from dllite_asp.formats.spreadsheets.rows import dialect_of, rows_in
from dllite_asp.formats.spreadsheets.values import token_by_its_look
from dllite_asp.model.assertions import Assertion, Fact
from dllite_asp.model.document import Triple
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import BARE_NAMESPACE, FULL_NAMES, iri_of, local_name
from dllite_asp.model.terms import is_literal, spelling_of, text_and_suffix
from dllite_asp.model.vocabulary import TYPE

_REMEDY = "Write another syntax, such as .ttl, or give --lossy to leave that out."


def write_table(kb: KnowledgeBase, out: Output) -> None:
    files = sorted(kb.document.files, key=lambda each: each.path != out.path.resolve())
    file = next((each for each in files if isinstance(each.layout, TableLayout)), None)
    if not (file and isinstance(layout := file.layout, TableLayout)):
        cause = "only a table or mappings that were read can be written as a table"
        remedy = "Use another suffix, such as .ttl or .dl."
        raise InputError(cause, remedy=remedy, file=str(out.path))
    kb = kb.without_imports()
    before = layout.read if out.before is None else out.before.without_imports()
    table, lost, fresh = _Table(layout, kb), before - kb, kb - before
    # Each fact is taken out first, since a new one may need its cell.
    held = [*lost.axioms, *table.remove(list(lost.facts))]
    _refuse("that another input has lost", held, out, "Protect it with --protect. ")
    _refuse(
        "", [*fresh.axioms, *table.add(fresh.facts)], out, "Try --basis asserted. " * bool(lost)
    )
    if (before - layout.read) - lost:
        caution(f"{out.path} holds only the table. The other inputs stay in their files.")
    delimiter = None if out.suffix == file.suffix else "\t" if out.suffix == ".tsv" else ","
    out.write([table.text(delimiter)])


def _refuse(what: str, assertions: list[Assertion], out: Output, advice: str) -> None:
    if assertions:
        said = f"{what} {min(map(str, assertions))}{and_more(len(assertions) - 1)}".lstrip()
        if not out.lossy:
            raise InputError(f"the table cannot say {said}", remedy=advice + _REMEDY)
        caution(f"The table cannot say {said}. That is left out.")


class _Table:
    def __init__(self, layout: TableLayout, kb: KnowledgeBase) -> None:
        self._layout, self._kb, self._dialect = layout, kb, dialect_of(layout.text)
        self._rows = {row.line: row for row in rows_in(layout.text, "")}
        self._header = next(iter(self._rows.values()), Row(0, "", [])).cells
        self._leading = leading_columns(self._header) or [0, 1, 2][: 3 if layout.has_triples else 1]
        self._changes: dict[int, dict[int, str]] = defaultdict(dict)
        self._gone: set[int] = set()
        self._new_lines: list[int] = []

    def remove(self, facts: list[Fact]) -> set[Fact]:
        """Empty their cells, or take out their rows of triples. Return those that have none."""
        missing = set(facts)
        for fact, cell in self._layout.cells_of(facts):
            missing.discard(fact)
            if self._layout.has_triples:
                self._gone.add(cell.line)
                continue
            cells = self._rows[cell.line].cells
            own = (n for n in self._columns_headed({cell.predicate}) if cells[n] == cell.other)
            self._changes[cell.line].update(dict.fromkeys(own, ""))
        return missing

    def add(self, facts: Iterable[Fact]) -> list[Fact]:
        """Put each fact into an empty cell or a new row. Return those that have no column."""
        return [fact for fact in facts if not self._add(fact)]

    def _add(self, fact: Fact) -> bool:
        if not (triple := triple_of(fact)) or not self._header:
            return False
        subject = self._spelt(triple[0])
        other = self._value(fact) if is_literal(triple[2]) else self._spelt(triple[2])
        if self._layout.has_triples:
            cells = subject, self._spelt(triple[1]), other
            self._new_row().update(zip(self._leading, cells, strict=True))
            return True
        columns = self._columns_headed({cell.predicate for cell in self._examples[triple[1]]})
        if not (columns := columns or self._empty_columns_for(triple[1])):
            return False
        for line in self._lines_of[subject]:
            cells_now = dict(enumerate(self._rows[line].cells if line > 0 else ()))
            if free := [n for n in columns if not (cells_now | self._changes[line]).get(n)]:
                self._changes[line][free[0]] = other
                return True
        self._new_row().update({self._leading[0]: subject, columns[0]: other})
        self._lines_of[subject].append(self._new_lines[-1])
        return True

    def _new_row(self) -> dict[int, str]:
        self._new_lines.append(line := -1 - len(self._new_lines))
        self._changes[line] = dict.fromkeys(range(len(self._header)), "")
        return self._changes[line]

    def _columns_headed(self, headers: set[str]) -> list[int]:
        return [
            n for n, each in enumerate(self._header) if each in headers and n != self._leading[0]
        ]

    def _empty_columns_for(self, predicate: str) -> list[int]:
        """A column without any cell has not been read, so only its header tells what it is."""
        word = "type" if predicate == TYPE else self._spelt(predicate)
        return self._columns_headed({h for h in self._header if h.casefold() == word.casefold()})

    @cached_property
    def _lines_of(self) -> dict[str, list[int]]:
        lines = defaultdict(list)
        for row in list(self._rows.values())[1:]:
            lines[row.cells[self._leading[0]]].append(row.line)
        return lines

    @cached_property
    def _triples(self) -> list[tuple[Cell, Triple]]:
        pairs = zip(self._layout.cells, map(triple_of, self._layout.said), strict=True)
        return [(cell, triple) for cell, triple in pairs if triple]

    @cached_property
    def _examples(self) -> dict[str, set[Cell]]:
        """Map each predicate to a cell for each header, with the datatype that the cell got."""
        examples = defaultdict(set)
        for cell, (_, predicate, other) in self._triples:
            is_plain = is_literal(other) and '"' not in cell.other
            datatype = text_and_suffix(spelling_of(other))[1] if is_plain else ""
            examples[predicate].add(Cell(0, "", cell.predicate, datatype))
        return examples

    @cached_property
    def _spellings(self) -> dict[str, str]:
        """A name is spelt as the table has it, or else as short as is safe."""
        names = [entity.name for entity in self._kb.entities]
        counts = Counter(map(local_name, names))
        is_short = any(":" not in cell.predicate for cell in self._layout.cells[:100])
        short = {iri_of(n): local_name(n) for n in names if is_short and counts[local_name(n)] == 1}
        own = (
            pair for cell, triple in self._triples for pair in zip(triple, cell[1:], strict=True)
        )
        return {TYPE: "rdf:type", **short, **dict(own)}

    def _spelt(self, name: str) -> str:
        if name in self._spellings:
            return self._spellings[name]
        words = unquote(name[1:-1].removeprefix(BARE_NAMESPACE))
        is_bare = name[1:].startswith(BARE_NAMESPACE) and re.fullmatch(r"\w(?:[\w .-]*\w)?", words)
        return words if is_bare else name.removeprefix("<").removesuffix(">")

    def _value(self, fact: Fact) -> str:
        """A value goes without quotes if it is read back so, and no spreadsheet would run it."""
        token = FULL_NAMES.term(spelling := spelling_of(fact.terms[-1]))
        text, datatype = text_and_suffix(spelling)
        triple = triple_of(fact)
        assert triple
        is_typical = datatype and any(each.other == datatype for each in self._examples[triple[1]])
        is_a_string = not datatype and token_by_its_look(text) == quoted(text)
        is_safe = re.fullmatch(r'[^\s=+@"-](?:.*\S)?', text)
        return text if (is_typical or is_a_string) and is_safe else token

    def text(self, delimiter: str | None) -> str:
        """Return the table, with another `delimiter` if one is given."""
        dialect, newline = self._dialect, newline_in(self._layout.text)
        rows = (row for row in dialect.rows(self._layout.text, "") if row.line not in self._gone)
        texts = [
            dialect.edited(text, self._changes[line]) if line in self._changes else text
            for line, text, _ in (*rows, *(Row(line, newline, []) for line in self._new_lines))
        ]
        text = joined(texts, newline)
        if delimiter is None or (delimiter == "\t") == (dialect.delimiter == "\t"):
            return text
        other = type(dialect)(delimiter)
        return "".join(
            other.edited(newline, dict(enumerate(cells)))
            for _, written, cells in dialect.rows(text, "")
            if not written.startswith("sep=")
        )
