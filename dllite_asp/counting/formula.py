"""A formula in conjunctive normal form, and what is left of it when some variables are set."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from dllite_asp import clock

Clause = tuple[int, ...]


@dataclass(frozen=True)
class Formula:
    """Outcomes are the ways to set the `chosen` variables that extend to a model."""

    clauses: list[Clause]
    chosen: frozenset[int]
    settled: frozenset[int] = frozenset()
    """Literals that hold, and whose variables occur in no clause."""

    @cached_property
    def occurrences(self) -> Counter[int]:
        return Counter(map(abs, chain.from_iterable(self.clauses)))

    @cached_property
    def busiest(self) -> list[int]:
        """The chosen variables that occur, those in most clauses first."""
        occurrences = self.occurrences
        return sorted(self.chosen & occurrences.keys(), key=lambda v: (-occurrences[v], v))

    @cached_property
    def loose(self) -> list[int]:
        """The chosen variables that are neither settled nor occur. Each doubles the count."""
        return sorted(self.chosen.difference(self.occurrences, map(abs, self.settled)))

    def assuming(self, literals: Iterable[int]) -> Formula:
        """After unit propagation. A contradiction leaves the empty clause."""
        holding: dict[int, list[Clause]] = defaultdict(list)
        for clause in clock.on_the_clock(self.clauses):
            for literal in clause:
                holding[literal].append(clause)
        true, false = set(self.settled), {-literal for literal in self.settled}
        pending = [*literals, *(clause[0] for clause in self.clauses if len(clause) == 1)]
        while pending:
            if (literal := pending.pop()) in false:
                return Formula([()], frozenset())
            if literal not in true:
                true.add(literal)
                false.add(-literal)
                for clause in filter(true.isdisjoint, holding[-literal]):
                    if len(left := [each for each in clause if each not in false]) < 2:
                        pending += left or [-literal]
        clauses = [
            clause if false.isdisjoint(clause) else tuple([x for x in clause if x not in false])
            for clause in filter(true.isdisjoint, self.clauses)
        ]
        return Formula(clauses, self.chosen, frozenset(true))
