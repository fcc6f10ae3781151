"""Writing N-Triples: sorted, each triple once."""

from pathlib import Path

from dllite_asp.formats.rdf.graph import Graph
from dllite_asp.formats.rdf.rows import TRIPLE_COLUMNS, iri_sql
from dllite_asp.model import database


def write_ntriples(graph: Graph, path: Path) -> None:
    own = database.table_of(TRIPLE_COLUMNS, graph.triples)
    triples = " UNION ALL ".join(f"FROM {table}" for table in [own, *graph.bulk])
    line = ", ' ', ".join(map(iri_sql, ("subject", "predicate", "object")))
    lines = f"""SELECT concat({line}, ' .') AS line FROM ({triples})
                WHERE {iri_sql("subject")} >= $1 AND {iri_sql("subject")} < $2 ORDER BY line"""
    # After the sort, twins are neighbours. DISTINCT would hold all lines a second time.
    once = f"FROM ({lines}) QUALIFY line IS DISTINCT FROM lag(line) OVER ()"
    for bounds in graph.slices():
        database.append_lines(once, path, bounds)
