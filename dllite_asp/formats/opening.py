"""Opens an input of any syntax. It may be packed, or standard input."""

from pathlib import Path

from dllite_asp.formats.dl.parser import parse_script
from dllite_asp.formats.opened import Opened
from dllite_asp.formats.packing import unpacked
from dllite_asp.formats.recognising import head_of, syntax_in
from dllite_asp.formats.sources import (
    STANDARD_STREAM,
    SUFFIXES,
    Source,
    Syntax,
    Text,
    text_of,
)


def open_source(source: Source, *, skip_bad_lines: bool = False, full_owl: bool = False) -> Opened:
    if isinstance(source, Text):
        script = parse_script(source.text, source.label, with_owl=True, full_owl=full_owl)
        return Opened(source.label, script)
    label = "<stdin>" if source == STANDARD_STREAM else str(source)
    with unpacked(source, label) as (path, suffix):
        syntax = syntax_in(path, suffix)
        if syntax is Syntax.DL:
            opened = Opened(label, parse_script(text_of(path), label))
        else:
            # To import the other parsers takes longer than to change a small text.
            from dllite_asp.formats.parsers import parsed

            opened = parsed(source, path, syntax, label, skip_bad_lines)
        if not (opened.stored or head_of(path).strip()):
            opened.warnings.append(f"{label} is empty. Check that it is complete.")
        return opened


def suffix_for(source: Path) -> str | None:
    """That with which `write` gives the syntax that a file has, whatever it is called."""
    if source == STANDARD_STREAM or not source.is_file():
        return None
    with unpacked(source, str(source)) as (path, own):
        syntax = syntax_in(path, own)
    if syntax in (Syntax.ALIGNMENT, Syntax.SSSOM):
        return ".rdf" if syntax is Syntax.ALIGNMENT else ".csv" if own == ".csv" else ".tsv"
    fitting = [suffix for suffix, each in SUFFIXES.items() if each is syntax]
    return None if syntax is Syntax.TABLE else own if own in fitting else fitting[0]
