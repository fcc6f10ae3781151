"""The table of syntaxes names these readers, and imports them only when one is needed."""

import re
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from pyoxigraph import RdfFormat

from dllite_asp import limits
from dllite_asp.errors import InputError, Unread
from dllite_asp.formats.dl.parser import parse_script
from dllite_asp.formats.editing.layout import RdfLayout
from dllite_asp.formats.manchester.reader import parse_manchester
from dllite_asp.formats.mappings import oaei
from dllite_asp.formats.mappings.foreign import vet_graph
from dllite_asp.formats.mappings.sssom import parse_sssom
from dllite_asp.formats.obo.reader import parse_obo
from dllite_asp.formats.opened import Opened, Parsed, Written
from dllite_asp.formats.owl.plain import Plain, with_bare_names
from dllite_asp.formats.rdf import bad_lines, loading
from dllite_asp.formats.rdf.lines import table_of_triples
from dllite_asp.formats.rdf.reader import RdfInput
from dllite_asp.formats.sources import STANDARD_STREAM, Input, text_of_a_table
from dllite_asp.formats.spreadsheets.reader import parse_spreadsheet
from dllite_asp.formats.store import Store
from dllite_asp.formats.structural.functional import parse_functional
from dllite_asp.formats.structural.ontology import Ontology
from dllite_asp.formats.structural.owl_xml import parse_owl_xml
from dllite_asp.model.files import stamp_of


def store(file: Input) -> Opened:
    stored = Store.at(file.source).read(file.label)
    return Opened(file.label, parse_script(stored.text, file.label), stored=stored)


def spreadsheet(file: Input) -> Opened:
    text, encoding = text_of_a_table(file.path, file.label)
    sheet = parse_spreadsheet(text, file.label)
    return Opened(file.label, sheet.script, sheet.graph(), sheet=sheet, encoding=encoding)


def alignment(file: Input) -> Opened:
    return Opened(file.label, mappings=oaei.parse_alignment(file.path, file.label, file.base))


def sssom(file: Input) -> Opened:
    text, encoding = text_of_a_table(file.path, file.label)
    mappings = parse_sssom(text, file.label, file.source)
    return Opened(file.label, mappings=mappings, encoding=encoding)


def owl_xml(file: Input) -> Opened:
    return _opened(parse_owl_xml(file.path, file.label, file.base))


def manchester(file: Input) -> Opened:
    return _opened(parse_manchester(file.text(), file.label, file.base))


def ofn(file: Input) -> Opened:
    ontology = parse_functional(file.text(), file.label, file.base)
    return _opened(ontology, ontology)


def obo(file: Input) -> Opened:
    return _opened(*parse_obo(file.text(), file.label, file.base, file.like, file.is_new))


def _opened(ontology: Ontology, written: Written | None = None) -> Opened:
    """`written` is what the editor of its syntax needs, if it has one."""
    plain: list[Plain] = []
    table = table_of_triples(
        ontology.triples(plain if len(ontology.entries) >= limits.BULK else None)
    )
    if not ontology.layout:
        ontology.entries.clear()
    label, told = ontology.label, ontology.evidence()
    graph = RdfInput(table, label, ontology.prefixes, plain=with_bare_names(plain), told=told)
    layout = partial(Parsed, written) if written else None
    return Opened(label, graph=graph, written=written, layout=layout, warnings=ontology.warnings)


def _rdf(syntax: RdfFormat, file: Input) -> Opened:
    source, label, warnings = file.source, file.label, list[str]()
    stamp = stamp_of(source) if source != STANDARD_STREAM else None
    try:
        table, prefixes = loading.load(file.path, syntax, file.base, source.parent)
    except InputError as error:
        if not (error.line and bad_lines.is_a_dump(file.head, syntax)):
            raise
        if not file.skip_bad_lines:
            remedy = bad_lines.REMEDY
            raise InputError(error.cause, remedy=remedy, file=label, line=error.line) from None
        with tempfile.TemporaryDirectory(prefix="dllite-") as folder:
            good = Path(folder, "good")
            skipped = bad_lines.copy_good_lines(file.path, syntax, file.base, good, label)
            warnings.append(Unread(skipped))
            table, prefixes = loading.load(good, syntax, file.base, source.parent)
    graph = RdfInput(table, label, prefixes, quads=syntax.supports_datasets)
    warnings += vet_graph(graph)
    if syntax == RdfFormat.JSON_LD and not graph.keys and re.search(r'"[^@"]+"\s*:', file.head):
        warnings.append(Unread(f"{label} gives no triple. JSON needs a @context to say anything."))
    if not stamp or warnings:
        return Opened(label, graph=graph, warnings=warnings)
    layout = partial(RdfLayout, source.absolute(), syntax.media_type, stamp, table)
    return Opened(label, graph=graph, layout=layout)


_Reader = Callable[[Input], Opened]
turtle: _Reader = partial(_rdf, RdfFormat.TURTLE)
ntriples: _Reader = partial(_rdf, RdfFormat.N_TRIPLES)
trig: _Reader = partial(_rdf, RdfFormat.TRIG)
nquads: _Reader = partial(_rdf, RdfFormat.N_QUADS)
rdf_xml: _Reader = partial(_rdf, RdfFormat.RDF_XML)
json_ld: _Reader = partial(_rdf, RdfFormat.JSON_LD)
