"""The open candidates that are most worth deciding next.

A candidate is open if some outcome keeps it and another drops it. The nearer its share is to a
half, the more an answer tells. Where a decision cannot be counted soon, its shares are estimated
from some varied outcomes. The order may then be off, but not what is open, or a cost.
"""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, fields
from fractions import Fraction
from itertools import chain, islice
from random import Random

from dllite_asp import clock
from dllite_asp.errors import TimedOut
from dllite_asp.evolution.bold import Evolution
from dllite_asp.model.assertions import Assertion, sort_key
from dllite_asp.model.frames import Frame, columns_about, frame
from dllite_asp.model.shown import names_in, shown
from dllite_asp.search import brave
from dllite_asp.search.criteria import Criterion
from dllite_asp.search.encoding import Encoding
from dllite_asp.search.greedy import Reordering
from dllite_asp.search.subproblems import Subproblem
from dllite_asp.spaces.cases import factor_of
from dllite_asp.spaces.listing import OutcomeListing
from dllite_asp.spaces.prices import Prices

_SECONDS_FOR_SHARES = 5.0
_MOST_ITEMS_COUNTED = 1_000
"""Beyond this, the grounding for the counter may take long, and nothing can stop it."""
_VARIED = 48
_MOST_SINGLES = 8


@dataclass(frozen=True)
class Question:
    candidate: Assertion
    cost_if_kept: float
    cost_if_dropped: float
    asserted: bool
    like: int
    """How many other candidates raise the same question: twins, and facts of like individuals."""
    proven: bool
    """The costs are not proven if time ran out, and may then be higher than the least."""
    share: float | None = None
    """The part of the outcomes that keep the candidate, or None if those were not counted."""


class Questions(list[Question]):
    complete = True
    """The list is not complete if time ran out before it had as many as were asked for."""

    def to_pandas(self) -> Frame:
        names = [each.name for each in fields(Question)[1:]]
        figures = {name: [getattr(each, name) for each in self] for name in names}
        return frame(columns_about(each.candidate for each in self) | figures)


@dataclass(frozen=True)
class Open:
    """An item that is open, with all the candidates that it stands for."""

    candidates: list[Assertion]
    share: Fraction
    is_counted: bool
    repeats: int = 0
    """So many earlier items split the outcomes in the same ratio, and likely in the same way."""

    @property
    def evenness(self) -> Fraction:
        return min(self.share, 1 - self.share)


class OpenItems:
    """The open items of one subproblem."""

    def __init__(
        self,
        evolution: Evolution,
        subproblem: Subproblem,
        criterion: Criterion,
        seconds: float = _SECONDS_FOR_SHARES,
    ) -> None:
        """The shares are estimated if they take more than `seconds` to count."""
        self._problem = evolution.dispute, subproblem, criterion
        self._encoding, self._shares = Encoding(evolution.dispute, subproblem), {}
        self._is_counted = False
        if subproblem.size <= _MOST_ITEMS_COUNTED:
            with suppress(TimedOut), clock.share(1 / 2), clock.time_limit(seconds):
                firsts = [self._encoding.twins(item)[0][:1] for item in range(subproblem.size)]
                self._shares = dict(enumerate(factor_of(*self._problem, {}).keeping(firsts)))
                self._is_counted = True
        if not self._is_counted:
            self._estimate()

    def _estimate(self) -> None:
        dispute, subproblem, criterion = self._problem
        self._encoding = encoding = Encoding(
            dispute, subproblem.split(_MOST_SINGLES * subproblem.is_tied)
        )
        if criterion.priced:
            outcomes = list(islice(OutcomeListing(encoding, criterion), _VARIED))
        else:
            reordering, dice = Reordering(encoding), Random(0)
            outcomes = [reordering.at_random(dice) for _ in range(_VARIED)]
        dropping = sorted(Counter(chain(*outcomes)).items())
        self._shares = {item: 1 - Fraction(times, len(outcomes)) for item, times in dropping}

    def seen(self) -> Iterator[Open]:
        """Yield the items that the shares show to be open."""
        told, ratios, written = set[Assertion](), Counter[Fraction](), self._encoding.written()
        for item in sorted(self._shares, key=lambda each: each not in written):
            candidates, share = self._encoding.candidates([item], unsplit=True), self._shares[item]
            if 0 < share < 1 and candidates[0] not in told:
                told.update(candidates)
                ratio = min(share, 1 - share)
                yield Open(candidates, share, self._is_counted, ratios[ratio] * self._is_counted)
                ratios[ratio] += 1

    def others(self) -> Iterator[Open]:
        if not self._is_counted:
            sometimes = brave.droppable(*self._problem).keys() & brave.keepable(*self._problem)
            sometimes.difference_update(*(each.candidates for each in self.seen()))
            yield from (Open([each], Fraction(0), is_counted=False) for each in sometimes)


Telling = list[tuple[Assertion, Open]]


def most_telling(evolution: Evolution, criterion: Criterion, size: int) -> Telling:
    """Return open candidates: asserted first, repeats last, and else the largest decision first."""
    asserted = evolution.dispute.asserted
    ranked: list[tuple[tuple[bool, int, int, Fraction], Assertion, Open]] = []

    def consider(turn: int, items: Iterator[Open]) -> None:
        for each in items:
            for derived in False, True:
                own = (a for a in each.candidates if (a not in asserted) == derived)
                for number, candidate in enumerate(islice(own, size), start=each.repeats):
                    ranked.append(((derived, number, turn, -each.evenness), candidate, each))
        ranked.sort(key=lambda entry: (entry[0], sort_key(entry[1])))
        del ranked[size:]

    looked_at = []
    subproblems = evolution.subproblems(evolution.colouring_for(criterion))
    for turn, subproblem in enumerate(sorted(subproblems, key=_extent, reverse=True)):
        if len(ranked) == size and ranked[-1][0][:2] == (False, 0):
            break
        looked_at.append(OpenItems(evolution, subproblem, criterion))
        consider(turn, looked_at[-1].seen())
    if len(ranked) < size or ranked[-1][0][0]:
        for turn, items in enumerate(looked_at):
            consider(turn, items.others())
    return [entry[1:] for entry in ranked]


def _extent(subproblem: Subproblem) -> int:
    if subproblem.is_tied:
        return len(subproblem.candidates())
    return sum(map(len, subproblem.classes[0].copies[0]))


def questions_of(prices: Prices, telling: Telling, *, counted: bool = True) -> Questions:
    """The shares are not `counted` if they go by only some of the conflicts."""
    questions, cheapest = Questions(), prices.cheapest
    for done, (candidate, item) in enumerate(telling):
        try:
            clock.check_time()
            with clock.share(1 / (len(telling) - done)):
                other = prices.other_way(candidate)
        except TimedOut:
            questions.complete = False
            break
        if other is None:
            # It only looked open while some conflicts were unknown.
            continue
        costs = prices.cost(cheapest.dropped), prices.cost(other.dropped)
        kept, dropped = costs[::-1] if candidate in cheapest.dropped else costs
        is_asserted = candidate in prices.evolution.dispute.asserted
        proven = cheapest.proven and other.proven
        like, share = (
            len(item.candidates) - 1,
            float(item.share) if counted and item.is_counted else None,
        )
        questions.append(Question(candidate, kept, dropped, is_asserted, like, proven, share))
    problem = prices.evolution.problem
    return shown(questions, names_in(each for each, _ in telling), problem.old, problem.new)
