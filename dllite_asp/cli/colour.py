"""Colour for the lines of a report. It only stresses what the words say."""

import os
import re
from typing import TextIO

from dllite_asp.model.notation import QUOTED_LABEL

_BOLD, _DIM, _RED, _GREEN, _YELLOW, _CYAN = "1", "2", "1;31", "1;32", "1;33", "36"
_OPENINGS = {
    _RED: r"error:|Removed \d.*|Inconsistent|(?:Consistent, but n|N)ot coherent|Not \w+ed[.:]|- ",
    _GREEN: r"(?:Rescued|Added) \d.*|Consistent and coherent|Entailed\.|Contained\.|\+ ",
    _YELLOW: r"warning:|Time ran out\.",
    _BOLD: r"(?:Cause|Conflict|Outcome) \d[\d,]*|Dropped \d[\d,]* candidates?|[^\s'][^']*:$",
}
_INSIDE = {
    _CYAN: rf"(?<![\w']){QUOTED_LABEL}",
    _DIM: r"(?<=')\[\S+?\]|(?<=' )= \S+|… and \d.*"
    r"|  \((?:new|derived|(?:new, )?\S+:\d+[^()']*)\)(?=$|, and)",
}
_CODES = [*_OPENINGS, *_INSIDE]
_STRESSED = re.compile(
    "|".join(
        [*(f"^({each})" for each in _OPENINGS.values()), *map("({})".format, _INSIDE.values())]
    ),
    re.MULTILINE,
)


def is_capable(stream: TextIO) -> bool:
    """Tell whether a stream is a terminal that takes escape sequences."""
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def is_wanted(stream: TextIO) -> bool:
    return is_capable(stream) and not os.environ.get("NO_COLOR")


def painted(text: str) -> str:
    def paint(found: re.Match[str]) -> str:
        return f"\x1b[{_CODES[(found.lastindex or 1) - 1]}m{found[0]}\x1b[0m"

    return "\n".join(_STRESSED.sub(paint, line) for line in text.split("\n"))
