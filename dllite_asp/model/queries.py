"""Conjunctive queries and their unions. An atom is a fact whose terms may be variables: `?x`."""

from dataclasses import dataclass

from dllite_asp.model.assertions import Fact
from dllite_asp.model.expressions import Expression, symbols_of


def is_variable(term: str) -> bool:
    return term.startswith("?")


@dataclass(frozen=True)
class Conjunctive:
    head: tuple[str, ...]
    atoms: tuple[Fact, ...]


@dataclass(frozen=True)
class Query:
    """A query is a union of conjunctive `branches`. `variables` name its columns, without `?`."""

    variables: tuple[str, ...]
    branches: tuple[Conjunctive, ...]
    limit: int | None = None

    @property
    def symbols(self) -> frozenset[Expression]:
        predicates = (atom.predicate for branch in self.branches for atom in branch.atoms)
        return frozenset().union(*map(symbols_of, predicates))
