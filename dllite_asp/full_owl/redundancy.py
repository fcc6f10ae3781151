"""Leaves out of the rescued assertions those that follow from the others in full OWL.

What the reasoner does not decide in time stays, which only makes the result longer.
"""

from contextlib import suppress

from dllite_asp import clock, progress
from dllite_asp.errors import TimedOut
from dllite_asp.formats.owl.mapping import tree
from dllite_asp.full_owl.classifying import OwlClassifier, beyond_the_inclusions
from dllite_asp.full_owl.ontology import Ontology
from dllite_asp.full_owl.reasoner import NoAnswer, Reasoner
from dllite_asp.full_owl.symbols import PROBE, standard_text
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.trees import Term, Tree
from dllite_asp.model.vocabulary import THING
from dllite_asp.reasoning.redundancy import irredundant_axioms
from dllite_asp.reasoning.theory import Theory, vocabulary_of

_SECONDS_FOR_ONE = 1.0
_PROBE = ":C"


def irredundant(
    classifier: OwlClassifier, rest: KnowledgeBase, rescued: KnowledgeBase
) -> KnowledgeBase:
    """Most follow from the rest alone, or by DL-Lite. The others take turns, the last first."""
    with suppress(TimedOut):
        if not rescued:
            return rescued
        progress.tell("rescuing")
        ontology = classifier.ontology_of(rest | rescued, with_facts=bool(rescued.facts))
        given = ontology.held_by(rest)
        found = classifier.at_a_glance(ontology, given, with_types=bool(rescued.facts))
        rescued -= KnowledgeBase.of(beyond_the_inclusions(rest, found))
        theory = Theory(rest.axioms, vocabulary_of(rest, rescued))
        if rescued.axioms:
            rescued = KnowledgeBase(
                frozenset(irredundant_axioms(theory, rescued.axioms)), rescued.facts
            )
        numbers = [ontology.numbers[each] for each in rescued if each in ontology.numbers]
        left, prover, redundant = {*given, *numbers}, _Prover(ontology, classifier.reasoner), []
        with suppress(TimedOut):
            for number in reversed(numbers):
                clock.check_time()
                left.remove(number)
                if prover.follows(number, left):
                    redundant.append(ontology.assertions[number])
                else:
                    left.add(number)
        rescued -= KnowledgeBase.of(redundant)
    return rescued


class _Prover:
    def __init__(self, ontology: Ontology, reasoner: Reasoner) -> None:
        self._ontology, self._reasoner = ontology, reasoner
        self._has_a_tableau = True

    def follows(self, number: int, premises: set[int]) -> bool:
        ontology = self._ontology
        (axiom,), symbols = ontology.trees([number]), ontology.signatures[number]
        if not (refutation := _refutation(axiom)):
            return False
        module = ontology.modules.of(symbols, premises)
        lines = [f"Declaration(Class({_PROBE}))", *map(standard_text, refutation), ")"]
        text = "\n".join([ontology.text(module, symbols).removesuffix(")"), *lines])
        try:
            if ontology.engine.saturates:
                no_model, empty, _ = self._reasoner.classify(text, _SECONDS_FOR_ONE, quickly=True)
                if no_model or PROBE in empty:
                    return True
            asked = PROBE if sides_of(axiom) else ""
            return self._has_a_tableau and not self._reasoner.is_satisfiable(
                text, asked, _SECONDS_FOR_ONE
            )
        except NoAnswer:
            self._has_a_tableau = False
            return False


def _refutation(axiom: Tree) -> list[Tree]:
    """Return axioms that leave no model, or the probe empty, exactly if `axiom` holds."""
    if sides := sides_of(axiom):
        one, other, is_included = sides
        return [
            tree("SubClassOf", _PROBE, one),
            tree("DisjointClasses" if is_included else "SubClassOf", _PROBE, other),
        ]
    if axiom.head == "ClassAssertion":
        concept, name = axiom.arguments
        return [tree(axiom.head, _PROBE, name), tree("DisjointClasses", _PROBE, concept)]
    is_a_pair = axiom.head in ("ObjectPropertyAssertion", "DataPropertyAssertion")
    return [Tree(f"Negative{axiom.head}", axiom.arguments)] * is_a_pair


def sides_of(axiom: Tree) -> tuple[Term, Term, bool] | None:
    """Return two classes, and whether the first lies in the second or apart from it."""
    match axiom.head, axiom.arguments:
        case "SubClassOf" | "DisjointClasses", (one, other):
            return one, other, axiom.head == "SubClassOf"
        case "ObjectPropertyDomain" | "ObjectPropertyRange", (role, other):
            role = tree("ObjectInverseOf", role) if axiom.head.endswith("Range") else role
            return tree("ObjectSomeValuesFrom", role, THING), other, True
    return None
