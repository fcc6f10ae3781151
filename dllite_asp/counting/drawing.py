"""Uniform draws from the models of a formula that can be counted.

A connected part that is narrow is drawn by elimination. In any other, the busiest variable is drawn
by the counts of both its values, and the rest falls into parts again. Later draws reuse the work.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from math import prod
from random import Random

from dllite_asp import clock
from dllite_asp.asp.ground import TooLarge
from dllite_asp.counting import ganak
from dllite_asp.counting.elimination import Elimination
from dllite_asp.counting.formula import Clause, Formula


class Urn:
    def __init__(
        self,
        formula: Formula,
        projected: bool,
        known: "dict[tuple[Clause, ...], _Part] | None" = None,
    ) -> None:
        """Split the formula. Unless `projected`, its chosen variables must fix all others."""
        known = {} if known is None else known
        self._loose, self._true = formula.loose, formula.chosen & formula.settled
        self._parts = [
            known.setdefault(tuple(part.clauses), _Part(part, projected, known))
            for part in formula.parts()
        ]

    def count(self) -> int:
        """Count the models. Raise `CounterFailed` if a part needs Ganak and that fails."""
        return prod(part.count for part in self._parts) << len(self._loose)

    def take_for_granted(self, count: int) -> None:
        """Accept a known model count, so that the largest part need not be counted."""
        if parts := sorted(self._parts, key=lambda part: part.size):
            others = prod(part.count for part in parts[:-1]) << len(self._loose)
            parts[-1].count = count // others

    def draw(self, dice: Random) -> set[int]:
        """Draw a model uniformly, and return its true chosen variables."""
        true: set[int] = set()
        pending = [self]
        while pending:
            clock.check_time()
            urn = pending.pop()
            true.update(urn._true, (each for each in urn._loose if dice.getrandbits(1)))
            for part in urn._parts:
                pending += part.drawn(dice, true)
        return true


class _Part:
    def __init__(
        self, formula: Formula, projected: bool, known: "dict[tuple[Clause, ...], _Part]"
    ) -> None:
        self._formula, self._projected, self._known = formula, projected, known
        self.size = len(formula.clauses)
        self._branches: dict[int, Urn] = {}

    @cached_property
    def count(self) -> int:
        if self._elimination:
            return self._elimination.count
        return ganak.count(self._formula, projected=self._projected)

    def drawn(self, dice: Random, true: set[int]) -> Iterator[Urn]:
        """Draw this part into `true`, or branch on a variable and yield the urn that is left."""
        if self._elimination:
            true |= self._elimination.draw(dice) & self._formula.chosen
        elif self._formula.busiest:
            variable = self._formula.busiest[0]
            with_it = self._branch(variable).count()
            if dice.randrange(self.count) < with_it:
                yield self._branch(variable)
            else:
                self._branch(-variable).take_for_granted(self.count - with_it)
                yield self._branch(-variable)

    def _branch(self, literal: int) -> Urn:
        if literal not in self._branches:
            rest = self._formula.assuming([literal])
            self._branches[literal] = Urn(rest, self._projected, self._known)
        return self._branches[literal]

    @cached_property
    def _elimination(self) -> Elimination | None:
        with suppress(TooLarge):
            return None if self._projected else Elimination(self._formula.clauses)
        return None
