"""Defines the commands `explain`, `encode` and `models`."""

from typing import Annotated, Literal

import typer
from typer import Option

from dllite_asp.api import idle, studying
from dllite_asp.cli import options as o
from dllite_asp.cli.run import Exit, running
from dllite_asp.report.explanations import (
    Citations,
    ExplanationText,
    causes_json,
    justifications_json,
    with_legend_in_markdown,
)
from dllite_asp.report.models import models_json, models_lines, step_lines
from dllite_asp.report.wording import SHOWN

app = typer.Typer()


@app.command(
    epilog='explain examples/wives.dl --add "Single(john)"\n'
    'explain examples/wives.dl --that "Subsidised(adam)"'
)
def explain(
    files: o.Files,
    new: o.News,
    goal: o.Goals,
    limit: Annotated[int, Option(min=1, metavar="N", help="How many to look for.")] = SHOWN,
    markdown: Annotated[bool, Option("--markdown", help="Print Markdown.")] = False,
    require: o.Require = None,
) -> None:
    """Minimal conflicts, root causes first; or why something follows."""
    with running() as run:
        old, news, goals = run.read(files, new.if_any(), goal.if_any())
        kb = old | news
        idle.no_effect("beside --json", markdown=markdown and run.as_json)
        if goal.if_any():
            idle.no_effect("on why something follows", require=require)
            justified = studying.justify(kb, goals, limit=limit, full_owl=run.full_owl)
            citations = Citations(kb, (chain for chains in justified.values() for chain in chains))
            data = justifications_json(justified)
            lines = ExplanationText(
                citations, run.notation, markdown=markdown, full=run.full
            ).justifications(justified)
            run.exit = Exit.YES if all(justified.values()) else Exit.NO
        else:
            causes = studying.explain(
                kb, limit=limit, require=require or "coherence", full_owl=run.full_owl
            )
            citations = Citations(
                kb, (conflict for cause in causes for conflict in cause.conflicts)
            )
            data = causes_json(causes)
            lines = ExplanationText(
                citations, run.notation, markdown=markdown, full=run.full
            ).causes(causes)
        if markdown:
            lines = with_legend_in_markdown(lines, run.notation)
        run.show(
            lambda: data | {"assertions": citations.as_json()}, lambda: lines, verbatim=markdown
        )


@app.command(epilog='encode examples/wives.dl --add "Single(john)" --optimal')
def encode(files: o.Files, new: o.News, choices: o.BoldOptions, optimal: o.Optimal = False) -> None:
    """Print a program that `python -m clingo` runs to the result of `evolve`."""
    with running() as run:
        kb, news, keywords = run.read_problem(files, new.if_any(), choices)
        text = studying.encode(kb, news, optimal=optimal, **keywords)
        run.show(lambda: {"program": text}, lambda: [text], verbatim=True)


@app.command(epilog='models examples/papers/2010-2.dl --add "Wife <= not Subsidised"')
def models(
    files: o.Files,
    new: o.News,
    scope: Annotated[
        Literal["local", "global"], Option(help="Closest to each model, or to any.")
    ] = "local",
    unit: Annotated[
        Literal["atoms", "symbols"], Option(help="What a distance is made of.")
    ] = "atoms",
    order: Annotated[Literal["subset", "count"], Option(help="How distances compare.")] = "subset",
    extra: Annotated[int, Option(min=0, metavar="N", help="Elements beside the named ones.")] = 1,
    without: Annotated[
        list[str] | None,
        Option(metavar="TEXT", help="Show a resulting model without these; one or two."),
    ] = None,
    protect: o.Protect = None,
) -> None:
    """Model-based evolution on a finite domain."""
    with running() as run:
        kb, news, keywords = run.read_problem(files, new.needed(), o.CostOptions(protect))
        doubted = run.read_more(o.sources(None, without, "--without"))
        result = studying.models(
            kb,
            news,
            scope=scope,
            unit=unit,
            order=order,
            extra=extra,
            without=doubted,
            protect=keywords["protect"],
        )
        run.show(
            lambda: models_json(result),
            lambda: (
                step_lines(result, run.notation)
                if doubted
                else models_lines(result, run.notation, full=run.full)
            ),
        )
        run.exit = Exit.NO if doubted and not result.model else Exit.YES
