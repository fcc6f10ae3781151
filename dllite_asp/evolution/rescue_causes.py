"""Finds the removed axiom that a rescued one followed from, and notes it in the result."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from dllite_asp import clock
from dllite_asp.evolution.change import Change, delta_of
from dllite_asp.formats.dl.tokens import quoted
from dllite_asp.formats.owl.rendering import Rendering
from dllite_asp.formats.owl.trees import can_say, tree_of
from dllite_asp.model.assertions import (
    Axiom,
    Disjointness,
    Functionality,
    Inclusion,
    expressions_of,
    sort_key,
)
from dllite_asp.model.document import Part, Statement
from dllite_asp.model.expressions import Exists, Expression, Property
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import Notation
from dllite_asp.model.vocabulary import rdfs

_Reached = dict[Expression, Axiom | None]
"""This maps each expression to the first removed axiom on a shortest path to it."""


def rescued_by_cause(change: Change) -> dict[Axiom | None, list[Axiom]]:
    """Group rescued axioms by the removed axiom behind them, largest first, unexplained last."""
    delta, groups = delta_of(change), defaultdict[Axiom | None, list[Axiom]](list)
    paths = _Paths(delta.before.axioms, delta.removed.axioms)
    for axiom in sorted(delta.rescued.axioms, key=sort_key):
        clock.check_time()
        groups[paths.cause_of(axiom)].append(axiom)
    return dict(sorted(groups.items(), key=lambda group: (group[0] is None, -len(group[1]))))


def with_rescued_marked(change: Change) -> KnowledgeBase:
    """Return the result with an `rdfs:comment` on each rescued axiom that OWL can express."""
    kb, marked = change.kb, list[Statement]()
    show = Notation(kb.document.prefixes).assertion
    for cause, axioms in rescued_by_cause(change).items():
        text = f"Rescued: it followed from {show(cause) if cause else 'what was removed'}"
        for axiom in filter(can_say, axioms):
            tree = tree_of(axiom)
            spelt = Rendering(tree, [(rdfs("comment"), quoted(text), ())])
            triples, notes = frozenset(spelt.triples), tuple(spelt.annotating)
            marked.append(Statement(tree, (Part(tree, axiom),), triples, notes, spelt.stating))
    statements = kb.document.statements.union(marked)
    return replace(kb, document=replace(kb.document, statements=statements))


class _Paths:
    def __init__(self, old: frozenset[Axiom], removed: frozenset[Axiom]) -> None:
        self._removed = removed
        self._above = cache(self._walk_up)
        self._steps: dict[Expression, list[tuple[Expression, Axiom]]] = defaultdict(list)
        self._walls: dict[Expression, list[tuple[Expression, Axiom]]] = defaultdict(list)
        self._functional = {a.role: a for a in old if isinstance(a, Functionality)}
        for axiom in old:
            if isinstance(axiom, Inclusion):
                for sub, sup in _lifted(axiom.sub, axiom.sup, existentials=True):
                    self._steps[sub].append((sup, axiom))
            elif isinstance(axiom, Disjointness):
                for one, other in _lifted(axiom.first, axiom.second, existentials=False):
                    self._walls[one].append((other, axiom))
                    self._walls[other].append((one, axiom))

    def cause_of(self, axiom: Axiom) -> Axiom | None:
        if isinstance(axiom, Inclusion):
            return self._above(axiom.sub).get(axiom.sup)
        if isinstance(axiom, Functionality):
            above = self._above(axiom.role)
            ways = [[above[r], self._functional[r]] for r in above if r in self._functional]
        else:
            one, other = map(self._above, expressions_of(axiom))
            ends = ((near, *wall) for near in one for wall in self._walls.get(near, ()))
            ways = [[one[near], other[far], wall] for near, far, wall in ends if far in other]
        causes = (each for way in ways for each in way if each and each in self._removed)
        return min(causes, key=sort_key, default=None)

    def _walk_up(self, start: Expression) -> _Reached:
        reached: _Reached = {start: None}
        order = [start]
        for node in order:
            steps = sorted(self._steps.get(node, ()), key=lambda step: sort_key(step[1]))
            found = [(sup, axiom if axiom in self._removed else None) for sup, axiom in steps]
            if isinstance(node, Exists) and node.filler:
                found.append((Exists(node.role), None))
            for sup, cause in found:
                if sup not in reached:
                    reached[sup] = reached[node] or cause
                    order.append(sup)
        return reached


def _lifted(
    left: Expression, right: Expression, *, existentials: bool
) -> Iterator[tuple[Expression, Expression]]:
    yield left, right
    if isinstance(left, Property) and isinstance(right, Property):
        yield left.inverted(), right.inverted()
        if existentials:
            yield Exists(left), Exists(right)
            yield Exists(left.inverted()), Exists(right.inverted())
