"""Consistency and coherence, by looking for two disjoint nodes in one context.

Unlike in Calvanese et al. 2004, disjointness is never multiplied out along the inclusions.
"""

from collections import defaultdict
from dataclasses import dataclass

from dllite_asp import progress
from dllite_asp.asp.atoms import Atoms
from dllite_asp.model.expressions import Entity, entities_of, expression_key, is_qualified
from dllite_asp.model.facts import FactTable
from dllite_asp.model.knowledge_base import KnowledgeBase, remembered
from dllite_asp.reasoning.logics import logic_of
from dllite_asp.reasoning.premises import premises
from dllite_asp.reasoning.profiles import constrained_pairs, individual_profiles
from dllite_asp.reasoning.theory import Theory, vocabulary_of

_SEEDS = defaultdict(lambda: ["shares_key"], asserted=["seed"])


@dataclass(frozen=True)
class Verdict:
    """A verdict is the result of `check`. It covers the `carried` parts only if `full_owl`."""

    consistent: bool
    empty: tuple[Entity, ...]
    """`empty` lists the concepts, roles and attributes that the axioms make unsatisfiable."""
    carried: int
    logic: str
    """`logic` names the smallest logic of the DL-Lite family that has the constructs in use."""
    full_owl: bool = False
    caveats: tuple[str, ...] = ()
    """`caveats` say why a check in full OWL may have missed a conflict."""

    @property
    def coherent(self) -> bool:
        return self.consistent and not self.empty


@remembered
def check(kb: KnowledgeBase) -> Verdict:
    progress.tell("checking")
    theory = Theory(kb.axioms, vocabulary_of(kb))
    atoms = _checked(theory, FactTable.of() if kb.consistent else kb.facts)
    concepts = (theory.vocabulary.expression(node) for (node,) in atoms["empty"])
    empty = {name for each in concepts if not is_qualified(each) for name in entities_of(each)}
    return Verdict(
        consistent=not atoms["inconsistent"],
        empty=tuple(sorted(empty, key=expression_key)),
        carried=len(kb.document.carried),
        logic=logic_of(kb),
    )


def is_consistent(theory: Theory, facts: FactTable) -> bool:
    return not _checked(theory, facts)["inconsistent"]


def _checked(theory: Theory, facts: FactTable) -> Atoms:
    tables = {"asserted": premises(theory, facts)}
    profiles = individual_profiles(tables, theory) + constrained_pairs(tables, theory)
    seeds = (fact for number, each in enumerate(profiles) for fact in each.facts(number, _SEEDS))
    return theory.checked(seeds, tables["asserted"].predicates)
