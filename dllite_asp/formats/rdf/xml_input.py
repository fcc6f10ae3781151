"""RDF/XML made plain for pyoxigraph.

That misses a cut-off file, garbles XML literals, and refuses some entities, a relative
`xml:base` and an empty `xml:lang`.
"""

from collections.abc import Iterator
from pathlib import Path

from dllite_asp.formats.iris import absolute
from dllite_asp.formats.rdf.spellings import NO_LANGUAGE, marked_tag
from dllite_asp.formats.xml import XmlReader, escaped, quoted
from dllite_asp.model.literals import canonical_xml
from dllite_asp.model.vocabulary import STANDARD_PREFIXES, rdf

_UNQUALIFIED = frozenset({"ID", "about", "resource", "parseType", "type"})
"""RDF/XML, 6.1.4: these may lack their namespace."""
_OWN_PREFIX = "dllite-rdf"


class PlainXml(XmlReader):
    """The same elements without a DTD. Each stays on its line, so that errors can be placed."""

    def __init__(self, path: Path, base: str, prefixes: dict[str, str]) -> None:
        """The namespaces of the file are added to `prefixes`."""
        super().__init__(path)
        self._pieces: list[str] = []
        self._prefixes = prefixes
        self._line = 1
        self._scopes = [(0, {"xml:base": base})]
        """The base and the namespaces, each with the depth from which on they hold."""
        self._literal: list[str] = []
        self._literal_depth = 0

    def chunks(self) -> Iterator[str]:
        for _ in self.steps():
            yield "".join(self._pieces)
            self._pieces.clear()

    def root(self, start: bytes) -> str:
        """Takes the well-formed `start` of the file, up to the opening tag of its root."""
        self._parser.Parse(start, False)
        return "".join(self._pieces)

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if self._literal_depth:
            self._literal.append(f"<{name}{_written(attributes)}>")
            return
        written = ""
        for key, value in attributes.items():
            if not key.endswith((":about", ":resource", ":datatype")):
                key, value = self._plain(key, value)
            written += f" {key}={quoted(value)}"
        if not _UNQUALIFIED.isdisjoint(attributes):
            written += _written({f"xmlns:{_OWN_PREFIX}": STANDARD_PREFIXES["rdf"]})
        breaks = max(0, self.line - self._line)
        self._line += breaks
        self._pieces.append(f"<{name}" + "\n" * breaks + f"{written}>")

    def _plain(self, key: str, value: str) -> tuple[str, str]:
        scope = self._scopes[-1][1]
        if key == "xml:lang":
            return key, marked_tag(value) or NO_LANGUAGE
        if key == "xml:base":
            value = absolute(value, scope[key])[1:-1]
        if key.startswith(("xmlns", "xml:base")):
            self._scopes.append((self.depth, {**scope, key: value}))
        if key.startswith("xmlns") and key != "xmlns:xml" and ":" in value:
            self._prefixes.setdefault(key.partition(":")[2], value)
        key = f"{_OWN_PREFIX}:{key}" if key in _UNQUALIFIED else key
        if key.endswith(":parseType") and value not in ("Resource", "Collection", "Triple"):
            self._literal_depth = self.depth
            return key.replace(":parseType", ":datatype"), rdf("XMLLiteral")[1:-1]
        return key, value

    def end(self, name: str) -> None:
        if 0 < self._literal_depth < self.depth:
            self._literal.append(f"</{name}>")
            return
        if self._literal_depth:
            self._end_literal()
        while self._scopes[-1][0] == self.depth:
            self._scopes.pop()
        self._pieces.append(f"</{name}>")

    def _end_literal(self) -> None:
        namespaces = {k: v for k, v in self._scopes[-1][1].items() if k != "xml:base"}
        try:
            text = canonical_xml("".join(self._literal), _written(namespaces))
        except ValueError as error:
            self.fail(str(error))
        self._literal, self._literal_depth = [], 0
        self.text(text)

    def text(self, text: str) -> None:
        if self._literal_depth:
            self._literal.append(escaped(text))
        else:
            self._line += text.count("\n")
            self._pieces.append(escaped(text))

    def aside(self, markup: str) -> None:
        if self._literal_depth:
            self._literal.append(markup)


def _written(attributes: dict[str, str]) -> str:
    return "".join(f" {key}={quoted(value)}" for key, value in attributes.items())
