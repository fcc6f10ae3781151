"""The checker's own reasoning, against the chase."""

from itertools import product

from dllite_asp import KnowledgeBase
from dllite_asp.certificates.signature import Signature
from dllite_asp.certificates.theory import Theory
from dllite_asp.model.assertions import Fact, terms_in
from dllite_asp.model.expressions import is_qualified
from tests.certificates.cases import QlDice
from tests.conftest import seeds
from tests.reference import bold, chase


def terms_of(assertions):
    return {term for each in assertions for term in terms_in(each)}


@seeds(1000)
def test_any_part_of_a_knowledge_base_may_come_later(seed):
    dice = QlDice(seed)
    for _ in range(5):
        assertions = dice.kb(bool, axioms=(2, 7))
        # Only the closure brings in such a fact.
        promised = (each.sup for each in assertions if is_qualified(getattr(each, "sup", None)))
        assertions += [Fact(each, "a") for each in promised][:1]
        signature = Signature(KnowledgeBase.of(assertions), terms_of(assertions))
        dice.shuffle(assertions)
        for size, start in product((len(assertions), len(assertions) // 2), range(len(assertions))):
            first, later = assertions[:size][:start], assertions[start:size]
            theory = Theory(signature, signature.table(first))
            assert theory.conflicts_with(later) != chase.coherent(first + later), (first, later)


@seeds(1000)
def test_the_closure_is_that_of_the_reference(seed):
    dice = QlDice(seed)
    old, new = dice.kb(), [dice.axiom(), dice.fact()]
    signature = Signature(KnowledgeBase.of(old + new), terms_of(old + new))
    closure = Theory(signature, signature.table(old)).closure(KnowledgeBase.of(old), terms_of(old))
    assert {key: nodes for key, nodes in closure.items() if nodes} == signature.table(
        bold.closure(old)
    ), old
