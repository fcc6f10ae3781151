"""From an RDF file to a table, without a triple passing through Python.

DuckDB reads N-Triples and N-Quads in their canonical spelling. pyoxigraph turns all else into that.
"""

import os
import re
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from contextvars import copy_context
from functools import partial
from itertools import count
from pathlib import Path
from typing import IO, Any

import pyoxigraph
from pyoxigraph import RdfFormat

from dllite_asp import clock, limits, progress
from dllite_asp.errors import InputError
from dllite_asp.formats.rdf.json_ld import as_nquads
from dllite_asp.formats.rdf.lines import table_of_file
from dllite_asp.formats.rdf.spellings import marked, needs_marks, unmarked
from dllite_asp.formats.rdf.xml_bulk import copied_in_bulk
from dllite_asp.formats.rdf.xml_input import PlainXml
from dllite_asp.formats.sources import chunks_of, encoding_of, reading
from dllite_asp.model import database
from dllite_asp.model.database import Relation
from dllite_asp.model.files import Encoding

_LINE_BY_LINE = (RdfFormat.N_TRIPLES, RdfFormat.N_QUADS)
_LARGE_FILE = (200 << 20, 600 << 20)
"""In other syntaxes, and in those with a statement on each line."""
_BATCH_BYTES = 24 << 20
_BYTES_BETWEEN_NEWS = 4 << 20


def load(path: Path, syntax: RdfFormat, base: str, home: Path) -> tuple[Relation, dict[str, str]]:
    """A table as `lines.table_of_file` gives it, and the prefixes."""
    if (
        syntax == RdfFormat.RDF_XML
        and path.stat().st_size >= limits.BULK * limits.BYTES_OF_AN_AXIOM
    ):
        # A fault is looked for again, in a text that has kept its lines.
        with suppress(InputError):
            return _loaded(path, syntax, base, home, in_bulk=True)
    return _loaded(path, syntax, base, home, in_bulk=False)


def _loaded(
    path: Path, syntax: RdfFormat, base: str, home: Path, *, in_bulk: bool
) -> tuple[Relation, dict[str, str]]:
    prefixes: dict[str, str] = {}
    quads = syntax.supports_datasets
    with tempfile.TemporaryDirectory(prefix="dllite-") as folder, _errors_of(path):
        large = path.stat().st_size > _LARGE_FILE[syntax in _LINE_BY_LINE]
        table_of = partial(table_of_file, large=large, quads=quads)
        if syntax in _LINE_BY_LINE and encoding_of(path) == Encoding() and os.name == "posix":
            # DuckDB takes a path for a pattern, so it is given a name that has no special sign.
            Path(folder, "link").symlink_to(path.absolute())
            if table := table_of(Path(folder, "link")):
                return table, prefixes
        if syntax == RdfFormat.JSON_LD:
            source, syntax = Path(folder, "text"), RdfFormat.N_QUADS
            prefixes = as_nquads(path, home, base, source)
        elif in_bulk and copied_in_bulk(path, base, Path(folder, "text"), prefixes):
            source = Path(folder, "text")
        else:
            source = _prepared(path, syntax, base, Path(folder, "text"), prefixes)
        # The lenient parser is quicker. If it lets a fault through, the strict one names it.
        for lenient in (True, False):
            with source.open("rb") as text, ThreadPoolExecutor(1) as pool:
                timed: Any = _Timed(text)
                batches: Any = _Batches(Path(folder), pool, table_of, source != path)
                parser = pyoxigraph.parse(timed, syntax, base_iri=base, lenient=lenient)
                try:
                    pyoxigraph.serialize(parser, batches, RdfFormat.N_QUADS)
                except SyntaxError as error:
                    error.lineno = error.lineno or _line_of_fault(source, syntax, base)
                    raise
                if timed.told:
                    progress.tell("reading")
                if table := batches.table():
                    return table, prefixes | parser.prefixes
    raise limits.too_long(str(path))


def copy_as_ntriples(path: Path, syntax: RdfFormat, base: str, copy: Path) -> dict[str, str]:
    """In the order of the file, and with its spellings. Gives the prefixes."""
    prefixes: dict[str, str] = {}
    with tempfile.TemporaryDirectory(prefix="dllite-") as folder, _errors_of(path):
        source = _prepared(path, syntax, base, Path(folder, "text"), prefixes)
        plain = Path(folder, "nt")
        parser = pyoxigraph.parse(path=source, format=syntax, base_iri=base, lenient=True)
        pyoxigraph.serialize(parser, plain, RdfFormat.N_TRIPLES)
        with plain.open("rb") as lines, copy.open("wb") as file:
            file.writelines(map(unmarked, _blocks_of(lines)))
    return prefixes | parser.prefixes


def _blocks_of(file: IO[bytes]) -> Iterator[bytes]:
    """Of whole lines."""
    return iter(lambda: file.read(1 << 22) + file.readline(limits.LINE_BYTES), b"")


class _Batches:
    """A file to write N-Triples to. DuckDB loads each batch while the parser writes the next."""

    def __init__(
        self,
        folder: Path,
        pool: Executor,
        table_of: Callable[[Path], Relation | None],
        marked: bool,
    ) -> None:
        self._paths = (folder / f"batch{number}" for number in count())
        self._pool = pool
        self._table_of = table_of
        self._marked = marked
        self._pending = bytearray()
        self._tables: list[Future[Relation | None]] = []

    def write(self, data: bytes) -> int:
        self._pending += data
        if len(self._pending) > _BATCH_BYTES and b"\n" in data:
            self._hand_over(self._pending.rindex(b"\n") + 1)
        return len(data)

    def flush(self) -> None:
        pass

    def table(self) -> Relation | None:
        self._hand_over(len(self._pending))
        tables = [table for loading in self._tables if (table := loading.result())]
        if len(tables) < len(self._tables):
            return None
        return database.united(tables)

    def _hand_over(self, size: int) -> None:
        path = next(self._paths)
        batch = self._pending[:size]
        path.write_bytes(unmarked(bytes(batch)) if self._marked else batch)
        self._pending = self._pending[size:]
        self._tables.append(self._pool.submit(copy_context().run, self._table, path))

    def _table(self, path: Path) -> Relation | None:
        try:
            return self._table_of(path)
        finally:
            path.unlink()


def _prepared(
    path: Path, syntax: RdfFormat, base: str, copy: Path, prefixes: dict[str, str]
) -> Path:
    """The text as pyoxigraph needs it."""
    is_xml = syntax == RdfFormat.RDF_XML
    if not is_xml and encoding_of(path) == Encoding():
        with path.open("rb") as file:
            if not any(map(needs_marks, _blocks_of(file))):
                return path
    chunks = PlainXml(path, base, prefixes).chunks() if is_xml else chunks_of(path)
    with copy.open("w", encoding="utf-8", newline="") as file:
        rest = ""
        for chunk in chunks:
            text, separator, rest = (rest + chunk).rpartition(">" if is_xml else " ")
            file.write(marked(text + separator))
            if len(rest) > limits.LINE_BYTES:
                raise limits.too_long(str(path))
        file.write(marked(rest))
    return copy


class _Timed:
    """A file whose reader comes back to Python now and then, for Ctrl-C and the deadline."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._size = os.fstat(file.fileno()).st_size
        self.told = 0

    def read(self, size: int = -1) -> Any:
        clock.check_time()
        if (place := self._file.tell()) - self.told > _BYTES_BETWEEN_NEWS:
            self.told = place
            progress.tell("reading", done=place / self._size)
        return self._file.read(size)


class _LineByLine(_Timed):
    line = 0

    def read(self, size: int = -1) -> Any:
        data = self._file.readline(size)
        self.line += data.endswith(b"\n")
        return data


def _line_of_fault(source: Path, syntax: RdfFormat, base: str) -> int | None:
    """pyoxigraph gives no line for RDF/XML, so see how far it gets."""
    with source.open("rb") as text:
        lines = _LineByLine(text)
        try:
            for _ in pyoxigraph.parse(lines, syntax, base_iri=base):  # type: ignore[arg-type]
                clock.check_time()
        except SyntaxError:
            return lines.line or 1
    return None


def cause_of(error: SyntaxError) -> str:
    return re.sub(r"^Parser error (?:at|between) line .*?\d: ", "", error.msg)


@contextmanager
def _errors_of(path: Path) -> Iterator[None]:
    try:
        with reading(path):
            yield
    except SyntaxError as error:
        for _ in chunks_of(path):
            pass  # A wrong encoding is the better explanation.
        raise InputError(
            cause_of(error),
            remedy="Correct the syntax there, or check that the file is complete.",
            file=str(path),
            line=error.lineno,
        ) from None
    except MemoryError:
        raise limits.too_long(str(path)) from None
