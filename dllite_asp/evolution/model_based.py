"""The eight model-based semantics (Calvanese, Kharlamov, Nutt, Zheleznyakov 2010, section 3.1).

The paper's models may be infinite. These have the named individuals and a few more, so an answer
is evidence about that domain, and no proof.

The search is counterexample-guided abstraction refinement (CEGAR; Clarke, Grumberg, Jha, Lu, Veith
2000), with two solvers as for 2QBF (Janota, Marques-Silva 2011). The abstraction, `models.lp`,
proposes a result. The verifier, `closer.lp`, looks for a closer model, which then refines the
abstraction.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, combinations_with_replacement, permutations, product

from dllite_asp import limits, progress
from dllite_asp.asp import solver
from dllite_asp.asp.templates import fact, program, term
from dllite_asp.errors import InputError, Undefined
from dllite_asp.model.assertions import (
    Assertion,
    Disjointness,
    Fact,
    Functionality,
    Inclusion,
    expressions_of,
    sort_key,
)
from dllite_asp.model.expressions import Attribute, Domain, Role, expression_key, is_entity
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.conflicts import Conflict, NoResult
from dllite_asp.reasoning.entailment import entailed
from dllite_asp.reasoning.shortcuts import basic_concepts
from dllite_asp.reasoning.theory import Theory, both_ways, vocabulary_of

Witness = tuple[Assertion, Assertion]
_WORLDS = "old", "new"


@dataclass(frozen=True)
class Step:
    """A step pairs an old model with a resulting one, as atoms. `_:1` is an unnamed element."""

    before: tuple[Fact, ...]
    after: tuple[Fact, ...]
    fails: frozenset[Assertion]
    """`fails` holds the assertions that are false in the resulting model."""


@dataclass(frozen=True)
class Models:
    """This is what all resulting models on a domain of `size` individuals satisfy."""

    entailed: tuple[Assertion, ...]
    witnesses: tuple[Witness, ...]
    """In each pair of `witnesses`, every model satisfies one, yet neither is entailed (Lemma 1)."""
    steps: tuple[Step, ...]
    """If two assertions fail together in some resulting model, they do so in one of `steps`."""
    size: int
    model: Step | None = None
    """`model` is a step after which all assertions given as `without` fail, if there is one."""

    @property
    def witness(self) -> Witness | None:
        """Return a pair that shows that no DL-Lite knowledge base has these models, if any."""
        return self.witnesses[0] if self.witnesses else None


def evolve_models(
    old: KnowledgeBase, new: KnowledgeBase, extra: int, switches: Mapping[str, bool]
) -> Models:
    """Evolve by the `switches` of `interpretations.lp`. `new` must include the protected part."""
    search = _Search(old, new, extra, switches)
    steps = tuple(search.steps())
    # Bit masks over the steps make it cheap to test whether two claims ever fail together.
    failures = {
        claim: sum(1 << number for number, step in enumerate(steps) if claim in step.fails)
        for claim in search.claims
    }
    sometimes = [claim for claim in search.claims if failures[claim]]
    pairs = [(a, b) for a, b in combinations(sometimes, 2) if not failures[a] & failures[b]]
    known = entailed(search.theory, old.facts, sometimes)

    def interest(pair: Witness) -> tuple[int, int]:
        """Sort old knowledge about named concepts first, as in the paper's examples."""
        plain = all(is_entity(end) for each in pair for end in expressions_of(each))
        return -len(known.intersection(pair)), not plain

    always = tuple(claim for claim in search.claims if not failures[claim])
    return Models(always, tuple(sorted(pairs, key=interest)), steps, search.size)


def step_without(models: Models, doubted: Sequence[Assertion]) -> Step | None:
    asked = set(models.entailed).union(*(step.fails for step in models.steps))
    if len(doubted) > 2 or not asked.issuperset(doubted):
        raise InputError(
            "such a model is not looked for",
            remedy="Give one or two core assertions over the names of the inputs.",
        )
    steps = (step for step in models.steps if step.fails.issuperset(doubted))
    return min(steps, key=lambda step: len(step.before), default=None)


class _Search:
    def __init__(
        self, old: KnowledgeBase, new: KnowledgeBase, extra: int, switches: Mapping[str, bool]
    ) -> None:
        both = old | new
        if both.facts.soft or any(isinstance(e, Attribute | Domain) for e in both.entities):
            raise Undefined("model-based evolution", "attributes, values and soft constants")
        self._switches = switches
        self._vocabulary = vocabulary_of(both)
        self.theory = Theory(old.axioms, self._vocabulary)
        names = self._names = sorted(both.facts.individuals())
        self.size = len(names) + extra
        entities = sorted(both.entities, key=expression_key)
        atoms = sum(self.size ** (1 + isinstance(entity, Role)) for entity in entities)
        if extra < 0 or not self.size:
            raise InputError("the domain needs at least one element", remedy="Raise --extra.")
        if atoms > limits.MODEL_ATOMS:
            raise _too_large(f"a model has {atoms:,} atoms, and the limit is {limits.MODEL_ATOMS}")
        self.claims = sorted(set(self._claims(both)), key=sort_key)
        self._terms = {claim: self._term(claim) for claim in self.claims}
        node = self._vocabulary.node
        domain = [*names, *(f"_:{number + 1}" for number in range(extra))]
        self._atoms = {
            (node(entity), _element(row)): Fact(entity, *(domain[n] for n in row))
            for entity in entities
            for row in product(range(self.size), repeat=1 + isinstance(entity, Role))
        }
        self._facts = [
            fact("individual", f"0..{self.size - 1}"),
            *self._vocabulary.axiom_facts(()),
            *(fact("atomic", node(entity)) for entity in entities),
            *(fact("asserts", "old", self._term(each)) for each in old),
            *(fact("asserts", "new", self._term(each)) for each in new),
            *(fact("asserts", "claims", claim) for claim in self._terms.values()),
        ]

    def _claims(self, kb: KnowledgeBase) -> Iterator[Assertion]:
        """Yield the assertions to test: all core ones over the vocabulary, and those of `kb`."""
        basics = basic_concepts(kb.symbols)
        roles = both_ways(kb.entities)
        for sort in basics, roles:
            yield from (Inclusion(*pair) for pair in permutations(sort, 2))
            yield from (Disjointness(*pair) for pair in combinations_with_replacement(sort, 2))
        yield from map(Functionality, roles)
        yield from (Fact(*row) for row in product(basics, self._names))
        yield from (Fact(*row) for row in product(roles, self._names, self._names))
        yield from kb

    def _term(self, assertion: Assertion) -> str:
        if not isinstance(assertion, Fact):
            return self._vocabulary.axiom_term(assertion)
        element = _element([self._names.index(name) for name in assertion.terms])
        return term("is", self._vocabulary.node(assertion.predicate), element)

    def steps(self) -> Iterator[Step]:
        verification = ["model(rival,new)", *self._comparison("rival")]
        if not self._switches["local"]:
            verification += "meaning(rival,new)", "distance(origin,rival)"
            verification += "meaning(origin,old)", "model(origin,old)"
        abstraction = self._session(
            "evolution/models", solver.FOLLOW_HEURISTIC, "meaning(new,claims)"
        )
        verifier = self._session("evolution/closer", solver.CORE_GUIDED, *verification)
        for number in range(limits.MODEL_PROPOSALS):
            progress.tell("searching")
            if (proposal := abstraction.solve()) is None:
                if not number:
                    message = f"The old or the new knowledge has no model of {self.size} elements."
                    raise NoResult(message, Conflict([]))
                return
            true = set(proposal["holds"])
            atoms = ((world, *atom) for world in _WORLDS for atom in self._atoms)
            answer = verifier.solve({term("holds", *atom): atom in true for atom in atoms})
            if answer is None:
                failed = {claim for (claim,) in proposal["fails"]}
                before, after = (
                    tuple(each for atom, each in self._atoms.items() if (world, *atom) in true)
                    for world in _WORLDS
                )
                yield Step(
                    before, after, frozenset(c for c in self.claims if self._terms[c] in failed)
                )
                lines = [fact("failed", number, claim) for claim in sorted(failed)]
                subprograms = [term("result", number)]
            else:
                lines = [fact(name, number, *each) for name in answer for each in answer[name]]
                subprograms = [term("rival", number), *self._comparison(number)]
            abstraction.extend("\n".join(lines), *subprograms)
        raise _too_large(f"the limit of {limits.MODEL_PROPOSALS} models to compare is reached")

    def _comparison(self, world: object) -> Iterator[str]:
        """Yield the subprograms that tell whether `world` is closer than the proposal."""
        yield term("comparison", world)
        if self._switches["local"]:
            yield term("variation", world)
            yield term("meaning", world, "new")
            yield term("distance", "old", world)

    def _session(self, encoding: str, options: Sequence[str], *subprograms: str) -> solver.Session:
        session = solver.Session(options)
        worlds = [term(name, w, w) for name in ("meaning", "model") for w in _WORLDS]
        text = program(encoding, self._facts, **self._switches)
        session.extend(text, *worlds, "distance(old,new)", *subprograms)
        return session


def _element(individuals: Sequence[int]) -> str:
    return term("pair", *individuals) if individuals[1:] else str(individuals[0])


def _too_large(cause: str) -> InputError:
    remedy = "Lower --extra, or keep only the assertions that matter."
    return InputError(f"the domain is too large: {cause}", remedy=remedy)
