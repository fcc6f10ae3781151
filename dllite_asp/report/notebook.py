"""How results show in a notebook, which asks a value for its `_repr_html_`."""

from collections.abc import Iterable, Sequence
from html import escape

from dllite_asp.evolution.change import Change
from dllite_asp.model.labels import ROWS_IN_A_NOTEBOOK, LabelledRows
from dllite_asp.model.notation import FULL_NAMES, Notation, in_quotes, printable
from dllite_asp.querying.answering import Answers
from dllite_asp.report.changes import ChangeText
from dllite_asp.report.legend import Legend
from dllite_asp.report.naming import notation_for
from dllite_asp.report.spaces import SpaceText, count_line
from dllite_asp.report.verdicts import unproven_lines
from dllite_asp.report.wording import plural
from dllite_asp.spaces.space import Space, evolution_of, glance_at


def _block(lines: Iterable[str], notation: Notation = FULL_NAMES) -> str:
    """Lines that are not indented are headings. The identifiers are folded away beneath."""
    legend, marked = Legend(), []
    for line in lines:
        legend.note(line, notation)
        text = escape(printable(line))
        marked.append(text if line.startswith(" ") else f"<b>{text}</b>")
    block = "<pre>" + "\n".join(marked) + "</pre>"
    if rows := "".join(_row("td", entry) for entry in legend.entries()):
        block += f"<details><summary>Identifiers</summary><table>{rows}</table></details>"
    return block


def _row(tag: str, cells: Sequence[str]) -> str:
    return f"<tr>{''.join(f'<{tag}>{escape(printable(cell))}</{tag}>' for cell in cells)}</tr>"


def _change(change: Change) -> str:
    notation = notation_for(change.before, change.kb)
    lines = [*ChangeText(change, notation).lines(), *unproven_lines(change.caveats, notation)]
    return _block(lines, notation)


def _space(space: Space) -> str:
    problem = evolution_of(space).problem
    notation = notation_for(problem.old, problem.new)
    count = count_line(glance_at(space), optimal=False)
    decisions = SpaceText(notation, full=False).decisions(space.decisions(0))
    return _block([count, *decisions, *unproven_lines(space.caveats, notation)], notation)


def _answers(answers: Answers) -> str:
    if not answers.variables:
        return _block(["Yes." if answers else "No."])
    labels = answers.labels if isinstance(answers, LabelledRows) else {}

    def cell(term: str) -> str:
        name = escape(printable(FULL_NAMES.term(term)))
        if term not in labels:
            return f"<td>{name}</td>"
        return f'<td title="{name}">{escape(in_quotes(labels[term]))}</td>'

    rows = "".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in answers[:ROWS_IN_A_NOTEBOOK])
    caption = f"<caption>{plural(len(answers), 'answer')}</caption>"
    return f"<table>{caption}{_row('th', answers.variables)}{rows}</table>"


def install() -> None:
    """The results lie below their reports, so they cannot import these themselves."""
    for kind, show in (Change, _change), (Space, _space), (Answers, _answers):
        kind._repr_html_ = show  # type: ignore[union-attr]
