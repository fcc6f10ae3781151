"""Which nodes the fixed axioms keep apart.

clingo tells which ends of disjointness axioms each node leads to. They are held as bits, since the
pairs of rival nodes can be quadratically many.
"""

from collections import defaultdict
from collections.abc import Iterable

from dllite_asp.asp.vocabulary import Node


class Rivals:
    """Two nodes are rivals if `barred` of the one and `ends` of the other share a bit."""

    def __init__(
        self, carries: Iterable[tuple[str, ...]] = (), apart: Iterable[tuple[str, ...]] = ()
    ) -> None:
        """The arguments are the atoms `carries/2` and `kept_apart/2` of `dispute.lp`."""
        bits: dict[Node, int] = {}
        opposites: dict[Node, int] = defaultdict(int)
        for one, other in apart:
            opposites[one] |= bits.setdefault(other, 1 << len(bits))
        self.ends: dict[Node, int] = defaultdict(int)
        self.barred: dict[Node, int] = defaultdict(int)
        for node, end in carries:
            self.ends[node] |= bits.get(end, 0)
            self.barred[node] |= opposites[end]

    def ends_of(self, nodes: Iterable[Node]) -> int:
        ends = 0
        for node in nodes:
            ends |= self.ends[node]
        return ends

    def opposed_to(self, others: Iterable[Node], nodes: Iterable[Node]) -> list[Node]:
        """Return the `nodes` that are their own rivals, or have a rival among the `others`."""
        held, ends, barred = self.ends_of(others), self.ends, self.barred
        return [node for node in nodes if barred[node] & (held | ends[node])]
