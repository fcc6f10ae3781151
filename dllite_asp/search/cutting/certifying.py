"""Writes down what the claims of the cutting planes rest on, and nothing else."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from graphlib import TopologicalSorter

from dllite_asp.certificates import format as written
from dllite_asp.model.assertions import Assertion
from dllite_asp.model.graphs import reachable
from dllite_asp.search.cutting.proofs import Budget, Claim, Cut, Row, Tree

Claims = Mapping[int, Sequence[Claim]]
"""The claims are given by their level."""


def rows_behind(claims: Claims) -> list[Row]:
    """Return the rows that some leaf needs. A cut comes after the rows that it sums."""
    trees = (tree for own in claims.values() for claim in own for tree in _preorder(claim.tree))
    used = (row for tree in trees if not tree.cases for row in tree.leaf.multipliers)
    return list(TopologicalSorter({r: _summed(r) for r in reachable(used, _summed)}).static_order())


def proof_of(claims: Claims, twins: Callable[[int], Sequence[Assertion]]) -> written.Proof:
    levels = {claim: level for level, own in claims.items() for claim in own}
    places = {claim: number for number, claim in enumerate(levels)}
    rows = {row: number for number, row in enumerate(rows_behind(claims))}
    items: dict[int, int] = {}

    def item(own: int) -> int:
        return items.setdefault(own, len(items))

    def row(own: Row) -> written.Conflict | written.Cut | written.Budget:
        if isinstance(own, Cut):
            return written.Cut([rows[each] for each in own.rows], list(map(item, own.capped)))
        if isinstance(own, Budget):
            return written.Budget(places[own.claim])
        return written.Conflict(list(map(item, own.factors)))

    def node(tree: Tree) -> int | written.Leaf:
        if tree.cases:
            return item(tree.item)
        return written.Leaf(
            tree.leaf.scale, [(rows[r], n) for r, n in tree.leaf.multipliers.items()]
        )

    listed = tuple(map(row, rows))
    stated = tuple(
        written.Claim(level, list(map(item, c.items)), c.bound, list(map(node, _preorder(c.tree))))
        for c, level in levels.items()
    )
    return written.Proof(
        tuple(list(map(written.spelt, twins(own))) for own in items), listed, stated
    )


def _summed(row: Row) -> Sequence[Row]:
    return row.rows if isinstance(row, Cut) else ()


def _preorder(tree: Tree) -> Iterator[Tree]:
    waiting = [tree]
    while waiting:
        yield (tree := waiting.pop())
        waiting += reversed(tree.cases)
