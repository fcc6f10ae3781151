"""The facts of a knowledge base, as an immutable table."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import cache, cached_property
from itertools import groupby, islice
from operator import attrgetter

from dllite_asp.model import database
from dllite_asp.model.assertions import Fact, sort_key
from dllite_asp.model.database import Relation, Row
from dllite_asp.model.expressions import Expression, expression_from_key, expression_key
from dllite_asp.model.terms import Literal, is_blank, spelling_of

COLUMNS = "predicate VARCHAR, subject VARCHAR, object VARCHAR, spelling VARCHAR, source INTEGER"
SAME_FACT = """own.subject = other.subject AND own.predicate = other.predicate
    AND own.object IS NOT DISTINCT FROM other.object"""
_MAYBE_SOFT = "contains(subject, '_:') OR starts_with(object, '_:')"
"""This test uses `contains`, since the subject of a role attribute is a pair of terms."""
_DEEPEST_VIEW = 12
_MOST_EDITS = 8


class FactTable:
    """A fact table is a set of facts in DuckDB, with the `COLUMNS` of this module.

    `predicate` is an `expression_key`. `object` is NULL for a concept, and a literal's value for
    an attribute, whose `spelling` is NULL unless it differs. `source` is an index into `sources`,
    or NULL. A fact may stand in several rows, since looking for duplicates would slow down loading.
    """

    def __init__(
        self,
        relation: Relation | Callable[[], Relation],
        sources: tuple[str, ...] = (),
        predicates: Iterable[Expression] | None = None,
        *,
        soft: bool = True,
    ) -> None:
        """Wrap `relation`, which may be a function that builds it on first use."""
        self.soft = soft
        """`soft` is False if the table is known to hold no soft constant."""
        self._relation = relation
        self.sources = sources
        if predicates is not None:
            self.predicates = frozenset(predicates)
        self._base: FactTable | None = None
        self.edits: tuple[tuple[bool, FactTable], ...] = ()
        """`edits` lists, in order, the tables added to `base` (True) or subtracted from it."""
        self._fetched: tuple[frozenset[str], FactTable] | None = None

    @staticmethod
    def of(facts: Iterable[Fact] = (), source: str | None = None) -> FactTable:
        return ListedFacts(dict.fromkeys(facts, (source,)))

    @property
    def base(self) -> FactTable:
        return self if self._base is None else self._base

    @cached_property
    def relation(self) -> Relation:
        relation = self._relation if isinstance(self._relation, Relation) else self._relation()
        if relation.depth > _DEEPEST_VIEW:
            relation = database.table(f"FROM {relation}")
        self._relation = relation
        return relation

    @cached_property
    def predicates(self) -> frozenset[Expression]:
        """Return the predicates in use. After a removal, some may have no fact left."""
        keys = database.query(f"SELECT DISTINCT predicate FROM {self.relation}")
        return frozenset(expression_from_key(key) for (key,) in keys)

    def __or__(self, other: FactTable) -> FactTable:
        if not (self.predicates and other.predicates):
            return self if self.predicates else other
        union = FactTable(
            lambda: database.view(
                f"FROM {self.relation} UNION ALL "
                f"SELECT * REPLACE (source + {len(self.sources)} AS source) FROM {other.relation}",
                self.relation,
                other.relation,
            ),
            self.sources + other.sources,
            self.predicates | other.predicates,
            soft=self.soft or other.soft,
        )
        pair = (other, self) if isinstance(self, ListedFacts) else (self, other)
        return union._made_from(*pair, adding=True)

    def __sub__(self, other: FactTable) -> FactTable:
        if self.predicates.isdisjoint(other.predicates):
            return self
        rest = self.like(lambda: self._joined("ANTI", other))
        return rest._made_from(self, other, adding=False)

    def __and__(self, other: FactTable) -> FactTable:
        shared = self.predicates & other.predicates
        if not shared:
            return NO_FACTS
        return self.like(lambda: self._joined("SEMI", other), shared)

    def _made_from(self, table: FactTable, edit: FactTable, *, adding: bool) -> FactTable:
        if len(table.edits) < _MOST_EDITS:
            self._base, self.edits = table.base, (*table.edits, (adding, edit))
        return self

    def _joined(self, how: str, other: FactTable) -> Relation:
        return database.view(
            f"FROM {self.relation} own {how} JOIN {other.relation} other ON {SAME_FACT}",
            self.relation,
            other.relation,
        )

    def around(self, individuals: Collection[str]) -> FactTable:
        """Return the facts that mention one of `individuals`.

        One change asks about much the same individuals several times, and of tables that differ
        by a few edits. Only new individuals cost a pass over the large table beneath them.
        """
        if not (individuals and self.predicates):
            return NO_FACTS
        if self.edits:
            near = self.base.around(individuals)
            for adding, edit in self.edits:
                near = near | edit.around(individuals) if adding else near - edit
            return near
        known, fetched = self._fetched or (frozenset[str](), NO_FACTS)
        if missing := set(individuals) - known:
            fresh = self._copy_around(missing)
            both = f"FROM {fetched.relation} UNION FROM {fresh.relation}" if known else ""
            fetched = self.like(database.table(both)) if known else fresh
            self._fetched = known | missing, fetched
        return fetched._copy_around(individuals) if known else fetched

    def _copy_around(self, individuals: Collection[str]) -> FactTable:
        relation = database.table(
            f"""WITH wanted AS ({database.rows_in("$1", "name VARCHAR")})
                FROM {self.relation} SEMI JOIN wanted ON subject = name
                UNION FROM {self.relation} SEMI JOIN wanted ON object = name""",
            ["\n".join(individuals)],
        )
        return self.like(relation)

    def like(
        self,
        relation: Relation | Callable[[], Relation],
        predicates: Iterable[Expression] | None = None,
    ) -> FactTable:
        """Wrap a relation that holds a subset of these facts, and keep their sources."""
        predicates = self.predicates if predicates is None else predicates
        return FactTable(relation, self.sources, predicates, soft=self.soft)

    def stored(self) -> FactTable:
        """Materialise the facts in a table, so that their view is evaluated only once."""
        return self.like(database.table(f"FROM {self.relation}"))

    def about_soft_constants(self) -> FactTable:
        return self - self.about_names() if self.soft else NO_FACTS

    def soft_constants(self) -> set[str]:
        return set(filter(is_blank, self._maybe_soft().individuals()))

    def _maybe_soft(self) -> FactTable:
        return self.where(_MAYBE_SOFT) if self.soft else NO_FACTS

    def relabelled(self, labels: Mapping[str, str]) -> FactTable:
        touched = {
            fact: sources
            for fact, sources in self._maybe_soft().with_sources().items()
            if not labels.keys().isdisjoint(fact.terms)
        }
        renamed = {fact.relabelled(labels): sources for fact, sources in touched.items()}
        return (self - ListedFacts(touched)) | ListedFacts(renamed)

    def with_sources(self) -> Mapping[Fact, tuple[str | None, ...]]:
        rows = database.query(f"SELECT DISTINCT * FROM {self.relation} ORDER BY ALL")
        listed: dict[Fact, tuple[str | None, ...]] = {}
        for fact, row in zip(facts_from(row[:4] for row in rows), rows, strict=True):
            listed[fact] = *listed.get(fact, ()), None if row[4] is None else self.sources[row[4]]
        return listed

    def about_names(self) -> FactTable:
        """Return the facts that have no soft constant."""
        if not self.soft:
            return self
        named = "NOT (starts_with(subject, '_:') OR coalesce(starts_with(object, '_:'), false))"
        return FactTable(self.where(named).relation, self.sources, self.predicates, soft=False)

    def where(self, condition: str) -> FactTable:
        return self.like(database.view(f"FROM {self.relation} WHERE {condition}", self.relation))

    def listed_up_to(self, limit: int) -> list[Fact] | None:
        """Return the facts as a list, or None if there are more than `limit` rows."""
        return self.some(limit) if self._has_at_most(limit) else None

    def _has_at_most(self, rows: int) -> bool:
        return not database.query(f"SELECT 1 FROM {self.relation} LIMIT 1 OFFSET {rows}")

    def some(self, size: int) -> list[Fact]:
        """Return up to `size` of the facts, in no particular order."""
        rows = database.query(f"SELECT * EXCLUDE source FROM {self.relation} LIMIT {size}")
        return list(facts_from(rows))

    def tally(self) -> list[tuple[Fact, int]]:
        """Return, for each predicate, its first fact and the number of its facts."""
        rows = database.query(
            f"""SELECT predicate, min((subject, object, spelling)),
                       count(DISTINCT (subject, object))
                FROM {self.relation} GROUP BY ALL ORDER BY ALL"""
        )
        firsts = facts_from((key, *first) for key, first, _ in rows)
        return list(zip(firsts, (size for _, _, size in rows), strict=True))

    def with_predicates(self, predicates: Iterable[Expression]) -> FactTable:
        wanted = self.predicates.intersection(predicates)
        if not wanted or wanted == self.predicates:
            return self if wanted else NO_FACTS
        keys = database.table_of("key VARCHAR", ([expression_key(p)] for p in wanted))
        select = f"FROM {self.relation} WHERE predicate IN (FROM {keys})"
        return self.like(database.view(select, self.relation, keys), wanted)

    def select(
        self, individuals: Collection[str], predicates: Collection[Expression]
    ) -> Iterator[tuple[Fact, str | None]]:
        """Yield each fact of `predicates` that mentions one of `individuals`, with its source."""
        if not predicates:
            return
        rows = database.query(
            f"""WITH wanted AS ({database.rows_in("$1", "name VARCHAR")})
                SELECT predicate, subject, object, spelling, source FROM {self.relation}
                WHERE predicate IN ({database.rows_in("$2", "predicate VARCHAR")})
                AND (subject IN (FROM wanted) OR object IN (FROM wanted)) ORDER BY spelling""",
            ["\n".join(individuals), "\n".join(map(expression_key, predicates))],
        )
        sources = (None if row[4] is None else self.sources[row[4]] for row in rows)
        yield from zip(facts_from(row[:4] for row in rows), sources, strict=True)

    def subjects(self) -> set[str]:
        return {name for (name,) in database.query(f"SELECT DISTINCT subject FROM {self.relation}")}

    def individuals(self) -> set[str]:
        names = database.query(
            f"""FROM (SELECT DISTINCT unnest([subject, object]) AS term FROM {self.relation})
                WHERE NOT starts_with(term, '"')"""
        )
        return {name for (term,) in names for name in term.split(" ")}

    def __iter__(self) -> Iterator[Fact]:
        """Yield each fact once, in the order of `sort_key`."""
        spelt = f"SELECT predicate, subject, object, min(spelling) FROM {self.relation}"
        yield from facts_from(database.stream(f"{spelt} GROUP BY ALL ORDER BY ALL"))

    def __len__(self) -> int:
        return self._size

    @cached_property
    def _size(self) -> int:
        distinct = f"SELECT DISTINCT predicate, subject, object FROM {self.relation}"
        return int(database.query(f"SELECT count(*) FROM ({distinct})")[0][0])

    def __bool__(self) -> bool:
        return bool(self.predicates and database.query(f"FROM {self.relation} LIMIT 1"))

    def __contains__(self, fact: object) -> bool:
        return isinstance(fact, Fact) and bool(self & FactTable.of([fact]))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, FactTable):
            return NotImplemented
        return self is other or not (self - other or other - self)

    def __hash__(self) -> int:
        return len(self)

    def __reduce__(self) -> tuple[object, ...]:
        return ListedFacts, (self.with_sources(),)


class ListedFacts(FactTable):
    """Holds facts in Python, each with its sources.

    They reach the database only when SQL needs them: a query costs more than a small problem does.
    """

    def __init__(self, listed: Mapping[Fact, tuple[str | None, ...]]) -> None:
        self.listed = listed
        names = {name for sources in set(listed.values()) for name in sources if name}
        sources = tuple(sorted(names))
        super().__init__(
            lambda: database.table_of(COLUMNS, _rows(listed, sources)),
            sources,
            {fact.predicate for fact in listed},
            soft=any(fact.is_soft for fact in listed if "_:" in f"{fact.subject}{fact.object}"),
        )

    def _where(self, test: Callable[[Fact], bool]) -> FactTable:
        return ListedFacts({fact: sources for fact, sources in self.listed.items() if test(fact)})

    def __or__(self, other: FactTable) -> FactTable:
        if not (isinstance(other, ListedFacts) and self.listed and other.listed):
            return super().__or__(other)
        union = {**self.listed, **other.listed}
        for fact in self.listed.keys() & other.listed.keys():
            union[fact] = tuple(dict.fromkeys(self.listed[fact] + other.listed[fact]))
        return ListedFacts(union)

    def __sub__(self, other: FactTable) -> FactTable:
        if isinstance(other, ListedFacts):
            return self._where(lambda fact: fact not in other.listed)
        return super().__sub__(other)

    def __and__(self, other: FactTable) -> FactTable:
        if isinstance(other, ListedFacts):
            return self._where(other.listed.__contains__)
        return super().__and__(other)

    def around(self, individuals: Collection[str]) -> FactTable:
        wanted = set(individuals)
        return self._where(lambda fact: fact.subject in wanted or fact.object in wanted)

    def with_predicates(self, predicates: Iterable[Expression]) -> FactTable:
        wanted = set(predicates)
        return self._where(lambda fact: fact.predicate in wanted)

    def select(
        self, individuals: Collection[str], predicates: Collection[Expression]
    ) -> Iterator[tuple[Fact, str | None]]:
        for fact in self.around(individuals).with_predicates(predicates):
            yield from ((fact, source) for source in self.listed[fact])

    def _maybe_soft(self) -> FactTable:
        return self if self.soft else NO_FACTS

    def with_sources(self) -> Mapping[Fact, tuple[str | None, ...]]:
        return self.listed

    def about_names(self) -> FactTable:
        return self._where(lambda fact: not fact.is_soft) if self.soft else self

    def _has_at_most(self, rows: int) -> bool:
        return len(self.listed) <= rows

    def some(self, size: int) -> list[Fact]:
        return list(islice(self.listed, size))

    def tally(self) -> list[tuple[Fact, int]]:
        groups = (list(group) for _, group in groupby(self, attrgetter("predicate")))
        return [(group[0], len(group)) for group in groups]

    def subjects(self) -> set[str]:
        return {fact.subject for fact in self.listed}

    def individuals(self) -> set[str]:
        return individuals_in(self.listed)

    def __iter__(self) -> Iterator[Fact]:
        return iter(sorted(self.listed, key=sort_key))

    def __len__(self) -> int:
        return len(self.listed)

    def __bool__(self) -> bool:
        return bool(self.listed)

    def __contains__(self, fact: object) -> bool:
        return fact in self.listed


NO_FACTS = FactTable.of()


def individuals_in(facts: Iterable[Fact]) -> set[str]:
    return {term for fact in facts for term in fact.terms if not term.startswith('"')}


def facts_from(rows: Iterable[Row]) -> Iterator[Fact]:
    """Decode rows of predicate, subject, object and spelling."""
    predicate_of = cache(expression_from_key)
    for key, subject, other, spelling in rows:
        if spelling and other is None:
            subject = Literal(subject, spelling)
        yield Fact(
            predicate_of(key), subject, Literal(other, spelling) if spelling and other else other
        )


def _rows(
    listed: Mapping[Fact, tuple[str | None, ...]], names: tuple[str, ...]
) -> Iterator[tuple[str, ...]]:
    numbers: dict[str | None, str] = {name: str(number) for number, name in enumerate(names)}
    for fact, sources in listed.items():
        other = fact.object or ""
        value = other or fact.subject
        spelling = spelling_of(value) * (spelling_of(value) != value)
        for source in sources:
            yield (
                expression_key(fact.predicate),
                fact.subject,
                other,
                spelling,
                numbers.get(source, ""),
            )
