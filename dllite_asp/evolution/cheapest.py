"""An outcome of least cost (Calvanese, Kharlamov, Nutt, Zheleznyakov 2010, Theorem 11)."""

from collections.abc import Callable, Collection, Sequence
from contextlib import nullcontext, suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from dllite_asp import clock
from dllite_asp.errors import TimedOut
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.change import Change
from dllite_asp.evolution.default import default, has_an_outcome
from dllite_asp.evolution.results import change_of, unchecked, with_all_conflicts
from dllite_asp.model.assertions import Assertion, sort_key
from dllite_asp.pinpointing.conflicts import NoResult
from dllite_asp.search import lazy_optimum, optimum
from dllite_asp.search.encoding import Encoding
from dllite_asp.search.greedy import greedy
from dllite_asp.search.implying import Implying, is_worth_implying
from dllite_asp.search.lazy_oracle import SECONDS_FOR_ALL_CONFLICTS, LazyOracle
from dllite_asp.search.optimum import Cheapest
from dllite_asp.search.oracle import DlLite, refine
from dllite_asp.search.subproblems import Subproblem
from dllite_asp.search.thinned import TOO_DENSE, Thinned, can_be_thinned

if TYPE_CHECKING:
    from dllite_asp.search.cutting.planes import CuttingPlanes

_SECONDS_TO_FORCE_OUT = 5.0
_SECONDS_FOR_A_START = 1.0


def for_the_optimum(evolution: Evolution) -> Evolution:
    """Leave the derived disjointness axioms implied, if they are many and the optimum allows it."""
    try:
        with clock.grace():
            if evolution.oracle.adds_conflicts or not is_worth_implying(evolution.task):
                return evolution
            (oracle := Implying(evolution.task)).localise()
    except NoResult:
        raise evolution.no_outcome() from None
    # Conflicts by merging soft constants are listed beforehand, and so need all axioms.
    return evolution if oracle.dispute.merges else evolution.under(oracle)


def cheapest(evolution: Evolution) -> Change:
    if isinstance(evolution.oracle, Thinned):
        return _among_asserted_axioms(evolution)
    if evolution.oracle.is_lazy and not evolution.task.is_filtered:
        try:
            best = least(evolution, SECONDS_FOR_ALL_CONFLICTS)
        except TimedOut as error:
            return unchecked(evolution, error)
        return _change(evolution, best, lambda: with_all_conflicts(evolution))
    if evolution.task.certifying:
        return _with_a_proof(evolution)
    exact = evolution.exact()
    with clock.grace():
        searcher = _without_idle_priority(exact)
        encodings = searcher.by_sort(searcher.subproblems(searcher.by_cost))
        is_impossible = exact.is_impossible
    best = None if is_impossible else optimum.cheapest(encodings, exact.valuation, exact.problem)
    return _change(
        exact, best, lambda: encodings if searcher is exact else [exact.whole(exact.by_cost)]
    )


def proving_search(evolution: Evolution) -> tuple[Cheapest, "CuttingPlanes"]:
    """Search by cutting planes, with an item for each copy, so that the proof is of the whole."""
    valuation, start = evolution.valuation, None
    with clock.grace():
        subproblems = evolution.subproblems(evolution.by_cost)
        whole = Encoding(evolution.dispute, Subproblem.union(subproblems).spelt_out())
    if not evolution.oracle.implies:
        # An optimum from the usual search spares most of the work, if that search is quick.
        brief = clock.moment(_SECONDS_FOR_A_START) if whole.graph else nullcontext()
        with suppress(TimedOut), clock.share(1 / 2), brief:
            with clock.grace():
                encodings = evolution.by_sort(subproblems)
            if not (start := optimum.cheapest(encodings, valuation)):
                raise evolution.no_outcome()
    with clock.grace():
        planes = optimum.cutting_planes(whole, valuation, start)
    return optimum.best_of([planes], valuation.in_units), planes


def _with_a_proof(evolution: Evolution) -> Change:
    best, planes = proving_search(evolution)
    change = _change(evolution, best, lambda: with_all_conflicts(evolution))
    return replace(change, _proof=planes.proof())


def least(evolution: Evolution, patience: float = 0) -> Cheapest | None:
    """Return what a cheapest outcome drops, or None if there is no outcome.

    If something must go, a lazy oracle may need all conflicts for a proof, and gets `patience`.
    """
    oracle, musts = evolution.oracle, evolution.preferences
    if not isinstance(oracle, LazyOracle):
        with suppress(NoResult):
            return _as_cheapest(cheapest(evolution))
        return None
    if not oracle.has_items_for(musts.drop):
        return None
    relaxed = lazy_optimum.cheapest(oracle, *map(oracle.numbered, (musts.keep, musts.drop)))
    if not (relaxed and musts.drop):
        return relaxed
    gone, cost = relaxed.dropped, oracle.valuation.cost_vector
    with clock.grace():
        # The relaxed optimum is an outcome if nothing that must go could be put back.
        if not any(oracle.accepts(gone - {each}) for each in sorted(musts.drop, key=sort_key)):
            return relaxed
        if not has_an_outcome(evolution):
            return None
        best = _least_by_known_conflicts(evolution)
    if oracle.is_complete or (relaxed.proven and cost(best.dropped) == cost(gone)):
        return best
    with suppress(TimedOut), clock.patience(patience) if patience else clock.time_limit(0):
        oracle.exact()
        return _least_by_known_conflicts(evolution)
    return Cheapest(best.dropped, False, relaxed.lower_bound)


def _least_by_known_conflicts(evolution: Evolution) -> Cheapest:
    def proposals() -> list[Cheapest]:
        return [_as_cheapest(cheapest(evolution.known()))]

    return next(refine(proposals, lambda best: evolution.oracle.accepts(best.dropped)))


def _as_cheapest(change: Change) -> Cheapest:
    return Cheapest(frozenset(change.dropped), not change.timed_out, change.lower_bound or 0)


def _change(
    evolution: Evolution, best: Cheapest | None, searched: Callable[[], Sequence[Encoding]]
) -> Change:
    if best is None:
        with clock.grace():
            raise evolution.no_outcome()
    return change_of(
        evolution,
        best.dropped,
        optimal=best.proven,
        timed_out=not best.proven,
        lower_bound=None if evolution.task.optimises else best.lower_bound,
        searched=searched,
    )


def _without_idle_priority(evolution: Evolution) -> Evolution:
    """What costs least, level by level, respects the levels, so no conflict has to be listed."""
    oracle, preferences = evolution.oracle, evolution.preferences
    if not evolution.order_is_preferred or preferences.over:
        return evolution
    task = replace(evolution.task, preferences=replace(preferences, preferred=None))
    needs_no_dispute = task.is_terminological and not oracle.is_localised
    return Evolution(task, DlLite(task) if needs_no_dispute else oracle)


def _among_asserted_axioms(thinned: Evolution) -> Change:
    """What the asserted axioms cost at least, an outcome costs at least."""
    if not can_be_thinned(thinned.task):
        raise TimedOut(TOO_DENSE)
    with clock.grace():
        known = thinned.known()
        if thinned.preferences.drop:
            return replace(change_of(thinned, _forcing_out(known)), timed_out=True, lower_bound=0)
    with clock.share(1 / 2):
        found = cheapest(known)
    with clock.grace():
        change = change_of(thinned, found.dropped)
    return replace(change, optimal=False, timed_out=True, lower_bound=found.lower_bound)


def _forcing_out(asserted: Evolution) -> Collection[Assertion]:
    """Return the asserted axioms that are dropped by some outcome which drops what must go."""
    musts = asserted.preferences
    lenient = asserted.with_musts(replace(musts, drop=frozenset()))
    encoding = lenient.whole(lenient.by_musts)
    last = encoding.items_among(musts.drop)
    turns = [[item] for item in sorted(encoding.items, key=lambda item: (item in last, item))]
    if (items := greedy(encoding, turns)) is None:
        raise lenient.no_outcome()
    if musts.drop.issubset(dropped := encoding.candidates(items)):
        return dropped
    # If this finds none, derived axioms may yet force out what no asserted ones do.
    with suppress(NoResult, TimedOut), clock.time_limit(_SECONDS_TO_FORCE_OUT), clock.sharp():
        return default(asserted).dropped
    raise TimedOut("no outcome was found that drops this, though there may be one")
