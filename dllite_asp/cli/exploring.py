"""The commands that explore a space of outcomes."""

from pathlib import Path
from typing import Annotated, Literal

import typer
from typer import Option

from dllite_asp import clock
from dllite_asp.api import changing, idle
from dllite_asp.api.files import check_page_path, save_page
from dllite_asp.cli import options as o
from dllite_asp.cli.changing import give
from dllite_asp.cli.run import running
from dllite_asp.cli.space_view import Extent, View
from dllite_asp.errors import InputError
from dllite_asp.report.spaces import SpaceText
from dllite_asp.spaces.space import with_prices

app = typer.Typer()


Limit = Annotated[int | None, o.showing(min=0, metavar="N", help="List N outcomes, not ten.")]
Everything = Annotated[bool, o.showing("--all", help="List all outcomes.")]
Counting = Annotated[bool, o.showing("--count", help="Count to the end, and list none.")]
SampleSize = Annotated[int | None, o.showing(min=0, metavar="N", help="Draw N outcomes at random.")]
Seed = Annotated[int | None, o.showing(metavar="S", help="The same seed gives the same sample.")]
Best = Annotated[
    int | None, o.showing(min=0, metavar="N", help="List the N cheapest outcomes, in order.")
]
Questions = Annotated[
    int | None,
    o.showing(min=0, metavar="N", help="List the N candidates most worth deciding next."),
]
Semantics = Annotated[Literal["bold", "widtio"], Option(help="One outcome, or what all keep.")]
Html = Annotated[Path | None, o.showing(metavar="FILE", help="Write a report, as one page.")]
Fates = Annotated[bool, o.showing("--fates", help="List what is kept only sometimes, or never.")]
Asked = Annotated[
    list[str] | None,
    o.showing("--fate", metavar="TEXT", help="Is this candidate kept always, sometimes or never?"),
]


@app.command(
    epilog='outcomes examples/wives.dl --add "Priest <= not Subsidised" --best 3\n'
    "outcomes data.ttl --prefer trust.prefer --preferred pareto --fates"
)
def outcomes(
    files: o.Files,
    new: o.News,
    choices: o.BoldOptions,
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
) -> None:
    """List, count and sample the outcomes. Without new knowledge, these are the repairs."""
    with running() as run:
        extent = Extent(limit, everything, counting, sample, seed, best)
        if html:
            check_page_path(html)
            idle.no_effect(
                "on the page, which has all outcomes and marks the best", optimal=optimal
            )
        kb, news, keywords = run.read_problem(files, new.if_any(), choices)
        with clock.grace():
            evolution = changing.evolution_for(kb, news, None, run.full_owl, keywords)
        view = View(run, evolution, SpaceText(run.notation, full=run.full), optimal)
        if html:
            # The page and the text share one space, so that they report the same count.
            view.whole_space = with_prices(view.whole_space)
            save_page(view.whole_space, html, run.notation, title_of(files, new), run.caveats)
        view.show(extent, fates, o.sources(None, fate, "--fate"), questions)


@app.command(epilog='contract examples/wives.dl --that "Priest <= Subsidised"')
def contract(
    files: o.Files,
    goal: o.Goals,
    choices: o.BoldOptions,
    writing: o.Writing,
    semantics: Semantics = "bold",
    optimal: o.Optimal = False,
    limit: Limit = None,
    everything: Everything = False,
    counting: Counting = False,
    sample: SampleSize = None,
    seed: Seed = None,
) -> None:
    """Keep assertions from following. --limit, --all, --count and --sample show the outcomes."""
    with running(writing) as run:
        extent = Extent(limit, everything, counting, sample, seed)
        if extent.choices and (run.output or semantics != "bold"):
            raise InputError(
                "a list of outcomes is no single result",
                remedy="Leave out -o, --to and --semantics.",
            )
        kb, goals, keywords = run.read_problem(files, goal.needed(), choices)
        if not extent.choices:
            give(
                run, changing.contract(kb, goals, semantics=semantics, optimal=optimal, **keywords)
            )
            return
        with clock.grace():
            evolution = changing.evolution_for(kb, None, goals, False, keywords)
        View(run, evolution, SpaceText(run.notation, full=run.full), optimal).show(extent)


def title_of(files: list[Path], news: o.News) -> str:
    added = [*(path.name for path in news.new or ()), *(news.add or ())]
    return " + ".join([", ".join(path.name for path in files), *added])
