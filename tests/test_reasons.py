"""What the report of a change says of a removal: where it stood, if it had to go, and why."""

from collections import Counter

import pytest

import dllite_asp as dl
from dllite_asp.evolution.change import Necessity, delta_of
from dllite_asp.model.assertions import Fact
from dllite_asp.pinpointing import blame
from dllite_asp.report import changes
from tests.cases import both_languages, conflicting_case, has_few_outcomes
from tests.conftest import SHARED, dllite, dllite_json, needs_shared, split_seeds
from tests.drawn import Drawn
from tests.reference import chase

SCHEMA = """@prefix : <http://example.org/> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
:teaches a owl:ObjectProperty ; rdfs:domain :Teacher .
:takes a owl:ObjectProperty ; rdfs:domain :Student .
:age a owl:DatatypeProperty ; rdfs:range xsd:integer .
:Student owl:disjointWith :Teacher .
"""
STAFF = """id,teaches,takes,age
ann,logic,,41
bob,logic,algebra,30
cem,,logic,young
"""
WRITTEN = {
    "kb.dl": "# kinds\nA ⊑ B\n\nA ⊑ C\nB ⊑ ¬C\n",
    "kb.ofn": "Prefix(:=<urn:x:>) Ontology(\nSubClassOf(:A\n:B)\nEquivalentClasses(:A "
    "ObjectIntersectionOf(:C :D))\nDisjointClasses(:B :C :E)\n)\n",
    "kb.obo": "[Term]\nis_a: X:B\nintersection_of: X:D\nintersection_of: X:C\n"
    "id: X:A\n\n[Term]\nid: X:B\ndisjoint_from: X:C\n",
}


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # A busy machine must not change what is said.
    monkeypatch.setattr(changes, "_SECONDS_FOR_NECESSITY", 60)
    monkeypatch.setattr(changes, "_SECONDS_FOR_BLAME", 60)


def test_a_table_is_cited_by_row_and_column(write):
    write("schema.ttl", SCHEMA), write("staff.csv", STAFF)
    shown = dllite("repair", "staff.csv", "--protect", "schema.ttl", "-o", "clean.csv").stdout
    for place in "4, column age", "3, column takes", "3, column teaches":
        assert f"(staff.csv:{place})" in shown
    assert shown.count("it had to go: no outcome") == shown.count("it was a toss-up") == 1
    cited = dllite_json("explain", "staff.csv", "schema.ttl")["assertions"].values()
    assert ["staff.csv:3, column takes"] in [each["sources"] for each in cited]


@pytest.mark.parametrize(("name", "last"), [("kb.dl", 5), ("kb.ofn", 5), ("kb.obo", 9)])
@pytest.mark.parametrize("command", ["explain", "repair", "check"])
def test_an_axiom_is_cited_by_its_line(command, name, last, write):
    shown = dllite(command, write(name, WRITTEN[name]).name).stdout
    assert all(f"({name}:{line})" in shown for line in (2, 4, last)), shown


def test_new_knowledge_is_cited_if_it_is_in_a_file(write):
    write("kb.dl", "A ⊑ ¬B\nA(a)"), write("new.dl", "\nB(a)")
    assert "B(a)  (new, new.dl:2)" in dllite("evolve", "kb.dl", "--new", "new.dl").stdout
    assert "B(a)  (new)" in dllite("evolve", "kb.dl", "--add", "B(a)").stdout


@both_languages
@split_seeds(60)
def test_what_had_to_go(seed, dice_class):
    drawn = Drawn.of(seed, dice_class, demands=seed % 3 == 0)
    case, everywhere = drawn.case, drawn.outcomes(False)
    for optimal, semantics in (False, "bold"), (True, "bold"), (seed % 2 == 0, "widtio"):
        if not everywhere:
            continue
        change = dl.evolve(case.kb, case.new, optimal=optimal, semantics=semantics, **drawn.options)
        delta, cheapest = delta_of(change), drawn.outcomes(True)
        reasons = {each: delta.explain(each) for each in change.removed}
        found = dict(delta.judge(reasons, change.optimal))
        for each, necessity in found.items():
            among = cheapest if necessity in (Necessity.DEARER, Necessity.TOSS_UP) else everywhere
            had_to_go = necessity in (Necessity.FORCED, Necessity.DEARER)
            assert all(each in dropped for dropped in among) == had_to_go, (each, drawn)
        # Where derived disjointness is left implied, no search says more.
        if semantics == "bold" and not (optimal and case.options["basis"] == "closure"):
            assert found.keys() == reasons.keys(), drawn


def test_nothing_is_said_where_time_runs_out(write, monkeypatch):
    monkeypatch.setattr(changes, "_SECONDS_FOR_NECESSITY", 0)
    shown = dllite("repair", write("kb.dl", "A ⊑ ¬B\nA(a)\nB(a)")).stdout
    assert "contradictory" in shown and "had to go" not in shown and "toss-up" not in shown


def protects_the_tbox(case):
    return case.options["protect"] == "tbox" and has_few_outcomes(case)


@both_languages
@split_seeds(60)
def test_a_blamed_axiom_is_in_every_conflict_of_its_facts(seed, dice_class):
    case = conflicting_case(seed, dice_class, protects_the_tbox)
    options = case.options | ({"basis": "asserted"} if seed % 2 else {})
    change = dl.evolve(case.kb, case.new, optimal=seed % 4 > 1, **options)
    found = {b.axiom: b.facts for story in delta_of(change).blame(change) for b in story}
    result, facts = set(change.kb), [each for each in change.removed if isinstance(each, Fact)]
    expected = {
        axiom: freed
        for axiom in case.kb.axioms
        if (
            freed := Counter(f.predicate for f in facts if chase.consistent(result - {axiom} | {f}))
        )
    }
    may_be_silent = any(each.is_soft for each in (*case.kb.facts, *change.kb.facts))
    may_be_silent |= delta_of(change).judge.args[0].problem.has_role_attributes
    assert found == expected or (may_be_silent and not found), case


def songs(write):
    axioms = "∃genre ⊑ Tagged\n∃mood ⊑ Tagged\nTagged ⊑ Place\nCity ⊑ Place\nWork ⊑ ¬Place\n"
    facts = [f"{p}(s{n}, x)" for p in ("genre", "mood") for n in range(4)]
    write("kb.dl", axioms + "\n".join([*facts, "City(s0)"]))
    return "evolve", "kb.dl", "--add", "\n".join(f"Work(s{n})" for n in range(4))


def test_the_report_ends_with_the_blame(write):
    assert dllite(*songs(write)).stdout.endswith(
        "The two largest groups, 8 facts of genre and mood, would all fit without this axiom:\n"
        "  Tagged ⊑ Place  (kb.dl:3)\n"
    )
    assert "would fit" not in dllite(*songs(write), "--protect", "none").stdout


def test_a_sample_is_called_one(write, monkeypatch):
    monkeypatch.setattr(blame, "_SAMPLE", 5)
    shown = dllite(*songs(write)).stdout
    assert "a sample of 5 of the 9 removed facts" in shown and "  5  Place ⊑ ¬Work" in shown


@needs_shared
@pytest.mark.long
def test_the_wrong_axiom_of_dbpedia_is_named():
    files = "real-world/dbo-snapshots.ttl", "dbpedia-conflicts/dbr_n1e04_p3e-01.csv"
    options = "--protect", "tbox", "--require", "consistency", "--no-labels"
    shown = dllite("repair", *(SHARED / "data" / each for each in files), *options).stdout
    *_, groups, wrong, _ = shown.splitlines()
    assert "of :genre and :type" in groups and wrong == "  dul:isClassifiedBy ⊑ :simcCode"
