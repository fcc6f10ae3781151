"""Two states of a large ontology without most of what they share, for a writer to compare.

What tells them apart stays whole, and so does all that is said in the same breath.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from dllite_asp.model import database
from dllite_asp.model.assertions import Assertion, Fact, Inclusion
from dllite_asp.model.database import Relation
from dllite_asp.model.document import Document, Statement
from dllite_asp.model.expressions import Concept
from dllite_asp.model.facts import FactTable
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.vocabulary import owl

States = tuple[KnowledgeBase, KnowledgeBase]
_SOURCE = f"predicate = 'role {owl('annotatedSource')}'"


def states_to_compare(read: KnowledgeBase, result: KnowledgeBase) -> Iterator[States]:
    """What a file came to and a `result`: first without what they share, and then whole."""
    read = replace(read, document=replace(read.document, imports=result.document.imports))
    yield differing(read, result)
    yield read, result


def differing(before: KnowledgeBase, after: KnowledgeBase) -> States:
    one, other = before.document, after.document
    idle = _idle_statements(before, after)
    retained = (one.statements - idle) | (other.statements - idle)
    said = _said_by(idle) - _said_by(retained)
    stated = FactTable.of(each for each in _said_by(retained) if isinstance(each, Fact))
    first, second = (
        KnowledgeBase(own.axioms - said, (own.facts - rival.facts) | (own.facts & stated))
        for own, rival in ((before, after), (after, before))
    )
    unmentioned = (one.declared & other.declared) - first.entities - second.entities

    def rest(whole: Document, tables: tuple[Relation, ...]) -> Document:
        statements, declared = whole.statements - idle, whole.declared - unmentioned
        return replace(whole, statements=statements, declared=declared, tables=tables)

    documents = map(rest, (one, other), _differing_tables(one.tables, other.tables))
    return replace(first, document=next(documents)), replace(second, document=next(documents))


def _idle_statements(before: KnowledgeBase, after: KnowledgeBase) -> frozenset[Statement]:
    """The plain ones of both, about the classes of which nothing has changed."""
    one, other = before.document.statements, after.document.statements
    shared, changed = one & other, before.axioms ^ after.axioms
    broken = (s for s in shared if s.triples and not changed.isdisjoint(_said_by([s])))
    subs = (a.sub for a in _said_by([*(one ^ other), *broken]) | changed if type(a) is Inclusion)
    busy = {sub.name for sub in subs if isinstance(sub, Concept)}
    return frozenset(
        s for s in shared if s.whole and not s.triples and s.tree.arguments[0] not in busy
    )


def _said_by(statements: Iterable[Statement]) -> set[Assertion | None]:
    return {part.assertion for statement in statements for part in statement.parts}


def _differing_tables(
    one: Sequence[Relation], other: Sequence[Relation]
) -> list[tuple[Relation, ...]]:
    """A subject comes with all its rows, and with the nodes that annotate these."""
    sides = [tuple(t for t in own if not (t in one and t in other)) for own in (one, other)]
    if not (any(sides) and one and other):
        return sides
    first, second, only_first, only_second = (
        " UNION ALL ".join(f"SELECT predicate, subject, object FROM {t}" for t in tables)
        or f"SELECT predicate, subject, object FROM {one[0]} WHERE false"
        for tables in (one, other, *sides)
    )
    subjects = database.table(
        f"""WITH one AS ({first}), other AS ({second}),
                links AS (FROM one WHERE {_SOURCE} UNION ALL FROM other WHERE {_SOURCE}),
                changed AS (SELECT subject FROM (({only_first}) EXCEPT FROM other)
                            UNION SELECT subject FROM (({only_second}) EXCEPT FROM one)),
                sources AS (FROM changed UNION SELECT object FROM links SEMI JOIN changed
                            USING (subject))
            FROM sources UNION SELECT subject FROM links WHERE object IN (FROM sources)"""
    )
    near = f"WHERE subject IN (FROM {subjects})"
    views = {t: database.view(f"FROM {t} {near}", t, subjects) for t in (*one, *other)}
    return [tuple(map(views.__getitem__, side)) for side in (one, other)]
