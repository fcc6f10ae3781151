"""The unsatisfiable names of a TBox: the roots, and the derived ones which depend on them."""

from collections import defaultdict

from dllite_asp.asp import solver
from dllite_asp.asp.templates import program
from dllite_asp.asp.vocabulary import Node
from dllite_asp.model.expressions import Entity, Expression, entities_of, is_qualified
from dllite_asp.model.graphs import reachable
from dllite_asp.reasoning.theory import Theory


class UnsatisfiableNames:
    def __init__(self, theory: Theory) -> None:
        self._vocabulary = theory.vocabulary
        atoms = solver.derive(program("pinpointing/unsatisfiable", theory.labelled("written")))
        prototypes = {
            node: theory.vocabulary.expression(node) for (node,) in atoms["unsatisfiable"]
        }
        self._empty = {node: each for node, each in prototypes.items() if not is_qualified(each)}
        self.names = {name for each in self._empty.values() for name in entities_of(each)}
        self._causes: dict[str, list[str]] = defaultdict(list)
        self._effects: dict[str, list[str]] = defaultdict(list)
        for effect, cause in sorted(atoms["because"]):
            self._causes[effect].append(cause)
            self._effects[cause].append(effect)

    def of(self, empty: Expression) -> set[Entity]:
        """Return the names that are empty because `empty` is, its own name among them."""
        reached = self._empty.keys() & reachable([self._vocabulary.node(empty)], self._effects)
        return {name for node in reached for name in entities_of(self._empty[node])}

    def unexplained(self, explained: set[Entity]) -> Expression | None:
        """Return something empty that is not `explained`, as near to a root as is quick to find."""

        def is_open(node: Node) -> bool:
            return node in self._empty and not explained.issuperset(entities_of(self._empty[node]))

        if (start := min(filter(is_open, self._empty), default=None)) is None:
            return None
        return self._empty[list(filter(is_open, reachable([start], self._causes)))[-1]]
