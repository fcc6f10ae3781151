"""The errors that any layer may raise."""

import errno
import inspect
import warnings
from enum import Enum
from typing import Self

NO_ROOM = (errno.ENOSPC, errno.EFBIG, errno.EDQUOT)


class Error(Exception):
    """All errors that this package raises on purpose derive from this one."""


class InputError(Error):
    """The input or the usage is bad. The error says where, why, and what to do about it."""

    def __init__(
        self,
        cause: str,
        *,
        remedy: str | None = None,
        file: str | None = None,
        line: int | None = None,
    ) -> None:
        self.cause = cause
        self.remedy = remedy
        self.file = file
        self.line = line
        place = ":".join(str(part) for part in (file, line) if part is not None)
        message = f"{place}: {cause}" if place else cause
        super().__init__(f"{message}\n{remedy}" if remedy else message)


class Meaningless(InputError):
    """Options that are each in order have no meaning together, or for this input."""


class Undefined(Meaningless):
    """An operator is not defined for a construct in its input."""

    def __init__(self, operator: str, constructs: str) -> None:
        remedy = "Remove those assertions, or use another operation. The manual's limits say more."
        super().__init__(f"{operator} is not defined for {constructs}", remedy=remedy)
        self._arguments = operator, constructs

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), self._arguments


class TimedOut(Error):
    """Time ran out before there was anything to give."""

    def __init__(self, message: str = "time ran out before a first result") -> None:
        super().__init__(message)


class Caveat(UserWarning):
    """A caveat warns of something in the input that limits what an answer is worth."""


class Topic(Enum):
    """A topic is a kind of routine warning, with its wording for one case and for several."""

    CARRIED = (
        "part of an axiom is carried, not reasoned with (see --full-owl)",
        "parts of axioms are carried, not reasoned with (see --full-owl)",
    )
    CARRIED_CELL = "cell is carried, not reasoned with", "cells are carried, not reasoned with"
    NOT_IMPORTED = "import is not found", "imports are not found"
    SPECIALISED = (
        "functionality binds named individuals only",
        "functionalities bind named individuals only",
    )
    GUESSED = "property's kind is guessed", "properties' kinds are guessed"
    MAPPED_ALONE = "mapped name's kind is guessed", "mapped names' kinds are guessed"
    HEADER = "header gives way to the old one", "headers give way to the old one"
    PUNNED = "name is both concept and property", "names are both concept and property"


class Routine(str):
    """A routine caveat is one that a command may sum up with others, as `cases` of its `topic`."""

    __slots__ = ("cases", "topic")
    topic: Topic
    cases: int

    def __new__(cls, text: str, topic: Topic, cases: int = 1) -> Self:
        routine = super().__new__(cls, text)
        routine.topic, routine.cases = topic, cases
        return routine

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (str(self), self.topic, self.cases)


class Unproven(str):
    """Such a caveat says that the OWL reasoner may have accepted an incoherent result."""

    __slots__ = ()


class Unread(str):
    """Such a caveat says that an input holds more than the knowledge base that was read from it."""

    __slots__ = ()


def caution(caveat: str) -> None:
    """Issue a `Caveat` warning that points at the first caller outside this package."""
    frame, depth = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("dllite_asp"):
        frame, depth = frame.f_back, depth + 1
    warnings.warn(caveat, Caveat, stacklevel=depth)
