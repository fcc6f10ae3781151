"""A molecule is a triple without a blank node, or all that blank nodes tie together."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable
from typing import TypeVar

from dllite_asp.formats.owl.index import stable_labels
from dllite_asp.model.document import Triple
from dllite_asp.model.terms import is_blank
from dllite_asp.model.ties import Ties

_Row = TypeVar("_Row", bound=tuple[str, ...])


def molecules_of(rows: Iterable[_Row]) -> list[list[_Row]]:
    """Of triples or quads that each have a blank node."""
    blanks = {row: list(filter(is_blank, row)) for row in rows}
    ties: Ties[str] = Ties()
    for nodes in blanks.values():
        if nodes[1:]:
            ties.join(nodes)
    groups = defaultdict(list)
    for row, nodes in blanks.items():
        groups[ties.root(nodes[0])].append(row)
    return list(groups.values())


def shape_of(molecule: Collection[Triple]) -> Hashable:
    """Two molecules with one shape differ in nothing but the labels of their nodes."""
    nodes = {term for triple in molecule for term in triple[::2] if is_blank(term)}
    labels = stable_labels(sorted(molecule)) if len(nodes) > 1 else dict.fromkeys(nodes, "_:")
    return frozenset((labels.get(s, s), p, labels.get(o, o)) for s, p, o in molecule)
