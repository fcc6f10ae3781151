"""A syntax is recognised by the signs with which its files begin."""

import re
from collections.abc import Callable

from dllite_asp.formats.sources import Input, reading

Recogniser = Callable[[Input], bool]
COMMENTS = r"(?:\s++|#[^\n]*+)*+"
XML_PROLOG = r"(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*+(?:\[.*?\]\s*)?>)*+"
_NODE = r"(?:<[^<>\s]*+>|_:[^\s<]++)[ \t]*+"
QUAD = rf'{_NODE}{_NODE}(?:{_NODE}|"(?:[^"\\\n]|\\.)*+"(?:@[\w-]++|\^\^{_NODE})?[ \t]*+){_NODE}\.'
_FRAMES = "Prefix|Ontology|Class|(?:Object|Data|Annotation)Property|Datatype|Individual"


def begins_with(pattern: str) -> Recogniser:
    """In the regular expression, a dot matches a line break too."""
    return lambda file: bool(re.match(pattern, file.head, re.DOTALL))


turtle = begins_with(rf"{COMMENTS}(?:@prefix|@base|PREFIX\s|BASE\s)")
nquads = begins_with(COMMENTS + QUAD)
xml = begins_with(r"\s*<(?:\?xml|!DOCTYPE|!--|[\w:.-]+\s+[\w:.-]+\s*=)")
json = begins_with(r'\s*(?:\{\s*["}]|\[\s*(?:\{|\]\s*$))')
owl_xml = begins_with(rf"{XML_PROLOG}<(?:\w+:)?Ontology(?=[\s>])(?![^>]*rdf:about)")
manchester = begins_with(rf"{COMMENTS}(?:{_FRAMES}):(?:\s|$)")
obo = begins_with(r"(?:\s++|![^\n]*+)*+(?:(?:format-version|ontology): |\[(?:Term|Typedef)\])")
functional = begins_with(
    COMMENTS + r"(?:Prefix\s*\([^()]*=|Ontology\s*\(\s*(?:<|\w*:|\w+\s*\(|#|\)))"
)
alignment = begins_with(
    rf"{XML_PROLOG}(?:<[\w:]*RDF\s[^>]*>{XML_PROLOG})?<(?:\w+:)?Alignment[\s>]"
    rf"|{XML_PROLOG}<[\w:]*RDF\s[^>]*heterogeneity/alignment.*?<(?:\w+:)?Alignment[\s>]"
)


def store(file: Input) -> bool:
    with reading(file.path), file.path.open("rb") as content:
        return begins_a_store(content.read(12))


def begins_a_store(start: bytes) -> bool:
    return start[8:12] == b"DUCK"
