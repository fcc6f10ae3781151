"""One level of the costs, once those above it are settled."""

from collections.abc import Iterable, Mapping, Sequence

from dllite_asp.model.graphs import UnionFind
from dllite_asp.pinpointing.item_graph import Items
from dllite_asp.search.cutting.known import Known
from dllite_asp.search.cutting.proofs import Bounding, Claim, Row, row_of


class Level(Bounding):
    """What lies below a level costs nothing on it, and so counts as dropped."""

    def __init__(self, known: Known, number: int, settled: Mapping[int, Sequence[Claim]]) -> None:
        self.known, self.number = known, number
        self._open = {n: {i for claim in own for i in claim.items} for n, own in settled.items()}

    @property
    def upper(self) -> int:
        return self.known.upper[self.known.levels.index(self.number)]

    def weigh(self, item: int) -> int:
        for level, weight in self.known.costs[item]:
            if level == self.number:
                return weight
        return 0

    def is_held(self, item: int) -> bool:
        costs = self.known.costs[item] if self._open else ()
        return any(item not in self._open[level] for level, _ in costs if level > self.number)

    def rows_for(self, conflicts: Iterable[Items]) -> list[Row]:
        costs = self.known.costs
        return [row_of(c) for c in conflicts if all(costs[i][0][0] >= self.number for i in c)]

    def components(self, rows: Iterable[Row]) -> list[list[Row]]:
        """Group the rows that share items, other than held ones."""
        connected: UnionFind[int] = UnionFind()
        items = {row: [item for item in row.factors if not self.is_held(item)] for row in rows}
        for own in items.values():
            connected.join(own)
        groups: dict[int, list[Row]] = {}
        for row, own in items.items():
            if own:
                groups.setdefault(connected.root(own[0]), []).append(row)
        return list(groups.values())

    def items_in(self, rows: Iterable[Row]) -> set[int]:
        return {item for row in rows for item in row.factors if not self.is_held(item)}
