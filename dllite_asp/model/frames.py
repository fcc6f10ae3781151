"""Tables for pandas, which only those need who ask for one."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from fractions import Fraction
from typing import Any, TypeAlias

from dllite_asp.model.assertions import Assertion, Fact
from dllite_asp.model.expressions import Concept, Property, is_entity
from dllite_asp.model.notation import FULL_NAMES
from dllite_asp.model.terms import is_literal, plain_text, text_and_suffix
from dllite_asp.model.vocabulary import owl, xsd

Frame: TypeAlias = Any
"""A `pandas.DataFrame`."""

_VALUES: dict[str, Callable[[str], object]] = {
    xsd("integer"): int,
    **dict.fromkeys(map(xsd, ("decimal", "double", "float")), float),
    owl("rational"): lambda text: float(Fraction(text)),
    xsd("boolean"): lambda text: text == "true",
    xsd("dateTime"): datetime.fromisoformat,
    xsd("date"): lambda text: datetime.fromisoformat(text[:10]),
}
"""For literals in the one spelling that each value has."""


def frame(columns: Mapping[str, Sequence[object]]) -> Frame:
    try:
        import pandas
    except ImportError:
        raise ImportError("to_pandas needs pandas: pip install 'dllite-asp[notebook]'") from None

    def series(cells: Sequence[object]) -> Frame:
        # Beside a gap, pandas would turn whole numbers into floats, and round the long ones.
        has_gaps = {int, type(None)} <= set(map(type, cells))
        return pandas.Series(cells, dtype=object if has_gaps else None)

    return pandas.DataFrame({name: series(cells) for name, cells in columns.items()})


def native(term: str) -> object:
    """A number, a truth value or a moment where a literal is one, and else text."""
    if is_literal(term):
        text, suffix = text_and_suffix(str(term))
        # Python has no year beyond 9999.
        with suppress(KeyError, ValueError, OverflowError):
            return _VALUES[suffix.removeprefix("^^")](text)
    return plain_text(term)


def columns_about(assertions: Iterable[Assertion]) -> dict[str, Sequence[object]]:
    """Each as its `.dl` line and, if it is a fact, in its parts."""
    listed = list(assertions)
    facts = [each if isinstance(each, Fact) else None for each in listed]
    return {
        "assertion": list(map(str, listed)),
        "kind": ["fact" if fact else "axiom" for fact in facts],
        "subject": [fact and native(fact.subject) for fact in facts],
        "predicate": [fact and _predicate(fact) for fact in facts],
        "object": [fact and fact.object and native(fact.object) for fact in facts],
    }


def _predicate(fact: Fact) -> object:
    predicate = fact.predicate
    if is_entity(predicate) and isinstance(predicate, Concept | Property):
        return native(predicate.name)
    return FULL_NAMES.expression(predicate)
