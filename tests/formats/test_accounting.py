"""No triple vanishes: it is used, carried, or known to say nothing."""

import random

import pytest
import rdflib

import dllite_asp as dl
from tests.conftest import dllite, seeds, spelt
from tests.graphs import HEAD, statements_in

DECLARED = """:p a owl:ObjectProperty . :q a owl:ObjectProperty . :u a owl:DatatypeProperty .
    :A a owl:Class . :B a owl:Class . :note a owl:AnnotationProperty .\n"""
WORDS = [
    f"{p}:{name.fragment}"
    for p in ("owl", "rdf", "rdfs")
    for name in dir(getattr(rdflib, p.upper()))
]
VERBS = sorted(word for word in WORDS if word.partition(":")[2][:1].islower())
NAMES = [":A", ":B", ":p", ":q", ":u", ":note", ":a", "_:x", "_:y", "_:z"]
AXIOMS = [
    ":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :p ; owl:someValuesFrom :B ]",
    ":A owl:equivalentClass [ owl:intersectionOf ( :B [ owl:complementOf :C ] ) ]",
    "[ a owl:AllDisjointClasses ; owl:members ( :A :B :C ) ]",
    "[ a owl:NegativePropertyAssertion ; owl:sourceIndividual :a ; owl:assertionProperty :p ;"
    " owl:targetIndividual :b ]",
    ":p rdfs:subPropertyOf [ owl:inverseOf :q ]",
    ":p a owl:FunctionalProperty",
    ":u rdfs:range xsd:integer",
    ":A owl:disjointWith :B",
    ":a a [ owl:onProperty :p ; owl:hasValue :b ] ; :p :b",
    ":a :u 1, 01",
]


def loaded(write, text):
    return dl.load(write("kb.ttl", f"{HEAD}{DECLARED}{text} ."))


@seeds(60)
def test_any_graph_comes_back_whole(seed, write, tmp_path):
    dice = random.Random(seed)

    def triple():
        verb = dice.choice([dice.choice(VERBS)] * 3 + ["a", ":p", ":u", ":note"])
        others = [*NAMES, dice.choice(sorted(WORDS)), "1", '"x"@en', "( :A :B )", "( :p )", "()"]
        return f"{dice.choice(NAMES)} {verb} {dice.choice(others)}"

    kb = loaded(write, " .\n".join([*dice.sample(AXIOMS, 2), *(triple() for _ in range(8))]))
    dl.save(kb, out := tmp_path / "out.nt")
    assert statements_in(out) == statements_in(tmp_path / "kb.ttl")
    for suffix in ".dl", ".duckdb":
        dl.save(kb, stored := tmp_path / f"out{suffix}")
        assert not dl.diff(kb, dl.load(stored), entailments=True), suffix


@seeds(40)
def test_a_slip_in_any_word_of_an_axiom_is_carried(seed, write):
    dice = random.Random(seed)
    words = dice.choice(AXIOMS[:-1]).split()
    place = dice.choice([n for n, word in enumerate(words) if word.startswith(("owl:", "rdfs:"))])
    assert dl.check(loaded(write, " ".join(words))).carried <= ("equivalentClass" in words[1])
    words[place] = dice.choice([words[place] + "s", words[place][:-1]])
    carried = loaded(write, " ".join(words)).document.carried
    assert any(words[place].partition(":")[2] in str(each.names) for each in carried), words


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("_:x a :A ; rdf:value 5", ["A(_:x)"]),
        ("_:x a :A, rdf:Bag ; rdf:_1 :a", ["A(_:x)"]),
        (":a owl:bottomObjectProperty :b", ["¬⊤(a)"]),
        ("_:x owl:bottomDataProperty 1", ["¬⊤(_:x)"]),
        (":a owl:topObjectProperty :b", []),
        (":A owl:disjointUnionOf ( :B )", ["A ⊑ B", "B ⊑ A"]),
        (":q owl:propertyChainAxiom ( :p )", ["p ⊑ q"]),
        ("[ owl:inverseOf :p, :q ]", ["p ⊑ q", "q ⊑ p"]),
        ("[ owl:inverseOf :p, [ owl:inverseOf :q ] ]", ["p ⊑ q⁻", "q ⊑ p⁻"]),
        (
            ":A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom [ owl:unionOf ( :B ) ] ]",
            ["A ⊑ ∃p.B"],
        ),
        (":A rdfs:subClassOf [ owl:unionOf () ]", ["A ⊑ ¬A"]),
        (
            ":u rdfs:range :D . :D owl:equivalentClass :E . :E owl:equivalentClass xsd:int . :D"
            " a rdfs:Datatype",
            ["ρ(u) ⊑ xsd:int"],
        ),
        (
            ":u rdfs:range :D . :D owl:equivalentClass [ a rdfs:Datatype ; owl:intersectionOf ("
            " xsd:decimal xsd:int ) ]",
            ["ρ(u) ⊑ xsd:int"],
        ),
        (
            ":A rdfs:subClassOf [ owl:onProperty :u ; owl:someValuesFrom [ owl:intersectionOf ("
            " xsd:string xsd:int ) ] ]",
            ["A ⊑ ¬A"],
        ),
        (":p a owl:AnnotationProperty ; rdfs:subPropertyOf :q", ["p ⊑ q"]),
    ],
)
def test_what_was_once_passed_over_is_used(text, said, write, tmp_path):
    kb = loaded(write, text)
    assert spelt(kb) == said and not kb.document.carried
    for suffix in (".dl", ".ttl") if "rdf:" in text else (".dl", ".ofn", ".owx", ".omn"):
        dl.save(kb, out := tmp_path / f"out{suffix}")
        assert spelt(dl.load(out)) == said, suffix


@pytest.mark.parametrize(
    "text",
    [
        ":note rdfs:subPropertyOf :u",
        ":note owl:equivalentProperty :u",
        ":a a xsd:string",
        "[ a owl:Restriction, :A ]",
        "[ owl:members ( :A :B ) ]",
        "[ a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ;"
        " owl:annotatedTarget :B ]",
        ':a :u "1"^^rdfs:Literal',
        ':a :u "2021-02-29"^^xsd:date',
    ],
)
def test_what_may_mean_something_is_carried(text, write):
    kb = loaded(write, text)
    assert not kb and len(kb.document.carried) == 1


def test_the_annotations_of_a_named_axiom_go_with_it(write, tmp_path):
    text = """:A rdfs:subClassOf :B . :ax a owl:Axiom ; owl:annotatedSource :A ; :note 1 ;
        owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget :B ; rdfs:comment 'why'"""
    dl.save(dl.evolve(loaded(write, text), "A ⊑ ¬B"), out := tmp_path / "out.nt")
    assert ":ax>" not in out.read_text()


def test_a_definition_in_a_goal_does_not_follow_from_nothing(write):
    goal = write("goal.ttl", f"{HEAD} :D owl:equivalentClass xsd:int .")
    assert dllite("entails", write("kb.dl", "A(a)"), "--goal", goal).exit_code == 2
    assert dllite("entails", goal, "--goal", goal).exit_code == 0
    assert not dl.check(dl.load(goal) | dl.parse('ρ(u) ⊑ D\nu(a, "x")', dl.load(goal))).consistent
