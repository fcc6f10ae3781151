"""Commands that show why, and how."""

from typing import Annotated, Literal

import typer
from typer import Option

from dllite_asp.api import idle, studying
from dllite_asp.cli import options as o
from dllite_asp.cli.run import Exit, news_in, running, sources
from dllite_asp.evolution.model_based import step_without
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


@app.command()
def explain(
    files: o.Files,
    new: o.NewFiles = None,
    add: o.NewTexts = None,
    that: o.GoalTexts = None,
    goal: o.GoalFiles = None,
    limit: Annotated[int, Option(min=1, metavar="N", help="How many to look for.")] = SHOWN,
    markdown: Annotated[bool, Option("--markdown", help="Print Markdown.")] = False,
    require: o.RequireIfGiven = None,
    strict: o.Strict = False,
    timeout: o.Timeout = None,
    as_json: o.Json = False,
    full: o.Full = False,
) -> None:
    """Minimal conflicts, root causes first; or why something follows."""
    with running(as_json, strict, timeout) as run:
        old, news, goals = run.read(
            files, sources(new, add, "--add"), sources(goal, that, "--that")
        )
        kb = old | news
        idle.no_effect("beside --json", markdown=markdown and as_json)
        if that or goal:
            idle.no_effect("on why something follows", require=require)
            justified = studying.justify(kb, goals, limit=limit, full_owl=run.full_owl)
            citations = Citations(kb, (chain for chains in justified.values() for chain in chains))
            data = justifications_json(justified)
            lines = ExplanationText(
                citations, run.notation, markdown=markdown, full=full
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
            lines = ExplanationText(citations, run.notation, markdown=markdown, full=full).causes(
                causes
            )
        if markdown:
            lines = with_legend_in_markdown(lines, run.notation)
        run.show(
            lambda: data | {"assertions": citations.as_json()}, lambda: lines, verbatim=markdown
        )


@app.command()
def encode(
    files: o.Files,
    new: o.NewFiles = None,
    add: o.NewTexts = None,
    optimal: o.Optimal = False,
    prefer: o.Prefer = None,
    confidence: o.Confidence = False,
    rules: o.Rules = None,
    protect: o.Protect = None,
    basis: o.Basis = None,
    require: o.Require = "coherence",
    strict: o.Strict = False,
    timeout: o.Timeout = None,
    as_json: o.Json = False,
) -> None:
    """Print a program that `python -m clingo` runs to the result of `evolve`."""
    with running(as_json, strict, timeout) as run:
        kb, news, protected = run.read_problem(files, sources(new, add, "--add"), protect)
        preferences = o.preferences(prefer, confidence)
        text = studying.encode(
            kb,
            news,
            optimal=optimal,
            protect=protected,
            basis=basis,
            require=require,
            prefer=preferences,
            rules=rules,
        )
        run.show(lambda: {"program": text}, lambda: [text], verbatim=True)


@app.command()
def models(
    files: o.Files,
    new: o.NewFiles = None,
    add: o.NewTexts = None,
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
    strict: o.Strict = False,
    timeout: o.Timeout = None,
    as_json: o.Json = False,
    full: o.Full = False,
) -> None:
    """Model-based evolution on a finite domain."""
    with running(as_json, strict, timeout) as run:
        kb, news, protected = run.read_problem(files, news_in(new, add), protect)
        result = studying.models(
            kb, news, scope=scope, unit=unit, order=order, extra=extra, protect=protected
        )
        doubted = list(run.read_more(sources(None, without, "--without")))
        step = step_without(result, doubted) if doubted else None
        run.show(
            lambda: models_json(result, step),
            lambda: (
                step_lines(result, step, run.notation)
                if doubted
                else models_lines(result, run.notation, full=full)
            ),
        )
        run.exit = Exit.NO if doubted and not step else Exit.YES
