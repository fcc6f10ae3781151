"""The blocks of a large text that mention some names, as a text of their own."""

import re
from bisect import bisect
from collections.abc import Collection, Iterable, Iterator
from itertools import accumulate, groupby

from dllite_asp.errors import InputError
from dllite_asp.formats.editing.blocks import Blocks
from dllite_asp.formats.splicing import Splice

_MOST_ROUNDS = 12
"""Each follows the labels of blank nodes one step further, through the whole text."""
_LONGEST_WORD = 60


class Excerpt:
    """A blank node that it mentions comes with all blocks that do. Raises InputError."""

    def __init__(self, text: bytes, syntax: type[Blocks], iris: Iterable[str], wide: bool) -> None:
        """Unless it is `wide`, it lacks the blocks that have one of `iris` and another subject."""
        cuts, chosen = syntax.cuts(text)
        words = {re.split(r"[^\w-]", iri[:-1])[-1].encode()[-_LONGEST_WORD:] for iri in iris}
        sought = set[bytes]()
        for _ in range(_MOST_ROUNDS):
            for place in _places(text, words):
                number = bisect(cuts, place) - 1
                head = None if wide or sought else syntax.NAMED_HEAD.match(text, cuts[number])
                if not head or place < head.end():
                    chosen.add(number)
            self._spans = [(cuts[number], cuts[number + 1]) for number in sorted(chosen)]
            self.text = b"".join(text[start:end] for start, end in self._spans)
            sought |= words
            words = {label[-_LONGEST_WORD:] for label in syntax.LABEL.findall(self.text)} - sought
            if not words:
                break
        else:
            raise InputError("blank nodes tie too many blocks together")
        self._offsets = list(accumulate((end - start for start, end in self._spans), initial=0))

    def in_the_whole(self, splice: Splice) -> Splice:
        number = min(bisect(self._offsets, splice.start), len(self._spans)) - 1
        if splice.end > self._offsets[number + 1]:
            raise InputError("an edit runs over from one block into another")
        shift = self._spans[number][0] - self._offsets[number]
        return Splice(splice.start + shift, splice.end + shift, splice.text)


def _places(text: bytes, words: Collection[bytes]) -> Iterator[int]:
    if b"" in words:
        raise InputError("a name has no end to search for")
    # A search is quick only while it knows the first letters.
    for _, alike in groupby(sorted(words), lambda word: word[:1]):
        pattern = re.compile(_one_of(list(alike)) + rb"(?![\w-])")
        yield from (found.start() for found in pattern.finditer(text))


def _one_of(words: list[bytes]) -> bytes:
    """A pattern in the shape of a trie, for sorted words."""
    if len(words) == 1:
        return re.escape(words[0])
    groups = groupby(words, lambda word: word[:1])
    ways = [re.escape(first) + _one_of([word[1:] for word in alike]) for first, alike in groups]
    return b"(?:%s)" % b"|".join(ways) if ways[1:] else ways[0]
