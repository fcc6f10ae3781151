"""A molecule is a triple without a blank node, or all that blank nodes tie together."""

from collections import defaultdict
from collections.abc import Iterable
from hashlib import blake2b
from typing import TypeVar

from dllite_asp.clock import on_the_clock
from dllite_asp.formats.owl.index import stable_labels
from dllite_asp.model.document import Triple
from dllite_asp.model.graphs import UnionFind
from dllite_asp.model.terms import is_blank

_Row = TypeVar("_Row", bound=tuple[str, ...])


def molecules_of(rows: Iterable[_Row]) -> list[list[_Row]]:
    """Of triples or quads that each have a blank node."""
    ties: UnionFind[str] = UnionFind()
    by_node = defaultdict(list)
    for row in rows:
        nodes = [term for term in row if term[:1] == "_" and is_blank(term)]
        by_node[nodes[0]].append(row)
        if nodes[1:]:
            ties.join(nodes)
    groups: dict[str, list[_Row]] = defaultdict(list)
    for node, own in by_node.items():
        groups[ties.root(node)] += own
    return list(groups.values())


class Molecules:
    """A graph, in a form that can be compared with another whatever the labels of blank nodes."""

    def __init__(self, triples: Iterable[Triple]) -> None:
        self._named: set[Triple] = set()
        unnamed: dict[Triple, None] = {}
        for triple in triples:
            if is_blank(triple[0]) or is_blank(triple[2]):
                unnamed[triple] = None
            else:
                self._named.add(triple)
        self._copies: dict[bytes, list[list[Triple]]] = defaultdict(list)
        for molecule in on_the_clock(molecules_of(unnamed)):
            self._copies[_shape_of(molecule)].append(molecule)

    def beyond(self, other: "Molecules") -> set[Triple]:
        """The triples of the molecules that `other` lacks."""
        surplus = (own[len(other._copies.get(shape, ())) :] for shape, own in self._copies.items())
        return (self._named - other._named).union(*(each for own in surplus for each in own))

    def are_like(self, other: "Molecules") -> bool:
        return not (self.beyond(other) or other.beyond(self))

    def changed_like(self, before: "Molecules", after: "Molecules") -> "Molecules | None":
        """Without what `after` has lost, and with what it has gained. None if it lacks a loss."""
        result = Molecules(())
        lost = before._named - after._named
        result._named = (self._named - lost) | (after._named - before._named)
        result._copies.update((shape, [*copies]) for shape, copies in self._copies.items())
        for shape in before._copies.keys() | after._copies.keys():
            had, has, own = before._copies[shape], after._copies[shape], result._copies[shape]
            if len(had) - len(has) > len(own):
                return None
            own[:] = own[max(0, len(had) - len(has)) :] + has[len(had) :]
        return result if lost <= self._named else None

    def tied_to(self, triples: set[Triple]) -> set[Triple]:
        """By blank nodes."""
        molecules = (each for copies in self._copies.values() for each in copies)
        return set().union(*(each for each in molecules if not triples.isdisjoint(each)))

    def discard(self, triples: set[Triple]) -> None:
        """The molecules that have one of them."""
        self._named -= triples
        for copies in self._copies.values():
            copies[:] = filter(triples.isdisjoint, copies)


def _shape_of(molecule: list[Triple]) -> bytes:
    """Two molecules with one shape differ in nothing but the labels of their nodes."""
    nodes = {term for triple in molecule for term in triple[::2] if is_blank(term)}
    labels = stable_labels(sorted(molecule)) if len(nodes) > 1 else dict.fromkeys(nodes, "_:")
    lines = sorted(f"{labels.get(s, s)} {p} {labels.get(o, o)}" for s, p, o in molecule)
    return blake2b("\n".join(lines).encode(), digest_size=16).digest()
