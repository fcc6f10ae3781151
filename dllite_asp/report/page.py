"""A space of outcomes as a report in one HTML page."""

from collections.abc import Iterable

from dllite_asp.model.assertions import Assertion
from dllite_asp.model.notation import Notation
from dllite_asp.report.cards import Data, drawn, price_of, priced
from dllite_asp.report.html import page_from
from dllite_asp.report.naming import with_labels
from dllite_asp.spaces.cards import Card
from dllite_asp.spaces.menu import Choice, Menu


def page_of(menu: Menu, notation: Notation, title: str, caveats: Iterable[str] = ()) -> str:
    numbers: dict[Assertion, int] = {}

    def ids(assertions: Iterable[Assertion]) -> list[int]:
        return [numbers.setdefault(each, len(numbers)) for each in assertions]

    def card(each: Card) -> Data:
        rows = [priced(a, menu.prices, menu.other_ways, notation) for a in each.conflict]
        return drawn(each.conflict, notation) | {"rows": rows}

    def decision(choice: Choice) -> Data:
        return {
            "count": choice.count.digits,
            "exact": choice.count.exact,
            "large": choice.is_large,
            "copies": [list(map(ids, copy)) for copy in choice.copies],
            "alternatives": [
                {
                    "drops": sorted(way.dropped),
                    "cost": way.cost,
                    "optimal": way.optimal,
                    "concepts": notation.conjunction(way.concepts),
                }
                for way in choice.alternatives
            ],
            "cards": list(map(card, choice.cards)),
        }

    data: Data = {"decisions": list(map(decision, menu.choices)), "new": ids(menu.new)}
    data["price"] = price_of(menu.prices.cheapest, menu.prices)
    asserted = menu.prices.evolution.dispute.asserted
    notation.expect(term for each in numbers for term in getattr(each, "terms", ()))
    data["assertions"] = [[notation.assertion(a), str(a), a in asserted] for a in numbers]
    caveats = (with_labels(caveat, notation, beside=True) for caveat in caveats)
    return page_from("report", title, caveats, data, live=False)
