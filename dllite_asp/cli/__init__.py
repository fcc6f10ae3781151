"""The command `dllite`: arguments in, reports out."""

import gc
import os
import sys
import threading
from importlib import import_module
from pathlib import Path
from typing import NoReturn

import typer

from dllite_asp.asp import solver
from dllite_asp.cli.help import Commands
from dllite_asp.model import database

_COMMANDS = {
    "changing": ["evolve", "repair", "update", "erase", "forget"],
    "comparing": ["compare", "postulates"],
    "exploring": ["explore", "outcomes", "contract"],
    "querying": ["query", "contains"],
    "checking": ["check", "entails", "diff"],
    "verifying": ["verify"],
    "studying": ["conflicts", "explain", "encode", "models"],
    "converting": ["closure", "convert"],
    "experimenting": ["experiment", "generate"],
}
"""Commands are listed by module, so that a run imports only the module that it needs."""


def _app(only: str | None = None) -> typer.Typer:
    """Build the app with `only` that command, if it is one, since the others are slow to import."""
    home = [module for module, names in _COMMANDS.items() if only in names]
    app = typer.Typer(
        name="dllite",
        cls=Commands,
        help="Change DL-Lite (OWL 2 QL) knowledge bases: what must go, and what can be saved.",
        epilog="`dllite COMMAND --help` has examples. "
        "Exit codes: 0 done or yes, 1 no, 2 bad input, 3 time ran out or undecided.",
        no_args_is_help=True,
        add_completion=not home,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_options)
    for module in home or _COMMANDS:
        own = import_module(f"{__name__}.{module}")
        for name in [only] if only and home else _COMMANDS[module]:
            app.add_typer(getattr(own, name))
    return app


def __getattr__(name: str) -> typer.Typer:
    if name != "app":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = app = _app()
    return app


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"dllite-asp {version('dllite-asp')}")
        raise typer.Exit


def _options(
    version: bool = typer.Option(
        False, "--version", callback=_show_version, is_eager=True, help="Show the version."
    ),
) -> None:
    pass


def run_command() -> None:
    """Run the command in `sys.argv`, which always ends by raising SystemExit."""
    for name, mode in ("stdin", "r"), ("stdout", "w"), ("stderr", "w"):
        # A stream that the caller has closed is None.
        setattr(sys, name, getattr(sys, name) or Path(os.devnull).open(mode))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(encoding="utf-8", errors="backslashreplace")  # type: ignore[union-attr]
    # A run builds millions of objects and hardly any cycles, so collect garbage rarely.
    gc.set_threshold(1_000_000, 100, 100)
    gc.enable()
    (globals().get("app") or _app(next(iter(sys.argv[1:]), None)))()


def leave(code: int) -> NoReturn:
    # On its way out, Python would otherwise search all remaining objects for cycles.
    gc.freeze()
    if any(thread.name == solver.THREAD for thread in threading.enumerate()):
        # A grounding cannot be interrupted, and Python would wait for it.
        database.remove_spill()
        os._exit(code)
    sys.exit(code)
