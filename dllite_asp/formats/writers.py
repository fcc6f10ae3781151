"""The table of syntaxes names these writers, and imports them only when one is needed."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from pyoxigraph import RdfFormat

from dllite_asp.errors import InputError
from dllite_asp.formats.differing import states_to_compare
from dllite_asp.formats.drafts import Output
from dllite_asp.formats.editing.editor import write_into_original
from dllite_asp.formats.manchester.writer import manchester_text
from dllite_asp.formats.obo.reader import OboText
from dllite_asp.formats.obo.writer import edited_obo, obo_text
from dllite_asp.formats.opened import Parsed
from dllite_asp.formats.owl.trees import sayable
from dllite_asp.formats.rdf.graph import Graph, graph_of
from dllite_asp.formats.rdf.json_ld import write_json_ld
from dllite_asp.formats.rdf.quads import write_nquads, write_ntriples, write_trig
from dllite_asp.formats.rdf.turtle import write_turtle
from dllite_asp.formats.rdf.xml_output import XmlWriter
from dllite_asp.formats.sparql_update import update_text
from dllite_asp.formats.spreadsheets.writer import write_table
from dllite_asp.formats.structural.functional import ofn_text
from dllite_asp.formats.structural.layout import edited_ofn
from dllite_asp.formats.structural.listing import ontology_of
from dllite_asp.formats.structural.ontology import Ontology
from dllite_asp.formats.structural.owl_xml import owl_xml_text
from dllite_asp.model.knowledge_base import KnowledgeBase

_Writer = Callable[[KnowledgeBase, Output], None]
_Editor = Callable[[KnowledgeBase, Output], bool]


def _graph(write: Callable[[Graph, Path], None], kb: KnowledgeBase, out: Output) -> None:
    write(graph_of(kb), out.draft)


def _axioms(text: Callable[[Ontology], Iterable[str]], kb: KnowledgeBase, out: Output) -> None:
    out.write(text(ontology_of(kb, out)))


def rdf_xml(kb: KnowledgeBase, out: Output) -> None:
    out.write(XmlWriter(graph_of(kb)).pieces())


turtle: _Writer = partial(_graph, write_turtle)
ntriples: _Writer = partial(_graph, write_ntriples)
trig: _Writer = partial(_graph, write_trig)
nquads: _Writer = partial(_graph, write_nquads)
json_ld: _Writer = partial(_graph, write_json_ld)
ofn: _Writer = partial(_axioms, ofn_text)
owl_xml: _Writer = partial(_axioms, owl_xml_text)
manchester: _Writer = partial(_axioms, manchester_text)
obo: _Writer = partial(_axioms, obo_text)
table: _Writer = write_table
edit_turtle: _Editor = partial(write_into_original, RdfFormat.TURTLE)
edit_rdf_xml: _Editor = partial(write_into_original, RdfFormat.RDF_XML)


def edit_ofn(kb: KnowledgeBase, out: Output) -> bool:
    layout = kb.document.layout
    if not (isinstance(layout, Parsed) and isinstance(layout.written, Ontology)):
        return False
    for before, after in states_to_compare(layout.read, kb):
        if text := edited_ofn(layout.written, ontology_of(before, out), ontology_of(after, out)):
            out.write(text)
            return True
    return False


def edit_obo(kb: KnowledgeBase, out: Output) -> bool:
    layout = kb.document.layout
    if not (isinstance(layout, Parsed) and isinstance(layout.written, OboText)):
        return False
    before, after = next(states_to_compare(layout.read, kb))
    if text := edited_obo(layout.written, ontology_of(before, out), ontology_of(after, out)):
        out.write(text)
    return bool(text)


def update(kb: KnowledgeBase, out: Output) -> None:
    if out.before is None:
        raise InputError("only a change can be a SPARQL update", remedy="Use another suffix.")
    out.write(update_text(sayable(out.before, out.lossy), sayable(kb, out.lossy)))
