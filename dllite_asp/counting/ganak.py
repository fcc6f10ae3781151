"""The model counter Ganak.

Its count is exact unless two 64-bit hashes in its cache collide. pyganak cannot turn them off.
"""

from dllite_asp.counting.formula import Formula
from dllite_asp.counting.process import Job, first_done, folder_of


def home() -> str | None:
    return folder_of("pyganak")


class Counting(Job):
    def __init__(self, formula: Formula, *, projected: bool) -> None:
        """Unless `projected`, the chosen variables must fix all others."""
        super().__init__("pyganak", home(), formula, projected=projected)
        self._doublings = len(formula.loose)
        if not formula.occurrences:
            self._answer = b"0" if formula.clauses else b"1"

    def count(self, seconds: float = 0) -> int | None:
        """Return the count, or None if it is not ready within `seconds`."""
        answer = self.answer(seconds)
        return None if answer is None else int(answer, 16) << self._doublings


def count(formula: Formula, *, projected: bool) -> int:
    with Counting(formula, projected=projected) as counting:
        first_done(counting)
        return counting.count() or 0
