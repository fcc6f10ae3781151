"""A counter or a compiler of formulas, in a process that a deadline or Ctrl-C can end."""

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
    """The library is not installed, or it ended without an answer, as when memory runs out."""


@cache
def folder_of(library: str) -> str | None:
    """Return the folder that a library is imported from, or None if it is missing."""
    spec = find_spec(library)
    depth = bool(spec and spec.submodule_search_locations)
    return str(Path(spec.origin).parents[depth]) if spec and spec.origin else None


class Job:
    """The library works on one formula for as long as the `with` block lasts."""

    def __init__(
        self, library: str, folder: str | None, formula: Formula, *, projected: bool = False
    ) -> None:
        """The library gets the variables of `formula.occurrences`, numbered from 1."""
        numbers = {variable: n for n, variable in enumerate(formula.occurrences, start=1)}
        numbers |= {-variable: -n for variable, n in numbers.items()}
        clauses = [[numbers[literal] for literal in clause] for clause in formula.clauses]
        chosen = [numbers[variable] for variable in formula.busiest] if projected else None
        if chosen == []:
            # Ganak reads an empty projection as all variables, so project on a fresh true one.
            clauses.append(chosen := [len(numbers) // 2 + 1])
        size = max([len(numbers) // 2, *(chosen or ())])
        self._request = marshal.dumps((library, folder, size, clauses, chosen)) if folder else b""
        self._answer: bytes | None = None
        self._process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Self:
        if self._answer is None:
            if not self._request:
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

    def answer(self, seconds: float = 0) -> bytes | None:
        """Return the answer, or None if it is not ready within `seconds`."""
        if self._answer is None and self._process and (answers := self._process.stdout):
            with selectors.DefaultSelector() as selector:
                selector.register(answers, selectors.EVENT_READ)
                if selector.select(seconds):
                    if not (line := answers.readline()).endswith(b"\n"):
                        raise CounterFailed
                    self._answer = line
        return self._answer


def first_done(*jobs: Job) -> None:
    while all(each.answer(_POLL_SECONDS / len(jobs)) is None for each in jobs):
        clock.check_time()
