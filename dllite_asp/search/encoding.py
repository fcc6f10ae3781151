"""A subproblem as the input of `rules/search/compatible.lp`, and the way back."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cached_property
from graphlib import CycleError

from dllite_asp.asp.atoms import Atoms
from dllite_asp.asp.solver import LARGEST
from dllite_asp.asp.templates import fact, program
from dllite_asp.clock import on_the_clock
from dllite_asp.errors import InputError
from dllite_asp.model.assertions import Assertion, Axiom, Fact, parts_of
from dllite_asp.pinpointing.dispute import Dispute, Implied
from dllite_asp.pinpointing.item_graph import ALWAYS, ItemGraph, Items
from dllite_asp.search.all_conflicts import among_items
from dllite_asp.search.components import Colour, IsomorphismClass, Placed, Twins, graph_of
from dllite_asp.search.criteria import MAXIMAL, Criterion
from dllite_asp.search.pairs import conflicting_pairs
from dllite_asp.search.priority import Priority
from dllite_asp.search.subproblems import Subproblem
from dllite_asp.search.valuation import Cost


class Encoding:
    """Items are numbered: the axioms, then those of each class, whose copies choose alike.

    Each conflict is among the listed `conflicts`, or lies in the paths of the `graph`.
    """

    def __init__(
        self,
        dispute: Dispute,
        subproblem: Subproblem,
        kept: Collection[Axiom] = (),
        left_out: Mapping[Axiom, int] | None = None,
    ) -> None:
        """Axioms from outside may be `kept`, or `left_out` and probed under a number."""
        self.subproblem = subproblem
        self._dispute = dispute
        self.colours: list[Colour] = list(subproblem.axioms.values())
        self._homes: list[tuple[IsomorphismClass, int] | None] = [None] * len(subproblem.axioms)
        self._axioms = list(subproblem.axioms)
        self.conflicts: list[tuple[int, ...]] = []
        """If there is no graph, the listed conflicts are all the minimal ones."""
        with_axioms = bool(subproblem.axioms or kept or left_out) or not dispute.localised
        with_paths: Placed = []
        for alike in on_the_clock(subproblem.classes):
            form, first = alike.form, len(self.colours)
            self.colours += form.colours
            self._homes += [(alike, position) for position in range(len(form.colours))]
            if (pairs := conflicting_pairs(dispute, form)) is not None:
                self.conflicts += [tuple([first + item for item in pair]) for pair in pairs]
            else:
                with_paths.append((first, form))
        self.items: Items = frozenset(range(len(self.colours)))
        self._choices: list[int] = []

        outsiders = list(enumerate((left_out or {}).items(), start=len(self.colours)))
        self._left_out = {item: number for item, (_, number) in outsiders}
        self.graph: ItemGraph | None = None
        if dispute.listed is not None:
            self.conflicts = sorted(self._listed_conflicts())
        elif subproblem.preferred:
            self.conflicts += among_items(dispute, subproblem, with_paths)
        elif with_axioms or with_paths:
            axioms: dict[Axiom, int | str] = dict.fromkeys([*dispute.fixed_axioms, *kept], ALWAYS)
            axioms.update((axiom, item) for item, axiom in enumerate(self._axioms))
            axioms.update((axiom, item) for item, (axiom, _) in outsiders)
            self.graph = graph_of(dispute, axioms, with_paths, merging=False)
            self.conflicts += self._conflicts_by_merging(axioms, with_paths)
        self.priority = self._priority() if subproblem.preferred else None

    def _priority(self) -> Priority:
        try:
            return Priority([each.rank for each in self.colours if each.rank], self.conflicts)
        except CycleError as error:
            cycle = " over ".join(str(self.twins(item)[0][0]) for item in error.args[1])
            remedy = "Take out a `prefer` line, or change a level. Each two share a conflict."
            raise InputError(f"the priority has a cycle: {cycle}", remedy=remedy) from None

    def _listed_conflicts(self) -> Iterator[tuple[int, ...]]:
        items = self.item_of()
        for conflict in {each for own in items for each in self._dispute.listed_with[own]}:
            yield tuple(sorted(map(items.__getitem__, conflict)))

    def _conflicts_by_merging(
        self, axioms: dict[Axiom, int | str], placed: Placed
    ) -> Iterator[tuple[int, ...]]:
        """A merge lets one item act anywhere in its component, so these conflicts are listed."""
        choices = [item for item in axioms.values() if isinstance(item, int)]
        for first, form in placed:
            if form.merges:
                graph = graph_of(self._dispute, axioms, [(first, form)], merging=True)
                items = dict.fromkeys([*choices, *range(first, first + len(form.colours))], 1)
                found = graph.conflicts(items, in_facts=True)
                yield from (tuple(sorted(each.items)) for each in found)

    @property
    def is_plain(self) -> bool:
        """Whether all conflicts are listed, and no demand stands in the way of any outcome."""
        demands = self.subproblem.is_constrained or any(each.must_keep for each in self.colours)
        return self.graph is None and not demands

    @property
    def implied(self) -> Implied | None:
        return self._dispute.implied

    @property
    def must_keep(self) -> Items:
        return frozenset(item for item, colour in enumerate(self.colours) if colour.must_keep)

    def look_only_at(self, items: Iterable[int], *, probing: bool) -> None:
        """Forget the conflicts that have no say in whether `items` can be kept, or be blocked.

        All other items can simply be left out of a compatible set, if the encoding `is_plain`.
        """
        near = set(items)
        if probing:
            near.update(*[each for each in self.conflicts if not near.isdisjoint(each)])
        self.conflicts = list(filter(near.issuperset, self.conflicts))
        self._choices = sorted(near)

    def program(
        self,
        name: str,
        more: Iterable[str] = (),
        criterion: Criterion = MAXIMAL,
        *,
        probing: bool = False,
        maximal: bool = False,
        closed: bool = False,
        **switches: bool,
    ) -> str:
        """Unless the sets have to be `maximal`, they are only those that grow into best ones."""
        subproblem = self.subproblem
        # Along all paths, the solver is slow to see that a demand cannot be met.
        closed |= subproblem.is_constrained and self._has_derived_axioms and not self._left_out
        return program(
            name,
            [*self.facts, *(self._cost_facts() if criterion.priced else ()), *more],
            coherence=self._dispute.coherence,
            paths=self.graph is not None,
            probing=probing or subproblem.is_constrained or bool(self._left_out),
            closed=closed,
            maximal=MAXIMAL.paths if maximal or subproblem.rules or subproblem.preferred else (),
            preferred=subproblem.preferred.paths if subproblem.preferred else (),
            priced=criterion.paths if criterion.priced else (),
            **switches,
        )

    @cached_property
    def _has_derived_axioms(self) -> bool:
        return not self._dispute.asserted.keys() >= self.subproblem.axioms.keys()

    @cached_property
    def facts(self) -> list[str]:
        choices = ";".join(map(str, self._choices)) or f"0..{len(self.colours) - 1}"
        facts = [fact("choice", choices), *conflict_facts(self.conflicts)]
        facts += self.graph.facts() if self.graph else ()
        facts += (fact("left_out", *entry) for entry in self._left_out.items())
        for item, colour in enumerate(self.colours):
            facts += [fact("must_keep", item)] * colour.must_keep
            facts += [fact("must_drop", item)] * colour.must_drop
        facts += self.priority.facts() if self.priority else ()
        if self.subproblem.rules:
            facts += self.subproblem.rules(self.item_of())
        return facts

    @cached_property
    def costs(self) -> list[Cost]:
        """The cost of each item, over all its copies."""
        costs = []
        for colour, home in zip(self.colours, self._homes, strict=True):
            copies = len(home[0].copies) if home else 1
            costs.append(tuple([(level, weight * copies) for level, weight in colour.cost]))
        if any(weight > LARGEST for cost in costs for _, weight in cost):
            raise InputError(
                f"the weights add up to more than the solver's limit, {LARGEST:,}",
                remedy="Use levels in place of very large weights, or fewer decimals.",
            )
        return costs

    def _cost_facts(self) -> Iterator[str]:
        for item, cost in enumerate(self.costs):
            yield from (fact("cost", item, weight, level) for level, weight in cost)

    def in_order(self) -> list[list[int]]:
        """Return BoldEvol's turns. The items that share a turn lie in different components."""
        turns: dict[object, list[int]] = {}
        depths = self.priority.depths if self.priority else {}
        for item, (colour, home) in enumerate(zip(self.colours, self._homes, strict=True)):
            place = depths.get(item, 0), colour.order, home[1] if home else 0
            turns.setdefault(place, []).append(item)
        return [turns[turn] for turn in sorted(turns)]  # type: ignore[type-var]

    def twins(self, item: int, *, unsplit: bool = False) -> list[Twins]:
        """Return the twins of an item in each copy and, if `unsplit`, in the copies split off."""
        if (home := self._homes[item]) is None:
            return [(self._axioms[item],)]
        alike, position = home
        return [copy[position] for copy in (unsplit and alike.whole) or alike.copies]

    def candidates(self, items: Iterable[int], *, unsplit: bool = False) -> list[Assertion]:
        return [m for item in items for twins in self.twins(item, unsplit=unsplit) for m in twins]

    def items_among(self, candidates: Collection[Assertion]) -> Items:
        """Return the items that stand for `candidates`, which have all or none of each item's."""
        firsts = (
            home[0].copies[0][home[1]][0] if home else self._axioms[item]
            for item, home in enumerate(self._homes)
        )
        return frozenset(item for item, first in enumerate(firsts) if first in candidates)

    def axiom_facts(self) -> Iterable[str]:
        """Spell out the axioms, for a program that needs them even if all conflicts are listed."""
        parts = ((part, item) for item, each in enumerate(self._axioms) for part in parts_of(each))
        labelled = ((part, item) for part, item in parts if not isinstance(part, Fact))
        return self._dispute.vocabulary.axiom_facts(labelled) if self._axioms else ()

    def written(self) -> Items:
        """Return the items that stand for something asserted."""
        asserted = self._dispute.asserted.keys()
        return frozenset(i for i in self.items if not asserted.isdisjoint(self.twins(i)[0]))

    def item_of(self) -> dict[Assertion, int]:
        return {member: item for item in sorted(self.items) for member in self.candidates([item])}

    def items_with(self) -> dict[Assertion, list[int]]:
        """Several whole axioms may have the same part."""
        items = defaultdict(list)
        for candidate, item in self.item_of().items():
            for part in parts_of(candidate):
                items[part].append(item)
        return items


def conflict_facts(conflicts: Iterable[Collection[int]]) -> Iterator[str]:
    for number, conflict in enumerate(conflicts):
        if len(conflict) == 2:
            yield fact("conflict", *conflict)
        else:
            yield fact("conflict", number)
            yield from (fact("in_conflict", number, item) for item in conflict)


def items_in(atoms: Atoms, predicate: str = "drop") -> Items:
    return frozenset(int(item) for (item,) in atoms[predicate])
