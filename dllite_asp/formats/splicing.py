"""Edits to a user's own text."""

import re
from collections.abc import Iterable
from typing import NamedTuple

_REST_OF_A_LINE = re.compile(rb"[ \t]*\r?\n")


class Splice(NamedTuple):
    start: int
    end: int
    text: bytes = b""


def spliced(text: bytes, splices: Iterable[Splice]) -> bytes:
    return b"".join(pieces_of(text, splices))


def pieces_of(text: bytes, splices: Iterable[Splice]) -> list[bytes | memoryview]:
    """A splice that begins inside another one is taken to be part of that."""
    pieces, view, done = list[bytes | memoryview](), memoryview(text), 0
    for start, end, new in sorted(
        splices, key=lambda each: (each.start, each.end > each.start, -each.end)
    ):
        if start >= done:
            pieces += view[done:start], new
            done = end
    return [*pieces, view[done:]]


def removal(text: bytes, start: int, end: int) -> Splice:
    """With its lines, if it has them to itself."""
    opening, rest = start - len(indent_at(text, start)), _REST_OF_A_LINE.match(text, end)
    if rest and text[opening - 1 : opening] in b"\n":
        return Splice(opening, rest.end())
    return Splice(start, end)


def indent_at(text: bytes, position: int) -> bytes:
    """The white space before `position`, if nothing else stands there on its line."""
    start = position
    while start and text[start - 1] in b" \t":
        start -= 1
    return text[start:position] if text[start - 1 : start] in b"\n" else b""


def newline_of(text: bytes) -> bytes:
    return b"\r\n" if b"\r\n" in text[: text.find(b"\n") + 1] else b"\n"
