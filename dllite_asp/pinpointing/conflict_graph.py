"""The graph of `rules/pinpointing/short_conflicts.lp`, with its nodes numbered."""

from collections import defaultdict
from functools import cached_property

from dllite_asp.asp import solver
from dllite_asp.asp.templates import program
from dllite_asp.asp.vocabulary import Node
from dllite_asp.model.assertions import Axiom, Disjointness
from dllite_asp.model.expressions import Property
from dllite_asp.pinpointing.dispute import Implied
from dllite_asp.pinpointing.item_graph import ALWAYS, ItemGraph, Items

FIXED = -1
"""This stands in place of an item on an edge that holds in any case."""
Edge = tuple[int, int, int]
"""An edge is two nodes and an item."""


class ConflictGraph:
    """An implied disjointness becomes an item only once a conflict has named it."""

    def __init__(
        self, graph: ItemGraph, size: int, kept: Items = frozenset(), implied: Implied | None = None
    ) -> None:
        """The items so far are the first `size` numbers. The `kept` ones count as fixed."""
        text = program("pinpointing/short_conflicts", graph.facts(), coherence=graph.coherence)
        atoms = solver.derive(text)
        self._vocabulary, self._explicit = graph.vocabulary, size
        self.named: list[Axiom] = []
        """The implied axioms that have become items, in the order of their numbers."""

        elements = {element for (element,) in atoms["element"]}
        rows = (*atoms["inclusion"], *atoms["disjoint"], *atoms["demands"])
        nodes = {node for row in rows for node in row[:2]}.union(*atoms["conjunction"])
        nodes.update(role for _, members in graph.key_groups for _, role in members)
        self._nodes = [*sorted(nodes - elements), *sorted(elements)]
        self.numbers = numbers = {node: number for number, node in enumerate(self._nodes)}
        self.order, self.first_element = len(numbers), len(numbers) - len(elements)
        """The elements are the last nodes, and no edge leads to one."""

        def item(label: int | str) -> int:
            return FIXED if label == ALWAYS or int(label) in kept else int(label)

        def edges(name: str) -> list[Edge]:
            return sorted({(numbers[a], numbers[b], item(label)) for a, b, label in atoms[name]})

        self.steps = [edge for edge in edges("inclusion") if edge[0] != edge[1]]
        self.disjoint = edges("disjoint")
        self.required = sorted(numbers[node] for (node,) in atoms["required"] if node in numbers)
        self.demands = sorted((numbers[a], numbers[b]) for a, b in atoms["demands"])
        self.conjunctions = sorted([numbers[n] for n in nodes] for nodes in atoms["conjunction"])
        self.key_groups = [
            (
                item(graph.axioms[axiom]),
                [(numbers[str(pair)], numbers[role]) for pair, role in own if str(pair) in numbers],
            )
            for axiom, own in graph.key_groups
            if axiom in graph.axioms
        ]
        """A key group is its functionality, and its pairs, each with the role that it may have."""

        self._implied = implied or Implied({}, {})
        self._items = {(min(a, b), max(a, b)): own for a, b, own in reversed(self.disjoint)}

    @property
    def size(self) -> int:
        return self._explicit + len(self.named)

    @cached_property
    def implied(self) -> list[int]:
        """As bits, the nodes from which cl(K) keeps each node apart."""
        under: dict[Node, int] = defaultdict(int)
        ends_above = {n: ends for n, ends in self._implied.ends_above.items() if n in self.numbers}
        for node, ends in ends_above.items():
            for end in ends:
                under[end] |= 1 << self.numbers[node]
        across: dict[Node, int] = defaultdict(int)
        for end, others in self._implied.opposed.items():
            for other in others:
                across[end] |= under[other]
        masks = [0] * self.first_element
        for node, ends in ends_above.items():
            for end in ends:
                masks[self.numbers[node]] |= across[end]
        return masks

    def item_of(self, one: int, other: int) -> int:
        """Return the item that keeps two nodes apart. If need be, it is named now."""
        if (pair := (min(one, other), max(one, other))) not in self._items:
            item, axiom = self.size, self.axiom_between(one, other)
            self.named.append(axiom)
            self._add(pair, item)
            if isinstance(axiom.first, Property) and isinstance(axiom.second, Property):
                # An item that keeps two roles apart does so for their inverses too.
                for roles in (axiom.first, axiom.second), _inverted(axiom.first, axiom.second):
                    ends = [self.numbers.get(self._vocabulary.node(role), -1) for role in roles]
                    if min(ends) >= 0:
                        self._add((min(ends), max(ends)), item)
        return self._items[pair]

    def axiom_between(self, one: int, other: int) -> Disjointness:
        return Disjointness(*(self._vocabulary.expression(self._nodes[n]) for n in (one, other)))

    def _add(self, pair: tuple[int, int], item: int) -> None:
        if pair not in self._items:
            self._items[pair] = item
            self.disjoint.append((*pair, item))


def _inverted(*roles: Property) -> tuple[Property, ...]:
    return tuple(role.inverted() for role in roles)
