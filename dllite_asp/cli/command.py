"""Turns a function into a command, which has the common options without declaring them."""

import inspect
from collections.abc import Callable, Collection
from dataclasses import is_dataclass
from typing import Any

import typer

from dllite_asp.cli.help import Command
from dllite_asp.cli.options import Common
from dllite_asp.cli.run import running

_MAKING = {"experiment", "generate"}
_WITHOUT_A_REPORT = {"closure", "contains", "convert", "encode", "verify", "postulates", *_MAKING}
"""These commands print no assertions, or only as a file would have them."""
_RESCUING = {"evolve", "repair", "contract", "update", "forget"}
_WITH_A_RESULT = {"erase", "closure", "convert", *_RESCUING}
_IN_FULL_OWL = {"check", "explain", "conflicts", "repair", "evolve", "outcomes", "explore"}
_LACKED_BY = {
    "manchester": _WITHOUT_A_REPORT,
    "full": {"explore", *_WITHOUT_A_REPORT},
    "as_json": {"explore"},
    "optimal": {"explore"},
    "strict": {"postulates", *_MAKING},
    "timeout": _MAKING,
}
_ONLY_FOR = {
    **dict.fromkeys(("output", "to", "lossy"), _WITH_A_RESULT),
    **{option: {"outcomes"} for option in ("best", "questions", "fates", "fate", "shares")},
    "markdown": {"check", "diff", "explain"},
    "mark_rescued": _RESCUING,
    **{option: _RESCUING - {"forget"} for option in ("without_protected", "rejected")},
    "full_owl": {"verify", *_IN_FULL_OWL},
    "reasoner": _IN_FULL_OWL,
}
_FOR_FILES = ("catalog", "skip_bad_lines")
_Function = Callable[..., None]


def command(*examples: str, group: typer.Typer | None = None) -> Callable[[_Function], typer.Typer]:
    """Make an app of a function that takes a `Run` first. A dataclass stands for its options."""

    def app_of(function: _Function) -> typer.Typer:
        app, name = group or typer.Typer(), function.__name__.replace("_", "-")
        topmost = group.info.name if group else name
        idle = [option for option, names in _LACKED_BY.items() if topmost in names]
        idle += (option for option, names in _ONLY_FOR.items() if topmost not in names)
        if not {"files", "old"} & inspect.signature(function).parameters.keys():
            idle += _FOR_FILES
        register = app.command(name, cls=Command, help=function.__doc__, epilog="\n".join(examples))
        register(_callback(function, idle))
        return app

    return app_of


def _callback(function: _Function, idle: Collection[str]) -> _Function:
    _, *own = inspect.signature(function).parameters.values()

    def options_in(group: Any) -> list[inspect.Parameter]:
        return [p for p in inspect.signature(group).parameters.values() if p.name not in idle]

    def callback(**arguments: Any) -> None:
        def gathered(group: Any) -> Any:
            return group(**{each.name: arguments[each.name] for each in options_in(group)})

        def given(each: inspect.Parameter) -> Any:
            is_a_group = is_dataclass(each.annotation)
            return gathered(each.annotation) if is_a_group else arguments[each.name]

        with running(gathered(Common)) as run:
            function(run, *map(given, own))

    parameters: list[inspect.Parameter] = []
    for each in own:
        parameters += options_in(each.annotation) if is_dataclass(each.annotation) else [each]
    parameters = [p.replace(kind=p.KEYWORD_ONLY) for p in (*parameters, *options_in(Common))]
    # Typer reads a command's options from its signature and its annotations.
    vars(callback)["__signature__"] = inspect.Signature(parameters)
    callback.__annotations__ = {each.name: each.annotation for each in parameters}
    return callback
