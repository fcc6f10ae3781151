import gc
import shutil
import subprocess
import sys
import time

import duckdb
import pytest

import dllite_asp as dl
from dllite_asp.formats.packing import unpacked
from tests.conftest import EXAMPLES, dllite, dllite_json, start_dllite

STAFF = EXAMPLES / "staff.ttl"


@pytest.fixture
def store(tmp_path):
    dl.save(dl.load(STAFF), path := tmp_path / "it's a [store].duckdb")
    return path


def as_trig(kb, folder):
    dl.save(kb, folder / "out.trig")
    return (folder / "out.trig").read_text()


def test_a_store_holds_all_that_the_file_did(store, tmp_path):
    assert as_trig(dl.load(store), tmp_path) == as_trig(dl.load(STAFF), tmp_path)


@pytest.mark.parametrize("new", ["Professor(ben)", "age(ada, 42)", "Student ⊑ ¬Person"])
def test_a_change_in_place_is_the_same_change(new, store, tmp_path):
    assert dllite_json("evolve", store, "--add", new, "-o", store) == dllite_json(
        "evolve", STAFF, "--add", new, "-o", tmp_path / "expected.nt"
    )
    dl.save(dl.load(store), tmp_path / "found.nt")
    assert (tmp_path / "found.nt").read_text() == (tmp_path / "expected.nt").read_text()


def test_knowledge_bases_stay_values_while_their_store_changes(store):
    history = [dl.load(store)]
    for new in "Professor(ben)", "Student(ada)", "Course(cem)":
        history.append(dl.evolve(dl.load(store), new).kb)
        contents = [set(kb) for kb in history]
        dl.save(history[-1], store)
        assert [set(kb) for kb in history] == contents
        assert set(dl.load(store)) == contents[-1]
    dl.save(history[1], store)
    assert [set(kb) for kb in [*history, dl.load(store)]] == [*contents, contents[1]]


def test_an_inconsistent_store_is_not_taken_for_consistent(store, write):
    dl.save(dl.load(store, write("more.dl", "Course(ada)")), store)
    assert not dl.check(dl.load(store)).consistent


def test_a_newer_format_is_refused(store):
    with duckdb.connect(store) as connection:
        connection.execute("UPDATE meta SET value = '3' WHERE key = 'version'")
    for arguments in ["check", store], ["convert", STAFF, "-o", store]:
        result = dllite(*arguments)
        assert result.exit_code == 2 and "format version 3" in result.stderr


def test_another_file_is_not_taken_for_a_store(write):
    result = dllite("check", write("text.duckdb", "A ⊑ B"))
    assert result.exit_code == 2 and "cannot be opened as a store" in result.stderr


def test_a_store_is_not_taken_for_a_packed_file_by_its_checksum(store, write):
    path = write("lucky.duckdb", b"\x1f\x8b" + store.read_bytes()[2:])
    with unpacked(path, path.name) as (plain, _):
        assert plain == path


def test_a_store_that_another_process_holds_is_named(store, monkeypatch):
    monkeypatch.setattr("dllite_asp.formats.store._PATIENCE_SECONDS", 0.1)
    script = "import duckdb, sys; held = duckdb.connect(sys.argv[1]); print(flush=True); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script, store], **pipes) as holder:
        holder.stdout.readline()
        result = dllite("check", store)
        holder.communicate(b"\n")
    assert result.exit_code == 2 and "another process holds this store" in result.stderr


@pytest.mark.long
def test_a_killed_change_leaves_the_old_or_the_new_state(write, tmp_path):
    names = [f"x{n}" for n in range(3000)]
    old = dl.parse("A ⊑ ¬B\n" + "\n".join(f"A({name})" for name in names))
    new = write("new.dl", "\n".join(f"B({name})" for name in names))
    states = [set(old), set(dl.evolve(old, new).kb)]
    dl.save(old, original := tmp_path / "original.duckdb")
    for attempt, delay in enumerate([0, 0.002, 0.005, 0.01, 0.02, 0.05]):
        path = shutil.copy(original, tmp_path / f"{attempt}.duckdb")
        log, written = path.with_suffix(".duckdb.wal"), path.stat().st_mtime_ns
        process = start_dllite("evolve", path, "--new", new, "-o", path, stdout=subprocess.DEVNULL)
        # Aim at the commit.
        while process.poll() is None and not log.exists() and path.stat().st_mtime_ns == written:
            time.sleep(0.0005)
        time.sleep(delay)
        process.kill()
        process.communicate()
        assert set(dl.load(path)) in states
        gc.collect()


def test_keys_from_another_hash_function_are_not_trusted(store):
    with duckdb.connect(store) as connection:
        connection.execute("UPDATE facts SET subject_key = 1, object_key = 1")
        connection.execute("UPDATE meta SET value = 'other' WHERE key = 'keys'")
    for new, removed in ("Professor(ben)", 2), ("Professor(cem)", 2):
        assert len(dllite_json("evolve", store, "--add", new, "-o", store)["removed"]) == removed


def test_another_input_does_not_part_the_axioms_of_a_store_from_its_facts(write, tmp_path):
    dl.save(dl.parse("A ⊑ ¬B\nA(a)\nB(a)"), store := tmp_path / "kb.duckdb")
    kb = dl.load(store, write("other.ttl", "<http://e.org/x> a <http://e.org/A> ."))
    assert set(dl.load(store)) < set(kb) and not dl.check(kb).consistent


def test_a_store_is_closed_without_the_garbage_collector(tmp_path):
    path = tmp_path / "kb.duckdb"
    gc.disable()
    try:
        for text in "A(a)", "B(b)":
            path.unlink(missing_ok=True)
            dl.save(dl.parse(text), path)
            assert list(map(str, dl.load(path))) == [text]
    finally:
        gc.enable()
