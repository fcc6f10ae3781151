"""Branch and cut on some rows that share no item with the others, least bound first."""

from collections.abc import Callable, Mapping, Sequence
from heapq import heappop, heappush
from itertools import count

from dllite_asp.pinpointing.item_graph import Items
from dllite_asp.search.cutting.level import Level
from dllite_asp.search.cutting.proofs import Claim, Cut, Leaf, Row, Tree
from dllite_asp.search.cutting.relaxation import TOLERANCE, Relaxation, Values
from dllite_asp.search.cutting.zero_half import zero_half_cuts

_ROUNDS_AT_A_NODE = 2
_STALLED = 0.1
"""The root is branched on once three rounds have closed less than this share of its gap."""
_TRIALS, _STEPS_IN_A_TRIAL = 8, 60
_IDLE = 8
"""A cut is forgotten once it has had slack in so many solutions in succession."""

Fixed = Mapping[int, int]


class Part:
    def __init__(self, level: Level, rows: list[Row], claims: Sequence[Claim]) -> None:
        """The `claims` are what has been proven of these rows before."""
        self._level, self._rows, self._earlier = level, rows, claims
        self.items = level.items_in(rows).union(*(claim.items for claim in claims))
        self._relaxation: Relaxation | None = None
        self._found: Items | None = None
        self._tree, self._numbers = Tree(Leaf({}, 1, 0)), count()
        self._open: list[tuple[float, float, int, Tree, Fixed]] = [(0, 0, 0, self._tree, {})]

    @property
    def rows(self) -> list[Row]:
        return self._relaxation.rows if self._relaxation else self._rows

    @property
    def best(self) -> Items:
        """The cheapest known set that satisfies the rows."""
        own = self._level.known.best & self.items
        return own if self._found is None else min(own, self._found, key=self._weight)

    @property
    def lower(self) -> int:
        return max(int(self._open[0][0]), sum(claim.bound for claim in self._earlier))

    @property
    def claims(self) -> Sequence[Claim]:
        if self.lower == sum(claim.bound for claim in self._earlier):
            return self._earlier
        return [Claim(sorted(filter(self._level.weigh, self.items)), self.lower, self._tree)]

    @property
    def is_proven(self) -> bool:
        return self.lower >= self._weight(self.best)

    def prove(self, others: Items, tell: Callable[[], None]) -> None:
        """A conflict with an item of the `others` is left for when the parts are joined."""
        self._others, self._tell = dict.fromkeys(others, 1.0), tell
        self._relaxation = relaxation = self._relaxation or Relaxation(self._level, self._rows)
        while not self.is_proven:
            *_, tree, fixed = self._open[0]
            relaxation.fix(fixed)
            is_feasible = self._tighten(relaxation, tree, fixed)
            if tree.leaf.bound >= self._weight(self.best):
                heappop(self._open)
                self._push(tree, fixed, 0)
            else:
                self._branch(relaxation, tree, fixed, is_feasible)
            tell()

    def _tighten(self, relaxation: Relaxation, tree: Tree, fixed: Fixed) -> bool:
        """Add rows until they no longer pay. Return False if no solution is left."""
        level, objectives = self._level, list[float]()
        while True:
            is_feasible = relaxation.solve()
            leaf = (level.leaf if is_feasible else level.refutation)(relaxation.duals, fixed)
            if leaf and leaf.bound > tree.leaf.bound:
                tree.leaf = leaf
                if not fixed:
                    self._open[0] = leaf.bound, *self._open[0][1:]
                    self._tell()
            if not is_feasible or tree.leaf.bound >= self._weight(self.best):
                return is_feasible
            objectives.append(relaxation.objective)
            values, is_whole = relaxation.values, not _fractional(relaxation.values)
            if not is_whole and self._has_stalled(objectives, is_root=not fixed):
                break
            conflicts = level.known.violated(self._others | values, level.number)
            if is_whole and not conflicts:
                self._found = min(self.best, frozenset(values), key=self._weight)
                break
            rows = [*level.rows_for(conflicts), *(() if is_whole else zero_half_cuts(relaxation))]
            if not (rows or conflicts):
                break
            if not fixed and len(objectives) % 3 == 1:
                self._round(values)
            relaxation.forget(_IDLE, lambda row: isinstance(row, Cut))
            relaxation.add(rows)
            self.items |= level.items_in(rows)
        self._round(values)
        return True

    def _has_stalled(self, objectives: list[float], *, is_root: bool) -> bool:
        if not is_root:
            return len(objectives) > _ROUNDS_AT_A_NODE
        gap = self._weight(self.best) - objectives[-1]
        return len(objectives) > 4 and objectives[-1] - objectives[-4] < _STALLED * gap

    def _round(self, values: Values) -> None:
        known = self._level.known
        if not known.is_optimal:
            known.round(dict.fromkeys(known.best - self.items, 1.0) | values, self._level.number)

    def _branch(self, relaxation: Relaxation, tree: Tree, fixed: Fixed, is_feasible: bool) -> None:
        """Where rounding has lost the bound, any item serves: with all fixed, none is needed."""
        fractional = _fractional(relaxation.values) if is_feasible else []
        if fractional:
            item = self._strongest(relaxation, fractional)
        else:
            item = min(self.items.intersection(relaxation.columns).difference(fixed))
        heappop(self._open)
        tree.item, tree.cases = item, [Tree(tree.leaf), Tree(tree.leaf)]
        for value, case in enumerate(tree.cases):
            self._push(case, {**fixed, item: value}, relaxation.objective)

    def _strongest(self, relaxation: Relaxation, fractional: list[int]) -> int:
        """Try out the items that are most in doubt, and in the rows that matter most."""
        values, stakes = relaxation.values, dict.fromkeys(fractional, 0.0)
        for row in (row for row in relaxation.rows if not isinstance(row, Cut)):
            for item in stakes.keys() & row.factors.keys():
                doubt = values[item] * (1 - values[item])
                stakes[item] += doubt * (0.1 + relaxation.duals.get(row, 0))

        def gain(item: int) -> float:
            kept, dropped = (relaxation.trial(item, value, _STEPS_IN_A_TRIAL) for value in (0, 1))
            return max(kept - relaxation.objective, 1e-3) * max(
                dropped - relaxation.objective, 1e-3
            )

        return max(sorted(stakes, key=stakes.__getitem__, reverse=True)[:_TRIALS], key=gain)

    def _push(self, tree: Tree, fixed: Fixed, objective: float) -> None:
        heappush(self._open, (tree.leaf.bound, objective, -next(self._numbers), tree, fixed))

    def _weight(self, items: Items) -> int:
        return sum(map(self._level.weigh, items))


def _fractional(values: Values) -> list[int]:
    return [item for item, value in values.items() if value < 1 - TOLERANCE]
