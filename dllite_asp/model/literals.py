"""The value of a literal: one spelling for all literals that mean the same."""

import base64
import json
import math
import re
import struct
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

from dllite_asp.model import datatypes, times
from dllite_asp.model.notation import BARE_NAMESPACE, SHORT_LITERALS
from dllite_asp.model.terms import Literal, text_and_suffix
from dllite_asp.model.vocabulary import LITERAL, owl, rdf, xsd

_DECIMAL = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)"
_LONGEST_NUMBER = 4_000
_TEMPORAL = frozenset(map(xsd, times.DATATYPES))
_ONCE_UNCHECKED = _TEMPORAL | {LITERAL, rdf("XMLLiteral")}
"""Older files may hold ill-typed literals of these datatypes, and must still open."""
REVISED = f"(?:{'|'.join(map(re.escape, sorted({*_ONCE_UNCHECKED, xsd('float')})))})$"
"""This matches the literals to evaluate anew in a store that lacks the mark `values`."""


def literal(spelling: str) -> Literal:
    """Evaluate a literal in N-Triples syntax. Raise ValueError if it is ill-typed."""
    quoted, _, suffix = spelling.rpartition('"')
    text, datatype = quoted[1:], suffix[2:]
    if not suffix.startswith("^^"):
        return Literal(f'"{text}"{suffix.lower()}', spelling)
    if datatype == LITERAL:
        raise ValueError("rdfs:Literal has no spellings of its own")
    known = datatypes.is_known(datatype)
    if not (known or datatype in _TEMPORAL):
        return Literal(spelling)
    space = datatypes.space_of(datatype) if known else datatype
    if space not in (rdf("PlainLiteral"), rdf("XMLLiteral")):
        text = re.sub(r"^(?: |\\[tnr])+|(?: |\\[tnr])+$", "", text)
    value = _VALUES.get(space, _typed)(text, datatype)
    if known and not datatypes.contains(datatype, value):
        raise ValueError(f"{spelling} is no value of its datatype")
    return Literal(value, spelling)


def stored_literal(spelling: str) -> Literal:
    """Evaluate a literal of a `.dl` file or a store, tolerating ill-typed ones of older files."""
    try:
        return literal(spelling)
    except ValueError:
        if spelling.rpartition("^^")[2] in _ONCE_UNCHECKED:
            return Literal(spelling)
        raise


def is_canonical_sql(column: str) -> str:
    """Return an SQL test for common literals that are canonical, so that Python can skip them."""
    integer = f'"(0|-?[1-9][0-9]*)"\\^\\^{xsd("integer")}'
    return f"""(ends_with({column}, '"')
        OR regexp_full_match({column}, '".*"@[a-z0-9-]+|{integer}'))"""


def _typed(text: str, datatype: str) -> str:
    return f'"{text}"^^{datatype}'


def _matched(pattern: str, text: str) -> re.Match[str]:
    match = re.fullmatch(pattern, text)
    if not match:
        raise ValueError(f"{text!r} is no value of its datatype")
    return match


def _string(text: str, datatype: str) -> str:
    if datatype != rdf("PlainLiteral"):
        return f'"{text}"'
    string, language = _matched(r"(.*)@([a-zA-Z0-9-]*)", text).groups()
    return f'"{string}"@{language.lower()}' if language else f'"{string}"'


def _number(text: str, datatype: str) -> str:
    if len(text) > _LONGEST_NUMBER:
        raise ValueError("the number is too long")
    if datatype == owl("rational"):
        fraction = Fraction(_matched(r"[+-]?[0-9]+/0*[1-9][0-9]*", text)[0])
        places = fraction.denominator.bit_length()
        if 10**places % fraction.denominator:
            return _typed(str(fraction), datatype)
        text = f"{Decimal(f'{int(fraction * 10**places)}e-{places}'):f}"
    else:
        _matched(_DECIMAL if datatype == xsd("decimal") else SHORT_LITERALS["integer"], text)
    whole, _, part = text.lstrip("+-").partition(".")
    whole, part = whole.lstrip("0") or "0", part.rstrip("0")
    sign = "-" if text[0] == "-" and (part or whole != "0") else ""
    if part:
        return _typed(f"{sign}{whole}.{part}", xsd("decimal"))
    return _typed(f"{sign}{whole}", xsd("integer"))


def _floating(text: str, datatype: str) -> str:
    number = float(_matched(rf"{_DECIMAL}(?:[eE][+-]?[0-9]+)?|[+-]?INF|NaN", text)[0])
    if datatype == xsd("float") and number and math.isfinite(number):
        single, exact = _single(number), Decimal(text)
        # Rounding twice is wrong where the double lies exactly halfway between two floats.
        nudged = math.nextafter(number, math.inf if exact > Decimal(number) else -math.inf)
        is_a_tie = _single(math.nextafter(number, math.inf)) != _single(
            math.nextafter(number, -math.inf)
        )
        number = _single(nudged) if is_a_tie and exact != Decimal(number) else single
    return _typed(repr(number).replace("inf", "INF").replace("nan", "NaN"), datatype)


def _single(number: float) -> float:
    try:
        return float(struct.unpack("<f", struct.pack("<f", number))[0])
    except OverflowError:
        return number * math.inf


def _boolean(text: str, datatype: str) -> str:
    _matched("true|false|1|0", text)
    return _typed("true" if text in ("true", "1") else "false", datatype)


def _temporal(text: str, datatype: str) -> str:
    value, local = times.value_of(text, datatype[datatype.index("#") + 1 : -1])
    return _typed(value, xsd(local))


def _xml(text: str, datatype: str) -> str:
    content = canonical_xml(text_and_suffix(f'"{text}"')[0])
    return _typed(json.dumps(content, ensure_ascii=False)[1:-1], datatype)


def canonical_xml(content: str, namespaces: str = "") -> str:
    """Return exclusive canonical XML. `namespaces` holds the `xmlns` attributes in scope."""
    from xml.etree import ElementTree

    whole = f'<dllite:x xmlns:dllite="{BARE_NAMESPACE}"{namespaces}>{content}</dllite:x>'
    try:
        text = ElementTree.canonicalize(whole, with_comments=True)
    except ElementTree.ParseError:
        raise ValueError("the XML literal is not well-formed") from None
    return text[text.index(">") + 1 : text.rindex("<")]


def _hexadecimal(text: str, datatype: str) -> str:
    return _typed(_matched("(?:[0-9a-fA-F]{2})*", text)[0].upper(), datatype)


def _base64(text: str, datatype: str) -> str:
    data = base64.b64decode(re.sub(r" |\\[tnr]", "", text), validate=True)
    return _typed(base64.b64encode(data).decode(), datatype)


_VALUES: dict[str, Callable[[str, str], str]] = {
    rdf("PlainLiteral"): _string,
    owl("real"): _number,
    xsd("double"): _floating,
    xsd("float"): _floating,
    xsd("boolean"): _boolean,
    **dict.fromkeys(_TEMPORAL, _temporal),
    rdf("XMLLiteral"): _xml,
    xsd("hexBinary"): _hexadecimal,
    xsd("base64Binary"): _base64,
}
