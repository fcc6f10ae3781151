"""One line on standard error that says what a long run is doing."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from dllite_asp import progress
from dllite_asp.cli import colour

_QUIET_SECONDS = 1.0
_REFRESH_SECONDS = 0.2
_CLEAR = "\r\x1b[K"


class Status:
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
