"""In Turtle, a block is a statement, and an item is an object with all that leads up to it."""

import re
from bisect import bisect
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

from dllite_asp.clock import on_the_clock
from dllite_asp.formats.editing.blocks import MARK_NAME, MARK_NAMESPACE, Block, Blocks, Item
from dllite_asp.formats.rdf.graph import Graph
from dllite_asp.formats.rdf.turtle import Terms, TurtleWriter
from dllite_asp.formats.sources import text_of
from dllite_asp.formats.splicing import Splice, removal
from dllite_asp.model.document import Triple

_MARK = f'<{MARK_NAMESPACE}{MARK_NAME}> ""'.encode()
_STRING = "|".join(
    rf"{q * 3}(?:{q}{{0,2}}(?:[^{q}\\]++|\\.))*+{q * 3}|{q}(?:[^{q}\\]++|\\.)*+{q}" for q in "\"'"
)
_IN_A_WORD = r"""(?:[^\s;,.()\[\]<"'#\\]|\\.)"""
_TOKEN = re.compile(
    rf"#[^\r\n]*|<[^>]*>|{_STRING}|(?:{_IN_A_WORD}|\.(?=\d))(?:\.*+{_IN_A_WORD})*+|\S".encode(),
    re.DOTALL,
)
_GAP = re.compile(rb"(?:\s++|#[^\r\n]*+)*+")
_STATEMENT = (
    rf"""(?:[^.<"'#\\]++|<[^>]*+>|{_STRING}|#[^\r\n]*+|\\.|\.(?![\s#]|\Z))*+\."""
    r"(?:[ \t]*+(?:#[^\r\n]*+)?\r?\n)?"
).encode()
"""It takes in the statements that follow it without a space."""
_DIRECTIVES = {b"@prefix": 3, b"@base": 2, b"prefix": 2, b"base": 1}
"""With the number of tokens that follow."""


def _terms_in(text: bytes) -> Iterator[tuple[int, int]]:
    """The tokens, with all that is in brackets as one."""
    start = depth = 0
    for token in on_the_clock(_TOKEN.finditer(text)):
        sign = token[0]
        start = start if depth else token.start()
        depth += (sign in (b"[", b"(")) - (sign in (b"]", b")"))
        if not (depth or sign.startswith(b"#")):
            yield start, token.end()


class TurtleBlocks(Blocks):
    LABEL = re.compile(rb"_:([\w\x80-\xff]+(?:\.*[\w\x80-\xff-]+)*+)")
    NAMED_HEAD = re.compile(_GAP.pattern + rb"(?:<[^>]*+>|[a-zA-Z:]\S*+)")

    @staticmethod
    def cuts(text: bytes) -> tuple[list[int], set[int]]:
        cuts, statement = [0], re.compile(_STATEMENT, re.DOTALL)
        while found := statement.match(text, cuts[-1]):
            cuts.append(found.end())
        directives = re.finditer(rb"(?:prefix|base)(?:[\s#][^<]*+)?<", text.lower())
        needed = {bisect(cuts, each.start()) - 1 for each in directives}
        return [*cuts, len(text)], needed | {max(0, len(cuts) - 2), len(cuts) - 1}

    def __init__(self, path: Path) -> None:
        text, blocks = text_of(path).encode(), list[Block]()
        self._verbs: dict[int, tuple[int, int, int]] = {}
        """For the start of each item: where its separator ends, and where its verb is."""
        terms = _terms_in(text)
        for start, end in terms:
            if following := _DIRECTIVES.get(text[start:end].lower()):
                for _ in range(following):
                    next(terms, None)
            else:
                blocks.append(self._block(text, Block(start, end), terms))
        super().__init__(text, blocks)

    def _block(self, text: bytes, block: Block, terms: Iterator[tuple[int, int]]) -> Block:
        done = separator = block.inside
        verb, last = None, 0
        for start, block.end in terms:
            sign = text[start : block.end]
            if sign not in (b",", b";", b"."):
                verb, last = verb or (start, block.end), block.end if verb else 0
                continue
            if verb and last:
                block.items.append(Item(done, last))
                self._verbs[done], done = (separator, *verb), last
            if sign == b".":
                break
            separator, verb, last = block.end, verb if sign == b"," else None, 0
        return block

    def marks(self) -> Iterator[Splice]:
        for block in self.blocks:
            yield Splice(block.start, block.start, b"\n[] %s .\n" % _MARK)
            for number, item in enumerate(block.items):
                separator, start, end = self._verbs[item.start]
                verb = self.text[start:end] if start < item.start else b""
                yield Splice(
                    item.start, separator, b"%s %s ; %s " % (b" ;" * (number > 0), _MARK, verb)
                )

    def prepare(self, triples: set[Triple], prefixes: dict[str, str]) -> list[str]:
        self._writer = TurtleWriter(Graph(triples, [], prefixes), Terms(prefixes))
        return self._writer.nesting.roots

    def changes(self, block: Block, gone: Collection[int], more: str | None) -> Iterator[Splice]:
        text, pieces, last_verb = self.text, list[bytes](), None
        openers: dict[int, int] = {}
        for number, item in enumerate(block.items):
            separator, start, end = self._verbs[item.start]
            opener = openers.setdefault(start, item.start)
            if number in gone:
                continue
            piece = text[item.start : item.end]
            if last_verb != start and opener != item.start:
                # The first object of its verb has gone, so this one takes the verb.
                piece = b"%s %s" % (text[opener:end], self._trimmed(separator, item.end))
            if not pieces and opener != block.inside:
                piece = b" " + piece[start - opener :]
            pieces.append(piece)
            last_verb = start
        indent = self._indent_in(block)
        for said in self._said(more, indent) if more else ():
            pieces.append((b" ;" + self.newline + indent if pieces else b" ") + said)
        if not pieces:
            yield removal(text, block.start, block.end)
        elif block.items:
            yield Splice(block.inside, block.items[-1].end, b"".join(pieces))

    def additions(self, subjects: Sequence[str]) -> Iterator[Splice]:
        end = self.blocks[-1].end if self.blocks else len(self.text)
        line_end = self.text.find(b"\n", end) + 1
        for subject in subjects:
            said = (b" ;" + self.newline + b"    ").join(self._said(subject, b"    "))
            block = b"%s %s ." % (self._writer.subject(subject).encode(), said)
            place, lead = line_end or len(self.text), self.newline * (2 - bool(line_end))
            yield Splice(place, place, lead + block + self.newline)

    def _trimmed(self, start: int, end: int) -> bytes:
        gap = _GAP.match(self.text, start)
        return self.text[gap.end() if gap else start : end]

    def _said(self, subject: str, indent: bytes) -> Iterator[bytes]:
        for said in self._writer.said_of(subject):
            yield said.encode().replace(b"\n    ", self.newline + indent)

    def _indent_in(self, block: Block) -> bytes:
        """That of its other verbs, or as the OWL API would have it."""
        for item in block.items:
            lead = self.text[item.start : self._verbs[item.start][1]]
            if b"\n" in lead:
                return lead.rpartition(b"\n")[2].replace(b";", b" ")
        return b" " * min(block.inside - block.start + 1, 40)
