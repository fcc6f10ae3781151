"""The cases with expected results, and public data with known answers."""

import shutil
import subprocess
import sys

import pytest
import rdflib

import dllite_asp as dl
from dllite_asp.counting import ganak
from tests.conftest import ROOT, SHARED, dllite, dllite_json, needs_shared, shared_cases, spelt

LUBM = SHARED / "cases/lubm"
LUBM_TBOX = SHARED / "data/lubm-ex-20/lubm-ex-20_disjoint.owl"


@shared_cases("bold.jsonl")
def test_bold(case):
    kb, options = dl.parse(case["kb"]), {key: case[key] for key in ("protect", "basis")}
    expected = sorted(map(sorted, case["dropped"]))
    space = dl.outcomes(kb, case["new"], **options)
    assert sorted(spelt(outcome.dropped) for outcome in space) == expected
    assert space.count() == len(expected)
    assert spelt(dl.evolve(kb, case["new"], **options).dropped) in expected
    assert dl.evolve(kb, case["new"], optimal=True, **options).cost == min(map(len, expected))
    common = dl.evolve(kb, case["new"], semantics="widtio", **options)
    assert set(spelt(common.dropped)) == set().union(*expected)


def assert_is_certified(command, arguments, optimum, folder):
    change = dllite_json(command, *arguments, "--certificate", folder / "proof.json")
    found = dllite_json("verify", folder / "proof.json", *arguments)
    assert change["cost"] == found["cost"] == found["lower_bound"] == optimum


@shared_cases("real/expected.jsonl")
@pytest.mark.long
def test_real(case, monkeypatch, tmp_path):
    monkeypatch.chdir(SHARED / "cases/real")
    change = dllite_json("evolve", *case["args"].split(), "--optimal", "-o", tmp_path / "out.dl")
    assert (change["cost"], change["optimal"]) == (case["optimum"], True)
    assert dllite_json("check", tmp_path / "out.dl")["coherent"]
    assert_is_certified("evolve", [*case["args"].split(), "--optimal"], case["optimum"], tmp_path)
    if case["count"]:
        counted = dllite_json("outcomes", *case["args"].split(), "--count")
        assert (counted["count"], counted["exact"]) == (case["count"], True)


@needs_shared
@pytest.mark.parametrize(
    ("name", "empty"),
    [
        ("pizza.owl", {"IceCream", "CheeseyVegetableTopping"}),
        ("dbo-snapshots.ttl", {"hometown", "headquarter", "industry"}),
    ],
)
@pytest.mark.long
def test_repair_keeps_every_annotation(name, empty, tmp_path):
    source, repaired = SHARED / "data/real-world" / name, tmp_path / name
    verdict = dllite_json("check", source, exit_code=1)
    found = {iri.replace("#", "/").rpartition("/")[2] for iri in verdict["empty"]}
    assert found == empty if name == "pizza.owl" else found > empty
    assert dllite_json("repair", source, "-o", repaired)["optimal"]
    assert dllite_json("check", repaired)["coherent"]

    def annotations(path):
        logical = str(rdflib.RDF), str(rdflib.OWL)
        hierarchy = {rdflib.RDFS[p] for p in ("subClassOf", "subPropertyOf", "domain", "range")}
        return {
            (subject, predicate, other)
            for subject, predicate, other in rdflib.Graph().parse(path)
            if isinstance(subject, rdflib.URIRef) and predicate not in hierarchy
            if isinstance(other, rdflib.Literal) or not str(predicate).startswith(logical)
        }

    assert len(before := annotations(source)) > 100
    assert annotations(repaired) == before


@needs_shared
@pytest.mark.long
@pytest.mark.parametrize(
    ("old", "new", "dropped"),
    [
        ("real/cmt-ekaw", "real/cmt-ekaw-mappings", 100),
        ("real/conference-edas", "real/conference-edas-mappings", 130),
        ("real/anatomy", "real/anatomy-mappings", 49),
        ("real/dbpedia-coherent", "real/dbpedia-athlete", 1902),
        ("real/anatomy", "hard/anatomy-dense", 427),
        ("hard/conferences", "hard/conferences-mappings", 8688),
    ],
)
def test_the_default_outcome_of_real_ontologies(old, new, dropped):
    change = dl.evolve(dl.load(SHARED / f"cases/{old}.dl"), SHARED / f"cases/{new}.dl")
    assert len(change.dropped) == dropped and dl.check(change.kb).coherent


@pytest.fixture(scope="module", params=[1, 13])
def lubm(request, tmp_path_factory):
    data = tmp_path_factory.mktemp("lubm") / "data.nt"
    subprocess.run([sys.executable, LUBM / "scale.py", str(request.param), data], check=True)
    yield request.param, data
    data.unlink()


@pytest.fixture(scope="module")
def one_copy(tmp_path_factory):
    data = tmp_path_factory.mktemp("lubm") / "data.nt"
    subprocess.run([sys.executable, LUBM / "scale.py", "1", data], check=True)
    return data


@needs_shared
@pytest.mark.long
@pytest.mark.parametrize(
    ("old", "new", "optimum"),
    [
        ("hard/conferences", "hard/conferences-mappings", 1782),
        ("real/anatomy", "hard/anatomy-dense", 396),
    ],
)
def test_the_optimum_of_dense_problems(old, new, optimum, tmp_path):
    arguments = SHARED / f"cases/{old}.dl", "--new", SHARED / f"cases/{new}.dl", "--optimal"
    assert_is_certified("evolve", arguments, optimum, tmp_path)


@shared_cases("hard/expected.jsonl")
@pytest.mark.long
def test_hard(case, one_copy, monkeypatch, tmp_path):
    monkeypatch.chdir(SHARED / "cases/hard")
    words = [{"TBOX": LUBM_TBOX, "DATA": one_copy}.get(w, w) for w in case["args"].split()]
    least, most = case["optimum"]
    out = tmp_path / ("out.nt" if one_copy in words else "out.dl")
    change = dllite_json("repair", *words, "-o", out)
    assert change["optimal"] and least <= change["cost"] <= most
    assert_is_certified("repair", words, change["cost"], tmp_path)
    assert dllite_json("check", out)["coherent"]
    if case.get("count") and ganak.home():
        counted = dllite_json("outcomes", *words, "--count")
        assert (counted["count"], counted["exact"]) == (case["count"], True)
    if "conflicts" in case:
        listed = dllite_json("conflicts", *words)
        assert (len(listed["conflicts"]), listed["complete"]) == (case["conflicts"], True)


@needs_shared
@pytest.mark.long
def test_lubm_loses_exactly_the_known_facts(lubm):
    _, data = lubm
    result = data.with_name("result.nt")
    change = dllite_json("evolve", LUBM_TBOX, data, "--new", LUBM / "new-facts.nt", "-o", result)
    assert len(change["removed"]) == 3770
    lost = set(data.read_bytes().splitlines()) - set(result.read_bytes().splitlines())
    result.unlink()
    assert lost == set((LUBM / "removed.nt").read_bytes().splitlines())


@needs_shared
@pytest.mark.long
def test_lubm_has_the_known_number_of_outcomes(lubm):
    copies, data = lubm
    space = dl.outcomes(dl.load(LUBM_TBOX, data), LUBM / "new-axiom.nt", protect="tbox")
    assert space.count() == 2 ** (535 * copies)


PLANTS = SHARED / "data/plant-trait/plant-trait-ontology.obo"
APART = "'plant morphology trait' DisjointWith 'plant quality trait'"


@needs_shared
@pytest.mark.long
def test_the_plant_traits(tmp_path):
    report = dllite("evolve", PLANTS, "--add", APART, "--optimal", "--basis", "asserted").stdout
    assert "1,601 subsumptions on 808 classes no longer follow" in report
    shown = (ROOT / "README.md").read_text("utf-8").split("--fewest-edits\n")[1].split("```")[0]
    report = dllite("evolve", PLANTS, "--add", APART, "--fewest-edits").stdout
    assert all(part in report for part in shown.split("...\n"))

    copy = shutil.copytree(PLANTS.parent, tmp_path / "plants") / "edited.obo"
    copy.parent.chmod(0o700)
    stanza = "id: TO:0000017\n"
    text = PLANTS.read_text("utf-8").replace(stanza, f"{stanza}disjoint_from: TO:0000597\n")
    copy.write_text(text, "utf-8")
    assert dllite_json("repair", copy, "--basis", "closure", "--keep", APART)["cost"] == 18


@needs_shared
@pytest.mark.long
@pytest.mark.parametrize(
    ("name", "cost", "edits"), [("cmt-ekaw", 43, 81), ("conference-edas", 61, 135)]
)
def test_the_optimum_leans_to_few_edits(name, cost, edits):
    kb = dl.load(SHARED / f"cases/real/{name}.dl")
    change = dl.evolve(kb, SHARED / f"cases/real/{name}-mappings.dl", optimal=True)
    assert change.cost == cost and len(change.removed) + len(change.rescued) <= edits + 4


@needs_shared
@pytest.mark.long
@pytest.mark.parametrize(
    ("options", "cost"), [("--no-merging", 83), ("--whole-axioms --no-merging", 72)]
)
def test_the_dense_anatomy_alignment_by_cells(options, cost):
    anatomy = SHARED / "data/oaei-anatomy"
    protect = "--protect", anatomy / "human.owl", "--protect", anatomy / "mouse.owl"
    change = dllite_json("repair", anatomy / "alignments/maasmatch.rdf", *protect, *options.split())
    assert (change["cost"], change["optimal"], change["merged"]) == (cost, True, 0)
