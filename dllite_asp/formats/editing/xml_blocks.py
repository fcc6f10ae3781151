"""In RDF/XML, a block is a child of the root, and an item is a child of that."""

import re
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

from dllite_asp.formats import xml
from dllite_asp.formats.editing.blocks import MARK_NAME, MARK_NAMESPACE, Block, Blocks, Item
from dllite_asp.formats.rdf.graph import Graph
from dllite_asp.formats.rdf.xml_output import XmlWriter
from dllite_asp.formats.splicing import Splice, indent_at, removal
from dllite_asp.model.document import Triple
from dllite_asp.model.vocabulary import STANDARD_PREFIXES

_MARK = f'<{MARK_NAME} xmlns="{MARK_NAMESPACE}"/>'.encode()
_OWN_BLOCK = b'<Description xmlns="%s">%s</Description>' % (
    STANDARD_PREFIXES["rdf"].encode(),
    _MARK,
)
_VALUE = rb"""\"[^"]*+"|'[^']*+'"""
_OPENING = rb"""<[^!?/](?:[^"'>]++|%s)*+>""" % _VALUE
_ASIDE = rb"<!--.*?-->|<\?.*?\?>|<!\[CDATA\[.*?\]\]>"
_LINE_END = rb"(?:[ \t]*+\r?\n)?"
_DEEPEST = 40
"""From a block that is nested deeper on, the rest of the text is one piece."""


class _Scanner(xml.XmlReader):
    def __init__(self, path: Path) -> None:
        super().__init__(path)
        self.source = xml.editable_xml(path)
        self.root, self.blocks = Block(0), list[Block]()
        self.namespaces: dict[str, str] = {}
        self._item = 0

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if self.depth == 3:
            self._item = self.offset
        elif self.depth == 2:
            self.blocks.append(Block(self.offset))
        elif self.depth == 1:
            self.root.start = self.offset
            self.namespaces = {k[6:]: v for k, v in attributes.items() if k.startswith("xmlns")}

    def end(self, name: str) -> None:
        if self.depth == 3:
            end = xml.element_at(self.source, self._item, self.offset)[1]
            self.blocks[-1].items.append(Item(self._item, end))
        elif self.depth < 3:
            block = self.blocks[-1] if self.depth == 2 else self.root
            block.inside, block.end = xml.element_at(self.source, block.start, self.offset)


def _element(depth: int) -> bytes:
    """A pattern for one that is nested no deeper."""
    inner = b"|%s" % _element(depth - 1) if depth else b""
    return rb"%s(?:(?<=/>)|(?:[^<]++%s|%s)*+</[^>]*+>)" % (_OPENING, inner, _ASIDE)


class XmlBlocks(Blocks):
    LABEL = re.compile(rb"""nodeID\s*=\s*["']([^"']*)""")
    NAMED_HEAD = re.compile(rb"(?s)(?:[^<]++|%s)*+<[^<>]*?:about=[^>]*+>" % _ASIDE)

    @staticmethod
    def cuts(text: bytes) -> tuple[list[int], set[int]]:
        gap, declaration = rb"[^<]++|%s" % _ASIDE, rb"<!(?:[^\"'<>]++|%s)*+>?" % _VALUE
        head = re.compile(rb"(?s)(?:%s|%s)*+%s%s" % (gap, declaration, _OPENING, _LINE_END))
        block = re.compile(rb"(?s)(?:%s)*+%s%s" % (gap, _element(_DEEPEST), _LINE_END))
        cuts, found = [0], head.match(text)
        while found:
            cuts.append(found.end())
            found = block.match(text, found.end())
        return [*cuts, len(text)], {0, max(0, len(cuts) - 2), len(cuts) - 1}

    def __init__(self, path: Path) -> None:
        scanner = _Scanner(path).read()
        super().__init__(scanner.source, scanner.blocks)
        self._root, self._namespaces = scanner.root, scanner.namespaces

    def marks(self) -> Iterator[Splice]:
        for block in self.blocks:
            yield Splice(block.start, block.start, _OWN_BLOCK)
            yield from (Splice(item.start, item.start, _MARK) for item in block.items)

    def prepare(self, triples: set[Triple], prefixes: dict[str, str]) -> list[str]:
        firsts = (at for b in self.blocks for at in (b.start, *(i.start for i in b.items[:1])))
        indent = next(filter(None, (indent_at(self.text, start) for start in firsts)), b"  ")
        self._writer = XmlWriter(Graph(triples, [], self._namespaces), indent.decode())
        return self._writer.nesting.roots

    def changes(self, block: Block, gone: Collection[int], more: str | None) -> Iterator[Splice]:
        yield from (removal(self.text, *block.items[number]) for number in gone)
        if not more:
            return
        indent = indent_at(self.text, block.start)
        lines = self._lines(self._writer.said_of(more, 1 + bool(indent)))
        if block.inside == block.end:
            name = re.split(rb"[\s/]", self.text[block.start + 1 : block.end])[0]
            yield Splice(
                block.end - 2, block.end, b">%s%s</%s>" % (self.newline + lines, indent, name)
            )
        else:
            # In place of what goes, the change is easiest to see.
            place = block.items[min(gone)].start if gone else self._closing_tag(block)
            yield self._before(place, lines)

    def additions(self, subjects: Sequence[str]) -> Iterator[Splice]:
        if blocks := "".join(f"{self._writer.block(subject)}\n" for subject in subjects):
            yield self._before(self._closing_tag(self._root), self._lines(blocks))
        for prefix, iri in (
            sorted(self._writer.namespaces.items()) if self._writer.nesting.roots else ()
        ):
            if prefix not in self._namespaces:
                declaration = f"     xmlns:{prefix}={xml.quoted(iri)}".encode()
                yield Splice(
                    self._root.inside - 1, self._root.inside - 1, self.newline + declaration
                )

    def _closing_tag(self, block: Block) -> int:
        return self.text.rindex(b"<", block.start, block.end)

    def _before(self, place: int, lines: bytes) -> Splice:
        place -= len(indent_at(self.text, place))
        return Splice(place, place, self.newline * (self.text[place - 1] != ord("\n")) + lines)

    def _lines(self, text: str) -> bytes:
        return text.encode().replace(b"\n", self.newline)
