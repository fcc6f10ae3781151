"""Answers that hold in every outcome of an evolution, or in some.

SQL finds the matches in all that any outcome could hold, and notes which of their tests fail on
what all outcomes hold. clingo then decides on the components that those tests touch, once for all
answers that depend on like components in the same way.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import cache, cached_property
from itertools import chain

from dllite_asp import progress
from dllite_asp.asp import solver
from dllite_asp.asp.atoms import Atoms
from dllite_asp.asp.templates import fact
from dllite_asp.asp.vocabulary import Node
from dllite_asp.clock import on_the_clock
from dllite_asp.errors import Undefined
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.change import Change
from dllite_asp.evolution.cheapest import cheapest
from dllite_asp.evolution.default import default, insist_on_an_outcome
from dllite_asp.evolution.results import change_of
from dllite_asp.model.assertions import Fact, inclusions_among, parts_of
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.preferences import Preferences
from dllite_asp.model.queries import Query
from dllite_asp.querying.answering import Answering, Answers, Row
from dllite_asp.querying.doubts import Doubts, Matches
from dllite_asp.search.components import IsomorphismClass
from dllite_asp.search.criteria import MAXIMAL, Criterion
from dllite_asp.search.encoding import Encoding, items_in
from dllite_asp.search.subproblems import Subproblem

_Component = tuple[IsomorphismClass | Subproblem, int]
"""Where the conflicts are listed, no two components are alike, and each is a subproblem."""


class Across:
    def __init__(self, evolution: Evolution, query: Query, criterion: Criterion) -> None:
        if evolution.dispute.merges:
            raise Undefined("a query across outcomes", "soft constants that functionality merges")
        insist_on_an_outcome(evolution := evolution.exact(), criterion)
        self._evolution, self._query, self._criterion = evolution, query, criterion
        self._subproblems = evolution.subproblems(evolution.colouring_for(criterion))
        self._inclusions = inclusions_among(
            part for each in self._subproblems for a in each.axioms for part in parts_of(a)
        )
        self._homes = dict(chain(*map(_homes_in, self._subproblems)))
        problem = evolution.problem
        least = change_of(
            evolution, (a for each in self._subproblems for a in each.candidates())
        ).kb
        self._possible, self._sure = (
            Answering(_positive(kb), query, problem.vocabulary)
            for kb in (problem.old | problem.new, least)
        )
        self._homes_of = cache(self._homes_behind)

    def answers(self, *, every: bool) -> Answers:
        rows = [row for row, matches in self._doubts.matches.items() if not any(matches)]
        alike: dict[object, list[Row]] = defaultdict(list)
        for row, matches in on_the_clock(self._doubts.matches.items()):
            if any(matches):
                alike[self._signature(matches)].append(row)
        if alike:
            progress.tell("searching")
            _, atoms = self._solve([like[0] for like in alike.values()], failing=every)
            found = items_in(atoms, "found")
            for number, like in enumerate(alike.values()):
                rows += like if (number in found) != every else ()
        return self._possible.as_answers(sorted(rows)[: self._query.limit])

    def outcome_without(self, row: Row) -> Change | None:
        """Return an outcome in which `row` is no answer, or None if it is one in all."""
        evolution = self._evolution
        if (matches := self._doubts.matches.get(row)) is not None:
            if not (any(matches) and self._solve([row], failing=True)[1]["found"]):
                return None
            encoding, atoms = self._solve([row], failing=True, one=True)
            kept = encoding.candidates(items_in(atoms, "keep"))
            evolution = evolution.narrowed(Preferences(keep=frozenset(kept)))
        return cheapest(evolution) if self._criterion.priced else default(evolution)

    @cached_property
    def _doubts(self) -> Doubts:
        return Doubts(self._possible, self._sure, self._homes, inclusions=bool(self._inclusions))

    def _homes_behind(self, doubt: str) -> list[tuple[_Component, object]]:
        """Return the components whose facts may pass a doubtful test, with positions and nodes."""
        said: dict[_Component, set[tuple[int, Node]]] = defaultdict(set)
        for each, node in self._doubts.about(doubt).sayings:
            component, position = self._homes[each]
            said[component].add((position, node))
        return [(component, frozenset(sayings)) for component, sayings in said.items()]

    def _signature(self, matches: Matches) -> object:
        """Return a key without names, so that isomorphic answers are decided only once."""
        components: dict[_Component, int] = {}

        def described(doubt: str) -> object:
            goal, sure, _ = self._doubts.about(doubt)
            homes = self._homes_of(doubt)
            return goal, sure, *[(components.setdefault(c, len(components)), at) for c, at in homes]

        form = frozenset(frozenset(map(described, match)) for match in matches)
        return form, tuple(alike for alike, _ in components)

    def _solve(
        self, rows: list[Row], *, failing: bool, one: bool = False
    ) -> tuple[Encoding, Atoms]:
        criterion, about = self._criterion, self._doubts.about
        matches = [(n, match) for n, row in enumerate(rows) for match in self._doubts.matches[row]]
        doubts = {d: n for n, d in enumerate(dict.fromkeys(d for _, m in matches for d in m))}
        touched = {component for doubt in doubts for component, _ in self._homes_of(doubt)}
        subproblem = Subproblem.union(list(self._subproblems_with(touched)))
        encoding = Encoding(self._evolution.dispute, subproblem)
        items = encoding.items_with()
        facts = list(self._sure.theory.labelled("logic") if self._doubts.are_deep else ())
        facts += encoding.axiom_facts() if self._inclusions and not encoding.graph else ()
        for number, (answer, match) in enumerate(matches):
            facts.append(fact("match", answer, number))
            facts += (fact("needs", number, doubts[doubt]) for doubt in match)
        for doubt, number in doubts.items():
            facts += self._doubts.facts(doubt, number, items)
        probing = failing and not criterion.priced
        facts += [fact("insist", 0)] * one + ["failing."] * failing
        if criterion is MAXIMAL and encoding.is_plain and not self._inclusions:
            helpful = (i for doubt in doubts for a, _ in about(doubt).sayings for i in items[a])
            encoding.look_only_at(helpful, probing=probing)
        text = encoding.program(
            "querying/answers", facts, criterion, probing=probing, unblocked=probing
        )
        options = (*criterion.options, *(() if one else solver.TRUE_SOMEWHERE))
        return encoding, solver.finished(text, options, limit=int(one), keep="last").models[0].atoms

    def _subproblems_with(self, touched: Collection[_Component]) -> Iterator[Subproblem]:
        """Yield the subproblems to solve, with each `touched` component split from its copies."""
        numbers: dict[IsomorphismClass | Subproblem, set[int]] = defaultdict(set)
        for alike, number in touched:
            numbers[alike].add(number)
        for subproblem in self._subproblems:
            if subproblem.rules or subproblem in numbers:
                yield subproblem
                continue
            inclusions = sum(
                not self._inclusions.isdisjoint(parts_of(a)) for a in subproblem.axioms
            )
            if not (inclusions or any(alike in numbers for alike in subproblem.classes)):
                continue
            # Each dropped inclusion may need a different copy to block it, so split off as many.
            singles = 0 if self._criterion.priced else inclusions
            classes: list[IsomorphismClass] = []
            for alike in subproblem.classes:
                own = numbers[alike]
                classes += (IsomorphismClass(alike.form, [alike.copies[n]]) for n in sorted(own))
                others = [copy for n, copy in enumerate(alike.copies) if n not in own]
                if others and subproblem.axioms:
                    classes += IsomorphismClass(alike.form, others).split(singles)
            yield Subproblem(subproblem.axioms, classes)


def _homes_in(subproblem: Subproblem) -> Iterator[tuple[Fact, tuple[_Component, int]]]:
    """Yield each fact with its component, and its position there."""
    for position, part in enumerate(chain(*map(parts_of, subproblem.axioms))):
        if isinstance(part, Fact):
            yield part, ((subproblem, 0), position)
    for alike in subproblem.classes:
        for number, copy in enumerate(alike.copies):
            for position, twins in enumerate(copy):
                yield from ((a, ((alike, number), position)) for a in twins if isinstance(a, Fact))


def _positive(kb: KnowledgeBase) -> KnowledgeBase:
    return KnowledgeBase(inclusions_among(kb.axioms), kb.facts, kb.document)
