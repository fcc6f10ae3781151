"""Answers questions about a TBox alone: subsumption, satisfiability and the role hierarchy."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property

from dllite_asp.asp import solver
from dllite_asp.asp.atoms import Atoms, grouped
from dllite_asp.asp.templates import fact, program
from dllite_asp.asp.vocabulary import Node, Vocabulary
from dllite_asp.model.assertions import (
    Axiom,
    Disjointness,
    Functionality,
    Inclusion,
    expressions_of,
)
from dllite_asp.model.expressions import And, Attribute, Exists, Expression, Pairs, Property
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.reasoning.hierarchy import near_a_clash, starting_from

Nodes = tuple[Node, ...]


def vocabulary_of(*bases: KnowledgeBase) -> Vocabulary:
    return Vocabulary(frozenset().union(*(base.symbols for base in bases)))


class Theory:
    def __init__(self, axioms: Collection[Axiom], vocabulary: Vocabulary) -> None:
        self.axioms = axioms
        self.vocabulary = vocabulary

    def labelled(self, label: str) -> Iterator[str]:
        """Return the axioms as input facts of `graph.lp`, all with the same label."""
        ordered = sorted(self.axioms, key=self.vocabulary.axiom_term)
        return self.vocabulary.axiom_facts((axiom, label) for axiom in ordered)

    def consequences(
        self, contexts: Sequence[Iterable[Node]], sought: Iterable[Exists] = ()
    ) -> list[frozenset[Node]]:
        """Return the nodes that follow from each set of nodes.

        A qualified existential is among them if a written one leads to it, or if it is `sought`
        and follows in any way.
        """
        if not contexts:
            return []
        facts = [*self.labelled("written"), *seed_facts(contexts)]
        facts += (fact("sought", self.vocabulary.node(goal)) for goal in sought)
        nodes = grouped(solver.derive(program("reasoning/consequences", facts))["has"])
        return [frozenset(nodes[str(number)]) for number in range(len(contexts))]

    def consequences_of_many(self, contexts: Iterable[Nodes]) -> dict[Nodes, frozenset[Node]]:
        """Map many small sets of nodes to their consequences, node by node if no axiom conjoins."""
        vocabulary, whole = self.vocabulary, bool(self.conjunctive)
        parts = {nodes: [nodes] if whole else [(n,) for n in nodes] for nodes in contexts if nodes}
        asked = sorted(set().union(*parts.values()))
        said = map(vocabulary.expression, set().union(*asked))
        module = Theory(starting_from(self.axioms, vocabulary.symbols, said), vocabulary)
        above = dict(zip(asked, module.consequences(asked), strict=True))
        found = {
            nodes: frozenset().union(*map(above.__getitem__, own)) for nodes, own in parts.items()
        }
        return found | {(): frozenset()}

    def checked(self, facts: Iterable[str], said: Iterable[Expression]) -> Atoms:
        """Run `check.lp` on the axioms and on seed `facts`, whose nodes must all be in `said`."""
        module = Theory(near_a_clash(self.axioms, self.vocabulary.symbols, said), self.vocabulary)
        return solver.derive(program("reasoning/check", [*module.labelled("written"), *facts]))

    def broken(self, contexts: Sequence[Iterable[Node]]) -> set[str]:
        """Return the unsatisfiable nodes, and the positions of the unsatisfiable `contexts`."""
        listed = list(map(list, contexts))
        said = map(self.vocabulary.expression, set().union(*listed))
        return {context for (context,) in self.checked(seed_facts(listed), said)["broken"]}

    def clash(self, contexts: Sequence[Iterable[Node]]) -> list[bool]:
        """Tell for each set of nodes whether their conjunction is unsatisfiable."""
        broken = self.broken(contexts) if contexts else set()
        return [str(number) in broken for number in range(len(contexts))]

    def roles_above(self, role: Property) -> frozenset[Property]:
        """Return `role` and all its super-roles."""
        return self._above.get(role) or frozenset([role])

    def roles_below(self, role: Property) -> frozenset[Property]:
        return frozenset([role, *self._below.get(role, ())])

    def names_below(self, roles: Iterable[Property]) -> set[Property]:
        """Return the predicates whose facts give a pair one of `roles`, in either direction."""
        return {sub.plain() for role in roles for sub in self.roles_below(role)}

    @cached_property
    def disjoint_roles(self) -> set[Property]:
        sides = (e for a in self.axioms if isinstance(a, Disjointness) for e in (a.first, a.second))
        return {side for side in sides if isinstance(side, Property)}

    @cached_property
    def functional(self) -> list[Property]:
        roles = (axiom.role for axiom in self.axioms if isinstance(axiom, Functionality))
        return sorted(roles, key=self.vocabulary.node)

    @cached_property
    def conjunctive(self) -> set[Axiom]:
        if not any(isinstance(symbol, And) for symbol in self.vocabulary.symbols):
            return set()
        return {axiom for axiom in self.axioms if isinstance(expressions_of(axiom)[0], And)}

    @cached_property
    def valued(self) -> frozenset[Property]:
        """Return the attributes whose range an axiom mentions, with their sub-attributes."""
        if not any(isinstance(symbol, Attribute) for symbol in self.vocabulary.symbols):
            return frozenset()
        ends = (end for axiom in self.axioms for end in expressions_of(axiom))
        ranges = (end.role for end in ends if isinstance(end, Exists) and end.role.inverse)
        attributes = {role.plain() for role in ranges if isinstance(role, Attribute)}
        return frozenset().union(*map(self.roles_below, attributes))

    @cached_property
    def _above(self) -> dict[Property, frozenset[Property]]:
        inclusions = list(filter(is_role_inclusion, self.axioms))
        subs = {expressions_of(axiom)[0] for axiom in inclusions}
        subs.update(role for role in self.vocabulary.symbols if isinstance(role, Pairs))
        nodes = sorted(map(self.vocabulary.node, set(both_ways(subs))))
        above = Theory(inclusions, self.vocabulary).consequences([[node] for node in nodes])
        return {
            self.vocabulary.role(node): frozenset(map(self.vocabulary.role, sups))
            for node, sups in zip(nodes, above, strict=True)
        }

    @cached_property
    def _below(self) -> dict[Property, list[Property]]:
        below = defaultdict(list)
        for sub, sups in self._above.items():
            for sup in sups:
                below[sup].append(sub)
        return below


def both_ways(symbols: Iterable[Expression]) -> list[Property]:
    """Return each role or attribute among `symbols`, followed by its inverse."""
    return [
        way for role in symbols if isinstance(role, Property) for way in (role, role.inverted())
    ]


def is_role_inclusion(axiom: object) -> bool:
    return isinstance(axiom, Inclusion) and isinstance(axiom.sub, Property)


def seed_facts(contexts: Sequence[Iterable[Node]]) -> Iterator[str]:
    """Yield a `seed` fact for each node of each context, which is numbered by its position."""
    for number, nodes in enumerate(contexts):
        for node in sorted(nodes):
            yield fact("seed", number, node)
