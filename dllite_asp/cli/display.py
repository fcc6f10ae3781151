"""The options that say how to print. Commands get them here, and do not declare them."""

import inspect
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass, fields
from functools import wraps
from typing import Annotated, Any

import typer


@dataclass(frozen=True)
class Display:
    no_labels: bool = False
    manchester: bool = False
    quiet: bool = False
    all_warnings: bool = False
    full: bool = False
    """A command that has long lists declares this itself."""


_OPTIONS = {
    "no_labels": typer.Option("--no-labels", help="Print identifiers, not labels."),
    "manchester": typer.Option("--manchester", help="Print assertions in Manchester syntax."),
    "quiet": typer.Option("--quiet", "-q", help="Print no warnings and no progress."),
    "all_warnings": typer.Option("--all-warnings", help="Do not sum up routine warnings."),
}
_WITHOUT_A_REPORT = {"closure", "contains", "convert", "encode", "experiment", "generate"}
"""These print no assertion for people, so `--manchester` would do nothing."""
_given: ContextVar[Display | None] = ContextVar("display", default=None)


def chosen() -> Display:
    """For the command that is running."""
    return _given.get() or Display()


def add_options(app: typer.Typer, group: str | None = None) -> None:
    """To every command of `app`, and of the groups in it."""
    for command in app.registered_commands:
        assert command.callback
        reports = (group or command.name or command.callback.__name__) not in _WITHOUT_A_REPORT
        names = [name for name in _OPTIONS if reports or name != "manchester"]
        command.callback = _with_options(command.callback, names)
    for inner in app.registered_groups:
        assert inner.typer_instance
        add_options(inner.typer_instance, inner.name if isinstance(inner.name, str) else group)


def _with_options(command: Callable[..., Any], names: list[str]) -> Callable[..., Any]:
    @wraps(command)
    def extended(**arguments: Any) -> Any:
        given = {each.name: arguments.get(each.name, False) for each in fields(Display)}
        token = _given.set(Display(**given))
        try:
            return command(**{name: arguments[name] for name in arguments if name not in names})
        finally:
            _given.reset(token)

    own = inspect.signature(command, eval_str=True)
    more = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=False,
            annotation=Annotated[bool, _OPTIONS[name]],
        )
        for name in names
    ]
    # Typer reads the options from these two.
    signature = own.replace(parameters=[*own.parameters.values(), *more])
    vars(extended)["__signature__"] = signature
    extended.__annotations__ = {
        name: each.annotation for name, each in signature.parameters.items()
    }
    return extended
