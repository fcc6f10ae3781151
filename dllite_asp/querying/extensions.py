"""Computes the certain instances of concepts and roles from the fact table, without a chase."""

from collections.abc import Iterable, Mapping
from functools import cache, cached_property

from dllite_asp.asp.vocabulary import Node
from dllite_asp.model import database, datatypes
from dllite_asp.model.database import Relation
from dllite_asp.model.expressions import Datatype, Expression, Not, Property, expression_key
from dllite_asp.model.facts import FactTable
from dllite_asp.reasoning.entailment import having_all
from dllite_asp.reasoning.grouping import Profile
from dllite_asp.reasoning.profiles import ends_of, individual_profiles, members_table
from dllite_asp.reasoning.theory import Theory

_COLUMNS = ("subject", "object")


class Extensions:
    """Computes the extensions of concepts and roles. `facts` must include their `premises`."""

    def __init__(self, theory: Theory, facts: FactTable) -> None:
        self._theory = theory
        self._facts = facts
        self.of = cache(self._table)

    def _table(self, predicates: frozenset[Expression]) -> Relation:
        """Return the extension of a union of predicates, in column `t0` and, for a role, `t1`."""
        role = next(iter(predicates))
        if isinstance(role, Property):
            below = self._theory.roles_below(role)
            forward, backward = (
                [r.plain() for r in below if r.inverse == i] for i in (False, True)
            )
            return self._union(2, {"subject, object": forward, "object, subject": backward})
        known = (each.name for each in predicates if isinstance(each, Datatype))
        literals = [
            f"SELECT {column} FROM {self._facts.relation} "
            f"WHERE {datatypes.is_inside_sql(name, column)}"
            for name in known
            for column in _COLUMNS
        ]
        if self._theory.conjunctive or isinstance(role, Not):
            return self._by_profile(predicates, literals)
        wanted = set(map(self._theory.vocabulary.node, predicates))
        sources: dict[str, list[Expression]] = {column: [] for column in _COLUMNS}
        for (predicate, column), nodes in self._consequences.items():
            if nodes & wanted:
                sources[column].append(predicate)
        return self._union(1, sources, literals)

    def _union(
        self, width: int, sources: Mapping[str, Iterable[Expression]], more: Iterable[str] = ()
    ) -> Relation:
        selects, parameters = (
            [f"SELECT {', '.join(['NULL::VARCHAR'] * width)} WHERE false", *more],
            [],
        )
        for columns, predicates in sources.items():
            if used := self._facts.predicates.intersection(predicates):
                parameters.append("\n".join(map(expression_key, used)))
                keys = database.rows_in(f"${len(parameters)}", "key VARCHAR")
                selects.append(
                    f"SELECT {columns} FROM {self._facts.relation} WHERE predicate IN ({keys})"
                )
        names = ", ".join(f"t{number}" for number in range(width))
        rows = " UNION ALL ".join(selects)
        return database.table(f"SELECT DISTINCT * FROM ({rows}) AS terms({names})", parameters)

    @cached_property
    def _consequences(self) -> dict[tuple[Expression, str], frozenset[Node]]:
        ends = {
            (predicate, column): [self._theory.vocabulary.node(end)]
            for predicate in self._facts.predicates
            for column, end in zip(_COLUMNS, ends_of(predicate), strict=True)
            if end
        }
        return dict(zip(ends, self._theory.consequences(list(ends.values())), strict=True))

    def _by_profile(self, concepts: frozenset[Expression], more: list[str]) -> Relation:
        """Compute an extension by profile, as conjunctions and negations need several facts."""
        profiles, types = self._profiles
        plain = {self._theory.vocabulary.node(c) for c in concepts if not isinstance(c, Not)}
        verdicts = (
            [bool(nodes & plain) for nodes in types]
            if plain
            else having_all(self._theory, types, concepts)
        )
        if having := [profile for profile, has in zip(profiles, verdicts, strict=True) if has]:
            members = members_table(tuple(having))
            return self._union(1, {}, [*more, f"SELECT first FROM {members}"])
        return self._union(1, {}, more)

    @cached_property
    def _profiles(self) -> tuple[list[Profile], list[frozenset[Node]]]:
        profiles = individual_profiles({"": self._facts}, self._theory)
        return profiles, self._theory.consequences([profile.nodes() for profile in profiles])
