"""BoldEvol (Calvanese, Kharlamov, Nutt, Zheleznyakov 2010, Figure 1), as one call of the solver."""

from collections.abc import Sequence
from random import Random

from dllite_asp.asp import solver
from dllite_asp.asp.templates import fact, term
from dllite_asp.pinpointing.item_graph import Items
from dllite_asp.search.encoding import Encoding, items_in

MOST_TURNS = 32_000  # clingo's heuristic levels have 16 bits.
_ORDERS_IN_A_SESSION = 50
"""Each order in a session makes the later ones a little slower."""


def greedy(encoding: Encoding, turns: list[list[int]] | None = None) -> Items | None:
    """Return what BoldEvol drops, or None if there is no outcome."""
    turns = turns or encoding.in_order()
    decided: list[str] = []
    dropped: Items = frozenset()
    for start in range(0, len(turns) or 1, MOST_TURNS):
        batch = turns[start : start + MOST_TURNS]
        precedences = [
            fact("precedence", item, MOST_TURNS - n)
            for n, turn in enumerate(batch)
            for item in turn
        ]
        text = encoding.program("search/greedy", [*decided, *precedences])
        if (atoms := solver.first_model(text, solver.FOLLOW_HEURISTIC)) is None:
            return None
        dropped = items_in(atoms)
        decided += (fact("must_keep", i) for turn in batch for i in turn if i not in dropped)
    return dropped


class Reordering:
    """Runs BoldEvol in one order after another, on a problem that has an outcome."""

    def __init__(self, encoding: Encoding) -> None:
        self._encoding = encoding
        self._session: solver.Session | None = None
        self._orders = 0

    def dropped(self, first: Sequence[int]) -> Items:
        """Return what BoldEvol drops if it takes the `first` items before all others."""
        encoding = self._encoding
        order = [*first, *sorted(encoding.items.difference(first))]
        if len(order) > MOST_TURNS:
            dropped = greedy(encoding, [[item] for item in order])
            assert dropped is not None
            return dropped
        # A session that time has cut short must not be used again.
        session, self._session = self._session, None
        if not session or self._orders == _ORDERS_IN_A_SESSION:
            session, self._orders = solver.Session(solver.FOLLOW_HEURISTIC), 0
            session.extend(encoding.program("search/reordered"))
        self._orders += 1
        precedences = (
            fact("precedence", self._orders, item, MOST_TURNS - n) for n, item in enumerate(order)
        )
        session.extend("\n".join(precedences), term("order", self._orders))
        atoms = session.solve()
        assert atoms is not None
        self._session = session
        return items_in(atoms)

    def at_random(self, dice: Random) -> Items:
        items = sorted(self._encoding.items)
        return self.dropped(dice.sample(items, len(items)))
