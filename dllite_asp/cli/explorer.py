"""The command that serves the live page."""

import webbrowser
from contextlib import suppress
from threading import Thread
from typing import Annotated

import typer
from typer import Option

from dllite_asp import clock
from dllite_asp.api import changing
from dllite_asp.api.options import prices_in
from dllite_asp.cli import options as o
from dllite_asp.cli.exploring import title_of
from dllite_asp.cli.run import running
from dllite_asp.report.html import page_from
from dllite_asp.report.naming import with_labels
from dllite_asp.spaces.space import evolution_of

app = typer.Typer()

Port = Annotated[int, Option(min=0, max=65535, metavar="N", help="0 takes a free one.")]
NoBrowser = Annotated[bool, Option("--no-browser", help="Only print the address.")]


@app.command(epilog='explore examples/wives.dl --add "Priest <= not Subsidised"')
def explore(
    files: o.Files,
    new: o.News,
    choices: o.BoldOptions,
    port: Port = 0,
    no_browser: NoBrowser = False,
) -> None:
    """Decide conflict by conflict in a live page, and see what follows. Ctrl-C ends it."""
    # These are imported late, so that no other command waits for an HTTP server to load.
    from dllite_asp.explorer import downloads
    from dllite_asp.explorer.actions import Actions
    from dllite_asp.explorer.dialogue import Dialogue
    from dllite_asp.explorer.server import Server

    with running() as run, Server(port) as server:
        kb, news, keywords = run.read_problem(files, new.if_any(), choices)
        space = changing.outcomes(kb, news, full_owl=run.full_owl, **keywords)
        prices = downloads.prices_in(prices_in(keywords))
        result = downloads.result_name(files)
        actions = Actions(Dialogue(evolution_of(space)), run.notation, prices, result)
        server.actions = actions.by_name()
        title = title_of(files, new)
        caveats = (with_labels(each, run.notation, beside=True) for each in run.caveats)
        server.page = page_from("explorer", title, caveats, {"result": result}, live=True)
        with clock.overtime(), actions.engine.running(), suppress(KeyboardInterrupt):
            run.print([server.address], verbatim=True)
            run.stream.flush()
            if not no_browser:
                Thread(target=webbrowser.open, args=(server.address,), daemon=True).start()
            server.serve_forever()
