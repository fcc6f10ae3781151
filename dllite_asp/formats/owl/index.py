"""Triples that Python holds, indexed by subject, and stable labels for their blank nodes."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable

from dllite_asp.formats.owl import mapping
from dllite_asp.model.blank_nodes import label_for
from dllite_asp.model.document import Triple
from dllite_asp.model.terms import is_blank
from dllite_asp.model.vocabulary import (
    FIRST,
    NIL,
    NOTHING,
    REST,
    THING,
    TYPE,
    is_reserved,
    owl,
    rdf,
    rdfs,
)

_TYPES_OF_INDIVIDUALS = frozenset(
    {THING, NOTHING, owl("NamedIndividual"), rdfs("Resource")}
    | set(map(rdf, ("Statement", "Bag", "Seq", "Alt")))
)
_OF_SYNTAX = frozenset(
    {*mapping.BUILDING, *mapping.BINARY, *mapping.OF_AXIOM_NODES, *mapping.FACETS, FIRST, REST}
    - {owl("sameAs"), owl("differentFrom")}
)


class Index:
    def __init__(self, triples: Iterable[Triple]) -> None:
        groups: dict[str, list[Triple]] = defaultdict(list)
        for triple in triples:
            groups[triple[0]].append(triple)
        self.by_subject = {subject: sorted(groups[subject]) for subject in sorted(groups)}
        """In order, and so are the triples of each."""
        objects = (other for about in groups.values() for _, _, other in about)
        self.uses = Counter(other for other in objects if other.startswith("_:"))
        """How often each blank node is an object."""

    def add(self, triples: Iterable[Triple]) -> None:
        if fresh := {triple for triple in triples if triple not in self.about(triple[0])}:
            for subject, about in Index(fresh).by_subject.items():
                self.by_subject[subject] = sorted(self.about(subject) + about)
            self.by_subject = {name: self.by_subject[name] for name in sorted(self.by_subject)}
            self.uses.update(other for _, _, other in fresh if is_blank(other))

    def about(self, subject: str) -> list[Triple]:
        return self.by_subject.get(subject, [])

    def values(self, subject: str, *predicates: str) -> list[str]:
        return [value for _, verb, value in self.about(subject) if verb in predicates]

    def value(self, subject: str, predicate: str) -> str | None:
        """The value, if there is exactly one."""
        values = self.values(subject, predicate)
        return values[0] if len(values) == 1 else None

    def types(self, subject: str) -> list[str]:
        return self.values(subject, TYPE)

    def is_individual(self, node: str) -> bool:
        """Whether a blank node is no piece of RDF or OWL syntax."""
        for _, predicate, other in self.about(node):
            if predicate == TYPE:
                if is_reserved(other) and other not in _TYPES_OF_INDIVIDUALS:
                    return False
            elif predicate in _OF_SYNTAX:
                return False
        return True

    def cells(self, node: str) -> dict[str, str] | None:
        """The item in each cell of the list that starts at `node`, if it is a proper list."""
        cells: dict[str, str] = {}
        while node != NIL:
            first, rest = self.value(node, FIRST), self.value(node, REST)
            if first is None or rest is None or node in cells:
                return None
            cells[node], node = first, rest
        return cells

    def items(self, node: str) -> list[str]:
        """What is no proper list has no items."""
        return list((self.cells(node) or {}).values())

    def beneath(
        self, *nodes: str, about: Callable[[str], list[Triple]] | None = None
    ) -> list[Triple]:
        """The triples about the blank ones of `nodes`, and about the blank nodes in those.

        `about` may give fewer triples of a node than the index has.
        """
        seen = set(filter(is_blank, nodes))
        pending, found = list(seen), []
        while pending:
            for triple in (about or self.about)(pending.pop()):
                found.append(triple)
                if is_blank(triple[2]) and triple[2] not in seen:
                    seen.add(triple[2])
                    pending.append(triple[2])
        return found


def stable_labels(triples: Collection[Triple]) -> dict[str, str]:
    """A label for each blank node that depends on what it holds and on where it hangs.

    So the output does not depend on a parser's labels, and a small change relabels little.
    """
    below: dict[str, list[tuple[str, str]]] = defaultdict(list)
    above: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for subject, predicate, other in triples:
        if is_blank(subject):
            below[subject].append((predicate, other))
        if is_blank(other):
            above[other].append((predicate, subject))
    nodes = list(dict.fromkeys([*below, *above]))
    contents = _digests(nodes, below, {})
    places = _digests(nodes, above, contents)
    twins: Counter[str] = Counter()
    labels = {}
    for node in nodes:
        labels[node] = places[node] + (f"x{twins[places[node]]}" if twins[places[node]] else "")
        twins[places[node]] += 1
    return labels


def _digests(
    nodes: list[str], edges: dict[str, list[tuple[str, str]]], own: dict[str, str]
) -> dict[str, str]:
    """Depth first, without recursion, since lists are long. A cycle is cut where it closes."""
    digests: dict[str, str] = {}
    stack = [(node, False) for node in reversed(nodes)]
    while stack:
        node, ready = stack.pop()
        if ready:
            ends = sorted((verb, digests.get(end, end)) for verb, end in edges.get(node, ()))
            digests[node] = label_for(own.get(node), ends)
        elif node not in digests:
            digests[node] = "cycle"
            stack.append((node, True))
            stack += ((end, False) for _, end in edges.get(node, ()) if is_blank(end))
    return digests
