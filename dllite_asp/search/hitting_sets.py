"""A cheapest set of items that has one from each known conflict, with bounds at any time.

clingo solves each connected component by unsatisfiable cores. Where that takes long, HiGHS goes on.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress

from dllite_asp import clock
from dllite_asp.asp import solver
from dllite_asp.asp.templates import fact, program
from dllite_asp.clock import on_the_clock
from dllite_asp.errors import TimedOut
from dllite_asp.model.graphs import UnionFind
from dllite_asp.pinpointing.item_graph import Items
from dllite_asp.search import integer_program
from dllite_asp.search.criteria import CHEAPEST
from dllite_asp.search.encoding import conflict_facts, items_in
from dllite_asp.search.scale import Scale

_SMALL = 60
"""Components with at most this many conflicts share one call of clingo."""
_MOST_FOR_CORES = 1_000
"""With more conflicts, finding the cores one by one is slower than a linear program."""
_FAILURES = 30_000
"""clingo may backtrack so often in a component before HiGHS takes it over."""


class NoOutcome(Exception):
    """What is fixed, or must be kept, has a conflict by itself."""


class _Component:
    def __init__(self, conflicts: Sequence[Items], scale: Scale, start: Items) -> None:
        self.conflicts = conflicts
        self._scale = scale
        self._holding: dict[int, list[int]] = defaultdict(list)
        for number, conflict in enumerate(conflicts):
            for item in conflict:
                self._holding[item].append(number)
        self.items = frozenset(self._holding)
        self.is_hard = False
        """A component is hard once clingo has given up on it, or on a piece of it."""
        self.lower = self._packing()
        self.best = self._irredundant(self.items)
        self.offer(start & self.items)

    @property
    def proven(self) -> bool:
        return self.lower >= self._scale.of(self.best)

    def offer(self, dropped: Items, lower: int = 0) -> None:
        """Take in a set that may miss some conflicts, and a lower bound."""
        self.lower = max(self.lower, lower)
        if dropped and dropped != self.best:
            mended = self._irredundant(dropped.union(*filter(dropped.isdisjoint, self.conflicts)))
            self.best = min(self.best, mended, key=self._scale.of)

    def _packing(self) -> int:
        """Return a lower bound: each conflict claims a share of what its items still weigh."""
        left = {item: self._scale.weights[item] for item in self.items}
        total = 0
        for conflict in self.conflicts:
            if share := min(map(left.__getitem__, conflict)):
                total += share
                for item in conflict:
                    left[item] -= share
        return total

    def _irredundant(self, dropped: Items) -> Items:
        """Keep again what can be, first the items that weigh most and conflict least."""
        weights, holding = self._scale.weights, self._holding
        hits = [len(conflict & dropped) for conflict in self.conflicts]
        needed = []
        for item in sorted(dropped, key=lambda i: (len(holding[i]) / weights[i], -weights[i], i)):
            if all(hits[number] > 1 for number in holding[item]):
                for number in holding[item]:
                    hits[number] -= 1
            else:
                needed.append(item)
        return frozenset(needed)


class HittingSets:
    """`best` is always a minimal hitting set, and no hitting set costs less than `lower`."""

    def __init__(self, scale: Scale, must_keep: Items) -> None:
        self.scale = scale
        self._must_keep = must_keep
        self._conflicts: set[Items] = set()
        self._components: list[_Component] = []

    @property
    def best(self) -> Items:
        return frozenset().union(*(component.best for component in self._components))

    @property
    def lower(self) -> int:
        return sum(component.lower for component in self._components)

    @property
    def proven(self) -> bool:
        return all(component.proven for component in self._components)

    def add(self, conflicts: Iterable[Collection[int]]) -> None:
        self._conflicts.update(frozenset(each) - self._must_keep for each in conflicts)
        if frozenset() in self._conflicts:
            raise NoOutcome
        connected: UnionFind[int] = UnionFind()
        ordered = sorted(self._conflicts, key=lambda each: (len(each), sorted(each)))
        for conflict in on_the_clock(ordered):
            connected.join(list(conflict))
        grouped = defaultdict(list)
        for conflict in ordered:
            grouped[connected.root(next(iter(conflict)))].append(conflict)
        before, start = defaultdict(list), self.best
        for component in self._components:
            before[connected.root(min(component.items))].append(component)
        components = []
        for root, together in grouped.items():
            if len(before[root]) == 1 and len(before[root][0].conflicts) == len(together):
                components += before[root]
            else:
                components.append(_Component(together, self.scale, start))
                components[-1].offer(frozenset(), sum(each.lower for each in before[root]))
                components[-1].is_hard = any(each.is_hard for each in before[root])
        self._components = components

    def improve(self, tell: Callable[[], None]) -> None:
        """Prove what time allows. Each hard component gets a share of it, the smallest first."""
        open_ = sorted((c for c in self._components if not c.proven), key=lambda c: len(c.items))
        if small := [component for component in open_ if len(component.conflicts) <= _SMALL]:
            self._by_cores(small)
        hard = [component for component in open_ if not component.proven]
        for done, component in enumerate(hard):
            with suppress(TimedOut), clock.share(1 / (len(hard) - done)):
                self._prove(component, tell)
        clock.check_time()

    def _prove(self, component: _Component, tell: Callable[[], None]) -> None:
        def report(dropped: Items, lower: int) -> None:
            component.offer(dropped, lower)
            tell()

        weights = {item: self.scale.weights[item] for item in component.items}
        if len(component.conflicts) <= _MOST_FOR_CORES and not component.is_hard:
            self._by_cores([component], _FAILURES)
        if not component.proven and max(weights.values()) <= integer_program.LARGEST_WEIGHT:
            component.is_hard = True
            integer_program.tighten(component.conflicts, weights, component.best, report)
        if not component.proven:
            self._by_cores([component])

    def _by_cores(self, components: list[_Component], failures: int | None = None) -> None:
        items = sorted(item for component in components for item in component.items)
        costs = [(i, weight, level) for i in items for level, weight in self.scale.costs[i]]
        lines = [
            *(fact("choice", item) for item in items),
            *(fact("cost", *cost) for cost in costs),
            *conflict_facts(each for component in components for each in component.conflicts),
        ]
        limit = [f"--solve-limit={failures}"] if failures else []
        text = program("search/best", lines, priced=CHEAPEST.paths)
        search = solver.Search(text, [*solver.CORE_GUIDED, *limit], keep="last")
        try:
            search.to_its_end()
        finally:
            dropped = items_in(search.models[0].atoms) if search.models else frozenset()
            levels = sorted({level for _, _, level in costs}, reverse=True)
            for component in components:
                own = dropped & component.items
                if search.exhausted:
                    component.offer(own, self.scale.of(own))
                elif len(components) == 1:
                    component.offer(own, self.scale.scalar(search.lower_bound, levels))
