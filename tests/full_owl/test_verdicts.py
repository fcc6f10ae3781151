"""No verdict in full OWL is stronger than its evidence. HermiT, asked directly, is the judge."""

from itertools import product
from random import Random

import pytest

import dllite_asp as dl
from dllite_asp.full_owl import blind_spots, judge, reasoner
from dllite_asp.full_owl.ontology import Ontology
from tests.conftest import dllite, dllite_json, seeds, spelt
from tests.full_owl import constructs
from tests.full_owl.constructs import incoherent_ontologies, random_axiom, text_of
from tests.reference import hermit

REASONERS = "rustdl", "hermit"
HARMLESS = "SubClassOf(:A ObjectUnionOf(:B :C))"

pytestmark = pytest.mark.usefixtures("one_process_for_each_reasoner")


@pytest.fixture
def impatient(monkeypatch):
    """rustdl's tableau does not end on some random ontologies, and more time would not help."""
    for name in "FOR_ALL", "AT_FIRST", "FOR_A_MODEL", "FOR_A_GLANCE":
        monkeypatch.setattr(judge, f"_SECONDS_{name}", 0.3)


@pytest.fixture
def ontology(write):
    return lambda *lines: write("kb.ofn", text_of(lines))


def empty_in(verdict):
    names = {f"urn:dllite:{each.name}" for each in verdict.empty if each.name.isupper()}
    return names if verdict.consistent else None


def some_of(names, seed, share):
    dice = Random(seed)
    return [name for name in names if dice.random() < share]


@seeds(120)
def test_rustdl_misses_nothing_without_a_caveat(seed, ontology, impatient):
    """Every fourth seed also draws constructs that rustdl is not trusted with."""
    pool, share = (constructs.TRUSTED, 0.5) if seed % 4 else (constructs.CONSTRUCTS, 0.3)
    for lines, empty in incoherent_ontologies(seed, some_of(pool, seed, share)):
        verdict = dl.check(dl.load(ontology(*lines)), full_owl=True)
        assert verdict.caveats or empty_in(verdict) == empty, lines


@seeds(50)
def test_with_hermit_the_verdict_is_complete(seed, ontology):
    for lines, empty in incoherent_ontologies(seed, some_of(constructs.CONSTRUCTS, seed, 0.35)):
        kb = dl.load(ontology(*lines))
        verdict = dl.check(kb, full_owl=True, reasoner="hermit")
        # In DL-Lite names are unique, so it may find more.
        assert not dl.check(kb).consistent or (empty_in(verdict), verdict.caveats) == (empty, ())


def test_the_random_ontologies_have_all_that_is_trusted(ontology):
    dice = Random(0)
    lines = [random_axiom(dice, constructs.TRUSTED) for _ in range(600)]
    drawn = Ontology(dl.load(ontology(*lines)), reasoner.ENGINES["rustdl"])
    text = drawn.text(drawn.axioms)
    assert [head for head in blind_spots.TRUSTED if f"{head}(" not in text] == []
    spots = blind_spots.blind_spots_in(drawn.trees(drawn.axioms))
    assert "qualified cardinalities beside facts" in spots


@pytest.mark.parametrize(
    "lines",
    [
        # rustdl's classification misses these, and calls itself complete.
        "DisjointClasses(:C ObjectAllValuesFrom(:p :D)); SubClassOf(:C ObjectAllValuesFrom(:p :D))",
        "InverseFunctionalObjectProperty(:p); DisjointClasses(:D :B);"
        "SubClassOf(ObjectMaxCardinality(1 ObjectInverseOf(:p)) :B)",
        "TransitiveObjectProperty(:p); ObjectPropertyAssertion(:p :a :b);"
        "ObjectPropertyAssertion(:p :b :c); NegativeObjectPropertyAssertion(:p :a :c)",
        "EquivalentClasses(:B ObjectOneOf(:a :b)); SubClassOf(:A ObjectMinCardinality(3 :p :B))",
    ],
)
@pytest.mark.parametrize("name", REASONERS)
def test_a_hidden_conflict_is_found_and_repaired(lines, name, ontology, tmp_path):
    kb, options = dl.load(ontology(*lines.split(";"))), {"full_owl": True, "reasoner": name}
    assert not dl.check(kb, **options).coherent
    dl.save(change := dl.repair(kb, protect="none", **options), path := tmp_path / "out.ofn")
    assert change.cost == 1 and hermit.empty_classes(path.read_text()) == set()


def lacking_values(facet):
    restriction = f'DatatypeRestriction(xsd:integer xsd:{facet} "18"^^xsd:integer)'
    return f"DisjointClasses(:A DataSomeValuesFrom(:u {restriction}))"


MISSED = {
    "DatatypeRestriction": f"{lacking_values('minInclusive')}; {lacking_values('maxExclusive')};"
    "SubClassOf(:A DataSomeValuesFrom(:u xsd:integer))",
    "owl:topObjectProperty": "SubClassOf(:A ObjectAllValuesFrom(owl:topObjectProperty :B));"
    "ClassAssertion(:A :a); ClassAssertion(:C :b); DisjointClasses(:B :C)",
    "HasKey": "HasKey(:A () (:u)); DifferentIndividuals(:a :b);"
    + ";".join(f'ClassAssertion(:A :{i}); DataPropertyAssertion(:u :{i} "x")' for i in "ab"),
    "qualified cardinalities": "ObjectPropertyRange(:p ObjectExactCardinality(3 :p :E));"
    "ClassAssertion(ObjectExactCardinality(2 :p ObjectMinCardinality(2 :p)) :b);"
    "ObjectPropertyRange(:q ObjectMinCardinality(1 ObjectInverseOf(:p)));"
    "ObjectPropertyAssertion(:q :c :b)",
    # This is all DL-Lite, which does not count the values of a datatype.
    "NegativeDataPropertyAssertion": "DataPropertyRange(:u xsd:boolean);"
    "ClassAssertion(DataSomeValuesFrom(:u rdfs:Literal) :a);"
    + ";".join(
        f'NegativeDataPropertyAssertion(:u :a "{v}"^^xsd:boolean)' for v in ("true", "false")
    ),
}


@pytest.mark.parametrize("construct", MISSED)
def test_what_rustdl_misses_is_named_and_hermit_finds_it(construct, ontology):
    path = ontology(*MISSED[construct].split(";"))
    result = dllite("check", path, "--full-owl", "--quiet")
    assert result.exit_code == 0 and result.stdout.startswith("No conflict was found")
    assert construct in result.stdout
    assert dllite("check", path, "--full-owl", "--strict").exit_code == 3
    assert dllite("check", path, "--full-owl", "--strict", "--reasoner", "hermit").exit_code == 1
    data = dllite_json("repair", path, "--protect", "none", "--full-owl", "--reasoner", "hermit")
    assert data["cost"] == 1 and data["optimal"] and data["full_owl"]["proven"]


@pytest.mark.parametrize("name", REASONERS)
def test_datatypes_that_share_no_value(name, ontology):
    for first, second in product(["date", "string", "int"], ["date", "decimal"]):
        some, only = (f"ValuesFrom(:u xsd:{each}))" for each in (first, second))
        path = ontology(f"SubClassOf(:A DataSome{some}", f"SubClassOf(:A DataAll{only}")
        verdict = dl.check(dl.load(path), full_owl=True, reasoner=name)
        assert verdict.coherent == (first + second in ("datedate", "intdecimal"))
        assert not verdict.caveats


@pytest.mark.parametrize("command", ["check", "explain", "conflicts", "repair", "outcomes"])
def test_each_command_takes_the_reasoner(command, ontology):
    path = ontology(*MISSED["owl:topObjectProperty"].split(";"))
    result = dllite(command, path, "--full-owl", "--reasoner", "hermit")
    assert "not proven" not in result.stdout and result.exit_code == (command == "check")
    assert "not proven" in dllite(command, path, "--full-owl").stdout
    assert "--reasoner has no effect" in dllite(command, path, "--reasoner", "hermit").stderr


def test_an_unknown_reasoner_is_refused():
    with pytest.raises(dl.InputError, match="rustdl, hermit"):
        dl.check(dl.parse("A ⊑ B"), full_owl=True, reasoner="pellet")


def chain(*roles):
    return f"SubObjectPropertyOf(ObjectPropertyChain({' '.join(roles[:-1])}) {roles[-1]})"


@pytest.mark.parametrize(
    "lines",
    [
        [chain(":p", ":t", ":q"), chain(":q", ":t", ":p")],
        [chain(":p", ":q", ":t"), "SubObjectPropertyOf(:t :q)"],
        [chain(":p", ":t", ":q", ":t")],
        [chain(":t", ":p", ":t", ":t")],
        [chain("ObjectInverseOf(:t)", ":p", ":t")],
        [chain(":t", ":t", ":t"), chain(":p", ":t", ":t"), chain(":t", ":p", ":q", ":t")],
        [chain(":p", ":q", ":t"), "SubObjectPropertyOf(:q :t)"],
    ],
)
def test_chains_are_called_irregular_where_hermit_refuses_them(lines, ontology):
    caveats = dl.check(dl.load(ontology(*lines)), full_owl=True).caveats
    try:
        hermit.empty_classes(text_of(lines))
    except hermit.Refused:
        assert "not regular" in caveats[0]
    else:
        assert not caveats


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ([chain(":p", ":t", ":q", ":t"), "SubClassOf(:A ObjectAllValuesFrom(:t :B))"], "regular"),
        (["SubClassOf(:A DataMinCardinality(2 :u xsd:gYear))"], "gYear"),
        (["TransitiveObjectProperty(:t)", "SubClassOf(:A ObjectMaxCardinality(1 :t))"], "'t'"),
    ],
)
def test_hermit_says_why_it_refuses(lines, words, ontology):
    demands = [f"SubClassOf(:A ObjectSomeValuesFrom(:{role} :A))" for role in "pqt"]
    path = ontology(*lines, "DisjointClasses(:A :B)", *demands)
    result = dllite("check", path, "--full-owl", "--reasoner", "hermit")
    assert result.exit_code == 2 and "HermiT refuses" in result.stderr and words in result.stderr


ALIGNMENT = """<rdf:RDF xmlns="http://knowledgeweb.semanticweb.org/heterogeneity/alignment#"
xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><Alignment><map><Cell>
<entity1 rdf:resource="urn:a"/><entity2 rdf:resource="urn:b"/><relation>?</relation>
</Cell></map></Alignment></rdf:RDF>"""
UNSEEN = {
    "import": ("more.ofn", "Ontology(<urn:more> Import(<urn:absent>))"),
    "the cell": ("more.rdf", ALIGNMENT),
    "more.nt": ("more.nt", "<urn:a> <urn:p> <urn:b> .\nbroken\n"),
    "disjoint_over": ("more.obo", "[Typedef]\nid: p\ndisjoint_over: q\n"),
}


@pytest.mark.parametrize("carried", [[], [HARMLESS]])
@pytest.mark.parametrize("words", UNSEEN)
def test_what_no_reasoner_sees_is_named(words, carried, ontology, write):
    files = ontology("SubClassOf(:E owl:Nothing)", *carried), write(*UNSEEN[words])
    arguments = *files, "--full-owl", "--quiet", "--skip-bad-lines"
    for command in ["check"], ["evolve"], ["repair"], ["outcomes"], ["conflicts", "--to", "wcnf"]:
        report = dllite(*command, *arguments).output
        assert words in report and "not proven" in report
        assert "is coherent" not in report and "Consistent" not in report
    kb = dl.load(*files, skip_bad_lines=True)
    for change in dl.evolve(kb, full_owl=True), dl.repair(kb, full_owl=True):
        assert spelt(change.removed) == ["E ⊑ ¬E"] and not change.optimal
        assert words in change.caveats[0]
        assert words in dl.check(change.kb, full_owl=True).caveats[0]


def test_a_store_lacks_the_carried_parts_of_its_imports(write, tmp_path):
    write("base.ofn", "Ontology(<urn:base> SubClassOf(<urn:a> ObjectUnionOf(<urn:b> <urn:c>)))")
    kb = dl.load(write("own.ofn", "Ontology(<urn:own> Import(<urn:base>))"))
    dl.save(kb, store := tmp_path / "own.duckdb")
    assert not dl.check(kb, full_owl=True).caveats
    assert "urn:base" in dl.check(dl.load(store), full_owl=True).caveats[0]


def test_a_strict_check_passes_what_is_proven(ontology):
    assert dllite("check", ontology(HARMLESS), "--full-owl", "--strict").exit_code == 0
