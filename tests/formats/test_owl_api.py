"""Every construct of OWL 2 and SWRL, and the corners of each syntax.

`owl_api/everything.ofn` is ours. The files beside it are what the OWL API 5.1.20 saves it as.
"""

import re

import pyhornedowl
import pytest
import rdflib
from rdflib.compare import isomorphic

import dllite_asp as dl
from tests.conftest import ROOT, dllite, spelt
from tests.graphs import HEAD

FOLDER = ROOT / "tests/formats/owl_api"
EVERYTHING = FOLDER / "everything.ofn"


def axioms_of(path, tmp_path):
    """With their annotations, as another library reads our functional syntax."""
    dl.save(dl.load(path), middle := tmp_path / "middle.nt")
    text = dllite("convert", middle, "--to", "ofn").stdout
    pyhornedowl.open_ontology_from_string(text, "ofn")
    lines = (line for line in text.splitlines() if not re.match("Prefix|Declaration|.*_:", line))
    # The OWL API sorts the members of a set.
    return {" ".join(sorted(re.findall(r"[^\s()]+", line))) for line in lines}


@pytest.mark.parametrize("suffix", ["owl", "owx", "ttl", "omn"])
def test_what_the_owl_api_writes(suffix, tmp_path):
    ours, theirs = (
        axioms_of(path, tmp_path) for path in (EVERYTHING, FOLDER / f"saved.{suffix}.gz")
    )
    # Its own writers lose a datatype in Turtle, and all without a frame in Manchester syntax.
    losses = {
        "ttl": ['"5"^^xsd:'],
        "omn": [
            "zoo#E> <http://example.org/zoo#q",
            "DisjointClasses ObjectSome",
            "elsewhere",
            "DLSafeRule",
            "DataMinCardinality",
            '"5"^^xsd:',
        ],
    }
    assert [
        line for line in ours ^ theirs if not any(x in line for x in losses.get(suffix, ()))
    ] == []
    assert sum("DLSafeRule" in line for line in theirs) == 2


@pytest.mark.parametrize(
    "suffix", ["owl", "owx", "ttl", "omn", "jsonld", "trig", "dl", "duckdb", "obo"]
)
def test_all_of_owl_and_swrl_comes_back(suffix, tmp_path):
    dl.save(kb := dl.load(EVERYTHING), out := tmp_path / f"out.{suffix}")
    assert not dl.diff(kb, dl.load(out))
    if suffix != "dl":
        assert axioms_of(EVERYTHING, tmp_path) <= axioms_of(out, tmp_path)


MANCHESTER = "Prefix: : <urn:dllite:>\nOntology:\nDataProperty: u\n"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Range: integer", ["ρ(u) ⊑ xsd:integer"]),
        ("Class: A SubClassOf: u some string, owl:Thing", ["A ⊑ ∃u.xsd:string"]),
        ("Class: float Class: A SubClassOf: float", ["A ⊑ float"]),
        (
            "Individual: a Facts: u 1.5f, u -2, not u .5",
            ['u(a, "1.5"^^xsd:float)', "u(a, -2)", "¬u(a, .5)"],
        ),
        ('Individual: a Facts: p a, Annotations: n "x" not p b # c', ["p(a, a)", "¬p(a, b)"]),
        ("Class: A SubClassOf: B that inverse p min 1", ["A ⊑ B", "A ⊑ ∃p⁻"]),
        ("Class: p some owl:Thing DisjointWith: A", ["A ⊑ ¬∃p"]),
    ],
)
def test_corners_of_manchester_syntax(text, said, write):
    assert spelt(dl.load(write("kb.omn", MANCHESTER + text), strict=True)) == sorted(said)


@pytest.mark.parametrize(
    "text",
    ["Class: A SubClassOf: (B", "Class: no:A", "Class: A Range: B", "Individual: a Facts: u"],
)
def test_bad_manchester_syntax_has_its_line(text, write):
    with pytest.raises(dl.InputError, match=r"kb.omn:4: "):
        dl.load(write("kb.omn", MANCHESTER + text))


@pytest.mark.parametrize(
    ("base", "written", "iri"),
    [
        ("http://e/o#", "Part-time", "http://e/o#Part-time"),
        ("http://e/o", "/Fish", "http://e/o/Fish"),
        ("http://e/o", "#Fish", "http://e/o#Fish"),
        ("http://e/o/", "Fish", "http://e/o/Fish"),
        ("http://e/o", "Fish", "http://e/Fish"),
    ],
)
def test_relative_names_in_owl_xml(base, written, iri, write):
    axiom = f'<SubClassOf><Class IRI="{written}"/><Class IRI="urn:dllite:B"/></SubClassOf>'
    kb = dl.load(
        write("o.owx", f'<Ontology xml:base="{base}" ontologyIRI="{base}">{axiom}</Ontology>')
    )
    assert spelt(kb) == [f"<{iri}> ⊑ B"]
    assert bool(kb.document.warnings) == (base == "http://e/o" and written[0] != "#")


def test_two_labels_of_blank_nodes_stay_two(write):
    text = """Ontology(ClassAssertion(<urn:A> _:x-1) ClassAssertion(<urn:A> _:x_1)
        ClassAssertion(<urn:A> _:x.1))"""
    assert len(dl.load(write("o.ofn", text))) == 3


@pytest.mark.parametrize(
    "body",
    [
        '<e:A rdf:about="a" xml:lang="en"><e:u xml:lang="">x</e:u><e:v>y</e:v></e:A>',
        '<e:A xml:base="../sub/" rdf:about="a"><e:p xml:base="" rdf:resource="#b"/></e:A>',
        '<e:A about="a"><e:p resource="b"/></e:A>',
        '<e:A rdf:ID="a" e:u="x"><e:p rdf:parseType="Resource"><e:v> </e:v></e:p></e:A>',
        '<e:A rdf:about="a"><e:p e:u="x"/><e:v/><e:q rdf:ID="s" rdf:resource="b"/></e:A>',
        '<rdf:Seq rdf:about="a"><rdf:li>x</rdf:li><rdf:li rdf:resource="b"/></rdf:Seq>',
        '<e:A rdf:about="a"><e:なまえ rdf:nodeID="x.1"/><e:이름><![CDATA[<x>]]></e:이름></e:A>',
    ],
)
def test_corners_of_rdf_xml(body, write, tmp_path):
    root = f'<rdf:RDF xmlns:rdf="{rdflib.RDF}" xmlns:e="urn:e:" xml:base="http://e/x/y">'
    source = write("kb.rdf", f"{root}{body}</rdf:RDF>")
    dl.save(dl.load(source), first := tmp_path / "first.nt")
    dl.save(dl.load(first), second := tmp_path / "second.rdf")
    assert isomorphic(*(rdflib.Graph().parse(path) for path in (source, second)))


def test_an_xml_literal_is_canonical(write):
    content = '<b xmlns="urn:h" z="1" a="&lt;"><e:i/></b><!--c--> &amp;'
    body = f'<e:A rdf:about="urn:a"><e:u rdf:parseType="Literal">{content}</e:u></e:A>'
    kb = dl.load(
        write("kb.rdf", f'<rdf:RDF xmlns:rdf="{rdflib.RDF}" xmlns:e="urn:e:">{body}</rdf:RDF>')
    )
    wanted = (
        r"<b xmlns=\"urn:h\" a=\"&lt;\" z=\"1\"><e:i xmlns:e=\"urn:e:\"></e:i></b><!--c--> &amp;"
    )
    assert f'<urn:e:u>(<urn:a>, "{wanted}"^^rdf:XMLLiteral)' in spelt(kb)


@pytest.mark.parametrize(
    "suffix", ["ttl", "nt", "nq", "trig", "owl", "jsonld", "ofn", "owx", "omn", "obo"]
)
def test_the_case_of_a_language_tag_stays(suffix, write, tmp_path):
    kb = dl.load(
        write("kb.tmp", f'{HEAD} :a :u "x"@en-GB, "@Bob"@zh-Hant, "y@en"^^rdf:PlainLiteral .')
    )
    dl.save(kb, out := tmp_path / f"out.{suffix}")
    again = dl.load(out)
    assert again == kb and {'u(a, "x"@en-GB)', 'u(a, "@Bob"@zh-Hant)'} < set(spelt(again))


def test_a_relative_vocabulary_of_json_ld(write):
    text = '{"@context": {"@base": "http://e/o", "@vocab": "#"}, "@id": "#a", "@type": "A"}'
    assert spelt(dl.load(write("kb.jsonld", text))) == ["<http://e/o#A>(<http://e/o#a>)"]
    with pytest.raises(dl.InputError, match="no context defines the term 'p'"):
        dl.load(write("kb.jsonld", '{"@context": null, "@id": "urn:a", "p": 1}'))


def test_every_individual_has_a_frame_in_manchester_syntax(write):
    text = dllite("convert", write("kb.ttl", f"{HEAD} :a :p :b ."), "--to", "omn").stdout
    assert re.findall(r"(?m)^Individual: :(\w+)", text) == ["a", "b"]


@pytest.mark.parametrize(
    ("axiom", "line"),
    [
        (
            "DLSafeRule(Body(ClassAtom(:A :a))"
            " Head(ObjectPropertyAtom(ObjectInverseOf(:p) :a :b)))",
            "Rule: ",
        ),
        ("SubClassOf(:A <urn:e#b#c>)", "Class: <urn:e#b#c>|SubClassOf: <urn:e#b#c>"),
        ('DataPropertyAssertion(:u :a "x"@e)', 'Facts: :u "x"@e'),
    ],
)
def test_manchester_that_only_our_own_reader_takes_is_not_written(axiom, line, write, tmp_path):
    kb = dl.load(write("kb.ofn", f"Prefix(:=<urn:e#>) Ontology({axiom})"))
    with pytest.raises(dl.InputError, match=f"Manchester syntax cannot hold (?:{line})"):
        dl.save(kb, tmp_path / "kb.omn")
