"""Rescues, in as few facts as possible, what followed from removed facts or axioms."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property

from dllite_asp.asp import solver
from dllite_asp.asp.atoms import Atoms
from dllite_asp.asp.templates import fact, program
from dllite_asp.asp.vocabulary import Node, Vocabulary
from dllite_asp.clock import on_the_clock
from dllite_asp.model import database
from dllite_asp.model.assertions import Axiom, Inclusion, expressions_of
from dllite_asp.model.expressions import (
    IDENTITY,
    TOP,
    Attribute,
    Datatype,
    Exists,
    Expression,
    Identity,
    Not,
    Property,
    RoleAttribute,
    is_core,
    is_qualified,
    joins,
    unsigned,
)
from dllite_asp.model.facts import NO_FACTS, FactTable
from dllite_asp.model.terms import is_literal
from dllite_asp.reasoning import premises
from dllite_asp.reasoning.entailment import shown_by_a_successor
from dllite_asp.reasoning.grouping import Profile, Seed, Tables
from dllite_asp.reasoning.profiles import LOOP, facts_for, individual_profiles, pair_profiles
from dllite_asp.reasoning.theory import Theory, both_ways, is_role_inclusion

Statuses = Mapping[str, frozenset[Axiom]]
"""Axioms are keyed by their status: "kept", "removed" or "added"."""

_MOST_LOOKED_UP = 50_000
_PROFILES_FOR_A_NODE = 1
"""Reasoning about one node costs about as much as reasoning about this many profiles."""


def labelled_facts(vocabulary: Vocabulary, axioms: Statuses) -> list[str]:
    """Return the axioms, labelled by their status, as input facts of `statuses.lp`."""
    term = vocabulary.axiom_term
    labelled = ((a, status) for status, having in axioms.items() for a in sorted(having, key=term))
    return list(vocabulary.axiom_facts(labelled))


def rescued_atoms(
    template: str, vocabulary: Vocabulary, axioms: Statuses, facts: list[str], **switches: bool
) -> Atoms:
    text = program(template, facts + labelled_facts(vocabulary, axioms), **switches)
    return solver.derive(text, solver.FOLLOW_HEURISTIC)


@dataclass(frozen=True)
class FactRescue:
    """Finds the facts to rescue. `rules/evolution/rescue_facts.lp` explains each table."""

    vocabulary: Vocabulary
    axioms: Statuses
    kept: FactTable
    removed: FactTable
    added: FactTable = NO_FACTS
    dropped: FactTable = NO_FACTS
    denying: FactTable = NO_FACTS
    wanted: Callable[[Expression], bool] = field(default=is_core)
    """`wanted` tells which predicates a rescued fact may have."""
    negative: bool = False
    """If `negative`, negative facts count as consequences too."""
    soft: bool = False
    """If `soft`, a rescued fact may have a soft constant."""

    def run(self) -> FactTable:
        """Return the rescued facts. Role facts are chosen first, since they entail concepts."""
        inclusions = [a for a in self.axioms.get("removed", ()) if isinstance(a, Inclusion)]
        if not (self.removed.predicates or (inclusions and self.kept.predicates)):
            return NO_FACTS
        kept, removed = premises.with_pairs(self.kept), premises.with_pairs(self.removed)
        # A removed inclusion can affect any individual, and a removed fact only its own terms.
        bereft = None
        if not inclusions and (few := removed.listed_up_to(_MOST_LOOKED_UP)) is not None:
            bereft = {term for each in few for term in (each.subject, each.object) if term}
            bereft = {t for t in bereft if not is_literal(t) or self._before.valued}
            kept = kept.around(bereft)
        kept |= premises.loops(self._before, kept | removed)
        added, denying = premises.with_pairs(self.added), premises.with_pairs(self.denying)

        def tables(added: FactTable, *, of_pairs: bool) -> Tables:
            own = (p for p in self.dropped.predicates if joins(p) == of_pairs)
            barred = {"dropped": self.dropped.with_predicates(own), "denying": denying}
            return {"kept": kept, "removed": removed, "added": added, **barred}

        edges = NO_FACTS
        if any(map(is_role_inclusion, inclusions)) or any(map(joins, removed.predicates)):
            roles = self.vocabulary.symbols & self._linked
            pairs = pair_profiles(tables(added, of_pairs=True), self.vocabulary, roles, bereft)
            edges = _spelt_as_in(self._facts(pairs), kept | removed)
        added |= premises.with_pairs(edges)
        individuals = individual_profiles(tables(added, of_pairs=False), self._before, bereft)
        return edges | self._without_those_shown(self._facts(individuals), added)

    def _theory(self, *statuses: str) -> Theory:
        axioms = (self.axioms.get(status, ()) for status in statuses)
        return Theory(frozenset().union(*axioms), self.vocabulary)

    @cached_property
    def _before(self) -> Theory:
        return self._theory(*self.axioms)

    @property
    def _linked(self) -> set[Property]:
        """Return the roles in or below a role axiom, since no other role has facts to rescue."""
        ends = (end for axiom in self._before.axioms for end in expressions_of(axiom))
        return self._before.names_below({end for end in ends if isinstance(end, Property)})

    def _facts(self, profiles: list[Profile]) -> FactTable:
        if not (profiles := self._by_their_losses(profiles)):
            return NO_FACTS
        facts = [fact("unwanted", self.vocabulary.node(each)) for each in self._unwanted]
        for number, profile in enumerate(profiles):
            facts += (fact("seed", number, node, status) for status, node in profile.seeds)
        atoms = rescued_atoms(
            "evolution/rescue_facts", self.vocabulary, self.axioms, facts, negative=self.negative
        )
        rescued = defaultdict(list)
        for context, node in atoms["has"]:
            rescued[profiles[int(context)]].append(self.vocabulary.expression(node))
        table = facts_for(list(rescued.items()))
        return table if self.soft else table.about_names()

    def _by_their_losses(self, profiles: list[Profile]) -> list[Profile]:
        """Merge the profiles that lose the same nodes, if there are more profiles than nodes."""
        nodes = {node for profile in profiles for _, node in profile.seeds}
        if (
            self.negative
            or self._before.conjunctive
            or len(profiles) <= _PROFILES_FOR_A_NODE * len(nodes)
        ):
            return profiles

        def consequences(*statuses: str) -> list[frozenset[Node]]:
            seeds = [tuple(profile.nodes(*statuses)) for profile in on_the_clock(profiles)]
            found = self._theory(*statuses).consequences_of_many(set(seeds))
            return [found[each] for each in seeds]

        both = consequences("kept", "removed"), consequences("kept", "added")
        top = self.vocabulary.node(TOP)
        of_all = self._theory("kept", "added").consequences_of_many([(top,)])[top,]
        unwanted = set(map(self.vocabulary.node, self._unwanted))
        is_promise = cache(lambda node: is_qualified(self.vocabulary.expression(node)))
        alike: dict[tuple[Seed, ...], list[str]] = defaultdict(list)
        for profile, before, still in on_the_clock(zip(profiles, *both, strict=True)):
            gone = before - still - of_all if top in before else before - still
            if lost := sorted(gone.difference(unwanted, profile.nodes("dropped"))):
                # Only `∃Q.A` can follow from what is left in other ways than along the graph.
                left = profile.nodes("kept", "added") if any(map(is_promise, lost)) else ()
                seeds = [("lost", node) for node in lost] + [("added", node) for node in left]
                seeds += [(LOOP, node) for node in profile.nodes(LOOP)]
                alike[tuple(seeds)].append(profile.members)
        return [Profile(seeds, "\n".join(members)) for seeds, members in alike.items()]

    @cached_property
    def _unwanted(self) -> list[Expression]:
        roles = both_ways(self.vocabulary.symbols)
        forms = {TOP, IDENTITY, *self.vocabulary.symbols, *roles, *map(Exists, roles)}
        forms.update(*map(expressions_of, self._before.axioms), self.removed.predicates)
        if self.negative or any(isinstance(form, Not) for form in forms):
            forms.update([Not(unsigned(form)) for form in forms])
        return sorted((form for form in forms if not self.wanted(form)), key=self.vocabulary.node)

    def _without_those_shown(self, memberships: FactTable, added: FactTable) -> FactTable:
        """Drop each `(∃Q.A)(a)` that follows from a neighbour's facts, which no profile shows."""
        qualified = memberships.with_predicates(filter(is_qualified, memberships.predicates))
        if not qualified.predicates:
            return memberships
        facts = premises.with_pairs(self.kept) | added | memberships
        shown = shown_by_a_successor(self._theory("kept", "added"), facts, qualified)
        return memberships - FactTable.of(shown)


def can_be_said(predicate: Expression) -> bool:
    """Tell whether a fact with this predicate is informative and can be written in `.dl`."""
    match unsigned(predicate):
        case Datatype() | Identity() | Exists(Identity() | RoleAttribute()):
            return False
        case Exists(Attribute(_, True)):
            return False
    return unsigned(predicate) is predicate or not is_qualified(unsigned(predicate))


def _spelt_as_in(edges: FactTable, written: FactTable) -> FactTable:
    """Spell each rescued literal as in the `written` facts, since profiles hold only values."""
    if not any(isinstance(unsigned(predicate), Attribute) for predicate in edges.predicates):
        return edges
    relation = database.table(
        f"""SELECT predicate, subject, object, spelt AS spelling, source FROM {edges.relation}
            LEFT JOIN (SELECT subject, object, min(spelling) AS spelt FROM {written.relation}
                       WHERE spelling IS NOT NULL GROUP BY ALL) USING (subject, object)"""
    )
    return edges.like(relation)
