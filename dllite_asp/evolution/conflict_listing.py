"""All minimal conflicts among the candidates of an evolution."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial

from dllite_asp import clock
from dllite_asp.errors import TimedOut
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.cheapest import for_the_optimum, least, proving_search
from dllite_asp.evolution.default import has_an_outcome
from dllite_asp.model.assertions import Assertion
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.pinpointing.item_graph import Items
from dllite_asp.search.all_conflicts import collected, each_conflict
from dllite_asp.search.conflict_list import Conflicts
from dllite_asp.search.lazy_oracle import LazyOracle, minimal

_SECONDS_FOR_A_TRY = 2.0
_SECONDS_FOR_A_PROOF = 60.0


def conflict_listing(evolution: Evolution) -> Callable[[int | None], Conflicts]:
    """Find the dispute now. The listing, up to a limit, may never end, and is left for later."""
    oracle = evolution.oracle
    find: Callable[[int], Iterator[Conflict]]
    if isinstance(oracle, LazyOracle):
        found = learnt_conflicts(evolution, oracle)
        find = lambda _: found  # noqa: E731
    else:
        oracle.localise()
        find = partial(each_conflict, evolution.dispute, evolution.subproblems(evolution.by_musts))

    def listing(limit: int | None) -> Conflicts:
        conflicts = collected(find(limit + 1 if limit else 0), evolution.valuation, limit)
        conflicts.basis = evolution.problem.basis
        conflicts.prove = None if conflicts.complete else partial(_proving, evolution.recipe)
        return conflicts

    return listing


def _proving(recipe: Callable[[], Evolution]) -> Conflicts:
    """Return conflicts, not always minimal ones, whose cheapest hitting set is an optimum."""
    conflicts = Conflicts()
    conflicts.complete = False
    with suppress(TimedOut), clock.patience(_SECONDS_FOR_A_PROOF):
        evolution = for_the_optimum(recipe())
        found: Iterable[Sequence[Assertion]]
        if isinstance(oracle := evolution.oracle, LazyOracle):
            best, found = least(evolution), map(oracle.named, oracle.conflicts)
        else:
            best, planes = proving_search(evolution)
            found = planes.conflicts()
        with clock.overtime():
            conflicts = collected(map(Conflict, found), evolution.valuation, None)
        conflicts.complete = bool(best and best.proven)
    return conflicts


def learnt_conflicts(evolution: Evolution, oracle: LazyOracle) -> Iterator[Conflict]:
    """If the conflicts cannot all be found soon, each is proven minimal on its own."""
    learn_a_while(evolution)
    given, steps = set[Items](), oracle.steps()
    while True:
        is_last = oracle.is_complete
        for known in [each for each in minimal(oracle.conflicts) if each not in given]:
            if (conflict := known if is_last else oracle.minimised(known)) not in given:
                given.add(conflict)
                yield oracle.as_conflict(conflict)
        if is_last:
            return
        next(steps, None)


def learn_a_while(evolution: Evolution) -> None:
    """Learn at least as many conflicts as it takes to account for every empty name."""
    with clock.grace():
        has_an_outcome(evolution)
    with suppress(TimedOut), clock.time_limit(_SECONDS_FOR_A_TRY):
        evolution.oracle.exact()
