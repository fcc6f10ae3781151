"""Commands that ask about a knowledge base."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from dllite_asp.api import asking
from dllite_asp.cli import options as o
from dllite_asp.cli.command import command
from dllite_asp.cli.run import Exit, Run
from dllite_asp.report.changes import spelt
from dllite_asp.report.verdicts import (
    conflict_lines,
    difference_json,
    difference_lines,
    verdict_json,
    verdict_lines,
)
from dllite_asp.report.wording import SHOWN, first_of


@command("check examples/wives.dl")
def check(run: Run, files: o.Files) -> None:
    """Is it consistent and coherent? What is carried?"""
    (kb,) = run.read(files)
    verdict, a_conflict = asking.checked(kb, run.full_owl, run.reasoner)

    def lines() -> Iterator[str]:
        yield from verdict_lines(verdict, run.notation, kb, full=run.full)
        if not verdict.coherent:
            yield "\nOne conflict (`explain` gives more, and `repair` resolves all):"
            yield from conflict_lines(a_conflict(), run.notation)

    run.show(lambda: verdict_json(verdict, kb), lines)
    run.exit = Exit.YES if verdict.coherent else Exit.NO
    if run.strict and verdict.coherent and verdict.caveats:
        run.exit = Exit.UNDECIDED


@command('entails examples/wives.dl --that "Priest <= Subsidised"')
def entails(run: Run, files: o.Files, goal: o.Goals) -> None:
    """Do all the given assertions follow?"""
    kb, goals = run.read(files, goal.needed())
    missing = asking.not_entailed(kb, goals)
    shown = map(run.notation.assertion, missing)
    run.show(
        lambda: {"entailed": not missing, "not_entailed": spelt(missing)},
        lambda: (
            ["Not entailed:", *first_of(shown, len(missing), None if run.full else SHOWN)]
            if missing
            else ["Entailed."]
        ),
    )
    run.exit = Exit.NO if missing else Exit.YES


@command("diff old.owl new.ttl --entailments")
def diff(
    run: Run,
    old: Annotated[Path, Argument(metavar="OLD", help="A file.", readable=False)],
    new: Annotated[
        Path, Argument(metavar="NEW", help="The file to compare it with.", readable=False)
    ],
    entailments: Annotated[
        bool, Option("--entailments", help="Show only what the other does not entail.")
    ] = False,
) -> None:
    """Compare two knowledge bases by their axioms and facts, in whatever syntax."""
    found = asking.diff(*run.read([old], [new], apart=True), entailments=entailments)
    run.show(
        lambda: difference_json(found),
        lambda: difference_lines(found, run.notation, full=run.full),
    )
    run.exit = Exit.NO if found else Exit.YES
