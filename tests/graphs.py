"""RDF files as another library sees them."""

import difflib

import pyoxigraph
import rdflib

HEAD = f"""@prefix : <urn:dllite:> . @prefix owl: <{rdflib.OWL}> . @prefix rdf: <{rdflib.RDF}> .
@prefix rdfs: <{rdflib.RDFS}> . @prefix xsd: <{rdflib.XSD}> .
"""


def canonical(quads):
    dataset = pyoxigraph.Dataset(quads)
    dataset.canonicalize(pyoxigraph.CanonicalizationAlgorithm.UNSTABLE)
    return set(map(str, dataset))


def store_of(path):
    store = pyoxigraph.Store()
    syntax = pyoxigraph.RdfFormat.from_extension(path.suffix[1:].replace("owl", "rdf"))
    store.load(path.read_text("utf-8"), syntax, base_iri=path.as_uri())
    return store


def statements_in(path):
    return canonical(store_of(path))


def changed_lines(old, new):
    lines = difflib.unified_diff(*(p.read_text("utf-8").splitlines() for p in (old, new)), n=0)
    return [line for line in list(lines)[2:] if line[0] != "@"]
