"""The open candidates that are most worth deciding next.

A candidate is open if some outcome keeps it and another drops it. It settles as many candidates
as are no longer open once it is decided, on average over the outcomes. In a large decision that is
estimated from some varied outcomes. The order may then be off, but not what is open, or a cost.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from functools import cache, reduce
from itertools import islice
from math import comb
from operator import and_, or_
from random import Random

from dllite_asp import clock
from dllite_asp.errors import TimedOut
from dllite_asp.evolution.bold import Evolution
from dllite_asp.model.assertions import Assertion, sort_key
from dllite_asp.model.frames import Frame, columns_about, frame
from dllite_asp.model.shown import names_in, shown
from dllite_asp.pinpointing.item_graph import Items
from dllite_asp.search import brave
from dllite_asp.search.components import IsomorphismClass
from dllite_asp.search.criteria import Criterion
from dllite_asp.search.encoding import Encoding
from dllite_asp.search.greedy import Reordering
from dllite_asp.search.subproblems import Subproblem
from dllite_asp.spaces.listing import OutcomeListing
from dllite_asp.spaces.prices import Prices

_MOST_LISTED = 300
"""A decision with at most this many items and outcomes is judged by all its outcomes."""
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
    settles: float
    repeats: int = 0
    """So many earlier items split the outcomes in the same way, and so settle this one too."""


class OpenItems:
    """The open items of one subproblem."""

    def __init__(self, evolution: Evolution, subproblem: Subproblem, criterion: Criterion) -> None:
        self._dispute, self._subproblem, self._criterion = evolution.dispute, subproblem, criterion
        if subproblem.is_tied:
            piece = subproblem if subproblem.rules else subproblem.split(_MOST_SINGLES)
        else:
            (alike,) = subproblem.classes
            piece = Subproblem(
                classes=[IsomorphismClass(alike.form, alike.copies[:1], alike.copies)]
            )
        self._encoding = Encoding(self._dispute, piece)
        outcomes, listed = self._some_outcomes()
        self._outcomes = outcomes
        self._are_all = listed and all(len(alike.copies) == 1 for alike in piece.classes)
        sizes = [len(self._encoding.candidates([item])) for item in sorted(self._encoding.items)]
        self._settles = _settled_by(outcomes, sizes, estimating=not listed)

    def seen(self) -> Iterator[Open]:
        """Yield the items that the outcomes at hand show to be open."""
        told: set[Assertion] = set()
        splits: Counter[tuple[bool, ...]] = Counter()
        written = self._encoding.written()
        for item in sorted(self._settles, key=lambda i: (i not in written, -self._settles[i])):
            if (candidates := self._encoding.candidates([item], unsplit=True))[0] not in told:
                told.update(candidates)
                first = item in self._outcomes[0]
                split = tuple([(item in dropped) == first for dropped in self._outcomes])
                yield Open(candidates, self._settles[item], splits[split])
                splits[split] += 1

    def others(self) -> Iterator[Open]:
        if not self._are_all:
            problem = self._dispute, self._subproblem, self._criterion
            sometimes = brave.droppable(*problem).keys() & brave.keepable(*problem)
            sometimes.difference_update(*(each.candidates for each in self.seen()))
            yield from (Open([candidate], 0) for candidate in sometimes)

    def _some_outcomes(self) -> tuple[list[Items], bool]:
        """Return some outcomes, and whether they are all."""
        encoding = self._encoding
        if len(encoding.items) <= _MOST_LISTED or self._criterion.priced:
            listing = OutcomeListing(encoding, self._criterion)
            listing.listing.hold(_MOST_LISTED + 1)
            outcomes = list(islice(listing, _MOST_LISTED + 1))
            if len(outcomes) <= _MOST_LISTED or self._criterion.priced:
                return outcomes, len(outcomes) <= _MOST_LISTED
        reordering, dice = Reordering(encoding), Random(0)
        return [reordering.at_random(dice) for _ in range(_VARIED)], False


def _settled_by(
    outcomes: Sequence[Items], sizes: Sequence[int], *, estimating: bool
) -> dict[int, float]:
    """Score each item on which the outcomes differ. Sets of candidates are bit masks."""
    total = len(outcomes)
    dropping: dict[int, list[int]] = {}
    for number, dropped in enumerate(outcomes):
        for item in dropped:
            dropping.setdefault(item, []).append(number)
    differing = {item: own for item, own in sorted(dropping.items()) if len(own) < total}
    masks, width = [0] * total, 0
    by_share: dict[int, int] = defaultdict(int)
    for item, own in differing.items():
        mask = ((1 << sizes[item]) - 1) << width
        width += sizes[item]
        by_share[len(own)] |= mask
        for number in own:
            masks[number] |= mask

    @cache
    def counting(some: int) -> int:
        """Mask the candidates on which `some` outcomes would not agree by mere chance."""
        return sum(
            mask
            for share, mask in by_share.items()
            if not estimating
            or (comb(share, some) + comb(total - share, some)) * len(differing) < comb(total, some)
        )

    def settled(numbers: Sequence[int]) -> int:
        own = [masks[number] for number in numbers]
        varying = reduce(or_, own) ^ reduce(and_, own)
        return len(own) * max(1, (counting(len(own)) & ~varying).bit_count())

    def expected(own: Sequence[int]) -> float:
        others = list(set(range(total)).difference(own))
        # Of two that settle as much, the one that splits the outcomes more evenly tells more.
        evenness = len(own) * len(others) / total**2
        return (settled(own) + settled(others) + evenness) / total

    return {item: expected(own) for item, own in clock.on_the_clock(differing.items())}


def most_telling(
    evolution: Evolution, criterion: Criterion, size: int
) -> list[tuple[Assertion, int]]:
    """Return open candidates, each with the number like it: asserted first, and repeats last."""
    asserted = evolution.dispute.asserted
    ranked: list[tuple[tuple[bool, int, float], Assertion, int]] = []

    def consider(items: Iterator[Open]) -> None:
        for each in items:
            for derived in False, True:
                own = (a for a in each.candidates if (a not in asserted) == derived)
                for number, candidate in enumerate(islice(own, size), start=each.repeats):
                    key = derived, number, -each.settles
                    ranked.append((key, candidate, len(each.candidates) - 1))
        ranked.sort(key=lambda entry: (entry[0], sort_key(entry[1])))
        del ranked[size:]

    looked_at = []
    subproblems = evolution.subproblems(evolution.colouring_for(criterion))
    for subproblem in sorted(subproblems, key=_most_settled, reverse=True):
        if len(ranked) == size and ranked[-1][0] <= (False, 0, -_most_settled(subproblem)):
            break
        looked_at.append(OpenItems(evolution, subproblem, criterion))
        consider(looked_at[-1].seen())
    if len(ranked) < size or ranked[-1][0][0]:
        for items in looked_at:
            consider(items.others())
    return [(candidate, like) for _, candidate, like in ranked]


def _most_settled(subproblem: Subproblem) -> int:
    if subproblem.is_tied:
        return len(subproblem.candidates())
    return sum(map(len, subproblem.classes[0].copies[0]))


def questions_of(prices: Prices, telling: Sequence[tuple[Assertion, int]]) -> Questions:
    questions, cheapest = Questions(), prices.cheapest
    for done, (candidate, like) in enumerate(telling):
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
        questions.append(Question(candidate, kept, dropped, is_asserted, like, proven))
    problem = prices.evolution.problem
    return shown(questions, names_in(each for each, _ in telling), problem.old, problem.new)
