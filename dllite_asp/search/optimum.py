"""An outcome of least cost or, when time runs out, the cheapest found, with a true lower bound.

Where all conflicts are listed, this is a hitting set problem. Otherwise clingo first tries the
paths as they are. If that takes long, it takes turns with the cutting planes of `cutting/`.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count, cycle
from time import monotonic
from typing import TYPE_CHECKING, Protocol

from dllite_asp import clock, progress
from dllite_asp.asp import solver
from dllite_asp.asp.templates import fact
from dllite_asp.errors import TimedOut
from dllite_asp.model.assertions import Assertion
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.search.criteria import CHEAPEST
from dllite_asp.search.encoding import Encoding, items_in
from dllite_asp.search.gaps import Gaps
from dllite_asp.search.greedy import MOST_TURNS
from dllite_asp.search.hitting_sets import HittingSets, NoOutcome
from dllite_asp.search.scale import Scale, Vector, total_at_least
from dllite_asp.search.valuation import Valuation

if TYPE_CHECKING:
    from dllite_asp.search.cutting.planes import CuttingPlanes

_FIRST_TURN_SECONDS = 0.5
"""Each further turn of a method is twice as long."""
_TURNS_FOR_PLANES = 4
"""A turn of the cutting planes is this much longer, as clingo mostly ends at once or never."""
_CORES = {
    "solver.heuristic": "vsids,92",
    "solver.opt_strategy": "usc,oll,7",
    "solver.opt_usc_shrink": "rgs",
}
_CORES_BY_RESOLUTION = _CORES | {"solver.opt_strategy": "usc,pmres,7"}
"""With something to drop and ties to break, PMRES can end at once where OLL stalls."""
_DESCENT = {"solver.heuristic": "domain", "solver.opt_strategy": "bb"}
"""Every model of a descent is maximal. In a search by cores, only the optimum is sure to be."""


@dataclass(frozen=True)
class Cheapest:
    """The cheapest of some outcomes or, if it is not `proven`, the cheapest that was found."""

    dropped: frozenset[Assertion]
    proven: bool
    lower_bound: float = field(default=0, compare=False)


class Search(Protocol):
    """A search has an outcome from the start, and improves on it or on its lower bound."""

    @property
    def dropped(self) -> list[Assertion]: ...
    @property
    def lower(self) -> Vector: ...
    @property
    def upper(self) -> Vector: ...
    def improve(self, tell: Callable[[], None]) -> None: ...


def cheapest(
    encodings: Sequence[Encoding], valuation: Valuation, problem: Problem | None = None
) -> Cheapest | None:
    """Return None if there is no outcome. Given the `problem`, ties lean to a small rescue."""
    try:
        with clock.grace():
            searches = [_search_for(encoding, valuation, problem) for encoding in encodings]
    except NoOutcome:
        return None
    return best_of(searches, valuation.in_units)


def best_of(searches: Sequence[Search], in_units: Callable[[int], float]) -> Cheapest:
    """The searches are independent, and take turns until all are proven or time runs out."""
    told = None

    def lower_bound() -> float:
        return in_units(sum(total_at_least(each.lower, each.upper) for each in searches))

    def tell() -> None:
        nonlocal told
        bounds = lower_bound(), in_units(sum(sum(each.upper) for each in searches))
        if bounds != told:
            progress.tell("searching", *(told := bounds))

    with suppress(TimedOut):
        tell()
        while unproven := [each for each in searches if each.lower < each.upper]:
            for done, search in enumerate(unproven):
                clock.check_time()
                with suppress(TimedOut), clock.share(1 / (len(unproven) - done)):
                    search.improve(tell)
                tell()
    dropped = frozenset(each for search in searches for each in search.dropped)
    return Cheapest(dropped, all(each.lower >= each.upper for each in searches), lower_bound())


def cutting_planes(
    encoding: Encoding, valuation: Valuation, start: Cheapest | None = None
) -> "CuttingPlanes":
    # Imported late: with SciPy and HiGHS it takes longer than most problems do.
    from dllite_asp.search.cutting.known import Known
    from dllite_asp.search.cutting.planes import CuttingPlanes

    known = Known(encoding, valuation)
    if start:
        known.take(encoding.items_among(start.dropped))
        known.is_optimal = start.proven
    return CuttingPlanes(known)


def _search_for(encoding: Encoding, valuation: Valuation, problem: Problem | None) -> Search:
    if encoding.graph is None and not encoding.subproblem.is_constrained:
        return _Listed(encoding)
    if encoding.implied:
        return cutting_planes(encoding, valuation)
    return _Paths(encoding, valuation, _tie_breaks(encoding, problem))


def _tie_breaks(encoding: Encoding, problem: Problem | None) -> list[str]:
    """A user's rules have the last word, on levels of their own."""
    written = encoding.written()
    if encoding.subproblem.rules or written == encoding.items:
        return []
    lowest = min(level for cost in encoding.costs for level, _ in cost)
    facts = [fact("edit_level", lowest - 1), *(fact("written", item) for item in sorted(written))]
    if problem and problem.derives_axioms:
        facts += Gaps(problem, dict(zip(encoding.subproblem.axioms, count()))).facts()
    return facts


def _precedences(scale: Scale) -> list[str]:
    """Only a search that may be cut short needs a good first outcome."""
    if clock.time_left() is None:
        return []
    turns = sorted(range(len(scale.weights)), key=lambda item: -scale.weights[item])
    return [
        fact("precedence", item, MOST_TURNS - turn) for turn, item in enumerate(turns[:MOST_TURNS])
    ]


class _Listed:
    """Searches for the optimum where all conflicts are listed."""

    def __init__(self, encoding: Encoding) -> None:
        self._encoding, self._scale = encoding, Scale(encoding.costs)
        self._sets = HittingSets(self._scale, encoding.must_keep)
        self._sets.add(encoding.conflicts)

    @property
    def dropped(self) -> list[Assertion]:
        return self._encoding.candidates(self._sets.best)

    @property
    def lower(self) -> Vector:
        return self._scale.vector(self._sets.lower)

    @property
    def upper(self) -> Vector:
        return self._scale.vector(self._scale.of(self._sets.best))

    def improve(self, tell: Callable[[], None]) -> None:
        self._sets.improve(tell)


class _Paths:
    """One grounding serves all calls. The method with the better lower bound has the next turn."""

    def __init__(self, encoding: Encoding, valuation: Valuation, ties: list[str]) -> None:
        self._encoding, self._valuation = encoding, valuation
        start = monotonic()
        self._session = solver.Session(solver.FOLLOW_HEURISTIC)
        precedences = _precedences(Scale(encoding.costs))
        self._levels = slice(-1 if ties else None)
        """A proof is about these levels. Ties are broken as far as the first turn has time."""
        self._session.extend(encoding.program("search/optimum", [*ties, *precedences], CHEAPEST))
        by_turns = ties and encoding.subproblem.is_constrained
        self._cores = cycle([_CORES_BY_RESOLUTION, _CORES] if by_turns else [_CORES])
        self._by_cores: Vector = ()
        self._planes: CuttingPlanes | None = None
        self._session.assign({"starting": True})
        if not (models := self._search(_DESCENT, limit=1).to_its_end().models):
            raise NoOutcome
        self._session.assign({"starting": False})
        self._best, self.upper = items_in(models[0].atoms), self._cost(models[0])
        self._seconds = max(_FIRST_TURN_SECONDS, (monotonic() - start) / 2)

    @property
    def dropped(self) -> list[Assertion]:
        return self._encoding.candidates(self._best)

    @property
    def lower(self) -> Vector:
        """The bound is empty while nothing is known, since rules can make a cost negative."""
        return max(self._by_cores, self._planes.lower if self._planes else ())

    def improve(self, tell: Callable[[], None]) -> None:
        seconds, self._seconds = self._seconds, 2 * self._seconds
        if self._by_cores >= self.lower:
            self._try(next(self._cores), seconds, tell)
        if self.lower >= self.upper:
            return
        if self._encoding.subproblem.is_constrained:
            self._try(_DESCENT, seconds, tell)
        else:
            self._cut(_TURNS_FOR_PLANES * seconds, tell)

    def _cut(self, seconds: float, tell: Callable[[], None]) -> None:
        self._planes = planes = self._planes or cutting_planes(self._encoding, self._valuation)
        planes.known.take(self._best)

        def note() -> None:
            if planes.upper < self.upper:
                self._best, self.upper = planes.known.best, planes.upper
            tell()

        try:
            with clock.time_limit(seconds):
                planes.improve(note)
        finally:
            note()

    def _try(self, method: dict[str, str], seconds: float, tell: Callable[[], None]) -> None:
        search = self._search(method | {"solve.opt_mode": ",".join(map(str, ["opt", *self.upper]))})

        def note() -> None:
            # Read first: the search may still be running.
            exhausted = search.exhausted
            self._by_cores = max(self._by_cores, search.lower_bound[: len(self.upper)])
            for model in search.models:
                is_optimal = exhausted or self._cost(model) <= self._by_cores
                if is_optimal or method is _DESCENT:
                    self._offer(model)
            if exhausted:
                self._by_cores = self.upper
            tell()

        try:
            with clock.time_limit(seconds):
                search.wait(note)
        finally:
            note()

    def _offer(self, model: solver.Model) -> None:
        if (cost := self._cost(model)) <= self.upper:
            self._best, self.upper = items_in(model.atoms), cost

    def _cost(self, model: solver.Model) -> Vector:
        costs, without_rules = self._encoding.costs, Counter[int]()
        for level, weight in (each for item in items_in(model.atoms) for each in costs[item]):
            without_rules[level] += weight
        return model.cost(near=without_rules)[self._levels]

    def _search(self, settings: dict[str, str], limit: int = 0) -> solver.Search:
        self._session.configure({"solve.opt_mode": "opt"} | settings)
        return solver.Search(self._session, limit=limit, keep="last")
