"""The levels that a column of a table gives to the facts of its rows."""

import re
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from decimal import Decimal
from pathlib import Path

from dllite_asp.errors import InputError
from dllite_asp.formats.delimited import Row
from dllite_asp.formats.opened import Opened
from dllite_asp.formats.packing import unpacked
from dllite_asp.formats.settling import Settled
from dllite_asp.formats.sources import text_of_a_table
from dllite_asp.formats.spreadsheets.reader import sheet_of, with_a_script
from dllite_asp.formats.spreadsheets.rows import rows_in
from dllite_asp.model.assertions import Assertion
from dllite_asp.model.knowledge_base import KnowledgeBase

_Value = Decimal | datetime
_REMEDY = "Give numbers, or dates and times as in 2020-01-31 or 2020-01-31T14:30:00+01:00."


def levels_by_column(
    tables: Iterable[Path], column: str, kb: KnowledgeBase
) -> dict[Assertion, int]:
    """The least value is level 1, the next level 2, and so on. A repeated fact gets its highest."""
    values: dict[Assertion, _Value] = {}
    first = None
    for table in tables:
        for fact, value, line in _values_in(table, column, kb):
            first = value if first is None else first
            if type(value) is not type(first):
                cause = f"the column {column} has both numbers and dates"
                raise InputError(cause, remedy="Use one of the two.", file=str(table), line=line)
            values[fact] = max(value, values.get(fact, value))
    levels = {value: level for level, value in enumerate(sorted(set(values.values())), start=1)}
    return {fact: levels[value] for fact, value in values.items()}


def _values_in(
    table: Path, column: str, kb: KnowledgeBase
) -> Iterator[tuple[Assertion, _Value, int]]:
    label = str(table)
    with unpacked(table, label) as (path, _):
        text, _ = text_of_a_table(path, label)
    if not (rows := rows_in(text, label)):
        return
    position = _position(column, rows, label)
    cells = {line: row[position] for line, _, row in rows if row[position:]}
    sheet = with_a_script(sheet_of(text, rows, label, warning=False))
    settled = Settled({table: Opened(label, sheet.script, sheet=sheet)}, kb)
    settled.build_all()
    for line, fact in settled.texts[table].said:
        if cell := cells.get(line):
            yield fact, _value(cell, label, line), line


def _position(column: str, rows: list[Row], label: str) -> int:
    line, _, header = rows[0]
    names, width = [cell.casefold() for cell in header], max(len(row.cells) for row in rows)
    if column.casefold() in names:
        return names.index(column.casefold())
    if re.fullmatch("[0-9]{1,9}", column) and 1 <= int(column) <= width:
        return int(column) - 1
    remedy = f"Give its header, or its number from 1 to {width}."
    raise InputError(f"there is no column {column}", remedy=remedy, file=label, line=line)


def _value(cell: str, label: str, line: int) -> _Value:
    """A time without a zone is in UTC."""
    text = typed[1] if (typed := re.fullmatch(r'"(.*)"(?:\^\^\S+)?', cell)) else cell
    if re.fullmatch(r"[+-]?[0-9]*\.?[0-9]+(?:[eE][+-]?[0-9]{1,4})?", text):
        return Decimal(text)
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        cause = f"{cell[:60]} gives no level"
        raise InputError(cause, remedy=_REMEDY, file=label, line=line) from None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
