"""The cheapest outcomes in order: the cheapest sums of detours from an optimum."""

from collections.abc import Iterator, Set
from contextlib import suppress
from heapq import merge
from itertools import islice
from operator import add, attrgetter, sub
from typing import NamedTuple

from dllite_asp import clock
from dllite_asp.errors import TimedOut
from dllite_asp.evolution import limited
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.change import Change, outcomes_frame
from dllite_asp.evolution.results import change_of
from dllite_asp.model.assertions import Assertion
from dllite_asp.model.frames import Frame
from dllite_asp.search.components import IsomorphismClass
from dllite_asp.search.encoding import Encoding
from dllite_asp.search.others import next_cheapest
from dllite_asp.search.subproblems import Subproblem


class Ranking(list[Change]):
    """Outcomes in the order of cost. No outcome that is missing costs less than the last."""

    complete = True
    """False if time ran out. It is then shorter than was asked for, and if not even the optimum was
    proven, it holds just the cheapest that was found, marked `timed_out`."""

    def to_pandas(self) -> Frame:
        return outcomes_frame(self)


class _Detour(NamedTuple):
    extra: tuple[int, ...]
    """A detour costs so much more than the optimum, on each level."""
    turned: tuple[Assertion, ...] = ()
    """The candidates that the detour keeps and the optimum drops, or the other way round."""


def ranking_of(evolution: Evolution, size: int, *, only_optimal: bool) -> Ranking:
    first = limited.cheapest_in_time(evolution)
    ranking, optimum = Ranking([first]), frozenset(first.dropped)
    free = (0,) * len(evolution.valuation.cost_vector(()))
    best = [_Detour(free)]
    ranking.complete = False
    if first.timed_out:
        return ranking
    with suppress(TimedOut):
        clock.check_time()
        # Small decisions come first, since enough ties among them leave the others out.
        for subproblem in sorted(evolution.subproblems(evolution.by_cost), key=attrgetter("size")):
            if len(best) == size and best[-1].extra == free:
                break
            bound = best[-1].extra if len(best) == size else None
            ways = _detours(evolution, subproblem, optimum, size - 1, bound, only_optimal)
            for detours in ways:
                best = list(islice(merge(best, *_sums(best, detours), key=_by_extra), size))
        ranking.complete = True
    for detour in best[1:]:
        if ranking.complete or (first.optimal and detour.extra == free):
            dropped = optimum.symmetric_difference(detour.turned)
            ranking.append(change_of(evolution, dropped, optimal=detour.extra == free))
    return ranking


_by_extra = attrgetter("extra")


def _sums(best: list[_Detour], detours: list[_Detour]) -> Iterator[Iterator[_Detour]]:
    def after(detour: _Detour) -> Iterator[_Detour]:
        for each in clock.on_the_clock(best):
            yield _Detour(tuple(map(add, each.extra, detour.extra)), each.turned + detour.turned)

    return map(after, detours)


def _detours(
    evolution: Evolution,
    subproblem: Subproblem,
    optimum: Set[Assertion],
    wanted: int,
    bound: tuple[int, ...] | None,
    only_optimal: bool,
) -> Iterator[list[_Detour]]:
    """Yield the cheapest detours below `bound`, for each decision that may come into question."""
    if subproblem.is_tied:
        # Each outcome may need a copy of its own to differ in, and each axiom one to block it.
        dispute = evolution.dispute
        bearing = (len(alike.form.axioms_bearing_on_it(dispute)) for alike in subproblem.classes)
        piece = subproblem.split(wanted + 1 + max(bearing, default=0))
    else:
        (alike,) = subproblem.classes
        piece = Subproblem(classes=[IsomorphismClass(alike.form, alike.copies[:1])])
    encoding, cost = Encoding(evolution.dispute, piece), evolution.valuation.cost_vector
    start = encoding.items_among(optimum)
    least = cost(encoding.candidates(start))
    found = []
    for dropped in islice(next_cheapest(encoding, start), wanted):
        extra = tuple(map(sub, cost(encoding.candidates(dropped)), least))
        if (bound is not None and extra >= bound) or (only_optimal and any(extra)):
            break
        found.append((extra, dropped ^ start))
    if subproblem.is_tied:
        yield [_Detour(extra, tuple(encoding.candidates(items))) for extra, items in found]
        return
    for copy in range(min(wanted, len(alike.copies)) if found else 0):
        yield [_Detour(extra, tuple(alike.members(copy, items))) for extra, items in found]
