"""Forgetting concepts (Wang, Wang, Topor, Pan 2008, "Forgetting Concepts in DL-Lite").

The paper's `P(a, _)` is `∃P(a)` here. It has no qualified existentials: where a forgotten name
fills one, a helper role takes its place, and stays only if nothing simpler says the same.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import count

from dllite_asp import limits, progress
from dllite_asp.asp import solver
from dllite_asp.asp.templates import fact, program
from dllite_asp.errors import InputError
from dllite_asp.evolution.change import Change, Delta, repeatable
from dllite_asp.evolution.fact_rescue import FactRescue, can_be_said
from dllite_asp.model.assertions import (
    Assertion,
    Axiom,
    Disjointness,
    Fact,
    Inclusion,
    entities_in,
    expressions_of,
    sort_key,
)
from dllite_asp.model.expressions import (
    And,
    Concept,
    Exists,
    Expression,
    Role,
    conjunction,
    conjuncts_of,
    entities_of,
    expression_key,
)
from dllite_asp.model.facts import FactTable
from dllite_asp.model.graphs import UnionFind
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.pinpointing.diagnosis import insist_on
from dllite_asp.reasoning import premises
from dllite_asp.reasoning.theory import Theory, vocabulary_of

Renaming = Mapping[Expression, Expression]


@repeatable
def forget(kb: KnowledgeBase, concepts: frozenset[Concept]) -> Change:
    if kb.facts.predicates:
        insist_on(kb, coherence=False)
    progress.tell("forgetting")
    removed = _mentioning(kb, concepts)
    helpers = _helpers(kb, removed, concepts)
    unqualified: Renaming = {some: Exists(role) for some, role in helpers.items()}
    helped = _renamed(removed, unqualified) | KnowledgeBase.of(_definitions(helpers))
    doomed = _mentioning(helped, concepts)
    axioms = (helped.axioms - doomed.axioms) | _resolvents(doomed.axioms, concepts)

    kept = _apart_from(kb, removed) | KnowledgeBase(facts=helped.facts - doomed.facts)
    before = kept | helped
    vocabulary = vocabulary_of(before, KnowledgeBase(axioms))
    facts = premises.merged(Theory(before.axioms, vocabulary), before.facts)
    lost = _mentioning(KnowledgeBase(facts=facts), concepts).facts
    statuses = {"kept": before.axioms - doomed.axioms, "removed": doomed.axioms, "added": axioms}

    def wanted(predicate: Expression) -> bool:
        return can_be_said(predicate) and concepts.isdisjoint(entities_of(predicate))

    staying = facts.with_predicates(facts.predicates - lost.predicates)
    back = FactRescue(vocabulary, statuses, staying, lost, wanted=wanted, soft=True).run()
    rescued, needed = _folded(KnowledgeBase(axioms, back | (helped.facts - doomed.facts)), helpers)
    rescued = KnowledgeBase(rescued.axioms - kb.axioms, rescued.facts)
    document, discarded = kb.document.without(concepts)

    def explain(assertion: Assertion) -> Conflict:
        name = min(concepts.intersection(entities_in(assertion)), key=expression_key)
        return Conflict([assertion], reason=("it mentions ", name))

    rest = replace(_apart_from(kb, removed), document=document)
    delta = Delta(
        kb, KnowledgeBase(), lambda: removed, lambda: removed, lambda _: rescued, explain, rest=rest
    )
    return Change(delta, helpers=needed, discarded=discarded)


def _mentioning(kb: KnowledgeBase, concepts: frozenset[Concept]) -> KnowledgeBase:
    predicates = (p for p in kb.facts.predicates if concepts.intersection(entities_of(p)))
    axioms = frozenset(axiom for axiom in kb.axioms if concepts.intersection(entities_in(axiom)))
    return KnowledgeBase(axioms, kb.facts.with_predicates(predicates))


def _apart_from(kb: KnowledgeBase, mentioning: KnowledgeBase) -> KnowledgeBase:
    facts = kb.facts.with_predicates(kb.facts.predicates - mentioning.facts.predicates)
    return KnowledgeBase(kb.axioms - mentioning.axioms, facts)


def _helpers(
    kb: KnowledgeBase, removed: KnowledgeBase, concepts: frozenset[Concept]
) -> dict[Exists, Role]:
    ends = removed.facts.predicates.union(*map(expressions_of, removed.axioms))
    qualified = (some for some in ends if isinstance(some, Exists) and some.filler in concepts)
    taken, helpers = {entity.name for entity in kb.entities}, {}
    for some in sorted(qualified, key=expression_key):
        stem, end = some.role.name.removesuffix(">"), ">" * some.role.name.endswith(">")
        name = next(name for n in count(1) if (name := f"{stem}_{n}{end}") not in taken)
        taken.add(name)
        helpers[some] = Role(name, some.role.inverse)
    return helpers


def _definitions(helpers: Mapping[Exists, Role]) -> Iterator[Axiom]:
    for some, helper in helpers.items():
        assert some.filler
        yield Inclusion(helper, some.role)
        yield Inclusion(Exists(helper.inverted()), some.filler)


def _renamed(kb: KnowledgeBase, renaming: Renaming) -> KnowledgeBase:
    """Apply `renaming` to fact predicates and right sides, the only places for `∃Q.A`."""
    facts = kb.facts.with_predicates(renaming)
    axioms = (
        Inclusion(a.sub, renaming.get(a.sup, a.sup)) if isinstance(a, Inclusion) else a
        for a in kb.axioms
    )
    others = kb.facts.with_predicates(kb.facts.predicates - facts.predicates)
    renamed = FactTable.of(Fact(renaming[each.predicate], each.subject) for each in facts)
    return KnowledgeBase(frozenset(axioms), others | renamed)


def _folded(
    kb: KnowledgeBase, helpers: Mapping[Exists, Role]
) -> tuple[KnowledgeBase, tuple[Role, ...]]:
    """Turn helper roles back into `∃Q.A` or `∃Q` where possible, and return those that stay."""
    about: dict[Expression, list[Axiom]] = {
        Exists(role.inverted()): [] for role in helpers.values()
    }
    for axiom in kb.axioms:
        conjuncts = {each for side in expressions_of(axiom) for each in conjuncts_of(side)}
        for end in conjuncts & about.keys():
            about[end].append(axiom)
    renaming: dict[Expression, Expression] = {}
    idle: set[Axiom] = set()
    for some, role in helpers.items():
        match about[Exists(role.inverted())]:
            case []:
                renaming[Exists(role)] = Exists(some.role)
            case [Inclusion(Exists(), Concept() as filler)]:
                renaming[Exists(role)] = Exists(some.role, filler)
            case _:
                continue
        idle.update(about[Exists(role.inverted())], [Inclusion(role, some.role)])
    folded = _renamed(KnowledgeBase(kb.axioms - idle, kb.facts), renaming)
    axioms = frozenset(
        a for a in folded.axioms if not (isinstance(a, Inclusion) and a.sub == a.sup)
    )
    needed = tuple(role.plain() for role in helpers.values() if Exists(role) not in renaming)
    return KnowledgeBase(axioms, folded.facts), needed


def _resolvents(axioms: frozenset[Axiom], concepts: frozenset[Concept]) -> set[Axiom]:
    """Return what `axioms` entail without `concepts`. Only conjunctions need a search."""
    connected: UnionFind[Expression] = UnionFind()
    names = {axiom: [e for e in entities_in(axiom) if e in concepts] for axiom in axioms}
    for together in names.values():
        connected.join(together)
    conjunctive = {
        connected.root(names[a][0]) for a in axioms if isinstance(expressions_of(a)[0], And)
    }
    hard = {axiom for axiom in axioms if connected.root(names[axiom][0]) in conjunctive}
    return {*_along_paths(axioms - hard, concepts), *_through_conjunctions(hard, concepts)}


def _program_input(
    axioms: Iterable[Axiom], concepts: frozenset[Concept]
) -> tuple[Theory, list[str]]:
    kb = KnowledgeBase.of(axioms)
    theory = Theory(kb.axioms, vocabulary_of(kb))
    known = sorted(map(theory.vocabulary.node, kb.symbols & concepts))
    return theory, [*theory.labelled("written"), *(fact("forgotten", node) for node in known)]


def _along_paths(axioms: Iterable[Axiom], concepts: frozenset[Concept]) -> Iterator[Axiom]:
    theory, facts = _program_input(axioms, concepts)
    return theory.vocabulary.axioms_in(solver.derive(program("evolution/forget", facts)))


def _through_conjunctions(axioms: set[Axiom], concepts: frozenset[Concept]) -> Iterator[Axiom]:
    if not axioms:
        return
    theory, facts = _program_input(axioms, concepts)
    vocabulary, most = theory.vocabulary, limits.FORGETTING_CONJUNCTIONS
    lefts = (expressions_of(axiom)[: 1 + isinstance(axiom, Disjointness)] for axiom in axioms)
    kept = {each for ends in lefts for end in ends for each in conjuncts_of(end)} - concepts
    facts += sorted(fact("premise", vocabulary.node(c)) for c in kept)
    search = solver.finished(
        program("evolution/forget_conjunctions", facts), solver.SUBSET_MAXIMAL, limit=most + 1
    )
    if search.found > most:
        example = min(theory.conjunctive, key=sort_key)
        raise InputError(
            f"forgetting these names would take more than the limit of {most:,} new axioms",
            remedy=f"Keep the names that stand in conjunctions, as in {example}.",
        )
    for atoms in (model.atoms for model in search.models):
        given = conjunction(*(vocabulary.expression(node) for (node,) in atoms["given"]))
        if atoms["conclusion"]:
            yield Inclusion(given, vocabulary.expression(atoms["conclusion"][0][0]))
        else:
            *others, last = conjuncts_of(given)
            yield Disjointness(conjunction(*others or [last]), last)
