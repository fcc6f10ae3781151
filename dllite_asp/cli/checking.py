"""Commands that ask about a knowledge base."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from dllite_asp.api import asking
from dllite_asp.cli import options as o
from dllite_asp.cli.command import command
from dllite_asp.cli.run import Exit, Run
from dllite_asp.querying.findings import Regression, root_causes
from dllite_asp.report.changes import spelt
from dllite_asp.report.verdicts import (
    check_lines,
    difference_json,
    difference_lines,
    difference_markdown,
    verdict_json,
)
from dllite_asp.report.wording import SHOWN, first_of

Since = Annotated[
    list[Path] | None,
    Option(metavar="BASE", help="An earlier version. Fail only for what is new.", readable=False),
]


@command("check examples/wives.dl", "check new.obo --since old.obo --markdown")
def check(run: Run, files: o.Files, since: Since = None) -> None:
    """Is it consistent and coherent? What is carried?"""
    kb, *earlier = run.read(files, since, apart=True) if since else run.read(files)
    base = earlier[0] if since else None
    verdict, a_conflict = asking.checked(kb, run.full_owl, run.reasoner, base)

    def lines() -> Iterator[str]:
        causes = root_causes(kb, verdict, a_conflict)
        return check_lines(
            verdict, causes, kb, base, run.notation, markdown=run.markdown, full=run.full
        )

    run.show(lambda: verdict_json(verdict, kb), lines)
    fails = verdict.worse if isinstance(verdict, Regression) else not verdict.coherent
    run.exit = Exit.NO if fails else Exit.YES
    if run.strict and not fails and verdict.caveats:
        run.exit = Exit.UNDECIDED


@command('entails examples/wives.dl --that "Priest <= Subsidised"')
def entails(run: Run, files: o.Files, goal: o.Goals) -> None:
    """Do all the given assertions follow?"""
    kb, goals = run.read(files, goal.needed(), goals=goal.needed())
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
        lambda: (difference_markdown if run.markdown else difference_lines)(
            found, run.notation, full=run.full
        ),
    )
    run.exit = Exit.NO if found else Exit.YES
