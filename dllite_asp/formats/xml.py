"""Reading XML safely. No external entity is ever read, and expansion and nesting are bounded."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NoReturn, Self
from xml.parsers import expat

from dllite_asp import limits
from dllite_asp.errors import InputError
from dllite_asp.formats.sources import chunks_of
from dllite_asp.model.terms import text_and_suffix

_REMEDY = "Correct the XML there, or check that the file is complete."
TAG = re.compile(rb"""<(?:[^"'>]++|"[^"]*+"|'[^']*+')*+>""")


class XmlReader:
    """Subclasses handle the events. Names keep their prefixes, and entities are expanded."""

    def __init__(self, path: Path, *, external_dtd: bool = False) -> None:
        """With `external_dtd`, a file may name one. It is still not read."""
        self.path = path
        self.depth = 0
        self._allowance = limits.ENTITY_ALLOWANCE
        parser = self._parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text
        parser.CommentHandler = lambda text: self.aside(f"<!--{text}-->")
        parser.ProcessingInstructionHandler = lambda name, text: self.aside(f"<?{name} {text}?>")
        parser.ExternalEntityRefHandler = lambda *_: self._external()
        parser.SkippedEntityHandler = lambda *_: self._external()
        if not external_dtd:
            parser.NotStandaloneHandler = self._external

    def start(self, name: str, attributes: dict[str, str]) -> None:
        """An element opens; `depth` counts it already."""

    def end(self, name: str) -> None:
        """An element closes."""

    def text(self, text: str) -> None:
        """Character data, maybe in pieces."""

    def aside(self, markup: str) -> None:
        """A comment or a processing instruction."""

    @property
    def offset(self) -> int:
        """Where the present tag begins in the bytes of `editable_xml`."""
        return self._parser.CurrentByteIndex

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber

    def fail(self, cause: str, remedy: str = _REMEDY) -> NoReturn:
        raise InputError(cause, remedy=remedy, file=str(self.path), line=self.line)

    def read(self) -> Self:
        for _ in self.steps():
            pass
        return self

    def steps(self) -> Iterator[None]:
        """Reads the file, and pauses after each piece."""
        skipped, started = 0, False
        try:
            for chunk in chunks_of(self.path):
                if not started:
                    # XML forbids even a blank line before the declaration.
                    skipped += chunk[: len(chunk) - len(chunk.lstrip())].count("\n")
                    chunk = chunk.lstrip()
                    started = bool(chunk)
                self._allowance += limits.ENTITY_GROWTH * len(chunk)
                self._parser.Parse(chunk.encode(), False)
                yield
            self._parser.Parse(b"", True)
            yield
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            if self.depth and cause in ("no element found", "unclosed token"):
                cause = "the file ends in the middle of an element"
            raise InputError(
                cause, remedy=_REMEDY, file=str(self.path), line=error.lineno + skipped
            ) from None

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        if self.depth > limits.XML_NESTING:
            raise limits.too_deep(str(self.path), self.line)
        self._spend(len(name) + sum(map(len, attributes.values())))
        self.start(name, attributes)

    def _end(self, name: str) -> None:
        self.end(name)
        self.depth -= 1

    def _text(self, text: str) -> None:
        self._spend(len(text))
        self.text(text)

    def _spend(self, size: int) -> None:
        self._allowance -= size
        if self._allowance < 0:
            cause = f"entities expand the file more than {limits.ENTITY_GROWTH} times"
            raise limits.exceeded(cause, str(self.path), self.line)

    def _external(self) -> NoReturn:
        self.fail(
            "the file relies on an external entity or DTD, and these are never read",
            "Declare the entities in the file itself.",
        )


def editable_xml(path: Path) -> bytes:
    """The text as a reader has it, in UTF-8."""
    return "".join(chunks_of(path)).lstrip().encode()


def as_utf8(text: bytes) -> bytes:
    """With a declaration that says so."""
    return re.sub(
        rb"""\A(<\?xml[^>]*encoding\s*=\s*["'])(?i:(?!utf-8))[\w.-]+""", rb"\1UTF-8", text
    )


def element_at(text: bytes, start: int, closing: int) -> tuple[int, int]:
    """Where its opening tag ends, and where it ends. `closing` is the offset of the event `end`."""
    if not (tag := TAG.match(text, start)):
        # It comes from an entity.
        return start, start
    return tag.end(), tag.end() if tag[0].endswith(b"/>") else text.index(b">", closing) + 1


def escaped(text: str) -> str:
    """`text` as the content of an element."""
    return (
        text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")
    )


def quoted(text: str) -> str:
    """`text` as the value of an attribute."""
    text = escaped(text).replace('"', "&quot;").replace("\n", "&#10;").replace("\t", "&#9;")
    return f'"{text}"'


@cache
def is_xml_name(text: str) -> bool:
    """The editions of XML differ in their letters. What expat takes, all parsers do."""
    try:
        expat.ParserCreate().Parse(f"<{text}></{text}>", True)
    except expat.ExpatError:
        return False
    return ":" not in text and text == text.strip()


def node_id(blank: str) -> str:
    label = "".join(s if is_xml_name(f"a{s}") else f".{ord(s):x}." for s in blank[2:])
    return label if is_xml_name(label[0]) and label[0] != "_" else f"_{label}"


def literal_content(spelling: str, datatype_attribute: str) -> str:
    """The rest of the opening tag, and the content."""
    text, suffix = text_and_suffix(spelling)
    if re.search("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", text):
        cause = f"XML cannot hold the control character in {spelling[:80]}"
        raise InputError(cause, remedy="Write Turtle (.ttl) instead.")
    if suffix.startswith("@"):
        return f" xml:lang={quoted(suffix[1:])}>{escaped(text)}"
    return (f" {datatype_attribute}={quoted(suffix[3:-1])}>" if suffix else ">") + escaped(text)
