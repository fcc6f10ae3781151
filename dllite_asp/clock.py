"""One deadline for all the work inside a `with` block."""

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import inf
from threading import Event, Thread
from typing import TypeVar

from dllite_asp.errors import InputError, TimedOut

_Item = TypeVar("_Item")
_ITEMS_BETWEEN_CHECKS = 2048
_GRACE_SECONDS = 1.3
_PATIENCE_SECONDS = 3600.0
_POLL_SECONDS = 0.05
_deadline: ContextVar[float | None] = ContextVar("deadline", default=None)
_grace_until: ContextVar[float] = ContextVar("grace_until", default=0.0)
_no_grace_after: ContextVar[float] = ContextVar("no_grace_after", default=inf)
_called_off: ContextVar[Event | None] = ContextVar("called_off", default=None)


@contextmanager
def _until(deadline: float | None) -> Iterator[None]:
    token = _deadline.set(deadline)
    try:
        yield
    finally:
        _deadline.reset(token)


@contextmanager
def time_limit(seconds: float | None) -> Iterator[None]:
    """Limit the block to `seconds`, or to an enclosing limit that ends sooner."""
    if seconds is not None and not seconds >= 0:
        raise InputError(f"the time limit is {seconds}", remedy="Give 0 or more seconds.")
    own = None if seconds is None else time.monotonic() + seconds
    with _until(min((end for end in (own, _deadline.get()) if end is not None), default=None)):
        yield


@contextmanager
def share(fraction: float) -> Iterator[None]:
    """Limit the block to a fraction of the time that is left, if there is any limit."""
    seconds = time_left()
    with time_limit(seconds and seconds * fraction):
        yield


@contextmanager
def patience(seconds: float) -> Iterator[None]:
    """Limit work that may have no end, unless a limit is set already."""
    with time_limit(seconds if _deadline.get() is None else None):
        yield


@contextmanager
def overtime() -> Iterator[None]:
    """Lift the limit, to turn the best answer so far into a result."""
    with _until(None):
        yield


@contextmanager
def grace() -> Iterator[None]:
    """Put the limit off a little, for the work without which there is no answer at all."""
    if (deadline := _deadline.get()) is not None:
        lenient = max(deadline + _GRACE_SECONDS, _grace_until.get())
        deadline = max(deadline, min(lenient, _no_grace_after.get()))
    # Grace is not given twice over.
    with _until(deadline), sharp():
        yield


@contextmanager
def sharp() -> Iterator[None]:
    """No grace goes past the present limit, since there is an answer already."""
    token = _no_grace_after.set(min(_deadline.get() or inf, _no_grace_after.get()))
    try:
        yield
    finally:
        _no_grace_after.reset(token)


@contextmanager
def moment(seconds: float, grace: float = _PATIENCE_SECONDS) -> Iterator[None]:
    """Set a limit that nobody asked for. The work for a first answer may take much longer."""
    with time_limit(seconds + grace):
        token = _grace_until.set(_deadline.get() or 0.0)
    try:
        with time_limit(seconds):
            yield
    finally:
        _grace_until.reset(token)


@contextmanager
def unless(called_off: Event) -> Iterator[None]:
    """Time runs out as soon as another thread sets the event, and then there is no grace."""
    token = _called_off.set(called_off)
    try:
        yield
    finally:
        _called_off.reset(token)


def time_left() -> float | None:
    if (called_off := _called_off.get()) and called_off.is_set():
        return 0.0
    deadline = _deadline.get()
    return None if deadline is None else max(0.0, deadline - time.monotonic())


def check_time() -> None:
    if time_left() == 0:
        raise TimedOut


def wait_for(thread: Thread, while_waiting: Callable[[], None] | None = None) -> bool:
    """Whether `thread` ends before the deadline. Ctrl-C is heard meanwhile."""
    while thread.is_alive():
        if (seconds := time_left()) == 0:
            return False
        thread.join(min(_POLL_SECONDS, seconds or _POLL_SECONDS))
        if while_waiting:
            while_waiting()
    return True


def on_the_clock(items: Iterable[_Item]) -> Iterator[_Item]:
    """Pass `items` through, so that a long loop ends at the deadline."""
    for index, item in enumerate(items):
        if index % _ITEMS_BETWEEN_CHECKS == 0:
            check_time()
        yield item
