"""In which order candidates are offered to BoldEvol, and what it costs to drop them."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property

from dllite_asp.model.assertions import Assertion, Fact, sort_key
from dllite_asp.model.preferences import Preferences, Rank
from dllite_asp.pinpointing.dispute import Dispute
from dllite_asp.repairs.priority import depths_on_their_levels

Order = tuple[int | str, ...]
Cost = tuple[tuple[int, int], ...]
"""Level and scaled weight, highest level first."""


class Priorities:
    def __init__(self, dispute: Dispute, preferences: Preferences) -> None:
        self._dispute = dispute
        self._preferences = preferences
        self.scale = preferences.scale
        self._ranks: dict[Assertion, Rank] = {}

    def standing(self, candidate: Assertion) -> tuple[int, int]:
        """The level and the scaled weight of a candidate."""
        return self._preferences.standing(candidate, self._dispute.asserted.get(candidate))

    def rank_of(self, candidate: Assertion) -> Rank:
        if (rank := self._ranks.get(candidate)) is None:
            sources = self._dispute.asserted.get(candidate)
            rank = self._ranks[candidate] = self._preferences.rank(candidate, sources)
        return rank

    @cached_property
    def depths(self) -> dict[Rank, int] | None:
        """None if `order` may go against a `prefer` line."""
        dispute = self._dispute
        if not (self._preferences.preferred and self._preferences.over):
            return {}
        candidates = {*dispute.axioms, *dispute.memberships, *dispute.listed_with} - dispute.fixed
        return depths_on_their_levels(set(map(self.rank_of, candidates)))

    def order(self, candidate: Assertion) -> Order:
        """Lower comes first. The last two fields of a fact's order name its individuals."""
        sources = self._dispute.asserted.get(candidate)
        level, weight = self._preferences.standing(candidate, sources)
        derived = sources is None
        depth = self.depths.get(self.rank_of(candidate), 0) if self.depths else 0
        return -level, depth, -weight, isinstance(candidate, Fact), derived, *sort_key(candidate)

    def cost(self, candidates: Iterable[Assertion]) -> Cost:
        totals: Counter[int] = Counter()
        for level, weight in map(self.standing, candidates):
            totals[level] += weight
        return tuple(sorted(totals.items(), reverse=True))

    def rank(self, candidates: Iterable[Assertion]) -> list[int]:
        """Lower is cheaper."""
        cost = dict(self.cost(candidates))
        levels = {0, *(level for _, level in self._preferences.levels)}
        return [cost.get(level, 0) for level in sorted(levels, reverse=True)]

    def price(self, candidates: Iterable[Assertion]) -> dict[int, float]:
        return {level: self.in_units(weight) for level, weight in self.cost(candidates)}

    def in_units(self, *weights: int) -> float:
        """The sum of scaled weights as the user counts it: an `int` if it is whole."""
        whole, rest = divmod(sum(weights), self._preferences.scale)
        return sum(weights) / self._preferences.scale if rest else whole
