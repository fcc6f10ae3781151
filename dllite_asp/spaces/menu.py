"""A space laid out for someone to read: the alternatives of each small decision with their prices,
and the conflicts of each large one with theirs.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from dllite_asp import clock
from dllite_asp.errors import TimedOut
from dllite_asp.evolution.bold import Evolution
from dllite_asp.model.assertions import Assertion, sort_key
from dllite_asp.model.expressions import Expression
from dllite_asp.search.components import Twins
from dllite_asp.search.optimum import Cheapest
from dllite_asp.spaces.cards import Card, cards_of, scores_in
from dllite_asp.spaces.count import Count
from dllite_asp.spaces.decisions import decision_of
from dllite_asp.spaces.factors import Copies, Factor
from dllite_asp.spaces.prices import Prices, prices_of
from dllite_asp.spaces.shares import Fractions

_ALTERNATIVES = 12
"""A decision with more alternatives than this is large."""
_DECISIONS_DRAWN = 60
_CARDS = 6
_SECONDS_FOR_AN_OPTIMUM = 5.0
_SECONDS_FOR_PRICES = 20.0
_NEW_SHOWN = 1_000


@dataclass(frozen=True)
class Way:
    dropped: frozenset[int]
    """What an alternative drops is given by positions in a copy."""
    cost: float
    optimal: bool
    concepts: tuple[Expression, ...] = ()
    """If a copy is one individual, these concepts tell this alternative from the others."""


@dataclass(frozen=True)
class Choice:
    """Each of `copies` takes one of `count` alternatives."""

    copies: Sequence[tuple[Twins, ...]]
    count: Count
    alternatives: list[Way]
    """The cheapest alternative comes first. A large decision lists no other."""
    is_large: bool
    cards: list[Card]
    shares: Fractions | None
    """The candidates in the cards have their shares, if those could be counted in time."""


@dataclass(frozen=True)
class Menu:
    choices: list[Choice]
    new: list[Assertion]
    prices: Prices
    other_ways: dict[Assertion, Cheapest | None]
    """The candidates in the cards of large decisions are priced, as far as there was time."""


def menu_of(evolution: Evolution, counted: Sequence[tuple[Factor, Count]]) -> Menu:
    """The factors have to be those of a colouring by cost, so that like copies cost alike."""
    with clock.moment(_SECONDS_FOR_AN_OPTIMUM):
        prices = prices_of(evolution)
    ordered = sorted(counted, key=lambda entry: (entry[1].exact, entry[1] == 1, -entry[1]))
    choices = [
        _choice(prices, factor, count, drawn=number < _DECISIONS_DRAWN)
        for number, (factor, count) in enumerate(ordered)
    ]
    other_ways: dict[Assertion, Cheapest | None] = {}
    asked = (a for each in choices if each.is_large for card in each.cards for a in card.conflict)
    with suppress(TimedOut), clock.time_limit(_SECONDS_FOR_PRICES):
        for candidate in dict.fromkeys(asked):
            clock.check_time()
            with clock.time_limit(_SECONDS_FOR_AN_OPTIMUM):
                other_ways[candidate] = prices.other_way(candidate)
    new = sorted(islice(iter(evolution.task.joining), _NEW_SHOWN), key=sort_key)
    return Menu(choices, new, prices, other_ways)


def _choice(prices: Prices, factor: Factor, count: Count, *, drawn: bool) -> Choice:
    subproblem, valuation = factor.subproblem, prices.evolution.valuation
    copies: Sequence[tuple[Twins, ...]] = [tuple((each,) for each in subproblem.candidates())]
    if isinstance(factor, Copies):
        copies, count = factor.alike.copies, factor.alternatives.known
    members = {member for twins in copies[0] for member in twins}
    cheapest = members.intersection(prices.cheapest.dropped)
    is_large = count > _ALTERNATIVES or not count.exact

    ways, concepts = [cheapest], {}
    if not is_large:
        ways = [members.intersection(way) for way in factor.streams()[0]()]
        telling = decision_of(prices.evolution.dispute, factor, count).concepts
        concepts = dict(zip(map(frozenset, ways), telling, strict=False))
        ways.sort(key=lambda way: (valuation.cost_vector(way), way != cheapest))

    def priced() -> Iterator[Way]:
        for way in ways:
            positions = frozenset(n for n, twins in enumerate(copies[0]) if twins[0] in way)
            is_least = valuation.cost_vector(way) == valuation.cost_vector(ways[0])
            optimal = is_least and (prices.cheapest.proven or not is_large)
            yield Way(positions, prices.cost(way), optimal, concepts.get(frozenset(way), ()))

    cards = _cards(prices, factor, cheapest, _CARDS if is_large else 1) if drawn else []
    shares = _shares(factor, cards) if count.exact else None
    return Choice(copies, count, list(priced()), is_large, cards, shares)


def _shares(factor: Factor, cards: Sequence[Card]) -> Fractions | None:
    shown = {each for card in cards for each in card.conflict}
    asked = list(filter(shown.__contains__, factor.subproblem.candidates()))
    with suppress(TimedOut), clock.time_limit(_SECONDS_FOR_AN_OPTIMUM):
        parts = factor.keeping([[each] for each in asked]) if asked else []
        return dict(zip(asked, parts, strict=True))
    return None


def _cards(prices: Prices, factor: Factor, dropped: set[Assertion], size: int) -> list[Card]:
    evolution, own = prices.evolution, [factor.subproblem]
    with clock.time_limit(_SECONDS_FOR_AN_OPTIMUM):
        scores = scores_in(evolution, own) if size > 1 else {}
    cards: list[Card] = []
    with suppress(TimedOut), clock.time_limit(_SECONDS_FOR_AN_OPTIMUM):
        for card in islice(cards_of(prices, own, scores), size):
            cards.append(card)
    if dropped and not cards:
        # No conflict leaves a choice, so any one tells why.
        lost = min(dropped, key=lambda a: (a not in evolution.dispute.asserted, sort_key(a)))
        cards.append(Card(evolution.conflict_of_candidates(prices.cheapest.dropped, lost), lost))
    return cards
