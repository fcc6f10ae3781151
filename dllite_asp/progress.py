"""Tells whoever listens what a long run is doing."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


@dataclass(frozen=True)
class Progress:
    """The `phase` is "reading", "finding conflicts", "searching", "rescuing", "writing" or such.

    In a search for the optimum, its cost lies between `lower` and `upper`.
    """

    phase: str
    lower: float | None = None
    upper: float | None = None
    done: float | None = None
    """`done` is the share of a large file that has been parsed, from 0 to 1."""


Listener = Callable[[Progress], None]
_listeners: ContextVar[tuple[Listener, ...]] = ContextVar("listeners", default=())


@contextmanager
def watching(listener: Listener) -> Iterator[None]:
    """Call `listener` with each step of the work inside the block."""
    token = _listeners.set((*_listeners.get(), listener))
    try:
        yield
    finally:
        _listeners.reset(token)


@contextmanager
def muted() -> Iterator[None]:
    """Tell nobody of the steps inside the block, which are too small to matter."""
    token = _listeners.set(())
    try:
        yield
    finally:
        _listeners.reset(token)


def tell(
    phase: str, lower: float | None = None, upper: float | None = None, *, done: float | None = None
) -> None:
    for listener in _listeners.get():
        listener(Progress(phase, lower, upper, done))
