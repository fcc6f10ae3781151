"""The command that lists minimal conflicts."""

from pathlib import Path
from typing import Annotated, Literal

import typer
from typer import Option

from dllite_asp import clock
from dllite_asp.api import idle, studying
from dllite_asp.cli import options as o
from dllite_asp.cli.run import Exit, running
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


@app.command(epilog='conflicts examples/wives.dl --add "Priest <= not Subsidised"')
def conflicts(
    files: o.Files,
    new: o.News,
    stakes: o.CostOptions,
    limit: Limit = None,
    to: To = None,
    output: Output = None,
    basis: o.Basis = None,
    require: o.Require = None,
) -> None:
    """List all minimal conflicts among the asserted candidates."""
    with running() as run:
        if output:
            if not (to or output.suffix.lower() == ".wcnf"):
                raise InputError(
                    "conflicts are written as WCNF", remedy="Use .wcnf.", file=str(output)
                )
            check_writable(output)
        elif to and run.as_json:
            raise InputError("--to and --json both print", remedy="Add -o, or give one of them.")
        if not (to or output):
            idle.no_effect("without --to wcnf", prefer=stakes.prefer, confidence=stakes.confidence)
        kb, news, keywords = run.read_problem(files, new.if_any(), stakes)
        keywords |= {"basis": basis, "require": require}
        listing = studying.conflicts_for(kb, news, keywords, run.full_owl)
        # Conflicts can be exponentially many, and a summary shows only ten, so it gets a limit.
        summary = not (to or output or run.as_json or run.full or limit or run.common.timeout)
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
                lambda: conflicts_lines(found, run.notation, full=run.full),
            )
