"""Commands that ask about a knowledge base."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from dllite_asp.api import asking
from dllite_asp.cli import options as o
from dllite_asp.cli.run import Exit, goals_in, running
from dllite_asp.report.changes import spelt
from dllite_asp.report.verdicts import (
    conflict_lines,
    difference_json,
    difference_lines,
    verdict_json,
    verdict_lines,
)
from dllite_asp.report.wording import SHOWN, first_of

app = typer.Typer()


@app.command()
def check(
    files: o.Files,
    strict: o.Strict = False,
    timeout: o.Timeout = None,
    as_json: o.Json = False,
    full: o.Full = False,
) -> None:
    """Is it consistent and coherent? What is carried?"""
    with running(as_json, strict, timeout) as run:
        (kb,) = run.read(files)
        verdict, a_conflict = asking.checked(kb, run.full_owl)

        def lines() -> Iterator[str]:
            yield from verdict_lines(verdict, kb, run.notation, full=full)
            if not verdict.coherent:
                yield "\nOne conflict (`explain` gives more, and `repair` resolves all):"
                yield from conflict_lines(a_conflict(), run.notation)

        run.show(lambda: verdict_json(verdict, kb), lines)
        run.exit = Exit.YES if verdict.coherent else Exit.NO


@app.command()
def entails(
    files: o.Files,
    that: o.GoalTexts = None,
    goal: o.GoalFiles = None,
    strict: o.Strict = False,
    timeout: o.Timeout = None,
    as_json: o.Json = False,
    full: o.Full = False,
) -> None:
    """Do all the given assertions follow?"""
    with running(as_json, strict, timeout) as run:
        kb, goals = run.read(files, goals_in(goal, that))
        missing = asking.not_entailed(kb, goals)
        shown = map(run.notation.assertion, missing)
        run.show(
            lambda: {"entailed": not missing, "not_entailed": spelt(missing)},
            lambda: (
                ["Not entailed:", *first_of(shown, len(missing), None if full else SHOWN)]
                if missing
                else ["Entailed."]
            ),
        )
        run.exit = Exit.NO if missing else Exit.YES


@app.command()
def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", readable=False)],
    new: Annotated[Path, typer.Argument(metavar="NEW", readable=False)],
    entailments: Annotated[
        bool, typer.Option("--entailments", help="Show only what the other does not entail.")
    ] = False,
    strict: o.Strict = False,
    timeout: o.Timeout = None,
    as_json: o.Json = False,
    full: o.Full = False,
) -> None:
    """Compare two knowledge bases by their axioms and facts, in whatever syntax."""
    with running(as_json, strict, timeout) as run:
        found = asking.diff(*run.read([old], [new], apart=True), entailments=entailments)
        run.show(
            lambda: difference_json(found), lambda: difference_lines(found, run.notation, full=full)
        )
        run.exit = Exit.NO if found else Exit.YES
