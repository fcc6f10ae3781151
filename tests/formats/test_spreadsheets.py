"""What a cell and a header mean beside an ontology."""

import csv
import io
import random

import pytest

import dllite_asp as dl
from tests.conftest import dllite, dllite_json, seeds, spelt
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
        ("xsd:decimal", "2.5e-05", "0.000025"),
        ("xsd:integer", "1.2E+03", "1200"),
        ("xsd:integer", "3.0", "3"),
        ("xsd:double", "-inf", '"-INF"^^xsd:double'),
        ("xsd:date", "2020-01-31 00:00:00", '"2020-01-31"^^xsd:date'),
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


SCHEMA = f"""{HEAD} :worksIn a owl:ObjectProperty ; rdfs:domain :Employee ; rdfs:label "job at" .
    :Employee owl:disjointWith :Contractor . :Keeper rdfs:subClassOf :Employee .
    :age a owl:DatatypeProperty, owl:FunctionalProperty ; rdfs:range xsd:integer ."""


@pytest.mark.parametrize("header", ["Works In", "works_in", "WORKS-IN", "Job At"])
def test_a_header_in_words_finds_its_property(header, write):
    kb = dl.load(write("o.ttl", SCHEMA), write("d.csv", f"id,type,{header}\nbob,Contractor,zoo\n"))
    assert spelt(kb.facts) == ["Contractor(bob)", "worksIn(bob, zoo)"]


def test_titles_of_groups_above_the_header_are_skipped(write):
    table = write("d.csv", "Who,,Job\nid,type,worksIn\nann,Keeper,zoo\n")
    assert spelt(dl.load(table)) == ["Keeper(ann)", "worksIn(ann, zoo)"]


@pytest.mark.parametrize("way", [("check",), ("repair", "--protect")], ids=" ".join)
def test_a_near_miss_gets_its_warning_whichever_way_the_ontology_came(way, write):
    table = write("d.csv", "id,type\nann,Keepr\n")
    (warning,) = dllite_json(way[0], table, *way[1:], write("o.ttl", SCHEMA))["warnings"]
    assert "Keepr" in warning and "Keeper" in warning


@seeds(150)
def test_a_table_goes_back_with_the_dropped_cells_empty(seed, write):
    dice = random.Random(seed)
    columns = {
        "id": ["ann", "bob", "eve"],
        "type": ["", "Keeper", "Contractor", "Contractor"],
        "Works In": ["", "zoo", "park"],
        "age": ["", "3", "4", "old"],
        "note": ["", 'say "hi", then; go', "café\nau lait"],
    }
    header = ["id", *dice.sample(list(columns)[1:], 4)]
    rows = [[dice.choice(columns[each]) for each in header] for _ in range(5)]
    style = {
        "delimiter": dice.choice(",;\t"),
        "lineterminator": dice.choice(["\n", "\r\n"]),
        "quoting": dice.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    }
    csv.writer(text := io.StringIO(), **style).writerows([header, *rows])
    codec = dice.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
    source, schema = write("d.csv", text.getvalue().encode(codec)), write("o.ttl", SCHEMA)
    out = dice.choice([source, source.with_stem("out")])
    facts = spelt(dl.load(source, schema).facts)
    removed = dllite_json("repair", source, "--protect", schema, "-o", out)["removed"]

    def fact(subject, column, cell):
        value = f'"{cell}"' if cell == "old" else cell
        name = column.replace("Works ", "works")
        return f"{cell}({subject})" if column == "type" else f"{name}({subject}, {value})"

    left = [
        [cell * (fact(row[0], c, cell) not in removed) for c, cell in zip(header, row, strict=True)]
        for row in rows
    ]
    written = out.read_bytes().decode(codec)
    assert list(csv.reader(io.StringIO(written, newline=""), **style)) == [header, *left]
    ending = style["lineterminator"]
    assert written.startswith(text.getvalue().partition(ending)[0] + ending)
    assert spelt(dl.load(out, schema).facts) == [each for each in facts if each not in removed]


def test_a_row_of_triples_goes_with_its_fact(write):
    rows = ["subject,predicate,object", "bob,type,Contractor", "bob,type,Keeper", "bob,worksIn,zoo"]
    table = write("d.csv", "\n".join(rows))
    dllite_json("repair", table, "--protect", write("o.ttl", SCHEMA), "-o", table)
    assert table.read_text() == "\n".join([rows[0], *rows[2:]])


def test_a_new_fact_takes_the_place_of_the_one_that_it_ousts(write):
    table = write("d.csv", "id,age,Works In\nann,3,zoo\n")
    new = "--add", "age(ann, 4)", "--add", "worksIn(bob, zoo)"
    dllite_json("evolve", table, "--protect", write("o.ttl", SCHEMA), *new, "-o", table)
    assert table.read_text() == "id,age,Works In\nann,4,zoo\nbob,,zoo\n"


def test_what_a_table_cannot_say_is_not_lost_in_silence(write):
    table = write("d.csv", text := "id,type\nann,Keeper\n")
    for new in "Keeper ⊑ Person", "likes(ann, bob)":
        result = dllite("evolve", table, "--add", new, "-o", table)
        assert result.exit_code == 2 and f"the table cannot say {new}" in result.stderr
    assert table.read_text() == text


@pytest.mark.parametrize("slip", ["GUEST", "Guests", "Gest"])
def test_a_slip_in_one_row_is_told_though_another_row_has_the_name(slip, write):
    table = write("staff.csv", f"id,type\nann,Guest\nbob,{slip}\n")
    shown = dllite("repair", table, "--protect", write("zoo.dl", "Keeper ⊑ ¬Guest")).stderr
    assert "staff.csv:3) is a new name. Did you mean Guest?" in shown
