"""Programs: files of rules that a macro in `encodings/programs/` chooses, followed by facts."""

import re
from collections.abc import Hashable, Iterable
from functools import cache
from pathlib import Path

import jinja2

_PACKAGE = Path(__file__).parents[1]
_PACKAGED = _PACKAGE / "_encodings"
ENCODINGS = _PACKAGED if _PACKAGED.is_dir() else _PACKAGE.parent / "encodings"
"""A wheel carries the encodings inside the package, and a checkout has them beside it."""
FACTS = "\n% The facts.\n"


def program(name: str, facts: Iterable[str], **switches: Hashable) -> str:
    """The name "search/greedy" stands for the macro `greedy` in `programs/search.jinja`."""
    return _assembled(name, **switches) + FACTS + "\n".join(facts)


def term(name: str, *arguments: object) -> str:
    """Spell a term or an atom. The terms for expressions come from a `Vocabulary`."""
    return f"{name}({','.join(map(str, arguments))})"


def fact(name: str, *arguments: object) -> str:
    """Arguments are ids and terms made of ids, never a user's text."""
    return f"{name}({','.join(map(str, arguments))})."


@cache
def _assembled(name: str, **switches: Hashable) -> str:
    area, macro = name.split("/")
    text = getattr(_environment().get_template(f"{area}.jinja").module, macro)(**switches)
    return re.sub(r"\n{3,}", "\n\n", text)


def _files(*paths: str | Path) -> str:
    return "".join(f"{(ENCODINGS / path).read_text('utf-8')}\n" for path in paths)


@cache
def _environment() -> jinja2.Environment:
    loader = jinja2.FileSystemLoader(ENCODINGS / "programs")
    environment = jinja2.Environment(loader=loader, undefined=jinja2.StrictUndefined)
    environment.globals.update(
        files=_files,
        rules=lambda area, *names: _files(*(f"rules/{area}/{name}.lp" for name in names)),
        flags=lambda **given: " ".join(f"{name}." for name, is_set in given.items() if is_set),
    )
    return environment
