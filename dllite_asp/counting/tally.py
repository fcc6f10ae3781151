"""The number of models of a formula or, until that is known, a true lower bound.

One process counts the whole. Beside it, another sets the busiest variables as some model has them
and counts the rest, again and again with fewer of them set.
"""

from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from random import Random

from dllite_asp import clock
from dllite_asp.counting import ganak
from dllite_asp.counting.drawing import Urn
from dllite_asp.counting.formula import Formula
from dllite_asp.counting.process import first_done

_HEAD_START_SECONDS = 0.2
"""Most counts finish within this time, so work on lower bounds starts only after it."""
_FEWEST_SET = 4
_FEW_CLAUSES = 5_000
_SECONDS_FOR_FIRST_BOUNDS = 3.0

Favouring = Callable[[Sequence[int]], Collection[int]]
"""A `Favouring` returns the true chosen variables of a model that prefers the earlier ones."""


class Tally:
    def __init__(self, formula: Formula, favouring: Favouring, *, projected: bool) -> None:
        """Start from no bound. Unless `projected`, the chosen variables must fix all others."""
        self._formula, self._favouring, self._projected = formula, favouring, projected
        self.at_least = 0
        self.exact = False

    def improve(self) -> None:
        """Count until exact or out of time. Raise `CounterFailed` if Ganak is needed and fails."""
        if not (self.exact or ganak.home()):
            self.at_least, self.exact = self._urn.count(), True
        if self.exact:
            return
        with ganak.Counting(self._formula, projected=self._projected) as whole:
            if clock.time_left() is not None and whole.count(_HEAD_START_SECONDS) is None:
                self._bound(whole)
            first_done(whole)
            self.at_least, self.exact = whole.count() or 0, True

    def _bound(self, whole: ganak.Counting) -> None:
        with clock.grace():
            cubes = self._cubes
        # The first bounds get extra time, since without them there is no useful figure at all.
        seconds = max(clock.time_left() or 0, _SECONDS_FOR_FIRST_BOUNDS * (not self.at_least))
        with clock.grace(), clock.time_limit(seconds):
            while cubes and whole.count() is None:
                with ganak.Counting(cubes[-1], projected=self._projected) as part:
                    first_done(part, whole)
                    self.at_least = max(self.at_least, part.count() or 0)
                cubes.pop()

    @cached_property
    def _cubes(self) -> list[Formula]:
        """Return the formula under growing cubes of a model that drops the busiest variables."""
        busiest = self._formula.busiest
        true = set(self._favouring(busiest[::-1]))
        literals = [variable if variable in true else -variable for variable in busiest]
        cubes, rest, size = [], self._formula, _FEWEST_SET
        while size < len(literals):
            clock.check_time()
            rest = rest.assuming(literals[:size])
            # With most variables set, a large rest is as slow to count and gives a weaker bound.
            if 2 * size <= len(literals) or len(rest.clauses) <= _FEW_CLAUSES:
                cubes.append(rest)
            elif 4 * size > 3 * len(literals):
                break
            size += min(size // 2, (len(literals) - size) // 3) or 1
            if len(rest.busiest) < _FEWEST_SET:
                break
        return cubes

    def draw(self, dice: Random) -> set[int]:
        """Draw a model uniformly, and return its true chosen variables. The count must be exact."""
        return self._urn.draw(dice)

    @cached_property
    def _urn(self) -> Urn:
        return Urn(self._formula, self._projected)
