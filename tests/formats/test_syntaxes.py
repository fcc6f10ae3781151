"""Every syntax, and the forms in which people save them."""

import difflib
import gzip
import json
import random
import re

import pytest
import rdflib
from rdflib.compare import isomorphic

import dllite_asp as dl
from dllite_asp.formats.owl.trees import can_say
from tests.cases import WiderDice
from tests.conftest import EXAMPLES, dllite, dllite_json, seeds, spelt
from tests.formats.test_rdf import without_labels

SUFFIXES = [".ttl", ".nt", ".owl", ".jsonld", ".ofn", ".owx", ".omn", ".dl"]
STAFF = EXAMPLES / "staff.ttl"
FUNCTIONAL = """Prefix(:=<http://example.org/#>)
Ontology(<http://example.org/> <http://example.org/1>
  Annotation(Annotation(rdfs:comment "nested") rdfs:label "line\none \\"two\\""@en)
  Declaration(Class(:A))
  # B and C
  SubClassOf(Annotation(rdfs:comment "why") :A ObjectIntersectionOf(:B :C))  # both
  EquivalentClasses(:D :E :F)
  DisjointClasses(:G :H :I)
  SubClassOf(:A ObjectMaxCardinality(2 ObjectInverseOf(:p) ObjectOneOf(:a :b)))
  SubClassOf(:A DataSomeValuesFrom(:u
    DatatypeRestriction(xsd:integer xsd:minInclusive "1"^^xsd:integer)))
  SubObjectPropertyOf(ObjectPropertyChain(:p :q) :p)
  SubDataPropertyOf(:u :v)
  HasKey(:A (:p) (:u))
  NegativeObjectPropertyAssertion(:p :a :b)
  ClassAssertion(:G :a)
  AnnotationAssertion(Annotation(rdfs:comment "how") :note :A "é")
)
"""


def saved(kb, path, **options):
    dl.save(kb, path, **options)
    return path


def is_unharmed(old, new):
    found = dl.diff(old, new)
    return not (found or found.old.annotations or found.new.annotations)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_an_absolute_iri_keeps_its_spelling(suffix, tmp_path):
    kb = dl.parse("<file:/a#Cat> ⊑ <file:///a#Cat>")
    dl.save(kb, out := tmp_path / f"out{suffix}")
    assert spelt(dl.load(out)) == ["<file:/a#Cat> ⊑ <file:///a#Cat>"]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_all_of_owl_survives(suffix, write, tmp_path):
    kb = dl.load(write("in.ofn", FUNCTIONAL))
    assert dl.check(kb).carried == 4 and dl.entails(kb, ["u ⊑ v", "F ⊑ D", "H ⊑ ¬I"])
    again = dl.load(saved(dl.load(saved(kb, tmp_path / "via.ttl")), tmp_path / f"out{suffix}"))
    assert is_unharmed(kb, again), dl.diff(kb, again)


@seeds(15)
def test_every_assertion_survives_the_structural_syntaxes(seed, tmp_path):
    kb = dl.KnowledgeBase.of(
        filter(can_say, WiderDice(seed).kb(bool, axioms=(6, 10), facts=(4, 8)))
    )
    for suffix in ".ofn", ".owx", ".omn", ".jsonld":
        assert without_labels(dl.load(saved(kb, tmp_path / f"kb{suffix}"))) == without_labels(kb)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_forms_of_one_file(suffix, write, tmp_path):
    kb = dl.load(STAFF, write("more.dl", "Straße(李)\nstaff:age(李, 7)"))
    text = saved(kb, tmp_path / f"clean{suffix}").read_text("utf-8")
    forms = {
        "syntax unknown.owl": text.encode(),
        f"it's [a] *?.é\n{suffix}": text.encode("utf-8-sig"),
        f"wide{suffix}": text.encode("utf-16"),
        f"windows{suffix}": text.replace("\n", "\r\n").encode(),
        f"packed{suffix}.gz": gzip.compress(text.encode()),
    }
    for name, content in forms.items():
        assert is_unharmed(kb, dl.load(write(name, content))), name
    assert dllite("diff", tmp_path / f"clean{suffix}", "-", stdin=text).exit_code == 0
    assert is_unharmed(kb, dl.load(saved(kb, tmp_path / f"out{suffix}.gz")))
    assert saved(kb, tmp_path / f"twice{suffix}").read_text("utf-8") == text


@pytest.mark.parametrize("suffix", [".ttl", ".nt", ".owl", ".jsonld", ".ofn", ".owx", ".nt.gz"])
def test_a_file_that_is_cut_off_is_an_error(suffix, write, tmp_path):
    content = saved(dl.load(STAFF), tmp_path / f"whole{suffix}").read_bytes()
    with pytest.raises(dl.InputError):
        dl.load(write(f"cut{suffix}", content[:-25]))


def test_xml_with_entities_a_legacy_encoding_and_relative_iris(write):
    text = """<?xml version='1.0' encoding='ISO-8859-1'?>
    <!DOCTYPE x [ <!ENTITY owl 'http://www.w3.org/2002/07/owl#'> <!ENTITY here "urn:x:o"> ]>"""
    rdf = f"""<rdf:RDF xmlns:rdf="{rdflib.RDF}" xmlns:owl="&owl;" xml:base="&here;">
        <owl:Class rdf:ID="Café"><owl:disjointWith rdf:resource="#Tea"/></owl:Class></rdf:RDF>"""
    owx = """<Ontology xmlns="&owl;" xml:base="&here;">
        <DisjointClasses><Class IRI="#Café"/><Class IRI="&here;#Tea"/>
        </DisjointClasses></Ontology>"""
    for body in rdf, owx:
        kb = dl.load(write("a.owl", (text + body).encode("latin-1")))
        assert spelt(kb) == ["<urn:x:o#Café> ⊑ ¬<urn:x:o#Tea>"]


def test_odd_n_triples(write):
    text = '# c\n<urn:a>\t<urn:p>  "\\u0041"  .  # d\r\n\n<urn:\\u0061><urn:p>"A".'
    assert spelt(dl.load(write("a.nt", text))) == ['<urn:p>(<urn:a>, "A")']


def test_look_alikes_from_a_paper():
    pasted = "𝐴 ⊆ ￢Ǝ𝑝− ∩\xa0Oﬃce\nCafe\u0301（a）\nname(a, “ﬁ”)"
    assert dl.parse(pasted) == dl.parse('A ⊑ ¬∃p⁻ ⊓ Office\nCafé(a)\nname(a, "ﬁ")')


def test_json_ld_contexts_are_local(write):
    write("context.jsonld", json.dumps({"@context": {"@vocab": "urn:dllite:"}}))
    node = {"@id": "urn:dllite:a", "@type": "A"}
    assert spelt(dl.load(write("a.json", json.dumps(node | {"@context": "context.jsonld"})))) == [
        "A(a)"
    ]
    for context, cause in (
        ("https://example.org/c", "not a local file"),
        ({}, "defines the term 'A'"),
    ):
        with pytest.raises(dl.InputError, match=cause):
            dl.load(write("b.jsonld", json.dumps(node | {"@context": context})))


@pytest.mark.parametrize(
    "text",
    [
        "subject,predicate,object\nann,type,Student\nann,name,Ann\nann,takes,logic\nann,age,20",
        "Students 2026;;;;\n\nid;type;name;takes;age\n;;;;\nann;Student;Ann;logic;20\n",
        "who\tclass\tname\ttakes\tage\r\nann\tStudent\tAnn\tlogic\t20\r\n",
    ],
)
def test_facts_from_a_spreadsheet(text, write):
    kb = dl.load(write("facts.csv", text), write("schema.dl", "attribute name"))
    assert spelt(kb) == ["Student(ann)", "age(ann, 20)", 'name(ann, "Ann")', "takes(ann, logic)"]


@pytest.mark.parametrize("number", ["1,500", "1\xa0500"])
def test_an_ambiguous_number_is_named(write, number):
    with pytest.raises(dl.InputError, match=f"a.csv:2: {number} is a number in a local format"):
        dl.load(write("a.csv", f"id;price\na;{number}"))


@pytest.mark.parametrize("text", ["type,id\nA,a", "object,subject,predicate\nA,a,type"])
def test_named_columns_stand_in_any_order(write, text):
    assert spelt(dl.load(write("a.csv", text))) == ["A(a)"]


def test_a_spreadsheet_may_use_the_words_of_rdf(write, tmp_path):
    text = "id,type,rdfs:label,owl:differentFrom\na,A,Ann,b\nb,owl:NamedIndividual,Bob,"
    dl.save(kb := dl.load(write("a.csv", text)), out := tmp_path / "out.dl")
    assert spelt(kb) == ["A(a)"]
    assert {'rdf a rdfs:label "Ann"', "rdf a owl:differentFrom b"} < set(
        out.read_text().split("\n")
    )


@pytest.mark.parametrize("row", ["Total,1", "b,n/a"])
def test_a_stray_row_is_named(write, row):
    with pytest.warns(dl.Caveat, match="a.csv:3"):
        dl.load(write("a.csv", f"id,age\na,1\n{row}"))


@pytest.mark.parametrize(
    ("name", "text", "new", "difference"),
    [
        (
            "a.dl",
            "# top\nA <= B and C  # both\n\nD <= E\n",
            "A ⊑ ¬B",
            "-A <= B and C  # both|+A ⊑ C  # both|+A ⊑ ¬B",
        ),
        ("a.dl", "role p\r\nB(a)\r\n# end\r\n", "¬B(a)", "-B(a)|+¬B(a)"),
        ("a.ofn", FUNCTIONAL, "H(a)", "-  ClassAssertion(:G :a)|+ClassAssertion(:H :a)"),
        (
            "a.ofn",
            FUNCTIONAL,
            "A ⊑ ¬B",
            '-  SubClassOf(Annotation(rdfs:comment "why") :A ObjectIntersectionOf(:B :C))  # both|'
            '+  SubClassOf(Annotation(rdfs:comment "why") :A :C)  # both|+DisjointClasses(:A :B)',
        ),
    ],
)
def test_a_change_to_the_users_own_file_is_a_small_diff(name, text, new, difference, write):
    path = write(name, text)
    change = dl.evolve(dl.load(path), new)
    lines = difflib.unified_diff(
        text.splitlines(), saved(change, path).read_text().splitlines(), n=0
    )
    assert [line for line in list(lines)[2:] if line[0] != "@"] == difference.split("|")
    assert dl.load(path) == change.kb


@seeds(12)
def test_the_users_own_file_says_the_result(seed, write):
    dice = WiderDice(seed)
    assertions = list(filter(can_say, dice.kb(axioms=(5, 9), facts=(3, 6))))
    for name in "own.dl", "own.ofn":
        path = saved(dl.KnowledgeBase.of(assertions), write(name, ""))
        kb = dl.load(path)
        result = (kb - dl.KnowledgeBase.of(dice.sample(list(kb), len(kb) // 2))) | dl.parse(
            "Z ⊑ ∃z"
        )
        assert without_labels(dl.load(saved(result, path))) == without_labels(result)


def test_an_axiom_of_many_members_loses_only_a_part(write):
    path = write("a.ofn", FUNCTIONAL)
    change = dl.evolve(dl.load(path), ["D ⊑ ¬F", "G ⊑ H"], basis="asserted")
    assert dl.load(saved(change, path)) == change.kb


@pytest.mark.parametrize("new", ["Professor(ben)", "Professor ⊑ ¬∃teaches"])
def test_a_change_as_a_sparql_update(new, tmp_path):
    change = dl.evolve(dl.load(STAFF), new)
    graph = rdflib.Graph().parse(STAFF)
    graph.update(saved(change, tmp_path / "change.ru").read_text())
    assert isomorphic(graph, rdflib.Graph().parse(saved(change, tmp_path / "result.ttl")))


def test_a_loss_has_to_be_asked_for(write, tmp_path):
    source = write("a.dl", "A(a)\nw(a, b, 1)")
    refused = dllite("convert", source, "-o", tmp_path / "a.ttl")
    assert refused.exit_code == 2 and "OWL cannot say w(a, b, 1)" in refused.stderr
    lossy = dllite("convert", source, "--to", "nt", "--lossy")
    assert "left out" in lossy.stderr and spelt(dl.load(write("a.nt", lossy.stdout))) == ["A(a)"]


def test_diff_by_axioms_and_by_entailments(write):
    files = write("a.dl", "A ⊑ B\nB ⊑ C"), write("b.dl", "A ⊑ B ⊓ C\nB ⊑ C")
    assert dllite_json("diff", *files, exit_code=1)["added"] == ["A ⊑ C"]
    assert not dllite_json("diff", *files, "--entailments")["different"]


def test_check_accounts_for_every_axiom(write):
    text = FUNCTIONAL.replace("ClassAssertion(:G :a)", "EquivalentClasses(:X ObjectUnionOf(:G :H))")
    accounting = dllite_json("check", write("a.ofn", text))["accounting"]
    counts = {
        use: sum(kind["count"] for kind in kinds.values()) for use, kinds in accounting.items()
    }
    assert counts == {"used": 5, "partly used": 1, "carried": 4}


SAMPLES = {
    ".dl": "prefix e: <urn:e#>\nrole p\nA ⊓ e:B ⊑ ∃p⁻.C ⊓ ¬D\n(funct p)\n"
    'ρ(u) ⊑ xsd:int\n¬u(a, "x"@en)\n'
    'w(a, _:b, 1.5)\np ⊑ δ(w).xsd:decimal\nrdf a rdfs:label "\\u00e9"\ndifferent a, _:b\n',
    ".ofn": FUNCTIONAL,
    ".omn": "Prefix: : <urn:e#>\nOntology:\nClass: A SubClassOf: Annotations: n 1.5f"
    " inverse (p) min 2 B, u some integer[> 1] DisjointWith: {a}\n"
    'Individual: a Facts: not u "x"@en\nRule: A(?x) -> B(?x)',
    ".obo": 'ontology: t\n[Term]\nid: T:1\ndef: "a \\"b" [X:1 "c"] {d="e"} ! f\n'
    'relationship: r T:2 {cardinality="1"}\n[Typedef]\nid: r\nxref: RO:1\nis_symmetric: true\n',
    ".tsv": "#curie_map: {e: 'urn:e#'}\nsubject_id\tpredicate_id\tobject_id\tconfidence\n"
    "e:A\tskos:exactMatch\te:B\t0.5\n",
    ".csv": 'title\nid,type,age,knows\n"a b",A,1,<urn:c>\nc,B,"x ""y""",_:d\n',
}


@pytest.mark.parametrize("suffix", [*SAMPLES, ".owx"])
@seeds(6)
def test_fuzzed_input_is_read_or_refused(seed, suffix, write, tmp_path):
    dice = random.Random(seed)
    sample = (
        SAMPLES.get(suffix)
        or saved(dl.load(write("a.ofn", FUNCTIONAL)), tmp_path / "a.owx").read_text()
    )
    pieces = re.findall(r"\w+|\W", sample)
    for _ in range(25):
        mutant = list(pieces)
        for _ in range(dice.randint(1, 2)):
            at = dice.randrange(len(mutant))
            mutant[at : at + dice.choice([0, 1, 1, 3])] = dice.choices(
                [*pieces, "\0", "²"], k=dice.randint(0, 2)
            )
        try:
            kb = dl.load(write(f"fuzzed{suffix}", "".join(mutant)))
        except dl.InputError as error:
            assert error.file
        else:
            assert without_labels(
                dl.load(saved(kb | dl.KnowledgeBase(), tmp_path / "out.dl"))
            ) == without_labels(kb)


@pytest.mark.parametrize("suffix", [".ttl", ".nt", ".owl", ".ofn", ".owx"])
def test_a_written_xsd_string_stays(suffix, tmp_path):
    kb = dl.parse('u(a, "é^^xsd:string "^^xsd:string)')
    assert spelt(dl.load(saved(kb, tmp_path / f"a{suffix}"))) == spelt(kb)


def test_the_sections_that_the_owl_api_adds_to_manchester_syntax(write):
    frames = """Prefix: : <urn:dllite:> Ontology:
        Class: A Individuals: a, _:b SuperClassOf: B ObjectProperty: p SuperPropertyOf: q"""
    kb = dl.load(write("o.omn", frames))
    assert len(kb) == 4 and dl.entails(kb, "A(a)\nB ⊑ A\nq ⊑ p")
