"""Adds the facts that hold without being written, so that profiles can see them."""

from collections.abc import Mapping

from dllite_asp.model import database, datatypes
from dllite_asp.model.assertions import Fact, Inclusion
from dllite_asp.model.expressions import (
    IDENTITY,
    Datatype,
    Expression,
    Not,
    Pairs,
    RoleAttribute,
    expression_key,
    is_of_values,
    unsigned,
)
from dllite_asp.model.facts import NO_FACTS, FactTable
from dllite_asp.model.terms import is_blank
from dllite_asp.reasoning.merging import merge_classes as merge_classes
from dllite_asp.reasoning.theory import Theory


def premises(theory: Theory, facts: FactTable) -> FactTable:
    """Return `facts` with soft constants merged, and with the facts that hold tacitly."""
    explicit = with_pairs(merged(theory, facts))
    return explicit | givens(theory, explicit)


def links_in(facts: FactTable) -> FactTable:
    """Return the facts whose predicate is a role attribute."""
    return facts.with_predicates(
        p for p in facts.predicates if isinstance(unsigned(p), RoleAttribute)
    )


def pair_fact(link: Fact) -> Fact | None:
    """Return `δ(U)(a, b)` for a role attribute fact `U(a, b, v)`, and None for other facts."""
    if isinstance(link.predicate, RoleAttribute):
        return Fact(Pairs(link.predicate.name), *link.terms[:2])
    return None


def with_pairs(facts: FactTable) -> FactTable:
    return facts | FactTable.of(filter(None, map(pair_fact, links_in(facts))))


def givens(theory: Theory, facts: FactTable) -> FactTable:
    """Return the identity and datatype facts that hold of the terms of `facts` in every model."""
    return loops(theory, facts) | _misfits(theory, facts)


def loops(theory: Theory, facts: FactTable) -> FactTable:
    """Return `a = a` for each individual with a loop, or for all if a role is reflexive."""
    if IDENTITY not in theory.vocabulary.symbols or not facts.predicates:
        return NO_FACTS
    reflexive = any(isinstance(a, Inclusion) and a.sub == IDENTITY for a in theory.axioms)
    names = f"SELECT subject AS term FROM {facts.relation} WHERE subject = object"
    if reflexive:
        names = f"SELECT unnest([subject, object]) AS term FROM {facts.relation}"
    objects = """NOT (starts_with(term, '"') OR contains(term, ' '))"""
    return _table({IDENTITY: f"SELECT term, term FROM ({names}) WHERE {objects}"}, facts)


def _misfits(theory: Theory, facts: FactTable) -> FactTable:
    """Return `¬T(v)` for each value `v` that lies outside a datatype `T`."""
    known = [symbol for symbol in theory.vocabulary.symbols if isinstance(symbol, Datatype)]
    if not (known and facts.predicates):
        return NO_FACTS
    valued = facts.with_predicates(
        p for p in facts.predicates if p in theory.valued or is_of_values(p)
    )
    if not valued.predicates:
        return NO_FACTS
    values = database.table(
        f"SELECT DISTINCT coalesce(object, subject) AS term FROM {valued.relation}"
    )
    outside = (datatypes.is_outside_sql(datatype.name, "term") for datatype in known)
    selects = (f"SELECT term, NULL FROM {values} WHERE {test}" for test in outside)
    return _table(dict(zip(map(Not, known), selects, strict=True)), facts)


def _table(selects: Mapping[Expression, str], like: FactTable) -> FactTable:
    rows = " UNION ".join(
        f"""SELECT DISTINCT ${number} AS predicate, subject, object::VARCHAR AS object,
                   NULL::VARCHAR AS spelling, NULL::INTEGER AS source
            FROM ({select}) AS terms(subject, object)"""
        for number, select in enumerate(selects.values(), start=1)
    )
    relation = database.table(rows, list(map(expression_key, selects)))
    return FactTable(relation, predicates=selects, soft=like.soft)


def merged(theory: Theory, facts: FactTable) -> FactTable:
    """Replace each soft constant by the term that functionality makes it equal to."""
    written, renamed = renamings(theory, facts)
    return (facts - written) | renamed


def renamings(theory: Theory, facts: FactTable) -> tuple[FactTable, FactTable]:
    """Return the facts that merging soft constants may change, before and after the merge."""
    renaming: dict[str, str] = {}
    for members in merge_classes(theory, with_pairs(facts)):
        first = min(members, key=lambda term: (is_blank(term), term))
        renaming.update((term, first) for term in members if is_blank(term) and " " not in term)
    if not renaming:
        return NO_FACTS, NO_FACTS
    written = [*facts.around(renaming), *links_in(facts)]
    return FactTable.of(written), FactTable.of(each.relabelled(renaming) for each in written)
