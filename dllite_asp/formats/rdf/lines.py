"""From lines of N-Triples or N-Quads to rows, keyed as in a fact table by the look of each."""

import re
from collections.abc import Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from contextvars import copy_context
from itertools import islice
from pathlib import Path

import pyoxigraph
from pyoxigraph import RdfFormat

from dllite_asp import clock, limits
from dllite_asp.formats.rdf.rows import TRIPLE_COLUMNS
from dllite_asp.formats.rdf.spellings import marked, unmarked
from dllite_asp.model import database
from dllite_asp.model.database import Relation
from dllite_asp.model.document import Triple
from dllite_asp.model.notation import BARE_NAMESPACE
from dllite_asp.model.vocabulary import TYPE

_IRI = r'<[a-zA-Z][a-zA-Z0-9+.-]*:[^\x00- <>"{}|^`\\]*>'
_NODE = rf"(?:{_IRI}|_:[a-zA-Z0-9_]+)"
_TEXT = r'"(?:[^"\\\x00-\x1f\x7f' + "\ufffe\uffff" + r']|\\["\\tbnrf])*"'
_TRIPLE = rf"{_NODE} {_IRI} (?:{_NODE}|{_TEXT}(?:@[a-zA-Z]+(?:-[a-zA-Z0-9]+)*|\^\^{_IRI})?)"
CANONICAL = {False: rf"{_TRIPLE} \.", True: rf"{_TRIPLE}(?: {_NODE})? \."}
"""A line that needs no parser, without and with a graph. Python and DuckDB read these alike."""
_GRAPH = r'^\S+ \S+ (?:[<_]\S*|".*"[^ "]*) ([<_][^ "]*) \.$'
_ODD = "odd"
_BATCH = 100_000


def table_of_triples(triples: Iterable[Triple]) -> Relation:
    """DuckDB loads each batch while Python makes the next."""
    select = _keyed(f"SELECT *, NULL AS odd FROM ({database.rows_in('$1', TRIPLE_COLUMNS)})")
    pending, loading = iter(triples), list[Future[Relation]]()
    with ThreadPoolExecutor(1) as pool:
        while len(batch := list(islice(pending, _BATCH))) == _BATCH:
            clock.check_time()
            rows = [database.packed(batch)]
            loading.append(pool.submit(copy_context().run, database.table, select, rows))
        last = database.table(select, [database.packed(batch)])
        return database.united([*(each.result() for each in loading), last])


def table_of_file(path: Path, *, large: bool, quads: bool) -> Relation | None:
    """None unless all lines are valid. For `quads` it has a `graph` too, "" for the default."""
    lines = f"""FROM read_csv($1, columns = {{'line': 'VARCHAR'}}, header = false, delim = chr(0),
        quote = '', escape = '', auto_detect = false, compression = 'none',
        max_line_size = {limits.LINE_BYTES}, buffer_size = {2 * limits.LINE_BYTES})
        WHERE line IS NOT NULL"""
    try:
        table = database.table(_rows(lines, quads, check=True), [str(path)], large=large)
    except database.Unreadable:
        return None
    if odd := database.query(f"SELECT subject FROM {table} WHERE predicate = '{_ODD}'"):
        syntax = RdfFormat.N_QUADS if quads else RdfFormat.N_TRIPLES
        try:
            parsed = pyoxigraph.parse(marked("\n".join(line for (line,) in odd)), syntax)
            canonical = unmarked(pyoxigraph.serialize(parsed, None, syntax) or b"").decode()
        except SyntaxError:
            return None
        if re.search(r"^\S+ \S+ <<\(", canonical, re.MULTILINE):
            raise SyntaxError("triple terms of RDF 1.2 have no meaning in OWL")
        lines = "FROM (SELECT unnest(string_split($1, chr(10))) AS line) WHERE line <> ''"
        database.query(f"DELETE FROM {table} WHERE predicate = '{_ODD}'")
        database.query(f"INSERT INTO {table} {_rows(lines, quads, check=False)}", [canonical])
    return table


def _rows(lines: str, quads: bool, *, check: bool) -> str:
    odd = f"if(regexp_full_match(line, '{CANONICAL[quads]}'), NULL, line)" if check else "NULL"
    more = ", graph" * quads
    if quads:
        lines = f"""FROM (SELECT if(graph = '', line, line[: -length(graph) - 3] || '.') AS line,
            odd, graph FROM (SELECT line, {odd} AS odd,
                                    regexp_extract(line, '{_GRAPH}', 1) AS graph {lines}))"""
        odd = "odd"
    split = f"""SELECT split_part(line, ' ', 1) AS subject, split_part(line, ' ', 2) AS predicate,
        if(ends_with(line, '> .') AND NOT contains(line, '"'), split_part(line, ' ', 3),
           line[length(subject) + length(predicate) + 3 : -3]) AS object,
        {odd} AS odd{more} {lines}"""
    return _keyed(split, more)


def _keyed(triples: str, more: str = "") -> str:
    def name(term: str) -> str:
        start = f"<{BARE_NAMESPACE}"
        bare = f"""starts_with({term}, '{start}') AND {term} <> '{start}>'
                   AND NOT starts_with({term}, '{start}_:')"""
        return f"if({bare}, {term}[{len(start) + 1} : -2], {term})"

    typing = f"predicate = '{TYPE}' AND starts_with(object, '<')"
    return f"""SELECT
        CASE WHEN odd IS NOT NULL THEN '{_ODD}'
             WHEN {typing} THEN 'concept ' || {name("object")}
             WHEN starts_with(object, '"') THEN 'data ' || {name("predicate")}
             ELSE 'role ' || {name("predicate")} END AS predicate,
        coalesce(odd, {name("subject")}) AS subject,
        if({typing}, NULL, {name("object")}) AS object{more}
        FROM ({triples})"""
