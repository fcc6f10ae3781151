"""Prints the report of a run, with its legend of labels, its progress, warnings and errors."""

import sys
import threading
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TextIO

from dllite_asp import progress
from dllite_asp.cli import colour
from dllite_asp.cli.options import Common
from dllite_asp.errors import Routine, Topic
from dllite_asp.model.notation import FULL_NAMES, Notation, printable
from dllite_asp.report.naming import Legend, with_labels
from dllite_asp.report.wording import plural

_QUIET_SECONDS = 1.0
_REFRESH_SECONDS = 0.2
_CLEAR = "\r\x1b[K"


class Status:
    """The status is one line on standard error that says what a long run is doing."""

    def __init__(self) -> None:
        self._text = ""
        self._shown = False
        self._drawing = threading.Lock()

    def clear(self) -> None:
        """Erase the status line to make room for other output. The next step brings it back."""
        with self._drawing:
            self._text = ""
            if self._shown:
                self._shown = False
                print(end=_CLEAR, file=sys.stderr, flush=True)

    @contextmanager
    def on_a_terminal(self, *, wanted: bool = True) -> Iterator[None]:
        if not (wanted and colour.is_capable(sys.stderr)):
            yield
            return
        done = threading.Event()
        threading.Thread(target=self._draw, args=(done,), daemon=True).start()
        try:
            with progress.watching(self._note):
                yield
        finally:
            done.set()
            self.clear()

    def _note(self, step: progress.Progress) -> None:
        bounds = ("at least", step.lower), ("at most", step.upper)
        known = ", ".join(f"{word} {bound:,}" for word, bound in bounds if bound is not None)
        self._text = f"{step.phase}: the optimum costs {known}" if known else step.phase
        if step.done is not None:
            self._text += f": {step.done:.0%} parsed"

    def _draw(self, done: threading.Event) -> None:
        start = time.monotonic()
        done.wait(_QUIET_SECONDS)
        while not done.wait(_REFRESH_SECONDS):
            with self._drawing:
                if self._text:
                    self._shown = True
                    line = f"{time.monotonic() - start:.0f} s  {self._text}"
                    print(end=_CLEAR + line, file=sys.stderr, flush=True)


@dataclass
class Console:
    common: Common
    status: Status = field(default_factory=Status)
    notation: Notation = FULL_NAMES
    _legend: Legend = field(default_factory=Legend)
    _routine: list[Routine] = field(default_factory=list)
    """Routine warnings wait for the first other output, so that they can be summed up."""

    def report(self, lines: Iterable[str], stream: TextIO) -> None:
        coloured = colour.is_wanted(stream)
        for line in lines:
            self._legend.note(line, self.notation)
            self._print(colour.painted(printable(line)) if coloured else printable(line), stream)

    def verbatim(self, lines: Iterable[str], stream: TextIO) -> None:
        """Print lines for another program to read, without colour or a legend."""
        on_a_terminal = stream.isatty()
        for line in lines:
            self._print(printable(line) if on_a_terminal else line, stream)

    def legend(self, stream: TextIO) -> None:
        lines = list(self._legend.lines(full=self.common.full))
        self.report(lines, stream)
        self._legend = Legend()

    def warn(self, caveat: str) -> None:
        if self.common.quiet:
            return
        if isinstance(caveat, Routine) and not self.common.all_warnings:
            self._routine.append(caveat)
        else:
            self._tell(f"warning: {caveat}")

    def error(self, message: str) -> None:
        self.sum_up_warnings()
        self._tell(message)

    def sum_up_warnings(self) -> None:
        if self._routine:
            waiting, self._routine = self._routine, []
            self._tell(f"warning: {_summary(waiting) if waiting[1:] else waiting[0]}")

    def _tell(self, message: str) -> None:
        text = printable(with_labels(message, self.notation, beside=True))
        self.status.clear()
        print(colour.painted(text) if colour.is_wanted(sys.stderr) else text, file=sys.stderr)

    def _print(self, line: str, stream: TextIO) -> None:
        self.sum_up_warnings()
        self.status.clear()
        print(line, file=stream)


def _summary(caveats: Sequence[Routine]) -> str:
    cases: Counter[Topic] = Counter()
    for caveat in caveats:
        cases[caveat.topic] += caveat.cases
    gists = "; ".join(plural(cases[topic], *topic.value) for topic in Topic if cases[topic])
    return f"{gists}. --all-warnings says more."
