"""Finds the terms that functionality makes equal, starting from soft constants.

This is congruence closure, and `rules/reasoning/merges.lp` computes it. It gets only the
edges that a merge can reach: SQL picks them, and looks further while the merges spread.
"""

from collections import defaultdict
from collections.abc import Collection

from dllite_asp.asp import solver
from dllite_asp.asp.templates import fact, program
from dllite_asp.model import database
from dllite_asp.model.database import Relation, Row
from dllite_asp.model.expressions import RoleAttribute, expression_key
from dllite_asp.model.facts import FactTable
from dllite_asp.model.terms import is_blank, is_literal
from dllite_asp.reasoning.theory import Theory


def merge_classes(theory: Theory, facts: FactTable) -> list[set[str]]:
    """Return the classes of two or more terms that functionality makes equal."""
    if not (facts.soft and (edges := _functional_edges(theory, facts))):
        return []
    found = _soft_key_groups(edges)
    if not found:
        return []
    if any(isinstance(predicate, RoleAttribute) for predicate in facts.predicates):
        # Two pairs merge when their ends do, and no edge leads there, so take all their edges.
        found.update(database.query(f"FROM {edges} WHERE of_a_pair"))
    steps = 1
    while True:
        classes = _classes(found)
        members = set[str]().union(*classes)
        onward = _edges_from(edges, members, steps)
        if all(start not in members for _, start, _, _ in onward - found):
            return classes
        found |= onward
        # Doubling the reach lets a cascade of n merges finish in log n rounds.
        steps *= 2


def _functional_edges(theory: Theory, facts: FactTable) -> Relation | None:
    """Return the edges of functional roles, as `role`, `start`, `finish` and `of_a_pair`."""
    rows = [
        (expression_key(sub.plain()), *map(str, (n, sub.inverse, isinstance(sub, RoleAttribute))))
        for n, role in enumerate(theory.functional)
        for sub in theory.roles_below(role)
        if sub.plain() in facts.predicates
    ]
    if not rows:
        return None
    columns = "predicate VARCHAR, role INTEGER, turned BOOLEAN, of_a_pair BOOLEAN"
    roles = database.table_of(columns, rows)
    return database.view(
        f"""SELECT role, if(turned, object, subject) AS start,
                   if(turned, subject, object) AS finish, of_a_pair
            FROM {facts.relation} JOIN {roles} USING (predicate)""",
        facts.relation,
        roles,
    )


def _soft_key_groups(edges: Relation) -> set[Row]:
    """Return the edges by which one start has several successors, of which one is soft."""
    rows = database.query(
        f"""FROM {edges}
            SEMI JOIN (FROM {edges} WHERE starts_with(finish, '_:')) USING (role, start)
            WINDOW key_group AS (PARTITION BY role, start)
            QUALIFY min(finish) OVER key_group <> max(finish) OVER key_group"""
    )
    return set(rows)


def _edges_from(edges: Relation, terms: Collection[str], steps: int) -> set[Row]:
    """Return the edges that lie on a path of at most `steps` edges from one of `terms`."""
    reached = f"SELECT term, 1 FROM ({database.rows_in('$1', 'term VARCHAR')})"
    # Recursion makes DuckDB index all edges, so avoid it for the usual single step.
    if steps > 1:
        reached += f""" UNION SELECT finish, steps + 1 FROM reached JOIN {edges} ON start = term
                        WHERE steps < {steps}"""
    rows = database.query(
        f"""WITH RECURSIVE reached(term, steps) AS ({reached})
            FROM {edges} SEMI JOIN reached ON start = term""",
        ["\n".join(terms)],
    )
    return set(rows)


def _classes(edges: Collection[Row]) -> list[set[str]]:
    ids: dict[str, int] = {}

    def number(term: str) -> int:
        return ids.setdefault(term, len(ids))

    lines = [fact("edge", "all", role, number(start), number(end)) for role, start, end, _ in edges]
    lines += (fact("soft", ids[term]) for term in ids if is_blank(term))
    for pair in [term for term in ids if " " in term and not is_literal(term)]:
        lines.append(fact("couple", ids[pair], *map(number, pair.split())))
    terms, classes = list(ids), defaultdict(set)
    for one, other in solver.derive(program("reasoning/merges", lines))["same"]:
        classes[one].add(terms[int(other)])
    distinct = {frozenset(members) for members in classes.values() if len(members) > 1}
    return sorted(map(set, distinct), key=min)
