"""Which removals had to be, and which were a choice. What is not proven stays unsaid."""

from collections.abc import Iterator, Mapping

from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.change import Necessity
from dllite_asp.model.assertions import Assertion, Fact, parts_of
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.pinpointing.localisation import find_dispute
from dllite_asp.pinpointing.pinpointer import Pinpointer
from dllite_asp.search import brave
from dllite_asp.search.criteria import criterion_for
from dllite_asp.search.subproblems import Subproblem, in_batches
from dllite_asp.search.valuation import Valuation

_MOST_IN_DISPUTE = 20_000
_MOST_TO_LOCALISE = 2_000
_MOST_ITEMS = 300
"""A larger subproblem would only use up the time, and its grounding could not be stopped."""

_Found = Iterator[tuple[Assertion, Necessity]]


def necessities(
    evolution: Evolution, is_a_choice: bool, reasons: Mapping[Assertion, Conflict], optimal: bool
) -> _Found:
    """Judge removed assertions, the quickest first, so that a deadline loses little.

    Unless the change `is_a_choice` of one outcome, only what no outcome keeps is told.
    """
    task, oracle, problem = evolution.task, evolution.oracle, evolution.problem
    fixed = KnowledgeBase(problem.fixed_axioms, problem.protected.facts)
    rest = KnowledgeBase.of({each for conflict in reasons.values() for each in conflict})
    given = {*(rest.facts & (fixed.facts | problem.new.facts)), *task.preferences.keep}
    given.update(rest.axioms & fixed.axioms)
    asked = set[Assertion]()
    for culprit, conflict in reasons.items():
        if conflict and set(conflict) - given <= set(parts_of(culprit)):
            yield culprit, Necessity.FORCED
        else:
            asked.add(culprit)
    is_in_doubt = oracle.adds_conflicts or oracle.caveats
    # An operator with an order of its own has one result, and makes no choice.
    if is_in_doubt or not (asked and is_a_choice) or task.valuation is not Valuation:
        return
    if not (optimal or task.has_demands or task.is_filtered):
        # Whatever agrees with the fixed part grows into an outcome.
        dispute = find_dispute(problem.stage(KnowledgeBase.of(asked), fixed))
        pinpointer = Pinpointer(dispute)
        for each in asked:
            is_disputed = each in (
                dispute.memberships if isinstance(each, Fact) else dispute.axioms
            )
            is_barred = is_disputed and pinpointer.one({each, *dispute.fixed}.__contains__, each)
            yield each, Necessity.FORCED if is_barred else Necessity.CHOICE
    elif not (oracle.implies or oracle.is_lazy):
        yield from _by_search(evolution, asked, optimal)


def _by_search(evolution: Evolution, asked: set[Assertion], optimal: bool) -> _Found:
    oracle, problem = evolution.oracle, evolution.problem
    if not oracle.is_localised:
        # A search of a bare TBox has left its module, which tells the size better.
        axioms = oracle.dispute.axioms if evolution.task.is_terminological else problem.old.axioms
        size = max(len(problem.old.facts), problem.rules_to_ground)
        if len(axioms) > _MOST_TO_LOCALISE or size > _MOST_IN_DISPUTE:
            return
        oracle.localise()
    dispute, criterion = evolution.dispute, criterion_for(optimal=optimal)
    if len(dispute.axioms) + len(dispute.memberships) > _MOST_IN_DISPUTE:
        return
    subproblems = evolution.subproblems(evolution.colouring_for(criterion))
    near: list[Subproblem] = [
        each
        for each in subproblems
        if each.size <= _MOST_ITEMS and not asked.isdisjoint(each.candidates())
    ]
    lost = Necessity.DEARER if optimal else Necessity.FORCED
    kept = Necessity.TOSS_UP if optimal else Necessity.CHOICE
    for batch in in_batches(near):
        keepable = brave.keepable(dispute, batch, criterion)
        for each in asked.intersection(batch.candidates()):
            yield each, kept if each in keepable else lost
