"""Writes a statement a line. One that stays, stays in its graph; what is new is in the default."""

from collections.abc import Mapping
from pathlib import Path

from dllite_asp.formats.rdf.graph import Graph
from dllite_asp.formats.rdf.rows import TRIPLE_COLUMNS, WITH_A_BLANK, iri_sql, triples_sql
from dllite_asp.formats.rdf.turtle import Terms
from dllite_asp.model import database
from dllite_asp.model.database import Relation
from dllite_asp.model.document import Placement

UNNAMED = f"({WITH_A_BLANK} OR starts_with(graph, '_:'))"
_TERMS = ("subject", "predicate", "object")


def placement_of(quads: Relation, labels: Mapping[str, str]) -> Placement:
    """`quads` is a table as it was loaded, and `labels` are the new ones of its blank nodes."""
    rows = database.view(f"SELECT *, NULL::VARCHAR AS spelling FROM {quads}", quads)
    select = f"FROM ({triples_sql(rows, ', graph')})"
    found = ([labels.get(t, t) for t in row] for row in database.query(f"{select} WHERE {UNNAMED}"))
    return Placement(
        (database.view(f"{select} WHERE NOT {UNNAMED}", rows),),
        frozenset(((s, p, o), graph) for s, p, o, graph in found),
    )


def quads_of(graph: Graph) -> Relation:
    """Each statement once, as `subject`, `predicate`, `object` and `graph`, with no bare name."""
    placement, triples = graph.placement, graph.table()
    listed = database.table_of(
        f"{TRIPLE_COLUMNS}, graph VARCHAR", ((*triple, name) for triple, name in placement.quads)
    )
    heirs = database.table_of(
        f"s VARCHAR, p VARCHAR, o VARCHAR, {TRIPLE_COLUMNS}",
        ((*heir, *whole) for heir, whole in graph.heirs),
    )
    placed = database.united([listed, *placement.tables])
    same = f"USING ({', '.join(_TERMS)})"
    places = f"FROM {placed} UNION ALL SELECT s, p, o, graph FROM {heirs} JOIN {placed} {same}"
    spelt = ", ".join(f"{iri_sql(term)} AS {term}" for term in _TERMS)
    return database.view(
        f"""SELECT DISTINCT {spelt}, coalesce(graph, '') AS graph
            FROM {triples} LEFT JOIN ({places}) {same}""",
        *(triples, placed, heirs),
    )


def write_ntriples(graph: Graph, path: Path) -> None:
    """The lines are sorted, and each triple is written once."""
    triples = graph.table()
    line = ", ' ', ".join(map(iri_sql, ("subject", "predicate", "object")))
    lines = f"""SELECT concat({line}, ' .') AS line FROM {triples}
                WHERE {iri_sql("subject")} >= $1 AND {iri_sql("subject")} < $2 ORDER BY line"""
    # After the sort, twins are neighbours. DISTINCT would hold all lines a second time.
    once = f"FROM ({lines}) QUALIFY line IS DISTINCT FROM lag(line) OVER ()"
    for bounds in graph.slices():
        database.append_lines(once, path, bounds)


def write_nquads(graph: Graph, path: Path) -> None:
    quads = quads_of(graph)
    line = "concat_ws(' ', subject, predicate, object, nullif(graph, ''), '.')"
    database.append_lines(f"SELECT {line} AS line FROM {quads} ORDER BY graph, line", path)


def write_trig(graph: Graph, path: Path) -> None:
    """A statement a line."""
    terms, quads = Terms(graph.prefixes), quads_of(graph)
    path.write_bytes(terms.header().encode())
    triple = f"concat_ws(' ', {', '.join(map(terms.sql, _TERMS))}, '.')"
    opening = f"chr(10) || ltrim({terms.sql('graph')} || ' {{') || chr(10)"
    lines = f"""SELECT concat(if(graph = lag(graph) OVER (), '', {opening}), '    ', {triple},
                              if(graph = lead(graph) OVER (), '', chr(10) || '}}'))
                FROM (FROM {quads} ORDER BY graph, {", ".join(_TERMS)})"""
    database.append_lines(lines, path, terms.parameters())
