"""Seeded problems. Each function gives a coherent knowledge base and new knowledge."""

from collections import defaultdict
from itertools import combinations
from random import Random

from dllite_asp.errors import InputError
from dllite_asp.model.assertions import (
    Assertion,
    Disjointness,
    Fact,
    Inclusion,
)
from dllite_asp.model.expressions import Concept, Exists, Role
from dllite_asp.model.knowledge_base import KnowledgeBase

OldAndNew = tuple[KnowledgeBase, KnowledgeBase]
_FACTS_OF_AN_INDIVIDUAL = 3


def random_problem(
    *,
    concepts: int = 50,
    roles: int = 5,
    facts: int = 1000,
    depth: int = 4,
    disjointness: float = 0.3,
    new_facts: int = 20,
    new_axioms: int = 0,
    conflict_rate: float = 0.5,
    seed: int = 0,
) -> OldAndNew:
    """Generate a random forest of concepts with consistent facts, and new knowledge about it.

    Each role has a domain, a range, and a concept that must have it.
    depth:         the number of levels.
    disjointness:  the share of sibling concepts that are disjoint.
    conflict_rate: the share of the new assertions that contradict the old.
    """
    insist(
        0 < depth <= concepts, "there must be at least as many concepts as levels, and one level"
    )
    insist(min(roles, facts, new_facts, new_axioms) >= 0, "a size cannot be negative")
    insist(0 <= disjointness <= 1 and 0 <= conflict_rate <= 1, "a share lies between 0 and 1")
    dice = Random(seed)
    forest = _Forest(concepts, depth, dice)
    apart = dice.sample(forest.siblings, round(disjointness * len(forest.siblings)))
    old: list[Assertion] = [Inclusion(*chain[:2]) for chain in forest.chains.values() if chain[1:]]
    old += (Disjointness(*pair) for pair in apart)

    people = min(facts, max(1, facts // _FACTS_OF_AN_INDIVIDUAL)) if roles else facts
    kinds = {f"i{number}": dice.choice(forest.concepts) for number in range(people)}
    members: dict[Concept, list[str]] = defaultdict(list)
    for name, kind in kinds.items():
        for concept in forest.chains[kind]:
            members[concept].append(name)
    old += (Fact(kind, name) for name, kind in kinds.items())
    ends = {
        Role(f"p{n}"): dice.choices(list(members) or forest.concepts, k=2) for n in range(roles)
    }
    for role, (start, end) in ends.items():
        old += Inclusion(Exists(role), start), Inclusion(Exists(role.inverted()), end)
        below = [concept for concept in forest.concepts if start in forest.chains[concept]]
        old.append(Inclusion(dice.choice(below), Exists(role)))
    edges: dict[Fact, None] = {}
    # Small concepts may not have enough pairs, so more individuals make up for what is missing.
    for role in dice.choices(list(ends), k=20 * (facts - people)) if roles else ():
        if len(edges) < facts - people:
            edges[Fact(role, *(dice.choice(members[end]) for end in ends[role]))] = None
    old += (Fact(dice.choice(forest.concepts), f"i{n}") for n in range(people + len(edges), facts))

    clashing = round(conflict_rate * new_facts)
    options = [(one, other) for pair in apart for one, other in (pair, pair[::-1]) if members[one]]
    victims = {
        name: other for one, other in dice.sample(options, len(options)) for name in members[one]
    }
    insist(
        clashing <= len(victims),
        "too few individuals are in a disjoint concept for so many conflicts",
    )
    new: list[Assertion] = [
        Fact(victims[name], name) for name in dice.sample(sorted(victims), clashing)
    ]
    new += (Fact(dice.choice(forest.concepts), f"n{n}") for n in range(new_facts - clashing))
    clashing = round(conflict_rate * new_axioms)
    lower = [chain for chain in forest.chains.values() if chain[1:]]
    insist(clashing <= len(lower), "too few concepts have a parent for so many conflicts")
    new += (
        Disjointness(chain[0], dice.choice(chain[1:])) for chain in dice.sample(lower, clashing)
    )
    new += (
        Inclusion(Concept(f"N{n}"), dice.choice(forest.concepts))
        for n in range(new_axioms - clashing)
    )
    return KnowledgeBase.of([*old, *edges]), KnowledgeBase.of(new)


class _Forest:
    def __init__(self, size: int, depth: int, dice: Random) -> None:
        self.concepts = [Concept(f"C{number}") for number in range(size)]
        self.chains: dict[Concept, tuple[Concept, ...]] = {}
        """`chains` maps each concept to itself and its ancestors, in order."""
        parents: list[tuple[Concept, ...]] = [()]
        children = defaultdict(list)
        for number, concept in enumerate(self.concepts):
            above = parents[-1] if number < depth else dice.choice(parents)
            self.chains[concept] = concept, *above
            children[above].append(concept)
            parents += [self.chains[concept]] * (len(above) + 1 < depth)
        self.siblings = [pair for group in children.values() for pair in combinations(group, 2)]


def insist(condition: bool, cause: str) -> None:
    if not condition:
        raise InputError(cause, remedy="Choose other sizes or shares.")
