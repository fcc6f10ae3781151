"""The options that commands get without declaring them, and how groups become options."""

import inspect
from collections.abc import Callable, Collection, Iterator
from contextvars import ContextVar
from copy import copy
from dataclasses import dataclass, fields, is_dataclass
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from dllite_asp.cli.help import Command
from dllite_asp.cli.options import PRINTING, READING, REASONING, WRITING


def _flag(heading: str, text: str, *names: str) -> Any:
    return typer.Option(*names, help=text, rich_help_panel=heading)


@dataclass(frozen=True)
class Common:
    full_owl: Annotated[
        bool,
        _flag(REASONING, "Use all of OWL 2 DL, not just DL-Lite. It needs rustdl.", "--full-owl"),
    ] = False
    timeout: Annotated[
        float | None,
        typer.Option(
            metavar="SECONDS",
            help="Stop then, with the best so far and exit code 3.",
            rich_help_panel=REASONING,
        ),
    ] = None
    mark_rescued: Annotated[
        bool, _flag(WRITING, "Give each rescued axiom a comment.", "--mark-rescued")
    ] = False
    strict: Annotated[
        bool, _flag(READING, "Refuse input that cannot be reasoned with in full.", "--strict")
    ] = False
    catalog: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE",
            help="An XML catalog of imports.",
            readable=False,
            rich_help_panel=READING,
        ),
    ] = None
    skip_bad_lines: Annotated[
        bool,
        _flag(READING, "Leave out the bad lines of N-Triples and the like.", "--skip-bad-lines"),
    ] = False
    as_json: Annotated[bool, _flag(PRINTING, "Print JSON.", "--json")] = False
    full: Annotated[bool, _flag(PRINTING, "Do not shorten long lists.", "--full")] = False
    no_labels: Annotated[bool, _flag(PRINTING, "Identifiers, not labels.", "--no-labels")] = False
    manchester: Annotated[bool, _flag(PRINTING, "Manchester syntax.", "--manchester")] = False
    quiet: Annotated[bool, _flag(PRINTING, "No warnings or progress.", "--quiet", "-q")] = False
    all_warnings: Annotated[
        bool, _flag(PRINTING, "Do not sum up routine warnings.", "--all-warnings")
    ] = False


_MAKING = {"experiment", "generate"}
_WITHOUT_A_REPORT = {"closure", "contains", "convert", "encode", *_MAKING}
"""These commands print no assertions for people to read."""
_LACKED_BY = {
    "manchester": _WITHOUT_A_REPORT,
    "full": {"explore", *_WITHOUT_A_REPORT},
    "as_json": {"explore"},
    "strict": _MAKING,
    "timeout": _MAKING,
}
_ONLY_FOR = {
    "mark_rescued": {"evolve", "contract", "update", "forget"},
    "full_owl": {"check", "explain", "conflicts", "repair", "evolve", "outcomes", "explore"},
}
_FOR_FILES = ("catalog", "skip_bad_lines")
_given: ContextVar[Common | None] = ContextVar("common", default=None)


def chosen() -> Common:
    return _given.get() or Common()


def with_options(app: typer.Typer, only: str | None, group: str | None = None) -> typer.Typer:
    """Copy `app` with the common options on each command, or on `only` that command or group."""
    app, commands, groups = copy(app), app.registered_commands, app.registered_groups
    app.registered_commands, app.registered_groups = [], []
    for command in map(copy, commands):
        assert command.callback
        name = group or command.name or command.callback.__name__
        if only in (None, name):
            reads = {"files", "old"} & inspect.signature(command.callback).parameters.keys()
            idle = [option for option, names in _LACKED_BY.items() if name in names]
            idle += (option for option, names in _ONLY_FOR.items() if name not in names)
            command.callback = _extended(command.callback, [*idle, *_FOR_FILES * (not reads)])
            command.cls = Command
            app.registered_commands.append(command)
    for inner in map(copy, groups):
        assert inner.typer_instance
        inner.typer_instance = with_options(inner.typer_instance, None, str(inner.name))
        app.registered_groups.append(inner)
    return app


def _extended(command: Callable[..., Any], idle: Collection[str]) -> Callable[..., Any]:
    own = inspect.signature(command).parameters.values()

    @wraps(command)
    def extended(**arguments: Any) -> Any:
        def gathered(group: Any) -> Any:
            return group(
                **{f.name: arguments[f.name] for f in fields(group) if f.name in arguments}
            )

        def given(each: inspect.Parameter) -> Any:
            is_a_group = is_dataclass(each.annotation)
            return gathered(each.annotation) if is_a_group else arguments[each.name]

        token = _given.set(gathered(Common))
        try:
            return command(**{each.name: given(each) for each in own})
        finally:
            _given.reset(token)

    def spelt_out() -> Iterator[inspect.Parameter]:
        for each in own:
            is_a_group = is_dataclass(each.annotation)
            yield from (
                inspect.signature(each.annotation).parameters.values() if is_a_group else [each]
            )
        yield from (p for p in inspect.signature(Common).parameters.values() if p.name not in idle)

    # Typer reads a command's options from its signature and its annotations.
    parameters = [each.replace(kind=each.KEYWORD_ONLY) for each in spelt_out()]
    vars(extended)["__signature__"] = inspect.Signature(parameters)
    extended.__annotations__ = {each.name: each.annotation for each in parameters}
    return extended
