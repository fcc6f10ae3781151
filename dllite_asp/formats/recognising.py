"""Tells the syntax of a file by its content, since `.owl` can hold any."""

import re
from pathlib import Path

from dllite_asp.errors import InputError
from dllite_asp.formats.mappings.sssom import is_sssom
from dllite_asp.formats.sources import SUFFIXES, Syntax, encoding_of, reading

_HEAD_CHARACTERS = 1 << 16
_PRELUDE = r"(?:\s++|#[^\n]*+)*+"
_XML_PRELUDE = r"(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*+(?:\[.*?\]\s*)?>)*+"
_NODE = r"(?:<[^<>\s]*+>|_:[^\s<]++)[ \t]*+"
_QUAD = rf'{_NODE}{_NODE}(?:{_NODE}|"(?:[^"\\\n]|\\.)*+"(?:@[\w-]++|\^\^{_NODE})?[ \t]*+){_NODE}\.'
_GRAPH = r"(?im)^[ \t]*(?:GRAPH\s+)?(?:<[^<>\s]*>|[\w.-]*:[\w.-]*)?\s*\{"
_FRAMES = "Prefix|Ontology|Class|(?:Object|Data|Annotation)Property|Datatype|Individual"
_SIGNS = {
    Syntax.FUNCTIONAL: _PRELUDE
    + r"(?:Prefix\s*\([^()]*=|Ontology\s*\(\s*(?:<|\w*:|\w+\s*\(|#|\)))",
    Syntax.MANCHESTER: rf"{_PRELUDE}(?:{_FRAMES}):(?:\s|$)",
    Syntax.OBO: r"(?:\s++|![^\n]*+)*+(?:(?:format-version|ontology): |\[(?:Term|Typedef)\])",
    Syntax.JSON_LD: r'\s*(?:\{\s*["}]|\[\s*(?:\{|\]\s*$))',
    Syntax.OWL_XML: rf"{_XML_PRELUDE}<(?:\w+:)?Ontology(?=[\s>])(?![^>]*rdf:about)",
    Syntax.ALIGNMENT: _XML_PRELUDE
    + rf"(?:<[\w:]*RDF\s[^>]*>{_XML_PRELUDE})?<(?:\w+:)?Alignment[\s>]"
    + rf"|{_XML_PRELUDE}<[\w:]*RDF\s[^>]*heterogeneity/alignment.*?<(?:\w+:)?Alignment[\s>]",
    Syntax.RDF_XML: r"\s*<(?:\?xml|!DOCTYPE|!--|[\w:.-]+\s+[\w:.-]+\s*=)",
    Syntax.TURTLE: rf"{_PRELUDE}(?:@prefix|@base|PREFIX\s|BASE\s)",
    Syntax.N_QUADS: _PRELUDE + _QUAD,
}
_BY_SUFFIX = (Syntax.DL, Syntax.TURTLE, Syntax.N_TRIPLES, Syntax.TRIG, Syntax.N_QUADS, Syntax.OBO)
_DL_LINE = r"(?m)^[^#\"\n]*(?:⊑|<=|\w\(.*\)\s*$)|^\s*(?:role|attribute|concept|funct)\s+[^:\s]"
_OTHERS = {
    "a web page": r"(?i)\s*(?:<\?xml[^>]*>\s*)?<(?:!DOCTYPE html|html[\s>])",
    "a pointer of Git LFS": r"version https://git-lfs",
    "an OBO Graph in JSON": r'\s*\{\s*"graphs"\s*:\s*\[',
    "TriX": rf"{_XML_PRELUDE}<(?i:trix)[\s>]",
    "in the binary format HDT": r"\$HDT",
}


def syntax_in(path: Path, suffix: str) -> Syntax:
    by_suffix = SUFFIXES.get(suffix)
    with reading(path), path.open("rb") as file:
        if by_suffix is Syntax.STORE or file.read(12).endswith(b"DUCK"):
            return Syntax.STORE
    start = head_of(path)
    if is_sssom(start):
        return Syntax.SSSOM
    if by_suffix is Syntax.TABLE:
        return by_suffix
    for what, sign in _OTHERS.items():
        if re.match(sign, start, re.DOTALL):
            remedy = "Check that it is the right file, or convert it to a syntax of OWL."
            raise InputError(f"this file is {what}", remedy=remedy, file=str(path))
    syntax = next((s for s, sign in _SIGNS.items() if re.match(sign, start, re.DOTALL)), None)
    syntax = syntax or _without_a_sign(start, by_suffix, path)
    if syntax is Syntax.TURTLE and (by_suffix is Syntax.TRIG or _has_a_graph(start)):
        return Syntax.TRIG
    return syntax


def _has_a_graph(start: str) -> bool:
    return "{" in start and bool(re.search(_GRAPH, re.sub(r'(?s)""".*?(?:"""|$)', "", start)))


def _without_a_sign(start: str, by_suffix: Syntax | None, path: Path) -> Syntax:
    if by_suffix in _BY_SUFFIX:
        return by_suffix
    if re.fullmatch(_PRELUDE, start) and by_suffix:
        raise InputError("the file is empty", remedy="Check that it is complete.", file=str(path))
    if re.search(f"(?m)^{_QUAD}", start):
        return Syntax.N_QUADS
    if re.search(_DL_LINE, start):
        return Syntax.DL
    if by_suffix and not re.match(rf"(?i){_PRELUDE}(?:<[^<>\s]*>\s*[<a]|_:|\[|prefix\s)", start):
        return by_suffix
    return Syntax.TURTLE


def head_of(path: Path, size: int = _HEAD_CHARACTERS) -> str:
    """A wrong byte is for the reader of the syntax to judge."""
    with reading(path), path.open(encoding=encoding_of(path), errors="replace", newline="") as file:
        try:
            return file.read(size)
        except UnicodeError:
            return ""
