"""A small ontology whose identifiers say nothing."""

import pytest

import dllite_asp as dl

HEAD = """@prefix : <http://e/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
"""
BODY = f"""{HEAD}
:C1 a owl:Class; rdfs:label "heart"@en, "Herz"@de; rdfs:subClassOf :C2 .
:C2 a owl:Class; rdfs:label "organ" .
:C3 a owl:Class; rdfs:label "lung"; rdfs:subClassOf :C2 .
:C4 a owl:Class; rdfs:label "left lung"; rdfs:subClassOf :C3 .
:C5 a owl:Class; rdfs:label "cell" .
:C6 a owl:Class; rdfs:label "cell"; rdfs:subClassOf :C5 .
:C7 a owl:Class; rdfs:label "Peyer's patch #1" .
:R1 a owl:ObjectProperty; rdfs:label "part of" .
:D1 a owl:DatatypeProperty; rdfs:label "weight" .
:i1 a :C1; rdfs:label "Ann's heart"; :R1 :i2; :D1 300 .
:i2 a owl:NamedIndividual; rdfs:label "Ann" .
"""


@pytest.fixture
def body_file(write):
    return write("body.ttl", BODY)


@pytest.fixture(scope="module")
def body(tmp_path_factory):
    path = tmp_path_factory.mktemp("labelled") / "body.ttl"
    path.write_text(BODY, "utf-8")
    return dl.load(path)
