"""One spelling for each date, time and duration of XML Schema 1.1, in any year."""

import re
from datetime import date

_FIELDS = {
    "Y": r"(?P<Y>-?(?:[1-9][0-9]{3,}|0[0-9]{3}))",
    "M": r"(?P<M>0[1-9]|1[0-2])",
    "D": r"(?P<D>0[1-9]|[12][0-9]|3[01])",
    "t": r"(?P<t>(?:[01][0-9]|2[0-3]):[0-5][0-9]|24:00(?=:00(?!\.0*[1-9])))"
    r"(?P<s>:[0-5][0-9](?:\.[0-9]+)?)",
}
_ZONE = r"(?P<zone>Z|[+-](?:(?:0[0-9]|1[0-3]):[0-5][0-9]|14:00))?"
_FORMS = {
    "dateTime": "{Y}-{M}-{D}T{t}",
    "dateTimeStamp": "{Y}-{M}-{D}T{t}",
    "time": "{t}",
    "date": "{Y}-{M}-{D}",
    "gYearMonth": "{Y}-{M}",
    "gYear": "{Y}",
    "gMonthDay": "--{M}-{D}",
    "gMonth": "--{M}",
    "gDay": "---{D}",
}
_PATTERNS = {name: re.compile(form.format(**_FIELDS) + _ZONE) for name, form in _FORMS.items()}
_DURATION = re.compile(
    r"(-?)P(?=.)(?:([0-9]+)Y)?(?:([0-9]+)M)?(?:([0-9]+)D)?"
    r"(?:T(?=.)(?:([0-9]+)H)?(?:([0-9]+)M)?(?:(?=\.?[0-9])([0-9]*)(\.[0-9]*)?S)?)?"
)
_DURATIONS = {"duration": ".*", "yearMonthDuration": "[^DT]*", "dayTimeDuration": "[^YM]*(T.*)?"}
DATATYPES = (*_FORMS, *_DURATIONS)
_DAY, _FARTHEST_ZONE = 24 * 60, 14 * 60
_CYCLE_YEARS, _CYCLE_DAYS = 400, 146_097
_LEAP_YEAR = 1972
"""XML Schema places a value without a year in 1972, and a bare time on its last day."""


def value_of(text: str, datatype: str) -> tuple[str, str]:
    """Return the canonical text and the primitive datatype. Raise ValueError if ill-typed."""
    if datatype in _DURATIONS:
        return _duration(text, datatype), "duration"
    if not (found := _PATTERNS[datatype].fullmatch(text)):
        raise ValueError(f"{text!r} is no {datatype}")
    fields, form = found.groupdict(), _FORMS[datatype]
    year = int(fields.get("Y", _LEAP_YEAR))
    day = _day_number(year, int(fields.get("M", 12)), int(fields.get("D", 1)))
    zone = _minutes(fields["zone"]) if fields["zone"] else None
    minute = _minutes(fields.get("t", "Z"))
    if datatype == "time":
        minute %= _DAY
        if zone is not None:
            # In UTC a time may fall on another day, and is then another value.
            minute -= zone
            zone = _FARTHEST_ZONE * -(minute // _DAY)
            minute += zone
    elif "t" in fields:
        day, minute = divmod(day * _DAY + minute - (zone or 0), _DAY)
        zone = zone and 0
    elif "D" in fields and zone and not -_DAY // 2 < zone <= _DAY // 2:
        # Two zones that are a day apart begin their days together.
        step = 1 if zone < 0 else -1
        lacking = 3 - sum(field in fields for field in "YMD")
        if _civil(day + step)[:lacking] == _civil(day)[:lacking]:
            day, zone = day + step, zone + step * _DAY
    year, month, day = _civil(day)
    clock = _clock(minute) + _without_zeros(fields.get("s", ""))
    text = form.format(
        Y=f"{'-' * (year < 0)}{abs(year):04}", M=f"{month:02}", D=f"{day:02}", t=clock
    )
    if zone is not None:
        text += f"{'-' if zone < 0 else '+'}{_clock(abs(zone))}" if zone else "Z"
    return text, datatype.removesuffix("Stamp")


def _minutes(clock: str) -> int:
    sign = -1 if clock[0] == "-" else 1
    return 0 if clock == "Z" else sign * (int(clock[-5:-3]) * 60 + int(clock[-2:]))


def _clock(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"


def _without_zeros(seconds: str) -> str:
    return seconds.rstrip("0").rstrip(".") if "." in seconds else seconds


def _day_number(year: int, month: int, day: int) -> int:
    """Count the days from the year 1, in 400-year cycles since Python's dates end at 9999."""
    cycles, rest = divmod(year - 1, _CYCLE_YEARS)
    return cycles * _CYCLE_DAYS + date(rest + 1, month, day).toordinal() - 1


def _civil(number: int) -> tuple[int, int, int]:
    cycles, rest = divmod(number, _CYCLE_DAYS)
    day = date.fromordinal(rest + 1)
    return day.year + cycles * _CYCLE_YEARS, day.month, day.day


def _duration(text: str, datatype: str) -> str:
    """Return the canonical form of a duration, as a number of months and one of seconds."""
    found = _DURATION.fullmatch(text)
    if not (found and re.fullmatch(_DURATIONS[datatype], text)):
        raise ValueError(f"{text!r} is no {datatype}")
    sign, *numbers, part = found.groups("")
    years, months, days, hours, minutes, seconds = (int(number or 0) for number in numbers)
    months += 12 * years
    seconds += 60 * (minutes + 60 * (hours + 24 * days))
    part = _without_zeros(part)
    return f"{sign * bool(months or seconds or part)}P{months}MT{seconds}{part}S"
