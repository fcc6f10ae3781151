"""Decides entailment from a consistent knowledge base, for goals without soft constants."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence

from dllite_asp.asp.vocabulary import Node
from dllite_asp.model import datatypes
from dllite_asp.model.assertions import (
    Assertion,
    Axiom,
    Disjointness,
    Fact,
    Functionality,
    Inclusion,
    expressions_of,
)
from dllite_asp.model.expressions import (
    IDENTITY,
    TOP,
    Datatype,
    Exists,
    Expression,
    Not,
    Pairs,
    Property,
    RoleAttribute,
    conjuncts_of,
    is_of_values,
    unsigned,
)
from dllite_asp.model.facts import FactTable
from dllite_asp.model.terms import is_literal
from dllite_asp.reasoning.check import is_consistent
from dllite_asp.reasoning.grouping import single_out
from dllite_asp.reasoning.premises import links_in, premises
from dllite_asp.reasoning.profiles import individual_profiles
from dllite_asp.reasoning.theory import Theory

_FEW_NAMES = 10_000


def entailed(theory: Theory, facts: FactTable, goals: Collection[Assertion]) -> set[Assertion]:
    """Return the `goals` that are entailed. The vocabulary of `theory` must cover them."""
    axioms = [goal for goal in goals if not isinstance(goal, Fact)]
    found: set[Assertion] = {*_vacuous_or_disjoint(theory, axioms), *_inherited(theory, axioms)}
    asked = [goal for goal in goals if isinstance(goal, Fact)]
    if not asked:
        return found
    known = premises(theory, facts)
    near = known.around({term for goal in asked for term in (goal.subject, goal.object) if term})
    memberships = [goal for goal in asked if goal.object is None]
    found |= _memberships(theory, near, memberships)
    found |= shown_by_a_successor(
        theory, known, [goal for goal in memberships if goal not in found]
    )
    if edges := {goal for goal in asked if goal.object is not None}:
        selves = (Fact(IDENTITY, goal.subject, goal.subject) for goal in edges)
        found |= edges.intersection(_edges(theory, [*near, *selves]))
    # Adding an edge can merge soft constants or affect a role attribute, far from its own ends.
    graph = facts if facts.soft or links_in(facts).predicates else near
    for goal in edges:
        if isinstance(goal.predicate, Not):
            supposed = FactTable.of([goal.negation()])
            found.update([] if is_consistent(theory, graph | supposed) else [goal])
    return found


def having_all(
    theory: Theory, types: Sequence[frozenset[Node]], concepts: Collection[Expression]
) -> list[bool]:
    """Tell for each closed set of nodes whether it entails all `concepts`, negated ones too."""
    node = theory.vocabulary.node
    positive = {node(concept) for concept in concepts if not isinstance(concept, Not)}
    verdicts = [positive <= nodes for nodes in types]
    for denial in (concept for concept in concepts if isinstance(concept, Not)):
        clashes = theory.clash([nodes | {node(unsigned(denial))} for nodes in types])
        alike = [_is_of_values(theory, nodes) == is_of_values(denial) for nodes in types]
        verdicts = list(map(all, zip(verdicts, clashes, alike, strict=True)))
    return verdicts


def _is_of_values(theory: Theory, nodes: frozenset[Node]) -> bool:
    return any(is_of_values(theory.vocabulary.expression(node)) for node in nodes)


def shown_by_a_successor(theory: Theory, facts: FactTable, goals: Iterable[Fact]) -> set[Fact]:
    """Return the goals `(∃Q.A)(a)` for which `Q(a, b)` and `A(b)` follow, with `b` in the facts."""
    starts: dict[Exists, set[str]] = defaultdict(set)
    for goal in goals:
        if isinstance(goal.predicate, Exists) and goal.predicate.filler:
            starts[goal.predicate].add(goal.subject)
    if not starts:
        return set()
    below = {some: theory.roles_below(some.role) for some in starts}
    roles = {role.plain() for some in starts for role in below[some]}
    names = set[str]().union(*starts.values())
    edges = _ends_by_role(_near(facts, names).with_predicates(roles), names)
    proofs: dict[tuple[Expression, str], list[tuple[Exists, str]]] = defaultdict(list)
    for some, subjects in starts.items():
        assert some.filler
        for role in below[some]:
            pairs = zip(subjects, subjects, strict=True) if role == IDENTITY else edges[role]
            for start, end in (pair for pair in pairs if pair[0] in subjects):
                proofs[some.filler, end].append((some, start))
    near = _near(facts, {end for _, end in proofs})
    true = _memberships(theory, near, {Fact(*premise) for premise in proofs})
    return {Fact(*goal) for each in true for goal in proofs[each.predicate, each.subject]}


def _near(facts: FactTable, names: set[str]) -> FactTable:
    """Narrow `facts` to those about `names`, unless the names are too many for that to pay."""
    return facts.around(names) if len(names) <= _FEW_NAMES else facts


def _ends_by_role(edges: FactTable, names: set[str]) -> dict[Expression, list[tuple[str, str]]]:
    """Map each role and its inverse to its pairs that have one of `names` at an end."""
    pairs: dict[Expression, list[tuple[str, str]]] = defaultdict(list)
    for edge, _ in edges.select(names, edges.predicates):
        if isinstance(edge.predicate, Property) and edge.object:
            pairs[edge.predicate].append((edge.subject, edge.object))
            pairs[edge.predicate.inverted()].append((edge.object, edge.subject))
    return pairs


def _edges(theory: Theory, facts: Iterable[Fact]) -> Iterator[Fact]:
    for edge in facts:
        if isinstance(edge.predicate, Property):
            for role in theory.roles_above(edge.predicate):
                yield Fact(role, edge.subject, edge.object)


def _memberships(theory: Theory, facts: FactTable, goals: Collection[Fact]) -> set[Fact]:
    """Return the entailed concept facts of `goals`. `¬A(a)` follows if `A(a)` would clash."""
    if not goals:
        return set()
    node, subjects = theory.vocabulary.node, {goal.subject for goal in goals}
    _, seeds = single_out(individual_profiles({"": facts}, theory, only=subjects), subjects)

    def context(name: str) -> frozenset[Node]:
        return frozenset([*(each for _, each in seeds.get(name, ())), *by_nature(theory, name)])

    contexts = {name: context(name) for name in subjects}
    sorts = list(set(contexts.values()))
    sought = _qualified(goal.predicate for goal in goals)
    nodes = dict(zip(sorts, theory.consequences(sorts, sought), strict=True))
    denials = [goal for goal in goals if isinstance(goal.predicate, Not)]
    supposed = [contexts[goal.subject] | {node(unsigned(goal.predicate))} for goal in denials]
    return {
        *(goal for goal in goals if node(goal.predicate) in nodes[contexts[goal.subject]]),
        *(goal for goal, clash in zip(denials, theory.clash(supposed), strict=True) if clash),
    }


def by_nature(theory: Theory, term: str) -> Iterator[Node]:
    """Yield the nodes that `term` has in every model: `⊤`, or a literal's datatypes."""
    if not is_literal(term):
        yield theory.vocabulary.node(TOP)
    for symbol in theory.vocabulary.symbols if is_literal(term) else ():
        if isinstance(symbol, Datatype) and datatypes.contains(symbol.name, term):
            yield theory.vocabulary.node(symbol)
        elif isinstance(symbol, Datatype) and datatypes.is_outside(symbol.name, term):
            yield theory.vocabulary.node(Not(symbol))


def _inherited(theory: Theory, goals: list[Axiom]) -> Iterator[Axiom]:
    """Yield the goals that follow from the concepts or roles that subsume their left side."""
    vocabulary = theory.vocabulary
    inclusions = [goal for goal in goals if isinstance(goal, Inclusion)]
    above = theory.consequences(
        [map(vocabulary.node, conjuncts_of(goal.sub)) for goal in inclusions],
        _qualified(goal.sup for goal in inclusions),
    )
    for goal, nodes in zip(inclusions, above, strict=True):
        if vocabulary.node(goal.sup) in nodes:
            yield goal
        elif isinstance(goal.sup, Datatype):
            known = (e.name for e in map(vocabulary.expression, nodes) if isinstance(e, Datatype))
            if datatypes.cover(goal.sup.name, known):
                yield goal
    for axiom in goals:
        if isinstance(axiom, Functionality) and theory.roles_above(axiom.role) & {
            *theory.functional
        }:
            yield axiom


def _vacuous_or_disjoint(theory: Theory, goals: list[Axiom]) -> set[Axiom]:
    """Return the goals that hold because a counter-example to them is unsatisfiable."""
    trials = [(goal, context) for goal in goals for context in counter_examples(theory, goal)]
    clashes = theory.clash([context for _, context in trials])
    return {goal for (goal, _), clash in zip(trials, clashes, strict=True) if clash}


def counter_examples(theory: Theory, goal: Axiom) -> Iterator[list[Node]]:
    """Yield sets of nodes that must each be satisfiable for `goal` to have a counter-example."""
    sides = expressions_of(goal)[: 2 if isinstance(goal, Disjointness) else 1]
    conjuncts = [each for side in sides for each in conjuncts_of(side)]
    roles = [each for each in conjuncts if isinstance(each, Property)]
    if IDENTITY in roles:
        roles += [role.inverted() for role in roles]
    node = theory.vocabulary.node
    yield list(map(node, roles or conjuncts))
    yield [node(Exists(role)) for role in roles]
    yield [node(Exists(role.inverted())) for role in roles]
    if pairs := [Pairs(role.name) for role in roles if isinstance(role, RoleAttribute)]:
        yield from counter_examples(theory, Disjointness(pairs[0], pairs[-1]))


def _qualified(expressions: Iterable[Expression]) -> set[Exists]:
    return {some for some in expressions if isinstance(some, Exists) and some.filler}
