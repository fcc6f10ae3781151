"""Hands a file to the parser of its syntax."""

import tempfile
from functools import partial
from pathlib import Path

from dllite_asp import limits
from dllite_asp.errors import InputError
from dllite_asp.formats.dl.parser import parse_script
from dllite_asp.formats.editing.layout import EDITABLE, RdfLayout, stamp_of
from dllite_asp.formats.mappings import oaei
from dllite_asp.formats.mappings.sssom import parse_sssom
from dllite_asp.formats.obo.reader import OboOntology, parse_obo
from dllite_asp.formats.obo.writer import OboLayout
from dllite_asp.formats.opened import Opened
from dllite_asp.formats.owl.plain import Plain, with_bare_names
from dllite_asp.formats.rdf import bad_lines, loading
from dllite_asp.formats.rdf.lines import table_of_triples
from dllite_asp.formats.rdf.reader import RdfInput
from dllite_asp.formats.sources import (
    STANDARD_STREAM,
    WITH_GRAPHS,
    Syntax,
    text_of,
    text_of_a_table,
)
from dllite_asp.formats.spreadsheets.reader import parse_spreadsheet
from dllite_asp.formats.store import Store
from dllite_asp.formats.structural.functional import parse_functional
from dllite_asp.formats.structural.layout import FunctionalLayout
from dllite_asp.formats.structural.manchester_input import parse_manchester
from dllite_asp.formats.structural.owl_xml import parse_owl_xml


def parsed(source: Path, path: Path, syntax: Syntax, label: str, skip_bad_lines: bool) -> Opened:
    """`path` is `source` once it is unpacked."""
    if syntax in (*loading.FORMATS, Syntax.JSON_LD):
        return _open_rdf(source, path, syntax, label, skip_bad_lines)
    return _open_other(source, path, syntax, label)


def _open_other(source: Path, path: Path, syntax: Syntax, label: str) -> Opened:
    base = source.absolute().as_uri()
    match syntax:
        case Syntax.STORE:
            stored = Store.at(source).read(label)
            return Opened(label, parse_script(stored.text, label), stored=stored)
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
    opened = Opened(label, graph=graph, ontology=ontology, warnings=ontology.warnings)
    if isinstance(ontology, OboOntology):
        opened.layout = partial(OboLayout, ontology.text)
    elif ontology.layout:
        opened.layout = partial(FunctionalLayout, ontology)
    return opened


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
