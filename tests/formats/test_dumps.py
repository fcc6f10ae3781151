"""Packed files, named graphs, and dumps with bad lines."""

import bz2
import gzip
import io
import lzma
import tarfile
import zipfile

import pytest

import dllite_asp as dl
from dllite_asp import limits
from tests.conftest import dllite, dllite_json, spelt
from tests.graphs import HEAD, statements_in


def zipped(content, *names):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name in names or ["kb.csv"]:
            archive.writestr(name, content)
    return data.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return archive.read("out.dl")


PACKINGS = {
    ".gz": (gzip.compress, gzip.decompress),
    ".bz2": (bz2.compress, bz2.decompress),
    ".xz": (lzma.compress, lzma.decompress),
    ".zip": (zipped, unzipped),
}


@pytest.mark.parametrize("suffix", PACKINGS)
def test_a_packed_file_is_read_written_and_bounded(suffix, write, tmp_path, monkeypatch):
    pack, unpack = PACKINGS[suffix]
    kb = dl.load(write(f"kb.csv{suffix}", packed := pack(b"id,type\na,A\n")))
    dl.save(kb, out := tmp_path / f"out.dl{suffix}")
    assert unpack(out.read_bytes()) == b"A(a)\n"
    with pytest.raises(dl.InputError, match="damaged or cut off"):
        dl.load(write("cut", packed[:-12]))
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1_000)
    with pytest.raises(dl.InputError, match="unpacks to more"):
        dl.load(write("bomb", pack(b"\n" * 2_000_000)))


def test_a_zip_archive_tells_the_suffix_and_may_come_from_a_mac(write):
    archive = zipped(b"id,type\na,A\n", "folder/kb.csv", "__MACOSX/._kb.csv")
    assert spelt(dl.load(write("download.zip", archive))) == ["A(a)"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (zipped(b"", "a.ttl", "b.ttl"), "holds 2 files"),
        (zipped(b"", "xl/workbook.xml"), "a workbook"),
        (gzip.compress(tarfile.TarInfo("kb.ttl").tobuf()), "a tar archive"),
        (b"\x28\xb5\x2f\xfd", "packed with zstd"),
        (b"<!DOCTYPE html><html>Not found</html>", "a web page"),
        (b"version https://git-lfs.github.com/spec/v1\n", "Git LFS"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_what_is_not_read_is_named(content, cause, write):
    with pytest.raises(dl.InputError, match=cause):
        dl.load(write("kb.owl", content))


@pytest.mark.parametrize("suffix", [".ttl", ".nt", ".dl", ".csv", ".nq", ".obo"])
def test_an_empty_file_gets_a_warning(suffix, write):
    assert "is empty" in dllite_json("check", write(f"kb{suffix}", ""))["warnings"][0]


TRIG = f"""{HEAD}
:p a owl:ObjectProperty .
:schema {{ :A owl:disjointWith :B ; rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :C ] .
           :D owl:equivalentClass :A . }}
GRAPH :one {{ :a a :A ; rdfs:label "x <urn:y> ."@en . _:n a :B . }}
:two {{ :a a :A . :b a :B ; :p _:n . }}
"""


@pytest.mark.parametrize("suffix", [".trig", ".nq", ".jsonld"])
def test_a_statement_stays_in_its_graph(suffix, write, tmp_path):
    dl.save(dl.load(source := write("kb.trig", TRIG)), first := tmp_path / f"first{suffix}")
    assert statements_in(first) == statements_in(source)
    change = dl.evolve(dl.load(write("unnamed", first.read_bytes())), "A(b)", basis="asserted")
    dl.save(change, out := tmp_path / f"out{suffix}")
    wanted = TRIG.replace(":b a :B ;", ":b") + ":b a :A ."
    assert statements_in(out) == statements_in(write("wanted.trig", wanted))


def test_what_is_left_of_an_axiom_stays_in_its_graph(write, tmp_path):
    kb = dl.load(write("kb.trig", TRIG))
    dl.save(kb - dl.parse("A ⊑ D"), out := tmp_path / "out.nq")
    (left,) = (line for line in statements_in(out) if line.startswith("<urn:dllite:D>"))
    assert left.endswith("#subClassOf> <urn:dllite:A> <urn:dllite:schema>")


def test_the_graphs_are_one_knowledge_base(write, tmp_path):
    kb = write("kb.trig", f"{TRIG} :three {{ _:n a :D }}")
    assert not dllite_json("check", kb, exit_code=1)["consistent"]
    assert "one graph" in dllite_json("convert", kb, "-o", tmp_path / "out.ttl")["warnings"][0]


GOOD = [b"<urn:dllite:a%d> <urn:dllite:p> <urn:dllite:b> ." % number for number in range(3)]
BAD = [b"<urn:a b> <urn:p> <urn:c> .", b'<urn:a> <urn:p> "\xff" .', b'<urn:a> <urn:p> "cut']


@pytest.mark.parametrize("name", ["kb.nt", "kb.nq", "kb.ttl", "kb.nt.gz"])
def test_bad_lines_are_skipped_only_on_request(name, write):
    text = b"\n".join(line for pair in zip(GOOD, BAD, strict=True) for line in pair)
    dump = write(name, gzip.compress(text) if name.endswith(".gz") else text)
    refusal = dllite("check", dump)
    assert refusal.exit_code == 2 and "--skip-bad-lines" in refusal.stderr
    report = dllite_json("convert", dump, "--skip-bad-lines")
    assert report["assertions"] == ["p(a0, b)", "p(a1, b)", "p(a2, b)"]
    assert "skipped 3 bad lines, and the result lacks them: lines 2, 4, 6" in report["warnings"][0]


def test_a_dump_may_have_prefixes(write):
    dump = write("kb.ttl", "@prefix : <urn:dllite:> .\n:a a :A .\n:b a no:A .\n:c a :A .\n")
    with pytest.warns(dl.Caveat, match="line 3"):
        assert spelt(dl.load(dump, skip_bad_lines=True)) == ["A(a)", "A(c)"]


@pytest.mark.parametrize(
    "text", [f"{HEAD}:a a :A ;\n  :p no:b ;\n  :q :c .\n", "nothing\nat all\n"]
)
def test_other_text_is_not_read_line_by_line(text, write):
    assert dllite("check", write("kb.ttl", text), "--skip-bad-lines").exit_code == 2
