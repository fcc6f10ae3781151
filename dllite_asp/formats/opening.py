"""Recognises the syntax of an input, and opens it. It may be packed, or be standard input."""

import re
from pathlib import Path

from dllite_asp.errors import InputError
from dllite_asp.formats import syntaxes
from dllite_asp.formats.dl.parser import parse_script
from dllite_asp.formats.opened import Opened
from dllite_asp.formats.packing import unpacked
from dllite_asp.formats.recognising import COMMENTS, QUAD
from dllite_asp.formats.sources import STANDARD_STREAM, Input, Source, Text, encoding_of
from dllite_asp.formats.syntaxes import SYNTAXES, TRIG, TURTLE, Syntax, Trust
from dllite_asp.model.files import File, stamp_of

_GRAPH = r"(?im)^[ \t]*(?:GRAPH\s+)?(?:<[^<>\s]*>|[\w.-]*:[\w.-]*)?\s*\{"
_DL_LINE = r"(?m)^[^#\"\n]*(?:⊑|<=|\w\(.*\)\s*$)|^\s*(?:role|attribute|concept|funct)\s+[^:\s]"
_TRIPLE = rf"(?i){COMMENTS}(?:<[^<>\s]*>\s*[<a]|_:|\[|prefix\s)"


def open_source(
    source: Source,
    *,
    skip_bad_lines: bool = False,
    full_owl: bool = False,
    like: object = None,
    is_new: bool = False,
) -> Opened:
    if isinstance(source, Text):
        script = parse_script(source.text, source.label, with_owl=True, full_owl=full_owl)
        return Opened(source.label, script)
    label = "<stdin>" if source == STANDARD_STREAM else str(source)
    place = None if source == STANDARD_STREAM else source.resolve()
    stamp = stamp_of(place) if place else None
    with unpacked(source, label) as (path, suffix):
        file = Input(source, path, suffix, label, skip_bad_lines, like, is_new)
        syntax = _syntax_of(file)
        if not syntax.read:
            cause = f"a {syntax.name} cannot be an input"
            raise InputError(cause, remedy="Give the knowledge base itself.", file=label)
        opened = syntax.read(file)
        if not opened.stored:
            encoding = opened.encoding or encoding_of(path)
            opened.file = File(label, place, stamp, syntax.name, _suffix(syntax, suffix), encoding)
        if not syntax.edit:
            opened.layout = None
        if not (opened.stored or file.head.strip()):
            opened.warnings.append(f"{label} is empty. Check that it is complete.")
        return opened


def suffix_for(source: Path) -> str | None:
    """Gives a suffix with which `write` gives the syntax that a file has, whatever it is called."""
    if source == STANDARD_STREAM or not source.is_file():
        return None
    with unpacked(source, str(source)) as (path, own):
        syntax = _syntax_of(Input(source, path, own, str(source)))
    return _suffix(syntax, own)


def _suffix(syntax: Syntax, own: str) -> str | None:
    return None if not syntax.write else own if own in syntax.suffixes else syntax.suffixes[0]


def _syntax_of(file: Input) -> Syntax:
    """The content counts before the suffix, since `.owl` can hold any syntax."""
    syntax = next((row for row in reversed(SYNTAXES) if row.claims(file)), None) or _guessed(file)
    if syntax is TURTLE and (file.suffix in TRIG.suffixes or _has_a_graph(file.head)):
        return TRIG
    return syntax


def _has_a_graph(head: str) -> bool:
    return "{" in head and bool(re.search(_GRAPH, re.sub(r'(?s)""".*?(?:"""|$)', "", head)))


def _guessed(file: Input) -> Syntax:
    """Files in `.dl` and dumps of triples begin with no sure sign."""
    named = syntaxes.by_suffix().get(file.suffix)
    if named and named.trust is not Trust.HINTS:
        return named
    if named and re.fullmatch(COMMENTS, file.head):
        remedy = "Check that it is complete."
        raise InputError("the file is empty", remedy=remedy, file=str(file.path))
    if re.search(f"(?m)^{QUAD}", file.head):
        return syntaxes.N_QUADS
    if re.search(_DL_LINE, file.head):
        return syntaxes.DL
    return named if named and not re.match(_TRIPLE, file.head) else TURTLE
