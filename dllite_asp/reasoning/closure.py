"""The closure cl(K) of a coherent knowledge base."""

from collections.abc import Collection
from dataclasses import replace

from dllite_asp.asp import solver
from dllite_asp.asp.templates import fact, program
from dllite_asp.asp.vocabulary import Node
from dllite_asp.model import database
from dllite_asp.model.assertions import Axiom, is_derivable
from dllite_asp.model.expressions import Expression, Property, expression_key, is_core
from dllite_asp.model.facts import NO_FACTS, FactTable
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.reasoning.premises import premises
from dllite_asp.reasoning.profiles import facts_for, individual_profiles
from dllite_asp.reasoning.shortcuts import shortcuts
from dllite_asp.reasoning.theory import Theory, vocabulary_of


def closure(kb: KnowledgeBase) -> KnowledgeBase:
    theory = Theory(kb.axioms, vocabulary_of(kb))
    written = {axiom for axiom in kb.axioms if not is_derivable(axiom)}
    return KnowledgeBase(
        frozenset(written | derived_axioms(theory)),
        fact_closure(theory, kb.facts),
        replace(kb.document, layout=None, inputs=()),
    )


def fact_closure(theory: Theory, facts: FactTable) -> FactTable:
    return facts | derived_facts(theory, premises(theory, facts))


def derived_axioms(theory: Theory, only: Collection[Node] = ()) -> set[Axiom]:
    vocabulary = theory.vocabulary
    facts = list(Theory(shortcuts(theory).union(theory.axioms), vocabulary).labelled("written"))
    atoms = solver.derive(
        program("reasoning/closure", [*facts, *(fact("wanted", node) for node in only)])
    )
    return set(vocabulary.axioms_in(atoms))


def derived_facts(theory: Theory, facts: FactTable) -> FactTable:
    profiles = individual_profiles({"asserted": facts}, theory)
    entailed = theory.consequences([profile.nodes() for profile in profiles])
    concepts = [filter(is_core, map(theory.vocabulary.expression, nodes)) for nodes in entailed]
    memberships = facts_for(list(zip(profiles, concepts, strict=True)))
    return (memberships | edges_above(theory, facts)).about_names()


def edges_above(theory: Theory, facts: FactTable) -> FactTable:
    """Return the core role facts that follow from `facts` by the role hierarchy."""
    rows = []
    predicates: set[Expression] = set()
    for role in facts.predicates:
        if isinstance(role, Property):
            for above in filter(is_core, theory.roles_above(role)):
                predicates.add(above.plain())
                rows.append(
                    (expression_key(role), expression_key(above.plain()), str(above.inverse))
                )
    if not rows:
        return NO_FACTS
    hierarchy = database.table_of("predicate VARCHAR, above VARCHAR, turned BOOLEAN", rows)
    relation = database.view(
        f"""SELECT above AS predicate, if(turned, object, subject) AS subject,
                   if(turned, subject, object) AS object, spelling, NULL::INTEGER AS source
            FROM {facts.relation} JOIN {hierarchy} USING (predicate)""",
        facts.relation,
        hierarchy,
    )
    return FactTable(relation, predicates=predicates, soft=facts.soft)
