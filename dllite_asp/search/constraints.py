"""A constraint adds conflicts to those of DL-Lite. A lazy oracle shows it one set at a time."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence, Set
from functools import cached_property

from dllite_asp.model.assertions import Assertion, sort_key
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.pinpointing.quickxplain import quickxplain

Scope = frozenset[Assertion]
Weakest = Callable[[Iterable[Assertion]], Assertion]
"""Of some assertions that may go, this returns the one that BoldEvol would give up."""


class Constraint(ABC):
    caveats: Sequence[str] = ()
    """The reasons why a set in which it finds no conflict may have one."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    @abstractmethod
    def conflicts_among(self, holding: Set[Assertion], weakest: Weakest) -> Iterable[Conflict]:
        """Yield some parts of `holding` that cannot hold together, and none only if there is none.

        The parts need not be minimal, but more assertions must never undo a conflict. On the
        closure basis, a set has to have a conflict if what follows from it has one.
        """

    @cached_property
    def involved(self) -> Scope:
        """What is written, and may be in a conflict. The fewer, the faster."""
        return frozenset(self.problem.everything)

    def scopes(self) -> list[Scope]:
        """Return sets of involved assertions, such that each minimal conflict lies in one."""
        return [self.involved]

    def explained(self, learnt: Conflict) -> Conflict:
        """Make a conflict minimal in all its assertions, the fixed ones too."""

        def first_in(some: Iterable[Assertion]) -> Conflict | None:
            return next(iter(self.conflicts_among(set(some), _last)), None)

        needed = quickxplain(sorted(learnt, key=sort_key), lambda some: first_in(some) is not None)
        return first_in(needed) or Conflict(needed, learnt.empty, learnt.reason)

    def needed(self, rest: KnowledgeBase, rescued: KnowledgeBase) -> KnowledgeBase:
        """Leave out of `rescued` what follows from the others and the `rest`, beyond DL-Lite."""
        return rescued


def _last(assertions: Iterable[Assertion]) -> Assertion:
    return max(assertions, key=sort_key)
