"""Problems that are hard by a reduction, for the theorems of Calvanese et al. 2010, "Evolution of
DL-Lite Knowledge Bases". The paper states the theorems, and the reductions are ours.
"""

from collections import defaultdict
from itertools import product
from math import isqrt
from random import Random

from dllite_asp.experiments.generating import OldAndNew, insist
from dllite_asp.model.assertions import Assertion, Disjointness, Fact, Inclusion
from dllite_asp.model.expressions import Concept
from dllite_asp.model.knowledge_base import KnowledgeBase

_LITERALS_OF_A_CLAUSE = 3


def independent_set(
    *,
    vertices: int = 50,
    edges: int = 150,
    axioms: bool = False,
    form: int | None = None,
    seed: int = 0,
) -> OldAndNew:
    """Generate a random graph whose largest independent sets are the optima on the asserted basis.

    form:   of Theorem 11. 1: axioms by axioms, as with `axioms`. 2: facts by axioms, the default.
            3: axioms by facts, for `protect="none"`.
    """
    pairs = vertices * (vertices - 1) // 2
    insist(vertices > 0 and 0 <= edges <= pairs, f"{vertices} vertices cannot have {edges} edges")
    insist(form in (None, 1, 2, 3), "Theorem 11 has the forms 1, 2 and 3")
    insist(not (axioms and form == 2), "in form 2 a vertex is a fact, and no axiom")
    concepts = [Concept(f"V{number}") for number in range(vertices)]
    graph = []
    for index in Random(seed).sample(range(pairs), edges):
        high = (1 + isqrt(1 + 8 * index)) // 2
        graph.append((concepts[high], concepts[index - high * (high - 1) // 2]))
    if form == 3:
        return _by_new_facts(concepts, graph)
    axioms = axioms or form == 1
    old = (Inclusion(Concept("A"), each) if axioms else Fact(each, "a") for each in concepts)
    return KnowledgeBase.of(old), KnowledgeBase.of(Disjointness(*edge) for edge in graph)


def _by_new_facts(vertices: list[Concept], graph: list[tuple[Concept, Concept]]) -> OldAndNew:
    """An edge is an individual below both its ends. Two routes keep the ends apart, so that it is
    cheaper to drop a vertex than the edge.
    """
    below = {vertex: Concept(f"A{vertex.name}") for vertex in vertices}
    old: list[Assertion] = [Inclusion(below[vertex], vertex) for vertex in vertices]
    new: list[Assertion] = []
    for number, (one, other) in enumerate(graph):
        detour = Concept(f"E{number}")
        old += Disjointness(one, other), Inclusion(one, detour), Disjointness(detour, other)
        new += (Fact(below[end], f"e{number}") for end in (one, other))
    return KnowledgeBase.of(old), KnowledgeBase.of(new)


def satisfiability(*, variables: int = 10, clauses: int = 43, seed: int = 0) -> OldAndNew:
    """Generate a random 3-CNF that is unsatisfiable exactly if WIDTIO keeps `A ⊑ B` (Theorem 8).

    To keep `W2_not7 ⊑ X2_not7` and `Y2_not7 ⊑ Z2_not7` is to satisfy clause 2 by making variable 7
    false. A literal of each clause makes a path from B to ¬A, which is coherent unless two of them
    are complementary. The link from X to Y is new, so that the closure has no way round it.
    """
    insist(variables >= _LITERALS_OF_A_CLAUSE and clauses > 0, "it takes 3 variables and 1 clause")
    dice, first = Random(seed), Concept("A")
    reached = Concept("B")
    old: list[Assertion] = [Inclusion(first, reached)]
    new: list[Assertion] = []
    ends: dict[int, list[Concept]] = defaultdict(list)
    for number in range(1, clauses + 1):
        satisfied = Concept(f"C{number}")
        for variable in dice.sample(range(1, variables + 1), _LITERALS_OF_A_CLAUSE):
            is_negated = dice.random() < 0.5
            w, x, y, z = (Concept(f"{n}{number}_{'not' * is_negated}{variable}") for n in "WXYZ")
            old += Inclusion(w, x), Inclusion(y, z)
            new += Inclusion(reached, w), Inclusion(x, y), Inclusion(z, satisfied)
            ends[-variable if is_negated else variable].append(y)
        reached = satisfied
    new.append(Disjointness(reached, first))
    for variable in range(1, variables + 1):
        new += (Disjointness(*pair) for pair in product(ends[variable], ends[-variable]))
    return KnowledgeBase.of(old), KnowledgeBase.of(new)
