"""The bytes of every input become text here, and nowhere else."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from dllite_asp import clock, limits
from dllite_asp.errors import NO_ROOM, InputError, caution
from dllite_asp.model.files import Encoding


@dataclass(frozen=True)
class Text:
    """`.dl` text as an input. Messages call it by its `label`."""

    text: str
    label: str = "<text>"

    def __post_init__(self) -> None:
        if re.search("[\ud800-\udfff]", self.text):
            remedy = "Set the terminal to UTF-8, or put the text into a file."
            raise InputError("the text is not valid UTF-8", remedy=remedy, file=self.label)


Source = Path | Text


STANDARD_STREAM = Path("-")
PACKED = (".gz", ".bz2", ".xz", ".zip")
# The marks of UTF-32 begin with those of UTF-16, so they come first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
XML_ENCODING = r"""\A(\s*<\?xml[^>]*encoding\s*=\s*["'])([\w.-]+)"""
_CHUNK = 1 << 20
_HEAD_CHARACTERS = 1 << 16
_ONE_LINE_FILES = 4
"""JSON and functional syntax may come without any line break, so they get more room."""


@dataclass(frozen=True)
class Input:
    """A file to recognise and read. `path` is `source` once that is unpacked, and has `suffix`."""

    source: Path
    path: Path
    suffix: str
    label: str
    skip_bad_lines: bool = False
    like: object = None
    """This is the first input as its parser gave it, whose conventions a fragment may follow."""
    is_new: bool = False
    """It is to join an earlier file, and so should bring only what it says in so many words."""

    @property
    def base(self) -> str:
        """Relative IRIs resolve against this one."""
        return self.source.absolute().as_uri()

    @cached_property
    def head(self) -> str:
        return head_of(self.path)

    def text(self) -> str:
        return text_of(self.path)


def head_of(path: Path, size: int = _HEAD_CHARACTERS) -> str:
    """Gives the start of a file. A wrong byte is left for the reader of the syntax to judge."""
    codec, mark, _ = encoding_of(path)
    with reading(path), path.open(encoding=codec, errors="replace", newline="") as file:
        try:
            return file.read(size + bool(mark))[bool(mark) :]
        except UnicodeError:
            return ""


def suffix_of(path: Path) -> str:
    name = Path(path.name.lower() or ".")
    return Path(name.stem).suffix if name.suffix in PACKED else name.suffix


def text_of(source: Source, encoding: Encoding | None = None) -> str:
    if isinstance(source, Text):
        return source.text
    chunks, unbroken = [], 0
    for chunk in chunks_of(source, encoding):
        chunks.append(chunk)
        unbroken = len(chunk.rpartition("\n")[2]) + unbroken * ("\n" not in chunk)
        if unbroken > _ONE_LINE_FILES * limits.LINE_BYTES:
            raise limits.too_long(str(source))
    return "".join(chunks)


def text_of_a_table(path: Path, label: str) -> tuple[str, Encoding]:
    """Excel on Windows saves a table in a code page, and does not say in which."""
    encoding = encoding_of(path)
    try:
        return text_of(path), encoding
    except InputError:
        with reading(path):
            # One character of UTF-8 shows that the file is meant to be that.
            if encoding != Encoding() or not path.read_bytes().decode(errors="ignore").isascii():
                raise
    text = text_of(path, encoding := Encoding("cp1252"))
    if word := re.search(r"\w*[^\x00-\x7f]\w*", text):
        caution(
            f"{label} is no UTF-8, and is read as Windows-1252, which gives {word[0][:40]!r}. "
            "If that is wrong, save it as CSV UTF-8."
        )
    return text, encoding


def lines_in(text: str) -> list[str]:
    """Unlike `str.splitlines`, this leaves alone the separators that a literal may hold."""
    return text.replace("\r\n", "\n").replace("\r", "\n").split("\n")


def check_input(path: Path) -> None:
    with reading(path):
        if path.is_dir():
            raise InputError("this is a folder", remedy="Name the files in it.", file=str(path))
        path.stat()


@contextmanager
def reading(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno in NO_ROOM:
            cause = f"the temporary folder cannot take a copy of the file: {error.strerror}"
            raise InputError(cause, remedy="Free space, or set TMPDIR.", file=str(path)) from None
        raise InputError(
            f"cannot read the file: {error.strerror or error}",
            remedy="Check the path and its permissions.",
            file=str(path),
        ) from None


def encoding_of(path: Path) -> Encoding:
    """By the byte-order mark, the zero bytes of UTF-16, or an XML declaration; else UTF-8."""
    with reading(path), path.open("rb") as file:
        start = file.read(512)
    mark = next(filter(start.startswith, _BYTE_ORDER_MARKS), b"")
    codec = _BYTE_ORDER_MARKS.get(mark)
    if not codec and b"\0" in start[:2]:
        codec = "utf-16-le" if start[0] else "utf-16-be"
    declared = re.match(XML_ENCODING, start[len(mark) :].decode(codec or "ascii", "replace"))
    name = declared[2] if declared else ""
    if codec or not name:
        return Encoding(codec or "utf-8", mark, name)
    try:
        b" ".decode(name, "ignore")
    except (LookupError, UnicodeError):
        raise InputError(
            f"the encoding {name} is unknown", remedy="Save the file as UTF-8.", file=str(path)
        ) from None
    codec = codecs.lookup(name).name
    # The declaration was just read byte by byte, so a claim of wider units is out of date.
    return Encoding("utf-8" if codec.startswith(("utf-16", "utf-32")) else codec, b"", name)


def chunks_of(path: Path, encoding: Encoding | None = None) -> Iterator[str]:
    """The text of the file, piece by piece."""
    codec, mark, _ = encoding or encoding_of(path)
    decoder = codecs.getincrementaldecoder(codec)()
    line = 1
    with reading(path), path.open("rb") as file:
        file.read(len(mark))
        while True:
            clock.check_time()
            data = file.read(_CHUNK)
            try:
                text = decoder.decode(data, final=not data)
            except UnicodeDecodeError as error:
                raise InputError(
                    f"the byte 0x{error.object[error.start]:02X} is not valid {codec.upper()}",
                    remedy="Save the file as UTF-8.",
                    file=str(path),
                    line=line + error.object.count(b"\n", 0, error.start),
                ) from None
            if not data:
                return
            line += text.count("\n")
            yield text
