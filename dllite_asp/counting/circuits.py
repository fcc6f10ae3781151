"""The models of a formula as a d-DNNF circuit, in which all can be followed in one pass.

See Darwiche 2001, "On the Tractable Counting of Theory Models and its Application to Truth
Maintenance and Belief Revision".
"""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from dllite_asp.clock import on_the_clock
from dllite_asp.model.graphs import strong_components


class Models(NamedTuple):
    """A set of partial models is the union (`either`) or product of `parts`, with `literals`."""

    size: int
    parts: tuple[Models, ...] = ()
    either: bool = False
    literals: tuple[int, ...] = ()


def mentions(root: Models) -> Counter[int]:
    """Return for each literal how many of the models come past a node that has it."""
    nodes = {id(root): root}

    def parts(key: int) -> list[int]:
        nodes.update((id(part), part) for part in nodes[key].parts)
        return list(map(id, nodes[key].parts))

    passing, found = Counter({id(root): root.size}), Counter[int]()
    for (key,) in on_the_clock(reversed(list(strong_components([id(root)], parts)))):
        node, models = nodes[key], passing.pop(key, 0)
        for literal in node.literals:
            found[literal] += models
        for part in node.parts if models else ():
            passing[id(part)] += models * part.size // node.size if node.either else models
    return found
