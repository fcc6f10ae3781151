"""A failure of the machine is never an answer, and leaves nothing behind."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest

import dllite_asp as dl
from dllite_asp import formats
from tests.conftest import dllite, spelt, start_dllite
from tests.graphs import HEAD

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="this needs the devices of Linux")


def ended(process):
    _, errors = process.communicate(timeout=60)
    assert "Traceback" not in (errors or "")
    return process.returncode, errors


@pytest.mark.parametrize(
    "arguments", [("check", "kb.dl"), ("convert", "kb.dl", "--to", "nt"), ("-h",)]
)
def test_a_full_disk_behind_standard_output(arguments, write, tmp_path):
    write("kb.dl", "A ⊑ B")
    with Path("/dev/full").open("w") as full:
        code, errors = ended(start_dllite(*arguments, stdout=full, cwd=tmp_path))
    assert code == 2 and "No space left" in errors


def test_a_full_disk_behind_standard_error():
    with Path("/dev/full").open("w") as full:
        assert ended(start_dllite("check", "missing.dl", stderr=full))[0] == 2


def test_a_bad_setting_for_memory(write):
    kb, environment = write("kb.ttl", f"{HEAD} :a a :A ."), os.environ | {"DLLITE_MEMORY": "8"}
    code, errors = ended(start_dllite("check", kb, env=environment))
    assert code == 2 and "DLLITE_MEMORY=8 " in errors


def test_a_fault_of_our_own_is_no_answer():
    script = "from dllite_asp import __main__, cli; cli.app = lambda: 1 / 0; __main__.main()"
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert result.returncode == 70 and "ZeroDivisionError" in result.stderr


def test_ctrl_c_during_the_imports():
    script = """import os, signal, sys
sys.addaudithook(lambda e, a: e == "import" and a[0] == "typer" and os.kill(os.getpid(), 2))
from dllite_asp.__main__ import main
main()"""
    process = subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE, text=True)
    assert ended(process) == (-signal.SIGINT, "")


@pytest.mark.parametrize("out", ["new.duckdb", "old.duckdb", "new.ttl"])
def test_a_write_that_fails_changes_nothing(out, write, tmp_path):
    import resource

    (folder := tmp_path / "out").mkdir()
    dl.save(dl.parse("A(a)"), folder / "old.duckdb")
    more = write("more.dl", "".join(f"B(b{number})\n" for number in range(3_000)))
    process = start_dllite(
        *("evolve", folder / "old.duckdb", "--new", more, "-o", folder / out),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000)),
    )
    code, errors = ended(process)
    assert code == 2 and "cannot write the file: File too large" in errors
    assert all(path.name.startswith("old.") for path in folder.iterdir())
    assert spelt(dl.load(folder / "old.duckdb")) == ["A(a)"]


def test_a_store_is_not_written_where_duckdb_would_lose_its_log(write, tmp_path):
    (tmp_path / "why?").mkdir()
    result = dllite("convert", write("kb.dl", "A(a)"), "-o", tmp_path / "why?/kb.duckdb")
    assert result.exit_code == 2 and "holds a ?" in result.stderr


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGKILL], ids=str)
def test_no_draft_is_left_behind(stop, write, tmp_path):
    script = """import time
from dllite_asp import __main__
from dllite_asp.formats import syntaxes
vars(syntaxes.DL)["write"] = lambda *_: (print(flush=True), time.sleep(60))
__main__.main()"""
    arguments = "convert", write("kb.dl", "A(a)"), "-o", tmp_path / "out.dl"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    process = subprocess.Popen([sys.executable, "-c", script, *arguments], **pipes)
    process.stdout.readline()
    dllite(*arguments)
    assert len(list(tmp_path.glob(".dllite-*"))) == 1, "a draft in use is not swept away"
    process.send_signal(stop)
    assert ended(process)[0] == (143 if stop == signal.SIGTERM else -stop)
    if stop == signal.SIGKILL:
        dllite(*arguments)
    assert not list(tmp_path.glob(".dllite-*"))


def test_of_two_writers_one_wins(tmp_path):
    """Both have read the store before either writes."""
    script = """import sys, dllite_asp as dl
change = dl.evolve(dl.load(sys.argv[1]), sys.argv[2])
print(flush=True), input()
try:
    dl.save(change, sys.argv[1])
except dl.InputError as error:
    sys.exit(error.cause)"""
    dl.save(dl.parse("A(a)"), store := tmp_path / "kb.duckdb")
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE) | {"text": True}
    writers = {
        fact: subprocess.Popen([sys.executable, "-c", script, store, fact], **pipes)
        for fact in ("A(u)", "A(v)")
    }
    assert all(writer.stdout.readline() for writer in writers.values())
    for writer in writers.values():
        print(file=writer.stdin, flush=True)
    ends = {fact: ended(writer) for fact, writer in writers.items()}
    winner, loser = sorted(ends, key=ends.get)
    assert ends[winner][0] == 0 and "changed the store meanwhile" in ends[loser][1]
    assert spelt(dl.load(store)) == ["A(a)", winner]


@pytest.mark.parametrize("suffix", ["dl", "ttl", "ofn", "nt.gz"])
def test_a_file_that_changed_since_it_was_read_is_left_alone(suffix, tmp_path):
    dl.save(dl.parse("A(a)"), path := tmp_path / f"kb.{suffix}")
    first, second = (dl.evolve(dl.load(path), fact) for fact in ("A(u)", "A(v)"))
    dl.save(first, path)
    dl.save(dl.evolve(first.kb, "A(w)"), path)
    with pytest.raises(dl.InputError, match="has changed since it was read"):
        dl.save(second, path)
    assert spelt(dl.load(path)) == ["A(a)", "A(u)", "A(w)"]


@pytest.mark.parametrize("room", [100_000, None])
def test_the_one_file_of_a_store_holds_a_change_that_succeeds(room, tmp_path):
    """With little room, the change fits into the log but not into the store."""
    import resource

    dl.save(dl.parse("A(a)"), store := tmp_path / "kb.duckdb")
    process = start_dllite(
        *("evolve", store, "--add", "A(b)", "-o", store),
        preexec_fn=lambda: room and resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
    )
    code, errors = ended(process)
    if room:
        assert code == 2 and "only kb.duckdb.wal holds it" in errors
        assert "kb.duckdb.wal holds a part" in dllite("convert", store, "-o", store).stderr
    assert spelt(dl.load(shutil.copy(store, tmp_path / "copy.duckdb"))) == ["A(a)", "A(b)"]


@pytest.mark.parametrize(
    "code",
    [
        "ALTER TABLE facts RENAME TO plain; CREATE VIEW facts AS FROM plain",
        "ALTER TABLE meta RENAME TO plain; CREATE VIEW meta AS FROM plain",
        "ALTER TABLE facts ALTER subject SET DEFAULT current_setting('home_directory')",
    ],
)
def test_a_store_that_holds_code_is_refused(code, tmp_path):
    dl.save(dl.parse("A(a)"), store := tmp_path / "kb.duckdb")
    with duckdb.connect(store) as connection:
        connection.execute(code)
    with pytest.raises(dl.InputError, match="a store holds only data"):
        dl.load(store)


def test_a_store_that_was_replaced_is_not_read_as_it_was(tmp_path):
    for name, text in ("kb", "A(a)"), ("other", "B(b)"):
        dl.save(dl.parse(text), tmp_path / f"{name}.duckdb")
    kb = dl.load(store := tmp_path / "kb.duckdb")
    (tmp_path / "other.duckdb").replace(store)
    with pytest.raises(dl.InputError, match="was replaced"):
        dl.load(store)
    del kb
    assert spelt(dl.load(store)) == ["B(b)"]


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        (("-o", "\udcff/out.nt"), "not UTF-8"),
        (("--add", 'u(a, "\udcff")'), "not valid UTF-8"),
        (("-o", "loop.duckdb"), "symbolic links"),
    ],
    ids=ascii,
)
def test_odd_paths_and_arguments(more, cause, write, tmp_path):
    (tmp_path / "\udcff").mkdir()
    (tmp_path / "loop.duckdb").symlink_to("loop.duckdb")
    code, errors = ended(start_dllite("evolve", write("kb.dl", "A(a)"), *more, cwd=tmp_path))
    assert code == 2 and cause in errors


CONTROLS = "\x1b\x9b\u202e"


@pytest.mark.parametrize(
    "arguments",
    [
        ("check", "bad.ttl"),
        ("explain", "odd.ttl"),
        ("convert", "odd.ttl", "--json"),
        ("check", f"no{CONTROLS}.ttl"),
        ("check", "odd.ttl", f"--no{CONTROLS}"),
        (f"no{CONTROLS}",),
    ],
    ids=ascii,
)
def test_control_characters_are_escaped(arguments, write, tmp_path, monkeypatch):
    write("bad.ttl", f"{HEAD} :a :b \x1b[2J .")
    write("odd.ttl", f'{HEAD} :u a owl:FunctionalProperty . :a :u "a", "{CONTROLS}" .')
    monkeypatch.chdir(tmp_path)
    printed = dllite(*arguments).output
    assert "1b" in printed.lower() and not set(printed) & set(CONTROLS)


def test_a_result_on_a_terminal_is_escaped(capsys, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    dl.save(dl.parse('u(a, "\\u009B")'), formats.STANDARD_STREAM, to="nt")
    assert '"\\u009B"' in capsys.readouterr().out
