"""Evaluates a rewriting in SQL.

A row can carry its `doubts`: the tests in its match that fail on a second, surer knowledge base.
Each is a line with the number of a goal, and the terms it is about.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product
from math import prod

from dllite_asp.model import database
from dllite_asp.model.database import Relation
from dllite_asp.model.expressions import Expression
from dllite_asp.model.queries import is_variable
from dllite_asp.querying.extensions import Extensions
from dllite_asp.querying.rewriting import Region, Rewriting, Test, Way

Goal = frozenset[Expression] | str
"""A goal is the set of predicates of a test, or a premise of a tree witness."""
_MOST_BRANCHES = 16


@dataclass(frozen=True, eq=False)
class Rows:
    """The relation has a column `t0`, `t1`, … for each of `terms`, and the column `doubts`."""

    relation: Relation
    terms: tuple[str, ...]


class Evaluation:
    def __init__(self, possible: Extensions, sure: Extensions | None = None) -> None:
        self._possible = possible
        self._sure = sure
        self._tests = cache(self._test)
        self.goals: dict[Goal, int] = {}

    def answers(self, rewritings: Sequence[Rewriting], width: int) -> Relation:
        """Return the tuples without soft constants that match one of the rewritings."""
        branches = [table for rewriting in rewritings for table in self._branches(rewriting)]
        rows = self._united(branches, width)
        named = "".join(f" AND NOT starts_with(t{column}, '_:')" for column in range(width))
        return database.view(f"FROM {rows} WHERE true{named}", rows)

    def _branches(self, rewriting: Rewriting) -> Iterator[Relation]:
        """Yield a table for each branch, multiplying out regions that could be huge alone."""
        inlined: list[tuple[Way, ...]] = []
        tables = []
        for region in rewriting.regions:
            size = prod(map(len, inlined)) * len(region.ways)
            if len(region.ways) == 1 or (len(region.variables) > 1 and size <= _MOST_BRANCHES):
                inlined.append(region.ways)
            else:
                tables.append(self._region(region))
        for ways in product(*inlined):
            yield self._way(sum(ways, Way(())), rewriting.head, tables)

    def _region(self, region: Region) -> Rows:
        ways = [self._way(way, region.variables) for way in region.ways]
        return Rows(self._united(ways, len(region.variables)), region.variables)

    def _way(self, way: Way, variables: tuple[str, ...], more: Iterable[Rows] = ()) -> Relation:
        same: dict[str, str] = {}
        for terms in way.equal:
            members = {same.get(term, term) for term in terms}
            if sum(not is_variable(term) for term in members) > 1:
                return self._united([], len(variables))
            leader = min(members, key=is_variable)
            same = {old: leader if new in members else new for old, new in same.items()}
            same.update(dict.fromkeys(members, leader))
        tables = [*(Rows(self._tests(test), test.terms) for test in way.tests), *more]
        tables = [Rows(t.relation, tuple(same.get(term, term) for term in t.terms)) for t in tables]
        if way.premises:
            lines = " || ".join(f"'{self._number(goal)}' || chr(10)" for goal in way.premises)
            tables.append(Rows(database.view(f"SELECT {lines} AS doubts"), ()))
        return self._joined(tables, [same.get(term, term) for term in variables])

    def _test(self, test: Test) -> Relation:
        possible = self._possible.of(test.predicates)
        if self._sure is None:
            return database.view(f"SELECT *, '' AS doubts FROM {possible}", possible)
        sure = self._sure.of(test.predicates)
        columns = ", ".join(f"t{column}" for column in range(len(test.terms)))
        doubt = f"concat_ws(chr(9), '{self._number(test.predicates)}', {columns}) || chr(10)"
        return database.table(
            f"""SELECT *, {doubt} AS doubts FROM {possible} ANTI JOIN {sure} USING ({columns})
                UNION ALL SELECT *, '' FROM {sure}"""
        )

    def _number(self, goal: Goal) -> int:
        return self.goals.setdefault(goal, len(self.goals))

    def _joined(self, tables: list[Rows], wanted: Sequence[str]) -> Relation:
        """Join the tables, projecting variables away early to keep intermediate results small."""
        if not all(database.query(f"FROM {table.relation} LIMIT 1") for table in tables):
            return self._united([], len(wanted))
        while len(tables) > 1:
            for variable in sorted(_variables(tables).difference(wanted)):
                having = [table for table in tables if variable in table.terms]
                rest = sorted(_variables(having) - {variable})
                if len(having) < len(tables) and any({*t.terms} >= {*rest} for t in having):
                    tables = [table for table in tables if table not in having]
                    tables.append(Rows(self._select(having, rest), tuple(rest)))
                    break
            else:
                break
        return self._select(tables, wanted)

    def _select(self, tables: Sequence[Rows], wanted: Sequence[str]) -> Relation:
        parameters: list[str] = []
        sources: dict[str, str] = {}

        def source(term: str) -> str:
            if term not in sources:
                parameters.append(str(term))
                sources[term] = f"${len(parameters)}::VARCHAR"
            return sources[term]

        conditions = ["true"]
        for number, table in enumerate(tables):
            for column, term in enumerate(table.terms):
                if is_variable(term) and term not in sources:
                    sources[term] = f"r{number}.t{column}"
                else:
                    conditions.append(f"r{number}.t{column} = {source(term)}")
        columns = "".join(f"{source(term)} AS t{column}, " for column, term in enumerate(wanted))
        doubts = ", ".join(f"r{n}.doubts" for n in range(len(tables))) if self._sure else ""
        joined = ", ".join(f"{table.relation} r{number}" for number, table in enumerate(tables))
        select = f"""SELECT {columns} concat({doubts or "''"}) AS doubts
                     FROM {joined or "(SELECT 1)"} WHERE {" AND ".join(conditions)}"""
        return database.table(self._once(select, len(wanted)), parameters)

    def _united(self, tables: Sequence[Relation], width: int) -> Relation:
        if len(tables) == 1:
            return tables[0]
        columns = "".join(f"'' AS t{column}, " for column in range(width))
        selects = [f"SELECT {columns} '' AS doubts WHERE false", *(f"FROM {t}" for t in tables)]
        return database.table(self._once(" UNION ALL ".join(selects), width))

    def _once(self, select: str, width: int) -> str:
        """Deduplicate rows, and drop the doubtful matches of a tuple that has a sure one."""
        if not self._sure:
            return f"SELECT DISTINCT * FROM ({select})"
        columns = ", ".join(f"t{column}" for column in range(width))
        window = f"PARTITION BY {columns}" * bool(width)
        return f"""FROM (SELECT DISTINCT * FROM ({select}))
                   QUALIFY doubts = '' OR NOT bool_or(doubts = '') OVER ({window})"""


def _variables(tables: Iterable[Rows]) -> set[str]:
    return {term for table in tables for term in table.terms if is_variable(term)}
