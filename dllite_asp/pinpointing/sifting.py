"""Sifts out the facts that no outcome keeps, a whole profile at a time, so that they stay in SQL.

Under fixed axioms, a fact that conflicts with a fixed one needs no search (Calvanese, Kharlamov,
Nutt, Zheleznyakov 2010, Lemma 12).
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, cached_property

from dllite_asp.asp.vocabulary import Node
from dllite_asp.clock import on_the_clock
from dllite_asp.model import database
from dllite_asp.model.assertions import Fact
from dllite_asp.model.expressions import Expression, expression_key
from dllite_asp.model.facts import NO_FACTS, FactTable, ListedFacts
from dllite_asp.pinpointing.dispute import Dispute, Setting
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.pinpointing.seeds import GIVEN, Seeds
from dllite_asp.reasoning.closure import edges_above
from dllite_asp.reasoning.grouping import Profile
from dllite_asp.reasoning.profiles import ends_of, facts_in_a_table


def can_be_sifted(problem: Problem) -> bool:
    """Listed facts are in Python already, and a role attribute has more ends than SQL looks at."""
    is_listed = isinstance(problem.free.facts | problem.protected.facts, ListedFacts)
    return not (problem.has_free_axioms or problem.has_role_attributes or is_listed)


class Sieve:
    def __init__(self, problem: Problem, seeds: Seeds, dispute: Dispute) -> None:
        """The `dispute` has its axioms and its rivals, and needs no fact yet."""
        self._problem, self._seeds, self._dispute = problem, seeds, dispute
        self._barred: list[tuple[Profile, list[Node]]] = []
        self.profiles = list(seeds.profiles)
        """The profiles of the problem, without the nodes that their members cannot have."""
        for number, profile in enumerate(on_the_clock(seeds.profiles[: seeds.first_pair])):
            given = profile.nodes(*GIVEN)
            nodes = {node for _, node in profile.seeds}.difference(given)
            if barred := dispute.rivals.opposed_to(given, nodes):
                self._barred.append((profile, barred))
                rest = tuple([seed for seed in profile.seeds if seed[1] not in barred])
                self.profiles[number] = Profile(rest, profile.members)
        self.asserted, self.candidates = self._sifted()
        self._ends = cache(self._nodes_at_the_ends)

    def holds(self, candidate: Fact) -> bool:
        for term, node in self._memberships(candidate):
            if (verdict := self._verdicts.get(term)) and node in verdict[1]:
                return True
        return False

    def dispute_around(self, sifted: Fact) -> Dispute:
        """Return a dispute in which a sifted fact meets the fixed facts that rule it out."""
        terms = {term for term, _ in self._memberships(sifted) if term in self._verdicts}
        tables = (self._seeds.written[tag] for tag in ("protected", "new"))
        fixed = [each for table in tables for each, _ in table.select(terms, table.predicates)]
        memberships = {
            each: tuple([own for own in self._memberships(each) if own[0] in terms])
            for each in (sifted, *fixed)
        }
        innate = {term: frozenset(self._verdicts[term][0].nodes("innate")) for term in terms}
        return replace(
            self._dispute,
            memberships=dict(memberships),
            fixed=self._dispute.fixed.union(fixed),
            elements={term: Setting(nodes) for term, nodes in innate.items()},
            key_groups=[],
        )

    @cached_property
    def _verdicts(self) -> dict[str, tuple[Profile, list[Node]]]:
        return {name: verdict for verdict in self._barred for name in verdict[0].individuals()}

    def _memberships(self, fact: Fact) -> Iterator[tuple[str, Node]]:
        return zip((fact.subject, fact.object or ""), self._ends(fact.predicate), strict=False)

    def _nodes_at_the_ends(self, predicate: Expression) -> list[Node]:
        return [self._problem.vocabulary.node(end) for end in ends_of(predicate) if end]

    def _sifted(self) -> tuple[FactTable, FactTable]:
        """Return the asserted candidates that give a barred node to an individual, and then all."""
        if not self._barred:
            return NO_FACTS, NO_FACTS
        problem, written = self._problem, self._seeds.written
        expression = problem.vocabulary.expression
        barred = facts_in_a_table([(p, list(map(expression, nodes))) for p, nodes in self._barred])
        asserted = _with_an_end_in(written["free"], barred)
        if not problem.closure:
            return asserted, asserted
        old = written["free"] | written["protected"] | self._seeds.implied
        concepts = barred.with_predicates(
            each for each in barred.predicates if problem.derives(Fact(each, "a"))
        )
        derived = concepts | _with_an_end_in(edges_above(self._seeds.old, old), barred)
        derived = derived if problem.beyond_the_core else derived.about_names()
        return asserted, (asserted | derived).stored()


def _with_an_end_in(facts: FactTable, memberships: FactTable) -> FactTable:
    ends = [
        (predicate, end, side)
        for predicate in facts.predicates
        for side, end in zip(("subject", "object"), ends_of(predicate), strict=True)
        if end in memberships.predicates
    ]
    if not ends:
        return NO_FACTS
    rows = ((expression_key(p), expression_key(end), side) for p, end, side in ends if end)
    relation = database.table(
        f"""SELECT DISTINCT own.* FROM {facts.relation} own
            JOIN ({database.rows_in("$1", "predicate VARCHAR, said VARCHAR, side VARCHAR")})
            USING (predicate)
            SEMI JOIN {memberships.relation} other ON other.predicate = said
            AND other.subject = if(side = 'subject', own.subject, own.object)""",
        [database.packed(rows)],
    )
    return facts.like(relation, (predicate for predicate, _, _ in ends))
