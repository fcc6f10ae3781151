"""What `--help` and a usage error print."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal, get_args, get_origin

from typer.core import TyperCommand, TyperGroup

from dllite_asp.cli.options import HEADINGS, KNOWLEDGE
from dllite_asp.model.notation import printable

_WIDEST_NAME = 22
_TOPICS = {
    "Change": ("evolve", "repair", "update", "erase", "contract", "forget"),
    "Choose among outcomes": ("outcomes", "explore", "compare"),
    "Ask": ("check", "explain", "conflicts", "entails", "query", "contains", "diff", "verify"),
    "Write": ("convert", "closure"),
    "Study": ("postulates", "models", "encode", "generate", "experiment"),
}


class Command(TyperCommand):
    """Formats a command's help by headings, and shows each line of its epilog as an example."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return [*(self._name(each) for each in self.params if not _is_an_option(each)), "[OPTIONS]"]

    def format_help(self, ctx: Any, formatter: Any) -> None:
        self.format_usage(ctx, formatter)
        self.format_help_text(ctx, formatter)
        _examples(self.epilog, formatter)
        for heading in HEADINGS:
            own = [each for each in self.get_params(ctx) if _heading(each) == heading]
            if rows := [(self._name(each), _meaning(each)) for each in own if each.name != "help"]:
                with formatter.section(heading or "Options"):
                    formatter.write_dl(rows, col_max=_WIDEST_NAME)

    def _name(self, parameter: Any) -> str:
        if not _is_an_option(parameter):
            return str(parameter.metavar)
        names = ", ".join(sorted(parameter.opts, key=len))
        choices = _choices_in(self.callback.__annotations__[parameter.name])
        value = parameter.metavar or "|".join(choices) or "N"
        return names if parameter.is_flag else f"{names} {value}"


class Commands(TyperGroup):
    """Lists commands by topic, and escapes the control characters that a usage error repeats."""

    def make_context(self, *arguments: Any, **keywords: Any) -> Any:
        with _printable_errors():
            return super().make_context(*arguments, **keywords)

    def invoke(self, ctx: Any) -> Any:
        with _printable_errors():
            return super().invoke(ctx)

    def format_help(self, ctx: Any, formatter: Any) -> None:
        formatter.write_usage(ctx.command_path, "COMMAND [OPTIONS]")
        self.format_help_text(ctx, formatter)
        for topic, names in _TOPICS.items():
            with formatter.section(topic):
                formatter.write_dl([(f"{n:<10}", self.commands[n].help or "") for n in names])
        with formatter.section("Options"):
            formatter.write_dl([(each.opts[-1], _meaning(each)) for each in self.get_params(ctx)])
        self.format_epilog(ctx, formatter)


def _examples(lines: str | None, formatter: Any) -> None:
    if lines:
        with formatter.section("Examples" if "\n" in lines else "Example"):
            formatter.write("".join(f"  dllite {line}\n" for line in lines.splitlines()))


def _is_an_option(parameter: Any) -> bool:
    return bool(parameter.param_type_name == "option")


def _heading(parameter: Any) -> Any:
    return getattr(parameter, "rich_help_panel", None) if _is_an_option(parameter) else KNOWLEDGE


def _choices_in(annotation: Any) -> list[str]:
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    return [choice for part in get_args(annotation) for choice in _choices_in(part)]


def _meaning(parameter: Any) -> str:
    default = parameter.default
    is_worth_telling = isinstance(default, str | int | float) and not isinstance(default, bool)
    notes = [parameter.help, f"Default: {default}." * is_worth_telling]
    notes.append("Required." * (parameter.required and _is_an_option(parameter)))
    return " ".join(filter(None, notes))


@contextmanager
def _printable_errors() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        if isinstance(message := vars(error).get("message"), str):
            vars(error)["message"] = printable(message)
        raise
