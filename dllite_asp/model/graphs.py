"""A breadth-first walk, strongly connected components, union-find, and sets of nodes as bits."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from sys import maxsize
from typing import Generic, TypeVar

_Node = TypeVar("_Node", bound=Hashable)


def reachable(
    start: Iterable[_Node],
    successors: Mapping[_Node, Iterable[_Node]] | Callable[[_Node], Iterable[_Node]],
) -> list[_Node]:
    """Return the start nodes and all that they lead to, nearest first."""
    order = list(dict.fromkeys(start))
    seen, after = set(order), successors if callable(successors) else successors.get
    for node in order:
        for other in after(node) or ():
            if other not in seen:
                seen.add(other)
                order.append(other)
    return order


def strong_components(
    roots: Iterable[_Node], successors: Callable[[_Node], Iterable[_Node]]
) -> Iterator[list[_Node]]:
    """Yield the strongly connected components that `roots` lead to, successors first (Tarjan)."""
    low: dict[_Node, int] = {}
    stack: list[_Node] = []

    def entered(node: _Node) -> tuple[_Node, int, Iterator[_Node]]:
        low[node] = len(stack)
        stack.append(node)
        return node, low[node], iter(successors(node))

    for root in roots:
        path = [] if root in low else [entered(root)]
        while path:
            node, start, others = path[-1]
            for other in others:
                if other not in low:
                    path.append(entered(other))
                    break
                low[node] = min(low[node], low[other])
            else:
                path.pop()
                if path:
                    low[path[-1][0]] = min(low[path[-1][0]], low[node])
                if low[node] == start:
                    component, stack[start:] = stack[start:], []
                    low.update(dict.fromkeys(component, maxsize))
                    yield component


class UnionFind(Generic[_Node]):
    def __init__(self) -> None:
        self._parents: dict[_Node, _Node] = {}

    def root(self, member: _Node) -> _Node:
        parents = self._parents
        while member in parents:
            parent = parents[member]
            parents[member] = parents.get(parent, parent)
            member = parent
        return member

    def join(self, members: Sequence[_Node]) -> None:
        roots = iter({self.root(member) for member in members})
        first = next(roots, None)
        if first is not None:
            self._parents.update(dict.fromkeys(roots, first))


def bits_in(mask: int) -> Iterator[int]:
    """Yield the members of a set of numbers that is given as bits, highest first."""
    while mask:
        yield (highest := mask.bit_length() - 1)
        mask ^= 1 << highest
