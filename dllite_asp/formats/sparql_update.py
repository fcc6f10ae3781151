"""A change as a SPARQL update of the graphs that the old knowledge base is written as."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations, groupby
from operator import itemgetter

from dllite_asp.errors import InputError
from dllite_asp.formats.rdf.graph import graph_of
from dllite_asp.formats.rdf.molecules import molecules_of
from dllite_asp.formats.rdf.quads import UNNAMED, quads_of
from dllite_asp.model import database
from dllite_asp.model.database import Relation
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.terms import is_blank

_Quad = tuple[str, ...]


def update_text(before: KnowledgeBase, after: KnowledgeBase) -> Iterator[str]:
    """A blank node cannot be named, so all that hangs together with one is matched as a pattern."""
    old, new = quads_of(graph_of(before)), quads_of(graph_of(after))
    had, has = (
        set(map(frozenset, molecules_of(database.query(f"FROM {quads} WHERE {UNNAMED}"))))
        for quads in (old, new)
    )
    for molecule in had ^ has:
        graphs = {quad[3] for quad in molecule}
        if any(map(is_blank, graphs)) or (len(graphs) > 1 and molecule in had):
            raise InputError(
                "a SPARQL update cannot name a blank node that names a graph or is in two graphs",
                remedy="Write the whole result, as .nq or .trig.",
            )
    fresh = sorted(frozenset[_Quad]().union(*(has - had)), key=lambda quad: (quad[3], quad))
    yield from map(_deletion, sorted(map(sorted, had - has)))
    yield "DELETE DATA {\n"
    yield from _lines(_named_only_in(old, new))
    yield "} ;\nINSERT DATA {\n"
    yield from _lines(_named_only_in(new, old))
    yield from _lines(fresh)
    yield "}\n"


def _named_only_in(quads: Relation, others: Relation) -> Iterator[_Quad]:
    return database.stream(
        f"FROM (FROM {quads} EXCEPT FROM {others}) WHERE NOT {UNNAMED} ORDER BY graph, 1, 2, 3"
    )


def _deletion(molecule: list[_Quad]) -> str:
    """Of one copy. Its nodes have no other triples, or a part of a larger one would match too."""
    nodes = dict.fromkeys(term for quad in molecule for term in quad if is_blank(term))
    variables = {node: f"?b{number}" for number, node in enumerate(nodes)}
    triples = [[variables.get(term) or _safe(term) for term in quad[:3]] for quad in molecule]
    said, saying = defaultdict(list), defaultdict(list)
    for subject, predicate, other in triples:
        said[subject].append((predicate, other))
        saying[other].append((predicate, subject))
    tests, alike = list[str](), defaultdict(list)
    for node in variables.values():
        tests += f"isBlank({node})", _only(f"{node} ?p ?t", said[node])
        tests.append(_only(f"?t ?p {node}", saying[node]))
        # The triples of two nodes rule out that they are one, unless they look alike.
        looks = ({(p, t * (t[0] != "?")) for p, t in side[node]} for side in (said, saying))
        alike[tuple(map(frozenset, looks))].append(node)
    for group in alike.values():
        tests += (f"!sameTerm({one}, {other})" for one, other in combinations(group, 2))
    pattern = "".join(f"  {' '.join(triple)} .\n" for triple in triples)
    filters = "".join(f"  FILTER({test})\n" for test in tests)
    graph = f"WITH {molecule[0][3]}\n" * bool(molecule[0][3])
    return (
        f"{graph}DELETE {{\n{pattern}}} WHERE {{ SELECT * {{\n{pattern}{filters}}} LIMIT 1 }} ;\n"
    )


def _only(pattern: str, pairs: list[tuple[str, str]]) -> str:
    known = " || ".join(f"sameTerm(?p, {p}) && sameTerm(?t, {term})" for p, term in pairs)
    return f"NOT EXISTS {{ {pattern}{f' FILTER(!({known}))' * bool(pairs)} }}"


def _lines(quads: Iterable[_Quad]) -> Iterator[str]:
    for graph, group in groupby(quads, itemgetter(3)):
        yield f"  GRAPH {graph} {{\n" * bool(graph)
        yield from (f"  {_safe(' '.join(quad[:3]))} .\n" for quad in group)
        yield "  }\n" * bool(graph)


def _safe(text: str) -> str:
    """A store may replace escapes before it reads strings, and find one behind a backslash."""
    if "\\" not in text:
        return text
    return re.sub(r"\\u|\\\\[uU]?", lambda sign: _ESCAPES.get(sign[0], sign[0]), text)


_ESCAPES = {r"\\u": r"\\\U00000075", r"\\U": r"\\\U00000055", r"\u": r"\U0000"}
