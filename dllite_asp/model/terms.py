"""The objects of facts: names, and literals."""

from __future__ import annotations

import json
from typing import Self


class Literal(str):
    """A literal is its canonical value in N-Triples syntax. `spelling` is how it was written."""

    __slots__ = ("spelling",)
    spelling: str

    def __new__(cls, value: str, spelling: str | None = None) -> Self:
        literal = super().__new__(cls, value)
        literal.spelling = spelling or value
        return literal


def spelling_of(term: str) -> str:
    return term.spelling if isinstance(term, Literal) else term


def is_literal(term: str) -> bool:
    return term.startswith('"')


def is_iri(term: str) -> bool:
    return term.startswith("<")


def is_blank(term: str) -> bool:
    return term.startswith("_:")


def text_and_suffix(literal: str) -> tuple[str, str]:
    """Split a literal into its unescaped text and its `@language` or `^^<datatype>`."""
    lexical, _, suffix = spelling_of(literal).rpartition('"')
    return json.loads(f'{lexical}"') if "\\" in lexical else lexical[1:], suffix


def plain_text(term: str) -> str:
    """Return an IRI without its brackets, or a literal without its quotes and suffix."""
    if is_literal(term):
        return text_and_suffix(term)[0]
    return term[1:-1] if is_iri(term) else term
