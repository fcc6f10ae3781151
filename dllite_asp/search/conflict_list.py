"""Minimal conflicts with the costs of their candidates: a hitting set problem, as a value."""

from collections.abc import Callable, Iterator, Mapping

from dllite_asp.model.assertions import Assertion
from dllite_asp.model.frames import Frame, columns_about, frame
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.search.scale import Scale


class Conflicts(list[Conflict]):
    """Minimal conflicts, shortest first, each without its new or protected assertions."""

    complete = True
    """The list is not complete if a limit, or time, ended the search."""
    costs: Mapping[Assertion, tuple[int, int]] = {}
    """Each candidate in a conflict has a level, and a weight that is multiplied by `scale`."""
    scale = 1
    basis = "asserted"
    prove: Callable[[], "Conflicts"] | None = None
    """This finds conflicts that give the optimum of all. They are `complete` if it had the time."""

    def to_pandas(self) -> Frame:
        """Return a row for each candidate in each `conflict`, which is its position in the list."""
        numbers = [number for number, conflict in enumerate(self) for _ in conflict]
        members = [each for conflict in self for each in conflict]
        return frame(
            {
                "conflict": numbers,
                **columns_about(members),
                "level": [self.costs[each][0] for each in members],
                "weight": [self.costs[each][1] / self.scale for each in members],
            }
        )

    def wcnf(self) -> str:
        """Return the problem as weighted MaxSAT, in the DIMACS format with a `p wcnf` line.

        A list that is not complete is joined by the conflicts that prove the optimum.
        """
        return "".join(f"{line}\n" for line in self._wcnf_lines())

    def _wcnf_lines(self) -> Iterator[str]:
        proving = self.prove() if self.prove and not self.complete else Conflicts()
        costs = {**self.costs, **proving.costs}
        clauses = list({frozenset(each): each for each in (*self, *proving)}.values())
        variables = {candidate: number for number, candidate in enumerate(costs, start=1)}
        weights = Scale([(cost,) for cost in costs.values()]).weights
        hard = sum(weights) + 1
        yield "c A variable is true if its candidate is kept. A hard clause is a conflict."
        yield f"c The basis is: {self.basis}."
        if not self.complete and self.prove and proving.complete:
            yield "c NOT COMPLETE: there may be more conflicts, but the optimum is that of all."
        elif not self.complete:
            yield "c NOT COMPLETE: there may be more conflicts, so the optimum is a lower bound."
        if self.scale > 1:
            yield f"c The weights are multiplied by {self.scale}."
        if len({level for level, _ in costs.values()}) > 1:
            yield "c The weights of each level are multiplied so as to outweigh all levels below."
        yield from (f"c {number} {candidate}" for candidate, number in variables.items())
        yield f"p wcnf {len(variables)} {len(clauses) + len(variables)} {hard}"
        for conflict in clauses:
            yield f"{hard} {' '.join(str(-variables[candidate]) for candidate in conflict)} 0"
        yield from (f"{weight} {number} 0" for number, weight in enumerate(weights, start=1))
