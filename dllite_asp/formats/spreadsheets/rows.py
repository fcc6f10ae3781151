"""Finds the separator and the header of a table, and the rows below that."""

import re

from dllite_asp.errors import caution
from dllite_asp.formats.delimited import Dialect, Row

_WORDS_OF_A_HEADER = {"id", "iri", "individual", "type", "subject", "predicate"}
_SEPARATOR_HINT = re.compile(r'"?sep=(.)"?\r?\n')
_SAMPLE = 20_000


def dialect_of(text: str) -> Dialect:
    start, hint = text[:_SAMPLE], _SEPARATOR_HINT.match(text)
    sample = re.sub(r'"[^"]*"|<[^<>\s]*>', "", start).splitlines()[:20]
    delimiter = hint[1] if hint else max("\t;|,", key=lambda d: sum(d in line for line in sample))
    # Terms of N-Triples bring their own quotes.
    own_quotes = re.search(r'"(\^\^|@[a-z])', start) and '""' not in start
    return Dialect(delimiter, has_quotes=not own_quotes, is_strict=True)


def rows_in(text: str, label: str) -> list[Row]:
    """Return the rows from the header on, without the empty ones and the spaces around cells."""
    rows = [
        Row(line, written, [cell.strip() for cell in cells])
        for line, written, cells in dialect_of(text).rows(text, label)
    ][bool(_SEPARATOR_HINT.match(text)) :]
    rows = [row for row in rows if any(row.cells) and not row.cells[0].startswith("# ")]
    # A title has one cell, and a header several.
    del rows[: next((n for n, row in enumerate(rows) if sum(map(bool, row.cells)) > 1), 0)]
    # Merged cells above the header leave gaps in their row.
    start = next((n for n, row in enumerate(rows[:3]) if _is_a_header(row)), 0)
    return rows if any(all(row.cells) for row in rows[:start]) else rows[start:]


def _is_a_header(row: Row) -> bool:
    return not _WORDS_OF_A_HEADER.isdisjoint(map(str.lower, row.cells))


def warn_of_swallowed_rows(rows: list[Row], delimiter: str, label: str) -> None:
    """Two stray quotes make one cell of all the rows between them."""
    for row in rows:
        lines = row.text.splitlines() if '"' in row.text else ()
        if lines[1:] and all(each.count(delimiter) + 1 >= len(rows[0].cells) for each in lines):
            caution(
                f"{label}:{row.line}: a cell in quotes goes on over {len(lines):,} lines that "
                "look like rows. If they are, close the quote."
            )
