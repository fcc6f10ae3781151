"""Which pieces of a text go, and where new triples are put."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate, pairwise

from dllite_asp.errors import InputError
from dllite_asp.formats.editing.blocks import MARK_NAME, MARK_NAMESPACE, Blocks
from dllite_asp.formats.rdf.molecules import Molecules
from dllite_asp.formats.splicing import Splice, removal
from dllite_asp.model.document import Triple
from dllite_asp.model.terms import is_blank

_MARK = f"<{MARK_NAMESPACE}{MARK_NAME}>"
_ALWAYS_SMALL = 100


class Plan:
    """A piece is the head of a block or one of its items. Pieces are numbered through the text."""

    def __init__(self, blocks: Blocks, marked: Iterable[Triple]) -> None:
        self._blocks = blocks
        self._heads = list(accumulate((1 + len(each.items) for each in blocks.blocks), initial=0))
        self.triples: list[Triple] = []
        self._starts: list[int] = []
        """For each piece, where its triples begin."""
        subjects = []
        for triple in marked:
            if triple[1] == _MARK:
                self._starts.append(len(self.triples))
                subjects.append(triple[0])
            else:
                self.triples.append(triple)
        if len(self._starts) != self._heads[-1] or self._starts[:1] != [0]:
            raise InputError("the file is not made of blocks")
        self._starts.append(len(self.triples))
        self._subjects = [
            subjects[head + 1] if end > head + 1 else "".join(t[0] for t in self._in(head)[:1])
            for head, end in pairwise(self._heads)
        ]

    def splices(
        self, wanted: Molecules, prefixes: dict[str, str], *, small: int
    ) -> list[Splice] | None:
        """None if more triples have to be touched than is `small`."""
        had = Molecules(self.triples)
        gone = self._going(had, had.beyond(wanted))
        touched = {triple for piece in gone for triple in self._in(piece)}
        # A file may say a thing more than once.
        had.discard(
            touched.difference(t for t, piece in self._places(touched) if piece not in gone)
        )
        fresh = wanted.beyond(had)
        if len(touched) + len(fresh) > max(_ALWAYS_SMALL, small):
            return None
        pieces: dict[int, set[int]] = defaultdict(set)
        for piece in gone:
            pieces[number := self._block_of(piece)].add(piece - self._heads[number] - 1)
        # The first block of a subject takes what is new, unless another changes anyway.
        numbers = [*reversed(range(len(self._subjects))), *sorted(pieces, reverse=True)]
        homes = {self._subjects[n]: n for n in numbers if self._heads[n] not in gone}
        roots = self._blocks.prepare(fresh, prefixes)
        more = {homes[root]: root for root in roots if root in homes and not is_blank(root)}
        splices: list[Splice] = []
        for number in sorted(pieces.keys() | more.keys()):
            block = self._blocks.blocks[number]
            if self._heads[number] in gone:
                splices.append(removal(self._blocks.text, block.start, block.end))
            else:
                splices += self._blocks.changes(block, pieces[number], more.get(number))
        placed = set(more.values())
        return [*splices, *self._blocks.additions([root for root in roots if root not in placed])]

    def _going(self, had: Molecules, surplus: set[Triple]) -> set[int]:
        """A molecule goes whole, and so does a piece, and a block with its head."""
        gone: set[int] = set()
        while pieces := {piece for _, piece in self._places(surplus)} - gone:
            for number in set(map(self._block_of, pieces)):
                if self._heads[number] in pieces or is_blank(self._subjects[number]):
                    pieces.update(range(*self._heads[number : number + 2]))
            gone |= pieces
            surplus = had.tied_to({triple for piece in pieces for triple in self._in(piece)})
        return gone

    def _places(self, triples: set[Triple]) -> list[tuple[Triple, int]]:
        found = ((t, n) for n, t in enumerate(self.triples if triples else ()) if t in triples)
        return [(triple, bisect(self._starts, number) - 1) for triple, number in found]

    def _in(self, piece: int) -> list[Triple]:
        return self.triples[self._starts[piece] : self._starts[piece + 1]]

    def _block_of(self, piece: int) -> int:
        return bisect(self._heads, piece) - 1
