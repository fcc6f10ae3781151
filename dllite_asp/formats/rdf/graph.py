"""A knowledge base as an RDF graph, ready for any syntax."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from itertools import pairwise

from dllite_asp import limits
from dllite_asp.clock import on_the_clock
from dllite_asp.formats.owl.index import Index
from dllite_asp.formats.owl.mapping import DECLARED_BY, ENTITIES
from dllite_asp.formats.owl.remains import remains_of, spelling_triples
from dllite_asp.formats.owl.rendering import Rendering
from dllite_asp.formats.owl.trees import composite_facts, tree_of
from dllite_asp.formats.rdf.rows import TRIPLE_COLUMNS, iri_sql, triples_sql
from dllite_asp.model import database
from dllite_asp.model.assertions import Assertion, Fact
from dllite_asp.model.blank_nodes import is_made_up
from dllite_asp.model.database import Relation
from dllite_asp.model.document import Placement, Triple
from dllite_asp.model.facts import FactTable
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import BARE_NAMESPACE
from dllite_asp.model.vocabulary import REST, STANDARD_PREFIXES, TYPE

_ROWS_IN_A_SLICE = 2_500_000
_SAMPLE = 2_000


@dataclass(frozen=True)
class Graph:
    """Names may be bare, and a triple may occur twice."""

    triples: set[Triple]
    bulk: list[Relation]
    """More triples, as `subject`, `predicate` and `object`."""
    prefixes: dict[str, str]
    placement: Placement = field(default_factory=Placement)
    heirs: Collection[tuple[Triple, Triple]] = ()
    """The triples of what is left of an axiom, each with one of that axiom, for its graph."""

    def table(self) -> Relation:
        return database.united([database.table_of(TRIPLE_COLUMNS, self.triples), *self.bulk])

    def slices(self) -> Iterable[tuple[str, str]]:
        """Ranges of spelt subjects, from one up to another, that can each be sorted in memory."""
        subjects = " UNION ALL ".join(f"SELECT subject FROM {table}" for table in self.bulk)
        cuts = []
        rows = subjects and database.query(f"SELECT count(*) FROM ({subjects})")[0][0]
        if rows and rows > _ROWS_IN_A_SLICE:
            sample = f"SELECT {iri_sql('subject')} FROM ({subjects}) USING SAMPLE {_SAMPLE} ROWS"
            ordered = sorted(subject for (subject,) in database.query(sample))
            step = max(1, len(ordered) * _ROWS_IN_A_SLICE // rows)
            cuts = ordered[step::step]
        return pairwise(["", *cuts, "~"])


def graph_of(kb: KnowledgeBase) -> Graph:
    document = kb.document
    triples = set(document.triples)
    written: set[Assertion | None] = set()
    heirs: list[tuple[Triple, Triple]] = []
    for statement, whole in remains_of(kb):
        triples.update(spelling_triples(statement))
        if statement is not whole and document.placement.tables:
            heirs += ((triple, whole.stating or min(whole.triples)) for triple in statement.triples)
        written.update(part.assertion for part in statement.parts)
    for assertion in on_the_clock([*kb.axioms, *composite_facts(kb.facts)]):
        if assertion not in written:
            triples.update(Rendering(tree_of(assertion)).triples)
    for entity in kb.entities - document.from_owl:
        if type(entity) in ENTITIES:
            triples.add((entity.name, TYPE, DECLARED_BY[ENTITIES[type(entity)]]))

    # A fact that some other form of axiom states is not written a second time.
    facts = kb.facts.about_names() - FactTable.of(
        fact for fact in written if isinstance(fact, Fact)
    )
    tables = [*document.tables, *([facts.relation] if facts.predicates else [])]
    bulk = [database.view(triples_sql(table), table) for table in tables]
    return Graph(triples, bulk, prefixes_of(kb), document.placement, heirs)


def prefixes_of(kb: KnowledgeBase) -> dict[str, str]:
    prefixes = {**STANDARD_PREFIXES, **kb.document.prefixes}
    if BARE_NAMESPACE not in prefixes.values() and any(
        not entity.name.startswith("<") for entity in kb.entities
    ):
        prefixes.setdefault("dl" if "" in prefixes else "", BARE_NAMESPACE)
    return prefixes


class Nesting:
    """Tells which blank nodes can be written inside the triple that uses them, without labels."""

    def __init__(self, graph: Graph) -> None:
        index = self.index = Index(graph.triples)
        self.inner: set[str] = set()
        """The nodes that are written where they are used."""
        self.roots: list[str] = []
        """The subjects that are written at the top."""
        self._seen: set[str] = set()
        for subject in sorted(index.by_subject, key=self._is_used_once):
            if subject not in self._seen:
                self._descend(subject)

    def _is_used_once(self, node: str) -> bool:
        return is_made_up(node) and self.index.uses[node] == 1

    def _descend(self, root: str) -> None:
        self.roots.append(root)
        self._seen.add(root)
        pending = [(root, 0)]
        while pending:
            node, depth = pending.pop()
            for _, predicate, other in self.index.about(node):
                if self._is_used_once(other) and other not in self._seen and depth < limits.NESTING:
                    self._seen.add(other)
                    self.inner.add(other)
                    in_list = predicate == REST and depth > 0 and self._is_cell(node)
                    pending.append((other, depth + (not in_list)))

    def is_anonymous(self, root: str) -> bool:
        return is_made_up(root) and not self.index.uses[root]

    def items(self, node: str) -> list[str] | None:
        """The items of the list at `node`, if it can be written as one."""
        cells = self.index.cells(node)
        if cells and all(cell in self.inner and self._is_cell(cell) for cell in cells):
            return list(cells.values())
        return None

    def _is_cell(self, node: str) -> bool:
        return len(self.index.about(node)) == 2

    def pairs(self, node: str) -> list[tuple[str, str]]:
        """What is said of `node`, its types first."""
        return sorted((t[1:] for t in self.index.about(node)), key=lambda pair: pair[0] != TYPE)
