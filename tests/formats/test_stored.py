"""What an earlier release stored still opens whole. Never rewrite a file in `stored/`."""

import gzip

import duckdb
import pytest

import dllite_asp as dl
from tests.conftest import ROOT, dllite, spelt
from tests.graphs import statements_in

VERSION_1 = ROOT / "tests/stored/1"


@pytest.mark.parametrize("stored_as", ["dl", "duckdb"])
def test_a_knowledge_base_of_version_1(stored_as, write, tmp_path):
    store = write("kb.duckdb", gzip.decompress((VERSION_1 / "kb.duckdb.gz").read_bytes()))
    kb = dl.load(VERSION_1 / "kb.dl" if stored_as == "dl" else store)
    assert spelt(kb) == sorted((VERSION_1 / "assertions.txt").read_text("utf-8").splitlines())
    dl.save(kb, out := tmp_path / "out.dl")
    assert all(word in out.read_text("utf-8") for word in ("the first", "Transitive", "Unused"))


def test_preferences_of_version_1():
    kb, prefer = dl.load(VERSION_1 / "kb.dl"), VERSION_1 / "kb.prefer"
    change = dl.evolve(kb, "¬A(a)", prefer=prefer, optimal=True)
    assert (spelt(change.dropped), change.cost) == (["A(a)"], 0.5)


def test_a_verdict_of_version_1_is_checked_again(write):
    """WIDTIO under rules wrote this store, and marked it as consistent."""
    packed = (VERSION_1 / "wrongly-marked.duckdb.gz").read_bytes()
    kb = dl.load(write("kb.duckdb", gzip.decompress(packed)))
    assert spelt(kb) == ["A ⊑ ¬B", "A(a)", "B(a)"]
    assert not dl.check(kb).consistent
    with pytest.raises(dl.Incoherent):
        dl.evolve(kb, "A(b)")


def test_a_file_that_its_own_release_could_not_read():
    kb = dl.load(VERSION_1 / "two-kinds.dl")
    assert spelt(kb) == ["p ⊑ q", "r(a, b)", 'u(a, "25:00"^^xsd:time)']


@pytest.mark.parametrize("written_again", [False, True])
def test_a_store_has_the_values_and_facts_of_today(written_again, write):
    """It is marked as consistent, with two spellings of one duration and a fact in its text."""
    store = write("kb.duckdb", gzip.decompress((VERSION_1 / "spellings.duckdb.gz").read_bytes()))
    if written_again:
        dl.save(dl.load(store), store)
    kb = dl.load(store)
    assert dl.entails(kb - dl.parse("A ⊑ ¬B"), 'u(a, "PT3600S"^^xsd:duration)')
    assert len(kb.facts) == 4 and not dl.check(kb).consistent


def test_a_store_of_version_1_becomes_one_of_version_2_when_it_is_written(write):
    store = write("kb.duckdb", gzip.decompress((VERSION_1 / "kb.duckdb.gz").read_bytes()))
    assert (
        dllite("evolve", store, "--add", "Fresh(f)", "--basis", "asserted", "-o", store).exit_code
        == 0
    )
    copy = write("copy.duckdb", store.read_bytes())
    with duckdb.connect(copy, read_only=True) as connection:
        assert dict(connection.sql("FROM meta").fetchall())["version"] == "2"
    held = (VERSION_1 / "assertions.txt").read_text("utf-8").splitlines()
    assert spelt(dl.load(store)) == sorted([*held, "Fresh(f)"])


def test_a_store_of_version_2(write, tmp_path):
    stored = ROOT / "tests/stored/2"
    kb = dl.load(write("kb.duckdb", gzip.decompress((stored / "kb.duckdb.gz").read_bytes())))
    dl.save(kb, out := tmp_path / "out.ttl")
    assert statements_in(out) == statements_in(stored / "kb.ttl")


def test_a_certificate_of_version_1():
    """It has levels, twins, cuts, budgets and branches."""
    folder = ROOT / "tests/stored/certificate-1"
    options = {"basis": "asserted", "protect": "none", "prefer": folder / "kb.prefer"}
    found = dl.verify(
        folder / "proof.json", dl.load(folder / "kb.dl"), folder / "new.dl", **options
    )
    assert (found.optimal, found.cost) == (True, 10)
