"""The closure basis and the losses in full OWL, against a search that HermiT judges."""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from random import Random

import pytest

import dllite_asp as dl
from dllite_asp.formats.carried import carried_axioms, with_carried
from dllite_asp.formats.owl.trees import tree_of
from dllite_asp.model.trees import Tree
from tests.conftest import SHARED, dllite, dllite_json, needs_shared, seeds, spelt
from tests.drawn import Drawn
from tests.full_owl import cases
from tests.full_owl.cases import part_of, text_of
from tests.reference import bold, chase, hermit

pytestmark = pytest.mark.usefixtures("one_process_for_each_reasoner")

_DEFINING = (
    *["SubClassOf(ObjectSomeValuesFrom(:p {A}) {B})", "SubClassOf({A} ObjectUnionOf({B} {C}))"] * 2,
    *["SubClassOf({A} ObjectSomeValuesFrom(:p {B}))", "SubClassOf({A} {B})"] * 2,
    "SubClassOf({A} ObjectAllValuesFrom(:p {B}))",
    "DisjointClasses({A} {B})",
    "ClassAssertion({A} {a})",
    "ObjectPropertyAssertion(:p :a :b)",
)
_NEW = *["DisjointClasses({A} {B})"] * 3, "ClassAssertion(ObjectComplementOf({A}) {a})"


def line_of(term):
    if isinstance(term, Tree):
        return f"{term.head}({' '.join(map(line_of, term.arguments))})"
    return "owl:Thing" if "owl#Thing" in term else f":{term.strip('<>').rpartition(':')[2]}"


def text_with(parts):
    return text_of({line_of(tree_of(each)) for each in parts})


def in_dl_lite(parts):
    return [each for each in parts if not hasattr(each, "tree")]


@cache
def is_compatible(parts):
    return chase.coherent(in_dl_lite(parts)) and hermit.empty_classes(text_with(parts)) == set()


def consequences(parts):
    return set(map(part_of, hermit.consequences(text_with(parts))))


@dataclass
class OnTheClosure:
    written: cases.Case
    options: dict
    line_of = str

    @cached_property
    def old(self):
        return set(map(part_of, self.written.free))

    @cached_property
    def fixed(self):
        return frozenset(map(part_of, self.written.new))

    @cached_property
    def inferred(self):
        return consequences(self.old) - bold.closure(in_dl_lite(self.old))

    @cached_property
    def candidates(self):
        """The names that only carried parts have are names of K too."""
        names = [each for each in self.inferred if not hasattr(each, "subject")]
        lite = in_dl_lite(self.old)
        return self.old | self.inferred | bold.closure_over([*lite, *names], lite)

    @cached_property
    def outcomes(self):
        return bold.maximal_subsets(
            self.candidates - self.fixed, lambda kept: is_compatible(self.fixed.union(kept)), 60
        )


@cache
def case_with_inferences(seed):
    """The reasoner infers something from a coherent K, and the new knowledge contradicts K."""
    dice = Random(seed)
    while True:
        old = frozenset(cases.drawn(dice, _DEFINING) for _ in range(dice.randint(3, 5)))
        written = cases.Case(old, frozenset([cases.drawn(dice, _NEW)]), coherence=True)
        reasoner = "hermit" if seed % 3 == 2 else "rustdl"
        options = {"protect": "none", "basis": "closure", "full_owl": True, "reasoner": reasoner}
        case = OnTheClosure(written, options)
        clashes = is_compatible(frozenset(case.old)) and not is_compatible(case.fixed | case.old)
        with suppress(bold.TooMany):
            if clashes and case.inferred and case.outcomes:
                return case


@seeds(40)
def test_outcomes_and_results_on_the_closure(seed, tmp_path):
    case = case_with_inferences(seed)
    drawn, (kb, new) = Drawn.on(case, seed, demands=False), case.written.load(tmp_path)
    listed = [frozenset(each.dropped) for each in dl.outcomes(kb, new, **drawn.options)]
    assert sorted(map(spelt, listed)) == sorted(map(spelt, drawn.outcomes(optimal=False))), case
    for optimal in False, True:
        change = dl.evolve(kb, new, optimal=optimal, **drawn.options)
        assert frozenset(change.dropped) in drawn.outcomes(optimal), case
        result = frozenset(with_carried(change.kb))
        kept = (case.candidates - set(change.dropped)) | case.fixed
        assert result <= kept and is_compatible(result), case
        assert consequences(result) == consequences(kept), case
        for each in change.rescued:
            assert each not in consequences(result - {each}), (case, each)


@seeds(40)
def test_what_is_lost_on_the_asserted_basis(seed, tmp_path):
    case = case_with_inferences(seed)
    kb, new = case.written.load(tmp_path)
    before = bold.inclusions_in(consequences(case.old))
    for change in dl.outcomes(kb, new, **case.options | {"basis": "asserted"}):
        assert change.lost == len(set(before) - consequences(with_carried(change.kb))), case


def test_a_whole_axiom_takes_its_carried_parts_along():
    kb = dl.parse("Pet EquivalentTo Cat or Dog\nFish ⊑ ¬Cat\nFish ⊑ ¬Dog", full_owl=True)
    keep = "Fish ⊑ ¬Cat\nFish ⊑ ¬Dog"
    change = dl.evolve(kb, "Fish ⊑ Pet", full_owl=True, whole_axioms=True, keep=keep)
    assert (change.cost, len(change.removed), change.lost) == (1, 3, 2)
    assert not carried_axioms(change.kb)


@needs_shared
@pytest.mark.long
def test_the_margherita_stays_vegetarian(tmp_path):
    pizzas, out = tmp_path / "pizza.owl", tmp_path / "out.owl"
    dllite("repair", SHARED / "data/real-world/pizza.owl", "--full-owl", "-o", pizzas)
    onion = "Margherita SubClassOf hasTopping some OnionTopping"
    command = "evolve", pizzas, "--full-owl", "--optimal", "--add", onion
    assert "  :Margherita ⊑ :VegetarianPizza\n" in dllite(*command).stdout
    assert dllite_json(*command, "--basis", "closure", "-o", out)["rescued"]
    found = hermit.consequences(out.read_text("utf-8"))
    assert any(re.search(r"Margherita \S+#VegetarianPizza\)", each) for each in found)
