"""An oracle that learns its conflicts from the sets it is shown: DL-Lite's, and its constraints'.

DL-Lite is asked first, as that is cheap. The known conflicts are all of them only once
each maximal set that avoids them has been accepted, as in MARCO.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence, Set
from dataclasses import replace
from functools import cached_property, partial
from itertools import product

from dllite_asp import clock
from dllite_asp.asp import solver
from dllite_asp.asp.templates import fact, program
from dllite_asp.clock import on_the_clock
from dllite_asp.errors import TimedOut
from dllite_asp.formats.carried import carried_axioms
from dllite_asp.model.assertions import Assertion, Fact, parts_of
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
from dllite_asp.reasoning.hierarchy import Allowed
from dllite_asp.search.all_conflicts import each_conflict
from dllite_asp.search.components import Colour
from dllite_asp.search.constraints import Constraint, Scope
from dllite_asp.search.encoding import conflict_facts
from dllite_asp.search.oracle import Oracle, StandIn, verdicts
from dllite_asp.search.others import unseen_sets
from dllite_asp.search.subproblems import Subproblem, subproblems_of, twins_in
from dllite_asp.search.task import Task

NOTHING: Items = frozenset()
_Question = tuple[Constraint, Scope]
_AT_ONCE = 50
"""Where soft constants merge, clingo is asked for so many conflicts of DL-Lite at a time."""
SECONDS_FOR_ALL_CONFLICTS = 60.0
"""This limit holds unless the user sets one, since on entangled input there would be no end."""
_NOT_ALL = (
    "this needs all conflicts, and time ran out before the reasoner had found them. "
    "`evolve`, `outcomes --best` and `explore` do without; --timeout gives more time"
)


class LazyOracle(Oracle):
    """An item is one candidate. Conflicts are found among assertions, which may be its parts."""

    is_lazy = adds_conflicts = True

    def __init__(self, task: Task, kinds: Sequence[type[Constraint]] = ()) -> None:
        self._task, self.problem, self._kinds = task, (problem := task.problem), kinds
        self._lite = Pinpointer(lite := find_dispute(problem))
        if conflict := self._lite.among_the_fixed():
            raise task.no_result(conflict)
        self.constraints = [kind(problem) for kind in kinds]
        involved = frozenset[Assertion]().union(*(each.involved for each in self.constraints))
        self._unlisted = _widened(lite, problem, involved)
        self.valuation = task.valuation(task.preferences, self._unlisted.asserted, ())
        parts = involved.union(lite.axioms, lite.memberships) - self._unlisted.fixed
        self._parts = sorted(parts, key=self.valuation.order)
        holders = {each for part in parts for each in problem.wholes.holding(part)}
        self.candidates = sorted(holders, key=self.valuation.order)
        self.numbers = {candidate: item for item, candidate in enumerate(self.candidates)}
        self.learnt: dict[Items, Conflict] = {}
        """The conflicts that the constraints have given, by their candidates."""
        self._teachers: dict[Conflict, Constraint] = {}
        self._of_lite: dict[Items, Expression | None] = {}
        """The conflicts of DL-Lite, each with what it leaves empty if that was found with it."""
        self._has_all_of_lite = self.is_complete = False
        self._accepted: dict[_Question, list[Items]] = defaultdict(list)
        """For each scope, the maximal sets that were accepted there, by what they drop."""
        self._scopes_done = 0
        self.latest: Items | None = None
        """What the latest set drops that had no conflict of DL-Lite."""
        self._snapshot = 0, self._unlisted

    @property
    def maker(self) -> Callable[[Task], Oracle]:
        return partial(type(self), kinds=self._kinds)

    @property
    def caveats(self) -> Sequence[str]:
        own = (caveat for each in self.constraints for caveat in each.caveats)
        return list(dict.fromkeys([*self.problem.omissions, *own]))

    @property
    def items(self) -> Items:
        return frozenset(range(len(self.candidates)))

    def explained(self, learnt: Conflict) -> Conflict:
        return self._teachers[learnt].explained(learnt)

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
        def is_shown_by(items: Items) -> bool:
            return all(map(allowed, members := self.named(items))) and culprit in (None, *members)

        lite = self._lite.dispute
        is_disputed = not culprit or culprit in lite.axioms or culprit in lite.memberships
        if self.problem.wholes:
            for items in sorted(filter(is_shown_by, self._of_lite), key=len)[:1]:
                parts = lite.fixed.union(*map(parts_of, self.named(items)))
                return self._lite.one(parts.__contains__)
        elif is_disputed and (conflict := self._lite.one(allowed, culprit)):
            return conflict
        own = (learnt for items, learnt in self.learnt.items() if is_shown_by(items))
        shortest = min(own, key=len, default=None)
        return None if shortest is None else self.explained(shortest)

    def conflict_of_the_fixed(self, keep: frozenset[Assertion]) -> Conflict | None:
        if not keep:
            return None
        self.learn_cheaply(self.items - self.numbered(keep))
        return self.conflict_among(keep.union(self.dispute.fixed).__contains__)

    def named(self, items: Iterable[int]) -> list[Assertion]:
        return [self.candidates[item] for item in sorted(items)]

    def numbered(self, candidates: Iterable[Assertion]) -> Items:
        return frozenset(self.numbers[each] for each in candidates if each in self.numbers)

    def has_items_for(self, candidates: Set[Assertion]) -> bool:
        return len(self.numbered(candidates)) == len(candidates)

    def as_conflict(self, items: Items) -> Conflict:
        found = self.learnt.get(items, Conflict([], self._of_lite.get(items)))
        return Conflict(as_a_chain(self.named(items), found.empty), found.empty, found.reason)

    def minimised(self, conflict: Items) -> Items:
        for item in sorted(conflict):
            if item in conflict and (smaller := self._learn_among(conflict - {item})):
                conflict = min(smaller, key=lambda each: (len(each), sorted(each)))
        return conflict

    def _learn_among(self, kept: Items) -> Collection[Items]:
        holding = self.dispute.fixed.union(*map(parts_of, self.named(kept)))
        dropped = self.items - kept
        found = (self._ask(each, holding - self._idle(each), dropped) for each in self.constraints)
        return self.learn_cheaply(dropped) or next(filter(None, found), [])

    def _idle(self, constraint: Constraint) -> set[Assertion]:
        return self.dispute.fixed.union(self.dispute.asserted) - constraint.involved

    def learn(self, dropped: Items) -> Collection[Items]:
        """Return some conflicts in what is left. If there is none, that set is compatible."""
        if found := self.learn_cheaply(dropped):
            return found
        self.latest = dropped
        asked = (self._ask_about((each, each.involved), dropped) for each in self.constraints)
        return next(filter(None, asked), [])

    def learn_cheaply(self, dropped: Items) -> Collection[Items]:
        """Return some conflicts in what is left that are known already, or are DL-Lite's."""
        finder = self._finder
        found: Collection[Items] = [each for each in self.conflicts if dropped.isdisjoint(each)]
        if finder and not (found or self._has_all_of_lite):
            gone = self._gone(dropped)
            kept = frozenset(number for number, part in enumerate(self._parts) if part not in gone)
            found = {self._holders((self._parts[n] for n in own), dropped) for own in finder(kept)}
            self._of_lite |= dict.fromkeys(found)
        return found

    def _gone(self, dropped: Items) -> Collection[Assertion]:
        return self.problem.wholes.gone(set(self.named(dropped)))

    def _holders(self, parts: Iterable[Assertion], dropped: Items) -> Items:
        """Return a candidate that is not `dropped` for each of the parts that is not fixed."""
        if not self.problem.wholes:
            return self.numbered(parts)
        return frozenset(min(own - dropped) for own in self._choices(parts))

    def _choices(self, parts: Iterable[Assertion]) -> Iterator[Items]:
        free = (part for part in parts if part not in self.dispute.fixed)
        return (self.numbered(self.problem.wholes.holding(part)) for part in free)

    def _holding(self, scope: Scope, dropped: Items) -> Set[Assertion]:
        return scope.difference(self._gone(dropped))

    def _ask_about(self, question: _Question, dropped: Items) -> list[Items]:
        constraint, scope = question
        return self._ask(constraint, self._holding(scope, dropped), dropped) if scope else []

    def _ask(self, constraint: Constraint, holding: Set[Assertion], dropped: Items) -> list[Items]:
        """Each conflict is noted at once, since time may run out before the next."""
        found = []
        for conflict in constraint.conflicts_among(holding, self._weakest):
            found.append(self._holders(conflict, dropped))
            self.learnt[found[-1]], self._teachers[conflict] = conflict, constraint
        self._insist_on_a_result()
        return found

    def _weakest(self, parts: Iterable[Assertion]) -> Assertion:
        return max(parts, key=self.valuation.order)

    def _insist_on_a_result(self) -> None:
        if NOTHING in self.learnt:
            raise self._task.no_result(self.explained(self.learnt[NOTHING]))

    @cached_property
    def _finder(self) -> Callable[[Items], Collection[Items]] | None:
        """Where facts conflict in pairs, it is quicker to list them all."""
        if all(subproblem.is_pairwise for subproblem in self._lite_subproblems):
            self._list_those_of_lite()
            return None
        graph = self._lite.whole_graph({part: n for n, part in enumerate(self._parts)})
        if graph.merges:
            return lambda kept: [
                each.items
                for each in graph.conflicts(dict.fromkeys(sorted(kept), 1), limit=_AT_ONCE)
            ]
        # Imported late, as SciPy takes long to load.
        from dllite_asp.pinpointing.short_conflicts import ShortConflicts

        return ShortConflicts(ConflictGraph(graph, len(self._parts))).among

    @cached_property
    def _lite_subproblems(self) -> list[Subproblem]:
        lite = self._lite.dispute
        return subproblems_of(lite, twins_in(lite, self.valuation), lambda _: Colour())

    def _list_those_of_lite(self) -> None:
        if not self._has_all_of_lite:
            for conflict in each_conflict(self._lite.dispute, self._lite_subproblems):
                for holders in product(*self._choices(conflict)):
                    self._of_lite[frozenset(holders)] = conflict.empty
            self._has_all_of_lite = True

    def steps(self) -> Iterator[None]:
        """Learn all conflicts, and pause whenever some may have been found."""
        self._list_those_of_lite()
        yield
        for question in self._questions[self._scopes_done :]:
            seen = self._accepted[question]
            unseen = partial(self.unseen, seen, self._among(question[1]))
            for dropped, is_accepted in verdicts(unseen, partial(self._accepts_in, question)):
                if is_accepted:
                    seen.append(dropped)
                else:
                    yield
            self._scopes_done += 1
        self.is_complete = True

    def _accepts_in(self, question: _Question, dropped: Items) -> bool:
        return not self._ask_about(question, dropped)

    @cached_property
    def _questions(self) -> list[_Question]:
        return [(each, scope) for each in self.constraints for scope in self._scopes_of(each)]

    def _scopes_of(self, constraint: Constraint) -> list[Scope]:
        return constraint.scopes()

    def _among(self, scope: Scope) -> Items | None:
        return NOTHING.union(*self._choices(scope))

    @property
    def fewest_outcomes(self) -> int:
        """Each set that is maximal in a scope grows into an outcome of its own."""
        return max(map(len, self._accepted.values()), default=0)

    def unseen(
        self, seen: list[Items], among: Items | None, keep: Items = NOTHING, drop: Items = NOTHING
    ) -> Iterator[Items]:
        """Yield what the maximal sets drop, by the known conflicts. `seen` may grow meanwhile."""
        conflicts = sorted(sorted(c) for c in self.conflicts if among is None or c <= among)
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
    for whole in {
        each for own in problem.wholes.holders.values() for each in own
    } - asserted.keys():
        known = [asserted[part] for part in parts_of(whole) if part in asserted]
        asserted[whole] = frozenset.intersection(*known) if known else frozenset()
    fixed = lite.fixed | problem.fixed_among(more)
    bare = Dispute(lite.vocabulary, lite.coherence, merges=lite.merges, listed=[])
    return replace(bare, fixed=fixed, asserted=asserted)


def minimal(conflicts: Iterable[Items]) -> Iterator[Items]:
    """Yield the conflicts that hold no other."""
    by_first: dict[int, list[Items]] = defaultdict(list)
    for conflict in on_the_clock(sorted(conflicts, key=lambda each: (len(each), sorted(each)))):
        if not any(other <= conflict for item in conflict for other in by_first.get(item, ())):
            by_first[min(conflict)].append(conflict)
            yield conflict
