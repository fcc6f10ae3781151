"""A hitting set as a 0-1 program for HiGHS, whose linear bounds close gaps that clingo's leave."""

import threading
from collections.abc import Callable, Collection, Mapping
from math import ceil, isfinite

from dllite_asp import clock
from dllite_asp.asp.solver import THREAD
from dllite_asp.pinpointing.item_graph import Items

LARGEST_WEIGHT = 10**9
_TOLERANCE, _FINEST_TOLERANCE = 1e-6, 1e-10
"""HiGHS takes a value for whole if it is this near. The first is its default."""
_ROUNDING = 1e-13
"""HiGHS computes in floating point, so its bound may be off by about this share of itself."""
_SECONDS_TO_STOP = 0.2


def tighten(
    conflicts: Collection[Items],
    weights: Mapping[int, int],
    start: Items,
    report: Callable[[Items, int], None],
) -> None:
    """Search from the hitting set `start`, until it is proven or time runs out.

    As it goes, and when it ends for whatever reason, it reports its best set and a lower bound.
    """
    # Imported late: with NumPy it takes longer than most problems do.
    import highspy
    import numpy as np

    items = sorted(weights)
    column = {item: number for number, item in enumerate(items)}
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    # Within its tolerance, even the heaviest item must not be worth a unit of weight.
    tolerance = min(_TOLERANCE, max(_FINEST_TOLERANCE, 0.1 / max(weights.values())))
    options = {"output_flag": False, "mip_rel_gap": 0.0, "threads": 1}
    options |= {"mip_feasibility_tolerance": tolerance}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    size, everything = len(items), np.arange(len(items), dtype=np.int32)
    highs.addVars(size, np.zeros(size), np.ones(size))
    highs.changeColsCost(size, everything, np.array([weights[item] for item in items], float))
    highs.changeColsIntegrality(size, everything, np.ones(size, np.uint8))
    entries = np.array([column[item] for each in conflicts for item in sorted(each)], np.int32)
    starts = np.cumsum([0, *map(len, conflicts)], dtype=np.int32)[:-1]
    ones = np.ones(len(conflicts))
    highs.addRows(len(ones), ones, ones * np.inf, len(entries), starts, entries, entries * 0.0 + 1)
    highs.setSolution(size, everything, np.array([item in start for item in items], float))

    best, bound, stopping = start, 0.0, False

    def note_bound(event: highspy.HighsCallbackEvent) -> None:
        nonlocal bound
        bound = max(bound, event.data_out.mip_dual_bound)
        if stopping:
            event.interrupt()

    def note_solution(event: highspy.HighsCallbackEvent) -> None:
        nonlocal best
        best = frozenset(items[n] for n in np.flatnonzero(event.data_out.mip_solution > 0.5))

    def tell() -> None:
        margin = tolerance * max(weights.values()) + _ROUNDING * bound
        report(best, ceil(bound - margin) if isfinite(bound) else 0)

    highs.cbMipInterrupt.subscribe(note_bound)
    highs.cbMipImprovingSolution.subscribe(note_solution)
    thread = threading.Thread(target=highs.run, name=THREAD)
    thread.start()
    try:
        if clock.wait_for(thread, tell):
            bound = max(bound, highs.getInfo().mip_dual_bound)
            values = np.array(highs.getSolution().col_value)
            best = frozenset(items[n] for n in np.flatnonzero(values > 0.5))
    finally:
        stopping = True
        thread.join(_SECONDS_TO_STOP)
        tell()
    clock.check_time()
