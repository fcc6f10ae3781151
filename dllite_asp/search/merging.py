"""Two concept names of one protected ontology are merged if they come to include each other."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Set
from functools import cached_property
from itertools import combinations_with_replacement

from dllite_asp.clock import on_the_clock
from dllite_asp.formats.contents import concepts_by_input
from dllite_asp.model.assertions import Assertion, inclusions_among, sort_key
from dllite_asp.model.expressions import And, Expression, expression_key
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.reasoning.taxonomy import Taxonomy
from dllite_asp.search.constraints import Constraint, Scope, Weakest

_Cycle = list[Expression]


class NoMerging(Constraint):
    def conflicts_among(self, holding: Set[Assertion], weakest: Weakest) -> Iterator[Conflict]:
        """Each merged name gives the shortest cycle through it and its nearest partner."""
        given = self.problem.fixed_axioms
        ordered = sorted(inclusions_among(holding), key=lambda a: (a not in given, sort_key(a)))
        taxonomy = Taxonomy(ordered, self._homes)
        for cycle in self._cycles(taxonomy):
            names = self._homes.keys() & cycle
            for name in on_the_clock(sorted(names, key=expression_key)):
                if partners := {other for other in names if self._are_apart(name, other)}:
                    there = taxonomy.way(name, partners.__contains__, given)
                    steps = there + taxonomy.way(other := there[-1][1], name.__eq__, given)
                    axioms: Iterable[Assertion | None] = [taxonomy.steps[a][b] for a, b in steps]
                    if any(isinstance(sup, And) for _, sup in steps):
                        axioms = sorted(taxonomy.behind(cycle), key=sort_key)
                    reason = "it makes ", name, " and ", other, " equivalent"
                    yield Conflict(dict.fromkeys(filter(None, axioms)), reason=reason)

    @cached_property
    def involved(self) -> Scope:
        return frozenset().union(*self.scopes())

    def scopes(self) -> list[Scope]:
        taxonomy = Taxonomy([*self.problem.everything.axioms, *self.problem.inferred], self._homes)
        return [taxonomy.behind(cycle) for cycle in self._cycles(taxonomy)]

    def merged_pairs(self, axioms: Collection[Assertion]) -> int:
        if inclusions_among(axioms) <= self.problem.protected.axioms or not self._homes:
            return 0
        return sum(map(self._pairs_in, self._cycles(Taxonomy(axioms, self._homes))))

    def _cycles(self, taxonomy: Taxonomy) -> Iterator[_Cycle]:
        classes = taxonomy.classes(list(taxonomy.steps))
        return (each for each in classes if len(each) > 1 and self._pairs_in(each))

    def _pairs_in(self, cycle: _Cycle) -> int:
        names, alike = self._homes.keys() & cycle, defaultdict(list)
        for name in names:
            alike[self._leaders.get(name, name)].append(name)
        return self._neighbours(names) - sum(map(self._neighbours, alike.values()))

    def _neighbours(self, names: Iterable[Expression]) -> int:
        """Count the pairs of names that one ontology has both of."""
        sizes = Counter(map(self._homes.__getitem__, names)).items()
        return sum(
            m * (m - 1) // 2 if one == other else m * n
            for (one, m), (other, n) in combinations_with_replacement(sizes, 2)
            if one & other
        )

    def _are_apart(self, one: Expression, other: Expression) -> bool:
        leader = self._leaders.get
        return bool(self._homes[one] & self._homes[other]) and leader(one, one) != leader(
            other, other
        )

    @cached_property
    def _homes(self) -> dict[Expression, int]:
        """Each concept name has a bit for each protected ontology that it is in."""
        homes: dict[Expression, int] = {}
        for number, names in enumerate(concepts_by_input(self.problem.protected.document)):
            homes.update({name: homes.get(name, 0) | 1 << number for name in names})
        return homes

    @cached_property
    def _leaders(self) -> dict[Expression, Expression]:
        """The names that the protected part makes equivalent by itself have the same leader."""
        taxonomy = Taxonomy(self.problem.protected.axioms, self._homes)
        classes = taxonomy.classes(list(taxonomy.steps))
        return {node: each[0] for each in classes if len(each) > 1 for node in each}
