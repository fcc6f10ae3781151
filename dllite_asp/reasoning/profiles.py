"""Groups individuals and pairs into profiles, and expands profiles back into facts."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import lru_cache

from dllite_asp.asp.vocabulary import Node, Vocabulary
from dllite_asp.model import database
from dllite_asp.model.assertions import Fact
from dllite_asp.model.expressions import (
    IDENTITY,
    TOP,
    Attribute,
    Exists,
    Expression,
    Not,
    Property,
    expression_key,
    joins,
    unsigned,
)
from dllite_asp.model.facts import FactTable
from dllite_asp.reasoning.grouping import Grouping, Key, Pair, Profile, Tables
from dllite_asp.reasoning.premises import pair_fact
from dllite_asp.reasoning.theory import Theory, both_ways

SHARED_KEY = ("key at the first end", "key at the second end")
"""These tags mark a functional role by which that end of a pair also has another successor."""
LOOP = "loop"
"""This tag marks the identity node of a pair whose two ends are the same individual."""
Terms = tuple[str, ...]
Saying = tuple[Fact, Node]
"""A saying pairs a fact with a node that it gives to an individual or a pair."""

_MOST_LISTED = 50_000


def pair_of(subject: str, other: str) -> Pair:
    return (subject, other) if subject >= other else (other, subject)


def turned(expression: Expression) -> Expression:
    """Return the inverse of a role, or of a negated role."""
    role = unsigned(expression)
    assert isinstance(role, Property)
    return role.inverted() if role is expression else Not(role.inverted())


def ends_of(predicate: Expression) -> tuple[Expression, Expression | None]:
    """Return the concepts that a fact with `predicate` gives its subject and its object."""
    if isinstance(predicate, Property):
        return Exists(predicate), Exists(predicate.inverted())
    if isinstance(role := unsigned(predicate), Property):
        return TOP, None if isinstance(role, Attribute) else TOP
    return predicate, None


def said_by(fact: Fact) -> Iterator[tuple[Terms, Expression]]:
    """Yield what a fact says of its pair, in both directions, and of each of its ends."""
    terms = (fact.subject,) if fact.object is None else (fact.subject, fact.object)
    if isinstance(fact.predicate, Property):
        yield terms, fact.predicate
        yield terms[::-1], fact.predicate.inverted()
    ends = zip(terms, ends_of(fact.predicate), strict=False)
    yield from (((term,), end) for term, end in ends if end)
    if pairs := pair_fact(fact):
        yield from said_by(pairs)


def by_terms(facts: Iterable[Fact], vocabulary: Vocabulary) -> dict[Terms, list[Saying]]:
    said = defaultdict(list)
    for fact in facts:
        for terms, expression in said_by(fact):
            said[terms].append((fact, vocabulary.node(expression)))
    return said


def individual_profiles(
    tables: Tables, theory: Theory, only: Collection[str] | None = None
) -> list[Profile]:
    """Group individuals by their asserted basic concepts, and values too if axioms mention them."""
    return individual_grouping(tables, theory).of_individuals(only)


def individual_grouping(tables: Tables, theory: Theory, more: Tables | None = None) -> Grouping:
    """Prepare the grouping of individuals. The caller adds the predicates of `more` itself."""
    grouping, vocabulary = Grouping({**tables, **(more or {})}), theory.vocabulary
    for tag, predicate in grouping.predicates:
        start, end = ends_of(predicate)
        if isinstance(predicate, Attribute) and predicate not in theory.valued:
            end = None
        if tag in tables and (start != TOP or IDENTITY in vocabulary.symbols):
            grouping.add(
                tag, predicate, vocabulary.node(start), vocabulary.node(end) if end else None
            )
    return grouping


def pair_profiles(
    tables: Tables,
    vocabulary: Vocabulary,
    roles: Collection[Expression],
    only: Collection[str] | None = None,
) -> list[Profile]:
    """Group all pairs, or those with an end in `only`, by which of `roles` they have."""
    grouping = _of_pairs(tables, vocabulary, roles)
    return grouping.of_pairs(only, grouping.code((LOOP, vocabulary.node(IDENTITY))))


def constrained_pairs(tables: Tables, theory: Theory, *, lone: bool = False) -> list[Profile]:
    """Group the pairs that a role disjointness, a functionality or a negative fact may rule out.

    A pair with just one role clashes only if that role is unsatisfiable, and is left out. With
    `lone` it is included in that case, since the facts that follow from it then conflict.
    """
    used = {predicate for table in tables.values() for predicate in table.predicates}
    denied = (unsigned(predicate) for predicate in used if isinstance(predicate, Not))
    watched = {*theory.functional, *theory.disjoint_roles}
    watched.update(role for role in denied if isinstance(role, Property))
    if not (watched and used):
        return []
    node = theory.vocabulary.node
    below = theory.names_below(watched)
    grouping = _of_pairs(tables, theory.vocabulary, below)
    codes = []
    if lone and not used.isdisjoint(below):
        broken = theory.broken([])
        empty = both_ways(role for role in below if node(role) in broken)
        codes = [code for role in empty for code in grouping.known(node(role))]
    return grouping.of_telling_pairs(list(_keys(grouping, theory)), codes)


def _keys(grouping: Grouping, theory: Theory) -> Iterator[Key]:
    node = theory.vocabulary.node
    for role in theory.functional:
        marks = zip(SHARED_KEY, map(node, both_ways([role])), strict=True)
        first, second = map(grouping.code, marks)
        for sub in theory.roles_below(role):
            yield from ((code, first, second) for code in grouping.known(node(sub)))


def _of_pairs(tables: Tables, vocabulary: Vocabulary, roles: Collection[Expression]) -> Grouping:
    grouping = Grouping(tables)
    for tag, role in grouping.predicates:
        if unsigned(role) in roles:
            grouping.add(tag, role, vocabulary.node(role), vocabulary.node(turned(role)))
    return grouping


def facts_for(verdicts: Sequence[tuple[Profile, Iterable[Expression]]]) -> FactTable:
    """Return the facts that assert each profile's expressions of each of its members."""
    said = [(profile, list(nodes)) for profile, nodes in verdicts]
    if sum(profile.size * len(listed) for profile, listed in said) <= _MOST_LISTED:
        return FactTable.of(
            Fact(predicate, *member.split("\t"))
            for profile, listed in said
            if listed
            for member in profile.individuals()
            for predicate in listed
        )
    return facts_in_a_table(said)


def facts_in_a_table(said: Sequence[tuple[Profile, Collection[Expression]]]) -> FactTable:
    """Assert each profile's expressions of its members, in SQL because they are many."""
    distinct = set().union(*(listed for _, listed in said))
    plain = {each: Fact(each, "b", "a" * joins(each) or None) for each in distinct}
    keys = {each: (expression_key(f.predicate), str(f.subject == "a")) for each, f in plain.items()}
    predicates = database.table_of(
        "profile BIGINT, predicate VARCHAR, turned BOOLEAN",
        (
            (str(number), *keys[each])
            for number, (_, listed) in enumerate(said, start=1)
            for each in listed
        ),
    )
    members = members_table(tuple(profile for profile, _ in said))
    relation = database.table(
        f"""SELECT predicate, if(turned, second, first) AS subject,
                   if(turned, first, second) AS object, NULL::VARCHAR AS spelling,
                   NULL::INTEGER AS source
            FROM {members} JOIN {predicates} USING (profile)"""
    )
    soft = any("_:" in profile.members for profile, listed in said if listed)
    return FactTable(relation, predicates=(each.predicate for each in plain.values()), soft=soft)


def without_ends(
    facts: FactTable, profiles: Sequence[Profile], ends: Sequence[Collection[Expression]]
) -> FactTable:
    """Remove the facts that give a member of a profile one of the `ends` listed for it."""
    rows = [
        (str(number), expression_key(predicate), side)
        for predicate in facts.predicates
        for side, end in zip(("subject", "object"), ends_of(predicate), strict=True)
        for number, unwanted in enumerate(ends, start=1)
        if end in unwanted
    ]
    if not rows:
        return facts
    members = members_table(tuple(profiles))
    barred = database.table_of("profile BIGINT, key VARCHAR, side VARCHAR", rows)
    select = f"FROM {facts.relation}"
    for side in sorted({side for _, _, side in rows}, reverse=True):
        select = f"""SELECT own.* FROM ({select}) own LEFT JOIN {members} member ON first = {side}
                     ANTI JOIN (FROM {barred} WHERE side = '{side}') barred
                     ON barred.profile = member.profile AND key = predicate"""
    return facts.like(database.view(select, facts.relation, members, barred))


@lru_cache(maxsize=1)
def members_table(profiles: tuple[Profile, ...]) -> database.Relation:
    """Tabulate members by `profile` (from 1), `first` and, for a pair, `second`."""
    return database.table(
        """SELECT profile, split_part(member, chr(9), 1) AS first,
                  nullif(split_part(member, chr(9), 2), '') AS second
           FROM (SELECT profile, unnest(string_split(members, chr(10))) AS member
                 FROM unnest(string_split($1, chr(13))) WITH ORDINALITY AS t(members, profile))""",
        ["\r".join(profile.members for profile in profiles)],
    )
