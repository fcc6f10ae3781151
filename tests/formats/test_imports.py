"""Imports, headers, and the limits on input."""

import gzip

import pytest
import rdflib

import dllite_asp as dl
from tests.conftest import dllite, dllite_json, spelt

HEAD = f"@prefix : <urn:dllite:> . @prefix owl: <{rdflib.OWL}> . @prefix rdfs: <{rdflib.RDFS}> ."
MAIN = f"""{HEAD} <urn:main> a owl:Ontology ; owl:imports <http://example.org/upper> .
    :A rdfs:subClassOf :B, :C ."""
UPPER = f"""{HEAD} <http://example.org/upper> a owl:Ontology ; owl:imports <urn:main> .
    :B owl:disjointWith :C ; rdfs:label 'b' ."""
CATALOG_FILE = "catalog-v001.xml"
CATALOG = '<catalog><uri name="http://example.org/upper" uri="sub/x%20y.ttl"/></catalog>'


@pytest.mark.parametrize("name", ["upper.ttl", "other name.owl", "sub/x y.ttl"])
def test_an_import_is_protected_and_stays_an_import(name, write, tmp_path):
    (tmp_path / "sub").mkdir()
    write(name, UPPER)
    write("catalog-v001.xml", CATALOG)
    for out in tmp_path / "out.ttl", tmp_path / "out.duckdb":
        space = dllite_json("outcomes", main := write("main.ttl", MAIN))
        assert sorted(o["dropped"] for o in space["outcomes"]) == [["A ⊑ B"], ["A ⊑ C"]]
        dllite("repair", main, "-o", out)
        assert dl.entails(dl.load(out), "B ⊑ ¬C")
        dl.save(dl.load(out), tmp_path / "again.nt")
        text = (tmp_path / "again.nt").read_text()
        assert "imports" in text and "disjointWith" not in text and "label" not in text


def test_an_import_among_the_inputs_needs_no_search(write, tmp_path):
    (tmp_path / "sub").mkdir()
    report = dllite_json("check", write("main.ttl", MAIN), write("sub/x.ttl", UPPER), exit_code=1)
    assert report["warnings"] == []


def test_an_unresolved_import_is_named(write):
    main = write("main.ttl", MAIN)
    assert "<http://example.org/upper> is not found" in dllite_json("check", main)["warnings"][0]
    assert dllite("check", main, "--strict").exit_code == 2


def ontology(iri, body="", more=""):
    return f"{HEAD} <{iri}> a owl:Ontology {more} . {body}"


IMPORTER = ontology("urn:main", ":e a :E .", "; owl:imports <http://e/lib/core>")
CORE = ontology("http://e/lib/core", ":E rdfs:subClassOf :Right .")
DECOY = ontology("http://e/other/core", ":E rdfs:subClassOf :Wrong .")


def catalog(entries):
    return f'<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">{entries}</catalog>'


def uri(target):
    return f'<uri name="http://e/lib/core" uri="{target}"/>'


SETTINGS = {
    "the first entry": {CATALOG_FILE: catalog(uri("sub/core") + uri("wrong.ttl"))},
    "xml:base": {CATALOG_FILE: catalog(f'<group xml:base="sub/">{uri("core")}</group>')},
    "the longest rewriteURI": {
        CATALOG_FILE: catalog(
            '<rewriteURI uriStartString="http://e/" rewritePrefix="no/"/>'
            '<rewriteURI uriStartString="http://e/lib/" rewritePrefix="sub/"/>'
        )
    },
    "uriSuffix": {CATALOG_FILE: catalog('<uriSuffix uriSuffix="/core" uri="sub/core"/>')},
    "nextCatalog": {
        CATALOG_FILE: catalog(
            f'<nextCatalog catalog="{CATALOG_FILE}"/><nextCatalog catalog="sub/c"/>'
        ),
        "sub/c": catalog(uri("core")),
    },
    "delegateURI": {
        CATALOG_FILE: catalog('<delegateURI uriStartString="http://e/" catalog="sub/c"/>'),
        "sub/c": catalog(uri("core")),
    },
    "an import of an import": {
        CATALOG_FILE: catalog(uri("sub/part") + '<uri name="urn:deep" uri="sub/core"/>'),
        "sub/part": ontology("http://e/lib/core", more="; owl:imports <urn:deep>"),
    },
    "the IRI, not the name": {"core.ttl": DECOY, "z.ttl": CORE},
    "a version IRI": {
        "v.ttl": CORE.replace("<http://e/lib/core>", "<urn:v> owl:versionIRI <http://e/lib/core> ;")
    },
    "a prefixed IRI": {
        "z.ttl": CORE.replace("<http://e/lib/core>", "@prefix l: <http://e/lib/> . l:core")
    },
    "not one that mentions it": {
        "a.ttl": f"{DECOY} <http://e/other/core> owl:priorVersion <http://e/lib/core> ."
        " <http://e/lib/core> a owl:Ontology .",
        "z.ttl": CORE,
    },
    "in the style of OWL 1": {
        "main.ttl": f"{IMPORTER} <http://e/lib/core> a owl:Ontology .",
        "z.ttl": CORE,
    },
    "a packed file": {"core.ttl.gz": gzip.compress(CORE.encode())},
}


@pytest.mark.parametrize("setting", SETTINGS)
def test_the_right_file_is_imported(setting, write, tmp_path):
    (tmp_path / "sub").mkdir()
    files = {"main.ttl": IMPORTER, "sub/core": CORE, "wrong.ttl": DECOY, **SETTINGS[setting]}
    for name, text in files.items():
        write(name, text)
    assert spelt(dl.load(tmp_path / "main.ttl", strict=True)) == ["E ⊑ Right", "E(e)"]


def test_a_named_catalog_goes_first(write):
    main, named = write("main.ttl", IMPORTER), write("mine.xml", catalog(uri("right")))
    write("right", CORE), write("wrong", DECOY), write(CATALOG_FILE, catalog(uri("wrong")))
    assert dllite("entails", main, "--catalog", named, "--that", "Right(e)").exit_code == 0
    assert "E ⊑ Right" in spelt(dl.load(main, catalog=named))
    assert "no XML catalog" in dllite("check", main, "--catalog", write("x.xml", "<x/>")).stderr


@pytest.mark.parametrize("other", [DECOY, f"{HEAD} :E rdfs:subClassOf :Wrong ."])
def test_a_file_that_only_looks_like_the_import_is_named_and_left_out(other, write):
    write("core.ttl", other)
    with pytest.warns(dl.Caveat, match="is not found.* core.ttl is "):
        assert spelt(dl.load(write("main.ttl", IMPORTER))) == ["E(e)"]


def test_the_header_is_the_one_that_nothing_points_to(write):
    text = f"{ontology('urn:v2', more='; owl:priorVersion <urn:v1>')} <urn:v1> a owl:Ontology ."
    assert "\nOntology(<urn:v2>\n" in dllite("convert", write("o.ttl", text), "--to", "ofn").stdout


@pytest.mark.parametrize("suffix", [".ofn", ".ttl", ".owl", ".obo"])
@pytest.mark.parametrize("iri", ["urn:a-patch", "urn:zoo"])
def test_the_result_keeps_the_old_header(suffix, iri, write, tmp_path):
    write("core.ttl", CORE)
    zoo = ontology("urn:zoo", ":A rdfs:subClassOf :B .", "; rdfs:label 'Zoo'")
    dl.save(dl.load(write("zoo.tmp", zoo)), old := tmp_path / f"zoo{suffix}")
    more = (
        "; rdfs:label 'Patch' ; owl:versionIRI <urn:2> ; owl:imports <urn:zoo>, <http://e/lib/core>"
    )
    new = write("new.ttl", ontology(iri, ":a a :A .", more))
    dllite("evolve", old, "--new", new, "-o", out := tmp_path / f"out{suffix}")
    text = dllite("convert", out, "--to", "ofn").stdout
    assert "Ontology(<urn:zoo>\nImport(<http://e/lib/core>)\n" in text
    assert 'Annotation(rdfs:label "Zoo")' in text and "Patch" not in text
    assert text.count("Import") == 1


def test_an_import_that_is_an_input_does_not_bring_back_what_went(write, tmp_path):
    main, upper = write("main.ttl", MAIN), write("upper.ttl", UPPER)
    prefer = write("prefer", "drop B ⊑ ¬C")
    dllite("repair", main, upper, "--prefer", prefer, "-o", out := tmp_path / "out.ttl")
    assert spelt(dl.load(out, strict=True)) == ["A ⊑ B", "A ⊑ C"]


def xml(doctype, body):
    root = f'<rdf:RDF xmlns:rdf="{rdflib.RDF}" xmlns:e="urn:e:">'
    return f"<!DOCTYPE x [{doctype}]>{root}{body}</rdf:RDF>"


LAUGHS = '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
NESTED = "[ owl:complementOf " * 200 + ":B" + " ]" * 200


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.owl", lambda: xml(LAUGHS, "<e:A><e:p>&e10;</e:p></e:A>"), "expand|amplification"),
        (
            "a.owl",
            lambda: xml('<!ENTITY x SYSTEM "secret.txt">', "<e:A><e:p>&x;</e:p></e:A>"),
            "never read",
        ),
        ("a.owl", lambda: xml("", "<e:A><e:p>" * 300 + "</e:p></e:A>" * 300), "nesting"),
        ("a.ttl", lambda: f"{HEAD} :A rdfs:subClassOf {NESTED} .", "nesting"),
        ("a.ofn", lambda: "Ontology(SubClassOf(<urn:a> " + "ObjectComplementOf(" * 9999, "nesting"),
        ("a.omn", lambda: "Ontology: Class: <urn:a> SubClassOf: " + "(not " * 9999, "nesting"),
        ("a.jsonld", lambda: '{"a":' * 9999 + "1" + "}" * 9999, "nesting"),
        ("a.nt.gz", lambda: gzip.compress(b"\n" * (70 << 20)), "unpacks to more"),
        ("a.dl", lambda: "A" * (17 << 20), "longer than"),
        ("a.nt", lambda: f'<urn:a> <urn:p> "{"x" * (17 << 20)}" .', "longer than"),
    ],
)
def test_what_exceeds_a_limit_is_refused(name, content, cause, write):
    write("secret.txt", "secret")
    with pytest.raises(dl.InputError, match=cause):
        dl.load(write(name, content()))
