"""Finds conflicts lazily: only some, and only among the items that a search has kept."""

from collections.abc import Collection
from functools import cache, cached_property
from itertools import count

from dllite_asp.asp import solver
from dllite_asp.asp.templates import fact, program
from dllite_asp.pinpointing.item_graph import ItemGraph, Items

_SEARCHED_AT_ONCE = 50


class Finder:
    def __init__(self, graph: ItemGraph, items: Items) -> None:
        self._graph, self._items = graph, items

    @cached_property
    def _program(self) -> str:
        graph = self._graph
        return program("pinpointing/short_conflicts", graph.facts(), coherence=graph.coherence)

    def conflicts_among(self, kept: Items) -> Collection[Items]:
        """Return some sets of `kept` items that cannot hold together, and none if there is none."""
        return self._short(kept) or self._minimal(kept)

    def _minimal(self, kept: Items) -> Collection[Items]:
        """Find a few minimal conflicts, in the whole language."""
        found = self._graph.conflicts(dict.fromkeys(sorted(kept), 1), limit=_SEARCHED_AT_ONCE)
        return [each.items for each in found]

    def _short(self, kept: Items) -> Collection[Items]:
        """Find thousands of conflicts at once, but only of two paths, and not always minimal."""
        session = solver.Session(())
        session.extend("\n".join([self._program, *(fact("out", i) for i in self._items - kept)]))
        for depth in count():
            for step in "layer", "meet", "settle":
                session.ground(f"{step}({depth})")
            if not session.is_derived(f"growing({depth})"):
                break
        session.ground("trace")
        atoms = session.solve()
        assert atoms is not None
        exits = {(start, pivot): (int(item), end) for start, pivot, item, end in atoms["exit"]}

        @cache
        def path(start: str, pivot: str) -> Items:
            items = []
            while (start, pivot) in exits:
                item, start = exits[start, pivot]
                items.append(item)
            return frozenset(items)

        return {
            (path(start, one) | path(start, other)).union(map(int, axiom))
            for start, one, other, *axiom in atoms["clash"] + atoms["clash_by"]
        }
