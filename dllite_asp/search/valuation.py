"""In which order candidates are offered to BoldEvol, and what it costs to drop them."""

from collections import Counter
from collections.abc import Iterable, Mapping

from dllite_asp.model.assertions import Assertion, Disjointness, Fact, sort_key
from dllite_asp.model.facts import FactTable
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.preferences import Preferences, Rank
from dllite_asp.search.criteria import searched_kind
from dllite_asp.search.priority import depths_on_their_levels

Sources = Mapping[Assertion, frozenset[str]]
"""The sources map each asserted candidate to the files that assert it."""
Order = tuple[int | str, ...]
Cost = tuple[tuple[int, int], ...]
"""A cost is pairs of a level and a scaled weight, highest level first."""


def stage_of(order: Order) -> Order:
    """Return the part of an order that does not go by names."""
    return order[:5]


class Valuation:
    def __init__(
        self, preferences: Preferences, sources: Sources, disputed: Iterable[Assertion] = ()
    ) -> None:
        """The `disputed` candidates are needed only for `prefer` lines to have a say in `order`."""
        self._preferences = preferences
        self._sources = dict(sources)
        self.scale = preferences.scale
        self._kind = searched_kind(preferences) if preferences.preferred else ""
        self._ranks: dict[Assertion, Rank] = {}
        self.depths = depths_on_their_levels(set(map(self.rank_of, disputed)))
        """The depth of each rank, or None if `order` may go against a `prefer` line."""

    def learn_sources(self, sources: Sources) -> None:
        """An asserted fact has to be known with its files before it is asked about."""
        self._sources.update(sources)

    def is_asserted(self, candidate: Assertion) -> bool:
        return candidate in self._sources

    def standing(self, candidate: Assertion) -> tuple[int, int]:
        """Return the level and the scaled weight of a candidate."""
        return self._preferences.standing(candidate, self._sources.get(candidate))

    def rank_of(self, candidate: Assertion) -> Rank:
        if (rank := self._ranks.get(candidate)) is None:
            sources = self._sources.get(candidate)
            rank = self._ranks[candidate] = self._preferences.rank(candidate, sources, self._kind)
        return rank

    def order(self, candidate: Assertion) -> Order:
        """Return the key of a candidate's turn. Its last two fields name a fact's individuals."""
        sources = self._sources.get(candidate)
        level, weight = self._preferences.standing(candidate, sources)
        derived = sources is None
        depth = self.depths.get(self.rank_of(candidate), 0) if self.depths else 0
        return -level, depth, -weight, isinstance(candidate, Fact), derived, *sort_key(candidate)

    def takes_axioms_first(self, facts: FactTable) -> bool:
        """Whether it is sure that no candidate among or from `facts` comes before an axiom."""
        if not facts.predicates:
            return True
        return not self.depths and not self._preferences.may_favour_a_fact(facts.sources)

    def levels_of_derived_disjointness(self) -> set[int]:
        """Return the levels on which some derived disjointness axiom may lie."""
        levels = {0}
        for (kind, what), level in self._preferences.levels:
            if kind in ("derived", "axioms"):
                levels = {level}
            elif kind == "predicate" or isinstance(what, Disjointness):
                levels.add(level)
        return levels

    def cost(self, candidates: Iterable[Assertion]) -> Cost:
        totals: Counter[int] = Counter()
        for level, weight in map(self.standing, candidates):
            totals[level] += weight
        return tuple(sorted(totals.items(), reverse=True))

    def cost_vector(self, candidates: Iterable[Assertion]) -> list[int]:
        """Return the weight on every level, highest first, so that a lower vector is cheaper."""
        cost = dict(self.cost(candidates))
        levels = {0, *(level for _, level in self._preferences.levels)}
        return [cost.get(level, 0) for level in sorted(levels, reverse=True)]

    def price(self, dropped: KnowledgeBase, removed: FactTable) -> dict[int, float]:
        """Return the weight dropped on each level. `removed` are the asserted facts that go."""
        if not (self._preferences.levels or self._preferences.weights):
            return {0: len(dropped)} if dropped else {}
        for each, files in removed.with_sources().items():
            self._sources.setdefault(each, frozenset(filter(None, files)))
        return {level: self.in_units(weight) for level, weight in self.cost(dropped)}

    def in_units(self, *weights: int) -> float:
        """Sum scaled weights as the user counts them. A whole sum is an `int`."""
        whole, rest = divmod(sum(weights), self._preferences.scale)
        return sum(weights) / self._preferences.scale if rest else whole
