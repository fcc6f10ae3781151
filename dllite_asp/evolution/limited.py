"""Searches under a time limit. Most start from the default outcome, so as to have a result.

A result is of no use without its rescue, so that has to fit within the limit too.
"""

from collections.abc import Callable
from contextlib import nullcontext, suppress
from dataclasses import replace
from functools import cache
from time import monotonic

from dllite_asp import clock
from dllite_asp.errors import TimedOut, caution
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.change import Change, bounded_like, delta_of
from dllite_asp.evolution.cheapest import cheapest, for_the_optimum
from dllite_asp.evolution.default import can_be_swept, default, first_outcome, swept
from dllite_asp.evolution.widtio import widtio
from dllite_asp.search.criteria import Criterion
from dllite_asp.search.thinned import is_hopeless

_MOST_SECONDS_FOR_A_REPORT = 1.0
_MOST_FACTS_WITHOUT_A_START = 30_000
"""With more facts, the default outcome can come far sooner than the dispute, as it sifts them."""


def default_in_time(evolution: Evolution) -> Change:
    with clock.grace():
        return _rescued(default(evolution))


def cheapest_in_time(evolution: Evolution) -> Change:
    if evolution.task.is_terminological:
        # The first outcome that this search finds is the default one, and needs no rescue.
        with clock.time_limit(_time_to_search(0)):
            return cheapest(evolution)
    since = monotonic()
    with clock.grace():
        is_limited, facts = clock.time_left() is not None, evolution.problem.old.facts
        needs_a_start = is_limited and len(facts) > _MOST_FACTS_WITHOUT_A_START
    if not needs_a_start:
        evolution = for_the_optimum(evolution)
    if evolution.oracle.implies:
        # This search has an outcome about as soon as the default would, and a cheaper one.
        # The rescue takes about as long as the dispute did.
        seconds = _time_to_search(monotonic() - since)
        with nullcontext() if seconds is None else clock.moment(seconds):
            change = cheapest(evolution)
        with clock.grace():
            return _rescued(change)
    if clock.time_left() is not None and can_be_swept(evolution):
        # Without a rescue, the default outcome can wait. It takes about as long as the dispute.
        with clock.grace():
            evolution.oracle.localise()
        return _cheaper(
            evolution, _time_to_search(2 * (monotonic() - since)), cache(lambda: swept(evolution))
        )
    start, seconds = _start(evolution)
    if start is None:
        return _within(seconds, lambda: cheapest(evolution))
    if start.optimal:
        return replace(start, lower_bound=start.cost)
    return _cheaper(evolution, seconds, lambda: start)


def _cheaper(evolution: Evolution, seconds: float | None, fallback: Callable[[], Change]) -> Change:
    """Return what a search finds in so many seconds, unless the default outcome costs less."""
    found, cost = None, evolution.valuation.cost_vector
    with suppress(TimedOut), clock.sharp(), clock.time_limit(seconds):
        evolution = for_the_optimum(evolution)
        if not evolution.oracle.implies and is_hopeless(evolution.problem, seconds):
            evolution = evolution.thinned()
            if evolution.oracle.is_lazy:
                caution("Too many derived axioms are in dispute to search among them in this time.")
        found = cheapest(evolution)
    with clock.grace():
        if found:
            with suppress(TimedOut):
                if found.timed_out and cost(fallback().dropped) < cost(found.dropped):
                    found = bounded_like(fallback(), found)
            with suppress(TimedOut):
                return _rescued(found)
        start = fallback()
    start = bounded_like(start, found) if found else replace(start, lower_bound=0)
    return replace(start, timed_out=not start.optimal)


def widtio_in_time(evolution: Evolution, criterion: Criterion) -> Change:
    start, seconds = _start(evolution)
    if start is None:
        return _within(seconds, lambda: widtio(evolution, criterion))
    with suppress(TimedOut):
        if not is_hopeless(evolution.problem, seconds):
            # To drop all that is still in doubt leaves far more to rescue than the default does.
            return _within(seconds and seconds * 2 / 3, lambda: widtio(evolution, criterion))
        with clock.sharp():
            return _within(None, lambda: widtio(evolution, criterion, searching=False))
    caution(
        "There was no time to drop all that is in doubt. This is the default outcome instead, "
        "which may keep what another outcome drops."
    )
    delta = delta_of(start)
    return Change(
        replace(delta, find_rescued=lambda _: delta.rescued, stands_in=True), timed_out=True
    )


def _start(evolution: Evolution) -> tuple[Change | None, float | None]:
    """Return the default outcome if it may be needed, and the seconds left for a search."""
    if clock.time_left() is None:
        return None, None
    with clock.grace():
        start, since = first_outcome(evolution), monotonic()
        if start:
            _rescued(start)
    # Another outcome may have more to rescue.
    return start, _time_to_search(2 * (monotonic() - since))


def _time_to_search(for_the_rescue: float) -> float | None:
    left = clock.time_left()
    return left and max(0.0, left - for_the_rescue - min(left / 10, _MOST_SECONDS_FOR_A_REPORT))


def _within(seconds: float | None, search: Callable[[], Change]) -> Change:
    with clock.time_limit(seconds):
        change = search()
    with clock.grace():
        return _rescued(change)


def _rescued(change: Change) -> Change:
    """Without a limit, the rescue waits until it is asked for."""
    if clock.time_left() is not None:
        delta_of(change).rescued  # noqa: B018
    return change
