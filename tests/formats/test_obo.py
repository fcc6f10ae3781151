"""OBO files, with fastobo as a second reader."""

import gzip
import re

import fastobo
import pytest

import dllite_asp as dl
from dllite_asp.formats.owl.trees import can_say
from dllite_asp.model.knowledge_base import KnowledgeBase
from tests.cases import WiderDice
from tests.conftest import SHARED, dllite, needs_shared, seeds
from tests.graphs import changed_lines

OBO = "http://purl.obolibrary.org/obo/"
HEADER = "format-version: 1.4\nontology: t\nidspace: EX http://example.org/\n"
RELATIONS = """
[Typedef]
id: part_of
xref: BFO:0000050

[Typedef]
id: seen_in
is_metadata_tag: true
"""


def functional(path):
    text = dllite("convert", path, "--to", "ofn").stdout
    return re.sub(r"<http://purl.obolibrary.org/obo/([^>]*)>", r"\1", text).replace("obo:", "")


@pytest.mark.parametrize(
    ("frame", "clauses", "axiom"),
    [
        ("Term", "is_a: T:2 ! two", "SubClassOf(T_1 T_2)"),
        (
            "Term",
            'is_a: EX:b {source="a, b"}',
            'SubClassOf(Annotation(oboInOwl:source "a, b") T_1 EX:b)',
        ),
        ("Term", "disjoint_from: T:a_b", "DisjointClasses(T_1 T#_a_b)"),
        ("Term", "equivalent_to: http://e/x", "EquivalentClasses(T_1 <http://e/x>)"),
        (
            "Term",
            "relationship: part_of T:2",
            "SubClassOf(T_1 ObjectSomeValuesFrom(BFO_0000050 T_2))",
        ),
        (
            "Term",
            'relationship: r T:2 {cardinality="2"}',
            "SubClassOf(T_1 ObjectExactCardinality(2 t#r T_2))",
        ),
        (
            "Term",
            'relationship: r T:2 {all_only="true"}',
            "SubClassOf(T_1 ObjectAllValuesFrom(t#r T_2))",
        ),
        (
            "Term",
            'relationship: r T:2 {cardinality="0"}',
            "ObjectAllValuesFrom(t#r ObjectComplementOf(T_2))",
        ),
        ("Term", "relationship: seen_in T:2", "AnnotationAssertion(t#seen_in T_1 T_2)"),
        (
            "Term",
            'is_a: T:2 {gci_relation="r", gci_filler="T:3"}',
            "SubClassOf(ObjectIntersectionOf(T_1 ObjectSomeValuesFrom(t#r T_3)) T_2)",
        ),
        (
            "Term",
            "intersection_of: T:2\nintersection_of: r T:3",
            "EquivalentClasses(T_1 ObjectIntersectionOf(T_2 ObjectSomeValuesFrom(t#r T_3)))",
        ),
        ("Term", "union_of: T:2\nunion_of: T:3", "EquivalentClasses(T_1 ObjectUnionOf(T_2 T_3))"),
        ("Term", r"name: a\{b} \! c", 'AnnotationAssertion(rdfs:label T_1 "a{b} ! c")'),
        (
            "Term",
            r'synonym: "a ! \"b\"" EXACT [X:1\,2]',
            r'(Annotation(oboInOwl:hasDbXref "X:1,2") oboInOwl:hasExactSynonym T_1 "a ! \"b\"")',
        ),
        (
            "Term",
            'property_value: EX:n "5" xsd:integer',
            'AnnotationAssertion(EX:n T_1 "5"^^xsd:integer)',
        ),
        ("Typedef", "inverse_of: part_of", "InverseObjectProperties(T_1 BFO_0000050)"),
        ("Typedef", "is_inverse_functional: true", "InverseFunctionalObjectProperty(T_1)"),
        ("Typedef", "range: T:2", "ObjectPropertyRange(T_1 T_2)"),
        ("Typedef", "transitive_over: r", "SubObjectPropertyOf(ObjectPropertyChain(T_1 t#r) T_1)"),
        ("Instance", "instance_of: T:2", "ClassAssertion(T_2 T_1)"),
        ("Instance", "relationship: r T:2", "ObjectPropertyAssertion(t#r T_1 T_2)"),
    ],
)
def test_what_a_clause_says(frame, clauses, axiom, write, tmp_path):
    source = write("t.obo", f"{HEADER}\n[{frame}]\nid: T:1\n{clauses}\n{RELATIONS}")
    assert axiom in functional(source)
    dl.save(kb := dl.load(source), same := tmp_path / "same.obo")
    assert same.read_bytes() == source.read_bytes()
    dl.save(kb, middle := tmp_path / "middle.ttl")
    dl.save(dl.load(middle), anew := tmp_path / "anew.obo")
    fastobo.load(str(anew))
    found = dl.diff(kb, dl.load(anew))
    assert not (found or found.old.annotations)


@pytest.mark.parametrize(
    "text",
    [
        "is_a:",
        "is_a: T:2 T:3",
        "relationship: T:2",
        "def: x",
        "is_obsolete: yes",
        "[Nonsense]",
        "words",
        'is_a: T:2 {a="b',
    ],
)
def test_a_bad_clause_has_its_line(text, write):
    with pytest.raises(dl.InputError, match=r"t.obo:6: "):
        dl.load(write("t.obo", f"{HEADER}[Term]\nid: T:1\n{text}\n"))


def test_a_slip_in_a_tag_is_named(write):
    with pytest.warns(dl.Caveat, match="t.obo:6: disjoint_with is no tag.*disjoint_from"):
        dl.load(write("t.obo", f"{HEADER}[Term]\nid: T:1\ndisjoint_with: T:2\n"))


ZOO = f"""{HEADER}
[Term]
id: T:1
name: eel
def: "Long." [X:1]
is_a: T:2 ! fish
created_by: someone

[Term]
id: T:2
name: fish
intersection_of: T:4
intersection_of: part_of T:5

[Term]
id: T:4
name: animal
{RELATIONS}"""


@pytest.mark.parametrize(
    ("operator", "lines"),
    [
        (
            lambda kb: dl.evolve(kb, "eel ⊑ ¬fish"),
            [
                "-is_a: T:2 ! fish",
                "+is_a: T:4 ! animal",
                "+disjoint_from: T:2 ! fish",
                "+relationship: part_of T:5",
            ],
        ),
        (
            lambda kb: dl.evolve(kb, "fish ⊑ ¬animal", basis="asserted"),
            [
                *("-intersection_of: T:4", "-intersection_of: part_of T:5"),
                *("+disjoint_from: T:4 ! animal", "+relationship: part_of T:5"),
                '+is_a: T:2 {gci_relation="part_of", gci_filler="T:5"} ! fish',
            ],
        ),
        (
            lambda kb: dl.evolve(kb, "obo:T_3 ⊑ fish"),
            ["+id: T:3", "+is_a: T:2 ! fish", "+", "+[Term]"],
        ),
        (lambda kb: dl.forget(kb, "eel"), [f"-{line}" for line in ZOO.splitlines()[4:11]]),
    ],
)
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_small_change_is_a_small_diff(operator, lines, newline, write, tmp_path):
    source = write("zoo.obo", ZOO.replace("\n", newline))
    dl.save(change := operator(dl.load(source)), out := tmp_path / "out.obo")
    assert sorted(changed_lines(source, out)) == sorted(lines)
    assert not dl.diff(dl.load(out), change.kb)
    assert out.read_bytes().count(newline.encode()) == out.read_bytes().count(b"\n")


@seeds(20)
def test_any_knowledge_base_is_written_and_then_edited(seed, tmp_path):
    dice = WiderDice(seed)
    old, new = (KnowledgeBase.of(filter(can_say, dice.kb(bool))) for _ in range(2))
    dl.save(old, path := tmp_path / "kb.obo")
    kb = dl.load(path)
    assert kb == old
    dl.save(result := (kb - KnowledgeBase.of(list(old)[::2])) | new, path)
    fastobo.load(str(path))
    assert dl.load(path) == result


@needs_shared
def test_a_part_of_the_gene_ontology_says_what_the_owl_api_makes_of_it(write):
    """The benchmark `obo` compares all of it."""
    with gzip.open(SHARED / "data/large/go.obo.gz", "rt") as file:
        header, *frames = file.read().split("\n\n")
    with gzip.open(SHARED / "data/large/go.owl.gz", "rt") as file:
        xml = file.read(2_000_000).rpartition("<!-- http://purl.obolibrary.org/obo/GO_")[0]
    theirs = dl.load(write("go.owl", f"{xml}</rdf:RDF>"))
    last = max(re.findall(r"<!-- \S+/GO_(\d+)", xml))
    part = [
        f for f in frames if f.startswith("[Typedef]") or f[len("[Term]\nid: GO:") :][:7] <= last
    ]
    found = dl.diff(theirs, dl.load(write("go.obo", "\n\n".join([header, *part]))))
    assert len(theirs) > 1_000 and not found
    assert not [
        each
        for each in (*found.old.annotations, *found.new.annotations)
        if "/GO_" in each and "label" in each
    ]


def zoo(write, body, header=""):
    return write("zoo.obo", f"format-version: 1.2\nontology: zoo\n{header}\n{body}\n")


@pytest.mark.parametrize(
    ("header", "body", "axiom"),
    [
        ("", "[Term]\nid: T:1!one\nis_a: T:2!two", "SubClassOf(T_1 T_2)"),
        ('idspace: EX "http://e/"', "[Term]\nid: EX:1\nis_a: T:2", "SubClassOf(EX:1 T_2)"),
        (f"owl-axioms: SubClassOf(<{OBO}T_1> <{OBO}T_2>)", "", "SubClassOf(T_1 T_2)"),
        (f"owl-axioms: SubClassOf(<{OBO}T_1>\nowl-axioms: <{OBO}T_2>)", "", "SubClassOf(T_1 T_2)"),
        (
            "",
            "[Term]\nid: T:1\nintersection_of: T:2\n[Term]\nid: T:1\nintersection_of: T:3",
            "EquivalentClasses(T_1 ObjectIntersectionOf(T_2 T_3))",
        ),
        ("", '[Term]\nid: T:1\ndef: "x" [B:1 {note="nine"}]', '"nine"'),
    ],
)
def test_what_the_specification_allows(header, body, axiom, write):
    assert axiom in functional(zoo(write, body, header))


@pytest.mark.parametrize(
    ("body", "line"),
    [
        ("id: T:1\nis_a: T:2", 4),
        ("[Term]\nid: T:1\n\nid: T:2", 7),
        ("[Term]\nid: T:1 eel", 5),
        ('[Term]\nid: T:1\nsynonym: "eel of 20" or more" EXACT []', 6),
    ],
)
def test_what_people_mistype_is_refused_with_its_line(body, line, write):
    with pytest.raises(dl.InputError, match=f"zoo.obo:{line}: "):
        dl.load(zoo(write, body))


def test_an_id_is_a_name(write):
    body = f"[Term]\nid: T:1\nname: fin\n\n[Term]\nid: T:2\n{RELATIONS}"
    source, out = zoo(write, body), write("out.obo", "")
    new = "--add", "T:1 DisjointWith T:2", "--add", "fin SubClassOf part_of some T:2"
    assert dllite("evolve", source, *new, "-o", out).exit_code == 0
    assert changed_lines(source, out) == ["+disjoint_from: T:2", "+relationship: part_of T:2"]
