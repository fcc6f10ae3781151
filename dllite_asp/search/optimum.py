"""An outcome of least cost or, when time runs out, the cheapest found, with a true lower bound.

Where all conflicts are listed, this is a hitting set problem. Otherwise clingo first tries the
paths as they are. If that takes long, conflicts are found lazily, and hit: the implicit hitting set
method (Davies, Bacchus 2011, "Solving MAXSAT by Solving a Sequence of Simpler SAT Instances").
Unlike there, conflicts come from a finder and not from cores, and each hitting set is completed
to an outcome.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import cycle
from time import monotonic

from dllite_asp import clock, progress
from dllite_asp.asp import solver
from dllite_asp.asp.templates import fact
from dllite_asp.errors import TimedOut
from dllite_asp.model.assertions import Assertion
from dllite_asp.pinpointing.finders import Finder
from dllite_asp.pinpointing.item_graph import Items
from dllite_asp.search.criteria import CHEAPEST
from dllite_asp.search.encoding import Encoding, items_in
from dllite_asp.search.greedy import MOST_TURNS
from dllite_asp.search.hitting_sets import HittingSets, NoOutcome
from dllite_asp.search.scale import Scale, Vector, total_at_least

_FIRST_TURN_SECONDS = 0.5
"""Each further turn of a method is twice as long."""
_ROUNDS_IN_A_TURN = 8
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


def cheapest(encodings: Sequence[Encoding], in_units: Callable[[int], float]) -> Cheapest | None:
    """Return None if there is no outcome. The encodings are independent, and take turns."""
    try:
        with clock.grace():
            searches = [_search_for(encoding) for encoding in encodings]
    except NoOutcome:
        return None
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
    dropped = frozenset(
        a for e, s in zip(encodings, searches, strict=True) for a in e.candidates(s.best)
    )
    return Cheapest(dropped, all(each.lower >= each.upper for each in searches), lower_bound())


def _search_for(encoding: Encoding) -> "_Listed | _Paths":
    listed = encoding.graph is None and not encoding.subproblem.is_constrained
    return _Listed(encoding) if listed else _Paths(encoding)


def _tie_breaks(encoding: Encoding) -> list[str]:
    """A user's rules have the last word, on levels of their own."""
    written = encoding.written()
    if encoding.subproblem.rules or written == encoding.items:
        return []
    lowest = min(level for cost in encoding.costs for level, _ in cost)
    return [fact("tie_break", item, lowest - 1) for item in sorted(written)]


def _precedences(scale: Scale) -> list[str]:
    """Only a search that may be cut short needs a good first outcome."""
    if clock.time_left() is None:
        return []
    turns = sorted(range(len(scale.weights)), key=lambda item: -scale.weights[item])
    return [
        fact("precedence", item, MOST_TURNS - turn) for turn, item in enumerate(turns[:MOST_TURNS])
    ]


def _must_keep(encoding: Encoding) -> Items:
    return frozenset(item for item, colour in enumerate(encoding.colours) if colour.must_keep)


class _Listed:
    """Searches for the optimum where all conflicts are listed."""

    def __init__(self, encoding: Encoding) -> None:
        self._scale = Scale(encoding.costs)
        self._sets = HittingSets(self._scale, _must_keep(encoding))
        self._sets.add(encoding.conflicts)

    @property
    def best(self) -> Items:
        return self._sets.best

    @property
    def lower(self) -> Vector:
        return self._scale.vector(self._sets.lower)

    @property
    def upper(self) -> Vector:
        return self._scale.vector(self._scale.of(self.best))

    def improve(self, tell: Callable[[], None]) -> None:
        self._sets.improve(tell)


class _Paths:
    """One grounding serves all calls. The method with the better lower bound has the next turn."""

    def __init__(self, encoding: Encoding) -> None:
        self._encoding = encoding
        start = monotonic()
        self._session = solver.Session(solver.FOLLOW_HEURISTIC)
        self._scale = Scale(encoding.costs)
        ties, precedences = _tie_breaks(encoding), _precedences(self._scale)
        self._levels = slice(-1 if ties else None)
        """A proof is about these levels. Ties are broken as far as the first turn has time."""
        self._session.extend(encoding.program("search/optimum", [*ties, *precedences], CHEAPEST))
        self._sets = HittingSets(self._scale, _must_keep(encoding))
        graph = None if encoding.subproblem.is_constrained else encoding.graph
        self._finder = Finder(graph, encoding.items) if graph else None
        by_turns = ties and encoding.subproblem.is_constrained
        self._cores = cycle([_CORES_BY_RESOLUTION, _CORES] if by_turns else [_CORES])
        self._favoured: Items = frozenset()
        self._by_cores: Vector = ()
        self._session.assign({"starting": True})
        if not (models := self._search(_DESCENT, limit=1).to_its_end().models):
            raise NoOutcome
        self._session.assign({"starting": False})
        self.best, self.upper = items_in(models[0].atoms), models[0].cost[self._levels]
        self._sets.add(encoding.conflicts if self._finder else ())
        self._seconds = max(_FIRST_TURN_SECONDS, (monotonic() - start) / 2)

    @property
    def lower(self) -> Vector:
        """The bound is empty while nothing is known, since rules can make a cost negative."""
        return max(self._by_cores, self._scale.vector(self._sets.lower) if self._finder else ())

    def improve(self, tell: Callable[[], None]) -> None:
        seconds, self._seconds = self._seconds, 2 * self._seconds
        if self._by_cores >= self._scale.vector(self._sets.lower) or not self._sets.lower:
            self._try(next(self._cores), seconds, tell)
        if self.lower >= self.upper:
            return
        if not self._finder:
            self._try(_DESCENT, seconds, tell)
            return
        # If few conflicts were missing, it is the hitting set that needs the time.
        rounds = self._find_conflicts(self._finder, tell)
        seconds *= 1 if rounds > 2 else 100
        with suppress(TimedOut), clock.share(0.9), clock.time_limit(seconds):
            self._sets.improve(tell)
        self._complete()

    def _try(self, method: dict[str, str], seconds: float, tell: Callable[[], None]) -> None:
        search = self._search(method | {"solve.opt_mode": ",".join(map(str, ["opt", *self.upper]))})

        def note() -> None:
            # Read first: the search may still be running.
            exhausted = search.exhausted
            self._by_cores = max(self._by_cores, search.lower_bound[: len(self.upper)])
            for model in search.models:
                is_optimal = exhausted or model.cost[self._levels] <= self._by_cores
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

    def _find_conflicts(self, finder: Finder, tell: Callable[[], None]) -> int:
        """Find conflicts, and return how many rounds did. Each only mends the hitting set."""
        rounds = 0
        while rounds < _ROUNDS_IN_A_TURN:
            if not (left := finder.conflicts_among(self._encoding.items - self._sets.best)):
                break
            self._sets.add(left)
            tell()
            rounds += 1
        self._complete()
        return rounds

    def _complete(self) -> None:
        """Grow what the best hitting set keeps into an outcome, as far as it is compatible."""
        kept = self._encoding.items - self._sets.best
        if kept != self._favoured and self.lower < self.upper:
            self._session.assign({f"favoured({i})": i in kept for i in kept ^ self._favoured})
            self._favoured = kept
            self._offer(self._search(_DESCENT, limit=1).to_its_end().models[0])

    def _offer(self, model: solver.Model) -> None:
        if (cost := model.cost[self._levels]) <= self.upper:
            self.best, self.upper = items_in(model.atoms), cost

    def _search(self, settings: dict[str, str], limit: int = 0) -> solver.Search:
        self._session.configure({"solve.opt_mode": "opt"} | settings)
        return solver.Search(self._session, limit=limit, keep="last")
