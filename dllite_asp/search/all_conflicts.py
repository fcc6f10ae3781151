"""Every minimal conflict among the candidates of a dispute."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice, product

from msgspec import structs

from dllite_asp import clock, progress
from dllite_asp.asp import solver
from dllite_asp.errors import TimedOut
from dllite_asp.model.assertions import Assertion, sort_key
from dllite_asp.pinpointing.chains import as_a_chain
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.pinpointing.dispute import Dispute
from dllite_asp.pinpointing.item_graph import ALWAYS, Found, ItemGraph, Items
from dllite_asp.search.components import CanonicalForm, Placed, graph_of
from dllite_asp.search.conflict_list import Conflicts
from dllite_asp.search.pairs import conflicting_pairs
from dllite_asp.search.subproblems import Subproblem
from dllite_asp.search.valuation import Valuation


def each_conflict(
    dispute: Dispute, subproblems: Iterable[Subproblem], wanted: int = 0
) -> Iterator[Conflict]:
    """Yield the `wanted` conflicts, or all for 0. The quick come first, in case time runs out."""
    ordered = sorted(subproblems, key=lambda each: (not each.is_pairwise, len(each.axioms)))
    return (conflict for each in ordered for conflict in _Lister(dispute, each, wanted))


def among_items(
    dispute: Dispute, subproblem: Subproblem, placed: Placed
) -> Iterator[tuple[int, ...]]:
    """Yield the conflicts among a subproblem's axioms, then those with facts of `placed` forms."""
    lister, size = _Lister(dispute, subproblem, 0), len(subproblem.axioms)
    known = dispute.listed_before.setdefault(tuple(subproblem.axioms), {})
    if None not in known:
        progress.tell("listing conflicts")
        known[None] = [tuple(sorted(found.items)) for found in lister.among_axioms()]
    yield from known[None]
    lister.known = list(map(frozenset, known[None]))
    for first, form in clock.on_the_clock(each for each in placed if each[1].memberships):
        if (key := structs.replace(form, colours=())) not in known:
            known[key] = list(lister.with_facts(form))
        for conflict in known[key]:
            yield tuple([item if item < size else item - size + first for item in conflict])


def collected(found: Iterable[Conflict], valuation: Valuation, limit: int | None) -> Conflicts:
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
    conflicts.costs = {each: valuation.standing(each) for each in sorted(keys, key=sort_key)}
    conflicts.scale = valuation.scale
    return conflicts


class _Lister:
    """A minimal conflict has facts of at most one component, and at most one of any twins."""

    def __init__(self, dispute: Dispute, subproblem: Subproblem, limit: int) -> None:
        self._dispute, self._subproblem, self._limit = dispute, subproblem, limit
        self._axioms = list(subproblem.axioms)
        self._items: dict[Assertion, int] = {axiom: n for n, axiom in enumerate(self._axioms)}
        self.known: list[Items] = []
        """The conflicts among axioms, which have to be found first."""

    def __iter__(self) -> Iterator[Conflict]:
        first = len(self._axioms)
        for found in self.among_axioms():
            self.known.append(found.items)
            chain = as_a_chain((self._axioms[item] for item in found.items), found.empty)
            yield Conflict(chain, found.empty)
        for alike in (each for each in self._subproblem.classes if each.form.memberships):
            for items in self.with_facts(alike.form):
                axioms = [self._axioms[item] for item in items if item < first]
                positions = [item - first for item in items[len(axioms) :]]
                twins = ([copy[position] for position in positions] for copy in alike.copies)
                for facts in clock.on_the_clock(f for each in twins for f in product(*each)):
                    yield Conflict(as_a_chain([*facts, *axioms], None) if axioms else facts)

    def among_axioms(self) -> Iterable[Found]:
        if not self._axioms:
            return ()
        forms = dict.fromkeys(alike.form for alike in self._subproblem.classes)
        return self._search(self._graph(forms), range(len(self._axioms)))

    def with_facts(self, form: CanonicalForm) -> Iterator[tuple[int, ...]]:
        """Yield the sorted items of each conflict with facts. Those come after the axioms."""
        dispute, first = self._dispute, len(self._axioms)
        if (pairs := conflicting_pairs(dispute, form)) is not None:
            yield from (tuple([first + item for item in pair]) for pair in pairs)
            return
        bearing = form.axioms_bearing_on_it(dispute)
        items = [self._items[axiom] for axiom in bearing if axiom in self._items]
        items += range(first, first + len(form.memberships))
        for found in self._search(self._graph([form]), sorted(items), in_facts=True):
            if not any(map(found.items.issuperset, self.known)):
                yield tuple(sorted(found.items))

    def _graph(self, forms: Iterable[CanonicalForm]) -> ItemGraph:
        """The items of all forms have the same numbers, so only those of one may be chosen."""
        fixed = dict.fromkeys(self._dispute.fixed_axioms, ALWAYS)
        placed = [(len(self._axioms), form) for form in forms]
        axioms = fixed | {axiom: item for item, axiom in enumerate(self._axioms)}
        return graph_of(self._dispute, axioms, placed, merging=True)

    def _search(
        self, graph: ItemGraph, items: Iterable[int], *, in_facts: bool = False
    ) -> Iterator[Found]:
        """Yield minimal conflicts, also those that were found before time ran out."""
        clock.check_time()
        limit = self._limit and self._limit + len(self.known) * in_facts
        text = graph.program(dict.fromkeys(items, 1), in_facts=in_facts)
        search = solver.Search(text, solver.SUBSET_MAXIMAL, limit=limit and limit + 1)
        ended = search.wait()
        yield from (graph.found_in(model.atoms) for model in search.models[:])
        if not (ended and search.exhausted):
            raise TimedOut
