"""Hitting set problems whose linear relaxation is not tight, as knowledge bases."""

import random
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import dllite_asp as dl
from tests.drawn import LEVELS


@dataclass
class Entangled:
    """Each vertex of a graph is a candidate, and each edge a conflict. Some facts have a twin."""

    kb: dl.KnowledgeBase
    new: str
    options: dict
    members: list
    edges: list
    standing: dict

    @staticmethod
    def of(seed):
        dice = random.Random(seed)
        size, form = dice.randint(7, 12), ("facts", "axioms", "both")[seed % 3]
        edges = [pair for pair in combinations(range(size), 2) if dice.random() < 0.45]
        members = []
        for n in range(size):
            as_a_fact = form == "facts" or (form == "both" and n % 2)
            twins = [f"p{n}(a, b)", f"p{n}(a, c)"][: dice.choice([1, 1, 2])]
            members.append(twins if as_a_fact else [f"A ⊑ ∃p{n}"])
        new = [f"∃p{one} ⊑ ¬∃p{other}" for one, other in edges] + ["A(a)"]
        levels = dice.choice([[0], [0], [0, 1], LEVELS])
        weights = dice.choice([[1], [1], [1, 2, 3], [0.000001, 1, 1.000001, 999.999999]])
        written = [each for own in members for each in own]
        standing = {each: (dice.choice(levels), dice.choice(weights)) for each in written}
        prefer = (
            f"level {level} assertion {each}\nweight {weight:f} assertion {each}"
            for each, (level, weight) in standing.items()
        )
        options = {"basis": "asserted", "protect": "none", "prefer": "\n".join(prefer)}
        return Entangled(
            dl.parse("\n".join(written)), "\n".join(new), options, members, edges, standing
        )

    def cost(self, dropped):
        standings = [self.standing[str(each)] for each in dropped]
        return [round(sum(w for level, w in standings if level == n), 6) for n in LEVELS]

    @cached_property
    def outcomes(self):
        """What each maximal independent set leaves out."""
        vertices, sets = range(len(self.members)), [frozenset()]
        rivals = [{sum(edge) - n for edge in self.edges if n in edge} for n in vertices]
        for n in vertices:
            sets += [each | {n} for each in sets if rivals[n].isdisjoint(each)]
        maximal = (each for each in sets if all(n in each or rivals[n] & each for n in vertices))
        return {
            frozenset(each for n in vertices if n not in kept for each in self.members[n])
            for kept in maximal
        }

    @cached_property
    def least(self):
        return min(map(self.cost, self.outcomes))
