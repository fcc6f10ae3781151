"""Writing Turtle: a block for each subject, sorted, with blank nodes nested."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from dllite_asp.clock import on_the_clock
from dllite_asp.formats.iris import NOT_IN_AN_IRI
from dllite_asp.formats.rdf.graph import Graph, Nesting
from dllite_asp.formats.rdf.rows import iri_sql
from dllite_asp.model import database
from dllite_asp.model.notation import iri_of
from dllite_asp.model.terms import is_literal
from dllite_asp.model.vocabulary import TYPE

PREFIX = r"(?:[A-Za-z](?:[A-Za-z0-9_.-]*[A-Za-z0-9_-])?)?"
LOCAL = r"[A-Za-z0-9_][A-Za-z0-9_-]*"
_BREAK = "\x01"  # Stands for a line break in a row. No term holds it unescaped.
_INDENT = "    "
_WIDTH = 80


class Terms:
    """Shortens terms, in Python and in SQL alike."""

    def __init__(self, prefixes: dict[str, str]) -> None:
        self.prefixes = {
            prefix: namespace
            for prefix, namespace in sorted(prefixes.items())
            if re.fullmatch(PREFIX, prefix) and not NOT_IN_AN_IRI.search(namespace)
        }
        self._longest_first = sorted(self.prefixes.items(), key=lambda entry: -len(entry[1]))
        self.short = cache(self._short)

    def _short(self, term: str) -> str:
        term = iri_of(term)
        if is_literal(term):
            text, _, datatype = term.rpartition("^^")
            return f"{text}^^{self.short(datatype)}" if term.endswith(">") else term
        for prefix, namespace in self._longest_first:
            if term.startswith(f"<{namespace}"):
                local = term[len(namespace) + 1 : -1]
                return f"{prefix}:{local}" if re.fullmatch(LOCAL, local) else term
        return term

    def header(self) -> str:
        return "".join(f"@prefix {p}: <{namespace}> .\n" for p, namespace in self.prefixes.items())

    def parameters(self) -> list[str]:
        """What `sql` takes for $1 and on."""
        return [f"<{namespace}" for _, namespace in self._longest_first]

    def sql(self, term: str) -> str:
        datatype = f"""split_part({term}, '"^^', -1)"""
        typed = f"""starts_with({term}, '"') AND ends_with({term}, '>')"""
        return f"""if({typed}, {term}[: -length({datatype}) - 1] || {self._iri_sql(datatype)},
                      {self._iri_sql(term)})"""

    def _iri_sql(self, term: str) -> str:
        cases = []
        for number, (prefix, namespace) in enumerate(self._longest_first, start=1):
            local = f"{term}[{len(namespace) + 2} : -2]"
            short = f"if(regexp_full_match({local}, '{LOCAL}'), '{prefix}:' || {local}, {term})"
            cases.append(f"WHEN starts_with({term}, ${number}) THEN {short}")
        return f"CASE {' '.join(cases)} ELSE {term} END"


def write_turtle(graph: Graph, path: Path) -> None:
    terms = Terms(graph.prefixes)
    own = database.table_of(
        "rank INTEGER, subject VARCHAR, said VARCHAR", TurtleWriter(graph, terms).rows()
    )
    selects = [f"SELECT subject, replace(said, chr(1), chr(10)) AS said FROM {own}"]
    for table in graph.bulk:
        spelt = ", ".join(f"{iri_sql(c)} AS {c}" for c in ("subject", "predicate", "object"))
        verb = f"if(predicate = '{TYPE}', 'a', {terms.sql('predicate')})"
        said = f"{verb} || ' ' || {terms.sql('object')}"
        subject = "if(starts_with(subject, '_:'), '[' || subject, subject)"
        selects.append(f"SELECT {subject}, {said} FROM (SELECT {spelt} FROM {table})")
    low, high = (f"${len(terms.prefixes) + number}" for number in (1, 2))
    ordered = f"""SELECT subject, said FROM ({" UNION ALL ".join(selects)})
        LEFT JOIN (SELECT subject, min(rank) AS rank FROM {own} GROUP BY ALL) USING (subject)
        WHERE if(rank IS NULL, subject >= {low} AND subject < {high}, {low} = '')
        ORDER BY rank NULLS LAST, subject, NOT starts_with(said, 'a '), said"""
    once = f"""FROM ({ordered}) QUALIFY said IS DISTINCT FROM lag(said) OVER ()
                                  OR subject <> lag(subject) OVER ()"""
    # An anonymous block is known by its label behind a bracket.
    opening = f"chr(10) || if(starts_with(subject, '['), '[]', {terms.sql('subject')}) || ' '"
    lines = f"""SELECT concat(if(subject = lag(subject) OVER (), '{_INDENT}', {opening}), said,
                    if(subject = lead(subject) OVER (), ' ;', ' .')) FROM ({once})"""
    path.write_bytes(terms.header().encode())
    for bounds in graph.slices():
        database.append_lines(lines, path, [*terms.parameters(), *bounds])


class TurtleWriter:
    def __init__(self, graph: Graph, terms: Terms) -> None:
        self.nesting = Nesting(graph)
        self._terms = terms

    def rows(self) -> Iterator[tuple[str, str, str]]:
        """The ontology's header comes first, then its entities, then individuals."""
        nesting = self.nesting
        for root in on_the_clock(nesting.roots):
            subject = f"[{root}" if nesting.is_anonymous(root) else iri_of(root)
            for predicate, other in nesting.pairs(root):
                rank = "0" if other.endswith("owl#Ontology>") else "1"
                yield rank, subject, self._said(predicate, other, 1)

    def subject(self, root: str) -> str:
        return "[]" if self.nesting.is_anonymous(root) else self._terms.short(root)

    def said_of(self, root: str) -> list[str]:
        return [self._said(*pair, 1).replace(_BREAK, "\n") for pair in self.nesting.pairs(root)]

    def _said(self, predicate: str, other: str, depth: int) -> str:
        verb = "a" if predicate == TYPE else self._terms.short(predicate)
        return f"{verb} {self._node(other, depth)}"

    def _node(self, node: str, depth: int) -> str:
        nesting = self.nesting
        if node not in nesting.inner:
            return self._terms.short(node)
        if (items := nesting.items(node)) is not None:
            return _bracketed("()", [self._node(item, depth + 1) for item in items], "", depth)
        pairs = [
            self._said(predicate, other, depth + 1) for predicate, other in nesting.pairs(node)
        ]
        return _bracketed("[]", pairs, " ;", depth)


def _bracketed(brackets: str, pieces: list[str], separator: str, depth: int) -> str:
    if sum(map(len, pieces)) < _WIDTH:
        return f"{brackets[0]} {f'{separator} '.join(pieces)} {brackets[1]}"
    indent = _BREAK + _INDENT * depth
    inner = indent + _INDENT
    return f"{brackets[0]}{inner}{(separator + inner).join(pieces)}{indent}{brackets[1]}"
