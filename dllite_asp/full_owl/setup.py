"""From a user's choices to the problem that they pose in full OWL."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from operator import or_

from dllite_asp.errors import caution
from dllite_asp.evolution.setup import pose
from dllite_asp.formats.carried import carried_axioms
from dllite_asp.full_owl.checking import caution_of_omissions, is_coherent
from dllite_asp.full_owl.classifying import OwlClassifier, beyond_the_inclusions, has_nominals
from dllite_asp.full_owl.ontology import goes_beyond
from dllite_asp.model.assertions import Fact
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.candidates import among_candidates
from dllite_asp.pinpointing.problem import Problem


def pose_in_full_owl(
    kb: KnowledgeBase,
    new: KnowledgeBase,
    protect: Sequence[str | KnowledgeBase],
    basis: str | None,
    require: str,
    reasoner: str,
) -> Problem:
    classifier = OwlClassifier(reasoner)
    files = [base for base in protect if isinstance(base, KnowledgeBase)]
    words = {word for word in protect if isinstance(word, str)}
    new_parts = set(filter(None, carried_axioms(new)))
    if "auto" in words:
        words.remove("auto")
        only_facts = not new.axioms and all(part.is_a_fact for part in new_parts)
        if only_facts and _is_worth_protecting(reduce(or_, files, kb), new, require, reasoner):
            words.add("tbox")
    problem = pose(kb, new, [*words, *files], basis or "asserted", require)
    imported = {tree.normal() for each in kb.document.imports for tree in each.beyond}
    free = (
        part
        for part in set(filter(None, carried_axioms(kb))).difference(*map(carried_axioms, files))
        if not (("abox" if part.is_a_fact else "tbox") in words or part.tree in imported)
    )
    problem = replace(
        problem,
        full_owl=True,
        carried=frozenset(free) - new_parts,
        reasoner=reasoner,
        omissions=caution_of_omissions(problem.everything),
        classifier=classifier,
    )
    return _with_inferred(problem, classifier) if problem.closure else problem


def _with_inferred(problem: Problem, classifier: OwlClassifier) -> Problem:
    """Add the candidates that the reasoner derives from a coherent K."""
    old = problem.old
    if problem.contradictory or not goes_beyond(old):
        return problem
    if not (found := classifier.of(old)).is_coherent:
        caution(
            "The reasoner finds the knowledge base incoherent, so only DL-Lite's closure is used."
        )
        return problem
    if not found.is_complete:
        caution("The reasoner may have missed consequences, which are then no candidates.")
    inferred = set(beyond_the_inclusions(old, found))
    facts = {each for each in inferred if isinstance(each, Fact)}
    may_change = problem.has_free_axioms or not all(each.is_a_fact for each in problem.carried)
    if not (may_change or problem.new.axioms or has_nominals(old)):
        # The inclusions follow from what is protected, so every outcome has them.
        inferred = set(facts)
    inferred -= among_candidates(problem, facts) | problem.fixed_among(inferred)
    return replace(problem, inferred=frozenset(inferred))


def _is_worth_protecting(
    old: KnowledgeBase, new: KnowledgeBase, require: str, reasoner: str
) -> bool:
    """Whether the TBox is coherent. Where there is no fact, the search is as quick to tell."""
    facts = [part for kb in (old, new) for part in carried_axioms(kb) if part and part.is_a_fact]
    if require == "consistency":
        return True
    if not (facts or old.facts or new.facts):
        return False
    tbox = KnowledgeBase(old.axioms, document=old.document) - KnowledgeBase.of(facts)
    return is_coherent(tbox, reasoner)
