"""Profiles, and how the members of fact tables are grouped into them.

Reasoning once for each type of individual is ABox abstraction (Glimm, Kazakov, Liebig, Tran,
Vialard 2014). DL-Lite needs none of its refinement, since a role gives its ends nothing but `∃Q`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain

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

Key = tuple[str, str, str]
"""The code of a role below a functional one, and the marks for a pair's first and second end."""

_Edge = tuple[str, str, str]
"""A start, a finish, and the code of what a fact says in that direction."""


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
    """Groups facts into profiles, with seeds coded as integers.

    It takes one query, or none if all facts are listed: a query costs more than a small problem.
    """

    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        self._codes: dict[Seed, str] = {}
        self._ends: dict[str, dict[Expression, tuple[str, str]]] = defaultdict(dict)
        self._parameters: list[str] = []
        self.predicates = [(tag, p) for tag, table in tables.items() for p in table.predicates]

    def code(self, seed: Seed) -> str:
        return self._codes.setdefault(seed, str(len(self._codes)))

    def known(self, node: Node) -> list[str]:
        """Return the codes that `node` already has, under the tag of any table."""
        return [self._codes[tag, node] for tag in self._tables if (tag, node) in self._codes]

    def add(self, tag: str, predicate: Expression, forward: Node, backward: Node | None) -> None:
        codes = self.code((tag, forward)), self.code((tag, backward)) if backward else ""
        self._ends[tag][predicate] = codes

    def of_individuals(self, only: Collection[str] | None) -> list[Profile]:
        if self._is_listed:
            held = defaultdict(set)
            for name, _, code in self._listed_edges():
                held[name].add(code)
            return self._grouped(
                (n, held[n]) for n in (held if only is None else held.keys() & only)
            )
        wanted = "" if only is None else f"AND start IN ({self._names(only)})"
        return self._queried(
            f"""SELECT start AS member, list(code) AS codes FROM edges
                WHERE code IS NOT NULL {wanted} GROUP BY start"""
        )

    def of_pairs(self, only: Collection[str] | None, loop: str) -> list[Profile]:
        """Group all pairs, or those with an end in `only`. Equal ends give the code `loop`."""
        if self._is_listed:
            near = None if only is None else set(only)
            return self._grouped(
                ("\t".join(pair), codes | {loop} if pair[0] == pair[1] else codes)
                for pair, codes in _by_pair(self._listed_edges()).items()
                if near is None or not near.isdisjoint(pair)
            )
        names = "" if only is None else self._names(only)
        wanted = names and f"AND (start IN ({names}) OR finish IN ({names}))"
        return self._queried(
            f"""SELECT start || chr(9) || finish AS member,
                       list(code) || CASE WHEN start = finish THEN [{loop}] ELSE [] END AS codes
                FROM edges WHERE start >= finish {wanted} GROUP BY start, finish"""
        )

    def of_telling_pairs(self, keys: Sequence[Key], lone: Collection[str]) -> list[Profile]:
        """Group the pairs that have a `lone` code, or several. The marks of `keys` count too."""
        if self._is_listed:
            edges = list(self._listed_edges())
            return self._grouped(
                ("\t".join(pair), codes)
                for pair, codes in _by_pair(chain(edges, _marked(edges, keys))).items()
                if len(codes) > 1 or not codes.isdisjoint(lone)
            )
        selects = ["FROM edges WHERE start >= finish"]
        if keys:
            groups = self._rows(keys, "code INTEGER, mark INTEGER, turned INTEGER")
            selects.append(
                f"""SELECT greatest(start, finish), least(start, finish),
                           if(start >= finish, mark, turned)
                    FROM edges JOIN ({groups}) USING (code) SEMI JOIN (
                        SELECT start, mark FROM edges JOIN ({groups}) USING (code)
                        GROUP BY start, mark HAVING min(finish) <> max(finish)
                    ) USING (start, mark)"""
            )
        alone = f"OR min(code) IN ({', '.join(lone)})" if lone else ""
        return self._queried(
            f"""SELECT start || chr(9) || finish AS member, list(code) AS codes
                FROM ({" UNION ALL ".join(selects)})
                GROUP BY start, finish HAVING min(code) <> max(code) {alone}"""
        )

    @property
    def _is_listed(self) -> bool:
        return all(isinstance(self._tables[tag], ListedFacts) for tag in self._ends)

    def _listed_edges(self) -> Iterator[_Edge]:
        for tag, ends in self._ends.items():
            if isinstance(table := self._tables[tag], ListedFacts):
                for each in on_the_clock(table.listed):
                    forward, backward = ends.get(each.predicate, ("", ""))
                    if forward:
                        yield each.subject, each.object or "", forward
                    if backward:
                        yield each.object or "", each.subject, backward

    def _grouped(self, members: Iterable[tuple[str, set[str]]]) -> list[Profile]:
        groups = defaultdict(list)
        for member, codes in members:
            groups[frozenset(map(int, codes))].append(member)
        return self._decoded((codes, "\n".join(names)) for codes, names in groups.items())

    def _rows(self, rows: Iterable[Iterable[str]], columns: str) -> str:
        self._parameters.append(database.packed(rows))
        return database.rows_in(f"${len(self._parameters)}", columns)

    def _names(self, names: Collection[str]) -> str:
        return self._rows(([name] for name in names), "name VARCHAR")

    def _queried(self, members: str) -> list[Profile]:
        """Group the rows of the SQL `members`, which selects `member` and `codes` from `edges`."""
        columns = "predicate VARCHAR, forward INTEGER, backward INTEGER"
        coded = " UNION ALL ".join(
            f"""SELECT subject, object, forward, backward FROM {self._tables[tag].relation}
                JOIN ({self._rows(((expression_key(p), *ends[p]) for p in ends), columns)})
                USING (predicate)"""
            for tag, ends in self._ends.items()
            if not isinstance(self._tables[tag], ListedFacts)
        )
        edges = """SELECT subject AS start, object AS finish, forward AS code FROM coded
                   UNION ALL SELECT object, subject, backward FROM coded"""
        if listed := list(self._listed_edges()):
            edges += (
                f" UNION ALL {self._rows(listed, 'start VARCHAR, finish VARCHAR, code INTEGER')}"
            )
        groups = database.query(
            f"""WITH coded AS NOT MATERIALIZED ({coded}), edges AS ({edges})
                SELECT list_sort(list_distinct(codes)), string_agg(member, chr(10))
                FROM ({members}) GROUP BY ALL""",
            self._parameters,
        )
        return self._decoded(groups)

    def _decoded(self, groups: Iterable[database.Row]) -> list[Profile]:
        seeds = list(self._codes)
        return sorted(
            Profile(tuple(sorted(seeds[code] for code in codes)), names) for codes, names in groups
        )


def _by_pair(edges: Iterable[_Edge]) -> dict[Pair, set[str]]:
    codes = defaultdict(set)
    for start, finish, code in on_the_clock(edges):
        if start >= finish:
            codes[start, finish].add(code)
    return codes


def _marked(edges: Iterable[_Edge], keys: Iterable[Key]) -> Iterator[_Edge]:
    """Yield the marks of the edges that share their start and a key with an edge to elsewhere."""
    marks, finishes = defaultdict(list), defaultdict(set)
    for code, mark, turned in keys:
        marks[code].append((mark, turned))
    for start, finish, code in on_the_clock(edges):
        for mark, turned in marks[code]:
            finishes[start, mark, turned].add(finish)
    for (start, mark, turned), ends in finishes.items():
        for finish in ends if len(ends) > 1 else ():
            yield (start, finish, mark) if start >= finish else (finish, start, turned)
