"""Edits a text until its graph is the intended one, and parses the outcome to make sure."""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from dllite_asp.clock import on_the_clock
from dllite_asp.errors import InputError
from dllite_asp.formats.editing.blocks import MARK_NAME, MARK_NAMESPACE, Blocks
from dllite_asp.formats.editing.turtle_blocks import TurtleBlocks
from dllite_asp.formats.editing.xml_blocks import XmlBlocks
from dllite_asp.formats.packing import unpacked
from dllite_asp.formats.rdf.graph import Graph
from dllite_asp.formats.rdf.loading import as_ntriples
from dllite_asp.formats.rdf.molecules import molecules_of, shape_of
from dllite_asp.formats.rdf.ntriples import write_ntriples
from dllite_asp.formats.sources import Syntax
from dllite_asp.formats.splicing import Splice, removal, spliced
from dllite_asp.formats.xml import as_utf8
from dllite_asp.model import database
from dllite_asp.model.document import Layout, Triple
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.terms import is_blank

EDITABLE = {Syntax.RDF_XML: XmlBlocks, Syntax.TURTLE: TurtleBlocks}
_MARK = f"<{MARK_NAMESPACE}{MARK_NAME}>"
_MOST_FACTS = 50_000
_ALWAYS_SMALL = 100
_HEAD = -1
_Piece = tuple[int, int]
"""The number of a block, and that of an item in it or `_HEAD`."""


@dataclass(frozen=True, eq=False)
class RdfLayout(Layout):
    """The file is read again when a result is written, so that its text need not be held."""

    source: Path
    syntax: Syntax

    def suits(self, kb: KnowledgeBase, syntax: Syntax) -> bool:
        """Nobody reviews a dump of facts, and to edit one takes far longer than to write it."""
        if syntax is not self.syntax or not kb.facts.predicates:
            return syntax is self.syntax
        return not database.query(f"FROM {kb.facts.relation} LIMIT 1 OFFSET {_MOST_FACTS}")


def write_into_original(layout: RdfLayout, graph: Graph, draft: Path, base: str) -> bool:
    """False if the change is not small, or the edited text would not be the graph at `base`."""
    try:
        if layout.source.is_file() and _edited(layout, graph, draft, base):
            return True
    except InputError:
        pass
    draft.unlink(missing_ok=True)
    return False


def _edited(layout: RdfLayout, graph: Graph, draft: Path, base: str) -> bool:
    with unpacked(layout.source, str(layout.source)) as (path, _):
        blocks = EDITABLE[layout.syntax](path)
    write_ntriples(graph, draft)
    wanted = _by_shape(_triples_in(draft.read_bytes()))
    draft.write_bytes(as_utf8(spliced(blocks.text, blocks.marks())))
    marked, prefixes = as_ntriples(draft, layout.syntax, layout.source.as_uri())
    splices = _Plan(blocks, _triples_in(marked)).splices(wanted, prefixes)
    if splices is None:
        return False
    draft.write_bytes(as_utf8(spliced(blocks.text, splices)))
    found = _by_shape(_triples_in(as_ntriples(draft, layout.syntax, base)[0]))
    return _tally(found) == _tally(wanted)


def _triples_in(ntriples: bytes) -> Iterator[Triple]:
    for line in on_the_clock(ntriples.decode().split("\n")[:-1]):
        subject, predicate, other = line[:-2].split(" ", 2)
        yield subject, predicate, other


_Shapes = dict[Hashable, list[Collection[Triple]]]


def _by_shape(triples: Iterable[Triple]) -> _Shapes:
    shapes: _Shapes = {}
    unnamed = []
    for triple in triples:
        if is_blank(triple[0]) or is_blank(triple[2]):
            unnamed.append(triple)
        else:
            shapes[triple] = [(triple,)]
    for molecule in on_the_clock(molecules_of(unnamed)):
        shapes.setdefault(shape_of(molecule), []).append(molecule)
    return shapes


def _tally(shapes: _Shapes) -> dict[Hashable, int]:
    return {shape: len(copies) for shape, copies in shapes.items()}


class _Plan:
    def __init__(self, blocks: Blocks, marked: Iterable[Triple]) -> None:
        self._blocks = blocks
        self._pieces: dict[Triple, list[_Piece]] = defaultdict(list)
        self._triples: dict[_Piece, list[Triple]] = {}
        self._subjects: dict[int, str] = {}
        order = ((n, k) for n, b in enumerate(blocks.blocks) for k in range(_HEAD, len(b.items)))
        piece = None
        for triple in marked:
            is_mark = triple[1] == _MARK
            if not (piece := next(order, None) if is_mark else piece):
                raise InputError("the file is not made of blocks")
            if is_mark:
                self._triples[piece] = []
            else:
                self._triples[piece].append(triple)
                self._pieces[triple].append(piece)
            if is_mark != (piece[1] == _HEAD):
                self._subjects[piece[0]] = triple[0]

    def splices(self, wanted: _Shapes, prefixes: dict[str, str]) -> list[Splice] | None:
        shapes = _by_shape(self._pieces)
        gone = self._going(shapes, wanted)
        touched = (triple for piece in gone for triple in self._triples[piece])
        lost = {triple for triple in touched if gone.issuperset(self._pieces[triple])}
        staying = Counter(
            s for s, copies in shapes.items() for each in copies if lost.isdisjoint(each)
        )
        fresh = {t for s, copies in wanted.items() for each in copies[staying[s] :] for t in each}
        if len(lost) + len(fresh) > max(_ALWAYS_SMALL, len(self._pieces) // 2):
            return None
        items: dict[int, set[int]] = defaultdict(set)
        for number, item in gone:
            items[number].add(item)
        # The first block of a subject takes what is new, unless one changes anyway.
        numbers = [*sorted(self._subjects, reverse=True), *sorted(items, reverse=True)]
        homes = {self._subjects.get(n): n for n in numbers if _HEAD not in items.get(n, ())}
        roots = self._blocks.prepare(fresh, prefixes)
        more = {homes[root]: root for root in roots if root in homes and not is_blank(root)}
        splices: list[Splice] = []
        for number in sorted(items.keys() | more.keys()):
            block = self._blocks.blocks[number]
            if _HEAD in items[number]:
                splices.append(removal(self._blocks.text, block.start, block.end))
            else:
                splices += self._blocks.changes(block, items[number], more.get(number))
        placed = set(more.values())
        return [*splices, *self._blocks.additions([root for root in roots if root not in placed])]

    def _going(self, shapes: _Shapes, wanted: _Shapes) -> set[_Piece]:
        """A molecule goes whole, and so does a piece, and a block with its head."""
        molecules = {
            t: each for copies in shapes.values() for each in copies if len(each) > 1 for t in each
        }
        surplus = (
            each for s, copies in shapes.items() for each in copies[len(wanted.get(s, ())) :]
        )
        pending = [piece for each in surplus for triple in each for piece in self._pieces[triple]]
        gone: set[_Piece] = set()
        while pending:
            if (piece := pending.pop()) in gone:
                continue
            gone.add(piece)
            for triple in self._triples[piece]:
                pending += (p for t in molecules.pop(triple, ()) for p in self._pieces[t])
            number, item = piece
            block = self._blocks.blocks[number]
            if item == _HEAD:
                pending += ((number, k) for k in range(len(block.items)))
            elif is_blank(self._subjects[number]):
                pending.append((number, _HEAD))
        return gone
