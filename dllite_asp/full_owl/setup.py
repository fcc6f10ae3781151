"""From a user's choices to the problem that they pose in full OWL."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from operator import or_

from dllite_asp.errors import InputError
from dllite_asp.evolution.setup import BASES, one_of, pose
from dllite_asp.formats.carried import carried_axioms
from dllite_asp.full_owl.checking import caution_of_omissions, is_coherent
from dllite_asp.full_owl.reasoner import installed
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.problem import Problem


def pose_in_full_owl(
    kb: KnowledgeBase,
    new: KnowledgeBase,
    protect: Sequence[str | KnowledgeBase],
    basis: str | None,
    require: str,
    reasoner: str,
) -> Problem:
    installed(reasoner)
    if one_of("basis", basis or "asserted", BASES) != "asserted":
        raise InputError("full OWL has no closure to choose from", remedy="Leave out --basis.")
    files = [base for base in protect if isinstance(base, KnowledgeBase)]
    words = {word for word in protect if isinstance(word, str)}
    new_parts = set(filter(None, carried_axioms(new)))
    if "auto" in words:
        words.remove("auto")
        only_facts = not new.axioms and all(part.is_a_fact for part in new_parts)
        if only_facts and _is_worth_protecting(reduce(or_, files, kb), new, require, reasoner):
            words.add("tbox")
    problem = pose(kb, new, [*words, *files], "asserted", require)
    imported = {tree.normal() for each in kb.document.imports for tree in each.beyond}
    free = (
        part
        for part in set(filter(None, carried_axioms(kb))).difference(*map(carried_axioms, files))
        if not (("abox" if part.is_a_fact else "tbox") in words or part.tree in imported)
    )
    return replace(
        problem,
        full_owl=True,
        carried=frozenset(free) - new_parts,
        reasoner=reasoner,
        omissions=caution_of_omissions(problem.everything),
    )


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
