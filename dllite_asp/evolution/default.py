"""The default outcome, and whether there is any.

The paper's BoldEvol takes candidates in any order. Ours takes them in the order of the valuation.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from dllite_asp import clock
from dllite_asp.errors import TimedOut
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.change import Change, delta_of
from dllite_asp.evolution.results import (
    change_by,
    change_of,
    repeated,
    unchecked,
    with_all_conflicts,
)
from dllite_asp.evolution.stages import Stages
from dllite_asp.model.assertions import Assertion
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.search.criteria import MAXIMAL, Criterion
from dllite_asp.search.encoding import Encoding
from dllite_asp.search.greedy import greedy
from dllite_asp.search.hitting_sets import NoOutcome
from dllite_asp.search.lazy_oracle import LazyOracle
from dllite_asp.search.oracle import refine
from dllite_asp.search.sweep import Sweep
from dllite_asp.search.thinned import Thinned, can_be_thinned

_Found = tuple[list[Assertion], Encoding]
_MOST_FOR_ONE_SWEEP = 6
"""On so few assertions, the whole dispute takes fewer programs than the stages do."""


def default(evolution: Evolution) -> Change:
    evolution.task.insist_on_using_the_rules(MAXIMAL)
    evolution = evolution.exact() if evolution.task.is_filtered else evolution
    try:
        with clock.grace():
            if _is_tiny(evolution.problem) and _is_plain(evolution):
                evolution.insist_on_a_result()
                return swept(evolution)
            if change := first_outcome(evolution):
                return change
            if not (found := _by_search(evolution)):
                raise evolution.no_outcome()
    except TimedOut as error:
        return unchecked(evolution, error)
    dropped, encoding = found
    if evolution.oracle.is_lazy:
        return change_of(evolution, dropped, searched=partial(with_all_conflicts, evolution))
    return change_of(evolution, dropped, searched=lambda: [encoding])


def first_outcome(evolution: Evolution) -> Change | None:
    """Return the default outcome if the stages of BoldEvol give it, and else None."""
    needs_a_search = evolution.task.is_filtered and not evolution.order_is_preferred
    if needs_a_search or evolution.oracle.adds_conflicts:
        return None
    evolution, musts = evolution.under(evolution.oracle.source), evolution.preferences
    if (key := (evolution.problem, musts.keep, musts.drop)) not in evolution.staged:
        try:
            stages = Stages(evolution.problem, evolution.valuation, musts.keep)
        except NoOutcome:
            raise evolution.no_outcome() from None
        evolution.staged[key] = change_by(evolution, stages, repeated(default, evolution))
    change = evolution.staged[key]
    return change if all(each in delta_of(change).dropped for each in musts.drop) else None


def can_be_swept(evolution: Evolution) -> bool:
    """Whether its dispute has no derived candidate, and one sweep of it gives the default."""
    return _is_plain(evolution) and not evolution.problem.closure


def _is_plain(evolution: Evolution) -> bool:
    task = evolution.task
    return not (task.is_filtered or task.has_demands or evolution.oracle.adds_conflicts)


def _is_tiny(problem: Problem) -> bool:
    room = _MOST_FOR_ONE_SWEEP - len(problem.old.axioms)
    return room >= 0 and problem.old.facts.listed_up_to(room) is not None


def swept(evolution: Evolution) -> Change:
    """Return the default outcome, from the whole dispute."""
    dropped = Sweep(evolution.dispute).dropped(evolution.valuation.order)
    return change_of(evolution, dropped, searched=partial(with_all_conflicts, evolution))


def has_an_outcome(evolution: Evolution) -> bool:
    task, oracle = evolution.task, evolution.oracle
    if isinstance(oracle, Thinned) and (is_partly_known(evolution) or first_outcome(evolution)):
        return True
    if isinstance(oracle, LazyOracle) and not task.is_filtered:
        return _by_search(evolution) is not None
    exact = evolution.exact()
    exact.oracle.localise()
    if not task.has_demands:
        return True
    return not exact.is_impossible and greedy(exact.whole(exact.by_musts)) is not None


def insist_on_an_outcome(evolution: Evolution, criterion: Criterion = MAXIMAL) -> None:
    evolution.task.insist_on_using_the_rules(criterion)
    if not has_an_outcome(evolution):
        raise evolution.no_outcome()


def is_partly_known(thinned: Evolution) -> bool:
    """Whether BoldEvol on the asserted axioms meets the demands, in whatever order."""
    musts = thinned.preferences
    if musts.drop or not can_be_thinned(thinned.task):
        return False
    return not musts.keep or has_an_outcome(thinned.known())


def _by_search(evolution: Evolution) -> _Found | None:
    def proposals() -> Iterator[_Found]:
        while True:
            known = evolution.known()
            encoding = known.whole(known.by_order)
            if not known.is_impossible and (items := greedy(encoding)) is not None:
                yield encoding.candidates(items), encoding
                return
            if not _learn_more(evolution):
                return

    return next(refine(proposals, lambda found: evolution.oracle.accepts(found[0])), None)


def _learn_more(evolution: Evolution) -> bool:
    """Look for conflicts that might force out what must go, and tell whether any are new."""
    oracle, musts = evolution.oracle, evolution.preferences
    if not (isinstance(oracle, LazyOracle) and musts.drop and oracle.has_items_for(musts.drop)):
        return False
    before = len(oracle.conflicts)
    _by_search(evolution.with_musts(replace(musts, drop=frozenset())))
    if len(oracle.conflicts) == before:
        oracle.exact()
    return len(oracle.conflicts) > before
