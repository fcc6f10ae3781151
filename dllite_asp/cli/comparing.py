"""Commands that hold operators against each other, or against the postulates."""

import sys
from contextlib import redirect_stdout
from dataclasses import dataclass
from itertools import chain
from typing import Annotated, Literal

from typer import Option

from dllite_asp.api import operators
from dllite_asp.cli import options as o
from dllite_asp.cli.command import command
from dllite_asp.cli.run import Exit, Run
from dllite_asp.errors import Error
from dllite_asp.evolution.change import Change
from dllite_asp.querying.comparison import differences
from dllite_asp.report.changes import change_json
from dllite_asp.report.postulates import findings_json, findings_lines
from dllite_asp.report.tables import aligned, comparison_cells, refusal_lines

_ROWS_COMPARED = 30
_OWN = "MODULE:FUNCTION"
_Semantics = Literal[
    "bold", "optimal", "widtio", "careful", "model-approx", "update", "approximate"
]


@command('compare examples/wives.dl --add "Single(john)"')
def compare(
    run: Run,
    files: o.Files,
    new: o.News,
    operator: Annotated[
        list[str] | None, Option(metavar=_OWN, help="Also run one of your own.")
    ] = None,
) -> None:
    """Run every semantics that applies, and show side by side what each keeps."""
    kb, news = run.read(files, new.needed())
    # What an operator prints must not get into the report.
    with redirect_stdout(sys.stderr):
        results = operators.compare(kb, news, operator=operator or ())
    if not (changes := results.changes):
        raise next(each for each in results.values() if isinstance(each, Error))
    rows = differences(changes, None if run.full else _ROWS_COMPARED)
    run.show(
        lambda: {
            "semantics": {
                name: change_json(each) if isinstance(each, Change) else {"error": str(each)}
                for name, each in results.items()
            },
            "kept": {str(assertion): kept for assertion, kept in rows.items()},
        },
        lambda: chain(
            aligned(comparison_cells(results, rows, run.notation)),
            refusal_lines(results, run.notation),
        ),
    )


@dataclass(frozen=True)
class Trials:
    semantics: Annotated[_Semantics | None, Option(help="The operator; bold by default.")] = None
    operator: Annotated[str | None, Option(metavar=_OWN, help="Or one of your own.")] = None
    cases: Annotated[int, Option(min=1, metavar="N", help="How many to try.")] = operators.CASES
    seed: o.Seed = 0
    protect: Annotated[
        Literal["auto", "tbox", "abox", "none"], Option(help="What no result may drop.")
    ] = "auto"
    basis: o.Basis = None


@command("postulates --semantics widtio", "postulates --operator examples.cautious:revise")
def postulates(run: Run, trials: Trials) -> None:
    """Look for counter-examples to the postulates of belief change."""
    with redirect_stdout(sys.stderr):
        findings = operators.postulates(**vars(trials))
    run.show(lambda: findings_json(findings), lambda: findings_lines(findings))
    run.exit = Exit.NO if findings.refuted else Exit.YES if findings.complete else Exit.TIMED_OUT
