"""The core axioms that follow only by way of a conjunction.

With these beside it, the closure of a TBox is again a matter of paths in its graph.
"""

from collections import defaultdict
from itertools import combinations, product

from dllite_asp.asp.vocabulary import Node
from dllite_asp.clock import on_the_clock
from dllite_asp.model.assertions import Axiom, Disjointness, Inclusion, expressions_of
from dllite_asp.model.expressions import Concept, Exists, Expression, conjuncts_of, is_core
from dllite_asp.reasoning.theory import Theory, both_ways


def shortcuts(theory: Theory) -> set[Axiom]:
    if not theory.conjunctive:
        return set()
    vocabulary = theory.vocabulary
    plain = Theory(set(theory.axioms) - theory.conjunctive, vocabulary)
    sides = (expressions_of(a)[: 1 + isinstance(a, Disjointness)] for a in theory.conjunctive)
    joining = {vocabulary.node(c) for ends in sides for end in ends for c in conjuncts_of(end)}
    opposed = (
        end for a in plain.axioms if isinstance(a, Disjointness) for end in expressions_of(a)
    )
    pivots = joining.union(map(vocabulary.node, opposed))

    # Concepts below the same conjuncts and disjoint sides behave alike, so they are grouped.
    basics = basic_concepts(vocabulary.symbols)
    alike: dict[frozenset[Node], list[Expression]] = defaultdict(list)
    above = plain.consequences([[vocabulary.node(basic)] for basic in basics])
    for basic, nodes in zip(basics, above, strict=True):
        if reached := nodes & pivots:
            alike[reached].append(basic)

    found: set[Axiom] = set()
    sorts = [sort for sort in alike if sort & joining]
    for sort, full, along_paths in zip(
        sorts, theory.consequences(sorts), plain.consequences(sorts), strict=True
    ):
        gained = filter(is_core, map(vocabulary.expression, full - along_paths))
        found.update(Inclusion(sub, sup) for sub, sup in product(alike[sort], gained) if sub != sup)
    pairs = [(one, other) for one, other in combinations(alike, 2) if (one | other) & joining]
    unions = [one | other for one, other in pairs]
    for (one, other), clash, plainly in zip(
        pairs, theory.clash(unions), plain.clash(unions), strict=True
    ):
        if clash and not plainly:
            found.update(
                Disjointness(*ends) for ends in on_the_clock(product(alike[one], alike[other]))
            )
    return found


def basic_concepts(symbols: frozenset[Expression]) -> list[Expression]:
    """Return the core basic concepts over `symbols`: each `A`, `∃Q` and `∃Q⁻`."""
    concepts: list[Expression] = [symbol for symbol in symbols if isinstance(symbol, Concept)]
    return list(filter(is_core, [*concepts, *map(Exists, both_ways(symbols))]))
