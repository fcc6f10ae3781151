"""The other inputs tell which property a header means, and which literal a cell holds."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from decimal import Decimal
from functools import cache
from urllib.parse import unquote

from dllite_asp.errors import InputError
from dllite_asp.formats.dl.reader import DlInput
from dllite_asp.formats.dl.tokens import is_soft, is_value, quoted, text_in_quotes, tokens_of
from dllite_asp.formats.kinds import Kind, Kinds
from dllite_asp.model import datatypes
from dllite_asp.model.assertions import Axiom, Inclusion
from dllite_asp.model.expressions import Attribute, Datatype, Domain, Exists, Expression
from dllite_asp.model.graphs import reachable
from dllite_asp.model.labels import Labels, letters_of
from dllite_asp.model.literals import literal
from dllite_asp.model.notation import BARE_NAMESPACE, Notation, local_name
from dllite_asp.model.vocabulary import LITERAL, owl, rdf, xsd

_GROUPED_NUMBER = (
    r"[+-]?(?:[0-9.]+,[0-9]+(?:\.[0-9]+)?|[0-9]{1,3}(?:[\xa0\u202f][0-9]{3})+(?:,[0-9]+)?)"
)
_FORMATTED_NUMBER = r"[(+-]?[$€£¥]?\s?[0-9][0-9.,'’\s]*(?:[eE][+-]?[0-9]+)?\s?[%$€£¥)]?"
"""A spreadsheet shows numbers with such signs, so the cell is a number, though it is not valid."""
_EXPONENT = r"^[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)[eE][+-]?[0-9]{1,3}$"
_NUMBERS = owl("real"), xsd("double"), xsd("float")
_NO_SPELLING_OF_THEIR_OWN = {
    **dict.fromkeys((owl("real"), owl("rational")), xsd("decimal")),
    rdf("PlainLiteral"): xsd("string"),
}
_MOMENTS = {
    xsd("date"): "2020-01-31",
    xsd("time"): "14:30:00",
    xsd("dateTime"): "2020-01-31T14:30:00",
    xsd("dateTimeStamp"): "2020-01-31T14:30:00Z",
    xsd("gYearMonth"): "2020-01",
}
_RESPELLINGS: dict[str, list[tuple[str, str | Callable[[re.Match[str]], str]]]] = {
    xsd("boolean"): [(r"(?i)^(?:true|yes|1\.0)$", "true"), (r"(?i)^(?:false|no|0\.0)$", "false")],
    owl("real"): [
        ("^−", "-"),
        (_EXPONENT, lambda n: f"{Decimal(n[0]):f}"),
        (r"^(-?\d+)\.0*$", r"\1"),
    ],
    **{name: [("^−", "-"), (r"(?i)^(-?)inf(?:inity)?$", r"\1INF")] for name in _NUMBERS[1:]},
    xsd("date"): [(r"[ T]00:00(?::00)?$", "")],
    xsd("time"): [(r"^\d:", r"0\g<0>"), (r"^\d\d:\d\d$", r"\g<0>:00")],
    xsd("dateTime"): [
        (r"(?<=\d) (?=\d)", "T"),
        (r"T\d\d:\d\d$", r"\g<0>:00"),
        (r"^[\d-]{10}$", r"\g<0>T00:00:00"),
    ],
}
"""What spreadsheets and databases write, where that can mean only one thing."""


def match_headers(
    sheets: Collection[DlInput], properties: Collection[str], notation: Notation, labels: Labels
) -> None:
    """A header means the property with its letters as name or label, or else a new one in all."""
    known, new = defaultdict(set), dict[str, str]()
    labelled = defaultdict(set)
    labels.expect(properties)
    for name in properties:
        for form in {name.casefold(), local_name(name).casefold()}:
            known[form].add(name)
        for words in filter(None, [unquote(local_name(name)), labels.any(name)]):
            labelled[letters_of(words)].add(name)
    for sheet in sorted(sheets, key=lambda each: each.label):
        tokens = sheet.entities
        headers = {atom.predicate.name for atom in sheet.atoms() if atom.predicate and atom.cell}
        for token in sorted(headers):
            if (name := tokens.meanings[token]) in properties:
                continue
            form = (name if ":" in token else token).casefold()
            is_bare = ":" not in token or token.startswith(f"<{BARE_NAMESPACE}")
            words = unquote(local_name(name)) if is_bare else ""
            alike = set(properties).intersection(labels.shorthands.get(words, ()))
            alike = alike or labelled[letters_of(words) or "?"]
            options = sorted(known[form] or alike) or [new.setdefault(form, name)]
            if options[1:]:
                sheet.failing_at(tokens, token)(
                    f"the header {token} could mean {' or '.join(map(notation.term, options))}",
                    "Write it as the one that you mean is spelt, with its prefix.",
                )
            sheet.mean(tokens, token, options[0])


class Values:
    """A literal is of the datatype that the range asks for, or else goes by its look."""

    def __init__(self, axioms: Iterable[Axiom], kinds: Kinds) -> None:
        self._kinds = kinds
        self._above: dict[Expression, list[Expression]] = defaultdict(list)
        for axiom in axioms:
            if isinstance(axiom, Inclusion) and (sub := _of_values(axiom.sub)):
                self._above[sub] += filter(None, [_of_values(axiom.sup)])
        self._ranges = cache(self._ranges_of)

    def token(self, cell: str, attribute: str, line: int, file: str) -> str | None:
        """As `.dl` spells it. A cell that no range admits stays as it looks, and is a conflict."""
        if self._kinds.properties.get(attribute) is not Kind.ATTRIBUTE or is_soft(cell):
            return None
        token, ranges = token_by_its_look(cell), self._ranges(attribute)
        if token == cell and cell.startswith('"'):
            if not cell.endswith('"'):
                return token
            with suppress(ValueError):
                cell = text_in_quotes(cell)
        elif not token.startswith('"'):
            cell = token
        for datatype in ranges:
            text = cell
            for pattern, spelling in _RESPELLINGS.get(datatypes.space_of(datatype), ()):
                text = re.sub(pattern, spelling, text)
            spelt = quoted(text) + f"^^{datatype}" * (datatype != xsd("string"))
            with suppress(ValueError):
                literal(spelt)
                return spelt
        is_numeric = any(datatypes.space_of(each) in _NUMBERS for each in ranges)
        is_formatted = (
            token != cell and re.fullmatch(_FORMATTED_NUMBER, cell) and not cell.isdigit()
        )
        if re.fullmatch(_GROUPED_NUMBER, cell) or (is_numeric and is_formatted):
            remedy = "Write a number with a decimal point, and without grouping or a unit."
            cause = f"{cell} is a number in a local format"
            raise InputError(cause, remedy=remedy, file=file, line=line)
        if rdf("langString") in ranges:
            cause = f"{cell[:60]!r} has no language, and the range of its property asks for one"
            raise InputError(cause, remedy='Write it as "text"@en.', file=file, line=line)
        example = next(filter(None, map(_MOMENTS.get, ranges)), None)
        if example and re.search(r"\d\d", cell) and _shape(cell) != _shape(example):
            cause = f"{cell[:60]} is a date or time in a local format"
            raise InputError(cause, remedy=f"Write it as {example}.", file=file, line=line)
        return token

    def _ranges_of(self, attribute: str) -> list[str]:
        """The narrowest first."""
        reached: list[Expression] = reachable([Attribute(attribute)], self._above)
        names = {each.name for each in reached if isinstance(each, Datatype)} - {LITERAL}
        ranges = {_NO_SPELLING_OF_THEIR_OWN.get(name, name) for name in names}
        return sorted(ranges, key=lambda r: (sum(datatypes.includes(r, o) for o in ranges), r))


def _of_values(expression: Expression) -> Expression | None:
    """An attribute stands for its values too."""
    if isinstance(expression, Exists) and expression.role.inverse:
        expression = expression.role.plain()
    return expression if isinstance(expression, Attribute | Domain) else None


def _shape(text: str) -> str:
    return re.sub(r"\d", "0", text)


def lone_token(cell: str) -> str | None:
    tokens = tokens_of(cell)
    is_whole = len(tokens) == 2 and "#" not in cell.rpartition('"')[2].partition("<")[0]
    return tokens[1] if is_whole else None


def token_by_its_look(cell: str) -> str:
    token = lone_token(cell)
    # A code such as 007 is no number.
    is_literal = token and is_value(token) and not re.match("0[0-9]|'", token)
    return token if token and is_literal else quoted(cell)
