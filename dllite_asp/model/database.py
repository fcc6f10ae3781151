"""The embedded DuckDB database that holds all tables of this process.

SQL text is made of this package's own words; a user's text enters as a parameter only.
"""

from __future__ import annotations

import atexit
import itertools
import os
import re
import shutil
import tempfile
import threading
import uuid
import weakref
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from dllite_asp import clock
from dllite_asp.errors import NO_ROOM, InputError, TimedOut

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

Row = tuple[Any, ...]

_MEMORY = "2.5GB"
"""Beyond this much memory, DuckDB spills tables and sorts to the temporary folder."""

_table_numbers = itertools.count()
_chores: list[str] = []
_connecting = threading.Lock()
_connections: list[DuckDBPyConnection] = []
_spill: list[Path] = []
_thread = threading.local()


class Unreadable(Exception):
    """A file that a query reads is not made of lines of UTF-8."""


class Relation:
    """A relation is SQL that can follow FROM. It keeps alive the relations that it reads."""

    def __init__(self, sql: str, *reads: Relation) -> None:
        self._sql = sql
        self._reads = reads
        self.depth: int = 1 + max((relation.depth for relation in reads), default=0)

    def __str__(self) -> str:
        return self._sql


def view(select: str, *reads: Relation) -> Relation:
    return Relation(f"({select})", *reads)


def united(tables: Sequence[Relation]) -> Relation:
    return view(" UNION ALL ".join(f"FROM {table}" for table in tables), *tables)


def table(select: str, parameters: Sequence[object] = (), *, large: bool = False) -> Relation:
    """Store the rows of `select` while the relation is in use, compressed on disk if `large`."""
    _clean_up()
    name = f"{_scratch() if large else 'memory'}.table_{next(_table_numbers)}"
    query(f"CREATE TABLE {name} AS {select}", parameters)
    relation = Relation(name)
    when_unused(relation, f"DROP TABLE {name}")
    return relation


@cache
def _scratch() -> str:
    _connection()
    _spill[0].mkdir(exist_ok=True)
    attach(_spill[0] / "scratch.duckdb", "scratch", writing=True)
    return "scratch"


def when_unused(owner: object, statement: str) -> None:
    # Garbage collection can start in the middle of a query, so the statement is run later.
    weakref.finalize(owner, _chores.append, statement)


def _clean_up() -> None:
    with clock.overtime():
        while _chores:
            query(_chores.pop())


def attach(path: Path, alias: str, *, writing: bool) -> None:
    # ATTACH takes no parameter, so the path has to be quoted.
    quoted = _spelt(path.absolute()).replace("'", "''")
    query(f"ATTACH '{quoted}' AS {alias} (TYPE duckdb, READ_ONLY {not writing})")


def _spelt(path: Path) -> str:
    if re.search("[\ud800-\udfff]", str(path)):
        raise OSError("DuckDB takes no path that is not UTF-8")
    return str(path)


def detach(alias: str) -> None:
    """Detach a database on a fresh cursor, since garbage collection may call this mid-query."""
    with _connections[0].cursor() as cursor, clock.overtime(), _interruptible(cursor):
        cursor.execute(f"DETACH DATABASE IF EXISTS {alias}")


@contextmanager
def transaction() -> Iterator[None]:
    query("BEGIN")
    try:
        yield
    except BaseException:
        with clock.overtime():
            query("ROLLBACK")
        raise
    with clock.overtime():
        query("COMMIT")


def table_of(columns: str, rows: Iterable[Iterable[str]]) -> Relation:
    """Store `rows` under `columns` such as "name VARCHAR, size INTEGER". "" stands for NULL."""
    return table(rows_in("$1", columns), [packed(rows)])


def packed(rows: Iterable[Iterable[str]]) -> str:
    """Pack rows into one string parameter, since DuckDB converts a list 100 times slower."""
    # Terms are in N-Triples syntax, which escapes newlines and tabs, so both are safe separators.
    return "\n".join(map("\t".join, rows))


def rows_in(parameter: str, columns: str) -> str:
    """Return a SELECT that unpacks the rows of a parameter made by `packed`."""
    # DuckDB takes longer to plan each call of a function than to read a small table.
    declared = [column.split() for column in columns.split(",")]
    fields = ", ".join(
        f"cells[{n}]::{kind} AS {name}" for n, (name, kind) in enumerate(declared, 1)
    )
    line = f"unnest(string_split(nullif({parameter}, ''), '\n'))"
    cells = f"list_transform(string_split({line}, '\t'), lambda cell: nullif(cell, ''))"
    return f"SELECT {fields} FROM (SELECT {cells} AS cells)"


def query(sql: str, parameters: Sequence[object] = ()) -> list[Row]:
    """Run `sql` and return its rows. The deadline or Ctrl-C interrupts it."""
    if not hasattr(_thread, "cursor"):
        _thread.cursor = _connection().cursor()
    cursor: DuckDBPyConnection = _thread.cursor
    with _interruptible(cursor):
        return cursor.execute(sql, parameters).fetchall()


def stream(sql: str, parameters: Sequence[object] = (), batch: int = 50_000) -> Iterator[Row]:
    """Yield the rows of `sql` in batches, without holding all of them in Python."""
    with _connection().cursor() as cursor:
        with _interruptible(cursor):
            cursor.execute(sql, parameters)
        while True:
            with _interruptible(cursor):
                rows = cursor.fetchmany(batch)
            if not rows:
                return
            yield from rows


def append_lines(select: str, path: Path, parameters: Sequence[object] = ()) -> None:
    """Add a line to the file for each row of a query with one column."""
    part = path.with_name(f"{path.name}.part") if path.exists() else path
    try:
        query(
            f"""COPY ({select}) TO ${len(parameters) + 1} (FORMAT csv, HEADER false,
                QUOTE '', ESCAPE '', COMPRESSION 'none', USE_TMP_FILE false)""",
            [*parameters, _spelt(part)],
        )
        if part != path:
            with part.open("rb") as lines, path.open("ab") as file:
                shutil.copyfileobj(lines, file, 1 << 20)
    finally:
        if part != path:
            part.unlink(missing_ok=True)


@contextmanager
def _interruptible(cursor: DuckDBPyConnection) -> Iterator[None]:
    import duckdb

    clock.check_time()
    seconds = clock.time_left()
    alarm = None
    if seconds is not None and seconds < threading.TIMEOUT_MAX:
        alarm = threading.Timer(seconds, cursor.interrupt)
        alarm.start()
    try:
        yield
    except duckdb.InterruptException:
        raise TimedOut from None
    except duckdb.OutOfMemoryException:
        remedy = f"Allow more than {_memory()}, as in DLLITE_MEMORY=8GB, or free temporary space."
        raise InputError("the facts do not fit in memory", remedy=remedy) from None
    except (duckdb.IOException, duckdb.TransactionException, duckdb.FatalException) as error:
        # DuckDB reports a failed commit or checkpoint as a transaction or fatal exception.
        full = [code for code in NO_ROOM if os.strerror(code) in str(error)]
        raise OSError(*((full[0], os.strerror(full[0])) if full else [str(error)])) from None
    except duckdb.InvalidInputException as error:
        if "CSV" in str(error):
            raise Unreadable from None
        raise
    except RuntimeError as error:
        if isinstance(error.__cause__ or error.__context__, KeyboardInterrupt):
            cursor.interrupt()
            raise KeyboardInterrupt from None
        raise
    finally:
        if alarm:
            alarm.cancel()


def _connection() -> DuckDBPyConnection:
    with _connecting:
        if not _connections:
            _connections.append(_connect())
    return _connections[0]


def _connect() -> DuckDBPyConnection:
    # DuckDB is imported late, since an ontology without data never needs it.
    import duckdb

    _spill.append(Path(tempfile.gettempdir(), f"dllite-{uuid.uuid4().hex}"))
    atexit.register(remove_spill)
    settings: dict[str, Any] = {
        "autoinstall_known_extensions": False,
        "autoload_known_extensions": False,
        "memory_limit": _memory(),
        "python_enable_replacements": False,
        "temp_directory": str(_spill[0]),
    }
    try:
        return duckdb.connect(config=settings)
    except (duckdb.Error, RuntimeError):
        if _memory() == _MEMORY:
            raise
        cause = f"DLLITE_MEMORY={_memory()} is no usable amount of memory"
        raise InputError(cause, remedy="Give it with its unit, as in DLLITE_MEMORY=8GB.") from None


def _memory() -> str:
    return os.environ.get("DLLITE_MEMORY") or _MEMORY


def remove_spill() -> None:
    for folder in _spill:
        shutil.rmtree(folder, ignore_errors=True)
