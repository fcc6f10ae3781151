"""Runs a dialogue for a page: a request goes first, and the chores fill the time between."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from dllite_asp import clock
from dllite_asp.errors import TimedOut
from dllite_asp.explorer.dialogue import Dialogue

Snapshot = dict[str, object]


class Engine:
    """Lets one thread reason at a time, and serves pages from the latest snapshot."""

    def __init__(self, dialogue: Dialogue, view: Callable[[], Snapshot]) -> None:
        self._dialogue, self._view = dialogue, view
        self._turn = threading.Condition()
        self._wanted = threading.Event()
        """`_wanted` is set while a request waits for its turn, and cancels the running chore."""
        self._queue = threading.Lock()
        self._news = threading.Condition()
        self._version = 0
        self._is_open = True
        self._failure: str | None = None
        self._publish()

    @contextmanager
    def running(self) -> Iterator[None]:
        thread = threading.Thread(target=self._do_chores, daemon=True)
        thread.start()
        try:
            yield
        finally:
            self._is_open = False
            with self.request():
                pass
            thread.join()

    @contextmanager
    def request(self) -> Iterator[None]:
        with self._queue:
            self._wanted.set()
            with self._turn:
                self._wanted.clear()
                try:
                    yield
                finally:
                    self._publish()
                    self._turn.notify()

    def snapshot(self, after: int = -1, seconds: float = 0) -> Snapshot:
        """Return the latest snapshot, waiting up to `seconds` for a version later than `after`."""
        with self._news:
            self._news.wait_for(lambda: self._version > after or not self._is_open, seconds)
            return self._snapshot

    def _publish(self) -> None:
        now = self._dialogue.now
        is_busy = any(name not in now.done for name, _, _ in self._dialogue.chores())
        snapshot = self._view() | {"busy": is_busy, "failure": self._failure}
        with self._news:
            self._version += 1
            self._snapshot = snapshot | {"version": self._version}
            self._news.notify_all()

    def _do_chores(self) -> None:
        with self._turn:
            while self._is_open:
                now = self._dialogue.now
                waiting = (each for each in self._dialogue.chores() if each[0] not in now.done)
                if self._wanted.is_set() or not (chore := next(waiting, None)):
                    self._turn.wait()
                    continue
                name, seconds, work = chore
                try:
                    with suppress(TimedOut), clock.unless(self._wanted), clock.time_limit(seconds):
                        work()
                except Exception as error:  # Report a failed chore, and go on with the others.
                    self._failure = f"A figure could not be worked out: {error!r}"
                if not self._wanted.is_set():
                    now.done.add(name)
                    self._publish()
