"""Commands that show conflicts, justifications, the program behind a result, and models."""

import sys
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated, Literal

from typer import Option

from dllite_asp import clock
from dllite_asp.api import idle, studying
from dllite_asp.cli import options as o
from dllite_asp.cli.command import command
from dllite_asp.cli.run import Exit, Run
from dllite_asp.errors import InputError
from dllite_asp.formats import check_writable, replacing
from dllite_asp.report.citations import Citations
from dllite_asp.report.explanations import (
    ExplanationText,
    causes_json,
    conflicts_json,
    conflicts_lines,
    count_of,
    justifications_json,
)
from dllite_asp.report.models import models_json, models_lines, step_lines
from dllite_asp.report.verdicts import unproven_lines
from dllite_asp.report.wording import SHOWN

_SECONDS_FOR_A_SUMMARY = 5.0

Limit = Annotated[int | None, Option(min=1, metavar="N", help="Stop after N conflicts.")]
To = Annotated[Literal["wcnf"] | None, Option(help="Print them as a MaxSAT problem.")]
Output = Annotated[
    Path | None, Option("--output", "-o", metavar="OUT.wcnf", help="Write that to a file.")
]


@command(
    'explain examples/wives.dl --add "Single(john)"',
    'explain examples/wives.dl --that "Subsidised(adam)"',
)
def explain(
    run: Run,
    files: o.Files,
    new: o.News,
    goal: o.Goals,
    limit: Annotated[int, Option(min=1, metavar="N", help="How many to look for.")] = SHOWN,
    require: o.Require = None,
) -> None:
    """Minimal conflicts, root causes first; or why something follows."""
    old, news, goals = run.read(files, new.if_any(), goal.if_any(), goals=goal.if_any())
    kb = old | news
    text = partial(ExplanationText, notation=run.notation, markdown=run.markdown, full=run.full)
    if goal.if_any():
        idle.no_effect("on why something follows", require=require)
        justified = studying.justify(
            kb, goals, limit=limit, full_owl=run.full_owl, reasoner=run.reasoner
        )
        citations = Citations(kb, (chain for chains in justified.values() for chain in chains))
        data, lines = justifications_json(justified), text(citations).justifications(justified)
        run.exit = Exit.YES if all(justified.values()) else Exit.NO
    else:
        causes = studying.explain(
            kb,
            limit=limit,
            require=require or "coherence",
            full_owl=run.full_owl,
            reasoner=run.reasoner,
        )
        citations = Citations(kb, (conflict for cause in causes for conflict in cause.conflicts))
        data, lines = causes_json(causes), text(citations).causes(causes)
    run.show(lambda: data | {"assertions": citations.as_json()}, lambda: lines)


@command('encode examples/wives.dl --add "Single(john)" --optimal')
def encode(run: Run, files: o.Files, new: o.News, options: o.BoldOptions) -> None:
    """Print a program that `python -m clingo` runs to the result of `evolve`."""
    kb, news, keywords = run.read_problem(files, new.if_any(), options)
    text = studying.encode(kb, news, **keywords)
    run.show(lambda: {"program": text}, lambda: [text], verbatim=True)


@dataclass(frozen=True)
class ModelOptions:
    scope: Annotated[
        Literal["local", "global"], Option(help="Closest to each model, or to any.")
    ] = "local"
    unit: Annotated[Literal["atoms", "symbols"], Option(help="What a distance is made of.")] = (
        "atoms"
    )
    order: Annotated[Literal["subset", "count"], Option(help="How distances compare.")] = "subset"
    extra: Annotated[int, Option(min=0, metavar="N", help="Elements beside the named ones.")] = 1


@command('models examples/papers/2010-2.dl --add "Wife <= not Subsidised"')
def models(
    run: Run,
    files: o.Files,
    new: o.News,
    how: ModelOptions,
    without: Annotated[
        list[str] | None,
        Option(metavar="TEXT", help="Show a resulting model without these; one or two."),
    ] = None,
    protect: o.Protect = None,
) -> None:
    """Model-based evolution on a finite domain."""
    kb, news, keywords = run.read_problem(files, new.needed(), o.CostOptions(protect))
    doubted = run.read_more(o.sources(None, without, "--without"))
    result = studying.models(kb, news, without=doubted, protect=keywords["protect"], **vars(how))
    run.show(
        lambda: models_json(result),
        lambda: (
            step_lines(result, run.notation)
            if doubted
            else models_lines(result, run.notation, full=run.full)
        ),
    )
    run.exit = Exit.NO if doubted and not result.model else Exit.YES


@command('conflicts examples/wives.dl --add "Priest <= not Subsidised"')
def conflicts(
    run: Run,
    files: o.Files,
    new: o.News,
    options: o.CostOptions,
    limit: Limit = None,
    to: To = None,
    output: Output = None,
    basis: o.Basis = None,
    require: o.Require = None,
    whole_axioms: o.WholeAxioms = False,
    no_merging: o.NoMerging = False,
) -> None:
    """List all minimal conflicts among the asserted candidates."""
    if output:
        if not (to or output.suffix.lower() == ".wcnf"):
            raise InputError("conflicts are written as WCNF", remedy="Use .wcnf.", file=str(output))
        check_writable(output)
    elif to and run.as_json:
        raise InputError("--to and --json both print", remedy="Add -o, or give one of them.")
    if not (to or output):
        idle.no_effect("without --to wcnf", prefer=options.prefer, confidence=options.confidence)
    kb, news, keywords = run.read_problem(files, new.if_any(), options)
    keywords |= {"basis": basis, "require": require}
    keywords |= {"whole_axioms": whole_axioms, "no_merging": no_merging}
    listing = studying.conflicts_for(kb, news, keywords, run.full_owl, run.reasoner)
    # Conflicts can be exponentially many, and a summary shows only ten, so it gets a limit.
    summary = not (to or output or run.as_json or run.full or limit or run.common.timeout)
    # A WCNF that is cut short needs time for the conflicts that prove its optimum.
    share = 1 / 2 if to or output else 1
    with clock.time_limit(_SECONDS_FOR_A_SUMMARY if summary else None), clock.share(share):
        found = listing(limit)
    if not found.complete and len(found) != limit and not summary:
        run.exit = Exit.TIMED_OUT
    if output:
        with replacing(output) as draft:
            draft.write_bytes(found.wcnf().encode())
        run.show(lambda: conflicts_json(found), lambda: [count_of(found)])
    elif to:
        run.print([found.wcnf().removesuffix("\n")], verbatim=True)
        run.report(unproven_lines(run.unproven, run.notation), sys.stderr)
    else:
        run.show(
            lambda: conflicts_json(found),
            lambda: conflicts_lines(found, run.notation, full=run.full),
        )
