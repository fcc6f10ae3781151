"""A ground program, as clingo's grounder hands it to a solver. Atoms are positive integers."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from sys import maxsize

Body = tuple[int, ...]
"""A literal in a body is an atom or, with a minus sign, its default negation."""


class TooLarge(Exception):
    """A program or a formula would be of no use at this size."""


@dataclass
class GroundProgram:
    """clingo calls the methods of this observer with each ground rule."""

    rules: list[tuple[int, Body]] = field(default_factory=list)
    """A constraint has the head 0."""
    choices: list[tuple[int, Body]] = field(default_factory=list)
    sums: list[tuple[int, int, Sequence[tuple[int, int]]]] = field(default_factory=list)
    """A weight rule is a head, a lower bound, and literals with positive weights."""
    is_normal: bool = True
    """A program is not normal if it has other rules, such as a disjunction."""
    atoms: dict[int, int] = field(default_factory=dict)
    """For one chosen predicate, `atoms` gives the atom of each argument."""
    observed: dict[int, int] = field(default_factory=dict)
    """The same for the predicate `found`, which follows from the chosen one."""
    room: int = maxsize
    """A rule beyond this number ends the grounding, which nothing else can do."""

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        if len(self.rules) >= self.room:
            raise TooLarge
        if choice:
            self.choices += [(atom, tuple(body)) for atom in head]
        else:
            self.is_normal &= len(head) <= 1
            self.rules.append((head[0] if head else 0, tuple(body)))

    def weight_rule(
        self, choice: bool, head: Sequence[int], lower_bound: int, body: Sequence[tuple[int, int]]
    ) -> None:
        self.is_normal &= not choice and len(head) <= 1 and all(w > 0 for _, w in body)
        self.sums.append((head[0] if head else 0, lower_bound, body))
