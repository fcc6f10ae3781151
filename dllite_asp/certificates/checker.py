"""Checks that a certificate's result is an outcome, and that none costs less than its bound."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, product

from dllite_asp.certificates import bounds
from dllite_asp.certificates.format import Certificate, Conflict, Invalid, Proof, Spelt, read
from dllite_asp.certificates.language import refuse, refuse_constructs
from dllite_asp.certificates.signature import Signature, difference, union
from dllite_asp.certificates.theory import Theory
from dllite_asp.clock import on_the_clock
from dllite_asp.model.assertions import Assertion, Fact, terms_in
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.preferences import Preferences


@dataclass(frozen=True)
class Inputs:
    kb: KnowledgeBase
    new: KnowledgeBase
    protected: KnowledgeBase
    """The protected files join `kb`."""
    protect: Collection[str]
    basis: str
    preferences: Preferences


@dataclass(frozen=True)
class Verification:
    """A verification is true if the certificate is valid. Only then does it have figures."""

    cost: float | None = None
    lower_bound: float | None = None
    """The optimum costs at least this."""
    optimal: bool = False
    cost_by_level: Mapping[int, float] = field(default_factory=dict)
    step: str | None = None
    """The step that has failed, for the `reason` given."""
    reason: str | None = None

    @property
    def valid(self) -> bool:
        return self.step is None

    def __bool__(self) -> bool:
        return self.valid


def verify(text: bytes, inputs: Inputs) -> Verification:
    checker = _Checker(inputs)
    try:
        return checker.check(read(text))
    except Invalid as error:
        return Verification(step=error.args[0], reason=error.args[1])


class _Checker:
    def __init__(self, inputs: Inputs) -> None:
        self._inputs, kb, protect = inputs, inputs.kb, inputs.protect
        self._old = old = kb | inputs.protected
        refuse_constructs(old | inputs.new)
        asserted, new = list(old), list(inputs.new)
        self._signature = signature = Signature(old | inputs.new, _terms_in([*asserted, *new]))
        self._candidates = signature.table(asserted)
        if inputs.basis == "closure":
            if (theory := Theory(signature, self._candidates)).conflicts_with(()):
                refuse("the closure of a knowledge base that is not coherent")
            self._candidates = theory.closure(old, _terms_in(asserted))
        by_default = "auto" in protect and not inputs.new.axioms and self._has_a_coherent_tbox()
        fixed = chain(
            new,
            inputs.protected,
            kb.imported(),
            kb.axioms if by_default or "tbox" in protect else (),
            kb.facts if "abox" in protect else (),
        )
        self._fixed = signature.table(fixed)

    def _has_a_coherent_tbox(self) -> bool:
        return not Theory(self._signature, self._signature.table(self._old.axioms)).conflicts_with(
            ()
        )

    def check(self, certificate: Certificate) -> Verification:
        if certificate.basis != self._inputs.basis:
            raise Invalid("basis", f"the certificate is for --basis {certificate.basis}")
        dropped = self._distinct_candidates(certificate.dropped)
        self._check_the_outcome(dropped)
        cost = self._cost(dropped)
        if (total := self._in_units(cost.total())) != certificate.cost:
            raise Invalid("cost", f"what is dropped costs {total}, not {certificate.cost}")
        try:
            least = bounds.lower_bound(certificate.proof, self._checked(certificate.proof), cost)
        except IndexError:
            raise Invalid("format", "a number stands for no item, earlier row or claim") from None
        if (bound := self._in_units(least)) != certificate.lower_bound:
            raise Invalid("bound", f"the claims show {bound}, not {certificate.lower_bound}")
        by_level = {level: self._in_units(cost[level]) for level in sorted(cost, reverse=True)}
        return Verification(total, bound, least == cost.total(), by_level)

    def _distinct_candidates(self, spellings: Iterable[Spelt]) -> list[Assertion]:
        found: dict[frozenset[object], Assertion] = {}
        for spelt in on_the_clock(spellings):
            each = self._signature.assertion(spelt)
            if each is None or not self._signature.is_in(each, self._candidates):
                raise Invalid("candidates", f"{' '.join(spelt)} is no candidate")
            if (cells := frozenset(self._signature.cells(each))) in found:
                raise Invalid("candidates", f"{each} is listed twice")
            found[cells] = each
        return list(found.values())

    def _check_the_outcome(self, dropped: Collection[Assertion]) -> None:
        kept = difference(self._candidates, self._signature.table(dropped))
        result = Theory(self._signature, union(kept, self._fixed))
        if result.conflicts_with(()):
            raise Invalid("coherence", "what is kept is not coherent")
        for each in on_the_clock(dropped):
            if not result.conflicts_with([each]):
                raise Invalid("maximality", f"{each} is dropped, but could be kept")

    def _checked(self, proof: Proof) -> list[bounds.Cost]:
        """Check the conflicts for each choice of one member from each item. Return their costs."""
        members = iter(self._distinct_candidates(chain.from_iterable(proof.items)))
        items = [[next(members) for _ in item] for item in proof.items]
        if not all(items):
            raise Invalid("format", "an item is empty")
        fixed = Theory(self._signature, self._fixed)
        for number, row in enumerate(proof.rows):
            if isinstance(row, Conflict):
                choices = on_the_clock(product(*(items[item] for item in row.items)))
                if not all(map(fixed.conflicts_with, choices)):
                    raise Invalid("conflicts", f"row {number} is no conflict")
        return list(map(self._cost, items))

    def _cost(self, candidates: Iterable[Assertion]) -> Counter[int]:
        preferences, cost = self._inputs.preferences, Counter[int]()
        sources = self._sources if preferences.levels or preferences.weights else {}
        for each in candidates:
            level, weight = preferences.standing(each, sources.get(each))
            cost[level] += weight
        return cost

    @cached_property
    def _sources(self) -> dict[Assertion, list[str]]:
        """What is asserted, with the files that assert it."""
        old, origins = self._old, self._old.document.origins
        facts: Mapping[Fact, Iterable[str | None]] = old.facts.with_sources()
        return {
            **{fact: list(filter(None, files)) for fact, files in facts.items()},
            **{axiom: [each.file for each in origins.get(axiom, ())] for axiom in old.axioms},
        }

    def _in_units(self, weight: int) -> float:
        whole, rest = divmod(weight, scale := self._inputs.preferences.scale)
        return round(weight / scale, 6) if rest else whole


def _terms_in(assertions: Iterable[Assertion]) -> set[str]:
    return set(chain.from_iterable(map(terms_in, assertions)))
