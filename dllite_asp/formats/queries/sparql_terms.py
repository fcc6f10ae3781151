"""The terms of a SPARQL query, read here so that rdflib sees only its structure.

rdflib expands tabs in strings, fails on negative decimals, respells literals, and takes the `?` of
`:p?y` for a path.
"""

import re

from dllite_asp.formats.dl.tokens import quoted, text_in_quotes
from dllite_asp.formats.iris import absolute
from dllite_asp.formats.lookup import Lookup
from dllite_asp.model.notation import BARE_NAMESPACE, SHORT_LITERALS
from dllite_asp.model.vocabulary import xsd

_PLACE = "urn:x-term:"
_ESCAPE = r"\\u[0-9a-fA-F]{4}|\\U[0-9a-fA-F]{8}"
_IRI = rf'<(?:[^\x00- <>"{{}}|^`\\]|{_ESCAPE})*+>'
_LETTER = r"(?:\w|[\xb7\u0300-\u037d\u037f-\u1fff\u200c\u200d\u203f\u2040\u3001-\U000effff])"
_IN_A_PREFIX = rf"(?:{_LETTER}|-)"
_IN_A_NAME = rf"(?:{_IN_A_PREFIX}|:|%[0-9a-fA-F]{{2}}|{_ESCAPE}|\\[-_~.!$&'()*+,;=/?\#@%])"
_PREFIX = rf"(?:(?![\d_]){_LETTER}(?:\.*+{_IN_A_PREFIX})*+)?:"
_NAME = rf"{_PREFIX}(?:(?!-){_IN_A_NAME}(?:\.*+{_IN_A_NAME})*+)?"
_STRING = "|".join(
    rf"{q * 3}(?:{q}{{0,2}}(?:[^{q}\\]|\\.))*+{q * 3}|{q}(?:[^{q}\\\r\n]|\\.)*+{q}" for q in "\"'"
)
_GAP = r"(?:\s++|\#[^\r\n]*+)*+"
_TOKEN = re.compile(
    rf"""(?P<comment>\#[^\r\n]*)
    |(?i:PREFIX){_GAP}(?P<prefix>{_PREFIX}){_GAP}(?P<namespace>{_IRI})|(?i:BASE){_GAP}(?P<base>{_IRI})
    |(?P<string>{_STRING})(?:{_GAP}(?P<tag>@[a-zA-Z]+(?:-[a-zA-Z0-9]+)*)
                            |{_GAP}\^\^{_GAP}(?P<type>{_IRI}|{_NAME}))?
    |(?P<name>{_IRI}|{_NAME})
    |(?P<other>(?i:LIMIT|OFFSET){_GAP}[0-9]+|[?$]{_LETTER}+|_:{_LETTER}(?:\.*+{_IN_A_PREFIX})*+)
    |{"|".join(f"(?P<{name}>(?i:{form}))" for name, form in SHORT_LITERALS.items())}
    |[a-zA-Z_][a-zA-Z_0-9]*""",
    re.VERBOSE | re.DOTALL,
)


class Terms:
    """In `text`, a numbered IRI stands for each name and literal. Lines stay as they were."""

    def __init__(self, query: str, lookup: Lookup) -> None:
        self._lookup, self._query = lookup, query
        self._prefixes = {"": BARE_NAMESPACE, **lookup.prefixes}
        self._base: str | None = None
        self._terms: list[str] = []
        self.text = _TOKEN.sub(self._replaced, query)
        lookup.line = None

    def meant_by(self, placeholder: str) -> str:
        """In N-Triples syntax. rdflib brings in IRIs of its own, for `a` and for lists."""
        is_ours = placeholder.startswith(_PLACE)
        return self._terms[int(placeholder.removeprefix(_PLACE))] if is_ours else f"<{placeholder}>"

    def _replaced(self, token: re.Match[str]) -> str:
        self._lookup.line = self._query.count("\n", 0, token.start()) + 1
        breaks = "\n" * token[0].count("\n")
        try:
            term = self._term(token)
        except ValueError as error:
            self._lookup.fail(str(error), "Write a backslash as \\\\.")
        if term:
            self._terms.append(term)
            return f" <{_PLACE}{len(self._terms) - 1}>{breaks}"
        if token["prefix"]:
            self._prefixes[token["prefix"][:-1]] = self._iri(token["namespace"])[1:-1]
        elif token["base"]:
            self._base = self._iri(token["base"])[1:-1]
        elif not token["comment"]:
            return f" {token[0]} "
        return breaks

    def _term(self, token: re.Match[str]) -> str | None:
        if string := token["string"]:
            is_long = string.startswith(string[0] * 3)
            suffix = f"^^{self._iri(token['type'])}" if token["type"] else token["tag"] or ""
            return quoted(text_in_quotes(string[2:-2] if is_long else string)) + suffix
        if datatype := next((name for name in SHORT_LITERALS if token[name]), None):
            return f'"{token[0].lower()}"^^{xsd(datatype)}'
        return token["name"] and self._iri(token["name"])

    def _iri(self, token: str) -> str:
        token = re.sub(_ESCAPE, lambda escape: text_in_quotes(f"'{escape[0]}'"), token)
        if token.startswith("<"):
            return absolute(token[1:-1], self._base) if self._base else token
        prefix, _, local = token.replace("\\", "").partition(":")
        if prefix not in self._prefixes:
            self._prefixes[prefix] = self._lookup.namespace(prefix, "Add a PREFIX line.")
        return f"<{self._prefixes[prefix]}{local}>"
