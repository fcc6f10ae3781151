"""A formula in conjunctive normal form, and what is left of it when some variables are set."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from dllite_asp import clock
from dllite_asp.model.graphs import UnionFind

Clause = tuple[int, ...]
Gates = dict[int, list[Clause]]


@dataclass(frozen=True)
class Formula:
    """A CNF formula has an outcome for each assignment to `chosen` that extends to a model."""

    constraints: list[Clause]
    gates: Gates
    """`gates` maps each gate, in order, to the clauses that define it by lower variables."""
    chosen: frozenset[int]
    settled: frozenset[int] = frozenset()
    """`settled` holds the literals known to be true, whose variables occur in no clause."""

    @cached_property
    def clauses(self) -> list[Clause]:
        return [*chain.from_iterable(self.gates.values()), *self.constraints]

    @cached_property
    def occurrences(self) -> Counter[int]:
        return Counter(map(abs, chain.from_iterable(self.clauses)))

    @cached_property
    def busiest(self) -> list[int]:
        """Return the chosen variables that occur in clauses, the most frequent first."""
        occurrences = self.occurrences
        return sorted(self.chosen & occurrences.keys(), key=lambda v: (-occurrences[v], v))

    @cached_property
    def loose(self) -> list[int]:
        """Return the unconstrained chosen variables, each of which doubles the count."""
        return sorted(self.chosen.difference(self.occurrences, map(abs, self.settled)))

    def assuming(self, literals: Iterable[int], needed: Iterable[int] = ()) -> Formula:
        """Set `literals` and apply unit propagation. A contradiction leaves the empty clause.

        The `needed` variables keep their gates.
        """
        if (true := self._propagated(literals)) is None:
            return Formula([()], {}, frozenset())
        false = {-literal for literal in true}

        def reduced(clauses: Iterable[Clause]) -> list[Clause]:
            return [
                clause if false.isdisjoint(clause) else tuple([x for x in clause if x not in false])
                for clause in filter(true.isdisjoint, clauses)
            ]

        forced = (own for gate, own in self.gates.items() if gate in true or gate in false)
        constraints = list(dict.fromkeys(reduced(chain(self.constraints, *forced))))
        # A gate that no constraint depends on is fixed by its inputs, and changes no count.
        used, gates = set(map(abs, chain(needed, *constraints))), {}
        used -= set(map(abs, true))
        for gate in filter(used.__contains__, reversed(self.gates)):
            gates[gate] = reduced(self.gates[gate])
            used.update(map(abs, chain.from_iterable(gates[gate])))
        return Formula(constraints, dict(reversed(gates.items())), self.chosen, frozenset(true))

    def parts(self) -> list[Formula]:
        """Split the formula into connected components, without loose and settled variables."""
        if () in self.constraints:
            return [Formula([()], {}, frozenset())]
        connected: UnionFind[int] = UnionFind()
        for clause in clock.on_the_clock(self.clauses):
            connected.join(list(map(abs, clause)))
        constraints, gates, chosen = (
            defaultdict(list),
            defaultdict[int, Gates](dict),
            defaultdict(set),
        )
        for clause in self.constraints:
            constraints[connected.root(abs(clause[0]))].append(clause)
        for gate, clauses in self.gates.items():
            gates[connected.root(gate)][gate] = clauses
        for variable in self.busiest:
            chosen[connected.root(variable)].add(variable)
        roots = dict.fromkeys([*constraints, *gates])
        return [Formula(constraints[r], gates[r], frozenset(chosen[r])) for r in roots]

    def _propagated(self, literals: Iterable[int]) -> set[int] | None:
        holding: dict[int, list[Clause]] = defaultdict(list)
        for clause in clock.on_the_clock(self.clauses):
            for literal in clause:
                holding[literal].append(clause)
        true = set(self.settled)
        pending = [*literals, *(clause[0] for clause in self.constraints if len(clause) == 1)]
        while pending:
            if -(literal := pending.pop()) in true:
                return None
            if literal not in true:
                true.add(literal)
                for clause in filter(true.isdisjoint, holding[-literal]):
                    if len(left := [each for each in clause if -each not in true]) < 2:
                        pending += left or [-literal]
        return true
