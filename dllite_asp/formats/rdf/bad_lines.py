"""Dumps with a statement on each line, of which some are bad."""

import re
from collections.abc import Iterator
from pathlib import Path

import pyoxigraph
from pyoxigraph import RdfFormat

from dllite_asp import limits
from dllite_asp.clock import on_the_clock
from dllite_asp.errors import InputError
from dllite_asp.formats.names import listed
from dllite_asp.formats.rdf.lines import CANONICAL
from dllite_asp.formats.rdf.loading import cause_of
from dllite_asp.formats.sources import encoding_of, reading

REMEDY = "Correct the line, or give --skip-bad-lines to leave out all such lines."
_DIRECTIVE = re.compile(r"\s*(?:@prefix|@base|(?i:prefix|base)\s)")
_UNFINISHED = re.compile(r"(?m)[;,\[(]\s*$|\"\"\"|\'\'\'|^\s+[^\s#]")
_NO_TEXT = re.compile("[\udc80-\udcff]")


def is_a_dump(head: str, syntax: RdfFormat) -> bool:
    """Many dumps are called Turtle. In other Turtle, to skip a line could misread the next."""
    if syntax != RdfFormat.TURTLE:
        return syntax in (RdfFormat.N_TRIPLES, RdfFormat.N_QUADS)
    return not _UNFINISHED.search(head.rpartition("\n")[0])


def copy_good_lines(path: Path, syntax: RdfFormat, base: str, copy: Path, label: str) -> str:
    """Gives the warning for the others. Each line keeps its number."""
    canonical = re.compile(CANONICAL[syntax == RdfFormat.N_QUADS])
    directives, bad, good, first = "", list[str](), 0, ""
    with reading(path), copy.open("w", encoding="utf-8") as out:
        for number, line in enumerate(on_the_clock(_lines(path)), start=1):
            fault = "it is no UTF-8" if _NO_TEXT.search(line) else None
            if len(line) > limits.LINE_BYTES:
                fault = "it is too long"
            if not (fault or canonical.fullmatch(line)):
                fault = _fault_in(directives + line, syntax, base)
            if fault and syntax == RdfFormat.TURTLE and _UNFINISHED.search(line):
                cause = "a statement seems to go on over several lines, so none can be skipped"
                raise InputError(cause, remedy="Correct the file.", file=label, line=number)
            if fault:
                bad.append(str(number))
                first = first or fault
            elif _DIRECTIVE.match(line):
                directives += f"{line}\n"
            else:
                good += bool(line.strip()) and not line.startswith("#")
            out.write("\n" if fault else f"{line}\n")
    if bad and not good:
        cause = f"no line is a statement in {syntax.name}: {first}"
        raise InputError(cause, remedy="Check the syntax.", file=label, line=int(bad[0]))
    lines, them = ("lines", "them") if bad[1:] else ("line", "it")
    return (
        f"{label}: skipped {len(bad):,} bad {lines}, and the result lacks {them}: "
        f"{lines} {listed(bad)}. The first: {first}"
    )


def _lines(path: Path) -> Iterator[str]:
    codec, mark, _ = encoding_of(path)
    with path.open(encoding=codec, errors="surrogateescape") as file:
        file.read(bool(mark))
        while line := file.readline(limits.LINE_BYTES + 1):
            yield line.removesuffix("\n")
            while line and not line.endswith("\n"):
                line = file.readline(limits.LINE_BYTES)


def _fault_in(text: str, syntax: RdfFormat, base: str) -> str | None:
    try:
        quads = list(pyoxigraph.parse(text, syntax, base_iri=base))
    except SyntaxError as error:
        return cause_of(error)
    nested = any(isinstance(quad.object, pyoxigraph.Triple) for quad in quads)
    return "it has a triple term of RDF 1.2" if nested else None
