"""The inclusions between concept names that followed before a change, and no longer do."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from dllite_asp.model.assertions import Inclusion, inclusions_among, sort_key
from dllite_asp.model.expressions import Concept, Expression
from dllite_asp.model.graphs import bits_in, reachable
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.reasoning.check import check
from dllite_asp.reasoning.taxonomy import Taxonomy


@dataclass(frozen=True)
class Losses:
    subsumptions: int = 0
    classes: int = 0
    """So many classes have lost a superclass."""
    topmost: tuple[Inclusion, ...] = ()
    """The others are lost below these. A superclass that more classes have lost comes first."""
    exact: bool = True
    """The figures are not exact if an OWL reasoner may have missed subsumptions."""


def losses(
    problem: Problem | None, old: KnowledgeBase, removed: KnowledgeBase, result: KnowledgeBase
) -> Losses:
    classifier = problem and problem.classifier
    if not (removed.axioms if classifier else inclusions_among(removed.axioms)):
        return Losses()
    before, after, exact = old.axioms, result.axioms, True
    if classifier:
        found_before, found_after, exact = classifier.around(old, result)
        before, after = before | found_before, after | found_after
    # Where a name may stay empty, it lies below all others.
    is_coherent = problem and problem.coherence and not problem.relative
    empty = () if is_coherent else check(KnowledgeBase(result.axioms)).empty
    then, now = Taxonomy(before, old.entities), Taxonomy(after, old.entities)
    at_risk, sups = _at_risk(then, now)
    bits = {name: 1 << number for number, name in enumerate(sups)}
    subs = {name for name in at_risk if type(name) is Concept}.difference(empty)
    had, has = then.above(subs, bits), now.above(subs, bits)
    lost: dict[Expression, int] = {name: mask for name in subs if (mask := had[name] & ~has[name])}
    losers = Counter[int]()
    for mask, names in Counter(lost.values()).items():
        losers.update(dict.fromkeys(bits_in(mask), names))
    ranked = [(-losers[bit], Inclusion(name, sups[bit])) for name, bit in _topmost(now, lost)]
    topmost = (axiom for _, axiom in sorted(ranked, key=lambda each: (each[0], sort_key(each[1]))))
    return Losses(losers.total(), len(lost), tuple(topmost), exact)


def _at_risk(then: Taxonomy, now: Taxonomy) -> tuple[list[Expression], list[Expression]]:
    """Return what lay below a step that is gone, and the concept names that lay above one."""
    down, cut = defaultdict(list), []
    for sub, sups in then.steps.items():
        still = now.up(sub)
        for sup in sups:
            down[sup].append(sub)
            if sup not in still:
                cut.append((sub, sup))
    above = reachable((sup for _, sup in cut), then.up)
    return reachable((sub for sub, _ in cut), down), [n for n in above if type(n) is Concept]


def _topmost(now: Taxonomy, lost: Mapping[Expression, int]) -> Iterator[tuple[Expression, int]]:
    """Yield each name with the bits that it has lost, and nothing that is still above it has."""
    told: dict[Expression, int] = {}
    for members in now.classes(lost):
        mask = 0
        for node in members:
            for sup in now.up(node):
                mask |= told.get(sup, 0)
        for name in sorted(lost.keys() & members, key=repr):
            yield from ((name, bit) for bit in bits_in(lost[name] & ~mask))
            mask |= lost[name]
        told.update(dict.fromkeys(members, mask))
