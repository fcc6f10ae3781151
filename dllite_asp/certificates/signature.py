"""Sets of assertions as rows of bits, since a closure can hold millions of them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import product

from dllite_asp.certificates.format import Spelt
from dllite_asp.model import datatypes
from dllite_asp.model.assertions import (
    Assertion,
    Disjointness,
    Fact,
    Functionality,
    Inclusion,
    expressions_of,
)
from dllite_asp.model.expressions import (
    IDENTITY,
    TOP,
    Datatype,
    Exists,
    Not,
    Property,
    expression_key,
    is_of_values,
    is_qualified,
    joins,
)
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.terms import is_literal

Element = tuple[str, ...]
"""An element is one term, or an ordered pair of terms."""
Cell = tuple[str, int | Element, int]
"""A cell is a relation, its subject, and a node. The subject is an element only for `HAS`."""
Table = dict[tuple[str, int | Element], int]
"""A table maps a relation and a subject to their nodes, as bits."""
INCLUDED_IN, DISJOINT_FROM, FUNCTIONAL, HAS = "⊑", "⊑ ¬", "funct", "has"


class Signature:
    """Numbers each concept and role of a knowledge base as a node."""

    def __init__(self, kb: KnowledgeBase, terms: Iterable[str]) -> None:
        self._has_loops = IDENTITY in kb.symbols
        roles = [IDENTITY, *(each for each in kb.symbols if isinstance(each, Property))]
        roles += [role.inverted() for role in roles]
        self._datatypes = [each for each in kb.symbols if isinstance(each, Datatype)]
        qualified = {e for a in kb.axioms for e in expressions_of(a) if is_qualified(e)}
        denials = [Not(IDENTITY), *map(Not, self._datatypes)]
        expressions = {*kb.symbols, *roles, *map(Exists, roles), *qualified, *denials}
        self._by_key = {expression_key(each): each for each in expressions}
        self.nodes = nodes = {self._by_key[key]: n for n, key in enumerate(sorted(self._by_key))}
        self.domains = {nodes[role]: nodes[Exists(role)] for role in roles}
        self.size = len(nodes) + len(qualified)
        self._promises: dict[int, list[tuple[int, int]]] = {}
        for successor, each in enumerate(qualified, start=len(nodes)):
            assert isinstance(each, Exists) and each.filler
            ends = nodes[Exists(each.role.inverted())], nodes[each.filler]
            self._promises[nodes[each]] = [(successor, end) for end in ends]
        self._inverses = {
            n: nodes[e.inverted()] for e, n in nodes.items() if isinstance(e, Property)
        }
        self.logic = self.table(self._truths(terms))

    def _truths(self, terms: Iterable[str]) -> Iterator[Assertion]:
        """Yield what holds in every model. ⊤ is ∃identity, and a loop has the identity."""
        for each in self.nodes:
            if isinstance(each, Not):
                yield Disjointness(each, each.positive)
            elif isinstance(each, Exists) and each.filler:
                yield Inclusion(each, Exists(each.role))
            elif not (joins(each) or is_of_values(each)):
                yield Inclusion(each, TOP)
        for one, other in product(self._datatypes, repeat=2):
            if datatypes.are_disjoint(one.name, other.name):
                yield Disjointness(one, other)
        for term in terms:
            if is_literal(term):
                lacked = (each for each in self._datatypes if datatypes.is_outside(each.name, term))
                yield from (Fact(Not(each), term) for each in lacked)
            elif self._has_loops:
                yield Fact(IDENTITY, term, term)

    def steps(self, sub: int, sup: int) -> Iterator[tuple[int, int]]:
        """Q ⊑ R gives ∃Q ⊑ ∃R too, and a step to ∃Q.A gives a successor that is both ∃Q⁻ and A."""
        yield sub, sup
        if sub in self.domains:
            yield self.domains[sub], self.domains[sup]
        yield from self._promises.get(sup, ())

    def cells(self, assertion: Assertion) -> Iterator[Cell]:
        """Yield all ways to read an assertion: from either side, and along inverse roles."""
        if isinstance(assertion, Fact):
            node, terms = self.nodes[assertion.predicate], assertion.terms
            yield HAS, terms, node
            if len(terms) == 2:
                yield HAS, terms[::-1], self._inverses.get(node, node)
            return
        plain = [self.nodes[each] for each in expressions_of(assertion)]
        turned = [self._inverses.get(node, node) for node in plain]
        if isinstance(assertion, Functionality):
            yield FUNCTIONAL, 0, plain[0]
        elif isinstance(assertion, Inclusion):
            yield from ((INCLUDED_IN, sub, sup) for sub, sup in (plain, turned))
        else:
            pairs = plain, plain[::-1], turned, turned[::-1]
            yield from ((DISJOINT_FROM, one, other) for one, other in pairs)

    def table(self, assertions: Iterable[Assertion]) -> Table:
        table: Table = defaultdict(int)
        for assertion in assertions:
            for relation, subject, node in self.cells(assertion):
                table[relation, subject] |= 1 << node
        return table

    def is_in(self, assertion: Assertion, table: Table) -> bool:
        return all(table.get(cell[:2], 0) >> cell[2] & 1 for cell in self.cells(assertion))

    def assertion(self, spelt: Spelt) -> Assertion | None:
        """Return None unless it is spelt correctly, in the names of this signature."""
        known = self._by_key
        match spelt:
            case "inclusion" | "disjointness" as kind, one, other if {one, other} <= known.keys():
                return (Inclusion if kind == "inclusion" else Disjointness)(
                    known[one], known[other]
                )
            case "functionality", key if isinstance(role := known.get(key), Property):
                return Functionality(role)
            case "fact", key, *terms if key in known and len(terms) == 1 + joins(known[key]):
                return Fact(known[key], *terms)
        return None


def union(one: Table, other: Table) -> Table:
    return {**one, **{key: one.get(key, 0) | nodes for key, nodes in other.items()}}


def difference(one: Table, other: Table) -> Table:
    return {key: nodes & ~other.get(key, 0) for key, nodes in one.items()}
