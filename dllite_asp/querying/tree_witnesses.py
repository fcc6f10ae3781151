"""Finds the tree witnesses of a query (Kikot, Kontchakov, Zakharyaschev 2012): the parts that
can match among unnamed individuals. The rules are in `rules/querying/tree_witness.lp`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from dllite_asp import limits
from dllite_asp.asp import solver
from dllite_asp.asp.atoms import Atoms
from dllite_asp.asp.templates import fact, program
from dllite_asp.asp.templates import term as asp_term
from dllite_asp.asp.vocabulary import Node
from dllite_asp.model.assertions import Fact, expressions_of
from dllite_asp.model.expressions import (
    IDENTITY,
    Exists,
    Expression,
    Property,
    RoleAttribute,
    expression_key,
)
from dllite_asp.model.graphs import reachable
from dllite_asp.model.queries import Conjunctive, is_variable
from dllite_asp.reasoning.entailment import having_all
from dllite_asp.reasoning.theory import Theory, both_ways


@dataclass(frozen=True)
class TreeWitness:
    """The `atoms` match if the `roots`, if any, are one individual with one of the `generators`."""

    atoms: frozenset[Fact]
    roots: tuple[str, ...]
    generators: frozenset[Expression]
    premises: tuple[str, ...] = ()
    """`premises` are what the axioms must entail, as atoms of `rules/querying/answers.lp`."""


class Unnamed:
    """Describes the anonymous part of the canonical model: the individuals that a TBox implies."""

    def __init__(self, theory: Theory, predicates: Iterable[Expression]) -> None:
        self._theory = theory
        self._node = theory.vocabulary.node
        written = {*predicates, *(end for a in theory.axioms for end in expressions_of(a))}
        ways = both_ways(
            s for s in theory.vocabulary.symbols - {IDENTITY} if not isinstance(s, RoleAttribute)
        )
        qualified = (some for some in written if isinstance(some, Exists) and some.filler)
        self._generators = sorted([*map(Exists, ways), *qualified], key=expression_key)

    def tree_witnesses(self, query: Conjunctive, *, with_premises: bool) -> list[TreeWitness]:
        terms = sorted({term for atom in query.atoms for term in atom.terms})
        hidden = {term for term in terms if is_variable(term) and term not in query.head}
        if not hidden:
            return []
        facts = list(self._facts(query, terms, hidden))
        options = [] if with_premises else ["--project"]
        most = limits.TREE_WITNESSES
        search = solver.finished(program("querying/tree_witness", facts), options, limit=most + 1)
        if search.found > most:
            raise limits.query_too_large(f"it has more than {most:,} tree witnesses")
        found: dict[TreeWitness, set[Expression]] = defaultdict(set)
        for atoms in (model.atoms for model in search.models):
            inner = {terms[int(term)] for term, _ in atoms["made"]}
            covered = frozenset(atom for atom in query.atoms if inner.intersection(atom.terms))
            roots = tuple(sorted({term for atom in covered for term in atom.terms} - inner))
            top = self._theory.vocabulary.expression(atoms["top"][0][0])
            premises = tuple(self._premises(atoms, covered, terms)) if with_premises else ()
            for start in [top] if roots else self._ancestors(top):
                reaches = asp_term("reaches", self._node(start), self._node(top))
                reach = (reaches,) if premises and not roots else ()
                found[TreeWitness(covered, roots, frozenset(), premises + reach)].add(start)
        return [
            TreeWitness(w.atoms, w.roots, frozenset(tops), w.premises) for w, tops in found.items()
        ]

    def _facts(self, query: Conjunctive, terms: list[str], hidden: set[str]) -> Iterator[str]:
        theory, node = self._theory, self._node
        edges = [atom for atom in query.atoms if atom.object is not None]
        roles = set(both_ways(edge.predicate for edge in edges))
        generators = self._generators
        if not _has_a_free_component(query, hidden):
            generators = [each for each in generators if theory.roles_above(each.role) & roles]
        types, possible = self._types(generators), set(map(node, generators))
        for edge in edges:
            start, end = terms.index(edge.subject), terms.index(str(edge.object))
            yield fact("atom", start, node(edge.predicate), end)
        yield from (fact("reflexive", node(r)) for r in theory.roles_above(IDENTITY) & roles)
        for generator, nodes in zip(generators, types, strict=True):
            made = theory.roles_above(generator.role) & roles
            yield from (fact("makes", node(generator), node(role)) for role in made)
            children = sorted(nodes & possible)
            yield from (fact("child", node(generator), child) for child in children)
        for term in sorted(hidden):
            yield fact("hidden", terms.index(term))
            asked = [atom.predicate for atom in query.atoms if atom.terms == (term,)]
            for generator, fits in zip(generators, having_all(theory, types, asked), strict=True):
                yield from [fact("fits", terms.index(term), node(generator))] * fits

    def _types(self, generators: Sequence[Exists]) -> list[frozenset[Node]]:
        starts = ((Exists(each.role.inverted()), each.filler) for each in generators)
        return self._theory.consequences([[self._node(s) for s in start if s] for start in starts])

    @cached_property
    def _parents(self) -> dict[Node, list[Exists]]:
        parents = defaultdict(list)
        for generator, nodes in zip(self._generators, self._types(self._generators), strict=True):
            for node in nodes:
                parents[node].append(generator)
        return parents

    def _ancestors(self, generator: Expression) -> set[Expression]:
        return set(reachable([generator], lambda each: self._parents[self._node(each)]))

    def _premises(self, atoms: Atoms, covered: Collection[Fact], terms: list[str]) -> Iterator[str]:
        made = {terms[int(term)]: generator for term, generator in atoms["made"]}
        down = {(terms[int(parent)], terms[int(child)]) for parent, child in atoms["down"]}
        yield from (_true("made", made[p], made[c]) for p, c in sorted(down) if p in made)
        for atom in sorted(covered, key=str):
            role = atom.predicate
            if not isinstance(role, Property):
                yield _true("made", made[atom.subject], self._node(role))
            elif atom.terms in down:
                yield _true("making", made[atom.terms[1]], self._node(role))
            elif atom.terms[::-1] in down:
                yield _true("making", made[atom.subject], self._node(role.inverted()))
            else:
                yield asp_term("true", "loop", self._node(role))


def _true(context: str, generator: Node, node: Node) -> str:
    """Return the atom that gives `node` to the individual (`made`) or pair (`making`) generated."""
    return asp_term("true", asp_term(context, generator), node)


def _has_a_free_component(query: Conjunctive, hidden: set[str]) -> bool:
    """Tell whether some hidden variable is not connected to an answer variable or a constant."""
    free = set(hidden)
    while held := {t for a in query.atoms if not free.issuperset(a.terms) for t in a.terms} & free:
        free -= held
    return bool(free)
