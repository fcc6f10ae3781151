"""The commands that explore a space of outcomes."""

from pathlib import Path
from typing import Annotated, Any, Literal

import typer
from typer import Option

from dllite_asp.api import changing, idle
from dllite_asp.cli import options as o
from dllite_asp.cli.changing import give
from dllite_asp.cli.run import goals_in, running, sources
from dllite_asp.cli.space_view import Extent, View
from dllite_asp.errors import InputError
from dllite_asp.formats import check_writable, replacing
from dllite_asp.report.page import page_of
from dllite_asp.report.spaces import SpaceText
from dllite_asp.spaces.space import menu_for, with_prices

app = typer.Typer()


Limit = Annotated[int | None, Option(min=0, metavar="N", help="List N outcomes, not ten.")]
Everything = Annotated[bool, Option("--all", help="List all outcomes.")]
Counting = Annotated[bool, Option("--count", help="Count to the end, and list none.")]
SampleSize = Annotated[int | None, Option(min=0, metavar="N", help="Draw N outcomes at random.")]
Seed = Annotated[int | None, Option(metavar="S", help="The same seed gives the same sample.")]
Best = Annotated[
    int | None, Option(min=0, metavar="N", help="List the N cheapest outcomes, in order.")
]
Questions = Annotated[
    int | None, Option(min=0, metavar="N", help="List the N candidates most worth deciding next.")
]
Semantics = Annotated[Literal["bold", "widtio"], Option(help="One outcome, or what all keep.")]
Html = Annotated[Path | None, Option(metavar="FILE", help="Write a report, as one page.")]
Fates = Annotated[bool, Option("--fates", help="List what is kept only sometimes, or never.")]
Asked = Annotated[
    list[str] | None,
    Option("--fate", metavar="TEXT", help="Is this candidate kept always, sometimes or never?"),
]


@app.command()
def outcomes(
    files: o.Files,
    new: o.NewFiles = None,
    add: o.NewTexts = None,
    optimal: o.Optimal = False,
    limit: Limit = None,
    everything: Everything = False,
    counting: Counting = False,
    sample: SampleSize = None,
    seed: Seed = None,
    best: Best = None,
    questions: Questions = None,
    fates: Fates = False,
    fate: Asked = None,
    html: Html = None,
    keep: o.Keep = None,
    drop: o.Drop = None,
    prefer: o.Prefer = None,
    confidence: o.Confidence = False,
    rules: o.Rules = None,
    protect: o.Protect = None,
    basis: o.Basis = None,
    require: o.Require = "coherence",
    strict: o.Strict = False,
    timeout: o.Timeout = None,
    as_json: o.Json = False,
    full: o.Full = False,
) -> None:
    """List, count and sample the outcomes. Without new knowledge, these are the repairs."""
    with running(as_json, strict, timeout) as run:
        extent = Extent(limit, everything, counting, sample, seed, best)
        if html:
            _check_page_path(html)
            idle.no_effect(
                "on the page, which has all outcomes and marks the best", optimal=optimal
            )
        kb, news, protected = run.read_problem(files, sources(new, add, "--add"), protect)
        preferences = o.preferences(prefer, confidence, keep, drop)
        space = changing.outcomes(
            kb,
            news,
            protect=protected,
            basis=basis,
            require=require,
            prefer=preferences,
            rules=rules,
            full_owl=run.full_owl,
        )
        if html:
            # The page and the text then tell of one count.
            space = with_prices(space)
            title = title_of(files, new, add)
            page = page_of(menu_for(space), run.notation, title, run.caveats)
            with replacing(html) as draft:
                draft.write_bytes(page.encode())
        view = View(run, space.optimal() if optimal else space, SpaceText(run.notation, full=full))
        view.show(extent, optimal, fates, sources(None, fate, "--fate"), questions)


@app.command()
def contract(
    files: o.Files,
    that: o.GoalTexts = None,
    goal: o.GoalFiles = None,
    semantics: Semantics = "bold",
    optimal: o.Optimal = False,
    limit: Limit = None,
    everything: Everything = False,
    counting: Counting = False,
    sample: SampleSize = None,
    seed: Seed = None,
    keep: o.Keep = None,
    drop: o.Drop = None,
    prefer: o.Prefer = None,
    confidence: o.Confidence = False,
    rules: o.Rules = None,
    protect: o.Protect = None,
    basis: o.Basis = None,
    require: o.Require = "coherence",
    output: o.Output = None,
    to: o.To = None,
    lossy: o.Lossy = False,
    strict: o.Strict = False,
    timeout: o.Timeout = None,
    as_json: o.Json = False,
    full: o.Full = False,
) -> None:
    """Keep assertions from following. --limit, --all, --count and --sample show the outcomes."""
    with running(as_json, strict, timeout, output, to, lossy) as run:
        extent = Extent(limit, everything, counting, sample, seed)
        if extent.choices and (run.output or semantics != "bold"):
            raise InputError(
                "a list of outcomes is no single result",
                remedy="Leave out -o, --to and --semantics.",
            )
        kb, goals, protected = run.read_problem(files, goals_in(goal, that), protect)
        options: dict[str, Any] = {
            "protect": protected,
            "basis": basis,
            "require": require,
            "rules": rules,
        }
        options["prefer"] = o.preferences(prefer, confidence, keep, drop)
        if not extent.choices:
            give(
                run,
                changing.contract(kb, goals, semantics=semantics, optimal=optimal, **options),
                full,
            )
            return
        space = changing.outcomes(kb, contract=goals, **options)
        view = View(run, space.optimal() if optimal else space, SpaceText(run.notation, full=full))
        view.show(extent, optimal)


def title_of(files: list[Path], new: list[Path] | None, add: list[str] | None) -> str:
    added = [*(path.name for path in new or ()), *(add or ())]
    return " + ".join([", ".join(path.name for path in files), *added])


def _check_page_path(path: Path) -> None:
    """A slip of the hand must not turn an input into a page."""
    if path.is_file() and path.stat().st_size and path.suffix.lower() not in (".html", ".htm"):
        raise InputError("a page would replace this file", remedy="Use .html.", file=str(path))
    check_writable(path)
