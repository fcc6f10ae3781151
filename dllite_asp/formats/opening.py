"""Opens an input of any syntax. It may be packed, or standard input."""

import tempfile
from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path

from dllite_asp import limits
from dllite_asp.errors import InputError
from dllite_asp.formats.dl.parser import parse_script
from dllite_asp.formats.dl.reader import DlInput
from dllite_asp.formats.dl.syntax import Script
from dllite_asp.formats.editing.layout import EDITABLE, RdfLayout, stamp_of
from dllite_asp.formats.mappings import oaei
from dllite_asp.formats.mappings.cells import Mappings
from dllite_asp.formats.mappings.sssom import parse_sssom
from dllite_asp.formats.obo.reader import parse_obo
from dllite_asp.formats.owl.header import IMPORTS, iris_of
from dllite_asp.formats.owl.plain import Plain, with_bare_names
from dllite_asp.formats.packing import unpacked
from dllite_asp.formats.rdf import bad_lines, loading
from dllite_asp.formats.rdf.lines import table_of_triples
from dllite_asp.formats.rdf.reader import RdfInput
from dllite_asp.formats.recognising import head_of, syntax_in
from dllite_asp.formats.sources import (
    STANDARD_STREAM,
    SUFFIXES,
    WITH_GRAPHS,
    Source,
    Syntax,
    Text,
    text_of,
    text_of_a_table,
)
from dllite_asp.formats.spreadsheets.reader import Spreadsheet, parse_spreadsheet
from dllite_asp.formats.store import Store, Stored
from dllite_asp.formats.structural.functional import parse_functional
from dllite_asp.formats.structural.manchester_input import parse_manchester
from dllite_asp.formats.structural.ontology import Ontology
from dllite_asp.formats.structural.owl_xml import parse_owl_xml
from dllite_asp.model.document import Layout, Triple
from dllite_asp.model.knowledge_base import KnowledgeBase


@dataclass
class Opened:
    """A text can have both a script and, in its `rdf` lines, a graph."""

    label: str
    script: Script | None = None
    graph: RdfInput | None = None
    stored: Stored | None = None
    ontology: Ontology | None = None
    mappings: Mappings | None = None
    sheet: Spreadsheet | None = None
    layout: Callable[[KnowledgeBase], Layout] | None = None
    """Of an RDF file, given what it came to."""
    warnings: list[str] = field(default_factory=list)

    @property
    def is_typed(self) -> bool:
        """Whether it is `.dl` that a person may have written. Only there is a word a label."""
        return bool(self.script and self.script.lines and not self.stored)

    def ontology_iris(self) -> list[str]:
        return iris_of(self._header)

    def imports(self) -> list[str]:
        """A store holds what its ontology imported."""
        return [] if self.stored else sorted(o for _, p, o in self._header if p == IMPORTS)

    @cached_property
    def _header(self) -> Collection[Triple]:
        if self.script and self.script.triples:
            return DlInput(replace(self.script, sentences=[]), {}).triples()
        return self.graph.header() if self.graph else ()


def open_source(source: Source, *, skip_bad_lines: bool = False) -> Opened:
    if isinstance(source, Text):
        return Opened(source.label, parse_script(source.text, source.label, with_owl=True))
    label = "<stdin>" if source == STANDARD_STREAM else str(source)
    with unpacked(source, label) as (path, suffix):
        syntax = syntax_in(path, suffix)
        if syntax in (*loading.FORMATS, Syntax.JSON_LD):
            opened = _open_rdf(source, path, syntax, label, skip_bad_lines)
        else:
            opened = _open_other(source, path, syntax, label)
        if not (opened.stored or head_of(path).strip()):
            opened.warnings.append(f"{label} is empty. Check that it is complete.")
        return opened


def _open_other(source: Path, path: Path, syntax: Syntax, label: str) -> Opened:
    base = source.absolute().as_uri()
    match syntax:
        case Syntax.STORE:
            stored = Store.at(source).read(label)
            return Opened(label, parse_script(stored.text, label), stored=stored)
        case Syntax.DL:
            return Opened(label, parse_script(text_of(path), label))
        case Syntax.TABLE:
            sheet = parse_spreadsheet(text_of_a_table(path, label), label)
            return Opened(label, sheet.script, sheet.graph(), sheet=sheet)
        case Syntax.ALIGNMENT:
            return Opened(label, mappings=oaei.parse_alignment(path, label, base))
        case Syntax.SSSOM:
            return Opened(label, mappings=parse_sssom(text_of_a_table(path, label), label, source))
        case Syntax.OWL_XML:
            ontology = parse_owl_xml(path, label, base)
        case Syntax.FUNCTIONAL:
            ontology = parse_functional(text_of(path), label, base)
        case Syntax.MANCHESTER:
            ontology = parse_manchester(text_of(path), label, base)
        case Syntax.OBO:
            ontology = parse_obo(text_of(path), label, base)
        case _:
            cause = f"a {syntax.value} cannot be an input"
            raise InputError(cause, remedy="Give the knowledge base itself.", file=label)
    plain: list[Plain] = []
    table = table_of_triples(
        ontology.triples(plain if len(ontology.entries) >= limits.BULK else None)
    )
    if not ontology.layout:
        ontology.entries.clear()
    graph = RdfInput(table, label, ontology.prefixes, plain=with_bare_names(plain))
    return Opened(label, graph=graph, ontology=ontology, warnings=ontology.warnings)


def _open_rdf(source: Path, path: Path, syntax: Syntax, label: str, skip: bool) -> Opened:
    base, warnings = source.absolute().as_uri(), []
    stamp = stamp_of(source) if syntax in EDITABLE and source != STANDARD_STREAM else None
    try:
        table, prefixes = loading.load(path, syntax, base, source.parent)
    except InputError as error:
        if not (error.line and bad_lines.is_a_dump(path, syntax)):
            raise
        if not skip:
            remedy = bad_lines.REMEDY
            raise InputError(error.cause, remedy=remedy, file=label, line=error.line) from None
        with tempfile.TemporaryDirectory(prefix="dllite-") as folder:
            good = Path(folder, "good")
            warnings.append(bad_lines.copy_good_lines(path, syntax, base, good, label))
            table, prefixes = loading.load(good, syntax, base, source.parent)
    graph = RdfInput(table, label, prefixes, quads=syntax in WITH_GRAPHS)
    if graph.uses(f"<{oaei.NAMESPACE}{end}entity1>" for end in ("", "#")):
        warnings.append(
            f"{label} holds an alignment, whose cells are read as plain facts here. For them to "
            "count as mappings, give it as the Alignment API writes it, in XML, or as SSSOM."
        )
    if not stamp or warnings:
        return Opened(label, graph=graph, warnings=warnings)
    return Opened(
        label, graph=graph, layout=partial(RdfLayout, source.absolute(), syntax, stamp, table)
    )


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
