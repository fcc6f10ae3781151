"""BoldEvol in a given order, on bit sets. It is quick enough to run for each linear relaxation.

It sees the conflicts of two paths from a context that must exist, and those that it is told of.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from dllite_asp.clock import on_the_clock
from dllite_asp.model.graphs import bits_in
from dllite_asp.pinpointing.conflict_graph import FIXED, ConflictGraph
from dllite_asp.pinpointing.item_graph import Items

UNNAMED = -2
"""In an order, this is the turn of all implied axioms that are no items."""


def rounded(
    graph: ConflictGraph | None, order: Iterable[int], conflicts: Mapping[int, Sequence[Items]]
) -> Items:
    """Return what is dropped. `conflicts` has the known ones of each item."""
    kept, dropped, paths = set[int](), set[int](), _Kept(graph) if graph else None
    for item in on_the_clock(order):
        if item == UNNAMED:
            dropped.update(paths.take_the_unnamed() if paths else ())
            continue
        kept.add(item)
        if any(map(kept.issuperset, conflicts.get(item, ()))) or (paths and not paths.take(item)):
            kept.remove(item)
            dropped.add(item)
    return frozenset(dropped)


class _Kept:
    """What the kept items say of each node, as bits: what it is, and what it cannot be."""

    def __init__(self, graph: ConflictGraph) -> None:
        self._graph = graph
        self._above = [
            (n < graph.first_element) << min(n, graph.first_element) for n in range(graph.order)
        ]
        self._barred = [0] * graph.order
        self._below: list[list[int]] = [[] for _ in range(graph.order)]
        self._existing = dict.fromkeys(graph.required)
        """The contexts that must exist, in the order in which they came to."""
        self._demands: dict[int, list[int]] = defaultdict(list)
        for node, demanded in graph.demands:
            self._demands[node].append(demanded)
        self._demanding = sum(1 << node for node in self._demands)
        """The nodes whose demands are not met yet, since no context that exists has them."""
        self._steps: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self._apart: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for edges, pairs in (graph.steps, self._steps), (graph.disjoint, self._apart):
            for one, other, item in edges:
                pairs[item].append((one, other))
        self._undo: list[tuple[int, int, int]] = []
        for context in graph.required:
            self._demand(self._above[context])
        self.take(FIXED)

    def take(self, item: int) -> bool:
        """Keep an item, unless that empties a required context."""
        above, barred, below = self._above, self._barred, self._below
        self._undo, sups, existing, demanding = [], [], len(self._existing), self._demanding
        for sub, sup in self._steps.get(item, ()):
            if not above[sub] >> sup & 1:
                below[sup].append(sub)
                sups.append(sup)
                if not self._spread(sub, above[sup], barred[sup]):
                    break
        else:
            if all(self._spread(one, 0, 1 << other) for one, other in self._apart.get(item, ())):
                return True
        for sup in sups:
            below[sup].pop()
        for node, was, was_not in reversed(self._undo):
            above[node], barred[node] = was, was_not
        while len(self._existing) > existing:
            self._existing.popitem()
        self._demanding = demanding
        return False

    def take_the_unnamed(self) -> Iterator[int]:
        """Keep the implied axioms that are no items, and name and yield those that cannot be."""
        if not any(self._graph.implied):
            return
        for node, (mask, met) in enumerate(zip(self._unnamed(), self._met(), strict=True)):
            yield from (self._graph.item_of(node, other) for other in bits_in(mask & met))
        for node, mask in enumerate(self._unnamed()):
            self._spread(node, 0, mask)

    def _unnamed(self) -> list[int]:
        masks = list(self._graph.implied)
        for one, other, _ in self._graph.disjoint:
            masks[one] &= ~(1 << other)
            masks[other] &= ~(1 << one)
        return masks

    def _met(self) -> list[int]:
        """For each node, what the required contexts below it have."""
        met = [0] * self._graph.first_element
        for mask in {self._above[context] for context in self._existing}:
            for node in bits_in(mask):
                met[node] |= mask
        return met

    def _spread(self, start: int, gained: int, forbidden: int) -> bool:
        above, barred, below, undo = self._above, self._barred, self._below, self._undo
        nodes, existing, is_had = [start], self._existing, False
        for node in nodes:
            was, was_not = above[node], barred[node]
            now, now_not = was | gained, was_not | forbidden
            if now != was or now_not != was_not:
                undo.append((node, was, was_not))
                above[node], barred[node] = now, now_not
                if node in existing:
                    if now & now_not:
                        return False
                    is_had = True
                nodes += below[node]
        return not is_had or self._demand(gained)

    def _demand(self, had: int) -> bool:
        """Make the contexts exist that some nodes demand. Return False if one of them is empty."""
        masks = [had]
        for mask in masks:
            for node in bits_in(mask & self._demanding):
                self._demanding ^= 1 << node
                for context in self._demands[node]:
                    if context not in self._existing:
                        self._existing[context] = None
                        masks.append(self._above[context])
                        if self._above[context] & self._barred[context]:
                            return False
        return True
