"""Facts that contradict the data, about individuals that it has."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import islice
from random import Random

from dllite_asp.asp.vocabulary import Node
from dllite_asp.clock import on_the_clock
from dllite_asp.experiments.generating import insist
from dllite_asp.model.assertions import Disjointness, Fact
from dllite_asp.model.expressions import Concept, Exists, Expression, Role, expression_key
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.terms import is_blank
from dllite_asp.reasoning.profiles import said_by
from dllite_asp.reasoning.theory import Theory, both_ways, vocabulary_of


def wrong_facts(kb: KnowledgeBase, size: int, dice: Random) -> list[Fact]:
    """Return `size` random facts that each contradict the data, but not one another."""
    found = list(islice(_Noise(kb, dice), size))
    insist(
        len(found) == size,
        f"so much noise takes {size:,} wrong facts, and the disjointness allows {len(found):,}",
    )
    return found


class _Noise:
    def __init__(self, kb: KnowledgeBase, dice: Random) -> None:
        self._kb, self._dice = kb, dice
        theory = Theory(kb.axioms, vocabulary_of(kb))
        node = theory.vocabulary.node
        roles = [each for each in kb.entities if isinstance(each, Role)]
        concepts = [each for each in kb.entities if type(each) is Concept]
        # A second pair for a functional role would contradict the first.
        bound = theory.names_below(theory.functional)
        offered: list[Expression] = [*concepts, *(role for role in roles if role not in bound)]
        self._offered = sorted(offered, key=expression_key)
        ways = both_ways(roles)
        basics: list[Expression] = [*concepts, *map(Exists, ways)]
        self._above = dict(
            zip(basics, theory.consequences([[node(b)] for b in basics]), strict=True)
        )
        self._above |= {way: frozenset(map(node, theory.roles_above(way))) for way in ways}
        self._apart: dict[Node, set[Node]] = defaultdict(set)
        for axiom in (each for each in kb.axioms if isinstance(each, Disjointness)):
            sides = [(axiom.first, axiom.second)]
            if isinstance(axiom.first, Role) and isinstance(axiom.second, Role):
                sides.append((axiom.first.inverted(), axiom.second.inverted()))
            for one, other in (map(node, pair) for pair in sides):
                self._apart[one].add(other)
                self._apart[other].add(one)
        self._denied, self._rivals = cache(self._denied_by), cache(self._rivals_of)

    def _denied_by(self, said: Expression) -> set[Node]:
        return set().union(*(self._apart[node] for node in self._above[said]))

    def _rivals_of(self, said: Expression) -> list[Expression]:
        denied = self._denied(said)
        return [each for each in self._offered if not denied.isdisjoint(self._above[each])]

    def __iter__(self) -> Iterator[Fact]:
        victims = [
            (terms, said)
            for fact in on_the_clock(self._kb.facts)
            if fact.predicate in self._above and not any(map(is_blank, fact.terms))
            for terms, said in said_by(fact)
            if self._rivals(said)
        ]
        given: dict[tuple[str, ...], set[Expression]] = defaultdict(set)

        def fits(fact: Fact) -> bool:
            said = list(said_by(fact))
            beside = [*said, *((terms, each) for terms, _ in said for each in given[terms])]
            return fact.predicate not in given[fact.terms] and all(
                self._denied(own).isdisjoint(self._above[other])
                for terms, own in said
                for other_terms, other in beside
                if terms == other_terms
            )

        while victims:
            turn, victims = self._dice.sample(victims, len(victims)), []
            for terms, said in on_the_clock(turn):
                rivals = self._dice.sample(self._rivals(said), len(self._rivals(said)))
                if wrong := next(filter(fits, (Fact(rival, *terms) for rival in rivals)), None):
                    for own_terms, own in said_by(wrong):
                        given[own_terms].add(own)
                    victims.append((terms, said))
                    yield wrong
