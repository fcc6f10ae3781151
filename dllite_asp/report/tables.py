"""Answers and comparisons as tables: for a terminal, as JSON, and for a spreadsheet."""

import csv
import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from operator import add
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
from dllite_asp.report.wording import outcomes_in_words, percent, plural
from dllite_asp.spaces.count import all_digits

DELIMITERS = {".csv": ",", ".tsv": "\t"}
_ROWS_SHOWN = 50
_NUMBER = r"[+-]?[0-9]*\.?[0-9]+(?:[eE][+-]?[0-9]+)?"


def aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def answers_json(answers: Answers) -> dict[str, object]:
    rows = [[t[1:-1] if is_iri(t) else FULL_NAMES.term(t) for t in row] for row in answers]
    data: dict[str, object] = {"variables": list(answers.variables), "answers": rows}
    if answers.outcomes is not None:
        data |= {"count": answers.outcomes.digits, "shares": all_digits(answers.shares)}
    return data


def share_cells(answers: Answers, size: int) -> list[list[str]]:
    """Return the last cells of the header and of the first rows. Without shares, they are none."""
    if (total := answers.outcomes) is None:
        return [[]] * (1 + size)
    return [["share"], *([percent(Fraction(each, total))] for each in answers.shares[:size])]


def answer_lines(answers: Answers, notation: Notation, *, full: bool) -> Iterator[str]:
    if not answers.variables:
        yield yes_or_no(answers)
        return
    shown = answers if full else answers[:_ROWS_SHOWN]
    if shown:
        notation.expect(term for row in shown for term in row)
        header = [f"?{variable}" for variable in answers.variables]
        rows = [header, *(list(map(notation.term, row)) for row in shown)]
        yield from aligned(list(map(add, rows, share_cells(answers, len(shown)))))
    hint = " (--full or -o gives all)" * (len(shown) < len(answers))
    among = f", across {outcomes_in_words(answers.outcomes)}" if answers.outcomes else ""
    yield f"{plural(len(answers), 'answer')}{hint}{among}."


def yes_or_no(answers: Answers) -> str:
    if not (answers and answers.outcomes):
        return "Yes." if answers else "No."
    part = percent(Fraction(answers.shares[0], answers.outcomes))
    return f"Yes, in {part} of {outcomes_in_words(answers.outcomes)}."


def check_table_path(path: Path) -> None:
    if path.suffix.lower() not in DELIMITERS:
        raise InputError(
            "a table cannot be written there", remedy="Use .csv or .tsv.", file=str(path)
        )
    check_writable(path)


def write_table(answers: Answers, path: Path) -> None:
    with replacing(path) as draft, draft.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, delimiter=DELIMITERS[path.suffix.lower()])
        header, rows = answers.variables, [list(map(plain_text, row)) for row in answers]
        if not header:
            header, rows = ("answer",), [["true" if answers else "false"]]
        if answers.outcomes:
            header = *header, "share", "outcomes"
            figures = zip(
                answers.fractions or [0], all_digits(answers.shares) or ["0"], strict=True
            )
            rows = [[*row, str(part), n] for row, (part, n) in zip(rows, figures, strict=False)]
        writer.writerows(map(as_cell, row) for row in [header, *rows])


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
