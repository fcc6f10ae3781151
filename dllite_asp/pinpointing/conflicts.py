"""A minimal conflict as a value, and the errors that carry one."""

from collections.abc import Iterable
from typing import Self

from dllite_asp.errors import Error
from dllite_asp.model.assertions import Assertion
from dllite_asp.model.expressions import Expression

NOT_SIMPLE = "it leaves OWL 2 DL, which needs a simple property in place of "
"""A `reason` begins so where a composite role stands under a cardinality or the like."""


class Conflict(tuple[Assertion, ...]):
    """A minimal set of assertions that cannot hold together: a MUS or, among axioms, a MIPS."""

    empty: Expression | None
    """The concept or role that the conflict leaves empty, or None if it has no model at all."""

    reason: tuple[str | Assertion | Expression, ...]
    """An operator that removes more than contradictions gives a reason, as pieces of a sentence."""

    def __new__(
        cls,
        assertions: Iterable[Assertion],
        empty: Expression | None = None,
        reason: tuple[str | Assertion | Expression, ...] = (),
    ) -> Self:
        conflict = super().__new__(cls, assertions)
        conflict.reason = reason
        conflict.empty = empty
        return conflict


class ConflictError(Error):
    def __init__(self, message: str, conflict: Conflict) -> None:
        super().__init__("\n  ".join([message, *map(str, conflict)]))
        self.message = message
        self.conflict = conflict

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.message, self.conflict)


class NoResult(ConflictError):
    """The new knowledge and the protected part contradict each other."""


class Incoherent(ConflictError):
    """The operation needs a coherent knowledge base."""
