"""The linear relaxation of some rows, for HiGHS. An item gets its column when a row names it."""

from collections.abc import Callable, Collection, Iterable, Mapping

import highspy
import numpy as np

from dllite_asp import clock
from dllite_asp.search.cutting.proofs import Bounding, Row

Values = dict[int, float]
"""The values are those of the items that are dropped at least in part."""

TOLERANCE = 1e-6
_SECONDS_AT_ONCE = 0.5
"""HiGHS is stopped so often to look at the clock, and goes on from where it was."""
_ENDS = highspy.HighsModelStatus


class Relaxation:
    def __init__(self, bounding: Bounding, rows: Iterable[Row]) -> None:
        self._bounding = bounding
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        options: dict[str, int | str] = {"output_flag": False, "threads": 1, "solver": "simplex"}
        for name, value in options.items():
            self._highs.setOptionValue(name, value)
        self.rows: list[Row] = []
        self.columns: dict[int, int] = {}
        self.fixed: Mapping[int, int] = {}
        self._idle = np.zeros(0, int)
        """For each row, in how many solutions in succession it has had slack."""
        self.values: Values = {}
        self.duals: dict[Row, float] = {}
        self.slacks = np.zeros(0)
        self.objective = 0.0
        self.add(list(rows))

    def add(self, rows: Collection[Row]) -> None:
        highs, columns, bounding = self._highs, self.columns, self._bounding
        fresh = list({item: None for row in rows for item in row.factors if item not in columns})
        numbers = np.arange(len(columns), len(columns) + len(fresh), dtype=np.int32)
        columns.update(zip(fresh, numbers.tolist(), strict=True))
        upper = np.array([not bounding.is_held(item) for item in fresh], float)
        highs.addVars(len(fresh), np.zeros(len(fresh)), upper)
        highs.changeColsCost(len(fresh), numbers, np.array(list(map(bounding.weigh, fresh)), float))
        entries = np.array([columns[item] for row in rows for item in row.factors], np.int32)
        factors = np.array([factor for row in rows for factor in row.factors.values()], float)
        starts = np.cumsum([0, *(len(row.factors) for row in rows)], dtype=np.int32)[:-1]
        least = np.array([row.least for row in rows], float)
        most = np.full(len(rows), np.inf)
        highs.addRows(len(rows), least, most, len(entries), starts, entries, factors)
        self.rows += rows
        self._idle = np.append(self._idle, np.zeros(len(rows), int))

    def forget(self, solutions: int, may_go: Callable[[Row], bool]) -> None:
        """Take out the rows that have had slack in so many solutions in succession."""
        gone = [n for n in np.flatnonzero(self._idle >= solutions).tolist() if may_go(self.rows[n])]
        self._highs.deleteRows(len(gone), np.array(gone, np.int32))
        self.rows = np.delete(np.array(self.rows, object), gone).tolist()
        self._idle, self.slacks = np.delete(self._idle, gone), np.delete(self.slacks, gone)

    def fix(self, fixed: Mapping[int, int]) -> None:
        for item in sorted(self.fixed.keys() | fixed.keys()):
            self._highs.changeColBounds(self.columns[item], fixed.get(item, 0), fixed.get(item, 1))
        self.fixed = fixed

    def solve(self) -> bool:
        """Return False if there is no solution. The `duals` are then a ray, if HiGHS has one."""
        highs = self._highs
        if not self.rows:
            return True
        while True:
            clock.check_time()
            seconds = min(_SECONDS_AT_ONCE, clock.time_left() or _SECONDS_AT_ONCE)
            highs.setOptionValue("time_limit", highs.getRunTime() + seconds)
            highs.run()
            # Presolving pays only once, and leaves no ray.
            highs.setOptionValue("presolve", "off")
            if (status := highs.getModelStatus()) != _ENDS.kTimeLimit:
                break
        if status != _ENDS.kOptimal:
            self.duals = self._positive(highs.getDualRay()[2])  # type: ignore[attr-defined]
            return False
        solution, items = highs.getSolution(), list(self.columns)
        values = np.array(solution.col_value)
        self.values = {
            items[n]: values.item(n) for n in np.flatnonzero(values > TOLERANCE).tolist()
        }
        self.duals, self.objective = self._positive(solution.row_dual), highs.getObjectiveValue()
        self.slacks = np.array(solution.row_value) - [row.least for row in self.rows]
        self._idle = np.where(self.slacks > TOLERANCE, self._idle + 1, 0)
        return True

    def trial(self, item: int, value: int, iterations: int) -> float:
        """Guess the objective if one more item were fixed, by a few steps of the dual simplex."""
        highs, basis = self._highs, self._highs.getBasis()
        highs.changeColBounds(self.columns[item], value, value)
        highs.setOptionValue("time_limit", highs.getRunTime() + _SECONDS_AT_ONCE)
        highs.setOptionValue("simplex_iteration_limit", iterations)
        highs.run()
        is_impossible = highs.getModelStatus() == _ENDS.kInfeasible
        objective = np.inf if is_impossible else highs.getObjectiveValue()
        highs.setOptionValue("simplex_iteration_limit", highspy.kHighsIInf)
        highs.changeColBounds(self.columns[item], 0, 1)
        highs.setBasis(basis)
        return objective

    def _positive(self, multipliers: Iterable[float]) -> dict[Row, float]:
        array = np.array(multipliers)
        return {self.rows[n]: array.item(n) for n in np.flatnonzero(array > 1e-9).tolist()}
