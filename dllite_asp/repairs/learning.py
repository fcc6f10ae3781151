"""The conflicts of a problem in full OWL, learnt from the sets that a search proposes.

The finders of DL-Lite look first, as they are cheap, and then the reasoner. What is known is true,
but it is all only once each maximal set that avoids it has been accepted.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from functools import cached_property

from dllite_asp import clock
from dllite_asp.asp import solver
from dllite_asp.asp.templates import fact, program, term
from dllite_asp.clock import on_the_clock
from dllite_asp.formats.carried import carried_axioms
from dllite_asp.full_owl.finder import ReasonerConflicts
from dllite_asp.full_owl.judge import Judge
from dllite_asp.full_owl.ontology import Ontology
from dllite_asp.model.assertions import Assertion, Fact
from dllite_asp.model.expressions import Expression
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.preferences import Preferences
from dllite_asp.pinpointing.chains import as_a_chain
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.pinpointing.dispute import Dispute
from dllite_asp.pinpointing.finders import Finder, MinimalConflicts, ShortConflicts
from dllite_asp.pinpointing.localisation import find_dispute
from dllite_asp.pinpointing.pinpointer import Pinpointer
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.pinpointing.scene import Items
from dllite_asp.repairs.all_conflicts import each_conflict
from dllite_asp.repairs.components import Colour
from dllite_asp.repairs.encoding import conflict_facts, items_in
from dllite_asp.repairs.priorities import Priorities
from dllite_asp.repairs.subproblems import Subproblem, subproblems_of, twins_in

NOTHING: Items = frozenset()


class Hopeless(Exception):
    """The fixed part has a conflict by itself."""


class Learner:
    """An item is one candidate. They are numbered in BoldEvol's order."""

    def __init__(self, problem: Problem, preferences: Preferences) -> None:
        self.lite = find_dispute(problem)
        self.pinpointer = Pinpointer(self.lite)
        self.judge = Judge(Ontology(problem.everything), coherence=problem.coherence)
        self._unlisted = _widened(self.lite, problem, self.judge.ontology.assertions)
        self.priorities = Priorities(preferences, self._unlisted.asserted)
        involved = {*self.lite.axioms, *self.lite.memberships, *self.judge.ontology.assertions}
        self.candidates = sorted(involved - self._unlisted.fixed, key=self.priorities.order)
        self.numbers = {candidate: item for item, candidate in enumerate(self.candidates)}
        self.items: Items = frozenset(self.numbers.values())
        self.reasoner = ReasonerConflicts(self.judge, self.numbers)
        self._of_lite: dict[Items, Expression | None] = {}
        """Each with what it leaves empty, if that was found with it."""
        self._has_all_of_lite = False
        self._accepted: dict[frozenset[int], list[Items]] = defaultdict(list)
        """By scope, what the maximal sets drop that the reasoner has accepted there."""
        self._scopes_done = 0
        self.is_complete = False
        self.latest: Items | None = None
        """What the latest set drops that had no conflict of DL-Lite."""
        self._snapshot = 0, self._unlisted

    @property
    def conflicts(self) -> set[Items]:
        """Until they are all, one may not be minimal."""
        if NOTHING in self.reasoner.clashes:
            raise Hopeless
        return self._of_lite.keys() | self.reasoner.clashes.keys()

    def dispute(self) -> Dispute:
        """With the conflicts that are known now."""
        if len(conflicts := self.conflicts) != self._snapshot[0]:
            listed = [frozenset(self.named(each)) for each in least(conflicts)]
            self._snapshot = len(conflicts), replace(self._unlisted, listed=listed)
        return self._snapshot[1]

    def named(self, items: Iterable[int]) -> list[Assertion]:
        return [self.candidates[item] for item in sorted(items)]

    def numbered(self, candidates: Iterable[Assertion]) -> Items:
        return frozenset(self.numbers[each] for each in candidates if each in self.numbers)

    def as_conflict(self, items: Items) -> Conflict:
        clash = self.reasoner.clashes.get(items)
        empty = self.judge.emptied_by(clash) if clash else self._of_lite[items]
        return Conflict(as_a_chain(self.named(items), empty), empty)

    def minimised(self, conflict: Items) -> Items:
        for item in sorted(conflict):
            if item in conflict and (smaller := self.learn(self.items - conflict | {item})):
                conflict = min(smaller, key=lambda each: (len(each), sorted(each)))
        return conflict

    def learn(self, dropped: Items) -> Collection[Items]:
        """Some conflicts in what is left. If there is none, that is compatible."""
        return self.learn_cheaply(dropped) or self.learn_from_the_reasoner(dropped)

    def learn_cheaply(self, dropped: Items) -> Collection[Items]:
        finders, kept = self._finders, self.items - dropped
        found: Collection[Items] = [each for each in self.conflicts if dropped.isdisjoint(each)]
        for finder in () if found or self._has_all_of_lite else finders:
            if found := finder.conflicts_among(kept):
                self._of_lite |= dict.fromkeys(found)
                break
        return found

    def learn_from_the_reasoner(self, dropped: Items) -> Collection[Items]:
        self.latest = dropped
        if NOTHING in (found := self.reasoner.conflicts_among(self.items - dropped)):
            raise Hopeless
        return found

    @cached_property
    def _finders(self) -> list[Finder]:
        """Where facts conflict in pairs, it is quicker to list them all."""
        if all(subproblem.is_pairwise for subproblem in self._lite_subproblems):
            self._list_those_of_lite()
            return []
        scene = self.pinpointer.whole_scene(self.numbers)
        return [ShortConflicts(scene, self.items), MinimalConflicts(scene)]

    @cached_property
    def _lite_subproblems(self) -> list[Subproblem]:
        return subproblems_of(self.lite, twins_in(self.lite, self.priorities), lambda _: Colour())

    def _list_those_of_lite(self) -> None:
        if not self._has_all_of_lite:
            for conflict in each_conflict(self.lite, self._lite_subproblems):
                self._of_lite[self.numbered(conflict)] = conflict.empty
            self._has_all_of_lite = True

    def complete(self) -> None:
        """Learn all conflicts. If time runs out, a later call goes on from there."""
        for _ in self.steps():
            pass

    def steps(self) -> Iterator[None]:
        """Those of `complete`. Each may have found conflicts."""
        self._list_those_of_lite()
        yield
        for scope in self._scopes[self._scopes_done :]:
            own, seen = self.reasoner.items_in(scope), self._accepted[scope]
            while True:
                for dropped in self.unseen(seen, own):
                    if self.reasoner.conflicts_among(own - dropped, scope):
                        break
                    seen.append(dropped)
                else:
                    break
                yield
            self._scopes_done += 1
        self.is_complete = True

    @cached_property
    def _scopes(self) -> list[frozenset[int]]:
        return self.reasoner.scopes()

    @property
    def fewest_outcomes(self) -> int:
        """Each set that is maximal in a scope grows into an outcome of its own."""
        return max(map(len, self._accepted.values()), default=0)

    def unseen(
        self, seen: list[Items], among: Items, keep: Items = NOTHING, drop: Items = NOTHING
    ) -> Iterator[Items]:
        """What the maximal sets drop, by the conflicts known now. `seen` may grow meanwhile."""
        conflicts = sorted(map(sorted, filter(among.issuperset, self.conflicts)))
        facts = [fact("choice", item) for item in sorted(keep.union(drop, *conflicts))]
        facts += (fact("must_keep", item) for item in sorted(keep))
        facts += (fact("must_drop", item) for item in sorted(drop))
        session, told = solver.Session(solver.FOLLOW_HEURISTIC), 0
        session.extend(program("search/unseen", [*facts, *conflict_facts(conflicts)]))
        while True:
            clock.check_time()
            numbers = range(told, told := len(seen))
            lost = (fact("lost_in", number, item) for number in numbers for item in seen[number])
            session.extend("\n".join(lost), *(term("seen", number) for number in numbers))
            if (atoms := session.solve()) is None:
                return
            yield items_in(atoms)


def _widened(lite: Dispute, problem: Problem, more: Collection[Assertion]) -> Dispute:
    """With the sources and the standing of `more` assertions, and without a conflict yet."""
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


def least(conflicts: Iterable[Items]) -> Iterator[Items]:
    """Those that hold no other."""
    by_first: dict[int, list[Items]] = defaultdict(list)
    for conflict in on_the_clock(sorted(conflicts, key=lambda each: (len(each), sorted(each)))):
        if not any(other <= conflict for item in conflict for other in by_first.get(item, ())):
            by_first[min(conflict)].append(conflict)
            yield conflict
