"""A circuit for the models of a narrow formula, by bucket elimination.

The tables are sparse and hold exact counts, and a long clause is a column of its own that
says whether it is satisfied yet, so that it does not tie all its variables together.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import dataclass
from heapq import heapify, heappop, heappush
from random import Random

from dllite_asp import clock
from dllite_asp.asp.ground import TooLarge
from dllite_asp.counting.circuits import Models, mentions
from dllite_asp.counting.formula import Clause

_SHORT = 3
_WIDEST = 26
_ROWS_IN_ANY_CASE = 10_000
_ROWS_FOR_A_CLAUSE = 40
"""Beyond this many table rows for each clause, a model counter is faster."""


_ONE = Models(1)


@dataclass
class _Table:
    """Each row is the set of its true columns: variables, and long clauses as negative numbers."""

    columns: frozenset[int]
    rows: dict[frozenset[int], Models]


class Elimination:
    """Counts and draws models over the variables in `clauses`, or raises `TooLarge` if too wide."""

    def __init__(self, clauses: Sequence[Clause]) -> None:
        self._rows_left = _ROWS_IN_ANY_CASE + _ROWS_FOR_A_CLAUSE * len(clauses)
        position = {column: n for n, column in enumerate(_order(_scopes_of(clauses)))}
        self._short: dict[int, list[Clause]] = defaultdict(list)
        for clause in (each for each in clauses if len(each) <= _SHORT):
            for literal in clause:
                self._short[abs(literal)].append(clause)
        buckets: dict[int, list[_Table]] = defaultdict(list)
        ended = _Table(frozenset(), {frozenset(): _ONE})

        def put(table: _Table) -> None:
            nonlocal ended
            if table.columns:
                buckets[min(table.columns, key=position.__getitem__)].append(table)
            else:
                ended = self._joined(ended, table)

        for table in _tables_of(clauses):
            put(table)
        for column in position:
            clock.check_time()
            put(_without(self._all_joined(buckets.pop(column)), column))
        self._models = ended.rows.get(frozenset(), Models(0))
        self.count = self._models.size

    def draw(self, dice: Random) -> set[int]:
        """Draw a model uniformly, and return its true variables."""
        true, pending = set[int](), [self._models]
        while pending:
            models = pending.pop()
            true.update(models.literals)
            if models.either:
                first, second = models.parts
                pending.append(first if dice.randrange(models.size) < first.size else second)
            else:
                pending += models.parts
        return true

    def marginals(self) -> tuple[int, Counter[int]]:
        """Return the number of models, and of those in which each variable is true."""
        return self.count, mentions(self._models)

    def _all_joined(self, tables: list[_Table]) -> _Table:
        """Join the tables, always taking next the one that adds the fewest columns."""
        joined, *others = sorted(tables, key=lambda table: -len(table.columns))
        while others:
            widening = [len(table.columns - joined.columns) for table in others]
            joined = self._joined(joined, others.pop(widening.index(min(widening))))
        return joined

    def _joined(self, left: _Table, right: _Table) -> _Table:
        shared = frozenset(column for column in left.columns & right.columns if column > 0)
        partners = defaultdict(list)
        for row, models in right.rows.items():
            partners[row & shared].append((row, models))
        rows: dict[frozenset[int], Models] = {}
        for row, models in left.rows.items():
            for other, more in (matching := partners.get(row & shared, ())):
                both = models if more is _ONE else Models(models.size * more.size, (models, more))
                _add(rows, row | other, both)
            self._rows_left -= len(matching)
            if self._rows_left < 0:
                raise TooLarge
        return self._sifted(
            _Table(left.columns | right.columns, rows), right.columns - left.columns
        )

    def _sifted(self, table: _Table, new: frozenset[int]) -> _Table:
        """Drop the rows that falsify a short clause now, so that later buckets stay small."""
        for clause in {clause for column in new for clause in self._short.get(column, ())}:
            if (scope := frozenset(map(abs, clause))) <= table.columns:
                falsifying = {-literal for literal in clause if literal < 0}
                table.rows = {r: m for r, m in table.rows.items() if r & scope != falsifying}
        return table


def _without(table: _Table, column: int) -> _Table:
    rows: dict[frozenset[int], Models] = {}
    for row, models in table.rows.items():
        if column in row:
            _add(
                rows,
                row - {column},
                Models(models.size, (models,), literals=(column,) * (column > 0)),
            )
        elif column > 0:
            _add(rows, row, models)
    return _Table(table.columns - {column}, rows)


def _add(rows: dict[frozenset[int], Models], row: frozenset[int], models: Models) -> None:
    if known := rows.get(row):
        models = Models(known.size + models.size, (known, models), either=True)
    rows[row] = models


def _scopes_of(clauses: Sequence[Clause]) -> Iterator[Set[int]]:
    for number, clause in enumerate(clauses, start=1):
        if len(clause) <= _SHORT:
            yield set(map(abs, clause))
        else:
            yield from ({abs(literal), -number} for literal in clause)


def _tables_of(clauses: Sequence[Clause]) -> Iterator[_Table]:
    for number, clause in enumerate(clock.on_the_clock(clauses), start=1):
        if len(clause) <= _SHORT:
            rows = [frozenset[int]()]
            for literal in clause:
                rows += [row | {abs(literal)} for row in rows]
            falsifying = {-literal for literal in clause if literal < 0}
            yield _Table(rows[-1], {row: _ONE for row in rows if row != falsifying})
            continue
        for literal in clause:
            both = [{literal, -number}, set()] if literal > 0 else [{-literal}, {-number}]
            yield _Table(frozenset({abs(literal), -number}), {frozenset(r): _ONE for r in both})


def _order(scopes: Iterable[Set[int]]) -> Iterator[int]:
    """Yield the columns in minimum-degree elimination order. Raise `TooLarge` if too wide."""
    neighbours: dict[int, set[int]] = defaultdict(set)
    for scope in scopes:
        for column in scope:
            neighbours[column] |= scope
    queue = [(len(others), column) for column, others in neighbours.items()]
    heapify(queue)
    while queue:
        degree, column = heappop(queue)
        if len(neighbours.get(column, ())) == degree:
            if degree > _WIDEST:
                raise TooLarge
            others = neighbours.pop(column) - {column}
            for other in others:
                neighbours[other] |= others
                neighbours[other].remove(column)
                heappush(queue, (len(neighbours[other]), other))
            yield column
