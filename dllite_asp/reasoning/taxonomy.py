"""Which concept names include which, as a graph that is quick to walk where a TBox is large."""

from collections import defaultdict, deque
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import chain

from dllite_asp.model.assertions import Assertion, Inclusion
from dllite_asp.model.expressions import (
    TOP,
    And,
    Concept,
    Exists,
    Expression,
    Pairs,
    Property,
    RoleAttribute,
    is_of_values,
)
from dllite_asp.model.graphs import reachable, strong_components

Step = tuple[Expression, Expression]


class Taxonomy:
    """One concept includes another by the inclusions alone exactly if steps lead there."""

    def __init__(self, axioms: Iterable[Assertion], names: Iterable[Expression] = ()) -> None:
        """The `names` lie below ⊤, also if no axiom mentions them."""
        self._inclusions = [axiom for axiom in axioms if isinstance(axiom, Inclusion)]
        self.steps: dict[Expression, dict[Expression, Inclusion | None]] = defaultdict(dict)
        """Each step up has its first axiom, unless it is taken to ⊤ or into a conjunction."""
        for axiom in reversed(self._inclusions):
            for sub, sup in _steps_of(axiom):
                self.steps[sub][sup] = axiom
        conjunctions = [node for node in self.steps if isinstance(node, And)]
        if TOP in self.steps:
            for node in dict.fromkeys(chain(names, self.steps, *self.steps.values())):
                if not (isinstance(node, Property | And) or is_of_values(node)):
                    self.steps[node][TOP] = None
        while conjunctions and self._join(conjunctions):
            pass

    def _join(self, conjunctions: list[And]) -> bool:
        """X ⊑ B and X ⊑ C give X ⊑ B ⊓ C. Tell whether that has added a step."""
        nodes = dict.fromkeys(chain(conjunctions, *(each.parts for each in conjunctions)))
        bits = {node: 1 << number for number, node in enumerate(nodes)}
        alike = defaultdict(list)
        for node, mask in self.above(list(self.steps), bits).items():
            alike[mask].append(node)
        has_grown = False
        for both in conjunctions:
            parts = sum(map(bits.__getitem__, both.parts))
            for mask in (mask for mask in alike if mask & (parts | bits[both]) == parts):
                has_grown = True
                for node in alike[mask]:
                    self.steps[node][both] = None
        return has_grown

    def up(self, node: Expression) -> Collection[Expression]:
        return self.steps.get(node, ())

    def classes(self, roots: Iterable[Expression]) -> Iterator[list[Expression]]:
        """Yield the equivalent nodes together, at or above the `roots`, and higher ones first."""
        return strong_components(roots, self.up)

    def above(
        self, roots: Iterable[Expression], bits: Mapping[Expression, int]
    ) -> dict[Expression, int]:
        """For each node at or above the `roots`, return the `bits` of all that includes it."""
        masks: dict[Expression, int] = {}
        for members in self.classes(roots):
            mask = 0
            for node in members:
                mask |= bits.get(node, 0)
                for sup in self.up(node):
                    mask |= masks.get(sup, 0)
            masks.update(dict.fromkeys(members, mask))
        return masks

    def behind(self, cycle: Collection[Expression]) -> frozenset[Assertion]:
        """Return all axioms that may help to make the nodes of a class include each other."""
        is_joined = any(isinstance(node, And) for node in cycle)
        nodes = set(reachable(cycle, self.up) if is_joined else cycle)
        starting = (axiom for node in nodes for axiom in self._starting_at.get(node, ()))
        return frozenset(axiom for sup, axiom in starting if sup in nodes)

    @cached_property
    def _starting_at(self) -> dict[Expression, list[tuple[Expression, Inclusion]]]:
        found = defaultdict(list)
        for axiom in self._inclusions:
            for sub, sup in _steps_of(axiom):
                found[sub].append((sup, axiom))
        return found

    def way(
        self, start: Expression, is_the_end: Callable[[Expression], bool], given: Collection[object]
    ) -> list[Step]:
        """Return the steps to an end that takes the fewest axioms, beside the `given` ones."""
        came_from: dict[Expression, Expression] = {}
        waiting = deque([(start, start)])
        while True:
            sub, node = waiting.popleft()
            if node not in came_from:
                came_from[node] = sub
                if is_the_end(node):
                    break
                for sup, axiom in self.steps.get(node, {}).items():
                    is_free = axiom is None or axiom in given
                    (waiting.appendleft if is_free else waiting.append)((node, sup))
        steps = []
        while node != start:
            steps.append((came_from[node], node))
            node = came_from[node]
        return steps[::-1]


def _steps_of(axiom: Inclusion) -> Iterator[Step]:
    sub, sup = axiom.sub, axiom.sup
    if type(sup) is Concept or not isinstance(sup, Property | Exists):
        yield sub, sup
    elif isinstance(sup, Exists):
        yield from ((sub, Exists(role)) for role in _with_wider(sup.role))
    elif isinstance(sub, Property):
        if isinstance(sub, RoleAttribute):
            sub, sup = Pairs(sub.name), Pairs(sup.name)
        for role in _with_wider(sup):
            yield Exists(sub), Exists(role)
            yield Exists(sub.inverted()), Exists(role.inverted())


def _with_wider(role: Property) -> list[Property]:
    """δ(U).A lies below δ(U)."""
    is_narrowed = isinstance(role, Pairs) and role.filler
    return [role, Pairs(role.name, role.inverse)] if is_narrowed else [role]
