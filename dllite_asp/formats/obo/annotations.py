"""The clauses that say no axiom: a property, a value, and notes on these."""

import re

from dllite_asp.formats.dl.tokens import quoted
from dllite_asp.formats.obo.clauses import (
    QUOTED,
    Clause,
    unescaped,
    unquoted,
    xrefs_in,
)
from dllite_asp.formats.obo.vocabulary import (
    CHARACTERISTICS,
    SCOPES,
    SYNONYM_TYPE,
    XREF,
    Identifiers,
    property_for,
)
from dllite_asp.formats.owl.rendering import Annotation
from dllite_asp.model.vocabulary import rdfs, xsd

_BOOLEANS = {"builtin", *CHARACTERISTICS} | {
    f"is_{word}"
    for word in ("anonymous", "obsolete", "anti_symmetric", "cyclic", "metadata_tag", "class_level")
}
WITH_XREFS = ("def", "expand_assertion_to", "expand_expression_to")
OLD_SYNONYMS = {f"{scope.lower()}_synonym": scope for scope in SCOPES}
OLD_TAGS = {"xref_analog": "xref", "xref_unknown": "xref", "use_term": "consider"}
_TEXT = re.compile(rf"({QUOTED})([^\[]*)(?:\[(.*)\])?\s*", re.DOTALL)
_XREF = re.compile(rf"(.*?)(?:\s+({QUOTED}))?", re.DOTALL)
_PROPERTY_VALUE = re.compile(rf"(\S+)\s+({QUOTED}|\S+)\s*(\S*)", re.DOTALL)


def annotation_in(clause: Clause, ids: Identifiers) -> tuple[str, str, list[Annotation]]:
    tag, value = OLD_TAGS.get(clause.tag, clause.tag), clause.value
    if tag in WITH_XREFS or tag == "synonym" or tag in OLD_SYNONYMS:
        text, between, xrefs = parts_of(_TEXT, value, "a text in quotes and [cross-references]")
        notes: list[Annotation] = [
            (XREF, quoted(xref), _described(words)) for xref, words in xrefs_in(xrefs)
        ]
        words = between.split()
        scope = words.pop(0) if words and words[0] in SCOPES else OLD_SYNONYMS.get(tag, "RELATED")
        notes += ((SYNONYM_TYPE, ids.iri(unescaped(word)), ()) for word in words)
        return (
            property_for(tag) if tag in WITH_XREFS else SCOPES[scope],
            quoted(unquoted(text)),
            notes,
        )
    if tag == "xref" and '"' not in value:
        return XREF, quoted(unescaped(value)), []
    if tag == "xref":
        xref, description = parts_of(_XREF, value, "a cross-reference")
        return XREF, quoted(unescaped(xref)), _described(description and unquoted(description))
    if tag == "property_value":
        name, other, datatype = parts_of(_PROPERTY_VALUE, value, "a property and a value")
        if not (datatype or other.startswith('"')):
            return ids.iri(unescaped(name)), ids.iri(unescaped(other)), []
        typed = f"^^{ids.iri(datatype)}" if datatype not in ("", "xsd:string") else ""
        return ids.iri(unescaped(name)), quoted(unquoted(other)) + typed, []
    if tag == "subset":
        return property_for(tag), ids.iri(unescaped(value)), []
    if tag in _BOOLEANS:
        if value not in ("true", "false"):
            raise ValueError(f"expected true or false, but found {value[:60]!r}")
        return property_for(tag), f'"{value}"^^{xsd("boolean")}', []
    return property_for(tag), quoted(unescaped(value)), []


def parts_of(pattern: re.Pattern[str], value: str, wanted: str) -> tuple[str, ...]:
    if not (found := pattern.fullmatch(value)):
        raise ValueError(f"expected {wanted}, but found {value[:60]!r}")
    return found.groups("")


def _described(description: str | None) -> list[Annotation]:
    return [(rdfs("label"), quoted(description), ())] if description else []
