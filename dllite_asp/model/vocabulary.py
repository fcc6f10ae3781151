"""The IRIs that RDF and OWL reserve."""

import re
from collections.abc import Callable
from functools import cache

OBO = "http://purl.obolibrary.org/obo/"
STANDARD_PREFIXES = {
    "owl": "http://www.w3.org/2002/07/owl#",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
}
NUMBERED = re.compile(r"ns[0-9]+")
"""This matches the prefixes that are generated for namespaces without one."""
_SWRL = "http://www.w3.org/2003/11/swrl#"


def _iris_in(namespace: str) -> Callable[[str], str]:
    return cache(lambda local: f"<{namespace}{local}>")


owl = _iris_in(STANDARD_PREFIXES["owl"])
rdf = _iris_in(STANDARD_PREFIXES["rdf"])
rdfs = _iris_in(STANDARD_PREFIXES["rdfs"])
xsd = _iris_in(STANDARD_PREFIXES["xsd"])
swrl = _iris_in(_SWRL)
TYPE, FIRST, REST, NIL = map(rdf, ("type", "first", "rest", "nil"))
THING, NOTHING = owl("Thing"), owl("Nothing")
LITERAL = rdfs("Literal")
RULE = swrl("Imp")
TOP_PROPERTIES = (owl("topObjectProperty"), owl("topDataProperty"))
BOTTOM_PROPERTIES = (owl("bottomObjectProperty"), owl("bottomDataProperty"))
ANNOTATION_PROPERTIES = frozenset(
    {
        *map(rdfs, ("label", "comment", "seeAlso", "isDefinedBy")),
        *map(owl, ("deprecated", "versionInfo", "priorVersion")),
        *map(owl, ("backwardCompatibleWith", "incompatibleWith")),
    }
)

_RESERVED = tuple(f"<{namespace}" for namespace in (*STANDARD_PREFIXES.values(), _SWRL))
_NO_OWN_NAMES = (*_RESERVED, '"', "_:")
_XSD = xsd("")[:-1]
_OTHER_DATATYPES = frozenset(
    {
        LITERAL,
        *map(owl, ("real", "rational")),
        *map(rdf, ("PlainLiteral", "XMLLiteral", "langString", "HTML", "JSON")),
    }
)


def is_reserved(name: str) -> bool:
    return name.startswith(_RESERVED)


def is_own_name(term: str) -> bool:
    """Tell whether a term is a name outside the reserved namespaces."""
    return not term.startswith(_NO_OWN_NAMES)


def is_standard_datatype(name: str) -> bool:
    return name.startswith(_XSD) or name in _OTHER_DATATYPES
