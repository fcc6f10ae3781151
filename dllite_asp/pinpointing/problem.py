"""What an evolution is asked to do."""

from collections.abc import Collection
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Protocol, Self

from dllite_asp.asp.vocabulary import Vocabulary
from dllite_asp.model.assertions import (
    Assertion,
    Axiom,
    CarriedAxiom,
    Fact,
    Functionality,
    entities_in,
    inclusions_among,
    is_derivable,
)
from dllite_asp.model.expressions import (
    TOP,
    And,
    Datatype,
    Expression,
    Identity,
    RoleAttribute,
    is_core,
)
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.wholes import NO_WHOLES, Wholes
from dllite_asp.pinpointing.density import estimated_rules
from dllite_asp.reasoning.check import check, is_consistent
from dllite_asp.reasoning.shortcuts import shortcuts
from dllite_asp.reasoning.theory import Theory


class Classifier(Protocol):
    def around(
        self, old: KnowledgeBase, result: KnowledgeBase
    ) -> tuple[frozenset[Axiom], frozenset[Axiom], bool]:
        """Return inclusions between names before a change and after it, and if those are all."""


@dataclass(frozen=True, eq=False)
class Problem:
    old: KnowledgeBase
    """The old knowledge base K is made up of its `free` part and its `protected` part."""
    free: KnowledgeBase
    protected: KnowledgeBase
    new: KnowledgeBase
    closure: bool
    """Whether the candidates are cl(K), and not just K."""
    coherence: bool
    """Whether empty concepts are conflicts."""
    consistent: bool = False
    """Whether K is known to be consistent."""
    beyond_the_core: bool = False
    """Whether derived facts are candidates whatever their form, as in an update."""
    asked: frozenset[Expression] = frozenset()
    """The vocabulary also takes these symbols, which a query asks about."""
    empty: frozenset[Expression] | None = None
    """The names that all axioms together leave empty, if that is known already."""
    excused: frozenset[Expression] = frozenset()
    """The names that may be empty. Nothing that leads into one is without its denial."""
    given: KnowledgeBase | None = None
    """Where `old` only stands in for K, this is K as it was given."""
    relative: bool = False
    """Whether what the protected part leaves empty is tolerated."""
    full_owl: bool = False
    carried: frozenset[CarriedAxiom] = frozenset()
    """These carried axioms are candidates, which only happens in full OWL."""
    is_a_stage: bool = False
    """In a stage of BoldEvol, `old` is still K, but only `free`, `protected` and `new` count."""
    reasoner: str = "rustdl"
    omissions: tuple[str, ...] = ()
    """In full OWL, these caveats hold whatever the reasoner says, as for a missing import."""
    contradictory: bool = False
    """Whether K is not as it is required to be. Its facts then follow only along inclusions."""
    wholes: Wholes = NO_WHOLES
    no_merging: bool = False
    classifier: Classifier | None = None
    """In full OWL, this tells what a change has lost."""
    inferred: frozenset[Assertion] = frozenset()
    """On the closure basis, these candidates lie outside cl(K): an OWL reasoner has found them."""

    def __reduce__(self) -> tuple[object, ...]:
        return Problem, tuple(getattr(self, each.name) for each in fields(self))

    @cached_property
    def everything(self) -> KnowledgeBase:
        """K as it was given, together with the new knowledge."""
        return (self.old if self.given is None else self.given) | self.new

    @cached_property
    def fixed_axioms(self) -> frozenset[Axiom]:
        return self.protected.axioms | self.new.axioms

    def fixed_among(self, assertions: Collection[Assertion]) -> set[Assertion]:
        """Return the assertions that are new or protected."""
        facts = KnowledgeBase.of(each for each in assertions if isinstance(each, Fact)).facts
        carried = {each for each in assertions if isinstance(each, CarriedAxiom)} - self.carried
        given = facts & (self.protected.facts | self.new.facts) if facts.predicates else ()
        return {*self.fixed_axioms.intersection(assertions), *carried, *given}

    @cached_property
    def vocabulary(self) -> Vocabulary:
        novel = (self.new.symbols | self.asked) - self.old.symbols
        return Vocabulary(self.old.symbols | novel, self.excused, novel)

    @cached_property
    def derives_constraints(self) -> bool:
        """Whether cl(K) has derived disjointness and functionality, which takes a coherent TBox."""
        return not self.contradictory or check(KnowledgeBase(self.old.axioms)).coherent

    @cached_property
    def premises(self) -> frozenset[Axiom]:
        """The axioms of K from which other axioms are derived."""
        return self.old.axioms if self.derives_constraints else inclusions_among(self.old.axioms)

    @cached_property
    def premises_of_facts(self) -> Theory:
        """Where K contradicts itself, its functionalities merge no soft constants."""
        axioms = self.old.axioms
        return Theory(inclusions_among(axioms) if self.contradictory else axioms, self.vocabulary)

    @cached_property
    def shortcuts(self) -> set[Axiom]:
        found = shortcuts(Theory(self.premises, self.vocabulary))
        own = found if self.derives_constraints else inclusions_among(found)
        return {axiom for axiom in own if self.old.entities.issuperset(entities_in(axiom))}

    @cached_property
    def derived_functionalities(self) -> set[Axiom]:
        old = Theory(self.premises, self.vocabulary)
        below = (sub for role in old.functional for sub in old.roles_below(role))
        return set(map(Functionality, filter(is_core, below)))

    @cached_property
    def has_safe_facts(self) -> bool:
        """Whether all facts are consistent with all axioms, so that no outcome drops one."""
        if not self.has_facts:
            return True
        theory = Theory(self.old.axioms | self.new.axioms, self.vocabulary)
        return is_consistent(theory, self.old.facts | self.new.facts)

    @cached_property
    def rules_to_ground(self) -> int:
        """About how many rules the derived disjointness adds to a search among all candidates."""
        if not self.derives_axioms:
            return 0
        return estimated_rules(self.premises, self.new.axioms, self.vocabulary.symbols)

    @cached_property
    def sources(self) -> dict[Assertion, frozenset[str]]:
        """The axioms that K asserts, each with the files that do."""
        origins = self.old.document.origins
        return {a: frozenset([each.file for each in origins.get(a, ())]) for a in self.old.axioms}

    def stage(self, free: KnowledgeBase, fixed: KnowledgeBase, *, closure: bool = False) -> Self:
        """Return the problem of deciding only on `free`, beside `fixed` and the new facts.

        With `closure`, the facts that follow from these by K's axioms are to be decided too.
        """
        new = KnowledgeBase(facts=self.new.facts)
        stage = replace(self, free=free, protected=fixed, new=new, closure=closure, empty=None)
        stage = replace(stage, consistent=self.is_local, is_a_stage=True)
        # These take long to work out, and are the same for every stage.
        shared = "vocabulary", "sources", "has_new_axioms"
        vars(stage).update({name: getattr(self, name) for name in shared})
        return stage

    @property
    def basis(self) -> str:
        return "closure" if self.closure else "asserted"

    @property
    def predicates(self) -> frozenset[Expression]:
        """The predicates of all facts that count."""
        return (
            self.free.facts.predicates | self.protected.facts.predicates | self.new.facts.predicates
        )

    @property
    def has_facts(self) -> bool:
        return bool(self.predicates)

    @cached_property
    def has_new_axioms(self) -> bool:
        return bool(self.new.axioms)

    @property
    def has_free_axioms(self) -> bool:
        return not self.free.axioms <= self.fixed_axioms

    @property
    def derives_axioms(self) -> bool:
        """Whether axioms that K does not assert may be dropped. A stage lists those itself."""
        return self.closure and self.has_free_axioms and not self.is_a_stage

    @property
    def has_role_attributes(self) -> bool:
        return any(isinstance(symbol, RoleAttribute) for symbol in self.vocabulary.symbols)

    @property
    def is_local(self) -> bool:
        """Whether every conflict lies among the facts on the terms of the new ones."""
        far_reaching = self.has_role_attributes or self.old.facts.soft or self.new.facts.soft
        return self.consistent and self.new.axioms <= self.old.axioms and not far_reaching

    def derives(self, fact: Fact) -> bool:
        """Whether `fact` is a candidate if it follows from K."""
        if self.beyond_the_core:
            return fact.predicate != TOP and not isinstance(
                fact.predicate, And | Identity | Datatype
            )
        return is_derivable(fact)
