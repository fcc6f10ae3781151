"""The commands that explore a space of outcomes."""

from contextlib import suppress
from pathlib import Path
from threading import Thread
from typing import Annotated, Literal

from typer import Option

from dllite_asp import clock
from dllite_asp.api import changing, idle
from dllite_asp.api.files import check_page_path, save_page
from dllite_asp.api.options import preference_files
from dllite_asp.cli import options as o
from dllite_asp.cli.changing import give
from dllite_asp.cli.command import command
from dllite_asp.cli.run import Run
from dllite_asp.cli.space_report import Extent, SpaceReport
from dllite_asp.errors import InputError
from dllite_asp.spaces.space import evolution_of, with_prices

Semantics = Annotated[Literal["bold", "widtio"], Option(help="One outcome, or what all keep.")]
Html = Annotated[Path | None, o.showing(metavar="FILE", help="Write a report, as one page.")]
Port = Annotated[int, Option(min=0, max=65535, metavar="N", help="0 takes a free one.")]
NoBrowser = Annotated[bool, Option("--no-browser", help="Only print the address.")]


@command(
    'outcomes examples/wives.dl --add "Priest <= not Subsidised" --best 3',
    "outcomes data.ttl --prefer trust.prefer --preferred pareto --fates",
)
def outcomes(
    run: Run,
    files: o.Files,
    new: o.News,
    options: o.BoldOptions,
    extent: Extent,
    html: Html = None,
) -> None:
    """List, count and sample the outcomes. Without new knowledge, these are the repairs."""
    if html:
        check_page_path(html)
        idle.no_effect(
            "on the page, which has all outcomes and marks the best", optimal=options.optimal
        )
    kb, news, keywords = run.read_problem(files, new.if_any(), options)
    with clock.grace():
        evolution = changing.evolution_for(kb, news, None, run.full_owl, keywords, run.reasoner)
    report = SpaceReport(run, evolution, options.optimal)
    if html:
        # The page and the text share one space, so that they report the same count.
        report.whole_space = with_prices(report.whole_space)
        save_page(report.whole_space, html, run.notation, _title_of(files, new), run.caveats)
    report.show(extent)


@command('contract examples/wives.dl --that "Priest <= Subsidised"')
def contract(
    run: Run,
    files: o.Files,
    goal: o.Goals,
    options: o.BoldOptions,
    extent: Extent,
    semantics: Semantics = "bold",
    fewest_edits: o.FewestEdits = False,
) -> None:
    """Keep assertions from following. --limit, --all, --count and --sample show the outcomes."""
    if extent.choices and (
        run.output or run.common.rejected or fewest_edits or semantics != "bold"
    ):
        raise InputError(
            "a list of outcomes is no single result",
            remedy="Leave out -o, --to, --rejected, --fewest-edits and --semantics.",
        )
    kb, goals, keywords = run.read_problem(files, goal.needed(), options)
    if not extent.choices:
        keywords |= {"semantics": semantics, "fewest_edits": fewest_edits}
        give(run, changing.contract(kb, goals, **keywords))
        return
    with clock.grace():
        evolution = changing.evolution_for(kb, None, goals, False, keywords)
    SpaceReport(run, evolution, options.optimal).show(extent)


@command('explore examples/wives.dl --add "Priest <= not Subsidised"')
def explore(
    run: Run,
    files: o.Files,
    new: o.News,
    options: o.BoldOptions,
    port: Port = 0,
    no_browser: NoBrowser = False,
) -> None:
    """Decide conflict by conflict in a live page, and see what follows. Ctrl-C ends it."""
    # These are imported late, so that no other command waits for an HTTP server to load.
    import webbrowser

    from dllite_asp.explorer.actions import Actions
    from dllite_asp.explorer.dialogue import Dialogue
    from dllite_asp.explorer.server import Server
    from dllite_asp.report.page import page_from

    with Server(port) as server:
        kb, news, keywords = run.read_problem(files, new.if_any(), options)
        space = changing.outcomes(
            kb, news, full_owl=run.full_owl, reasoner=run.reasoner, **keywords
        )
        actions = Actions(
            Dialogue(evolution_of(space)), run.notation, files, preference_files(keywords)
        )
        server.actions, data = actions.by_name(), {"result": actions.result_name}
        server.page = page_from("explorer", run.notation, _title_of(files, new), run.caveats, data)
        with clock.overtime(), actions.engine.running(), suppress(KeyboardInterrupt):
            run.print([server.address], verbatim=True)
            run.stream.flush()
            if not no_browser:
                Thread(target=webbrowser.open, args=(server.address,), daemon=True).start()
            server.serve_forever()


def _title_of(files: list[Path], news: o.News) -> str:
    added = [*(path.name for path in news.new or ()), *(news.add or ())]
    return " + ".join([", ".join(path.name for path in files), *added])
