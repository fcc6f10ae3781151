"""A cheapest set that a lazy oracle accepts, by the implicit hitting set method.

See Davies, Bacchus 2011, "Solving MAXSAT by Solving a Sequence of Simpler SAT Instances".
"""

from collections.abc import Collection, Iterator

from dllite_asp import clock, progress
from dllite_asp.errors import TimedOut
from dllite_asp.pinpointing.item_graph import Items
from dllite_asp.search.hitting_sets import HittingSets, NoOutcome
from dllite_asp.search.lazy_oracle import LazyOracle
from dllite_asp.search.optimum import Cheapest
from dllite_asp.search.oracle import refine
from dllite_asp.search.scale import Scale, total_at_least


def cheapest(oracle: LazyOracle, keep: Items, without: Items) -> Cheapest | None:
    """The set is maximal among those `without` some items. Return None if there is no such set."""
    accepted: list[Items] = []
    sets: HittingSets

    def with_all_known() -> HittingSets:
        costs = [oracle.valuation.cost([each]) for each in oracle.candidates]
        fresh = HittingSets(Scale(costs), keep)
        fresh.add([*oracle.conflicts, *(frozenset([item]) for item in without)])
        return fresh

    def is_proven() -> bool:
        return bool(accepted) and sets.scale.of(accepted[-1]) <= sets.lower

    def lower_bound(upper: Items) -> float:
        vectors = map(sets.scale.vector, (sets.lower, sets.scale.of(upper)))
        return oracle.valuation.in_units(total_at_least(*vectors))

    def stands(conflicts: Collection[Items]) -> bool:
        nonlocal sets
        if len(oracle.candidates) > len(sets.scale.costs):
            # On the closure basis, a conflict may name candidates that had no number yet.
            sets = with_all_known()
        elif conflicts:
            sets.add(conflicts)
        return not conflicts

    def proposals(proving: bool) -> Iterator[Items]:
        """The hitting set is proven least before the oracle is asked, since that takes longest."""
        while not is_proven():
            clock.check_time()
            if not proving or sets.proven or oracle.learn_cheaply(sets.best):
                yield sets.best
                return
            sets.improve(lambda: progress.tell("searching", lower_bound(sets.best)))

    def settle(*, proving: bool) -> None:
        accepted.extend(refine(lambda: proposals(proving), lambda each: stands(oracle.learn(each))))

    try:
        sets = with_all_known()
        if clock.time_left() is not None:
            # A first outcome is found without proof, so as to have one if time runs out.
            with clock.grace():
                settle(proving=False)
        settle(proving=True)
    except NoOutcome:
        return None
    except TimedOut:
        if not accepted:
            raise
    return Cheapest(frozenset(oracle.named(accepted[-1])), is_proven(), lower_bound(accepted[-1]))
