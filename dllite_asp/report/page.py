"""Renders the report on a space, and the explorer, as HTML documents that load nothing else."""

import base64
import hashlib
import json
from collections.abc import Iterable
from pathlib import Path

import jinja2

from dllite_asp.model.assertions import Assertion
from dllite_asp.model.notation import Notation
from dllite_asp.report.cards import Data, drawn, price_of, priced
from dllite_asp.report.naming import with_labels
from dllite_asp.spaces.cards import Card
from dllite_asp.spaces.menu import Choice, Menu
from dllite_asp.spaces.shares import Fractions

_FOLDER = Path(__file__).with_name("pages")


def page_of(menu: Menu, notation: Notation, title: str, caveats: Iterable[str]) -> str:
    numbers: dict[Assertion, int] = {}

    def ids(assertions: Iterable[Assertion]) -> list[int]:
        return [numbers.setdefault(each, len(numbers)) for each in assertions]

    def card(each: Card, shares: Fractions | None) -> Data:
        rows = [priced(a, menu.prices, menu.other_ways, shares, notation) for a in each.conflict]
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
            "cards": [card(each, choice.shares) for each in choice.cards],
            "shares": choice.shares is not None,
        }

    data: Data = {"decisions": list(map(decision, menu.choices)), "new": ids(menu.new)}
    data["price"] = price_of(menu.prices.cheapest, menu.prices)
    asserted = menu.prices.evolution.dispute.asserted
    notation.expect(term for each in numbers for term in getattr(each, "terms", ()))
    data["assertions"] = [[notation.assertion(a), str(a), a in asserted] for a in numbers]
    wholes = menu.prices.evolution.problem.wholes
    # A whole axiom has no line in a preference file, so its parts stand for it.
    data["names"] = {n: list(map(str, wholes.naming(a))) for a, n in numbers.items() if wholes}
    return page_from("report", notation, title, caveats, data)


def page_from(
    name: str, notation: Notation, title: str, caveats: Iterable[str], data: object
) -> str:
    """Render the page `name` of `pages/`. Only the explorer may call its server."""
    scripts = (f"{each}.js" for each in ("elements", "drawing", "cards", name))
    script = "".join((_FOLDER / each).read_text("utf-8") for each in scripts)
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_FOLDER), autoescape=True, undefined=jinja2.StrictUndefined
    )
    return environment.get_template(f"{name}.html").render(
        title=title,
        caveats=[with_labels(caveat, notation, beside=True) for caveat in caveats],
        live=name == "explorer",
        # Escaping "<" keeps the data from closing its script element.
        data=json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c"),
        script=script,
        style=(_FOLDER / "style.css").read_text("utf-8"),
        digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
