"""Triples as the rows of a fact table, and back."""

from collections.abc import Iterable

from dllite_asp.model import database
from dllite_asp.model.database import Relation, Row
from dllite_asp.model.document import Document, Triple
from dllite_asp.model.literals import is_canonical_sql, literal
from dllite_asp.model.notation import BARE_NAMESPACE
from dllite_asp.model.vocabulary import TYPE

TRIPLE_COLUMNS = "subject VARCHAR, predicate VARCHAR, object VARCHAR"
WITH_A_BLANK = "(starts_with(subject, '_:') OR coalesce(starts_with(object, '_:'), false))"


def triple_of(row: Row) -> Triple:
    key, subject, other = row
    name = key.partition(" ")[2]
    return (subject, TYPE, name) if other is None else (subject, name, other)


def triples_sql(facts: Relation, more: str = "") -> str:
    """The named concepts, roles and attributes in `facts`, as `subject`, `predicate`, `object`."""
    return f"""SELECT subject,
            if(object IS NULL, '{TYPE}', split_part(predicate, ' ', 2)) AS predicate,
            coalesce(spelling, object, split_part(predicate, ' ', 2)) AS object{more}
        FROM {facts} WHERE starts_with(predicate, 'concept ')
            OR starts_with(predicate, 'role ') OR starts_with(predicate, 'data ')"""


def other_triples(document: Document) -> set[Triple]:
    """All that no axiom owns: labels, declarations, headers."""
    return set(document.triples).union(*(database.query(triples_sql(t)) for t in document.tables))


def iri_sql(term: str) -> str:
    """`iri_of`, in SQL."""
    plain = f"""starts_with({term}, '<') OR starts_with({term}, '"') OR starts_with({term}, '_:')"""
    return f"if({plain}, {term}, '<{BARE_NAMESPACE}' || {term} || '>')"


def with_keys(table: Relation, keys: Iterable[str], condition: str = "true") -> Relation:
    wanted = database.table_of("key VARCHAR", ([key] for key in keys))
    return database.view(
        f"""SELECT predicate, subject, object, NULL::VARCHAR AS spelling, 0 AS source
            FROM {table} WHERE predicate IN (FROM {wanted}) AND {condition}""",
        table,
        wanted,
    )


def with_values(facts: Relation) -> tuple[Relation, list[Triple]]:
    """`facts` with a value in place of each literal, and the triples whose literal has none."""
    unusual = f"starts_with(predicate, 'data ') AND NOT {is_canonical_sql('object')}"
    changes: list[tuple[str, str]] = []
    for (spelling,) in database.stream(f"SELECT DISTINCT object FROM {facts} WHERE {unusual}"):
        try:
            if (value := literal(spelling)) != spelling:
                changes.append((spelling, value))
        except ValueError:
            changes.append((spelling, ""))
    if not changes:
        return facts, []
    values = database.table_of("written VARCHAR, value VARCHAR", changes)
    joined = f"FROM {facts} LEFT JOIN {values} ON object = written"
    ill_typed = "written IS NOT NULL AND value IS NULL"
    rows = database.query(f"SELECT predicate, subject, object {joined} WHERE {ill_typed}")
    valued = database.table(
        f"""SELECT predicate, subject, coalesce(value, object) AS object, written AS spelling,
            source {joined} WHERE NOT ({ill_typed})"""
    )
    return valued, list(map(triple_of, rows))
