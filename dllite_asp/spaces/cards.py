"""The conflicts by which a person can decide about an outcome, the most telling first."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain

from dllite_asp import clock
from dllite_asp.errors import TimedOut
from dllite_asp.evolution.bold import Evolution
from dllite_asp.model.assertions import Assertion, Disjointness, sort_key
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.search.criteria import MAXIMAL
from dllite_asp.search.subproblems import Subproblem
from dllite_asp.spaces.prices import Prices
from dllite_asp.spaces.questions import OpenItems

_SUBPROBLEMS_RANKED = 30
_UNKNOWN = 0.01
_SECONDS_FOR_SHARES = 0.5
"""A page waits for the scores, which only order its conflicts."""

Scores = Mapping[Assertion, float]
"""A candidate's score is how evenly it splits the outcomes, as far as that is known."""


@dataclass(frozen=True)
class Card:
    """A minimal conflict, of which an outcome drops only the `culprit`."""

    conflict: Conflict
    culprit: Assertion


def scores_in(evolution: Evolution, subproblems: Iterable[Subproblem]) -> Scores:
    """Score the candidates of the largest subproblems, as far as time allows."""
    scores: dict[Assertion, float] = {}
    largest = sorted(subproblems, key=lambda each: -len(each.candidates()))[:_SUBPROBLEMS_RANKED]
    with suppress(TimedOut):
        for subproblem in largest:
            for each in OpenItems(evolution, subproblem, MAXIMAL, _SECONDS_FOR_SHARES).seen():
                scores.update(dict.fromkeys(each.candidates, float(each.evenness)))
    return scores


def guessed_scores(evolution: Evolution) -> Scores:
    """In dense input, a dropped disjointness mostly conflicts with the new knowledge alone."""
    return {axiom: 0 for axiom in evolution.dispute.axioms if isinstance(axiom, Disjointness)}


def cards_of(
    prices: Prices,
    subproblems: Iterable[Subproblem],
    scores: Scores,
    lost: Collection[Assertion] = (),
    earlier: Iterable[Card] = (),
) -> Iterator[Card]:
    """Yield the cards that seem to leave a choice. `lost` is what no outcome keeps.

    The `earlier` ones come first where they still apply, so that a page does not jump about.
    """
    evolution, dropped = prices.evolution, prices.cheapest.dropped
    musts, fixed = evolution.preferences, evolution.dispute.fixed

    def is_open(culprit: Assertion) -> bool:
        return culprit not in musts.drop and culprit not in lost

    def still_applying() -> Iterator[Card]:
        for card in earlier:
            if len(gone := dropped.intersection(card.conflict)) == 1 and is_open(*gone):
                yield Card(card.conflict, *gone)

    def new() -> Iterator[Card]:
        for culprit in filter(is_open, _culprits(prices, subproblems, scores)):
            clock.check_time()
            yield Card(evolution.conflict_of_candidates(dropped, culprit), culprit)

    shown: list[set[Assertion]] = []
    for card in chain(still_applying(), new()):
        rivals = {a for a in card.conflict if a not in fixed and a not in musts.keep}
        rivals.remove(card.culprit)
        # To drop a rival that is shown already would settle this one too.
        if rivals and not any(map(rivals.issuperset, shown)):
            shown.append(rivals)
            yield card


def _culprits(prices: Prices, subproblems: Iterable[Subproblem], scores: Scores) -> list[Assertion]:
    """Return the dropped candidates, with one individual for all that are like it."""
    dropped, asserted = prices.cheapest.dropped, prices.evolution.dispute.asserted
    copies: dict[Assertion, int] = {}
    for subproblem in subproblems:
        copies.update(dict.fromkeys(filter(dropped.__contains__, subproblem.axioms), 1))
        for alike in subproblem.classes:
            for twins in filter(lambda each: each[0] in dropped, alike.copies[0]):
                copies[next(filter(asserted.__contains__, twins), twins[0])] = len(alike.copies)
    return sorted(
        copies, key=lambda a: (a not in asserted, -copies[a] * scores.get(a, _UNKNOWN), sort_key(a))
    )
