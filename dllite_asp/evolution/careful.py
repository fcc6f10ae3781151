"""Careful evolution (Calvanese, Kharlamov, Nutt, Zheleznyakov 2010, section 5).

It follows the paper's definition, not its Figure 4, which drops facts about an individual that
has a named successor. The steps are in `rules/evolution/careful.lp`. They can reach all of the
data, so each round works on profiles, and facts stay in their tables.
"""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import count

from dllite_asp.asp import solver
from dllite_asp.asp.atoms import Atoms, grouped
from dllite_asp.asp.templates import fact, program
from dllite_asp.asp.vocabulary import Node
from dllite_asp.evolution.abox import bold_on_facts
from dllite_asp.evolution.change import Change, Delta, repeatable
from dllite_asp.evolution.fact_rescue import FactRescue
from dllite_asp.model.assertions import Assertion, Fact
from dllite_asp.model.expressions import (
    TOP,
    Concept,
    Exists,
    Expression,
    Not,
    Role,
    is_core,
    is_of_values,
    joins,
    unsigned,
)
from dllite_asp.model.facts import FactTable
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.terms import is_blank, is_literal
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.reasoning.closure import edges_above, fact_closure
from dllite_asp.reasoning.grouping import Profile, single_out
from dllite_asp.reasoning.profiles import (
    ends_of,
    facts_for,
    individual_grouping,
    turned,
    without_ends,
)
from dllite_asp.reasoning.theory import Theory

_SEEDS = {
    "old": ("given", "old"),
    "gone": ("gone",),
    "old edge": ("edge", "old"),
    "new": ("given", "new"),
    "new edge": ("edge", "new"),
}


@repeatable
def careful(kb: KnowledgeBase, new: KnowledgeBase) -> Change:
    return _Careful(*bold_on_facts("careful evolution", kb, new)).change()


@dataclass(frozen=True)
class _Round:
    profiles: list[Profile]
    atoms: Atoms

    def nodes(self, name: str) -> dict[str, list[Node]]:
        return grouped([row[:2] for row in self.atoms[name]])

    def causes(self, step: str, context: str | None, nodes: Collection[Node]) -> list[Node]:
        """Return the roles because of which `step` removed one of `nodes` from `context`."""
        return [role for own, node, role in self.atoms[step] if own == context and node in nodes]

    def demanding(self, role: Node, excluded: str) -> str:
        """Return an individual to which the new facts give an unnamed successor by `role`."""
        others = (self.member(a, excluded) for a, q in self.atoms["demand"] if q == role)
        return min(filter(None, others), default=excluded)

    def surprising(self, context: str | None, role: Node, start: str) -> str:
        """Return a name that only the new facts exclude as a `role`-successor of `start`."""
        own = (c for a, c, q in self.atoms["surprise_for"] if (a, q) == (context, role))
        contexts = [*own, *(c for c, q in self.atoms["surprise"] if q == role)]
        return next(filter(None, (self.member(each, start) for each in contexts)), start)

    def member(self, context: str, other_than: str = "") -> str | None:
        return min(set(self.profiles[int(context)].individuals()) - {other_than}, default=None)

    def context(self, name: str) -> str | None:
        having = (n for n, p in enumerate(self.profiles) if f"\n{name}\n" in f"\n{p.members}\n")
        return next(map(str, having), None)


class _Careful:
    def __init__(self, problem: Problem, bold: Delta) -> None:
        self._problem, self._bold = problem, bold
        self._vocabulary = problem.vocabulary
        self._theory = Theory(problem.old.axioms, problem.vocabulary)
        self._rounds: list[_Round] = []
        old = problem.old.facts
        self._of_roles = old.with_predicates(filter(_is_of_a_role, old.predicates))
        denials = self._of_roles.with_predicates(p for p in old.predicates if isinstance(p, Not))
        self._edges = (edges_above(self._theory, self._of_roles) | denials) - bold.dropped.facts
        """`_edges` holds the surviving role facts. The last round's `alive` has the concepts."""

    def change(self) -> Change:
        while self._strike(self._next_round()):
            pass
        if len(self._rounds) == 1:
            return Change(self._bold)
        old, new, last = self._problem.old, self._bold.new, self._rounds[-1]
        alive = last.nodes("alive")

        def surviving(facts: FactTable) -> FactTable:
            facts -= self._bold.dropped.facts
            return self._without(facts, last, lambda context, node: node not in alive[context])

        others = old.facts.with_predicates(old.facts.predicates - self._of_roles.predicates)
        kept = (surviving(others) | (self._of_roles & self._edges)).stored()
        removed = KnowledgeBase(facts=old.facts - kept - new.facts)

        @cache
        def staying() -> FactTable:
            """Return all facts of the old closure that survive, which the paper calls S."""
            concepts = (map(self._vocabulary.expression, alive[str(n)]) for n in count())
            memberships = facts_for(list(zip(last.profiles, concepts, strict=False)))
            memberships = memberships.with_predicates(filter(is_core, memberships.predicates))
            return memberships | self._edges | surviving(edges_above(self._theory, others))

        def rescued(_: Delta) -> KnowledgeBase:
            lost = (staying() - kept).stored()
            rescue = FactRescue(self._vocabulary, {"kept": old.axioms}, kept, lost, new.facts)
            return KnowledgeBase(facts=rescue.run())

        def dropped() -> KnowledgeBase:
            return KnowledgeBase(facts=fact_closure(self._theory, old.facts) - staying() - kept)

        rest = KnowledgeBase(old.axioms, kept, old.document)
        return Change(Delta(old, new, dropped, lambda: removed, rescued, self._explain, rest=rest))

    def _profiles(self, tables: dict[str, FactTable]) -> list[Profile]:
        """Group individuals by their facts in `tables` and by their surviving concepts."""
        if not self._rounds:
            dropped = self._bold.dropped.facts
            gone = dropped.with_predicates(p for p in dropped.predicates if not joins(p))
            first = {"old": self._problem.old.facts, "gone": gone}
            return individual_grouping(tables | first, self._theory).of_individuals(None)
        last = self._rounds[-1]
        alive = last.nodes("alive")
        states = [frozenset(alive[str(number)]) for number in range(len(last.profiles))]
        names = {state: Concept(str(number)) for number, state in enumerate(dict.fromkeys(states))}
        marks = facts_for([(p, [names[s]]) for p, s in zip(last.profiles, states, strict=True)])
        grouping = individual_grouping(tables, self._theory, {"state": marks})
        for name in names.values():
            grouping.add("state", name, name.name, None)
        nodes = {name.name: sorted(state) for state, name in names.items()}

        def seeds(profile: Profile) -> Iterator[tuple[str, Node]]:
            for tag, node in profile.seeds:
                yield from (
                    (("old", each) for each in nodes[node]) if tag == "state" else [(tag, node)]
                )

        return [Profile(tuple(seeds(p)), p.members) for p in grouping.of_individuals(None)]

    def _next_round(self) -> _Round:
        new, node = self._problem.new.facts, self._vocabulary.node
        tables = {"new": new, "new edge": _named_edges(new), "old edge": _named_edges(self._edges)}
        arcs = [(layer, arc) for layer, own in self._arcs().items() for arc in own]
        alone = {term for _, arc in arcs for term in arc.terms}
        alone |= (self._problem.old.facts | new).soft_constants()
        profiles, singles = single_out(self._profiles(tables), alone)
        numbers = {name: number for number, name in enumerate(sorted(alone), start=len(profiles))}
        profiles += (Profile(singles.get(name, ()), name) for name in numbers)

        facts = [*self._theory.labelled("written"), *self._loopless]
        for number, profile in enumerate(profiles):
            facts += (fact(*_SEEDS[tag], number, each) for tag, each in profile.seeds)
            facts.append(fact("size", number, profile.size))
            if not (is_literal(profile.members) or is_blank(profile.members)):
                facts.append(fact("of_names", number))
        for layer, arc in arcs:
            start, end = (numbers[term] for term in arc.terms)
            facts.append(fact("arc", layer, start, node(arc.predicate), end))
            facts.append(fact("arc", layer, end, node(turned(arc.predicate)), start))
        self._rounds.append(_Round(profiles, solver.derive(program("evolution/careful", facts))))
        return self._rounds[-1]

    @cached_property
    def _loopless(self) -> list[str]:
        node = self._vocabulary.node
        roles = [role for role in self._vocabulary.symbols if isinstance(role, Role)]
        ways = [(role, role.inverted()) for role in roles]
        pairs = self._theory.clash([map(node, both) for both in ways])
        ends = self._theory.clash([[node(Exists(way)) for way in both] for both in ways])
        return [
            fact("loopless", node(way))
            for both, *clashes in zip(ways, pairs, ends, strict=True)
            for way in both
            if any(clashes)
        ]

    def _arcs(self) -> dict[str, FactTable]:
        """Return the arcs: role facts around new facts that may exclude a name as a successor."""
        new, theory = self._problem.new.facts, self._theory
        roles = [
            role for role in theory.names_below(theory.disjoint_roles) if isinstance(role, Role)
        ]

        def arcs_in(table: FactTable) -> FactTable:
            denials = (p for p in table.predicates if isinstance(p, Not) and _is_of_a_role(p))
            return table.with_predicates([*roles, *denials]).about_names()

        return {"new": arcs_in(new), "old": arcs_in(self._edges).around(new.individuals())}

    def _strike(self, round_: _Round) -> bool:
        """Remove the role facts that a round ruled out. Return False if it ruled out nothing."""
        atoms, dead, cut = round_.atoms, round_.nodes("dead"), round_.nodes("cut")
        if not (dead or cut or atoms["severed"]):
            return False
        severed = FactTable.of(self._severed(round_, *row[:3]) for row in atoms["severed"])
        edges = self._without(
            self._edges - severed,
            round_,
            lambda context, node: node in dead[context] + cut[context],
        )
        self._edges = edges.stored()
        return True

    def _severed(self, round_: _Round, start: str, node: Node, end: str) -> Fact:
        role = self._vocabulary.expression(node)
        return Fact(role, round_.profiles[int(start)].members, round_.profiles[int(end)].members)

    def _without(
        self, facts: FactTable, round_: _Round, is_dead: Callable[[str, Node], bool]
    ) -> FactTable:
        ends = {end for p in facts.predicates for end in ends_of(p) if end and end != TOP}
        ends = {end for end in ends if not is_of_values(end)}
        node = self._vocabulary.node
        dead = [
            {end for end in ends if is_dead(str(n), node(end))} for n in range(len(round_.profiles))
        ]
        return without_ends(facts, round_.profiles, dead)

    def _explain(self, assertion: Assertion) -> Conflict:
        if assertion in self._bold.dropped or not isinstance(assertion, Fact):
            return self._bold.explain(assertion)
        found = (each for round_ in self._rounds for each in self._consequences(round_, assertion))
        start, node, end = next(found)
        role = self._vocabulary.role(node)
        pieces = f"that avoids the unexpected consequence that {{{start}}} has a ", role
        return Conflict([assertion], reason=(*pieces, f"-successor other than {{{end}}}"))

    def _consequences(
        self, round_: _Round, lost: Fact
    ) -> Iterator[tuple[str | None, Node, str | None]]:
        """Yield (a, Q, c) for each "a has a Q-successor other than c" that removed `lost`."""
        for start, node, end, role in round_.atoms["severed"]:
            if self._severed(round_, start, node, end) == lost:
                yield round_.member(start), role, round_.member(end)
        for term, end_concept in zip(lost.terms, ends_of(lost.predicate), strict=False):
            context, said = round_.context(term), self._vocabulary.node(end_concept or TOP)
            (implied,) = self._theory.consequences([[said]])
            for role in round_.causes("excluding", context, implied):
                yield round_.demanding(role, term), role, term
            for role in round_.causes("promising", context, implied):
                yield term, role, round_.surprising(context, role, term)
            for role in round_.causes("cut", context, [said]) if joins(lost.predicate) else ():
                yield round_.demanding(role, term), role, term


def _is_of_a_role(predicate: Expression) -> bool:
    return isinstance(unsigned(predicate), Role)


def _named_edges(facts: FactTable) -> FactTable:
    return facts.with_predicates(p for p in facts.predicates if isinstance(p, Role)).about_names()
