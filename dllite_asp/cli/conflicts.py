"""The command that lists minimal conflicts."""

from pathlib import Path
from typing import Annotated, Literal

import typer
from typer import Option

from dllite_asp import clock
from dllite_asp.api import idle, studying
from dllite_asp.cli import options as o
from dllite_asp.cli.run import Exit, running, sources
from dllite_asp.errors import InputError
from dllite_asp.formats import check_writable, replacing
from dllite_asp.report.conflicts import conflicts_json, conflicts_lines, count_of

app = typer.Typer()

_SECONDS_FOR_A_SUMMARY = 5.0

Limit = Annotated[int | None, Option(min=1, metavar="N", help="Stop after N conflicts.")]
To = Annotated[Literal["wcnf"] | None, Option(help="Print them as a MaxSAT problem.")]
Output = Annotated[
    Path | None, Option("--output", "-o", metavar="OUT.wcnf", help="Write that to a file.")
]


@app.command()
def conflicts(
    files: o.Files,
    new: o.NewFiles = None,
    add: o.NewTexts = None,
    limit: Limit = None,
    to: To = None,
    output: Output = None,
    prefer: o.Prefer = None,
    confidence: o.Confidence = False,
    protect: o.Protect = None,
    basis: o.Basis = None,
    require: o.Require = "coherence",
    strict: o.Strict = False,
    timeout: o.Timeout = None,
    as_json: o.Json = False,
    full: o.Full = False,
) -> None:
    """List all minimal conflicts among the asserted candidates."""
    with running(as_json, strict, timeout) as run:
        if output:
            if not (to or output.suffix.lower() == ".wcnf"):
                raise InputError(
                    "conflicts are written as WCNF", remedy="Use .wcnf.", file=str(output)
                )
            check_writable(output)
        elif to and as_json:
            raise InputError("--to and --json both print", remedy="Add -o, or give one of them.")
        if not (to or output):
            idle.no_effect("without --to wcnf", prefer=prefer, confidence=confidence)
        kb, news, protected = run.read_problem(files, sources(new, add, "--add"), protect)
        listing = studying.conflict_listing(
            kb, news, protected, basis, require, o.preferences(prefer, confidence), run.full_owl
        )
        # There can be exponentially many, and a summary shows only ten.
        summary = not (to or output or as_json or full or limit or timeout)
        with clock.time_limit(_SECONDS_FOR_A_SUMMARY if summary else None):
            found = listing(limit)
        if not found.complete and len(found) != limit and not summary:
            run.exit = Exit.TIMED_OUT
        if output:
            with replacing(output) as draft:
                draft.write_bytes(found.wcnf().encode())
            run.show(lambda: conflicts_json(found), lambda: [count_of(found)])
        elif to:
            run.print([found.wcnf().removesuffix("\n")], verbatim=True)
        else:
            run.show(
                lambda: conflicts_json(found),
                lambda: conflicts_lines(found, run.notation, full=full),
            )
