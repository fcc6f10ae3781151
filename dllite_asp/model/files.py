"""What is remembered of an input file, to cite it and to write a result in its place."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from dllite_asp.model.assertions import Assertion
from dllite_asp.model.expressions import Value

Stamp = tuple[int, int, int, int]


def stamp_of(path: Path) -> Stamp | None:
    """Return a value that differs once the file has changed, or None if it is no plain file."""
    try:
        state = path.stat() if path.is_file() else None
    except OSError:
        return None
    return state and (state.st_ino, state.st_size, state.st_mtime_ns, state.st_ctime_ns)


class Origin(Value, frozen=True):
    file: str
    line: int | None = None
    column: str | None = None

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.line else self.file
        return f"{place}, column {self.column}" if self.column else place


class Layout:
    """How an input was laid out, as far as the writer of its syntax can keep that."""

    def places(self, wanted: Collection[Assertion]) -> Iterable[Place]:
        """Yield where the input states any of these, if its layout tells."""
        return ()


class Place(NamedTuple):
    assertion: Assertion
    line: int
    column: str | None = None


class Encoding(NamedTuple):
    codec: str = "utf-8"
    mark: bytes = b""
    """The file begins with this byte-order mark."""
    declared: str = ""
    """An XML declaration names the encoding so."""


@dataclass(eq=False)
class File:
    label: str
    path: Path | None
    """The path has no symbolic link in it. It is None for standard input."""
    stamp: Stamp | None
    """The file was in this state when it was read, or when a result last took its place."""
    syntax: str
    suffix: str | None
    """A result is written in the syntax of the file by this suffix, whatever the file is called."""
    encoding: Encoding
    layout: Layout | None = None
