"""Text may be an axiom in Manchester or functional syntax."""

import pytest

import dllite_asp as dl
from dllite_asp.report.naming import notation_for
from tests.conftest import ROOT, dllite

KB = dl.parse("prefix : <urn:dllite:>\nconcept A, B, C\nrole p, q\nattribute u, v\nA(a)\nA(b)")
SAME = [
    ("A ⊑ B", "A SubClassOf B", "SubClassOf(:A :B)"),
    ("A ⊑ ¬B", "A DisjointWith: B", "DisjointClasses(A B)"),
    ("A ⊑ ¬∃p⁻", "A SubClassOf not (inverse p some owl:Thing)", None),
    ("A ⊑ B\nB ⊑ A", "A EquivalentTo B", "EquivalentClasses(\n  A  # first\n  B\n)"),
    ("A ⊑ ¬B\nA ⊑ ¬C\nB ⊑ ¬C", "DisjointClasses: A, B, C", "DisjointClasses(A B C)"),
    ("A ⊑ C\nB ⊑ C", "A or B SubClassOf C", "SubClassOf(ObjectUnionOf(A B) C)"),
    ("A ⊓ B ⊑ ⊥", "A and B SubClassOf owl:Nothing", None),
    ("A ⊑ B ⊓ ∃p.C", "A SubClassOf B that p some C", None),
    (
        "A ⊑ ∃p⁻",
        "A SubClassOf inverse (p) min 1",
        "SubClassOf(A ObjectMinCardinality(1 ObjectInverseOf(p)))",
    ),
    ("A ⊑ B ⊓ C ⊓ ¬∃p", "Class: A SubClassOf: B, C DisjointWith: p some ⊤", None),
    (
        "A ⊑ ∃u.xsd:integer",
        "A SubClassOf u some xsd:integer",
        "SubClassOf(A DataSomeValuesFrom(u xsd:integer))",
    ),
    ("∃p ⊑ A", "p Domain A", "ObjectPropertyDomain(p A)"),
    ("∃p⁻ ⊑ A", "p Range A", "SubClassOf(owl:Thing ObjectAllValuesFrom(p A))"),
    ("ρ(u) ⊑ xsd:string", "u Range xsd:string", "DataPropertyRange(u xsd:string)"),
    ("u ⊑ v", "u SubPropertyOf v", "SubDataPropertyOf(u v)"),
    ("role r, s\nr ⊑ s", "r SubPropertyOf s", "SubObjectPropertyOf(r s)"),
    ("p ⊑ ¬q", "p DisjointWith q", "DisjointObjectProperties(p q)"),
    ("p ⊑ ¬q⁻", "p DisjointWith inverse q", None),
    ("p ⊑ q⁻\nq ⊑ p⁻", "p InverseOf q", "InverseObjectProperties(p q)"),
    ("funct u", "Functional: u", None),
    (
        "funct p⁻",
        "p Characteristics: InverseFunctional",
        "FunctionalObjectProperty(ObjectInverseOf(p))",
    ),
    (
        "A(a)\n¬B(a)",
        "a Type A and not B",
        "ClassAssertion(A a) ClassAssertion(ObjectComplementOf(B) a)",
    ),
    ("p(a, b)", "a p b", "ObjectPropertyAssertion(p a b)"),
    ("¬p(a, _:x)", "not (a p _:x)", "NegativeObjectPropertyAssertion(p a _:x)"),
    ("u(a, 41)", "a u 41", 'DataPropertyAssertion(u a "41"^^xsd:integer)'),
    ('u(a, "x"@en)\nB(a)', 'Individual: a Facts: u "x"@en Types: B', None),
    ("u(a, 4)", "a Type u value 4", "ClassAssertion(DataHasValue(u 4) a)"),
    ("different a, _:x", "a DifferentFrom _:x", "DifferentIndividuals(a _:x)"),
]


@pytest.mark.parametrize(("text", "manchester", "functional"), SAME, ids=[row[1] for row in SAME])
def test_all_three_say_the_same(text, manchester, functional):
    meant = dl.parse(text, KB)
    assert meant
    for other in filter(None, (manchester, functional)):
        assert dl.parse(other, KB) == meant


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A SubClassOf B or C", r"SubClassOf\(A ObjectUnionOf\(B C\)\) lies outside"),
        ("A SubClassOf B and p only C", "ObjectAllValuesFrom.* lies outside"),
        ("A EquivalentTo p some B", "lies outside"),
        ("A SubClassOf u some xsd:integer[> 3]", "lies outside"),
        ("Transitive: p", "lies outside"),
        ("p o q SubPropertyOf p", "lies outside"),
        ("a SameAs b", "lies outside"),
        ("HasKey(A (p) ())", "lies outside"),
        ("A subClassOf B", "Did you mean SubClassOf?"),
        ("A SubclassOf p some B", "Did you mean SubClassOf?"),
        ("a likes b", r"write likes\(a, b\)"),
        ("A SubClassOf", "expected a name, but found the end"),
        ("A SubClassOf B C", "expected the end of the line, but found 'C'"),
        ("p SubClassOf q", "p is used as a concept here"),
        ("A SubPropertyOf B", "but is a concept elsewhere"),
        ("A Type 3", "3 cannot stand there"),
        ("A SubClassOf " + "(" * 400 + "B" + ")" * 400, "nested"),
        ("SubclassOf(A B)", "Did you mean SubClassOf?"),
        ("SubClassOf(A B", "found the end"),
        ("SubClassOf(A B C)", "cannot have 3 arguments"),
        ("SubClassOf(A Some(p B))", "Some is not part of OWL 2"),
        ("SubClassOf(Annotation(rdfs:comment 'x') A B)", "annotation cannot be given"),
        ("DataPropertyDomain(p A)", "p is used as an attribute here"),
    ],
    ids=lambda text: text[:40],
)
def test_nothing_is_dropped_silently(text, message):
    with pytest.raises(dl.InputError, match=f"(?s)<text>:2: .*{message}"):
        dl.parse(f"A ⊑ B\n{text}", KB)


@pytest.mark.parametrize("fact", ["FunctionalObjectProperty(p)", "SubClassOf(a, b)"])
def test_a_line_of_dl_keeps_its_meaning(fact):
    with pytest.warns(dl.Caveat, match="read as a fact"):
        assert list(map(str, dl.parse(fact, KB))) == [fact]


def test_a_file_holds_dl_only(write):
    assert dllite("check", write("kb.dl", "A ⊑ B\nB SubClassOf C")).exit_code == 2


def test_manchester_reads_back():
    page = (ROOT / "docs/reference/notation.md").read_text("utf-8")
    rows = page.split("\n\n")[2].splitlines()[2:]
    texts = ["\n".join(row.split("|")[1].split("`")[1::2]) for row in rows]
    texts += ["p ⊑ p⁻\nq ⊑ ¬q⁻\nr ⊑ ¬r\nfunct r⁻\n∃p ⊑ ¬∃q⁻\n¬∃p(a)\n⊤ ⊑ ∃p\n∃p ⊑ ∃q.A"]
    texts += ["range ⊑ value\nType(some, inverse)\nClass ⊑ Functional\nor(rdf)\nrole ⊑ Domain"]
    for kb in map(dl.parse, texts):
        printed = "\n".join(map(notation_for(kb, manchester=True).assertion, kb))
        assert dl.parse(printed, kb) == kb, printed
