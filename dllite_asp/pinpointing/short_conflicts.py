"""Many conflicts at once, as shortest paths in which each item has a length between 0 and 1.

A conflict is short if its items are less than 1 long in all. If the lengths are 0 for kept and 1
for dropped, the short conflicts are those that are left, and one is found if there is any. For a
linear relaxation, they are the rows that it violates. They need not be minimal.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from dllite_asp import clock
from dllite_asp.pinpointing.conflict_graph import FIXED, ConflictGraph
from dllite_asp.pinpointing.item_graph import Items

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]

_SHORT = 0.999
_ITEM, _STEP = 1e-6, 1e-9
"""Each item, and far less each step, adds this to a path, so that ties go to the smaller one."""
_FOR_A_CONTEXT = 3
"""So many of its shortest conflicts are taken from each context."""
_CONTEXTS_AT_ONCE = 256
_NOTHING: Items = frozenset()


class ShortConflicts:
    def __init__(self, graph: ConflictGraph) -> None:
        self.graph = graph
        self._steps = _columns(graph.steps)
        self._demands = _columns(graph.demands, 2)
        self._is_required = np.zeros(graph.order, bool)
        self._is_required[graph.required] = True
        self._starts = self._one_of_each_cycle(graph.required)
        self._keys: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for number, (_, members) in enumerate(graph.key_groups):
            for pair, role in members:
                self._keys[pair].append((number, role))
        self._kinds, self._opposed = _kinds_of(graph.implied)

    def _one_of_each_cycle(self, contexts: list[int]) -> list[int]:
        """Contexts that include each other by fixed axioms have the same conflicts."""
        (subs, sups, _), size = self._steps[:, self._steps[2] == FIXED], self.graph.order
        fixed = csr_array((np.ones(len(subs)), (subs, sups)), shape=(size, size))
        _, cycles = connected_components(fixed, connection="strong")
        return list({cycles[context]: context for context in contexts}.values())

    def among(self, kept: Items) -> set[Items]:
        lengths = np.ones(self.graph.size)
        lengths[list(kept)] = 0
        return set(self.under(lengths))

    def under(self, values: Floats, unnamed: float = 0) -> Iterator[Items]:
        """Yield short conflicts. The implied axioms that are no items yet are `unnamed` long."""
        graph = self.graph
        lengths = np.append(values + _ITEM, 0)  # The last is that of FIXED.
        steps = _Steps.of(self._steps, lengths, graph.order)
        clashes = _Clashes(graph, lengths, self._kinds, self._opposed, unnamed)
        # A context that is not required exists at a price: the items by which it is demanded.
        prices, reasons = np.where(self._is_required, 0.0, 1.0), dict[int, Items]()
        claims: dict[int, dict[int, tuple[float, Items]]] = defaultdict(dict)
        waiting = list(self._starts)
        while waiting:
            clock.check_time()
            contexts, waiting = waiting[:_CONTEXTS_AT_ONCE], waiting[_CONTEXTS_AT_ONCE:]
            paths = _Paths(graph, steps, contexts)
            for row, one, other, item in clashes.in_reach(paths.lengths, prices[contexts]):
                ways = [paths.way(row, one), paths.way(row, other)]
                start = self._fork(*ways)
                reason = _NOTHING if start else reasons.get(contexts[row], _NOTHING)
                items = (paths.items(way[start:]) for way in ways)
                yield reason.union(*items, [item]) - {FIXED}
            for row, node, demanded in self._demanded(paths.lengths, prices, contexts):
                reason = reasons.get(contexts[row], _NOTHING)
                reasons[demanded] = reason | paths.items(paths.way(row, node))
                waiting += [demanded] * (demanded not in waiting)
            for row, pair in enumerate(contexts if self._keys else ()):
                for group, role in self._keys.get(pair, ()):
                    if (length := paths.lengths[row, role]) < claims[group].get(pair, (_SHORT,))[0]:
                        claims[group][pair] = length, paths.items(paths.way(row, role))
        for group, claimed in claims.items():
            item = graph.key_groups[group][0]
            ordered = sorted(claimed.values(), key=lambda claim: claim[0])
            for (near, these), (far, those) in pairwise(ordered):
                if near + far + lengths[item] < _SHORT:
                    yield these.union(those, [item]) - {FIXED}

    def _fork(self, one: Sequence[int], other: Sequence[int]) -> int:
        """Return the position of the last required context that two ways have in common."""
        fork = 0
        for position, (node, same) in enumerate(zip(one, other, strict=False)):
            if node != same:
                break
            fork = position if self._is_required[node] else fork
        return fork

    def _demanded(
        self, lengths: Floats, prices: Floats, contexts: list[int]
    ) -> Iterator[tuple[int, int, int]]:
        """Lower the prices of what the contexts demand, and yield a row, a node and its demand."""
        nodes, demanded = self._demands
        offers = lengths[:, nodes] + prices[contexts, None]
        rows, least = offers.argmin(axis=0), offers.min(axis=0)
        for each in np.flatnonzero(least < np.minimum(prices[demanded] - _STEP, _SHORT)):
            if least[each] < prices[demanded[each]]:
                prices[demanded[each]] = least[each]
                yield int(rows[each]), int(nodes[each]), int(demanded[each])


class _Steps:
    """The steps that are short by themselves, and of parallel ones only the shortest."""

    def __init__(self, subs: Integers, sups: Integers, items: Integers, lengths: Floats) -> None:
        self.subs, self.sups, self.lengths = subs, sups, lengths
        pairs = zip(subs.tolist(), sups.tolist(), strict=True)
        self.items: dict[tuple[int, int], int] = dict(zip(pairs, items.tolist(), strict=True))

    @staticmethod
    def of(steps: Integers, lengths: Floats, order: int) -> "_Steps":
        subs, sups, items = steps[:, lengths[steps[2]] < _SHORT]
        shortest_first = np.argsort(lengths[items], kind="stable")
        _, firsts = np.unique((subs * order + sups)[shortest_first], return_index=True)
        chosen = shortest_first[firsts]
        return _Steps(subs[chosen], sups[chosen], items[chosen], lengths[items[chosen]] + _STEP)


class _Paths:
    """The shortest paths from some contexts. `lengths` has a row for each, and a column a node."""

    def __init__(self, graph: ConflictGraph, steps: _Steps, contexts: list[int]) -> None:
        self._steps, self._contexts, self._width = steps, contexts, graph.first_element
        self._joined: dict[tuple[int, int], Items] = {}
        # Each context starts from a copy of its own, so that other elements can be left out.
        width, size = self._width, self._width + len(contexts)
        starts = np.full(graph.order, -1)
        starts[contexts] = np.arange(width, size)
        shared, own = steps.subs < width, starts[steps.subs] >= 0
        itself = np.array([context for context in contexts if context < width], np.intp)
        own &= ~shared
        subs = [steps.subs[shared], starts[steps.subs[own]], starts[itself]]
        sups = [steps.sups[shared], steps.sups[own], itself]
        lengths = [steps.lengths[shared], steps.lengths[own], np.full(len(itself), _STEP)]
        ends = np.concatenate(subs), np.concatenate(sups)
        matrix = csr_array((np.concatenate(lengths), ends), shape=(size, size))
        while True:
            self.lengths, self._before = dijkstra(
                matrix, indices=np.arange(width, size), return_predecessors=True, limit=_SHORT
            )
            if not (joins := list(self._joins(graph))):
                break
            wider = matrix.tolil()
            for row, both, length, items in joins:
                wider[width + row, both], self._joined[contexts[row], both] = length, items
            matrix = wider.tocsr()

    def _joins(self, graph: ConflictGraph) -> Iterator[tuple[int, int, float, Items]]:
        """Yield the steps from a context to a conjunction that are shorter than any way so far."""
        for both, one, other in graph.conjunctions:
            sums = self.lengths[:, one] + self.lengths[:, other] + _STEP
            is_shorter = sums < np.minimum(self.lengths[:, both] - _STEP, _SHORT)
            for row in np.flatnonzero(is_shorter).tolist():
                items = self.items(self.way(row, one)) | self.items(self.way(row, other))
                yield row, both, sums[row], items

    def way(self, row: int, end: int) -> list[int]:
        """Return the nodes from a context to an `end`."""
        before, nodes = self._before[row], [end]
        while (node := before.item(nodes[-1])) < self._width:
            nodes.append(node)
        if nodes[-1] != self._contexts[row]:
            nodes.append(self._contexts[row])
        return nodes[::-1]

    def items(self, way: Sequence[int]) -> Items:
        steps = list(pairwise(way))
        if joined := [self._joined[step] for step in steps[:1] if step in self._joined]:
            return joined[0].union(map(self._steps.items.__getitem__, steps[1:]))
        return frozenset(map(self._steps.items.__getitem__, steps))


class _Clashes:
    """Finds the disjoint nodes to which contexts have short ways."""

    def __init__(
        self,
        graph: ConflictGraph,
        lengths: Floats,
        kinds: Integers,
        opposed: NDArray[np.bool_],
        unnamed: float,
    ) -> None:
        self._graph, self._kinds, self._opposed = graph, kinds, opposed
        self._has_implied = bool(opposed.any()) and unnamed < _SHORT
        disjoint = _columns(graph.disjoint)
        self._long = np.zeros((2, 0), np.intp)
        if self._has_implied:
            # An implied pair that is as short as the unnamed ones is found among them.
            is_implied = opposed[kinds[disjoint[0]], kinds[disjoint[1]]]
            is_long = lengths[disjoint[2]] > 2 * _ITEM
            self._long = disjoint[:2, is_implied & is_long]
            disjoint = disjoint[:, ~is_implied | is_long | (disjoint[2] == FIXED)]
        self._listed = disjoint[:, lengths[disjoint[2]] < _SHORT]
        self._lengths = lengths[self._listed[2]]

    def in_reach(self, lengths: Floats, prices: Floats) -> Iterator[tuple[int, int, int, int]]:
        """Yield a row of `lengths`, two nodes, and the item that keeps them apart."""
        ones, others, items = self._listed
        for row, (own, price) in enumerate(zip(lengths, prices, strict=True)):
            sums = own[ones] + own[others] + self._lengths
            found = [
                (sums[n], int(ones[n]), int(others[n]), int(items[n]))
                for n in _least(sums, _SHORT - price)
            ]
            if self._has_implied:
                found += self._implied(own[: len(self._kinds)], _SHORT - price)
            for _, one, other, item in sorted(found)[:_FOR_A_CONTEXT]:
                yield row, one, other, item if item >= FIXED else self._graph.item_of(one, other)

    def _implied(self, lengths: Floats, room: float) -> list[tuple[float, int, int, int]]:
        nodes = np.flatnonzero((lengths < room) & (self._kinds > 0))
        near = lengths[nodes]
        is_open = self._opposed.take(kinds := self._kinds[nodes], 0).take(kinds, 1)
        if not is_open.any():
            return []
        long = self._long[:, (lengths[self._long[0]] < room) & (lengths[self._long[1]] < room)]
        ones, others = np.searchsorted(nodes, long)
        is_open[ones, others] = is_open[others, ones] = False
        ones, others = np.divmod(np.flatnonzero(is_open), len(nodes))
        sums = near[ones] + near[others] + _ITEM + (ones > others)
        return [
            (sums[n], int(nodes[ones[n]]), int(nodes[others[n]]), FIXED - 1)
            for n in _least(sums, room)
        ]


def _least(sums: Floats, room: float) -> Integers:
    """Return the positions of the few least sums below `room`."""
    short = np.flatnonzero(sums < room)
    if len(short) <= _FOR_A_CONTEXT:
        return short
    return short[np.argpartition(sums[short], _FOR_A_CONTEXT)[:_FOR_A_CONTEXT]]


def _columns(rows: Sequence[Sequence[int]], width: int = 3) -> Integers:
    return np.array(rows, np.intp).reshape(-1, width).T


def _kinds_of(implied: Sequence[int]) -> tuple[Integers, NDArray[np.bool_]]:
    """Nodes are of one kind if they are disjoint from the same ones. Kind 0 is from none."""
    firsts = {0: -1}
    for node, mask in enumerate(implied):
        firsts.setdefault(mask, node)
    numbers = {mask: number for number, mask in enumerate(firsts)}
    opposed = [
        [node >= 0 and bool(mask >> node & 1) for node in firsts.values()] for mask in firsts
    ]
    return np.array([numbers[mask] for mask in implied], np.intp), np.array(opposed)
