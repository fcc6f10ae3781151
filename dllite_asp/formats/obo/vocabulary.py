"""The IRIs of identifiers and of tags, as the OWL API gives them."""

import re
from collections.abc import Sequence
from functools import cache
from urllib.parse import quote

from dllite_asp.formats.iris import NOT_IN_AN_IRI
from dllite_asp.formats.obo.clauses import TYPEDEF, Frame, unescaped
from dllite_asp.model.notation import iri_of
from dllite_asp.model.vocabulary import OBO, STANDARD_PREFIXES, owl, rdfs

PREFIXES = {"obo": OBO, "oboInOwl": "http://www.geneontology.org/formats/oboInOwl#"}
_IS_AN_IRI = re.compile(r"(?:urn|file|mailto):|[a-zA-Z][a-zA-Z0-9+.-]*://")


def in_owl(local: str) -> str:
    return f"<{PREFIXES['oboInOwl']}{quote(local, safe=':')}>"


def iao(number: int) -> str:
    return f"<{OBO}IAO_{number:07}>"


XREF, SYNONYM_TYPE = in_owl("hasDbXref"), in_owl("hasSynonymType")
SCOPES = {s: in_owl(f"has{s.title()}Synonym") for s in ("EXACT", "NARROW", "BROAD", "RELATED")}
_LABELLED = {
    "def": (iao(115), "definition"),
    "replaced_by": (iao(100001), "term replaced by"),
    "expand_expression_to": (iao(424), "expand expression to"),
    "expand_assertion_to": (iao(425), "expand assertion to"),
    "is_anti_symmetric": (iao(427), "antisymmetric property"),
    "format-version": (in_owl("hasOBOFormatVersion"), "has_obo_format_version"),
    "namespace": (in_owl("hasOBONamespace"), "has_obo_namespace"),
    "alt_id": (in_owl("hasAlternativeId"), "has_alternative_id"),
    "xref": (XREF, "database_cross_reference"),
    "subset": (in_owl("inSubset"), "in_subset"),
    "consider": (in_owl("consider"), "consider"),
    "shorthand": (in_owl("shorthand"), "shorthand"),
    "scope": (in_owl("hasScope"), "has_scope"),
    "has_synonym_type": (SYNONYM_TYPE, "has_synonym_type"),
    "subsetdef": (in_owl("SubsetProperty"), "subset_property"),
    "synonymtypedef": (in_owl("SynonymTypeProperty"), "synonym_type_property"),
}
PROPERTIES = {
    **{tag: name for tag, (name, _) in _LABELLED.items()},
    "name": rdfs("label"),
    "is_obsolete": owl("deprecated"),
    "remark": rdfs("comment"),
    "comment": rdfs("comment"),
}
LABELS = {
    **dict(_LABELLED.values()),
    **{name: f"has_{scope.lower()}_synonym" for scope, name in SCOPES.items()},
}
"""These come with the properties."""
CHARACTERISTICS = {
    f"is_{word}": f"{word.title().replace('_', '')}ObjectProperty"
    for word in (
        "reflexive",
        "symmetric",
        "asymmetric",
        "transitive",
        "functional",
        "inverse_functional",
    )
}
LANGUAGE = "xml:lang"
"""OBO has no language tags, so this qualifier holds them."""


@cache
def property_for(tag: str) -> str:
    return PROPERTIES.get(tag) or in_owl(tag)


class Identifiers:
    """`frames` tell the prefixes, and which relations stand for one of their cross-references."""

    def __init__(self, frames: list[Frame], lent: Sequence[Frame] = ()) -> None:
        """The frames `lent` by another file count where the file's own say nothing."""
        headers = [*lent[:1], frames[0]]
        self.ontology = headers[0].first("ontology") or "TEMP"
        clauses = (clause for header in headers for clause in header.clauses)
        spaces = (unescaped(c.value).split() for c in clauses if c.tag == "idspace")
        self.spaces = {words[0]: words[1].strip('"<>') for words in spaces if words[1:]}
        self._namespaces = STANDARD_PREFIXES | self.spaces
        self.shorthands: dict[str, str] = {}
        self.iri = cache(self._iri)
        for frame in (*lent, *frames):
            if frame.kind == TYPEDEF and ":" not in (own := frame.first("id") or ":"):
                xrefs = (unescaped(c.value).split() for c in frame.clauses if c.tag == "xref")
                named = [words[0] for words in xrefs if words and ":" in words[0]]
                named.sort(key=lambda xref: not xref.startswith(("BFO:", "RO:")))
                self.shorthands.update(zip([own], named, strict=False))

    def of_the_ontology(self, name: str) -> str:
        return self._checked(name if _IS_AN_IRI.match(name) else f"{OBO}{name}.owl")

    def of_a_version(self, version: str) -> str:
        if _IS_AN_IRI.match(version):
            return self._checked(version)
        return self._checked(f"{OBO}{self.ontology}/{version}/{self.ontology}.owl")

    def _iri(self, identifier: str) -> str:
        identifier = self.shorthands.get(identifier, identifier)
        prefix, colon, local = identifier.partition(":")
        if colon and (namespace := self._namespaces.get(prefix)):
            return self._checked(namespace + local)
        if _IS_AN_IRI.match(identifier):
            return self._checked(identifier)
        if colon:
            return self._checked(f"{OBO}{prefix}{'#' * ('_' in local)}_{local}")
        own = self.ontology if _IS_AN_IRI.match(self.ontology) else OBO + self.ontology
        return self._checked(f"{own.rstrip('#')}#{identifier}")

    def _checked(self, iri: str) -> str:
        return f"<{NOT_IN_AN_IRI.sub(lambda sign: quote(sign[0]), iri)}>"

    def identifier(self, name: str) -> str:
        """The shortest that has the IRI `name`."""
        iri = iri_of(name)[1:-1]
        options = [own for own in self.shorthands if self.iri(own) == f"<{iri}>"]
        for prefix, namespace in self._namespaces.items():
            options += [f"{prefix}:{iri.removeprefix(namespace)}"] * iri.startswith(namespace)
        options += re.sub("#?_", ":", iri.removeprefix(OBO), count=1), iri.rpartition("#")[2]
        return next((each for each in options if each and self.iri(each) == f"<{iri}>"), iri)
