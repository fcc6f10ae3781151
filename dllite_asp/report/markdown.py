"""Markdown in which a user's text stays text, because all of it is code."""

import re
from collections.abc import Iterable, Iterator

from dllite_asp.model.notation import Notation, printable
from dllite_asp.report.naming import Legend


def code(text: str) -> str:
    # A line break could end the paragraph, and the code with it.
    ticks, text = _ticks_around(text), printable(text).replace("\n", r"\n")
    return f"{ticks} {text} {ticks}" if "`" in text else f"`{text}`"


def fenced(lines: Iterable[str], language: str = "text") -> list[str]:
    if not (text := printable("\n".join(lines)).strip("\n")):
        return []
    ticks = _ticks_around(f"`` {text}")
    return ["", ticks + language, text, ticks]


def with_legend(lines: Iterable[str], notation: Notation) -> Iterator[str]:
    legend = Legend()
    for line in lines:
        legend.note(line, notation)
        yield line
    if entries := legend.entries():
        yield from ("", "## Identifiers", "")
        yield from (f"- {code(label)} is {code(name)}" for label, name in entries)


def _ticks_around(text: str) -> str:
    return "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
