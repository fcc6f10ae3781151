"""An oracle that adds conflicts to those of DL-Lite, and learns them from the sets it is shown.

DL-Lite is asked first, as that is cheap. The known conflicts are all of them only once
each maximal set that avoids them has been accepted, as in MARCO.
"""

from __future__ import annotations

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence, Set
from dataclasses import replace
from functools import cached_property, partial

from dllite_asp import clock
from dllite_asp.asp import solver
from dllite_asp.asp.templates import fact, program
from dllite_asp.clock import on_the_clock
from dllite_asp.errors import TimedOut, Undefined
from dllite_asp.formats.carried import carried_axioms
from dllite_asp.model.assertions import Assertion, Fact, sort_key
from dllite_asp.model.expressions import Expression
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.chains import as_a_chain
from dllite_asp.pinpointing.conflict_graph import ConflictGraph
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.pinpointing.dispute import Dispute
from dllite_asp.pinpointing.item_graph import Items
from dllite_asp.pinpointing.localisation import find_dispute
from dllite_asp.pinpointing.pinpointer import Pinpointer
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.pinpointing.quickxplain import quickxplain
from dllite_asp.reasoning.hierarchy import Allowed
from dllite_asp.search.all_conflicts import each_conflict
from dllite_asp.search.components import Colour
from dllite_asp.search.encoding import conflict_facts
from dllite_asp.search.oracle import Oracle, StandIn, verdicts
from dllite_asp.search.others import unseen_sets
from dllite_asp.search.subproblems import Subproblem, subproblems_of, twins_in
from dllite_asp.search.task import Task

NOTHING: Items = frozenset()
_AT_ONCE = 50
"""Where soft constants merge, clingo is asked for so many conflicts of DL-Lite at a time."""
SECONDS_FOR_ALL_CONFLICTS = 60.0
"""This limit holds unless the user sets one, since on entangled input there would be no end."""
_NOT_ALL = (
    "this needs all conflicts, and time ran out before the reasoner had found them. "
    "`evolve`, `outcomes --best` and `explore` do without; --timeout gives more time"
)

Scope = frozenset[Assertion]


class LazyOracle(Oracle):
    """A subclass writes `conflicts_among`. An item is one candidate, in BoldEvol's order."""

    is_lazy = adds_conflicts = True

    def __init__(self, task: Task) -> None:
        self._task, self.problem = task, task.problem
        if task.problem.closure:
            raise Undefined("the closure basis", "conflicts beyond DL-Lite")
        self._lite = Pinpointer(lite := find_dispute(task.problem))
        if conflict := self._lite.among_the_fixed():
            raise task.no_result(conflict)
        self._involved = frozenset(self.involved())
        self._unlisted = _widened(lite, task.problem, self._involved)
        self.valuation = task.valuation(task.preferences, self._unlisted.asserted, ())
        candidates = self._involved.union(lite.axioms, lite.memberships) - self._unlisted.fixed
        self.candidates = sorted(candidates, key=self.valuation.order)
        self.numbers = {candidate: item for item, candidate in enumerate(self.candidates)}
        self.items: Items = frozenset(self.numbers.values())
        self.fixed = self._involved - candidates
        self.learnt: dict[Items, Conflict] = {}
        """The conflicts that `conflicts_among` has given, by their candidates."""
        self._of_lite: dict[Items, Expression | None] = {}
        """The conflicts of DL-Lite, each with what it leaves empty if that was found with it."""
        self._has_all_of_lite = self.is_complete = False
        self._accepted: dict[Scope, list[Items]] = defaultdict(list)
        """For each scope, the maximal sets that were accepted there, by what they drop."""
        self._scopes_done = 0
        self.latest: Items | None = None
        """What the latest set drops that had no conflict of DL-Lite."""
        self._snapshot = 0, self._unlisted

    @abstractmethod
    def conflicts_among(self, holding: Set[Assertion]) -> Iterable[Conflict]:
        """Yield some parts of `holding` that cannot hold together, and none only if there is none.

        DL-Lite sees no conflict in `holding`. The parts need not be minimal, but more assertions
        must never undo a conflict.
        """

    def involved(self) -> Iterable[Assertion]:
        """Return all assertions that may be in a conflict of its own. The fewer, the faster."""
        return self.problem.everything

    def scopes(self) -> list[Scope]:
        """Return sets of involved assertions, such that each minimal conflict lies in one."""
        return [self._involved]

    def explained(self, learnt: Conflict) -> Conflict:
        """Make a conflict minimal in all its assertions, the fixed ones too."""

        def suffice(some: Sequence[Assertion]) -> bool:
            return next(iter(self.conflicts_among(set(some))), None) is not None

        return Conflict(quickxplain(sorted(learnt, key=sort_key), suffice), learnt.empty)

    @property
    def dispute(self) -> Dispute:
        return self._unlisted

    @property
    def conflicts(self) -> set[Items]:
        """The conflicts that are known. Until they are all, one may not be minimal."""
        self._insist_on_a_result()
        return self._of_lite.keys() | self.learnt.keys()

    def known(self) -> Oracle:
        if len(conflicts := self.conflicts) != self._snapshot[0]:
            listed = [frozenset(self.named(each)) for each in minimal(conflicts)]
            self._snapshot = len(conflicts), replace(self._unlisted, listed=listed)
        return _Snapshot(self, self._snapshot[1])

    def exact(self) -> Oracle:
        """If time runs out, a later call goes on from there."""
        try:
            with clock.patience(SECONDS_FOR_ALL_CONFLICTS):
                for _ in self.steps():
                    pass
        except TimedOut:
            raise TimedOut(_NOT_ALL) from None
        return self.known()

    def accepts(self, dropped: Iterable[Assertion]) -> bool:
        return not self.learn(self.numbered(dropped))

    def conflict_among(self, allowed: Allowed, culprit: Assertion | None = None) -> Conflict | None:
        lite = self._lite.dispute
        is_lite = culprit in lite.axioms or culprit in lite.memberships
        if (is_lite or not culprit) and (conflict := self._lite.one(allowed, culprit)):
            return conflict
        own = (
            learnt
            for items, learnt in self.learnt.items()
            if all(map(allowed, members := self.named(items))) and culprit in (None, *members)
        )
        shortest = min(own, key=len, default=None)
        return None if shortest is None else self.explained(shortest)

    def conflict_of_the_fixed(self, keep: frozenset[Assertion]) -> Conflict | None:
        return self.conflict_among(keep.union(self.dispute.fixed).__contains__) if keep else None

    def named(self, items: Iterable[int]) -> list[Assertion]:
        return [self.candidates[item] for item in sorted(items)]

    def numbered(self, candidates: Iterable[Assertion]) -> Items:
        return frozenset(self.numbers[each] for each in candidates if each in self.numbers)

    def as_conflict(self, items: Items) -> Conflict:
        empty = self.learnt[items].empty if items in self.learnt else self._of_lite[items]
        return Conflict(as_a_chain(self.named(items), empty), empty)

    def minimised(self, conflict: Items) -> Items:
        for item in sorted(conflict):
            if item in conflict and (smaller := self.learn(self.items - conflict | {item})):
                conflict = min(smaller, key=lambda each: (len(each), sorted(each)))
        return conflict

    def learn(self, dropped: Items) -> Collection[Items]:
        """Return some conflicts in what is left. If there is none, that set is compatible."""
        if found := self.learn_cheaply(dropped):
            return found
        self.latest = dropped
        return self._ask(self._involved, dropped)

    def learn_cheaply(self, dropped: Items) -> Collection[Items]:
        """Return some conflicts in what is left that are known already, or are DL-Lite's."""
        finder = self._finder
        found: Collection[Items] = [each for each in self.conflicts if dropped.isdisjoint(each)]
        if finder and not (found or self._has_all_of_lite):
            found = finder(self.items - dropped)
            self._of_lite |= dict.fromkeys(found)
        return found

    def _ask(self, scope: Scope, dropped: Items) -> list[Items]:
        """Each conflict is noted at once, since time may run out before the next."""
        found = []
        for conflict in self.conflicts_among(scope.difference(self.named(dropped))):
            found.append(self.numbered(conflict))
            self.learnt[found[-1]] = conflict
        self._insist_on_a_result()
        return found

    def _insist_on_a_result(self) -> None:
        if NOTHING in self.learnt:
            raise self._task.no_result(self.explained(self.learnt[NOTHING]))

    @cached_property
    def _finder(self) -> Callable[[Items], Collection[Items]] | None:
        """Where facts conflict in pairs, it is quicker to list them all."""
        if all(subproblem.is_pairwise for subproblem in self._lite_subproblems):
            self._list_those_of_lite()
            return None
        graph = self._lite.whole_graph(self.numbers)
        if graph.merges:
            return lambda kept: [
                each.items
                for each in graph.conflicts(dict.fromkeys(sorted(kept), 1), limit=_AT_ONCE)
            ]
        # Imported late, as SciPy takes long to load.
        from dllite_asp.pinpointing.short_conflicts import ShortConflicts

        return ShortConflicts(ConflictGraph(graph, len(self.items))).among

    @cached_property
    def _lite_subproblems(self) -> list[Subproblem]:
        lite = self._lite.dispute
        return subproblems_of(lite, twins_in(lite, self.valuation), lambda _: Colour())

    def _list_those_of_lite(self) -> None:
        if not self._has_all_of_lite:
            for conflict in each_conflict(self._lite.dispute, self._lite_subproblems):
                self._of_lite[self.numbered(conflict)] = conflict.empty
            self._has_all_of_lite = True

    def steps(self) -> Iterator[None]:
        """Learn all conflicts, and pause whenever some may have been found."""
        self._list_those_of_lite()
        yield
        for scope in self._scopes[self._scopes_done :]:
            seen = self._accepted[scope]
            unseen = partial(self.unseen, seen, self.numbered(scope))
            for dropped, is_accepted in verdicts(unseen, partial(self._accepts_in, scope)):
                if is_accepted:
                    seen.append(dropped)
                else:
                    yield
            self._scopes_done += 1
        self.is_complete = True

    def _accepts_in(self, scope: Scope, dropped: Items) -> bool:
        return not self._ask(scope, dropped)

    @cached_property
    def _scopes(self) -> list[Scope]:
        return self.scopes()

    @property
    def fewest_outcomes(self) -> int:
        """Each set that is maximal in a scope grows into an outcome of its own."""
        return max(map(len, self._accepted.values()), default=0)

    def unseen(
        self, seen: list[Items], among: Items, keep: Items = NOTHING, drop: Items = NOTHING
    ) -> Iterator[Items]:
        """Yield what the maximal sets drop, by the known conflicts. `seen` may grow meanwhile."""
        conflicts = sorted(map(sorted, filter(among.issuperset, self.conflicts)))
        facts = [fact("choice", item) for item in sorted(keep.union(drop, *conflicts))]
        facts += (fact("must_keep", item) for item in sorted(keep))
        facts += (fact("must_drop", item) for item in sorted(drop))
        text = program("search/unseen", [*facts, *conflict_facts(conflicts)])
        return unseen_sets(text, solver.FOLLOW_HEURISTIC, seen)


class _Snapshot(StandIn):
    """A snapshot takes the conflicts that its source knew at one moment for all there are."""

    def __init__(self, source: LazyOracle, dispute: Dispute) -> None:
        super().__init__(source)
        self._dispute = dispute

    @property
    def dispute(self) -> Dispute:
        return self._dispute


def _widened(lite: Dispute, problem: Problem, more: Collection[Assertion]) -> Dispute:
    """Return a dispute without conflicts that also knows which of `more` are asserted or fixed."""
    asserted = dict(lite.asserted)
    for axiom, parts in carried_axioms(problem.old).items():
        asserted |= {axiom: frozenset(part.origin.file for part in parts)} if axiom else {}
    facts = KnowledgeBase.of(each for each in more if isinstance(each, Fact)).facts
    for found, source in problem.old.facts.select(facts.individuals(), facts.predicates):
        asserted[found] = asserted.get(found, frozenset()).union([source] if source else [])
    free_facts = (facts & problem.free.facts) - problem.protected.facts - problem.new.facts
    free = {*(problem.free.axioms - problem.fixed_axioms), *problem.carried, *free_facts}
    fixed = lite.fixed.union(each for each in more if each not in free)
    return Dispute(lite.vocabulary, lite.coherence, fixed=fixed, asserted=asserted, listed=[])


def minimal(conflicts: Iterable[Items]) -> Iterator[Items]:
    """Yield the conflicts that hold no other."""
    by_first: dict[int, list[Items]] = defaultdict(list)
    for conflict in on_the_clock(sorted(conflicts, key=lambda each: (len(each), sorted(each)))):
        if not any(other <= conflict for item in conflict for other in by_first.get(item, ())):
            by_first[min(conflict)].append(conflict)
            yield conflict
