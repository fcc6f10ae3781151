"""What a cell and a header mean beside an ontology."""

import pytest

import dllite_asp as dl
from tests.conftest import dllite_json, spelt
from tests.graphs import HEAD


def facts_of(write, datatype, cell, header="u", subject="a"):
    text = f"{HEAD} :u rdfs:subPropertyOf :v . :v rdfs:range {datatype} ."
    kb = dl.load(write("o.ttl", text), write("d.csv", f'id,{header}\n{subject},"{cell}"\n'))
    return spelt(kb.facts), dl.check(kb).consistent


@pytest.mark.parametrize("names", [(), ("urn:dllite:u", "urn:dllite:a")], ids=["bare", "IRIs"])
@pytest.mark.parametrize(
    ("datatype", "cell", "value"),
    [
        ("xsd:date", "2020-01-31", '"2020-01-31"^^xsd:date'),
        ("xsd:dateTime", "2020-01-31 14:30", '"2020-01-31T14:30:00"^^xsd:dateTime'),
        ("xsd:time", "9:30", '"09:30:00"^^xsd:time'),
        ("xsd:gYear", "2020", '"2020"^^xsd:gYear'),
        ("xsd:string", "23", '"23"'),
        ("xsd:string", "1,5", '"1,5"'),
        ("xsd:double", "1.50", '"1.50"^^xsd:double'),
        ("xsd:float", "１.５", '"1.5"^^xsd:float'),
        ("xsd:int", "007", '"007"^^xsd:int'),
        ("xsd:boolean", "TRUE", "true"),
        ("xsd:anyURI", "http://e/x", '"http://e/x"^^xsd:anyURI'),
        ("xsd:decimal, xsd:byte", "5", '"5"^^xsd:byte'),
        (":D . :D owl:equivalentClass xsd:float", "5", '"5"^^xsd:float'),
        ("rdfs:Literal", "5", "5"),
    ],
)
def test_a_cell_takes_the_datatype_of_the_range(datatype, cell, value, names, write):
    assert facts_of(write, datatype, cell, *names) == ([f"u(a, {value})"], True)


@pytest.mark.parametrize(("datatype", "cell"), [("xsd:int", "many"), ("xsd:date", "2020-02-30")])
def test_a_cell_that_is_no_such_value_is_a_conflict(datatype, cell, write):
    assert facts_of(write, datatype, cell) == ([f'u(a, "{cell}")'], False)


@pytest.mark.parametrize("cell", ["01/02/2020", "31.01.2020", "2020-1-31", "31-Jan-20"])
def test_a_date_in_a_local_format_is_not_guessed_or_deleted(cell, write):
    with pytest.raises(dl.InputError, match=f"d.csv:2: {cell} is a date"):
        facts_of(write, "xsd:date", cell)


def test_a_text_is_not_deleted_for_lack_of_a_language(write):
    with pytest.raises(dl.InputError, match=r"d.csv:2: 'eel' has no language"):
        facts_of(write, "rdf:langString", "eel")


def test_the_range_may_come_from_a_loaded_knowledge_base(write):
    kb = dl.parse("attribute born\nρ(born) ⊑ xsd:date")
    change = dl.evolve(kb, write("d.csv", "id,BORN\nnemo,2020-01-31\n"))
    assert spelt(change.added) == ['born(nemo, "2020-01-31"^^xsd:date)']


@pytest.mark.parametrize("header", ["AGE", "Age", "e:AGE"])
def test_a_header_matches_whatever_its_case(header, write):
    text = "@prefix e: <http://e/> . e:age a owl:DatatypeProperty . e:Age a owl:Class ."
    kb = dl.load(write("o.ttl", HEAD + text), write("d.csv", f"ID,TYPE,{header}\neve,A,23\n"))
    assert spelt(kb) == ["<http://e/age>(eve, 23)", "A(eve)"]


def test_a_header_that_fits_two_properties_is_an_error(write):
    with pytest.raises(dl.InputError, match="AGE could mean Age or age"):
        dl.load(write("o.dl", "attribute age, Age"), write("d.csv", "id,AGE\neve,23\n"))


def test_excels_windows_encoding_is_read_and_named(write):
    report = dllite_json("convert", write("d.csv", "id;city\nZoë;Köln 1\n".encode("cp1252")))
    assert report["assertions"] == ['city(Zoë, "Köln 1")']
    assert "Windows-1252, which gives 'Zoë'" in report["warnings"][0]
    with pytest.raises(dl.InputError, match=r"d.csv:3: the byte 0xEB"):
        dl.load(write("d.csv", "id;city\nZoë;x\n".encode() + b"Zo\xeb;x\n"))
