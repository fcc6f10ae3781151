"""What of a knowledge base can take part in a conflict of full OWL, as numbered axioms."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Set
from functools import cached_property
from itertools import chain

from dllite_asp.clock import on_the_clock
from dllite_asp.formats.carried import axiom_for, carried_axioms
from dllite_asp.formats.owl.trees import can_say
from dllite_asp.full_owl.fillers import idle_transitivities, with_fillers_apart
from dllite_asp.full_owl.locality import Modules, Signature, Trigger, Triggers, ties_individuals
from dllite_asp.full_owl.reasoner import Engine
from dllite_asp.full_owl.simple_roles import SimpleRoles
from dllite_asp.full_owl.symbols import (
    Symbols,
    has_individuals,
    ontology_text,
    signature_of,
    standard_text,
    text_for_rustdl,
    with_floats_for_dates,
    with_wider_datatypes,
)
from dllite_asp.model.assertions import (
    Assertion,
    CarriedAxiom,
    Disjointness,
    Fact,
    Functionality,
    expressions_of,
    sort_key,
)
from dllite_asp.model.expressions import (
    Attribute,
    Concept,
    Datatype,
    Not,
    Property,
    Role,
    symbols_of,
)
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.terms import is_blank
from dllite_asp.model.trees import Tree
from dllite_asp.reasoning.logics import specialised_functional_roles

_ON_NAMED_INDIVIDUALS = ("HasKey", "DLSafeRule")


def goes_beyond(kb: KnowledgeBase) -> bool:
    """Whether a reasoner may find conflicts in `kb` that DL-Lite does not."""
    return bool(carried_axioms(kb)) or bool(_beyond_dl_lite(kb))


def _beyond_dl_lite(kb: KnowledgeBase) -> set[Assertion]:
    """Return the axioms that say more in OWL than DL-Lite takes them to."""
    found: set[Assertion] = {axiom for axiom, _ in specialised_functional_roles(kb.axioms)}
    # DL-Lite takes each datatype to have enough values, which shows once some must differ.
    denied = (each.first for each in kb.axioms if isinstance(each, Disjointness))
    negative = (each.positive for each in kb.facts.predicates if isinstance(each, Not))
    if any(isinstance(each, Attribute) for each in chain(denied, negative)):
        found.update(each for each in kb.axioms if _has_a_datatype(each))
    return found


def _has_a_datatype(axiom: Assertion) -> bool:
    return any(Datatype in map(type, symbols_of(each)) for each in expressions_of(axiom))


class Ontology:
    """The ⊤-module of no symbol: all else holds if the other names stand for everything."""

    def __init__(
        self,
        kb: KnowledgeBase,
        engine: Engine,
        symbols: Symbols | None = None,
        *,
        whole: bool = False,
    ) -> None:
        """A `whole` ontology also has what can be in no conflict, for what follows from it."""
        self.engine, self.symbols = engine, symbols or Symbols()
        self.left_out: list[str] = []
        """These axioms might matter, and cannot be given to the reasoner."""
        self.assertions: list[Assertion] = []
        self.numbers: dict[Assertion, int] = {}
        self.signatures: dict[int, Signature] = {}
        self._trees: dict[int, Tree] = {}
        self._texts: list[str] = []
        self._is_whole, self._idle = whole, set[Assertion]()
        self._add(self._those_that_matter(kb))
        lite = (each for each in self.assertions if not isinstance(each, Fact | CarriedAxiom))
        specialised = _beyond_dl_lite(KnowledgeBase(frozenset(lite), kb.facts))
        self.beyond = frozenset(
            number
            for each, number in self.numbers.items()
            if isinstance(each, CarriedAxiom) or each in specialised
        )
        """A conflict without an axiom from `beyond` is one of DL-Lite."""

    def extend(self, derived: Set[Assertion]) -> None:
        """Take in what follows from the knowledge base, as far as it matters."""
        if not (fresh := derived - self.numbers.keys() - self._idle):
            return
        known, triggers = self.signature(self.axioms), Triggers(full=True)

        def matters(each: Assertion) -> bool:
            members = triggers.of(self.symbols.tree_of(each))
            return self._is_whole or any(map(known.issuperset, members))

        self._idle |= fresh
        first, modules = len(self.assertions), self.modules
        self._add(list(filter(matters, self._sayable(sorted(fresh, key=sort_key)))))
        added = dict(enumerate(self.assertions[first:], first))
        modules.extend(self._triggers_of(added))
        self.beyond |= {
            number
            for number, each in added.items()
            if isinstance(each, Functionality) or _has_a_datatype(each)
        }
        for stale in "mere_instances", "simple_roles", "_fillers_apart":
            vars(self).pop(stale, None)

    def _add(self, assertions: list[Assertion]) -> None:
        first = len(self.assertions)
        self.assertions += assertions
        trees = list(map(self.symbols.tree_of, on_the_clock(self.assertions)))
        # What stands in for a datatype depends on all axioms, but not on what follows from them.
        if not first or any(map(_has_a_datatype, assertions)):
            trees = list(with_wider_datatypes(with_floats_for_dates(trees)))
        for number, tree in enumerate(trees[first:], first):
            self.numbers[self.assertions[number]], self._trees[number] = number, tree
            self._texts.append(self._spelt(tree, number))
            self.signatures[number] = signature_of(tree)
        self.axioms = frozenset(self._trees)

    @cached_property
    def simple_roles(self) -> SimpleRoles:
        return SimpleRoles(self._trees)

    @cached_property
    def modules(self) -> Modules:
        return Modules(self._triggers_of(self._trees), self.signatures)

    def _triggers_of(self, axioms: Iterable[int]) -> dict[int, Trigger]:
        triggers = Triggers(full=False, by_individuals=not self._has_nominals)
        return {number: triggers.of(self._trees[number]) for number in on_the_clock(axioms)}

    @cached_property
    def _has_nominals(self) -> bool:
        return any(ties_individuals(self._trees[number]) for number in self.beyond)

    @cached_property
    def mere_instances(self) -> dict[str, str]:
        """The individuals of which nothing is said but one class, with that class."""
        uses = Counter(symbol for each in self.signatures.values() for symbol in each)
        said = (tree.arguments for tree in self._trees.values() if tree.head == "ClassAssertion")
        return {
            str(name): concept
            for concept, name in said
            if isinstance(concept, str) and uses[str(name)] == 1 and not self._has_nominals
        }

    def held_by(self, kb: KnowledgeBase) -> frozenset[int]:
        """Return the axioms that `kb` has. The tacit ones are in every result."""
        facts = kb.facts if any(isinstance(each, Fact) for each in self.assertions[-1:]) else ()
        own = chain(kb.axioms, carried_axioms(kb), map(axiom_for, _tacit_parts(kb)), facts)
        return frozenset(self.numbers[each] for each in own if each and each in self.numbers)

    def trees(self, axioms: Iterable[int]) -> Iterator[Tree]:
        return map(self._trees.__getitem__, axioms)

    def signature(self, axioms: Iterable[int]) -> set[str]:
        return set().union(*map(self.signatures.__getitem__, axioms))

    def text(self, axioms: Collection[int], symbols: Iterable[str] = ()) -> str:
        texts = map(self._texts.__getitem__, sorted(axioms))
        return ontology_text(texts, self.signature(axioms).union(symbols))

    def simpler_text(self, axioms: Collection[int]) -> str:
        """Return a text that is coherent exactly if `text` is, but for the classes for ∃r."""
        apart, texts = self._fillers_apart, self._texts
        helped = [each for number in sorted(axioms) for each in apart.get(number, ())]
        lines = [texts[number] for number in sorted(axioms) if number not in apart]
        lines += (self._spelt(each, 0) for each in helped)
        return ontology_text(lines, self.signature(axioms).union(*map(signature_of, helped)))

    def _spelt(self, axiom: Tree, number: int) -> str:
        return standard_text(axiom) if self.engine.is_complete else text_for_rustdl(axiom, number)

    @cached_property
    def _fillers_apart(self) -> dict[int, list[Tree]]:
        return {} if self._has_nominals else dict(with_fillers_apart(self._trees))

    def _those_that_matter(self, kb: KnowledgeBase) -> list[Assertion]:
        """Return the assertions that may be in a conflict. Like facts matter alike."""
        axioms = sorted([*kb.axioms, *self._carried(kb)], key=sort_key)
        if self._is_whole:
            return self._sayable([*axioms, *kb.facts])
        listed = self._sayable([*axioms, *(first for first, _ in kb.facts.tally())])
        trees = list(map(self.symbols.tree_of, on_the_clock(listed)))
        modules = Modules(
            dict(enumerate(map(Triggers(full=True).of, on_the_clock(trees)))),
            dict(enumerate(map(signature_of, trees))),
        )
        numbers = modules.of((), range(len(listed)))
        idle = idle_transitivities({number: trees[number] for number in numbers})
        module = [listed[number] for number in sorted(set(numbers) - idle)]
        self._idle = set(listed).difference(module)
        facts = kb.facts.with_predicates(a.predicate for a in module if isinstance(a, Fact))
        return [*(a for a in module if not isinstance(a, Fact)), *self._sayable(facts)]

    def _sayable(self, assertions: Iterable[Assertion]) -> list[Assertion]:
        sayable = []
        for each in on_the_clock(assertions):
            if can_say(each):
                sayable.append(each)
            else:
                self.left_out.append(str(each))
        return sayable

    def _carried(self, kb: KnowledgeBase) -> Iterator[CarriedAxiom]:
        carried = carried_axioms(kb)
        self.left_out += (part.text for part in carried.get(None, ()))
        axioms = set(filter(None, [*carried, *map(axiom_for, _tacit_parts(kb))]))
        is_named = bool(kb.facts) or any(has_individuals(each.tree) for each in axioms)
        # A key does not bind a blank node, which the reasoner would get as a name.
        takes_keys = self.engine.is_complete and not (
            kb.facts.about_soft_constants()
            or any(is_blank(leaf) for each in axioms for leaf in each.tree.leaves())
        )
        for axiom in sorted(axioms, key=sort_key):
            is_taken = axiom.tree.head == "HasKey" and is_named and takes_keys
            if axiom.tree.head in _ON_NAMED_INDIVIDUALS and not is_taken:
                self.left_out += [str(axiom)] * is_named
            elif any(_is_of_another_kind(each, kb) for each in axiom.entities):
                self.left_out.append(str(axiom))
            else:
                yield axiom


def _tacit_parts(kb: KnowledgeBase) -> Iterator[Tree]:
    """These parts say nothing where names are unique and datatypes spelt out, so they stay."""
    heads = "DifferentIndividuals", "DatatypeDefinition"
    return (part for part in kb.document.parts_beyond() if part.head in heads)


def _is_of_another_kind(entity: Concept | Property, kb: KnowledgeBase) -> bool:
    other = Attribute if type(entity) is Role else Role if type(entity) is Attribute else None
    return bool(other and entity not in kb.entities and other(entity.name) in kb.entities)
