"""What some choices leave no choice about, and why."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from dllite_asp.model.assertions import Assertion, Fact, sort_key
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.search.criteria import MAXIMAL
from dllite_asp.search.subproblems import Subproblem
from dllite_asp.spaces.fates import Fates, fates_of
from dllite_asp.spaces.prices import Prices

_LIKE_FACTS = 3
_CULPRITS_ASKED = 12


@dataclass(frozen=True)
class Forced:
    candidate: Assertion
    like: int
    """So many more facts with the same predicate are forced the same way."""
    kept: bool
    because: Sequence[Assertion]
    """A candidate goes because of a conflict whose rest stays. It stays because a rival goes.
    This is empty if there is no reason as short as that."""


def fates_given(prices: Prices, unforced: Fates) -> Fates:
    """Return the fates under the choices made. The `unforced` ones hold where none was made."""
    touched = list(filter(_has_musts, prices.subproblems))
    near = {candidate for each in touched for candidate in each.candidates()}
    elsewhere = {candidate: fate for candidate, fate in unforced.items() if candidate not in near}
    return Fates(elsewhere | fates_of(prices.evolution.dispute, touched, MAXIMAL))


def _has_musts(subproblem: Subproblem) -> bool:
    return any(each.must_keep or each.must_drop for each in subproblem.colours())


class Forcing:
    """The candidates whose fate is settled `now`, was another `before`, and was not chosen."""

    def __init__(self, prices: Prices, before: Fates | None, now: Fates) -> None:
        """Without `before`, the candidates are those that no outcome ever keeps."""
        self._prices, self._now = prices, now
        musts, asserted = prices.evolution.preferences, prices.evolution.dispute.asserted
        # To take a choice back, or to make an exception to it, can turn a fate that was settled.
        changed = (
            now if before is None else [a for a in {*before, *now} if before.get(a) != now.get(a)]
        )
        self._settled = sorted(
            {a for a in changed if now.get(a) != "sometimes"} - musts.keep - musts.drop,
            key=lambda each: (each not in asserted, each not in now, sort_key(each)),
        )
        self._before = before or Fates()
        self.total = len(self._settled)

    def __iter__(self) -> Iterator[Forced]:
        """Yield the forced candidates, the asserted ones first."""
        groups: dict[object, list[Assertion]] = {}
        for each in self._settled:
            key = (each.predicate, each in self._now) if isinstance(each, Fact) else each
            groups.setdefault(key, []).append(each)
        for group in groups.values():
            many = len(group) > _LIKE_FACTS
            for each in group[: 1 if many else None]:
                is_kept = each not in self._now
                because = self._rivals.get(each, ()) if is_kept else self._blockers(each)
                yield Forced(each, (len(group) - 1) * many, is_kept, because)

    def _blockers(self, culprit: Assertion) -> Sequence[Assertion]:
        evolution = self._prices.evolution
        conflict = evolution.oracle.conflict_among(
            lambda a: a == culprit or a not in self._now, culprit
        )
        members = evolution.as_candidates(conflict or Conflict([]), self._now, culprit)
        return [each for each in members if each != culprit]

    @cached_property
    def _rivals(self) -> dict[Assertion, list[Assertion]]:
        evolution, dropped = self._prices.evolution, self._prices.cheapest.dropped
        lost = [a for a, fate in self._now.items() if fate == "never"]
        lost = [each for each in lost if self._before.get(each) != "never"]
        lost.sort(key=lambda each: (each not in evolution.preferences.drop, sort_key(each)))
        rivals: dict[Assertion, list[Assertion]] = {}
        for culprit in lost[:_CULPRITS_ASKED]:
            for each in evolution.conflict_of_candidates(dropped, culprit):
                rivals.setdefault(each, [culprit])
        return rivals
