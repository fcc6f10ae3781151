"""What a search by cutting planes has found so far: conflicts, and the cheapest outcome."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

import numpy as np

from dllite_asp.model.assertions import Assertion
from dllite_asp.pinpointing.conflict_graph import ConflictGraph
from dllite_asp.pinpointing.item_graph import Items
from dllite_asp.pinpointing.short_conflicts import ShortConflicts
from dllite_asp.search.cutting.rounding import UNNAMED, rounded
from dllite_asp.search.encoding import Encoding
from dllite_asp.search.hitting_sets import NoOutcome
from dllite_asp.search.scale import Vector
from dllite_asp.search.valuation import Cost, Valuation


class Known:
    def __init__(self, encoding: Encoding, valuation: Valuation) -> None:
        self._encoding, self._valuation = encoding, valuation
        self._costs, self._written = list(encoding.costs), encoding.written()
        self._kept = kept = encoding.must_keep
        graph, implied = encoding.graph, encoding.implied
        self._graph = ConflictGraph(graph, len(self._costs), kept, implied) if graph else None
        self._finder = ShortConflicts(self._graph) if self._graph else None
        possible = valuation.levels_of_derived_disjointness() if graph and implied else set()
        self.levels = sorted(possible.union(n for c in self._costs for n, _ in c), reverse=True)
        self._unnamed = max(possible, default=0)
        """No implied axiom lies above this level."""

        self.conflicts: set[Items] = set()
        self._holding: dict[int, list[Items]] = defaultdict(list)
        self.listed = self._learn(frozenset(each) - kept for each in encoding.conflicts)
        """The listed conflicts are not in the graph, and so would not be found again."""
        self.best: Items = frozenset()
        self.upper: Vector = ()
        self.is_optimal = False
        """Whether a solver says that the `best` is an optimum, so that only its proof is sought."""

    @property
    def costs(self) -> list[Cost]:
        """The cost of each item, also of those that have just been named."""
        if self._graph and (lacking := self._graph.size - len(self._costs)):
            self._costs += (self._valuation.cost([each]) for each in self._graph.named[-lacking:])
        return self._costs

    def twins(self, item: int) -> list[Assertion]:
        if self._graph and item >= len(self._encoding.items):
            return [self._graph.named[item - len(self._encoding.items)]]
        return self._encoding.candidates([item])

    def vector(self, dropped: Iterable[int]) -> Vector:
        costs, totals = self.costs, dict.fromkeys(self.levels, 0)
        for item in dropped:
            for level, weight in costs[item]:
                totals[level] += weight
        return tuple(totals.values())

    def violated(self, values: Mapping[int, float], level: int) -> list[Items]:
        """Return short conflicts. What lies below the `level` is taken to be dropped."""
        if not self._finder:
            return []
        lengths = np.array(self._lengths(values, level))
        return self._learn(self._finder.under(lengths, unnamed=self._unnamed < level))

    def round(self, values: Mapping[int, float], level: int) -> None:
        """Run BoldEvol in the order of the values, and take the outcome if it is the cheapest."""
        while True:
            dropped = rounded(self._graph, self._order(values, level), self._holding)
            if self.upper and self.vector(dropped) >= self.upper:
                return
            # The rounding overlooks only conflicts by a conjunction or by a functionality.
            is_sure = not (self._graph and (self._graph.conjunctions or self._graph.key_groups))
            if is_sure or not self.violated(dict.fromkeys(dropped, 1.0), self.levels[-1]):
                self.take(dropped)
                return

    def take(self, outcome: Items) -> None:
        if not self.upper or self.vector(outcome) < self.upper:
            self.best, self.upper = outcome, self.vector(outcome)

    def _order(self, values: Mapping[int, float], level: int) -> list[int]:
        lengths, written = self._lengths(values, level), self._written
        turns = [
            (round(lengths[item], 4), -cost[0][0], -cost[0][1], item not in written, item)
            for item, cost in enumerate(self.costs)
            if item not in self._kept
        ]
        # The implied axioms are so many that it is far cheaper to keep them than their rivals.
        turns.append(
            (self._unnamed < level, -self._unnamed, -self._valuation.scale, False, UNNAMED)
        )
        return [turn[-1] for turn in sorted(turns)]

    def _lengths(self, values: Mapping[int, float], level: int) -> list[float]:
        return [values.get(item, float(cost[0][0] < level)) for item, cost in enumerate(self.costs)]

    def _learn(self, conflicts: Iterable[Items]) -> list[Items]:
        found = list(dict.fromkeys(conflicts))
        for conflict in found:
            if not conflict:
                raise NoOutcome
            if conflict not in self.conflicts:
                self.conflicts.add(conflict)
                for item in conflict:
                    self._holding[item].append(conflict)
        return found
