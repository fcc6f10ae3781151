"""Profiles, and the SQL that groups the members of fact tables into them.

Reasoning once for each type of individual is ABox abstraction (Glimm, Kazakov, Liebig, Tran,
Vialard 2014). DL-Lite needs none of its refinement, since a role gives its ends nothing but `∃Q`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass

from dllite_asp.asp.templates import fact
from dllite_asp.asp.vocabulary import Node
from dllite_asp.clock import on_the_clock
from dllite_asp.model import database
from dllite_asp.model.expressions import Expression, expression_key
from dllite_asp.model.facts import FactTable, ListedFacts

Tables = Mapping[str, FactTable]
"""Fact tables are keyed by a tag, which records in a profile where each node came from."""

Pair = tuple[str, str]
"""A pair of individuals has the greater term first."""

Seed = tuple[str, Node]


@dataclass(frozen=True, order=True)
class Profile:
    """A profile groups the individuals, or pairs, with the same asserted nodes (`seeds`)."""

    seeds: tuple[Seed, ...]
    members: str
    """`members` has one individual or pair on each line. A tab separates the ends of a pair."""

    def nodes(self, *tags: str) -> list[Node]:
        return [node for tag, node in self.seeds if not tags or tag in tags]

    def facts(self, context: int, predicates: Mapping[str, Iterable[str]]) -> Iterator[str]:
        """Return an ASP fact for each seed and each predicate that `predicates` gives its tag."""
        return (fact(name, context, node) for tag, node in self.seeds for name in predicates[tag])

    @property
    def size(self) -> int:
        return self.members.count("\n") + 1

    def individuals(self) -> list[str]:
        return self.members.split("\n")

    def pairs(self) -> list[Pair]:
        return [member.partition("\t")[::2] for member in self.members.split("\n")]


def single_out(
    profiles: Iterable[Profile], members: Collection[str]
) -> tuple[list[Profile], dict[str, tuple[Seed, ...]]]:
    """Take `members` out of the profiles. Return the rest, and the seeds of each one taken."""
    if not members:
        return list(profiles), {}
    rest, singles = [], dict[str, tuple[Seed, ...]]()
    for profile in profiles:
        own = profile.individuals()
        singles.update((member, profile.seeds) for member in own if member in members)
        if others := "\n".join(member for member in own if member not in members):
            rest.append(Profile(profile.seeds, others))
    return rest, singles


class Grouping:
    """Builds the SQL query that groups facts into profiles, with seeds coded as integers."""

    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        self._codes: dict[Seed, int] = {}
        self._rows: dict[str, dict[Expression, tuple[str, ...]]] = defaultdict(dict)
        self._parameters: list[str] = []
        self.predicates = [(tag, p) for tag, table in tables.items() for p in table.predicates]

    def code(self, seed: Seed) -> int:
        return self._codes.setdefault(seed, len(self._codes))

    def known(self, node: Node) -> list[int]:
        """Return the integer codes that `node` already has, under the tag of any table."""
        return [self._codes[tag, node] for tag in self._tables if (tag, node) in self._codes]

    def add(self, tag: str, predicate: Expression, forward: Node, backward: Node | None) -> None:
        nodes = forward, backward
        self._rows[tag][predicate] = tuple(str(self.code((tag, n))) if n else "" for n in nodes)

    def rows(self, rows: Iterable[Iterable[str]], columns: str) -> str:
        self._parameters.append(database.packed(rows))
        return database.rows_in(f"${len(self._parameters)}", columns)

    def names(self, names: Collection[str]) -> str:
        return self.rows(([name] for name in names), "name VARCHAR")

    def profiles(self, members: str) -> list[Profile]:
        """Group the rows of the SQL `members`, which selects `member` and `codes` from `coded`."""
        if not self._rows:
            return []
        columns = "predicate VARCHAR, forward INTEGER, backward INTEGER"
        coded = " UNION ALL ".join(
            f"""SELECT subject, object, forward, backward FROM {self._tables[tag].relation}
                JOIN ({self.rows(((expression_key(p), *rows[p]) for p in rows), columns)})
                USING (predicate)"""
            for tag, rows in self._rows.items()
        )
        groups = database.query(
            f"""WITH coded AS NOT MATERIALIZED ({coded})
                SELECT list_sort(list_distinct(codes)), string_agg(member, chr(10))
                FROM ({members}) GROUP BY ALL""",
            self._parameters,
        )
        return self._decoded(groups)

    def of_individuals(self, only: Collection[str] | None) -> list[Profile]:
        if all(isinstance(table, ListedFacts) for table in self._tables.values()):
            return self._of_listed_individuals(only)
        ends = """SELECT subject AS member, forward AS code FROM coded
                  UNION ALL SELECT object, backward FROM coded WHERE backward IS NOT NULL"""
        if only is not None:
            ends = f"FROM ({ends}) WHERE member IN ({self.names(only)})"
        return self.profiles(f"SELECT member, list(code) AS codes FROM ({ends}) GROUP BY member")

    def _of_listed_individuals(self, only: Collection[str] | None) -> list[Profile]:
        members: dict[str | None, set[str]] = defaultdict(set)
        for tag, rows in self._rows.items():
            table = self._tables[tag]
            assert isinstance(table, ListedFacts)
            for each in on_the_clock(table.listed):
                codes = rows.get(each.predicate, ())
                for name, code in zip((each.subject, each.object), codes, strict=False):
                    if code:
                        members[name].add(code)
        groups = defaultdict(list)
        for name in members if only is None else members.keys() & only:
            groups[frozenset(map(int, members[name]))].append(str(name))
        return self._decoded((codes, "\n".join(names)) for codes, names in groups.items())

    def _decoded(self, groups: Iterable[database.Row]) -> list[Profile]:
        seeds = list(self._codes)
        return sorted(
            Profile(tuple(sorted(seeds[code] for code in codes)), names) for codes, names in groups
        )
