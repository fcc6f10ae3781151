"""What of a knowledge base can take part in a conflict of full OWL, as numbered axioms."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from functools import cache, cached_property
from itertools import chain

from dllite_asp.clock import on_the_clock
from dllite_asp.formats.carried import axiom_for, carried_axioms
from dllite_asp.formats.owl.trees import can_say, tree_of
from dllite_asp.full_owl.fillers import idle_transitivities, with_fillers_apart
from dllite_asp.full_owl.locality import Modules, Triggers, ties_individuals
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

    def __init__(self, kb: KnowledgeBase, engine: Engine) -> None:
        self.engine, self.symbols = engine, Symbols()
        self.left_out: list[str] = []
        """These axioms might matter, and cannot be given to the reasoner."""
        self._tree_of = cache(lambda assertion: self.symbols.tree(tree_of(assertion)))
        self.assertions = self._those_that_matter(kb)
        self.numbers = {each: number for number, each in enumerate(self.assertions)}
        self.axioms = frozenset(self.numbers.values())
        trees = list(map(self._tree_of, on_the_clock(self.assertions)))
        self._trees = dict(enumerate(with_wider_datatypes(with_floats_for_dates(trees))))
        self._texts = [self._spelt(tree, number) for number, tree in self._trees.items()]
        self.signatures = {number: signature_of(tree) for number, tree in self._trees.items()}
        self.simple_roles = SimpleRoles(self._trees)
        lite = (each for each in self.assertions if not isinstance(each, Fact | CarriedAxiom))
        specialised = _beyond_dl_lite(KnowledgeBase(frozenset(lite), kb.facts))
        self.beyond = frozenset(
            number
            for each, number in self.numbers.items()
            if isinstance(each, CarriedAxiom) or each in specialised
        )
        """A conflict without an axiom from `beyond` is one of DL-Lite."""

    @cached_property
    def modules(self) -> Modules:
        triggers = Triggers(full=False, by_individuals=not self._has_nominals)
        trees = on_the_clock(self._trees.items())
        return Modules({number: triggers.of(tree) for number, tree in trees}, self.signatures)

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
        listed = self._sayable([*axioms, *(first for first, _ in kb.facts.tally())])
        trees = list(map(self._tree_of, on_the_clock(listed)))
        modules = Modules(
            dict(enumerate(map(Triggers(full=True).of, on_the_clock(trees)))),
            dict(enumerate(map(signature_of, trees))),
        )
        numbers = modules.of((), range(len(listed)))
        idle = idle_transitivities({number: trees[number] for number in numbers})
        module = [listed[number] for number in sorted(set(numbers) - idle)]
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
