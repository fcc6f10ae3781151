"""WIDTIO, "when in doubt, throw it out": what all outcomes keep (Calvanese, Kharlamov, Nutt,
Zheleznyakov 2010, section 3.2).
"""

from dllite_asp import clock
from dllite_asp.errors import TimedOut
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.change import Change
from dllite_asp.evolution.default import insist_on_an_outcome
from dllite_asp.evolution.results import change_of, repeated
from dllite_asp.model.assertions import Assertion
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.search import brave
from dllite_asp.search.criteria import Criterion
from dllite_asp.search.subproblems import Subproblem, in_batches


def widtio(evolution: Evolution, criterion: Criterion, searching: bool = True) -> Change:
    """When time runs out, or without `searching`, all that is in doubt is dropped too."""
    evolution = evolution.exact()
    with clock.grace():
        insist_on_an_outcome(evolution, criterion)
        subproblems = evolution.subproblems(evolution.colouring_for(criterion))
    pieces: dict[Assertion, Subproblem] = {}
    doubtful: list[Assertion] = []
    timed_out = False
    for batch in in_batches(subproblems):
        try:
            if batch.axioms and not searching:
                raise TimedOut
            pieces |= brave.droppable(evolution.dispute, batch, criterion)
        except TimedOut:
            doubtful += (a for a in batch.candidates() if a not in evolution.preferences.keep)
            timed_out = True

    def explain(culprit: Assertion) -> Conflict:
        piece = pieces.get(culprit)
        if piece is None or (kept := brave.blockers(evolution.dispute, piece, culprit)) is None:
            return Conflict([])
        others = {a for each in subproblems for a in each.candidates()}
        return evolution.conflict(others.difference(kept), culprit)

    dropped, again = [*pieces, *doubtful], repeated(widtio, evolution, criterion, searching)
    return change_of(evolution, dropped, timed_out=timed_out, explain=explain, again=again)
