"""The options that say how to read and print. Commands get them here, and do not declare them."""

import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from copy import copy
from dataclasses import dataclass, fields
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from dllite_asp.model.notation import printable


@dataclass(frozen=True)
class Common:
    catalog: list[Path] | None = None
    skip_bad_lines: bool = False
    no_labels: bool = False
    manchester: bool = False
    quiet: bool = False
    all_warnings: bool = False
    mark_rescued: bool = False
    full_owl: bool = False
    full: bool = False
    """A command that has long lists declares this itself."""


_OPTIONS = {
    "full_owl": typer.Option(
        "--full-owl", help="Reason with all of OWL 2 DL, the carried parts too. It needs rustdl."
    ),
    "catalog": typer.Option(metavar="FILE", help="An XML catalog of imports.", readable=False),
    "skip_bad_lines": typer.Option(
        "--skip-bad-lines", help="In a dump with a statement on each line, leave out the bad ones."
    ),
    "no_labels": typer.Option("--no-labels", help="Print identifiers, not labels."),
    "manchester": typer.Option("--manchester", help="Print assertions in Manchester syntax."),
    "quiet": typer.Option("--quiet", "-q", help="Print no warnings and no progress."),
    "all_warnings": typer.Option("--all-warnings", help="Do not sum up routine warnings."),
    "mark_rescued": typer.Option(
        "--mark-rescued", help="In the result, give each rescued axiom a comment."
    ),
}
_WITHOUT_A_REPORT = {"closure", "contains", "convert", "encode", "experiment", "generate"}
"""These print no assertion for people, so `--manchester` would do nothing."""
_RESCUING_AXIOMS = {"evolve", "contract", "update", "forget"}
_IN_FULL_OWL = {"check", "explain", "conflicts", "repair", "evolve", "outcomes", "explore"}
_FOR_FILES = ("catalog", "skip_bad_lines")
_given: ContextVar[Common | None] = ContextVar("common", default=None)


def chosen() -> Common:
    """For the command that is running."""
    return _given.get() or Common()


def with_options(app: typer.Typer, only: str | None, group: str | None = None) -> typer.Typer:
    """A copy of `app` with the options on all commands, or with `only` that command or group."""
    app, commands, groups = copy(app), app.registered_commands, app.registered_groups
    app.registered_commands, app.registered_groups = [], []
    for command in map(copy, commands):
        assert command.callback
        name = group or command.name or command.callback.__name__
        if only in (None, name):
            reads = {"files", "old"} & inspect.signature(command.callback).parameters.keys()
            idle = ["manchester"] * (name in _WITHOUT_A_REPORT) + [*_FOR_FILES] * (not reads)
            idle += ["mark_rescued"] * (name not in _RESCUING_AXIOMS)
            idle += ["full_owl"] * (name not in _IN_FULL_OWL)
            command.callback = _extended(command.callback, [n for n in _OPTIONS if n not in idle])
            app.registered_commands.append(command)
    for inner in map(copy, groups):
        assert inner.typer_instance
        inner.typer_instance = with_options(inner.typer_instance, None, str(inner.name))
        app.registered_groups.append(inner)
    return app


def _extended(command: Callable[..., Any], names: list[str]) -> Callable[..., Any]:
    @wraps(command)
    def extended(**arguments: Any) -> Any:
        given = {each.name: arguments.get(each.name, each.default) for each in fields(Common)}
        token = _given.set(Common(**given))
        try:
            return command(**{name: arguments[name] for name in arguments if name not in names})
        finally:
            _given.reset(token)

    own = inspect.signature(command, eval_str=True)
    more = [
        inspect.Parameter(
            each.name,
            inspect.Parameter.KEYWORD_ONLY,
            default=each.default,
            annotation=Annotated[each.type, _OPTIONS[each.name]],
        )
        for each in fields(Common)
        if each.name in names
    ]
    # Typer reads the options from these two.
    signature = own.replace(parameters=[*own.parameters.values(), *more])
    vars(extended)["__signature__"] = signature
    extended.__annotations__ = {
        name: each.annotation for name, each in signature.parameters.items()
    }
    return extended


class Commands(TyperGroup):
    """A usage error repeats what was typed, which may hold control characters."""

    def make_context(self, *arguments: Any, **keywords: Any) -> Any:
        with _printable_errors():
            return super().make_context(*arguments, **keywords)

    def invoke(self, ctx: Any) -> Any:
        with _printable_errors():
            return super().invoke(ctx)


@contextmanager
def _printable_errors() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        if isinstance(message := vars(error).get("message"), str):
            vars(error)["message"] = printable(message)
        raise
