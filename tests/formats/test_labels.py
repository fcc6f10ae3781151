"""Labels are shown for names, and work as names."""

import warnings

import pytest

import dllite_asp as dl
from dllite_asp.model import labels
from dllite_asp.report.naming import notation_for
from tests.conftest import dllite, dllite_json
from tests.labelled import HEAD
from tests.labelled import body as body
from tests.labelled import body_file as body_file


def said(text, kb):
    show = notation_for(kb, labels=False).assertion
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        return [show(each) for each in dl.parse(text, kb)]


@pytest.mark.parametrize("searched", [False, True], ids=["fetched", "searched"])
def test_which_label_is_shown(write, monkeypatch, searched):
    monkeypatch.setattr(labels, "_FEW_LABELS", 0 if searched else 100)
    text = """:C1 rdfs:label "Herz"@de, "heart"@en-GB; skos:prefLabel "cor" .
        :C2 rdfs:label "poumon"@fr, "Lunge"@de; skos:prefLabel "lung"@en .
        :C3 a owl:Class; skos:prefLabel "liver" . :i1 a :C3; skos:prefLabel "this liver" .
        :SoccerPlayer rdfs:label "soccer player"@en . :IceCream rdfs:label "Sorvete"@pt .
        :C4 rdfs:label "twin" . :C5 rdfs:label "twin" . :C6 rdfs:label " " ."""
    notation = notation_for(dl.load(write("kb.ttl", HEAD + text)))
    names = "C1", "C2", "C3", "i1", "SoccerPlayer", "IceCream", "C4", "C6"
    shown = "'heart' 'Lunge' 'liver' 'this liver' :SoccerPlayer :IceCream 'twin'[:C4] :C6"
    assert " ".join(notation.term(f"<http://e/{name}>") for name in names) == shown
    assert notation.label("<http://e/C1>") == "heart"
    assert notation.unlabelled.term("<http://e/C1>") == ":C1"


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("heart <= not lung", ":C1 ⊑ ¬:C3"),
        ("'left lung' ⊑ ∃'part of'⁻.'Herz'", ":C4 ⊑ ∃:R1⁻.:C1"),
        ("‘left lung’ ⊑ 'C1'", ":C4 ⊑ :C1"),
        ("'cell'[:C6] ⊑ 'Peyer\\'s patch #1'  # it's so", ":C6 ⊑ :C7"),
        ("organ('Ann\\'s heart')", ":C2(:i1)"),
        ("'part of'(Ann, 'Ann')", ":R1(:i2, :i2)"),
        ("∃'part of'('Ann')", "∃:R1(:i2)"),
        ("weight('Ann', 'Ann')", ':D1(:i2, "Ann")'),
    ],
)
def test_a_label_works_as_a_name(body, text, meaning):
    assert said(text, body) == [meaning]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("'cell' ⊑ organ", "1: the label 'cell' could mean :C5 or :C6"),
        ("\ncell ⊑ organ", "2: the label cell could mean :C5 or :C6"),
        ("'left lng' ⊑ organ", "has the label 'left lng'\nDid you mean 'left lung'"),
        ("organ('Anne')", "no individual has the label 'Anne'\nDid you mean 'Ann'"),
        ("'Ann' ⊑ organ", "no concept or property has the label 'Ann'"),
        ("'left lung ⊑ organ", "Close the quotes"),
        ("'a\\x' ⊑ organ", "no valid escape"),
    ],
)
def test_a_bad_label_is_refused(body, text, message):
    with pytest.raises(dl.InputError, match=message):
        dl.parse(text, body)


def test_what_read_before_reads_the_same(write, body_file):
    text = "A' ⊑ B''\nname(a', 'Ann')\nColour('Ann')\nheart ⊑ A'\nrdf C9 rdfs:label \"heart\""
    alone = dl.load(write("old.dl", text))
    assert set(map(str, alone)) == {"A' ⊑ B''", 'name(a\', "Ann")', 'Colour("Ann")', "heart ⊑ A'"}
    assert dllite_json("entails", write("old.dl", text), "--that", "heart ⊑ B''")["entailed"]
    change = dllite_json(
        "evolve", write("old.dl", "heart ⊑ ¬A"), "--new", body_file, "--add", "heart ⊑ B"
    )
    assert "heart ⊑ B" in change["added"]


def test_a_string_that_may_be_meant_as_a_label_gets_a_warning(body):
    with pytest.warns(dl.Caveat) as caveats:
        assert str(*dl.parse("Donor('Ann')", body)) == 'Donor("Ann")'
        assert str(*dl.parse("concept Donor\nDonor('Ann')", body)) == "Donor(<http://e/i2>)"
    assert sum("add the line `concept Donor`" in str(each.message) for each in caveats) == 1


def test_a_local_name_comes_before_a_label(write):
    kb = dl.load(write("kb.ttl", HEAD + ':C1 rdfs:label "lung"; rdfs:subClassOf :lung .'))
    assert said("lung ⊑ ¬'lung'", kb) == [":C1 ⊑ ¬:lung"]


@pytest.mark.parametrize("manchester", [False, True])
def test_what_is_printed_reads_back(body, write, manchester):
    odd = r':C8 rdfs:label "a\nb\u001B[2J\u009B\u202E \\ \" “c” ﬁ"; rdfs:subClassOf :C1 .'
    kb = body | dl.load(write("odd.ttl", HEAD + odd))
    kb |= dl.parse(
        "¬lung(i1)\n¬R1(i2, i1)\n(∃R1.C5)(i2)\ndifferent i1, _:x\nρ(D1) ⊑ xsd:integer", kb
    )
    lines = list(map(notation_for(kb, manchester=manchester).assertion, kb))
    assert all(line.isprintable() for line in lines)
    assert dl.parse("\n".join(lines), kb) == kb


def test_every_option_takes_labels(body_file, write):
    new = body_file, "--add", "heart <= not organ"
    assert dllite_json("outcomes", *new, "--keep", "organ('Ann\\'s heart')")["count"] == "1"
    kept = dllite_json("evolve", *new, "--keep", "ClassAssertion(\n organ i1\n)")
    assert kept["warnings"] == []
    assert "<http://e/C2>(<http://e/i1>)" in kept["rescued"]
    fates = dllite_json("outcomes", *new, "--fate", "'left lung' SubClassOf lung")["fates"]
    assert fates == {"<http://e/C4> ⊑ <http://e/C3>": "always"}
    for concept in "'left lung'", "left lung":
        removed = dllite_json("forget", body_file, "--concept", concept)["removed"]
        assert removed == ["<http://e/C4> ⊑ <http://e/C3>"]
    lines = "weight 2 predicate 'Peyer\\'s patch #1' # so\nweight 3 individual 'Ann'\n"
    prefer = write("p.prefer", f"{lines}weight 7 predicate heart")
    change = dllite_json("evolve", *new, "--optimal", "--prefer", prefer)
    assert (change["cost"], change["warnings"]) == (7 + 1, [])
    result = dllite("evolve", *new, "--prefer", write("p.prefer", "\nlevel 1 predicate 'lungs'"))
    assert result.exit_code == 2
    assert "p.prefer:2: no concept or property has the label 'lungs'" in result.stderr


def test_queries_and_rules_take_labels(body, write):
    assert dl.query(body, "ans(?x) :- organ(?x), 'part of'(?x, 'Ann')") == [("<http://e/i1>",)]
    assert dl.query(body, "ans() :- 'part of'⁻(Ann, 'Ann\\'s heart')")
    assert not dl.query(body, "ans(?x) :- weight(?x, 'Ann')")
    with pytest.raises(dl.InputError, match="could mean"):
        dl.query(body, "ans(?x) :- cell(?x)")
    rules = ':- dropped(X), mentions(X, "\'lung\'"), mentions(X, "organ").'
    assert dl.outcomes(body, "C4 ⊑ ¬C2").count() == 2
    assert dl.outcomes(body, "C4 ⊑ ¬C2", rules=rules).count() == 1


def test_a_file_with_labels_is_written_with_names(write):
    text = "prefix e: <http://e/>\ne:C1 ⊑ A\n'left lung' ⊑ B\nrdf e:C1 rdfs:label \"left lung\""
    printed = dllite("convert", write("kb.dl", text)).stdout
    assert "e:C1 ⊑ B" in printed
    assert "'" not in printed


def test_labels_of_imports_and_stores(write, body_file, tmp_path):
    text = "<http://e/top> a owl:Ontology; owl:imports <http://e/body> . :C9 rdfs:label 'apex' ."
    write(body_file.name, f"{body_file.read_text()} <http://e/body> a owl:Ontology .")
    top = write("top.ttl", f"{HEAD}{text} :C9 rdfs:subClassOf :C1 .")
    store, copy = tmp_path / "kb.duckdb", tmp_path / "copy.ttl"
    dllite("convert", top, "-o", store)
    dllite("evolve", store, "--add", "lung(Ann)", "-o", store)
    for kb in top, store:
        assert (
            "  'apex' ⊑ 'left lung'\n"
            in dllite("entails", kb, "--that", "apex ⊑ 'left lung'").stdout
        )
        dllite("convert", kb, "-o", copy)
        assert "apex" in copy.read_text() and "left lung" not in copy.read_text()


def test_a_new_name_beside_owl_always_gets_a_warning(body_file, write, tmp_path):
    def warned(*arguments):
        return dllite_json("evolve", *arguments)["warnings"]

    assert warned(body_file, "--add", "hart ⊑ organ") == [
        "hart (--add:1) is a new name. Did you mean :C1?"
    ]
    store = tmp_path / "kb.duckdb"
    dllite("convert", body_file, "-o", store)
    for kb in body_file, store:
        assert warned(kb, "--add", "Spleen ⊑ organ\n:R1(:i1, :i9)\nC1(i1)\nC2(bob)") == [
            "Spleen (--add:1), :i9 (--add:2), bob (--add:4) are new names: they occur nowhere in "
            "the ontology."
        ]
    assert warned(body_file, write("more.dl", "Spleen ⊑ organ"))[0].startswith("Spleen (")
    assert warned(write("plain.dl", "A ⊑ B"), "--add", "Spleen ⊑ B") == []
