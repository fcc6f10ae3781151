"""Renders results as HTML for notebooks, which call a value's `_repr_html_`."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from html import escape
from itertools import islice
from typing import Any

from dllite_asp.evolution.change import Change, delta_of
from dllite_asp.evolution.justifications import Justifications
from dllite_asp.evolution.model_based import Models
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import FULL_NAMES, Notation, in_quotes, printable
from dllite_asp.model.shown import ROWS_IN_A_NOTEBOOK, notation_of
from dllite_asp.pinpointing.causes import Causes
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.querying.answering import Answers
from dllite_asp.querying.comparison import Comparison, differences
from dllite_asp.querying.difference import Difference
from dllite_asp.rationality.refuting import Counterexample, Finding, Findings
from dllite_asp.reasoning.check import Verdict
from dllite_asp.report import verdicts
from dllite_asp.report.changes import ChangeText
from dllite_asp.report.citations import Citations
from dllite_asp.report.explanations import ExplanationText, conflicts_lines
from dllite_asp.report.models import models_lines, step_lines
from dllite_asp.report.naming import Legend, notation_for
from dllite_asp.report.postulates import counterexample_lines, finding_lines, findings_lines
from dllite_asp.report.reasons import sentence
from dllite_asp.report.spaces import SpaceText, count_line
from dllite_asp.report.tables import comparison_cells, refusal_lines, share_cells, yes_or_no
from dllite_asp.report.wording import SHOWN, first_of, plural, tally
from dllite_asp.search.conflict_list import Conflicts
from dllite_asp.spaces.decisions import Decisions
from dllite_asp.spaces.fates import Fates
from dllite_asp.spaces.questions import Questions
from dllite_asp.spaces.ranking import Ranking
from dllite_asp.spaces.shares import Shares
from dllite_asp.spaces.space import Sample, Space, evolution_of, glance_at, is_optimal

_IN_PYTHON = {
    " (--full lists all)": "",
    " --full lists them.": "",
    "A higher --limit": "A higher `limit`",
    "Answer with --keep or --drop,": "Answer with `narrow`,",
    "--questions 5, --best 5 and `explore`": "`questions(5)` and `best(5)`",
}
"""In a notebook, hints about command options are replaced by these words."""


def _block(lines: Iterable[str], notation: Notation = FULL_NAMES) -> str:
    """Render lines as preformatted HTML, with the unindented ones in bold."""
    listed = "\n".join(lines).rstrip()
    for hint, other in _IN_PYTHON.items():
        listed = listed.replace(hint, other)
    marked = (escape(printable(line)) for line in listed.split("\n"))
    text = "\n".join(line if line.startswith(" ") else f"<b>{line}</b>" for line in marked)
    return f"<pre>{text}</pre>{_identifiers(listed, notation)}"


def _identifiers(text: str, notation: Notation) -> str:
    """Return a collapsed HTML table of the identifiers behind the labels in `text`."""
    legend = Legend()
    legend.note(text, notation)
    rows = "".join(_row("td", entry) for entry in legend.entries())
    return rows and f"<details><summary>Identifiers</summary><table>{rows}</table></details>"


def _row(tag: str, cells: Sequence[str]) -> str:
    return f"<tr>{''.join(f'<{tag}>{escape(printable(cell))}</{tag}>' for cell in cells)}</tr>"


def _knowledge_base(kb: KnowledgeBase) -> str:
    notation, carried = notation_for(kb), len(kb.document.carried)
    size = tally(len(kb.axioms), len(kb.facts))
    size += f", and {plural(carried, 'carried part')}" * bool(carried)
    lines = first_of(map(notation.assertion, kb), len(kb), SHOWN)
    return _block([f"A knowledge base with {size}", *lines], notation)


def _notation_for(changes: Iterable[Change]) -> Notation:
    return notation_for(*(kb for c in islice(changes, 1) for kb in (c.before, delta_of(c).new)))


def _change(change: Change) -> str:
    notation = _notation_for([change])
    caveats = verdicts.unproven_lines(change.caveats, notation)
    return _block([*ChangeText(change, notation).lines(), *caveats], notation)


def _comparison(results: Comparison) -> str:
    notation = _notation_for(results.changes.values())
    rows = differences(results.changes, ROWS_IN_A_NOTEBOOK)
    header, *cells = comparison_cells(results, rows, notation)
    table = "".join([_row("th", header), *(_row("td", row) for row in cells)])
    refusals = "".join(
        f"<p>{escape(printable(line))}</p>" for line in refusal_lines(results, notation)
    )
    identifiers = _identifiers(" ".join(row[0] for row in cells), notation)
    return f"<table>{table}</table>{refusals}{identifiers}"


def _space(space: Space) -> str:
    problem = evolution_of(space).problem
    notation = notation_for(problem.old, problem.new)
    count = count_line(glance_at(space), optimal=is_optimal(space))
    decisions = SpaceText(notation, full=False).decisions(space.decisions(0))
    return _block([count, *decisions, *verdicts.unproven_lines(space.caveats, notation)], notation)


def _sample(sample: Sample) -> str:
    text = SpaceText(notation := _notation_for(sample), full=False)
    drawn = "drawn uniformly" if sample.uniform else "varied, but not drawn uniformly"
    lines = (line for n, each in enumerate(sample[:SHOWN], 1) for line in text.outcome(n, each))
    return _block([f"{plural(len(sample), 'outcome')}, {drawn}.", "", *lines], notation)


def _ranking(best: Ranking) -> str:
    notation = _notation_for(best)
    size = f"{plural(len(best), 'outcome')}, the cheapest first."
    size += " Time ran out." * (not best.complete)
    return _block([size, "", *SpaceText(notation, full=False).ranking(best[:SHOWN])], notation)


def _answers(answers: Answers) -> str:
    if not answers.variables:
        return _block([yes_or_no(answers)])
    notation = notation_of(answers)

    def cell(term: str) -> str:
        label = notation.label(term)
        text = in_quotes(label) if label else printable(notation.term(term))
        return f'<td title="{escape(printable(FULL_NAMES.term(term)))}">{escape(text)}</td>'

    listed = answers[:ROWS_IN_A_NOTEBOOK]
    heading, *shares = share_cells(answers, len(listed))
    cells = (
        [*map(cell, row), *(f"<td>{escape(each)}</td>" for each in share)]
        for row, share in zip(listed, shares, strict=True)
    )
    rows = "".join(f"<tr>{''.join(own)}</tr>" for own in cells)
    caption = f"<caption>{plural(len(answers), 'answer')}</caption>"
    return f"<table>{caption}{_row('th', [*answers.variables, *heading])}{rows}</table>"


def _verdict(verdict: Verdict, notation: Notation) -> Iterator[str]:
    yield from verdicts.verdict_lines(verdict, notation)
    yield from verdicts.unproven_lines(verdict.caveats, notation)


def _conflict(conflict: Conflict, notation: Notation) -> Iterator[str]:
    yield f"{sentence(conflict.reason, notation) or 'A minimal conflict'}:"
    yield from verdicts.conflict_lines(conflict, notation)


def _models(models: Models, notation: Notation) -> Iterator[str]:
    yield from models_lines(models, notation, full=False)
    yield from step_lines(models, notation) if models.model else ()


def _explaining(notation: Notation) -> ExplanationText:
    return ExplanationText(Citations(KnowledgeBase(), ()), notation, markdown=False, full=False)


def _in_lines(lines: Callable[[Any, Notation], Iterable[str]]) -> Callable[[Any], str]:
    """Turn a text renderer into an HTML one, for results that carry their own notation."""
    return lambda result: _block(lines(result, notation_of(result)), notation_of(result))


_DISPLAYS: dict[type, Callable[[Any], str]] = {
    KnowledgeBase: _knowledge_base,
    Change: _change,
    Comparison: _comparison,
    Space: _space,
    Sample: _sample,
    Ranking: _ranking,
    Answers: _answers,
    Verdict: _in_lines(_verdict),
    Conflict: _in_lines(_conflict),
    Findings: lambda found: _block(findings_lines(found)),
    Finding: lambda found: _block(finding_lines(found)),
    Counterexample: lambda found: _block(counterexample_lines(found)),
    Models: _in_lines(_models),
    Conflicts: _in_lines(lambda found, n: conflicts_lines(found, n, full=False)),
    Difference: _in_lines(lambda found, n: verdicts.difference_lines(found, n, full=False)),
    Causes: _in_lines(lambda found, n: _explaining(n).causes(found)),
    Justifications: _in_lines(lambda found, n: _explaining(n).justifications(found)),
    Fates: _in_lines(lambda found, n: SpaceText(n, full=False).fates(found, complete=True)),
    Shares: _in_lines(lambda found, n: SpaceText(n, full=False).shares(found)),
    Questions: _in_lines(lambda found, n: SpaceText(n, full=False).questions(found)),
    Decisions: _in_lines(lambda found, n: SpaceText(n, full=False).decisions(found)),
}


def install() -> None:
    """Attach `_repr_html_` to the result types, which may not import this higher layer."""
    for kind, show in _DISPLAYS.items():
        kind._repr_html_ = show  # type: ignore[attr-defined]
