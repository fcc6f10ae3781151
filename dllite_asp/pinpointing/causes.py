"""The minimal conflicts of a knowledge base, in groups that a person can read: its root causes."""

from collections import ChainMap, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

from dllite_asp.model.assertions import Assertion, Disjointness, sort_key
from dllite_asp.model.expressions import Entity, expression_key
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.pinpointing.dispute import Dispute
from dllite_asp.pinpointing.localisation import find_dispute, whole_tbox
from dllite_asp.pinpointing.pinpointer import Pinpointer, anything
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.pinpointing.unsatisfiable import UnsatisfiableNames
from dllite_asp.reasoning.theory import Theory

SEARCHES_FOR_A_CAUSE = 10
"""So many conflicts, or regions, are looked at for each cause that is asked for."""


@dataclass(frozen=True)
class Cause:
    """A cause is a group of similar minimal conflicts, which all hold the `shared` assertions."""

    shared: tuple[Assertion, ...]
    conflicts: tuple[Conflict, ...]
    empty: tuple[Entity, ...]
    """The names that these conflicts leave empty, as root or as derived unsatisfiable names."""
    contradictions: int
    """At how many individuals, or pairs of them, the facts clash in this way."""


class Causes(list[Cause]):
    """A list of root causes, in which those that reach furthest come first."""

    capped = False
    """Unless capped, the causes hold every minimal conflict, with one individual for its like."""


@dataclass
class _Effects:
    conflict: Conflict
    empty: set[Entity] = field(default_factory=set)
    regions: dict[object, int] = field(default_factory=dict)
    """For each region in which the conflict was found, the number of regions like it."""


class _Collection:
    def __init__(self, dispute: Dispute, limit: int) -> None:
        self._dispute = dispute
        self._pinpointer = Pinpointer(dispute)
        self._most = SEARCHES_FOR_A_CAUSE * limit
        self.found: dict[frozenset[Assertion], _Effects] = {}
        self.capped = False

    def _note(self, conflict: Conflict) -> _Effects:
        return self.found.setdefault(frozenset(conflict), _Effects(conflict))

    def among_axioms(self, theory: Theory) -> None:
        conflicts = self._pinpointer.among_axioms(self._most + 1)
        complete = len(conflicts) <= self._most
        self.capped |= not complete
        if not (conflicts and self._dispute.coherence):
            self.found.update((frozenset(c), _Effects(c)) for c in conflicts[: self._most])
            return
        unsatisfiable, explained = UnsatisfiableNames(theory), set[Entity]()

        def note(conflict: Conflict) -> None:
            empty = self._note(conflict).empty
            empty.update(
                unsatisfiable.of(conflict.empty) if conflict.empty else unsatisfiable.names
            )
            explained.update(empty)

        # The first few of very many conflicts tend to be alike, so each root gets one instead.
        for conflict in conflicts if complete else ():
            note(conflict)
        while len(self.found) < self._most and (name := unsatisfiable.unexplained(explained)):
            conflict = self._pinpointer.emptying(name)
            note(conflict)
            self._note(conflict).empty |= unsatisfiable.of(name)
            explained |= unsatisfiable.of(name)

    def at_roots(self, theory: Theory, excused: Collection[Entity]) -> None:
        """Take one conflict for each root, which is quick however many conflicts there are."""
        unsatisfiable, explained = UnsatisfiableNames(theory), set(excused)
        while len(self.found) < self._most and (name := unsatisfiable.unexplained(explained)):
            # The conflict itself may be an excused one, to which only the way is not.
            conflict = self._pinpointer.emptying(name, whole=bool(excused))
            names = unsatisfiable.of(name) | unsatisfiable.of(conflict.empty or name)
            self._note(conflict).empty.update(names.difference(excused))
            explained |= names
        self.capped = bool(unsatisfiable.unexplained(explained))

    def causes(self, limit: int) -> Causes:
        groups = sorted(_grouped(self.found), key=lambda c: (-len(c.empty), -c.contradictions))
        causes = Causes(groups[:limit])
        causes.capped = self.capped or len(groups) > limit
        return causes

    def among_facts(self, limit: int) -> None:
        regions = self._pinpointer.regions()
        searched = regions[: self._most]
        self.capped |= len(searched) < len(regions)
        # Where the list cannot be complete anyway, one conflict is enough for each region.
        each = 1 if len(searched) < len(regions) else max(limit, self._most // max(1, len(regions)))
        for number, (region, size) in enumerate(searched):
            found = self._pinpointer.at(region, anything, each + 1, coherence=False)
            self.capped |= len(found) > each
            for conflict in map(self._pinpointer.minimised, found[:each]):
                self._note(conflict).regions[conflict if self._dispute.merges else number] = size

    def beyond_dl_lite(self, conflicts: Sequence[Conflict], kb: KnowledgeBase) -> None:
        names = {each.empty for each in conflicts if each.empty}
        emptied = kb.axioms.union(Disjointness(each, each) for each in names)
        unsatisfiable = UnsatisfiableNames(Theory(emptied, self._dispute.vocabulary))
        for conflict in conflicts:
            self._note(conflict).empty.update(
                unsatisfiable.of(conflict.empty) if conflict.empty else ()
            )


def causes_in(
    kb: KnowledgeBase, limit: int, *, coherence: bool, beyond: Sequence[Conflict] = ()
) -> Causes:
    """Find root causes. The conflicts `beyond` DL-Lite, which a reasoner has found, join them."""
    nothing = KnowledgeBase()
    dispute = find_dispute(Problem(kb, kb, nothing, nothing, closure=False, coherence=coherence))
    collection = _Collection(dispute, limit)
    collection.among_axioms(Theory(kb.axioms, dispute.vocabulary))
    collection.among_facts(limit)
    if beyond:
        collection.beyond_dl_lite(beyond, kb)
    return collection.causes(limit)


def roots_of(
    empty: Collection[Entity], kb: KnowledgeBase, limit: int, excused: Collection[Entity] = ()
) -> Causes:
    """Find causes for the names that are `empty` and not `excused`, but not all their conflicts."""
    tbox, nothing = KnowledgeBase(kb.axioms), KnowledgeBase()
    problem = Problem(tbox, tbox, nothing, nothing, False, True, empty=frozenset(empty))
    collection = _Collection(dispute := whole_tbox(problem), limit)
    collection.at_roots(Theory(frozenset(dispute.axioms), dispute.vocabulary), excused)
    return collection.causes(limit)


def _grouped(found: dict[frozenset[Assertion], _Effects]) -> Iterator[Cause]:
    """Like conflicts share a stretch of a chain. Each group saves as much reading as it can."""
    left = sorted(found, key=lambda conflict: (len(conflict), sorted(map(sort_key, conflict))))
    while left:
        holding: dict[Assertion, list[frozenset[Assertion]]] = defaultdict(list)
        for conflict in left:
            for assertion in conflict:
                holding[assertion].append(conflict)
        groups = (holding[assertion] for assertion in sorted(holding, key=sort_key))
        like = max(groups, key=lambda group: (len(group) - 1) * len(_shared_by(group)))
        left = [conflict for conflict in left if conflict not in like]
        effects, shared = [found[conflict] for conflict in like], _shared_by(like)
        yield Cause(
            tuple(filter(shared.__contains__, effects[0].conflict)),
            tuple(each.conflict for each in effects),
            tuple(sorted(set().union(*(each.empty for each in effects)), key=expression_key)),
            sum(ChainMap(*(each.regions for each in effects)).values()),
        )


def _shared_by(conflicts: Sequence[frozenset[Assertion]]) -> frozenset[Assertion]:
    return conflicts[0].intersection(*conflicts[1:])
