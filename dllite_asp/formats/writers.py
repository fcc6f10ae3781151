"""Hands a knowledge base to the writer of a syntax of OWL."""

from pathlib import Path

from dllite_asp.errors import InputError, caution
from dllite_asp.formats.differing import states_to_compare
from dllite_asp.formats.editing.editor import write_into_original
from dllite_asp.formats.editing.layout import RdfLayout
from dllite_asp.formats.obo.writer import write_obo
from dllite_asp.formats.owl.trees import unsayable
from dllite_asp.formats.rdf.graph import graph_of
from dllite_asp.formats.rdf.json_ld import write_json_ld
from dllite_asp.formats.rdf.ntriples import write_ntriples
from dllite_asp.formats.rdf.quads import write_nquads, write_trig
from dllite_asp.formats.rdf.turtle import write_turtle
from dllite_asp.formats.rdf.xml_output import write_rdf_xml
from dllite_asp.formats.sources import Syntax
from dllite_asp.formats.sparql_update import write_sparql_update
from dllite_asp.formats.structural.functional import write_functional
from dllite_asp.formats.structural.layout import FunctionalLayout, write_into
from dllite_asp.formats.structural.listing import ontology_of
from dllite_asp.formats.structural.manchester import write_manchester
from dllite_asp.formats.structural.owl_xml import write_owl_xml
from dllite_asp.model.knowledge_base import KnowledgeBase

_RDF_WRITERS = {
    Syntax.N_TRIPLES: write_ntriples,
    Syntax.TURTLE: write_turtle,
    Syntax.N_QUADS: write_nquads,
    Syntax.TRIG: write_trig,
    Syntax.RDF_XML: write_rdf_xml,
    Syntax.JSON_LD: write_json_ld,
}
_STRUCTURAL_WRITERS = {
    Syntax.FUNCTIONAL: write_functional,
    Syntax.OWL_XML: write_owl_xml,
    Syntax.MANCHESTER: write_manchester,
}


def write_owl(
    kb: KnowledgeBase,
    before: KnowledgeBase | None,
    syntax: Syntax,
    draft: Path,
    base: str,
    lossy: bool,
) -> None:
    """`base` is the IRI of the place that the `draft` will take."""
    if syntax is Syntax.OBO:
        write_obo(_sayable(kb, lossy), draft, lossy=lossy)
    elif syntax is not Syntax.SPARQL_UPDATE:
        _write_ontology(_sayable(kb, lossy), syntax, draft, base, lossy)
    elif before is None:
        raise InputError("only a change can be a SPARQL update", remedy="Use another suffix.")
    else:
        write_sparql_update(_sayable(before, lossy), _sayable(kb, lossy), draft)


def _sayable(kb: KnowledgeBase, lossy: bool) -> KnowledgeBase:
    kb = kb.without_imports()
    if lossy and (lost := unsayable(kb)):
        caution(
            f"OWL cannot say {lost[0]}"
            + f" and {len(lost) - 1:,} more" * (len(lost) > 1)
            + ". That is left out."
        )
        return kb - KnowledgeBase.of(lost)
    return kb


def _write_ontology(kb: KnowledgeBase, syntax: Syntax, path: Path, base: str, lossy: bool) -> None:
    layout = kb.document.layout
    if syntax in _RDF_WRITERS:
        if not (
            isinstance(layout, RdfLayout)
            and layout.suits(kb, syntax)
            and write_into_original(layout, kb, path, base)
        ):
            _RDF_WRITERS[syntax](graph_of(kb), path)
        return
    if syntax is Syntax.FUNCTIONAL and isinstance(layout, FunctionalLayout):
        for states in states_to_compare(layout.read, kb):
            had, has = (ontology_of(each, syntax.value, lossy=lossy) for each in states)
            if write_into(layout, had, has, path):
                return
    _STRUCTURAL_WRITERS[syntax](ontology_of(kb, syntax.value, lossy=lossy), path)
