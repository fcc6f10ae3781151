"""A knowledge base in a DuckDB file. Its facts stay on disk, and it can be changed in place.

Format version 2 has four tables. `facts` and `notes` have the columns of a fact table; `notes`
holds labels and the like. Both add a hash of the subject and of the object, which is quicker to
search than text. `axioms` has the plain ones of a large ontology. `meta` has a key and a value:
under "concepts" are those with an IRI, and under "text" is all the rest, as `.dl`. If `meta` says
so, a fifth table like `notes` has the labels of imported ontologies.

Version 1 has neither `axioms` nor "concepts", and so reads as if they were empty.
"""

from __future__ import annotations

import itertools
import random
import time
import weakref
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import cache, reduce
from operator import or_
from pathlib import Path

from msgspec.structs import replace as replaced

from dllite_asp import clock
from dllite_asp.errors import InputError, caution
from dllite_asp.formats.dl.writer import IMPORTED, schema_lines
from dllite_asp.formats.owl.plain import Plain, plain_of_tree
from dllite_asp.formats.owl.remains import remaining_statements
from dllite_asp.model import database
from dllite_asp.model.assertions import Assertion, Fact
from dllite_asp.model.database import Relation
from dllite_asp.model.document import Imported
from dllite_asp.model.expressions import (
    Attribute,
    Concept,
    Domain,
    expression_from_key,
    expression_key,
    unsigned,
)
from dllite_asp.model.facts import COLUMNS, SAME_FACT, FactTable
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.labels import label_tables, only_labels
from dllite_asp.model.literals import REVISED, stored_literal
from dllite_asp.model.terms import is_iri, spelling_of

VERSION = 2
_VERDICT = "3"
"""Marks a store as consistent. Any other mark is ignored, and the store is checked again.

It has to change when more axioms are reasoned with. The mark "1" also stands on inconsistent
results of WIDTIO under rules.
"""
_VALUES = "2"
"""Marks a store whose facts are as this release would read them from the same files."""
_PATIENCE_SECONDS = 5.0
_LABELS = "imported_labels"
_PLAIN_COLUMNS = "name VARCHAR, genus VARCHAR, role VARCHAR, filler VARCHAR"
_NOTHING = database.rows_in("NULL", COLUMNS)
_AS_STORED = """SELECT * REPLACE (0 AS source),
    hash(subject) AS subject_key, hash(object) AS object_key"""
_numbers = itertools.count()
_open_stores: weakref.WeakValueDictionary[Path, Store] = weakref.WeakValueDictionary()


class _State(Relation):
    """A table of the store as it was when it was read, whatever has been written since."""

    def __init__(self, store: Store, table: str) -> None:
        super().__init__(f"state_{next(_numbers)}")
        self.store = store
        self.define(f"SELECT * EXCLUDE (subject_key, object_key) FROM {store.alias}.{table}")
        database.when_unused(self, f"DROP VIEW {self}")

    def define(self, select: str, *reads: Relation) -> None:
        database.query(f"CREATE OR REPLACE VIEW {self} AS {select}")
        self._reads = reads


class _StoredFacts(FactTable):
    def _copy_around(self, individuals: Collection[str]) -> FactTable:
        state = self.relation
        assert isinstance(state, _State)
        if not state.store.has_keys_for(state):
            return super()._copy_around(individuals)
        names = database.table_of("subject VARCHAR", ([name] for name in individuals))
        likely = f"""SELECT * EXCLUDE (subject_key, object_key) FROM {state.store.alias}.facts
                     WHERE {state.store.rows_near(names)}"""
        return self.like(database.table(likely))._copy_around(individuals)


@dataclass(frozen=True)
class Stored:
    """What a store holds. `text` still has to be read."""

    text: str
    plain: list[Plain]
    concepts: list[str]
    facts: FactTable
    notes: tuple[Relation, ...]
    imported_labels: tuple[Relation, ...]
    consistent: bool
    state: str
    """Differs once the store has been written again."""
    is_current: bool
    """If not, its text may state facts that were once passed over."""

    def labels(self) -> tuple[Relation, ...]:
        return *self.notes, *self.imported_labels, *label_tables(KnowledgeBase(facts=self.facts))

    def around(self, kb: KnowledgeBase, said: list[tuple[Assertion, ...]]) -> KnowledgeBase:
        """`kb` is what the text says, and `said` what each of its lines does."""
        start = self.text.split("\n").index(IMPORTED)
        imported = KnowledgeBase.of(assertion for line in said[start:] for assertion in line)
        part = Imported(imported.axioms, imported.facts, labels=self.imported_labels)
        imports = (part,) if imported or self.imported_labels else ()
        document = replace(kb.document, tables=kb.document.tables + self.notes, imports=imports)
        facts = self.facts if self.is_current else self.facts | (kb.facts - self.facts)
        return KnowledgeBase(kb.axioms, facts, document, self.consistent)


class Store:
    """The file stays open for reading while a knowledge base refers to it."""

    def __init__(self, path: Path, *, new: bool = False) -> None:
        self._path = path
        self._file = path.resolve()
        self._log, self._is_a_draft = Path(f"{self._file}.wal"), new
        self.alias = f"store_{next(_numbers)}"
        self._states: weakref.WeakValueDictionary[str, _State] = weakref.WeakValueDictionary()
        self._attach(writing=new)
        weakref.finalize(self, database.detach, self.alias).atexit = False
        self._inode = path.stat().st_ino
        self._meta = {} if new else self._read_meta()

    @staticmethod
    def at(path: Path) -> Store:
        store = _open_stores.get(path.resolve()) or Store(path)
        if store._inode != path.stat().st_ino:
            cause = "the store was replaced while a knowledge base from it is still in use"
            raise store._error(cause, "Let go of that knowledge base, and load it again.")
        _open_stores[path.resolve()] = store
        return store

    def read(self, label: str) -> Stored:
        if self._log.exists():
            caution(
                f"{self._log.name} holds a part of {label}, so a copy needs both. To merge them, "
                "convert the store to itself."
            )
        predicates = map(expression_from_key, self._meta["predicates"].splitlines())
        facts: FactTable = _StoredFacts(
            self._state("facts"), (label,), predicates, soft=bool(self._meta["soft"])
        )
        notes, labels = (
            (self._state(table),) if self._meta.get(table) else () for table in ("notes", _LABELS)
        )
        consistent = self._meta["consistent"] == _VERDICT
        state = f"{self._meta['generation']} {self._file.stat().st_mtime_ns}"
        current = self._meta.get("values") == _VALUES
        facts = facts if current else _revalued(facts)
        text, concepts = self._meta["text"], self._meta.get("concepts", "").split()
        plain = self._plain()
        return Stored(text, plain, concepts, facts, notes, labels, consistent, state, current)

    def has_keys_for(self, state: Relation) -> bool:
        return state is self._states.get("facts") and self._meta["keys"] == _hash_sample()

    def rows_near(self, subjects: Relation) -> str:
        """A condition that the facts on `subjects` meet, and few others."""
        keys = f"(SELECT hash(subject) FROM {subjects})"
        return f"""rowid IN (SELECT rowid FROM {self.alias}.facts
                             WHERE subject_key IN {keys} OR object_key IN {keys})"""

    def write(self, kb: KnowledgeBase) -> None:
        """One transaction. If `kb` is this store with a few edits, only those are written."""
        generation = int(self._meta.get("generation", "0"))
        labels = kb.document.imported_labels
        plain, concepts, rest = _in_three_parts(kb)
        meta = {
            "version": str(VERSION),
            "generation": str(generation + 1),
            "text": "\n".join(rest),
            "concepts": "\n".join(concepts),
            "axioms": "yes" * bool(plain),
            "predicates": "\n".join(sorted(map(expression_key, kb.facts.predicates))),
            "soft": "yes" * kb.facts.soft,
            "notes": "yes" * bool(kb.document.tables),
            _LABELS: "yes" * bool(labels),
            "values": _VALUES,
            "keys": _hash_sample(),
            "consistent": _VERDICT * kb.consistent,
        }
        plans = {"facts": self._plan_facts(kb.facts), "notes": self._plan_notes(kb.document.tables)}
        plans["axioms"] = self._plan_axioms(set(plain))
        if labels and labels != (self._states.get(_LABELS),):
            plans[_LABELS] = self._rewrite(_LABELS, list(map(only_labels, labels)))
        with self._exclusive():
            if self._meta and self._read_meta()["generation"] != str(generation):
                raise self._error("another process changed the store meanwhile", "Run this again.")
            with database.transaction():
                for plan in plans.values():
                    for statement in plan.statements:
                        database.query(statement)
                database.query(
                    f"""CREATE OR REPLACE TABLE {self.alias}.meta AS
                        SELECT unnest($1) AS key, unnest($2) AS value""",
                    [list(meta), list(meta.values())],
                )
            self._meta = meta
            for table, plan in plans.items():
                if plan.statements and (old := self._states.pop(table, None)):
                    now = self._state(table)
                    old.define(plan.undo.replace("$now", str(now)), now, *plan.reads)
            self._merge_the_log()

    def _merge_the_log(self) -> None:
        """A change is first written to a log beside the store, which a copy of that would lack."""
        try:
            with clock.overtime():
                database.query(f"CHECKPOINT {self.alias}")
        except OSError as error:
            if not self._log.exists() or self._is_a_draft:
                raise
            cause = (
                f"the change is made, but only {self._log.name} holds it: {error.strerror or error}"
            )
            remedy = "Keep the two files together, free some space, and write the store again."
            raise self._error(cause, remedy) from None

    def _plan_facts(self, facts: FactTable) -> _Plan:
        stored = facts.base
        if not self.has_keys_for(stored.relation):
            return self._rewrite("facts", [facts.relation] if facts.predicates else [])
        if not facts.edits:
            return _Plan([], "", [])
        touched = reduce(or_, (edit for _, edit in facts.edits))
        before = stored.around({fact.subject for fact in touched}) & touched
        after = before
        for adds, edit in facts.edits:
            after = after | edit if adds else after - edit
        old, gone, come = (
            database.table(f"FROM {table.relation}")
            for table in (before, before - after, after - before)
        )
        target = f"{self.alias}.facts"
        return _Plan(
            [
                f"""DELETE FROM {target} WHERE rowid IN (
                        SELECT row FROM (SELECT rowid AS row, * FROM {target}
                                         WHERE {self.rows_near(gone)}) own
                        SEMI JOIN {gone} other ON {SAME_FACT})""",
                f"INSERT INTO {target} {_AS_STORED} FROM {come}",
            ],
            f"FROM $now own ANTI JOIN {come} other ON {SAME_FACT} UNION ALL FROM {old}",
            [old, gone, come],
        )

    def _plan_axioms(self, plain: set[Plain]) -> _Plan:
        old, target = set(self._plain()), f"{self.alias}.axioms"
        gone, come = (
            database.table_of(_PLAIN_COLUMNS, part) for part in (old - plain, plain - old)
        )
        spelt = "SELECT coalesce(COLUMNS(*), '') FROM"
        statements = [
            f"CREATE TABLE IF NOT EXISTS {target} ({_PLAIN_COLUMNS})",
            f"DELETE FROM {target} WHERE (name, genus, role, filler) IN ({spelt} {gone})",
            f"INSERT INTO {target} {spelt} {come}",
        ]
        return _Plan(statements, "", [gone, come])

    def _plain(self) -> list[Plain]:
        return database.query(f"FROM {self.alias}.axioms") if self._meta.get("axioms") else []

    def _plan_notes(self, tables: tuple[Relation, ...]) -> _Plan:
        if self._meta and tables == ((self._states.get("notes"),) if self._meta["notes"] else ()):
            return _Plan([], "", [])
        return self._rewrite("notes", list(tables))

    def _rewrite(self, table: str, sources: list[Relation]) -> _Plan:
        rows = " UNION ALL ".join(f"FROM {source}" for source in sources) or _NOTHING
        select = f"{_AS_STORED} FROM ({rows})"
        statements = [f"CREATE OR REPLACE TABLE {self.alias}.{table} AS {select}"]
        if state := self._states.pop(table, None):
            # From here on the old state is a copy, so that the new table may be made from it.
            copy = database.table(f"FROM {state}")
            state.define(f"FROM {copy}", copy)
        return _Plan(statements, "", [])

    def _state(self, table: str) -> _State:
        state = self._states.get(table) or _State(self, table)
        self._states[table] = state
        return state

    def close(self) -> None:
        database.detach(self.alias)

    @contextmanager
    def _exclusive(self) -> Iterator[None]:
        if not self._meta:
            yield
            return
        self.close()
        try:
            self._attach(writing=True)
            yield
        finally:
            # If the log cannot be merged into the file, it stays beside it and still counts.
            with suppress(OSError):
                self.close()
            with clock.overtime():
                self._attach(writing=False)

    def _attach(self, *, writing: bool) -> None:
        """Two writers both read first. Whoever waits here holds no lock, so one gets through."""
        until = time.monotonic() + _PATIENCE_SECONDS
        while True:
            try:
                return database.attach(self._path, self.alias, writing=writing)
            except OSError as error:
                if not all(word in str(error).lower() for word in ("lock", "conflicting")):
                    raise (error if writing else self._not_a_store(str(error))) from None
            if time.monotonic() > until:
                raise self._error(
                    "another process holds this store", "Try again when it has ended."
                )
            time.sleep(random.uniform(0.01, 0.1))

    def _refuse_code(self) -> None:
        """SQL in the tables of a store would run with the user's rights, and could read files."""
        own = "database_name = $1 AND lower({}) IN ('meta', 'facts', 'notes', 'axioms', $2)".format
        selects = {
            "is a view": f"view_name FROM duckdb_views() WHERE {own('view_name')}",
            "computes a column": f"""table_name FROM duckdb_columns() WHERE {own("table_name")}
                AND column_default IS NOT NULL""",
            "has a check": f"""table_name FROM duckdb_constraints() WHERE {own("table_name")}
                AND constraint_type = 'CHECK'""",
            "has a trigger": f"table_name FROM duckdb_triggers() WHERE {own('table_name')}",
        }
        for fault, select in selects.items():
            for (name,) in database.query(f"SELECT {select}", [self.alias, _LABELS]):
                raise self._not_a_store(f"`{name}` {fault}, and a store holds only data")

    def _read_meta(self) -> dict[str, str]:
        self._refuse_code()
        columns = database.query(
            "SELECT column_name FROM duckdb_columns() WHERE database_name = $1 AND table_name = $2",
            [self.alias, "meta"],
        )
        if not {("key",), ("value",)} <= set(columns):
            raise self._not_a_store("it has no table `meta`")
        meta: dict[str, str] = dict(database.query(f"SELECT key, value FROM {self.alias}.meta"))
        if "version" not in meta:
            raise self._not_a_store("it has no format version")
        if str(meta["version"]) not in map(str, range(1, VERSION + 1)):
            cause = f"the store has format version {meta['version']}, newer than {VERSION}"
            raise self._error(cause, "Upgrade dllite-asp to open it.")
        return meta

    def _not_a_store(self, detail: str) -> InputError:
        cause = f"this cannot be opened as a store: {detail}"
        return self._error(cause, "Make one with `convert … -o NEW.duckdb`.")

    def _error(self, cause: str, remedy: str) -> InputError:
        return InputError(cause, remedy=remedy, file=str(self._path))


@dataclass(frozen=True)
class _Plan:
    """How to write one table, and how to see its old rows afterwards, given the new as `$now`."""

    statements: list[str]
    undo: str
    reads: list[Relation]


def _in_three_parts(kb: KnowledgeBase) -> tuple[list[Plain], list[str], Iterator[str]]:
    """Its plain axioms, the concepts that need no declaration in the text, and that text."""
    statements = list(remaining_statements(kb))
    plain = [
        found for each in statements if not each.triples and (found := plain_of_tree(each.tree))
    ]
    named = {e for e in kb.entities if type(e) is Concept and is_iri(e.name)} if plain else set()
    return plain, sorted(e.name for e in named), schema_lines(kb, statements, named)


def _revalued(facts: FactTable) -> FactTable:
    """Some literals were once compared by their spelling."""
    if not any(isinstance(unsigned(p), Attribute | Domain) for p in facts.predicates):
        return facts
    before, after = list[Fact](), list[Fact]()
    for fact in facts.where(f"regexp_matches(coalesce(spelling, object, subject), '{REVISED}')"):
        if (value := stored_literal(spelling_of(fact.terms[-1]))) != fact.terms[-1]:
            before.append(fact)
            after.append(replaced(fact, **{"subject" if fact.object is None else "object": value}))
    if not before:
        return facts
    return (facts - FactTable.of(before)) | FactTable.of(after, facts.sources[0])


@cache
def _hash_sample() -> str:
    """DuckDB may change its hash function. Keys count only if this is still the same."""
    return str(database.query("SELECT hash('a'), hash('<http://example.org/a-longer-term>')"))


def create(kb: KnowledgeBase, path: Path) -> None:
    store = Store(path, new=True)
    try:
        store.write(kb)
    finally:
        store.close()
