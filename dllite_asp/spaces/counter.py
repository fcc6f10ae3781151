"""The outcomes of an encoding, as the models of a formula."""

from collections.abc import Sequence
from random import Random

from dllite_asp import clock
from dllite_asp.asp import solver
from dllite_asp.counting.completion import MOST_RULES, completion
from dllite_asp.counting.tally import Tally
from dllite_asp.pinpointing.item_graph import Items
from dllite_asp.search.encoding import Encoding
from dllite_asp.search.greedy import Reordering
from dllite_asp.spaces.count import Count


class OutcomeCounter:
    def __init__(self, encoding: Encoding, reordering: Reordering) -> None:
        self._encoding, self._reordering = encoding, reordering
        self._tally: Tally | None = None
        self._items: dict[int, int] = {}
        """Each chosen variable stands for an item. The other items follow from these."""

    @property
    def known(self) -> Count:
        tally = self._tally
        return Count(tally.at_least, tally.exact) if tally else Count(0, exact=False)

    def improve(self) -> None:
        clock.check_time()
        if not self._tally:
            with clock.grace():
                text = self._encoding.program("search/best", maximal=True, closed=True)
                formula, variables = completion(solver.grounded(text, "keep", MOST_RULES))
            self._items = {variable: item for item, variable in variables.items()}
            # A user's rules may have choices of their own.
            projected = bool(self._encoding.subproblem.rules)
            self._tally = Tally(formula, self._favouring, projected=projected)
        self._tally.improve()

    def draw(self, dice: Random) -> Items:
        assert self._tally
        kept = sorted(self._items[variable] for variable in self._tally.draw(dice))
        if followers := self._encoding.items.difference(self._items.values()):
            return self._reordering.dropped([*kept, *sorted(followers)])
        return self._encoding.items.difference(kept)

    def _favouring(self, variables: Sequence[int]) -> list[int]:
        dropped = self._reordering.dropped([self._items[variable] for variable in variables])
        return [variable for variable in variables if self._items[variable] not in dropped]
