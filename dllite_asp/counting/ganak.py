"""The model counter Ganak, in a process that a deadline or Ctrl-C can end.

Its count is exact unless two 64-bit hashes in its cache collide. pyganak cannot turn them off.
"""

import marshal
import selectors
import subprocess
import sys
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Self

from dllite_asp import clock
from dllite_asp.counting.formula import Formula

_POLL_SECONDS = 0.05


class CounterFailed(Exception):
    """Ganak is not installed, or it ended without an answer, as when memory runs out."""


@cache
def home() -> str | None:
    """Return the folder that pyganak is installed in, or None if it is missing."""
    spec = find_spec("pyganak")
    return str(Path(spec.origin).parent) if spec and spec.origin else None


class Counting:
    """Runs Ganak on one formula for as long as the `with` block lasts."""

    def __init__(self, formula: Formula, *, projected: bool) -> None:
        """Prepare the request. Unless `projected`, the chosen variables must fix all others."""
        numbers = {variable: n for n, variable in enumerate(formula.occurrences, start=1)}
        numbers |= {-variable: -n for variable, n in numbers.items()}
        clauses = [[numbers[literal] for literal in clause] for clause in formula.clauses]
        chosen = [numbers[variable] for variable in formula.busiest] if projected else None
        if chosen == []:
            # Ganak reads an empty projection as all variables, so project on a fresh true one.
            clauses.append(chosen := [len(numbers) // 2 + 1])
        size = max([len(numbers) // 2, *(chosen or ())])
        self._request = marshal.dumps((home(), size, clauses, chosen))
        self._doublings = len(formula.loose)
        self._known = None if formula.occurrences else int(not formula.clauses) << self._doublings
        self._process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Self:
        if self._known is None:
            if not home():
                raise CounterFailed
            command = [sys.executable, "-I", "-S", str(Path(__file__).with_name("worker.py"))]
            try:
                self._process = subprocess.Popen(
                    command,
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    start_new_session=True,
                )
                assert self._process.stdin
                self._process.stdin.write(self._request)
                self._process.stdin.flush()
            except OSError as error:
                self.__exit__()
                raise CounterFailed from error
        return self

    def __exit__(self, *_: object) -> None:
        if self._process:
            with suppress(BrokenPipeError):
                self._process.communicate()

    def count(self, seconds: float = 0) -> int | None:
        """Return the count, or None if it is not ready within `seconds`."""
        if self._known is None and self._process and (answers := self._process.stdout):
            with selectors.DefaultSelector() as selector:
                selector.register(answers, selectors.EVENT_READ)
                if selector.select(seconds):
                    if not (line := answers.readline()).endswith(b"\n"):
                        raise CounterFailed
                    self._known = int(line, 16) << self._doublings
        return self._known


def first_done(*countings: Counting) -> None:
    while all(each.count(_POLL_SECONDS / len(countings)) is None for each in countings):
        clock.check_time()


def count(formula: Formula, *, projected: bool) -> int:
    with Counting(formula, projected=projected) as counting:
        first_done(counting)
        return counting.count() or 0
