"""Mappings in forms that are not read. They are refused, lest they pass as facts or as nothing."""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from dllite_asp.errors import InputError, Unread
from dllite_asp.formats.mappings.oaei import NAMESPACE
from dllite_asp.formats.mappings.sssom import PREFIXES
from dllite_asp.formats.sources import Input
from dllite_asp.model.labels import letters_of
from dllite_asp.model.vocabulary import owl, rdfs

if TYPE_CHECKING:
    from dllite_asp.formats.rdf.reader import RdfInput

_REMEDY = "Give them as a table of SSSOM, or in XML as the Alignment API writes them."
_MATCHES = {
    f"role <{PREFIXES['skos']}{kind}Match>"
    for kind in ("exact", "broad", "narrow", "close", "related")
}
_OF_AN_ALIGNMENT = {f"role <{NAMESPACE}{end}entity1>" for end in ("", "#")}
_OF_A_SET = {f"concept <{PREFIXES['sssom']}{name}>" for name in ("MappingSet", "Mapping")}
_OF_A_SET |= {f"role <{PREFIXES['sssom']}{name}>" for name in ("mappings", "predicate_id")}
_OF_AXIOMS = {f"role {name}" for name in (rdfs("subClassOf"), rdfs("subPropertyOf"))}
_OF_AXIOMS |= {f"role {owl(name)}" for name in ("equivalentClass", "equivalentProperty")}
_HEADERS = {"srcentity", "tgtentity"}, {"entity1", "entity2", "measure"}
_SCORE_OR_RELATION = re.compile(r"0?[.,][0-9]+|1[.,]0+|[=<>≡⊑⊒]")


def _refusal(form: str, label: str) -> InputError:
    return InputError(f"these are mappings {form}, which is not read", remedy=_REMEDY, file=label)


def refuse_sssom_in_json(file: Input) -> bool:
    """Raise if a list under "mappings" begins with a mapping. No other file is claimed."""
    is_json = file.head.lstrip().startswith("{")
    for found in re.finditer(r'"mappings"\s*:\s*\[\s*(?=\{)', file.head) if is_json else ():
        with suppress(ValueError):
            if "predicate_id" in json.JSONDecoder().raw_decode(file.head, found.end())[0]:
                raise _refusal("of SSSOM in JSON", file.label)
    return False


def vet_graph(graph: RdfInput) -> list[str]:
    """Refuse a graph of mappings. Return a warning if it has axioms too, which are of use."""
    keys = graph.keys
    if keys & _OF_AN_ALIGNMENT:
        form = "of an alignment in RDF"
    elif keys & _OF_A_SET and (keys & _MATCHES or not keys & _OF_AXIOMS):
        form = "of SSSOM in RDF"
    elif keys and keys <= _MATCHES:
        form = "of SKOS"
    else:
        return []
    if form != "of SKOS" and not keys & _OF_AXIOMS:
        raise _refusal(form, graph.label)
    return [Unread(f"{graph.label} holds mappings {form}, which do not count as such. {_REMEDY}")]


def vet_header(header: Collection[str], label: str) -> None:
    if any(each <= set(map(letters_of, header)) for each in _HEADERS):
        raise _refusal("in a matcher's own table", label)


def vet_rows(rows: Sequence[Sequence[str]], entities: Collection[str], label: str) -> None:
    """Refuse a table in which most rows have two of the `entities` and a score or a relation."""

    def last_part(name: str) -> str:
        return re.split("[#/:]", name.removesuffix(">"))[-1]

    known = set(map(last_part, entities))
    mapping = sum(
        last_part(cells[0]) in known
        and any(last_part(cell) in known for cell in cells[1:])
        and any(map(_SCORE_OR_RELATION.fullmatch, cells))
        for cells in rows
    )
    if 2 * mapping > len(rows):
        raise _refusal("between classes or properties in a plain table", label)
