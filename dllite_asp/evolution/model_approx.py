"""The approximation of model-based revision (Qi et al. 2015, "Approximating Model-Based ABox
Revision in DL-Lite: Theory and Practice", Theorem 3).

The paper's second condition is the first for an inverse role, so both are one case here.
"""

from collections.abc import Iterable
from dataclasses import replace

from dllite_asp.asp import solver
from dllite_asp.asp.templates import fact, program
from dllite_asp.evolution.abox import bold_on_facts
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.change import Change, Delta, delta_of, repeatable
from dllite_asp.evolution.contraction import contraction
from dllite_asp.evolution.default import default
from dllite_asp.evolution.rescue import rescue
from dllite_asp.model.assertions import Assertion, Fact
from dllite_asp.model.expressions import TOP, Exists, Property, expression_key
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.reasoning.premises import givens
from dllite_asp.reasoning.profiles import by_terms
from dllite_asp.reasoning.theory import Theory
from dllite_asp.search.task import Task

_LostEdge = tuple[Property, str, str]


@repeatable
def model_approx(kb: KnowledgeBase, new: KnowledgeBase) -> Change:
    problem, bold = bold_on_facts("model-approx", kb, new)
    triggers = _triggers(problem, bold.dropped.facts)
    if not triggers:
        return Change(bold)
    unwanted = KnowledgeBase.of(Fact(Exists(role), start) for role, start, _ in triggers)
    denying, goals = contraction(replace(problem, new=unwanted))
    more = delta_of(default(Evolution.of(Task(denying, goals=goals))))

    def explain(assertion: Assertion) -> Conflict:
        if assertion in bold.dropped:
            return bold.explain(assertion)
        conflict = more.explain(assertion)
        goal = conflict.reason[-1] if len(conflict.reason) > 1 else assertion
        return Conflict(conflict, reason=("it entails ", goal, ", whose role is triggered"))

    delta = Delta(
        kb,
        new,
        lambda: bold.dropped | more.dropped,
        lambda: bold.removed | (more.removed - new),
        lambda delta: rescue(problem, new, delta.dropped, delta.removed),
        explain,
    )
    return Change(delta, triggered=tuple(sorted({t[0] for t in triggers}, key=expression_key)))


def _triggers(problem: Problem, dropped: Iterable[Fact]) -> list[_LostEdge]:
    theory, node = Theory(problem.old.axioms, problem.vocabulary), problem.vocabulary.node
    functional = set(theory.functional)
    lost_edges: list[_LostEdge] = []
    for edge in dropped:
        if isinstance(role := edge.predicate, Property) and edge.object:
            both = (role, edge.subject, edge.object), (role.inverted(), edge.object, edge.subject)
            lost_edges += (lost_edge for lost_edge in both if lost_edge[0] in functional)
    if not lost_edges:
        return []
    ends = {term for _, *terms in lost_edges for term in terms}
    vocabulary, top = problem.vocabulary, node(TOP)
    old = by_terms(problem.old.facts.around({start for _, start, _ in lost_edges}), vocabulary)
    new = by_terms(
        [*problem.new.facts, *givens(theory, problem.old.facts.around(ends))], vocabulary
    )
    facts = list(theory.labelled("written"))
    for number, (role, start, end) in enumerate(lost_edges):
        facts.append(fact("lost_edge", number, node(role)))
        itself = {Fact(sub, start, end) for sub in theory.roles_below(role)}
        others = (concept for each, concept in old[start,] if each not in itself)
        facts += (fact("other", number, concept) for concept in others if concept != top)
        for side, name in ("new_at_start", start), ("new_at_end", end):
            facts += (fact(side, number, concept) for _, concept in new[name,] if concept != top)
    atoms = solver.derive(program("evolution/triggers", facts))
    return [lost_edges[int(number)] for (number,) in atoms["triggers"]]
