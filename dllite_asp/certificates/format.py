"""A certificate as JSON. The manual's page on certificates says what each field claims."""

from typing import Annotated, Final, Literal

import msgspec
from msgspec import Meta, Struct

from dllite_asp.errors import Error, InputError
from dllite_asp.model.assertions import Assertion, expressions_of, terms_in
from dllite_asp.model.expressions import expression_key

NAME: Final = "dllite-asp certificate"
VERSION = 1

Natural = Annotated[int, Meta(ge=0)]
Spelt = tuple[str, ...]
"""An assertion is spelt as its kind, its expressions and its terms, so that it needs no parser."""


class Invalid(Error):
    """A step of the check has failed. The arguments are its name and the reason."""


class _Strict(Struct, frozen=True, forbid_unknown_fields=True):
    pass


class Conflict(_Strict, frozen=True, tag="conflict"):
    items: list[Natural]


class Cut(_Strict, frozen=True, tag="cut"):
    rows: list[Natural]
    capped: list[Natural]


class Budget(_Strict, frozen=True, tag="budget"):
    claim: Natural


class Leaf(_Strict, frozen=True):
    scale: Natural
    multipliers: list[tuple[Natural, Natural]]
    """Each is the number of a row, and how often it is taken."""


class Claim(_Strict, frozen=True):
    level: int
    items: list[Natural]
    bound: Natural
    tree: list[Natural | Leaf]
    """A tree is a leaf; or an item, the tree in which it is kept, and the one in which it goes."""


class Proof(_Strict, frozen=True):
    items: tuple[list[Spelt], ...] = ()
    rows: tuple[Conflict | Cut | Budget, ...] = ()
    claims: tuple[Claim, ...] = ()


class _Header(Struct, frozen=True):
    format: Literal["dllite-asp certificate"]
    version: int


class Certificate(_Header, frozen=True, forbid_unknown_fields=True):
    basis: str
    cost: int | float
    lower_bound: int | float
    dropped: list[Spelt]
    proof: Proof

    def text(self) -> str:
        return f"{msgspec.json.encode(self).decode()}\n"


def read(text: bytes) -> Certificate:
    try:
        if (version := msgspec.json.decode(text, type=_Header).version) > VERSION:
            remedy = "Use a later release of dllite-asp."
            raise InputError(f"the certificate has format version {version}", remedy=remedy)
        if version != VERSION:
            raise Invalid("format", f"there is no version {version}")
        return msgspec.json.decode(text, type=Certificate)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise Invalid("format", str(error)) from None


def spelt(assertion: Assertion) -> Spelt:
    terms = map(str, terms_in(assertion))
    return type(assertion).__name__.lower(), *map(expression_key, expressions_of(assertion)), *terms
