"""The priority between items that share a conflict, by which outcomes are preferred."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import permutations
from typing import TypeVar

from dllite_asp.asp.templates import fact
from dllite_asp.clock import on_the_clock
from dllite_asp.model.graphs import UnionFind
from dllite_asp.model.preferences import Rank

_Node = TypeVar("_Node", bound=Hashable)


class Priority:
    """A priority without a cycle. A cycle raises `CycleError`, with its items in order."""

    def __init__(self, ranks: Sequence[Rank], conflicts: Sequence[Sequence[int]]) -> None:
        self._conflicts = conflicts
        self.above: dict[int, set[int]] = defaultdict(set)
        for conflict in on_the_clock(conflicts):
            for item, other in permutations(conflict, 2):
                if ranks[item].is_over(ranks[other]):
                    self.above[other].add(item)
        self.depths = _depths(self.above)

    def facts(self) -> Iterator[str]:
        for other, items in self.above.items():
            yield from (fact("over", item, other) for item in sorted(items))
        parts: UnionFind[int] = UnionFind()
        for conflict in self._conflicts:
            parts.join(conflict)
        involved = sorted(set().union(*self._conflicts))
        yield from (fact("part", item, parts.root(item)) for item in involved)


def are_apart(ranks: Iterable[Rank | None]) -> bool:
    """Whether one of the ranks may be over another."""
    distinct = {rank for rank in ranks if rank}
    over = frozenset().union(*(rank.over for rank in distinct))
    by_lines = any(not over.isdisjoint(rank.under) for rank in distinct)
    return by_lines or len({rank.level for rank in distinct}) > 1


def depths_on_their_levels(ranks: Collection[Rank]) -> dict[Rank, int] | None:
    """Return depths such that the order by level and depth fits the priority in any conflict.

    Return None if there is no such order. Only the conflicts can then tell if there is a cycle.
    """
    above: dict[Rank | int, list[Rank | int]] = defaultdict(list)
    lowest: dict[int, int] = {}
    for rank in ranks:
        above[rank] += rank.under
        for line in rank.over:
            above[line].append(rank)
            lowest[line] = min(lowest.get(line, rank.level), rank.level)
    if any(lowest.get(line, rank.level) < rank.level for rank in ranks for line in rank.under):
        return None
    try:
        depths = _depths(above)
    except CycleError:
        return None
    return {rank: depths[rank] for rank in ranks}


def _depths(above: Mapping[_Node, Collection[_Node]]) -> dict[_Node, int]:
    depths: dict[_Node, int] = {}
    for node in TopologicalSorter(above).static_order():
        depths[node] = max((depths[other] + 1 for other in above.get(node, ())), default=0)
    return depths
