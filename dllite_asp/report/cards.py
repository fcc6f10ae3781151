"""Renders conflicts with their prices for `cards.js`, in the report page and the explorer."""

from collections.abc import Iterator, Mapping

from dllite_asp.model.assertions import (
    Assertion,
    CarriedAxiom,
    Fact,
    Functionality,
    Inclusion,
    expressions_of,
    parts_of,
)
from dllite_asp.model.expressions import And, Exists, Property, conjuncts_of
from dllite_asp.model.notation import Notation
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.report.wording import percent
from dllite_asp.search.optimum import Cheapest
from dllite_asp.spaces.prices import Prices
from dllite_asp.spaces.shares import Fractions

Data = dict[str, object]
Edge = tuple[str, str, str, int]
"""An edge is (from, to, "is" | "below" | "clash", its assertion's index in the conflict or -1)."""


def named(assertion: Assertion, notation: Notation) -> Data:
    text, identifier = notation.assertion(assertion), notation.unlabelled.assertion(assertion)
    return {"text": text, "identifier": identifier if identifier != text else None}


def priced(
    assertion: Assertion,
    prices: Prices,
    other_ways: Mapping[Assertion, Cheapest | None],
    shares: Fractions | None,
    notation: Notation,
) -> Data:
    """Return an assertion's row. `other` prices the opposite choice, and is null if impossible."""
    evolution = prices.evolution
    origin = "asserted" if assertion in evolution.dispute.asserted else "derived"
    if assertion in evolution.dispute.fixed:
        origin = "protected" if origin == "asserted" else "new"
    row = named(assertion, notation)
    row |= {"origin": origin, "kept": assertion not in prices.cheapest.dropped}
    if shares is not None and assertion not in evolution.dispute.fixed:
        row["share"] = percent(shares.get(assertion, 1))
    if assertion not in prices.homes:
        row["other"] = None
    elif assertion in other_ways:
        other = other_ways[assertion]
        row["other"] = other and price_of(other, prices)
    return row


def price_of(outcome: Cheapest, prices: Prices) -> Data:
    return {"cost": prices.cost(outcome.dropped), "proven": outcome.proven}


def drawn(conflict: Conflict, notation: Notation) -> Data:
    empty = conflict.empty and notation.expression(conflict.empty)
    return {"edges": list(_edges(conflict, notation)), "empty": empty}


def _edges(conflict: Conflict, notation: Notation) -> Iterator[Edge]:
    show = notation.expression
    parts = [(position, part) for position, own in enumerate(conflict) for part in parts_of(own)]
    lite = (each for _, each in parts if not isinstance(each, Fact | CarriedAxiom))
    ends = {end for each in lite for end in expressions_of(each)}
    for position, each in parts:
        if isinstance(each, Fact):
            yield ", ".join(map(notation.term, each.terms)), show(each.predicate), "is", position
            ends.add(each.predicate)
        elif isinstance(each, CarriedAxiom):
            yield from _carried_edges(each, notation, position)
        elif isinstance(each, Functionality):
            yield notation.assertion(each), show(each.role.plain()), "clash", position
        else:
            one, other = map(show, expressions_of(each))
            yield one, other, "below" if isinstance(each, Inclusion) else "clash", position
    for end in sorted(ends, key=show):
        if isinstance(end, And):
            yield from ((show(part), show(end), "is", -1) for part in conjuncts_of(end))
        elif isinstance(end, Exists) and end.filler:
            wider = (Exists(end.role), end.filler)
            yield from ((show(end), show(part), "is", -1) for part in wider if part in ends)
        elif isinstance(end, Property):
            somes = (Exists(end), Exists(end.inverted()))
            yield from ((show(end), show(some), "is", -1) for some in somes if some in ends)


def _carried_edges(axiom: CarriedAxiom, notation: Notation, position: int) -> Iterator[Edge]:
    """Draw a carried `SubClassOf` as an edge between its sides, and any other axiom as one box."""
    text = notation.assertion(axiom)
    one, keyword, other = text.partition(" SubClassOf ")
    for name in map(notation.expression, axiom.entities):
        if not keyword:
            yield name, text, "is", position
        elif name not in (one, other):
            yield (other, name, "is", -1) if name in other else (name, one, "is", -1)
    if keyword:
        yield one, other, "below", position
