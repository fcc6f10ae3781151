"""Datatypes as sets of values, after the OWL 2 datatype map. A value is what `literal` gives."""

import re
from collections.abc import Collection, Iterable, Iterator
from itertools import pairwise
from math import inf

from dllite_asp.model.vocabulary import LITERAL, owl, rdf, xsd

_INTEGERS: dict[str, tuple[float, float]] = {
    xsd("integer"): (-inf, inf),
    xsd("nonNegativeInteger"): (0, inf),
    xsd("positiveInteger"): (1, inf),
    xsd("nonPositiveInteger"): (-inf, 0),
    xsd("negativeInteger"): (-inf, -1),
}
for _name, _bits in {"Byte": 8, "Short": 16, "Int": 32, "Long": 64}.items():
    _INTEGERS[xsd(_name.lower())] = -(2 ** (_bits - 1)), 2 ** (_bits - 1) - 1
    _INTEGERS[xsd(f"unsigned{_name}")] = 0, 2**_bits - 1

_STRINGS = ("string", "normalizedString", "token", "NMTOKEN", "Name", "NCName", "language")
_CHAINS = (
    (owl("real"), owl("rational"), xsd("decimal"), xsd("integer")),
    (rdf("PlainLiteral"), *map(xsd, _STRINGS)),
    (rdf("PlainLiteral"), rdf("langString")),
    (xsd("dateTime"), xsd("dateTimeStamp")),
)
_LONERS = (
    *map(xsd, ("double", "float", "boolean", "anyURI", "hexBinary", "base64Binary", "duration")),
    *map(xsd, ("date", "time", "gYear", "gYearMonth", "gMonth", "gMonthDay", "gDay")),
    rdf("XMLLiteral"),
)
_PARENTS = {
    **dict.fromkeys(_INTEGERS, xsd("integer")),
    **dict.fromkeys([*_LONERS, *(chain[0] for chain in _CHAINS)], LITERAL),
    **{narrow: wide for chain in _CHAINS for wide, narrow in pairwise(chain)},
}


def _tagged(*names: str, text: str = ".*") -> str:
    return rf'"{text}"\^\^(?:{"|".join(map(re.escape, names))})'


_NAME_START = r"(?:[A-Za-z_]|[^\x00-\xbf×÷])"
_NAME_PART = rf"(?:{_NAME_START}|[0-9.·-])"
_UNBROKEN = r"(?:[^\\ ]|\\[^tnr])"
_NUMBERS = xsd("integer"), xsd("decimal"), owl("rational")
# These patterns use only the syntax that Python and DuckDB read alike.
_PATTERNS = {
    LITERAL: ".*",
    **{name: _tagged(name) for name in (*_LONERS, xsd("dateTime"))},
    **dict.fromkeys(_INTEGERS, _tagged(xsd("integer"))),
    xsd("decimal"): _tagged(*_NUMBERS[:2]),
    owl("rational"): _tagged(*_NUMBERS),
    owl("real"): _tagged(*_NUMBERS),
    xsd("dateTimeStamp"): _tagged(xsd("dateTime"), text=".*(?:Z|[+-]..:..)"),
    rdf("PlainLiteral"): '".*"(?:@[a-z0-9-]+)?',
    rdf("langString"): '".*"@[a-z0-9-]+',
    xsd("string"): '".*"',
    xsd("normalizedString"): f'"(?:{_UNBROKEN}| )*"',
    xsd("token"): f'"(?:{_UNBROKEN}+(?: {_UNBROKEN}+)*)?"',
    xsd("NMTOKEN"): f'"(?:{_NAME_PART}|:)+"',
    xsd("Name"): f'"(?:{_NAME_START}|:)(?:{_NAME_PART}|:)*"',
    xsd("NCName"): f'"{_NAME_START}{_NAME_PART}*"',
    xsd("language"): '"[a-zA-Z]{1,8}(?:-[a-zA-Z0-9]{1,8})*"',
}
_KNOWN_VALUE = f"{_PATTERNS[rdf('PlainLiteral')]}|{_tagged(*_PARENTS)}"


def is_known(datatype: str) -> bool:
    return datatype in _PATTERNS


def _upwards(datatype: str) -> Iterator[str]:
    while datatype != LITERAL:
        yield datatype
        datatype = _PARENTS[datatype]


def space_of(datatype: str) -> str:
    """Return the widest supertype below `rdfs:Literal`. Two such value spaces are disjoint."""
    return [LITERAL, *_upwards(datatype)][-1]


def includes(wide: str, narrow: str) -> bool:
    return cover(wide, [narrow])


def are_disjoint(first: str, second: str) -> bool:
    """Tell whether two datatypes share no value. If no two of a set are disjoint, all share one."""
    if first in _INTEGERS and second in _INTEGERS:
        low, high = _intersection([first, second])
        return low > high
    return not (includes(first, second) or includes(second, first))


def narrowest(names: Collection[str]) -> str | None:
    """Return the datatype of `names` that all others include, if it exists and all are known."""
    known = all(map(is_known, names))
    return next((n for n in names if known and all(includes(wide, n) for wide in names)), None)


def cover(wide: str, narrow: Iterable[str]) -> bool:
    """Tell whether `wide` holds every value in the intersection of the `narrow` datatypes."""
    narrow = list(narrow)
    if wide in _INTEGERS and (integers := [name for name in narrow if name in _INTEGERS]):
        (low, high), (least, most) = _INTEGERS[wide], _intersection(integers)
        return low <= least and most <= high
    return wide == LITERAL or any(wide in _upwards(name) for name in narrow)


def _intersection(integers: list[str]) -> tuple[float, float]:
    lows, highs = zip(*(_INTEGERS[name] for name in integers), strict=True)
    return max(lows), min(highs)


def contains(datatype: str, value: str) -> bool:
    if not re.fullmatch(_PATTERNS[datatype], value):
        return False
    if datatype not in _INTEGERS:
        return True
    low, high = _INTEGERS[datatype]
    return low <= int(value.split('"')[1]) <= high


def is_outside(datatype: str, value: str) -> bool:
    """Tell whether a value surely lies outside a datatype. One of unknown type never does."""
    return not contains(datatype, value) and bool(re.fullmatch(_KNOWN_VALUE, value))


def is_inside_sql(datatype: str, column: str) -> str:
    tests = [f"regexp_full_match({column}, '{_PATTERNS[datatype]}')"]
    low, high = _INTEGERS.get(datatype, (-inf, inf))
    # A number too long for the cast lies beyond every finite bound.
    number = f"""coalesce(try_cast(split_part({column}, '"', 2) AS HUGEINT),
                          if(starts_with({column}, '"-'), -1, 1) * {2**100})"""
    tests += [f"{number} >= {low}"] * (low > -inf) + [f"{number} <= {high}"] * (high < inf)
    return f"({' AND '.join(tests)})"


def is_outside_sql(datatype: str, column: str) -> str:
    known = f"regexp_full_match({column}, '{_KNOWN_VALUE}')"
    return f"(NOT {is_inside_sql(datatype, column)} AND {known})"
