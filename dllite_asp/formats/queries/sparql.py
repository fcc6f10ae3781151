"""SPARQL `SELECT` and `ASK` over basic graph patterns, with `UNION`, `DISTINCT` and `LIMIT`."""

import re
import sys
from collections.abc import Iterator
from itertools import product
from typing import Any, NoReturn

from pyparsing import ParseBaseException, ParseResults
from rdflib import BNode, URIRef, Variable
from rdflib.plugins.sparql.algebra import translateQuery
from rdflib.plugins.sparql.parser import parseQuery
from rdflib.plugins.sparql.parserutils import CompValue

from dllite_asp import limits
from dllite_asp.formats.queries.atoms import Atoms, check_branches
from dllite_asp.formats.queries.sparql_terms import Terms
from dllite_asp.model.assertions import Fact
from dllite_asp.model.notation import name_of
from dllite_asp.model.queries import Query
from dllite_asp.model.terms import is_literal
from dllite_asp.model.vocabulary import THING, TYPE, is_reserved

_FEATURES = {
    "ConstructQuery": "CONSTRUCT",
    "DescribeQuery": "DESCRIBE",
    "DatasetClause": "FROM",
    "OptionalGraphPattern": "OPTIONAL",
    "MinusGraphPattern": "MINUS",
    "GraphGraphPattern": "GRAPH",
    "ServiceGraphPattern": "SERVICE",
    "Filter": "FILTER",
    "Bind": "BIND",
    "InlineData": "VALUES",
    "ValuesClause": "VALUES",
    "SubSelect": "a subquery",
    "GroupClause": "GROUP BY",
    "HavingClause": "HAVING",
    "OrderClause": "ORDER BY",
    **{f"Aggregate_{name}": name.upper() for name in ("Count", "Sum", "Min", "Max", "Avg")},
}
_SUPPORTED = "Use SELECT or ASK over triple patterns, with UNION, DISTINCT and LIMIT."
_FRAMES = 6_000
"""rdflib's parser recurses for each triple pattern."""

_Pattern = list[tuple[Any, Any, Any]]


class Sparql:
    def __init__(self, text: str, atoms: Atoms) -> None:
        self._atoms = atoms
        self._lines, self._terms = text.split("\n"), Terms(text, atoms)

    def query(self) -> Query:
        parsed, node = self._parsed()
        head = [f"?{each['var']}" for each in parsed.projection or ()]
        limit = None
        while node.name not in ("BGP", "Join", "Union"):
            if node.name == "Slice":
                limit = None if node.length is None else min(node.length, sys.maxsize)
            node = node.p
        patterns = [list(map(self._atom, pattern)) for pattern in self._patterns(node)]
        if parsed.name == "SelectQuery" and not head:
            written = (f"?{term}" for term in _walk(parsed) if isinstance(term, Variable))
            head = list(dict.fromkeys(written))
        return self._atoms.query([self._atoms.branch(head, body) for body in patterns], limit)

    def _parsed(self) -> tuple[Any, Any]:
        frames = sys.getrecursionlimit()
        sys.setrecursionlimit(max(frames, _FRAMES))
        try:
            whole = parseQuery(self._terms.text)
            self._vet(whole[1])
            return parseQuery(self._terms.text)[1], translateQuery(whole).algebra
        except ParseBaseException as error:
            # A term may hide an operator of an expression.
            if word := re.search(r"(?i) (FILTER|BIND|HAVING|GROUP_CONCAT) ", self._terms.text):
                self._refuse(word[1].upper())
            self._atoms.line = error.lineno
            near = self._lines[error.lineno - 1].strip()[:60]
            self._atoms.fail(f"this is no SPARQL query: {error.msg}, near {near!r}", _SUPPORTED)
        except RecursionError:
            raise limits.query_too_large("it is too long or too deeply nested to parse") from None
        finally:
            sys.setrecursionlimit(frames)

    def _vet(self, parsed: Any) -> None:
        """Refuses all other features."""
        nodes = [node for node in _walk(parsed) if isinstance(node, CompValue)]
        for node in nodes:
            if node.name in _FEATURES:
                self._refuse(_FEATURES[node.name])
        for node in nodes:
            if "expr" in node or "offset" in node or node.modifier == "REDUCED":
                self._refuse("OFFSET" if "offset" in node else node.modifier or "an expression")

    def _patterns(self, node: Any) -> list[_Pattern]:
        if node.name == "BGP":
            return [node.triples]
        left, right = self._patterns(node.p1), self._patterns(node.p2)
        check_branches(len(left) + len(right) if node.name == "Union" else len(left) * len(right))
        return left + right if node.name == "Union" else [a + b for a, b in product(left, right)]

    def _atom(self, triple: tuple[Any, Any, Any]) -> Fact:
        is_typing = isinstance(triple[1], URIRef) and self._terms.meant_by(triple[1]) == TYPE
        node = triple[2 if is_typing else 1]
        if not isinstance(node, URIRef):
            variable = isinstance(node, Variable | BNode)
            self._refuse("a variable for a class or property" if variable else "a property path")
        if is_literal(name := self._terms.meant_by(node)):
            self._refuse("a literal for a class or property")
        if is_reserved(name) and name != THING:
            self._refuse(f"a pattern about the ontology or its annotations ({name})")
        terms = list(map(self._term, triple[:1] if is_typing else triple[::2]))
        return Fact(self._atoms.predicate(name, terms, of_pairs=not is_typing), *terms)

    def _term(self, node: Any) -> str:
        if isinstance(node, Variable | BNode):
            return f"?{node}" if isinstance(node, Variable) else f"?_:{node}"
        term = self._terms.meant_by(node)
        return self._atoms.value(term) if is_literal(term) else name_of(term)

    def _refuse(self, feature: str) -> NoReturn:
        self._atoms.fail(f"{feature} is not supported in a query", _SUPPORTED)


def _walk(node: Any) -> Iterator[Any]:
    yield node
    if isinstance(node, dict | list | ParseResults):
        for child in node.values() if isinstance(node, dict) else node:
            yield from _walk(child)
