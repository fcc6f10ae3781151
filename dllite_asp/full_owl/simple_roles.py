"""Where a composite role stands in a place that OWL 2 DL keeps for simple ones (W3C, "OWL 2
Structural Specification", section 11). No reasoner has to decide such an ontology.
"""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping

from dllite_asp.full_owl.symbols import role_symbol
from dllite_asp.model.trees import Tree

_OF_SIMPLE_ROLES = {
    *(f"{word}ObjectProperty" for word in ("Functional", "InverseFunctional")),
    *(f"{word}ObjectProperty" for word in ("Irreflexive", "Asymmetric")),
    *("DisjointObjectProperties", "ObjectHasSelf"),
}
_LEAST_THAT_COUNTS = {"ObjectMinCardinality": 2, "ObjectMaxCardinality": 1}
_LEAST_THAT_COUNTS["ObjectExactCardinality"] = 1
"""A cardinality below these numbers only says `some` or `only`."""


class SimpleRoles:
    def __init__(self, axioms: Mapping[int, Tree]) -> None:
        self._composing: dict[int, str] = {}
        self._above: dict[str, list[tuple[int, str]]] = defaultdict(list)
        self._restricting: dict[str, list[int]] = defaultdict(list)
        for number, axiom in axioms.items():
            match axiom.head, axiom.arguments:
                case ("TransitiveObjectProperty", (role,)) | (
                    "SubObjectPropertyOf",
                    (Tree("ObjectPropertyChain"), role),
                ):
                    self._composing[number] = role_symbol(role)
                case "SubObjectPropertyOf", (sub, sup):
                    self._above[role_symbol(sub)].append((number, role_symbol(sup)))
            for name in _restricted_in(axiom):
                self._restricting[name].append(number)
        inclusions = (number for each in self._above.values() for number, _ in each)
        self.axioms = frozenset(self._composing).union(inclusions, *self._restricting.values())
        """These are all the axioms that can have a part in a breach."""

    def breaches(self, allowed: Container[int]) -> Iterator[tuple[str, frozenset[int]]]:
        """Yield the roles that have to be simple and are not, each with axioms that make it so."""
        for number, start in self._composing.items():
            paths = {start: [number]} if number in allowed else {}
            for role in (order := list(paths)):
                restricting = (each for each in self._restricting.get(role, ()) if each in allowed)
                yield from ((role, frozenset([*paths[role], each])) for each in restricting)
                for inclusion, sup in self._above.get(role, ()):
                    if inclusion in allowed and sup not in paths:
                        paths[sup] = [*paths[role], inclusion]
                        order.append(sup)


def _restricted_in(node: Tree) -> Iterator[str]:
    if node.head in _OF_SIMPLE_ROLES:
        yield from node.leaves()
    elif (least := _LEAST_THAT_COUNTS.get(node.head)) and int(str(node.arguments[0])) >= least:
        yield role_symbol(node.arguments[1])
    for each in node.arguments:
        yield from _restricted_in(each) if isinstance(each, Tree) else ()
