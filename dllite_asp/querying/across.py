"""Answers that hold in every outcome of an evolution, in some, or in how many.

SQL finds the matches in all that any outcome could hold, and notes which of their tests fail on
what all outcomes hold. clingo then decides on the components that those tests touch, once for all
answers that depend on like components in the same way.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from fractions import Fraction
from functools import cache, cached_property
from itertools import chain

from dllite_asp import progress
from dllite_asp.asp import solver
from dllite_asp.asp.atoms import Atoms
from dllite_asp.asp.templates import fact
from dllite_asp.asp.vocabulary import Node
from dllite_asp.clock import on_the_clock
from dllite_asp.errors import TimedOut, Undefined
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
from dllite_asp.spaces.space import Space
from dllite_asp.spaces.tallies import tallied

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
        rows, alike = self._sure_and_alike()
        if alike:
            progress.tell("searching")
            _, atoms = self._solve([like[0] for like in alike], failing=every)
            found = items_in(atoms, "found")
            for number, like in enumerate(alike):
                rows += like if (number in found) != every else ()
        return self._possible.as_answers(sorted(rows)[: self._query.limit])

    def shares(self) -> Answers:
        """Return the answers that hold in some outcome, each with the number of those."""
        if not (count := Space(self._evolution, self._criterion).count()).exact:
            raise TimedOut("the shares are missing: time ran out before the outcomes were counted")
        progress.tell("finding shares")
        sure, alike = self._sure_and_alike()
        parts = dict.fromkeys(sure, Fraction(1))
        # Only answers that hang on the same components are counted together.
        together = defaultdict(list)
        for like in alike:
            together[self._decisions_behind(like[0])].append(like)
        for decisions, likes in together.items():
            pieces = [self._decision(*each) for each in decisions]
            encoding = Encoding(self._evolution.dispute, Subproblem.union(pieces))
            facts = self._facts_about([like[0] for like in likes], encoding)
            for n, part in tallied(encoding, self._criterion, "querying/shares", facts).items():
                parts.update(dict.fromkeys(likes[n] if part else (), part))
        rows = sorted(parts)[: self._query.limit]
        answers, number = self._possible.as_answers(rows), cache(count.part)
        answers.outcomes, answers.shares = count, [number(parts[row]) for row in rows]
        return answers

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

    def _sure_and_alike(self) -> tuple[list[Row], list[list[Row]]]:
        """Return the answers that are in no doubt, and the others with like ones together."""
        sure, alike = list[Row](), defaultdict[object, list[Row]](list)
        for row, matches in on_the_clock(self._doubts.matches.items()):
            (alike[self._signature(matches)] if any(matches) else sure).append(row)
        return sure, list(alike.values())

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
        criterion, about, doubts = self._criterion, self._doubts.about, self._doubts_of(rows)
        touched = {component for doubt in doubts for component, _ in self._homes_of(doubt)}
        subproblem = Subproblem.union(list(self._subproblems_with(touched)))
        encoding = Encoding(self._evolution.dispute, subproblem)
        facts, items = self._facts_about(rows, encoding), encoding.items_with()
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

    def _doubts_of(self, rows: list[Row]) -> list[str]:
        matches = self._doubts.matches
        return list(dict.fromkeys(each for row in rows for match in matches[row] for each in match))

    def _facts_about(self, rows: list[Row], encoding: Encoding) -> list[str]:
        matches = [(n, match) for n, row in enumerate(rows) for match in self._doubts.matches[row]]
        doubts, items = {d: n for n, d in enumerate(self._doubts_of(rows))}, encoding.items_with()
        facts = list(self._sure.theory.labelled("logic") if self._doubts.are_deep else ())
        facts += encoding.axiom_facts() if self._inclusions and not encoding.graph else ()
        for number, (answer, match) in enumerate(matches):
            facts.append(fact("match", answer, number))
            facts += (fact("needs", number, doubts[doubt]) for doubt in match)
        for doubt, number in doubts.items():
            facts += self._doubts.facts(doubt, number, items)
        return facts

    def _decisions_behind(self, row: Row) -> tuple[tuple[int, int], ...]:
        """Return a subproblem's number for each, and its copy if the copies are independent."""
        touched = {part for doubt in self._doubts_of([row]) for part, _ in self._homes_of(doubt)}
        owners = ((self._owners[alike], copy) for alike, copy in touched)
        own = {(n, 0 if self._subproblems[n].is_tied else copy) for n, copy in owners}
        return tuple(sorted(own.union((n, 0) for n in self._with_inclusions)))

    def _decision(self, number: int, copy: int) -> Subproblem:
        if (subproblem := self._subproblems[number]).is_tied:
            return subproblem.spelt_out()
        (alike,) = subproblem.classes
        return Subproblem(classes=[IsomorphismClass(alike.form, [alike.copies[copy]])])

    @cached_property
    def _owners(self) -> dict[IsomorphismClass | Subproblem, int]:
        owners: dict[IsomorphismClass | Subproblem, int] = {}
        for number, subproblem in enumerate(self._subproblems):
            owners[subproblem] = number
            owners.update(dict.fromkeys(subproblem.classes, number))
        return owners

    @cached_property
    def _with_inclusions(self) -> list[int]:
        parts = (chain(*map(parts_of, each.axioms)) for each in self._subproblems)
        return [n for n, own in enumerate(parts) if not self._inclusions.isdisjoint(own)]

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
