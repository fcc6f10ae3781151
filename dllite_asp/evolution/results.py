"""Turns what a search drops into a change, whose reasons and rescue are found when asked for."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from functools import cache, partial

from dllite_asp.errors import TimedOut, Unproven, caution
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.change import Change, Delta
from dllite_asp.evolution.hindsight import Hindsight
from dllite_asp.evolution.necessity import necessities
from dllite_asp.evolution.rescue import rescue
from dllite_asp.evolution.stages import Stages
from dllite_asp.model.assertions import Assertion, Axiom, parts_of, sort_key
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.preferences import Preferences
from dllite_asp.pinpointing.blame import Blames, blames
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.search.encoding import Encoding
from dllite_asp.search.implying import Implying
from dllite_asp.search.lazy_oracle import LazyOracle
from dllite_asp.search.others import has_another
from dllite_asp.search.thinned import Thinned
from dllite_asp.search.valuation import Valuation

_UNCHECKED = "Time ran out before the reasoner had accepted a result."

Explain = Callable[[Assertion], Conflict]
Again = Callable[[], Change]


def change_of(
    evolution: Evolution,
    dropped: Iterable[Assertion],
    *,
    optimal: bool = False,
    timed_out: bool = False,
    lower_bound: float | None = None,
    explain: Explain | None = None,
    searched: Callable[[], Sequence[Encoding]] | None = None,
    again: Again | None = None,
) -> Change:
    """The encodings that were `searched` tell whether there were other choices."""
    if isinstance(evolution.oracle, Thinned):
        return _completed(evolution.under(evolution.oracle.source), dropped)
    gone, asserted, wholes = (
        frozenset(dropped),
        evolution.dispute.asserted,
        evolution.problem.wholes,
    )

    @cache
    def named() -> Evolution:
        """What is rescued stands for all the implied axioms that the outcome keeps."""
        if isinstance(evolution.oracle, Implying):
            evolution.oracle.name(gone | delta.rescued.axioms)
        return evolution

    of_a_candidate = cache(explain or (lambda culprit: named().conflict(gone, culprit)))

    def reason(culprit: Assertion) -> Conflict:
        return of_a_candidate(culprit if culprit in gone else wholes.holding(culprit)[0])

    def has_others() -> bool:
        if not (searched and gone):
            return False
        if _shows_a_choice(evolution, gone, reason):
            return True
        if evolution.oracle.implies:
            # The answer is the same for each outcome, and the default one needs no search for it.
            return Hindsight(
                Stages(evolution.problem, evolution.valuation, evolution.preferences.keep)
            ).has_others()
        return any(has_another(each, each.items_among(gone)) for each in searched())

    delta = _delta(
        evolution,
        cache(lambda: KnowledgeBase.of(gone)),
        cache(lambda: KnowledgeBase.of(filter(asserted.__contains__, wholes.gone(gone)))),
        reason,
        has_others,
        again or repeated(partial(change_of, searched=searched and list), evolution, gone),
        is_a_choice=bool(searched),
    )
    caveats = tuple(evolution.oracle.caveats)
    is_optimal = (optimal or not gone) and not caveats
    change = Change(delta, is_optimal, timed_out, lower_bound, caveats=caveats)
    is_priced = optimal and not evolution.task.optimises
    return replace(change, lower_bound=change.cost) if is_priced else change


def with_all_conflicts(evolution: Evolution) -> list[Encoding]:
    exact = evolution.exact()
    return [exact.whole(exact.by_musts)]


def change_by(evolution: Evolution, stages: Stages, again: Again) -> Change:
    """Return the outcome that the stages of BoldEvol have found."""
    hindsight, task = Hindsight(stages), evolution.task

    def has_others() -> bool:
        if not (task.is_filtered or task.preferences.drop):
            return hindsight.has_others()
        whole = evolution.whole(evolution.by_musts)
        return has_another(whole, whole.items_among(set(stages.dropped)))

    delta = _delta(
        evolution,
        lambda: stages.dropped,
        lambda: stages.removed,
        cache(lambda culprit: task.as_a_reason(hindsight.conflict(culprit), culprit)),
        has_others,
        again,
        lambda: stages.rescued_axioms,
    )
    caveats = tuple(evolution.oracle.caveats)
    return Change(delta, optimal=not (stages.dropped or caveats), caveats=caveats)


def unchecked(evolution: Evolution, error: TimedOut) -> Change:
    """Fall back on the latest set that a lazy oracle was asked about, or else raise `error`."""
    oracle, musts = evolution.oracle, evolution.preferences
    if not isinstance(oracle, LazyOracle) or oracle.latest is None:
        raise error
    if musts.drop or not musts.keep.isdisjoint(dropped := oracle.named(oracle.latest)):
        raise error
    caution(Unproven(_UNCHECKED))
    change = change_of(evolution, dropped, timed_out=True)
    return replace(change, optimal=False, caveats=(*change.caveats, _UNCHECKED))


def repeated(search: Callable[..., Change], evolution: Evolution, *arguments: object) -> Again:
    """Return a call of `search` that can be pickled."""
    return partial(_repeat, search, evolution.recipe, *arguments)


def _repeat(
    search: Callable[..., Change], recipe: Callable[[], Evolution], *arguments: object
) -> Change:
    return search(recipe(), *arguments)


def _completed(evolution: Evolution, dropped: Iterable[Assertion]) -> Change:
    """Return the first outcome that drops just these asserted axioms, a minimal choice."""
    problem = evolution.problem
    removed = frozenset[Assertion](problem.free.axioms.intersection(dropped))
    if removed not in evolution.staged:
        stages = Stages(problem, Valuation(Preferences(), problem.sources), (), removed)
        again = repeated(_completed, evolution, removed)
        evolution.staged[removed] = change_by(evolution, stages, again)
    return evolution.staged[removed]


def _shows_a_choice(evolution: Evolution, gone: Collection[Assertion], explain: Explain) -> bool:
    """Whether the reason for the first or the last removal, a minimal conflict, has a rival."""
    task, dispute = evolution.task, evolution.dispute
    if task.has_demands or task.is_filtered or dispute.elements or task.goals is not None:
        return False
    removed = sorted(filter(dispute.asserted.__contains__, gone), key=sort_key)
    rivals = (set(explain(each)).difference(parts_of(each)) for each in removed[:1] + removed[-1:])
    return any(each - dispute.fixed for each in rivals)


def _delta(
    evolution: Evolution,
    dropped: Callable[[], KnowledgeBase],
    removed: Callable[[], KnowledgeBase],
    explain: Explain,
    has_others: Callable[[], bool],
    again: Again,
    rescued_axioms: Callable[[], frozenset[Axiom] | None] = lambda: None,
    is_a_choice: bool = True,
) -> Delta:
    task, problem = evolution.task, evolution.problem

    def blame(change: Change) -> Blames:
        oracle, suspects = evolution.oracle, problem.protected.axioms
        # Blame goes by the paths of DL-Lite, around the individuals of a fact.
        if oracle.adds_conflicts or problem.has_role_attributes or task.goals or not suspects:
            return Blames()
        is_at_hand = oracle.is_localised and not (problem.closure or problem.relative)
        return blames(removed(), change.kb, suspects, oracle.dispute if is_at_hand else None)

    def rescued(delta: Delta) -> KnowledgeBase:
        found = rescue(problem, delta.new, delta.dropped, delta.removed, rescued_axioms())
        return evolution.oracle.source.rescued(found, delta.dropped)

    return Delta(
        problem.old if problem.given is None else problem.given,
        task.joining,
        dropped,
        removed,
        rescued,
        explain,
        lambda: evolution.valuation.price(dropped(), removed().facts),
        ruled=bool(task.rules),
        has_others=has_others,
        full_owl=problem.full_owl,
        preferred=task.preferences.preferred,
        again=again,
        judge=partial(necessities, evolution, is_a_choice),
        blame=blame,
        problem=problem,
    )
