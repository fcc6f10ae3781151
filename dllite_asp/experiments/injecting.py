"""Conflicts and noise, put into a knowledge base that has none."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, count
from random import Random
from typing import cast

from dllite_asp.experiments.generating import OldAndNew, insist
from dllite_asp.experiments.noise import wrong_facts
from dllite_asp.inputs import Given, base_of
from dllite_asp.model.assertions import (
    Disjointness,
    Fact,
    Inclusion,
    expressions_of,
    sort_key,
)
from dllite_asp.model.document import Document
from dllite_asp.model.expressions import (
    IDENTITY,
    Concept,
    Exists,
    Expression,
    Role,
    expression_key,
)
from dllite_asp.model.facts import FactTable
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.diagnosis import insist_on
from dllite_asp.reasoning.premises import premises
from dllite_asp.reasoning.profiles import individual_profiles
from dllite_asp.reasoning.shortcuts import basic_concepts
from dllite_asp.reasoning.theory import Theory, both_ways, vocabulary_of


def inject_conflicts(
    kb: Given,
    *,
    disjointness: float = 0.2,
    role_disjointness: float = 0.0,
    noise: float = 0.0,
    seed: int = 0,
) -> OldAndNew:
    """Split the facts at random into old and new ones, as in the experiment of Qi et al. 2015.

    A share of the sibling concepts, and of the sibling roles, that have nothing in common become
    disjoint. Each such pair gets fresh individuals, which are in one of the two by the old facts
    and in the other by the new.

    noise: if above 0, all facts stay old. The new ones are so many for each of them, and each
           contradicts the old.
    """
    kb = base_of(kb)
    insist(0 <= disjointness <= 1 and 0 <= role_disjointness <= 1, "a share lies between 0 and 1")
    insist(0 <= noise < float("inf"), "the rate of noise cannot be negative")
    insist_on(kb, coherence=True)
    dice = Random(seed)
    theory = Theory(kb.axioms, vocabulary_of(kb))
    siblings = list(_separable_siblings(kb, theory))
    apart: list[tuple[Expression, Expression]] = []
    apart += dice.sample(siblings, round(disjointness * len(siblings)))
    if role_disjointness:
        roles = list(_separable_roles(kb, theory))
        apart += dice.sample(roles, round(role_disjointness * len(roles)))
    kb |= KnowledgeBase.of(Disjointness(*pair) for pair in apart)
    prefixes = Document(kb.document.prefixes)
    if noise:
        wrong = wrong_facts(kb, round(noise * len(kb.facts)), dice)
        return kb, KnowledgeBase(facts=FactTable.of(wrong), document=prefixes)
    taken = kb.facts.individuals()
    names = (name for number in count() if (name := f"clash{number}") not in taken)
    terms = [[next(names) for _ in range(1 + isinstance(one, Role))] for one, _ in apart]
    old, more = (
        FactTable.of(Fact(pair[side], *own) for pair, own in zip(apart, terms, strict=True))
        for side in (0, 1)
    )
    new = FactTable.of()
    if kb.facts.predicates:
        # MD5 gives the same split on every machine and in every order.
        half = f"md5_number_lower(concat_ws(' ', {seed:d}, predicate, subject, object)) % 2"
        new = kb.facts.about_names().where(f"{half} = 0").stored()
    rest = (kb - KnowledgeBase(facts=new)) | KnowledgeBase(facts=old)
    return rest, KnowledgeBase(facts=new | more, document=prefixes)


def _separable_siblings(kb: KnowledgeBase, theory: Theory) -> Iterator[tuple[Concept, Concept]]:
    node = theory.vocabulary.node
    children = defaultdict(list)
    for axiom in sorted(kb.axioms, key=sort_key):
        if (
            isinstance(axiom, Inclusion)
            and type(axiom.sub) is Concept
            and type(axiom.sup) is Concept
        ):
            children[axiom.sup].append(axiom.sub)
    contexts = [[node(basic)] for basic in basic_concepts(kb.symbols)]
    contexts += (p.nodes() for p in individual_profiles({"": premises(theory, kb.facts)}, theory))
    ends = kb.facts.predicates.union(*map(expressions_of, kb.axioms))
    promised = (some for some in ends if isinstance(some, Exists) and some.filler)
    contexts += ([node(Exists(s.role.inverted())), node(s.filler)] for s in promised if s.filler)
    holders: dict[str, set[int]] = defaultdict(set)
    for number, nodes in enumerate(theory.consequences(contexts)):
        for each in nodes:
            holders[each].add(number)
    pairs = dict.fromkeys(pair for group in children.values() for pair in combinations(group, 2))
    return (pair for pair in pairs if holders[node(pair[0])].isdisjoint(holders[node(pair[1])]))


def _separable_roles(kb: KnowledgeBase, theory: Theory) -> Iterator[tuple[Role, Role]]:
    """Return the sibling roles that can be made disjoint: no shared pair, no functionality."""
    above = theory.roles_above
    roles = sorted((each for each in kb.entities if isinstance(each, Role)), key=expression_key)
    holders: dict[Expression, set[object]] = defaultdict(set)
    for role in both_ways(roles):
        for upper in above(role):
            holders[upper].add(role)
    for edge in kb.facts.with_predicates(roles):
        for upper in above(cast(Role, edge.predicate)):
            holders[upper].add(edge.terms)
            holders[upper.inverted()].add(edge.terms[::-1])
    bound = theory.names_below(theory.functional)
    reflexive = above(IDENTITY) if IDENTITY in kb.symbols else ()
    children = defaultdict(list)
    for role in roles:
        if role not in reflexive and role not in bound:
            children[frozenset(above(role)) - {role}].append(role)
    pairs = (pair for group in children.values() for pair in combinations(group, 2))
    return (pair for pair in pairs if holders[pair[0]].isdisjoint(holders[pair[1]]))
