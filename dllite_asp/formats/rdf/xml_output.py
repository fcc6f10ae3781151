"""Writing RDF/XML: an element for each subject, sorted, with blank nodes nested."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import count, dropwhile, groupby, takewhile
from operator import itemgetter

from dllite_asp.clock import on_the_clock
from dllite_asp.errors import InputError
from dllite_asp.formats.rdf.graph import Graph, Nesting
from dllite_asp.formats.rdf.rows import TRIPLE_COLUMNS
from dllite_asp.formats.rdf.turtle import PREFIX
from dllite_asp.formats.xml import is_xml_name, literal_content, node_id, quoted
from dllite_asp.model import database
from dllite_asp.model.notation import iri_of
from dllite_asp.model.terms import is_blank, is_literal
from dllite_asp.model.vocabulary import STANDARD_PREFIXES, TYPE, owl, rdf

_NO_PROPERTIES = frozenset(
    map(rdf, "RDF ID about parseType resource nodeID datatype Description li".split())  # noqa: SIM905
)


class XmlWriter:
    def __init__(self, graph: Graph, indent: str = "  ") -> None:
        self._graph, self._indent = graph, indent
        self.nesting = Nesting(graph)
        self.namespaces = {
            prefix: namespace
            for prefix, namespace in {**graph.prefixes, "rdf": STANDARD_PREFIXES["rdf"]}.items()
            if re.fullmatch(PREFIX, prefix) and not prefix.lower().startswith("xml")
        }
        """It adds those that its names need."""
        self._name = cache(self._qualified)

    def pieces(self) -> Iterator[str]:
        nesting = self.nesting
        rows = ((root, *pair) for root in nesting.roots for pair in nesting.pairs(root))
        own = database.table_of(TRIPLE_COLUMNS, rows)
        triples = database.united([own, *self._graph.bulk])
        predicates = {p for (p,) in database.query(f"SELECT DISTINCT predicate FROM {triples}")}
        for predicate in sorted(predicates.union(p for _, p, _ in self._graph.triples)):
            self._name(predicate)
        yield '<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF'
        for prefix, namespace in sorted(self.namespaces.items()):
            yield f"\n    xmlns{':' * bool(prefix)}{prefix}={quoted(namespace)}"
        yield ">\n"
        ordered = database.stream(
            f"""SELECT DISTINCT * FROM {triples}
                ORDER BY subject NOT IN (SELECT subject FROM {own} WHERE object = $1),
                         subject, predicate <> '{TYPE}', predicate, object""",
            [owl("Ontology")],
        )
        for subject, about in groupby(on_the_clock(ordered), itemgetter(0)):
            yield f"\n{self._node(subject, [row[1:] for row in about], 1)}"
        yield "\n</rdf:RDF>\n"

    def block(self, root: str) -> str:
        return self._node(root, self.nesting.pairs(root), 1)

    def said_of(self, root: str, depth: int) -> str:
        return "".join(self._said(*pair, depth) for pair in self.nesting.pairs(root))

    def _node(self, node: str, pairs: list[tuple[str, str]], depth: int) -> str:
        nesting, indent = self.nesting, self._indent * depth
        tag = "rdf:Description"
        typed = pairs and pairs[0][0] == TYPE and re.fullmatch(owl(r"\w+"), pairs[0][1])
        if typed and STANDARD_PREFIXES["owl"] in self.namespaces.values():
            tag, pairs = self._name(pairs[0][1]), pairs[1:]
        nameless = node in nesting.inner or nesting.is_anonymous(node)
        identity = "" if nameless else _reference(node, "about")
        if not pairs:
            return f"{indent}<{tag}{identity}/>\n"
        said = "".join(self._said(predicate, other, depth + 1) for predicate, other in pairs)
        return f"{indent}<{tag}{identity}>\n{said}{indent}</{tag}>\n"

    def _said(self, predicate: str, other: str, depth: int) -> str:
        nesting, tag, indent = self.nesting, self._name(predicate), self._indent * depth
        if is_literal(other):
            return f"{indent}<{tag}{literal_content(other, 'rdf:datatype')}</{tag}>\n"
        if other not in nesting.inner:
            return f"{indent}<{tag}{_reference(other, 'resource')}/>\n"
        items = nesting.items(other)
        listed = items is not None and not any(map(is_literal, items))
        nodes = "".join(
            self._node(node, nesting.pairs(node) if node in nesting.inner else [], depth + 1)
            for node in (items if items and listed else [other])
        )
        collection = ' rdf:parseType="Collection"' * listed
        return f"{indent}<{tag}{collection}>\n{nodes}{indent}</{tag}>\n"

    def _qualified(self, name: str) -> str:
        iri = iri_of(name)[1:-1]
        local = _xml_name_ending(iri)
        if not local or name in _NO_PROPERTIES:
            cause = f"cannot hold the property <{iri}>, which does not end in a free XML name"
            raise InputError(f"RDF/XML {cause}", remedy="Write Turtle (.ttl) instead.")
        namespace = iri.removesuffix(local)
        prefix = min((p for p, n in self.namespaces.items() if n == namespace), default=None)
        if prefix is None:
            prefix = next(f"ns{n}" for n in count(1) if f"ns{n}" not in self.namespaces)
            self.namespaces[prefix] = namespace
        return f"{prefix}:{local}" if prefix else local


def _xml_name_ending(iri: str) -> str:
    tail = "".join(takewhile(lambda sign: is_xml_name(f"a{sign}"), reversed(iri)))[::-1]
    return "".join(dropwhile(lambda sign: not is_xml_name(sign), tail))


def _reference(node: str, attribute: str) -> str:
    if is_blank(node):
        return f" rdf:nodeID={quoted(node_id(node))}"
    return f" rdf:{attribute}={quoted(iri_of(node)[1:-1])}"
