"""Answers and comparisons as tables: for a terminal, as JSON, and for a spreadsheet."""

import csv
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from dllite_asp.errors import Error, InputError
from dllite_asp.evolution.change import delta_of
from dllite_asp.formats import check_writable, replacing
from dllite_asp.model.assertions import Assertion
from dllite_asp.model.notation import FULL_NAMES, Notation
from dllite_asp.model.terms import is_iri, plain_text
from dllite_asp.querying.answering import Answers
from dllite_asp.querying.comparison import Comparison
from dllite_asp.report.naming import with_labels
from dllite_asp.report.wording import plural

DELIMITERS = {".csv": ",", ".tsv": "\t"}
_ROWS_SHOWN = 50
_NUMBER = r"[+-]?[0-9]*\.?[0-9]+(?:[eE][+-]?[0-9]+)?"


def aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def answers_json(answers: Answers) -> dict[str, object]:
    rows = [[t[1:-1] if is_iri(t) else FULL_NAMES.term(t) for t in row] for row in answers]
    return {"variables": list(answers.variables), "answers": rows}


def answer_lines(answers: Answers, notation: Notation, *, full: bool) -> Iterator[str]:
    if not answers.variables:
        yield "Yes." if answers else "No."
        return
    shown = answers if full else answers[:_ROWS_SHOWN]
    if shown:
        notation.expect(term for row in shown for term in row)
        header = [f"?{variable}" for variable in answers.variables]
        yield from aligned([header, *(list(map(notation.term, row)) for row in shown)])
    hint = " (--full or -o gives all)" * (len(shown) < len(answers))
    yield f"{plural(len(answers), 'answer')}{hint}."


def check_table_path(path: Path) -> None:
    if path.suffix.lower() not in DELIMITERS:
        raise InputError(
            "a table cannot be written there", remedy="Use .csv or .tsv.", file=str(path)
        )
    check_writable(path)


def write_table(answers: Answers, path: Path) -> None:
    with replacing(path) as draft, draft.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, delimiter=DELIMITERS[path.suffix.lower()])
        if answers.variables:
            writer.writerow(map(as_cell, answers.variables))
            writer.writerows(map(as_cell, map(plain_text, row)) for row in answers)
        else:
            writer.writerows([["answer"], ["true" if answers else "false"]])


def as_cell(value: object) -> object:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    if (
        isinstance(value, str)
        and re.match(r"\s*[=+\-@]|[\t\r]", value)
        and not re.fullmatch(_NUMBER, value)
    ):
        return f"'{value}"
    return value


def comparison_cells(
    results: Comparison, rows: Mapping[Assertion, Mapping[str, bool]], notation: Notation
) -> list[list[str]]:
    deltas = {name: delta_of(each) for name, each in results.changes.items()}
    table = [["", *deltas]]
    for assertion, kept in rows.items():
        table.append([notation.assertion(assertion), *("kept" if kept[n] else "-" for n in deltas)])
    table.append(["removed", *(f"{len(delta.removed):,}" for delta in deltas.values())])
    table.append(["rescued", *(f"{len(delta.rescued):,}" for delta in deltas.values())])
    return table


def refusal_lines(results: Comparison, notation: Notation) -> Iterator[str]:
    for name, error in results.items():
        if isinstance(error, Error):
            yield f"{name}: {with_labels(str(error).splitlines()[0], notation)}"
