"""Every minimal conflict among the candidates of a dispute."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice, product

from dllite_asp import clock, progress
from dllite_asp.errors import TimedOut
from dllite_asp.model.assertions import Assertion, sort_key
from dllite_asp.pinpointing.chains import as_a_chain
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.pinpointing.dispute import Dispute
from dllite_asp.pinpointing.scene import ALWAYS, Found, Items, Scene
from dllite_asp.repairs.components import IsomorphismClass
from dllite_asp.repairs.conflict_list import Conflicts
from dllite_asp.repairs.encoding import scene_of
from dllite_asp.repairs.pairs import conflicting_pairs
from dllite_asp.repairs.priorities import Priorities
from dllite_asp.repairs.subproblems import Subproblem


def all_conflicts(
    dispute: Dispute, subproblems: Iterable[Subproblem], priorities: Priorities, limit: int | None
) -> Conflicts:
    return collected(
        each_conflict(dispute, subproblems, limit + 1 if limit else 0), priorities, limit
    )


def each_conflict(
    dispute: Dispute, subproblems: Iterable[Subproblem], wanted: int = 0
) -> Iterator[Conflict]:
    """What is quick to list comes first, in case time runs out. If none are `wanted`, all are."""
    ordered = sorted(subproblems, key=lambda each: (not each.is_pairwise, len(each.axioms)))
    return (conflict for each in ordered for conflict in _Lister(dispute, each, wanted))


def collected(found: Iterable[Conflict], priorities: Priorities, limit: int | None) -> Conflicts:
    progress.tell("listing conflicts")
    wanted = None if limit is None else limit + 1
    listed: list[Conflict] = []
    complete = False
    with suppress(TimedOut):
        for conflict in islice(found, wanted):
            listed.append(conflict)
        complete = len(listed) != wanted
    keys = {candidate: sort_key(candidate) for conflict in listed[:limit] for candidate in conflict}
    conflicts = Conflicts(sorted(listed[:limit], key=lambda c: (len(c), [keys[a] for a in c])))
    conflicts.complete = complete
    conflicts.costs = {each: priorities.standing(each) for each in sorted(keys, key=sort_key)}
    conflicts.scale = priorities.scale
    return conflicts


class _Lister:
    """A minimal conflict has facts of at most one component, and at most one of any twins."""

    def __init__(self, dispute: Dispute, subproblem: Subproblem, limit: int) -> None:
        self._dispute, self._subproblem, self._limit = dispute, subproblem, limit
        self._axioms = list(subproblem.axioms)
        self._items: dict[Assertion, int] = {axiom: n for n, axiom in enumerate(self._axioms)}
        self._among_axioms: list[Items] = []

    def __iter__(self) -> Iterator[Conflict]:
        classes = self._subproblem.classes
        if self._axioms:
            for found in self._search(self._scene(classes), range(len(self._axioms))):
                self._among_axioms.append(found.items)
                chain = as_a_chain((self._axioms[item] for item in found.items), found.empty)
                yield Conflict(chain, found.empty)
        for alike in (each for each in classes if each.form.memberships):
            for axioms, positions in self._with_facts(alike):
                twins = ([copy[position] for position in positions] for copy in alike.copies)
                for facts in clock.on_the_clock(f for each in twins for f in product(*each)):
                    yield Conflict(as_a_chain([*facts, *axioms], None) if axioms else facts)

    def _with_facts(self, alike: IsomorphismClass) -> Iterator[tuple[list[Assertion], list[int]]]:
        """The axioms of each conflict, and the positions of its twins."""
        dispute, form, first = self._dispute, alike.form, len(self._axioms)
        if (pairs := conflicting_pairs(dispute, form)) is not None:
            yield from (([], list(pair)) for pair in pairs)
            return
        bearing = form.axioms_bearing_on_it(dispute)
        items = [self._items[axiom] for axiom in bearing if axiom in self._items]
        items += range(first, first + len(form.memberships))
        for found in self._search(self._scene([alike]), sorted(items), in_facts=True):
            if not any(map(found.items.issuperset, self._among_axioms)):
                axioms: list[Assertion] = [self._axioms[i] for i in found.items if i < first]
                yield axioms, [item - first for item in sorted(found.items) if item >= first]

    def _scene(self, classes: Iterable[IsomorphismClass]) -> Scene:
        """The items of all classes have the same numbers, so only those of one may be chosen."""
        fixed = dict.fromkeys(self._dispute.fixed_axioms, ALWAYS)
        placed = [(len(self._axioms), alike.form) for alike in classes]
        axioms = fixed | {axiom: item for item, axiom in enumerate(self._axioms)}
        return scene_of(self._dispute, axioms, placed, merging=True)

    def _search(
        self, scene: Scene, items: Iterable[int], *, in_facts: bool = False
    ) -> Iterator[Found]:
        """What is found before time runs out is given, too."""
        clock.check_time()
        limit = self._limit and self._limit + len(self._among_axioms) * in_facts
        search = scene.search(dict.fromkeys(items, 1), limit=limit and limit + 1, in_facts=in_facts)
        ended = search.wait()
        yield from map(scene.found_in, search.models[:])
        if not (ended and search.exhausted):
            raise TimedOut
