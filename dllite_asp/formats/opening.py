"""Opens an input of any syntax, which its content tells. It may be gzipped, or standard input."""

import gzip
import re
import shutil
import sys
import tempfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from dllite_asp import clock, limits
from dllite_asp.errors import InputError
from dllite_asp.formats.alignments import Alignment, parse_alignment
from dllite_asp.formats.dl.parser import parse_script
from dllite_asp.formats.dl.reader import DlInput
from dllite_asp.formats.dl.syntax import Script
from dllite_asp.formats.rdf import loading
from dllite_asp.formats.rdf.reader import RdfInput
from dllite_asp.formats.sources import (
    STANDARD_STREAM,
    SUFFIXES,
    Source,
    Syntax,
    Text,
    check_input,
    chunks_of,
    reading,
    suffix_of,
    text_of,
)
from dllite_asp.formats.spreadsheets import parse_spreadsheet
from dllite_asp.formats.store import Store, Stored
from dllite_asp.formats.structural.functional import parse_functional
from dllite_asp.formats.structural.manchester import parse_manchester
from dllite_asp.formats.structural.ontology import Ontology
from dllite_asp.formats.structural.owl_xml import parse_owl_xml
from dllite_asp.model.document import Triple
from dllite_asp.model.vocabulary import TYPE, owl

_PRELUDE = r"(?:\s++|#[^\n]*+)*+"
_XML_PRELUDE = r"(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*+(?:\[.*?\]\s*)?>)*+"
_SIGNS = {
    Syntax.FUNCTIONAL: _PRELUDE
    + r"(?:Prefix\s*\([^()]*=|Ontology\s*\(\s*(?:<|\w*:|\w+\s*\(|#|\)))",
    Syntax.MANCHESTER: rf"{_PRELUDE}(?:Prefix|Ontology|Class|ObjectProperty|Individual):(?:\s|$)",
    Syntax.JSON_LD: r'\s*(?:\{\s*["}]|\[\s*(?:\{|\]\s*$))',
    Syntax.OWL_XML: rf"{_XML_PRELUDE}<(?:\w+:)?Ontology\s(?![^>]*rdf:about)",
    Syntax.ALIGNMENT: _XML_PRELUDE
    + rf"(?:<[\w:]*RDF\s[^>]*>{_XML_PRELUDE})?<(?:\w+:)?Alignment[\s>]",
    Syntax.RDF_XML: r"\s*<(?:\?xml|!DOCTYPE|!--|[\w:.-]+\s+[\w:.-]+\s*=)",
    Syntax.TURTLE: rf"{_PRELUDE}(?:@prefix|@base|PREFIX\s|BASE\s)",
}
_DL_LINE = r"(?m)^[^#\"\n]*(?:⊑|<=|\w\(.*\)\s*$)|^\s*(?:role|attribute|concept|funct)\s+[^:\s]"


@dataclass
class Opened:
    """A text can have both a script and, in its `rdf` lines, a graph."""

    label: str
    script: Script | None = None
    graph: RdfInput | None = None
    stored: Stored | None = None
    ontology: Ontology | None = None
    alignment: Alignment | None = None

    @property
    def is_typed(self) -> bool:
        """Whether it is `.dl` that a person may have written. Only there is a word a label."""
        return bool(self.script and self.script.lines and not (self.stored or self.alignment))

    def ontology_iris(self) -> list[str]:
        return [
            s if p == TYPE else o
            for s, p, o in self._header()
            if o == owl("Ontology") or p == owl("versionIRI")
        ]

    def imports(self) -> list[str]:
        """A store holds what its ontology imported."""
        return [] if self.stored else sorted(o for _, p, o in self._header() if p == owl("imports"))

    def _header(self) -> Iterable[Triple]:
        if self.script and self.script.triples:
            return DlInput(replace(self.script, sentences=[]), {}).triples()
        return self.graph.triples if self.graph else ()


def open_source(source: Source) -> Opened:
    if isinstance(source, Text):
        return Opened(source.label, parse_script(source.text, source.label, with_owl=True))
    label = "<stdin>" if source == STANDARD_STREAM else str(source)
    with _unpacked(source, label) as path:
        syntax, base = _syntax_in(path, suffix_of(source)), source.absolute().as_uri()
        if syntax is Syntax.STORE:
            stored = Store.at(source).read(label)
            return Opened(label, parse_script(stored.text, label), stored=stored)
        if syntax in (Syntax.DL, Syntax.TABLE):
            parse = parse_script if syntax is Syntax.DL else parse_spreadsheet
            if isinstance(parsed := parse(text_of(path), label), Script):
                return Opened(label, parsed)
            return Opened(label, graph=RdfInput(loading.table_of_triples(parsed), label, {}))
        if syntax is Syntax.ALIGNMENT:
            script, alignment = parse_alignment(path, label, base)
            return Opened(label, script, alignment=alignment)
        if syntax is Syntax.OWL_XML:
            ontology = parse_owl_xml(path, label, base)
        elif syntax in (Syntax.FUNCTIONAL, Syntax.MANCHESTER):
            parse_text = parse_functional if syntax is Syntax.FUNCTIONAL else parse_manchester
            ontology = parse_text(text_of(path), label, base)
        else:
            table, prefixes = loading.load(path, syntax, base, source.parent)
            return Opened(label, graph=RdfInput(table, label, prefixes))
        graph = RdfInput(loading.table_of_triples(ontology.triples()), label, ontology.prefixes)
        return Opened(label, graph=graph, ontology=ontology)


def suffix_for(source: Path) -> str | None:
    """That with which `write` gives the syntax that a file has, whatever it is called."""
    if source == STANDARD_STREAM or not source.is_file():
        return None
    with _unpacked(source, str(source)) as path:
        syntax = _syntax_in(path, own := suffix_of(source))
    if syntax is Syntax.ALIGNMENT:
        return ".rdf"
    fitting = [suffix for suffix, each in SUFFIXES.items() if each is syntax]
    return None if syntax is Syntax.TABLE else own if own in fitting else fitting[0]


def _syntax_in(path: Path, suffix: str) -> Syntax:
    by_suffix = SUFFIXES.get(suffix)
    with reading(path), path.open("rb") as file:
        if by_suffix is Syntax.STORE or file.read(12).endswith(b"DUCK"):
            return Syntax.STORE
    if by_suffix is Syntax.TABLE:
        return by_suffix
    start = next(chunks_of(path, _HEAD_BYTES), "")
    for syntax, sign in _SIGNS.items():
        if re.match(sign, start, re.DOTALL):
            return syntax
    if by_suffix in (Syntax.DL, Syntax.TURTLE, Syntax.N_TRIPLES):
        return by_suffix
    if re.fullmatch(_PRELUDE, start) and by_suffix:
        raise InputError("the file is empty", remedy="Check that it is complete.", file=str(path))
    if re.search(_DL_LINE, start):
        return Syntax.DL
    if by_suffix and not re.match(rf"(?i){_PRELUDE}(?:<[^<>\s]*>\s*[<a]|_:|\[|prefix\s)", start):
        return by_suffix
    return Syntax.TURTLE


_HEAD_BYTES = 1 << 16


@contextmanager
def _unpacked(source: Path, label: str) -> Iterator[Path]:
    """A plain file that can be read more than once. Errors in it get the user's `label`."""
    if source != STANDARD_STREAM:
        check_input(source)
    with tempfile.TemporaryDirectory(prefix="dllite-") as folder:
        path = source
        try:
            with reading(source):
                if source == STANDARD_STREAM or not source.is_file():
                    path = Path(folder, "piped")
                    with path.open("wb") as copy, ExitStack() as stack:
                        piped = (
                            sys.stdin.buffer
                            if source == STANDARD_STREAM
                            else stack.enter_context(source.open("rb"))
                        )
                        shutil.copyfileobj(piped, copy)
                with path.open("rb") as file:
                    packed = file.read(2) == b"\x1f\x8b"
                if packed:
                    path = _gunzipped(path, Path(folder, "unpacked"), label)
            yield path
        except InputError as error:
            if error.file is None or not error.file.startswith(folder):
                raise
            raise InputError(
                error.cause, remedy=error.remedy, file=label, line=error.line
            ) from None


def _gunzipped(path: Path, target: Path, label: str) -> Path:
    allowance = max(limits.UNPACKED_BYTES, limits.UNPACKED_GROWTH * path.stat().st_size)
    try:
        with gzip.open(path) as packed, target.open("wb") as file:
            while chunk := packed.read(1 << 22):
                clock.check_time()
                if file.tell() + len(chunk) > allowance:
                    cause = f"the file unpacks to more than {limits.UNPACKED_GROWTH} times its size"
                    raise limits.exceeded(cause, label)
                file.write(chunk)
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        cause = f"the gzip file is damaged or cut off: {error}"
        raise InputError(cause, remedy="Check that it is complete.", file=label) from None
    return target
