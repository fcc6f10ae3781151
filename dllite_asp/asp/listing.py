"""The models of one program, found as they are needed."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count

from dllite_asp import clock
from dllite_asp.asp import solver
from dllite_asp.asp.atoms import Atoms
from dllite_asp.errors import TimedOut

_FIRST_BATCH = 16
_BATCH_GROWTH = 8
_MOST_HELD_FOR_ONE = 20_000


class Listing:
    """A longer list is found by searching again, which gives the same order.

    That costs a constant factor, and leaves no solver waiting for a caller who never comes back.
    """

    def __init__(self, program: str, options: Sequence[str]) -> None:
        self._program = program
        self._options = options
        self._models: Sequence[solver.Model] = ()
        self._all_held = False
        self.found = 0
        self.exhausted = False
        """Whether `found` is the number of all models."""

    def __iter__(self) -> Iterator[Atoms]:
        for index in count():
            if (atoms := self.at(index)) is None:
                return
            yield atoms

    def at(self, index: int) -> Atoms | None:
        return self._models[index].atoms if self.hold(index + 1) > index else None

    def only(self, index: int) -> Atoms:
        """Return one model. If it lies too far on to hold all before it, it gets its own search."""
        if index < _MOST_HELD_FOR_ONE:
            self.hold(index + 1)
            return self._models[index].atoms
        search = solver.finished(self._program, self._options, limit=index + 1, keep="last")
        return search.models[0].atoms

    def hold(self, wanted: int) -> int:
        """Have the first `wanted` models at hand, and return how many of them exist."""
        if wanted > len(self._models) and not self._all_held:
            limit = max(_FIRST_BATCH, wanted, _BATCH_GROWTH * len(self._models))
            search = solver.finished(self._program, self._options, limit=limit)
            self._models, self._all_held = search.models, search.exhausted
            self._note(search)
        return min(wanted, len(self._models))

    def count(self, limit: int = 0) -> None:
        """Raise `found` up to `limit`, or to the end, or until time runs out."""
        if not (self.found or self.exhausted):
            # Most lists are short, and are asked for next.
            with suppress(TimedOut):
                self.hold(1)
        if not self.exhausted and not 0 < limit <= self.found and clock.time_left() != 0:
            search = solver.Search(self._program, self._options, limit=limit, keep="none")
            search.wait()
            self._note(search)

    def _note(self, search: solver.Search | solver.Found) -> None:
        # Read first: a cancelled search may still be finding models.
        self.exhausted |= search.exhausted
        self.found = max(self.found, search.found)
