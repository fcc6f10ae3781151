"""Update and erasure of facts (Zheleznyakov 2009, "Updating Description Logic Knowledge Bases",
chapter 3).

Line 20 of its Figure 3.1 is read as A ∪ F, and Figure 3.8 as Figure 3.3. The result is not always
Winslett's update, which DL-Lite cannot express (Calvanese et al. 2010, Theorem 5).
"""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import partial
from itertools import count
from uuid import uuid4

from dllite_asp import progress
from dllite_asp.errors import Undefined
from dllite_asp.evolution.abox import bold_on_facts
from dllite_asp.evolution.change import Change, Delta, delta_of, repeatable
from dllite_asp.evolution.fact_rescue import FactRescue, can_be_said
from dllite_asp.model.assertions import Assertion, Fact, sort_key
from dllite_asp.model.blank_nodes import BlankNode, label_for
from dllite_asp.model.expressions import (
    Attribute,
    Concept,
    Domain,
    Exists,
    Expression,
    Property,
    Role,
    RoleAttribute,
    is_qualified,
)
from dllite_asp.model.facts import NO_FACTS, FactTable, individuals_in
from dllite_asp.model.knowledge_base import KnowledgeBase, kept_apart
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.reasoning.entailment import entailed, having_all
from dllite_asp.reasoning.premises import pair_fact
from dllite_asp.reasoning.profiles import ends_of, individual_profiles
from dllite_asp.reasoning.theory import Theory, vocabulary_of

_wide_rescue = partial(FactRescue, wanted=can_be_said, negative=True, soft=True)
"""An update rescues all that can be said, also negative facts and those on soft constants."""


@repeatable
def update(kb: KnowledgeBase, new: KnowledgeBase) -> Change:
    return _changed("update", kb, new, erasing=False)


@repeatable
def erase(kb: KnowledgeBase, facts: KnowledgeBase) -> Change:
    for fact in facts.facts:
        if fact.is_soft or is_qualified(fact.predicate):
            raise Undefined("erasure", f"{fact}, whose negation is no fact")
    negations = FactTable.of(fact.negation() for fact in facts.facts)
    return _changed("erasure", kb, KnowledgeBase(facts.axioms, negations), erasing=True)


def _changed(operator: str, kb: KnowledgeBase, new: KnowledgeBase, *, erasing: bool) -> Change:
    problem, bold = bold_on_facts(operator, kb, new, beyond_the_core=True)
    progress.tell("rescuing")
    contradicted = set(bold.dropped.facts)
    # The ends `∃Q(a)` of a contradicted role fact stay only if something that stays entails them.
    dependent = {each for edge in contradicted for each in _ends(edge)}
    dependent.update(new.facts if erasing else ())
    barred = FactTable.of(contradicted | dependent)
    near = kb.facts.around({fact.subject for fact in dependent})
    removed = bold.removed.facts | FactTable.of(near & FactTable.of(dependent))
    added, denying = (NO_FACTS, new.facts) if erasing else (new.facts, NO_FACTS)
    kept, statuses = kb.facts - removed, {"kept": kb.axioms}
    rescued = _wide_rescue(
        problem.vocabulary, statuses, kept, removed, added, barred, denying
    ).run()
    result = KnowledgeBase(kb.axioms, kept | added | rescued)
    rescued |= soft_constants_for(contradicted, result, kb.facts.soft_constants())

    def explain(fact: Assertion) -> Conflict:
        if fact not in contradicted:
            ends = (
                edge for edge in sorted(contradicted, key=sort_key) if fact in list(_ends(edge))
            )
            cause = next(ends, None)
            return Conflict(
                [fact], reason=("it goes with ", cause) if cause else ("it becomes unknown",)
            )
        conflict = bold.explain(fact)
        denial = next((each for each in conflict if isinstance(each, Fact) and each != fact), None)
        if not (erasing and denial):
            return conflict
        reason = (
            ("it is erased",) if denial.negation() == fact else ("it entails ", denial.negation())
        )
        return Conflict([each for each in conflict if each != denial], reason=reason)

    def dropped() -> KnowledgeBase:
        theory = Theory(kb.axioms, problem.vocabulary)
        gone = dependent - entailed(theory, kept | added | rescued, dependent)
        return KnowledgeBase.of(contradicted.union(removed, gone.difference(new.facts)))

    joining = KnowledgeBase() if erasing else new
    gone, back = KnowledgeBase(facts=removed), KnowledgeBase(facts=rescued)
    return Change(Delta(kb, joining, dropped, lambda: gone, lambda _: back, explain))


def _ends(edge: Fact) -> Iterator[Fact]:
    """Yield `∃Q(a)` and `∃Q⁻(b)` for a role fact `Q(a, b)`."""
    if isinstance(edge.predicate, Property) and edge.object:
        for end, term in zip(ends_of(edge.predicate), (edge.subject, edge.object), strict=True):
            yield from [Fact(end, term)] if end else []
        yield from filter(None, [pair_fact(edge)])


def soft_constants_for(
    dropped: Collection[Assertion], result: KnowledgeBase, taken: Collection[str]
) -> FactTable:
    """Return facts that keep something in all concepts above `∃Q⁻` where `∃Q(a)` is dropped.

    Each role gets one soft constant, unless an individual of a dropped fact has those concepts.
    """
    facts = [fact for fact in dropped if isinstance(fact, Fact)]
    lost = {
        f.predicate for f in facts if isinstance(f.predicate, Exists) and not f.predicate.filler
    }
    taken = {*taken, *result.facts.soft_constants()}
    names = (name for number in count(1) if (name := f"_:z{number}") not in taken)
    ends = sorted((Fact(Exists(some.role.inverted()), "") for some in lost), key=sort_key)
    successors = FactTable.of(
        Fact(end.predicate, name) for end, name in zip(ends, names, strict=False)
    )
    vocabulary = vocabulary_of(result, KnowledgeBase(facts=successors))
    statuses = {"kept": result.axioms}
    found = _wide_rescue(vocabulary, statuses, NO_FACTS, successors, dropped=successors).run()
    theory, bereft = Theory(result.axioms, vocabulary), individuals_in(facts)
    profiles = individual_profiles({"": result.facts.around(bereft)}, theory) if found else []
    types = theory.consequences([profile.nodes() for profile in profiles])
    needed: list[Fact] = []
    for name in sorted({fact.subject for fact in found}):
        concepts = [fact.predicate for fact in found.around([name])]
        if not any(having_all(theory, types, concepts)):
            needed += (Fact(concept, name) for concept in concepts)
    return FactTable.of(needed)


@repeatable
def approximated(change: Change) -> Change:
    """Keep only `A(a)`, `P(a, b)` and attribute facts, and rescue those the others entailed."""
    exact, result = delta_of(change), change.kb
    facts = result.facts
    others = facts.with_predicates(p for p in facts.predicates if not _is_plain(p))
    others = FactTable.of(others | (facts.about_soft_constants()))
    statuses = {"kept": result.axioms}
    back = FactRescue(
        vocabulary_of(result), statuses, facts - others, others, wanted=_is_plain
    ).run()
    unwanted = KnowledgeBase(facts=others)
    asserted = KnowledgeBase(facts=FactTable.of(others & exact.before.facts))

    def explain(assertion: Assertion) -> Conflict:
        if assertion in unwanted and assertion not in exact.removed:
            return Conflict([assertion], reason=("the approximation keeps only plain facts",))
        return exact.explain(assertion)

    delta = Delta(
        exact.before,
        exact.new - unwanted,
        lambda: exact.dropped | asserted,
        lambda: exact.removed | asserted,
        lambda _: (exact.rescued - unwanted) | KnowledgeBase(facts=back),
        explain,
    )
    return Change(delta)


def _is_plain(predicate: Expression) -> bool:
    return type(predicate) in (Concept, Role, Attribute, Domain, RoleAttribute)


def owning_its_inventions(change: Change) -> Change:
    """Give the soft constants that an update invents a fresh scope, so that none is shared."""
    plain = delta_of(change)

    def rescued(_: Delta) -> KnowledgeBase:
        labels = plain.rescued.facts.soft_constants()
        if not labels:
            return plain.rescued
        given = plain.before | plain.new
        scope = f"~{label_for(list(plain.rescued))} {uuid4()}"
        nodes = {label: BlankNode(scope, label) for label in labels - given.facts.soft_constants()}
        return kept_apart([plain.rescued.owning(nodes)], beside=given)[0]

    return replace(change, _delta=replace(plain, find_rescued=rescued))
