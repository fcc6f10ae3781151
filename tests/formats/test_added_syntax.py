"""A syntax is added by one row in the table of syntaxes."""

import gzip

import pytest

import dllite_asp as dl
from dllite_asp.formats.dl.parser import parse_script
from dllite_asp.formats.opened import Opened
from dllite_asp.formats.recognising import begins_with
from dllite_asp.formats.syntaxes import SYNTAXES, Syntax
from tests.conftest import dllite, spelt

TEXT = "#isa\nCat isa Pet\nPet isa Animal\n"
MEANING = ["Cat ⊑ Pet", "Pet ⊑ Animal"]


def read_isa(file):
    return Opened(file.label, parse_script(file.text().replace(" isa ", " ⊑ "), file.label))


def write_isa(kb, out):
    lines = (line.replace(" ⊑ ", " isa ") for line in spelt(kb))
    out.draft.write_text("\n".join(["#isa", *lines, ""]), "utf-8")


def edit_isa(kb, out):
    """A file that is there keeps its comments, if the result only lacks some of its lines."""
    if not out.path.exists():
        return False
    held = {line.replace(" ⊑ ", " isa ") for line in spelt(kb)}
    lines = [line for line in out.path.read_text().splitlines() if line in held or "#" in line]
    out.draft.write_text("\n".join([*lines, ""]), "utf-8")
    return held <= set(lines)


@pytest.fixture
def isa():
    SYNTAXES.append(
        Syntax("is-a list", (".isa",), begins_with("#isa"), read_isa, write_isa, edit_isa)
    )
    yield
    SYNTAXES.pop()


def test_without_its_row_it_is_unknown(write, tmp_path):
    with pytest.raises(dl.InputError, match=r"pets\.isa:2"):
        dl.load(write("pets.isa", TEXT))
    with pytest.raises(dl.InputError, match=r"\.isa is no syntax to write"):
        dl.save(dl.parse("A ⊑ B"), tmp_path / "out.isa")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("pets.isa", TEXT.removeprefix("#isa\n")),
        ("pets.owl", TEXT),
        ("pets.txt", TEXT.encode("utf-16")),
        ("pets.isa.gz", gzip.compress(TEXT.encode(), mtime=0)),
    ],
    ids=["suffix", "content", "UTF-16", "packed"],
)
def test_it_is_recognised_and_read(name, content, isa, write):
    assert spelt(dl.load(write(name, content))) == MEANING


def test_an_error_names_its_line(isa, write):
    with pytest.raises(dl.InputError, match=r"pets\.isa:4: expected a name"):
        dl.load(write("pets.isa", f"{TEXT}Dog isa ("))


def test_it_is_written(isa, tmp_path):
    dl.save(dl.parse("\n".join(MEANING)), path := tmp_path / "pets.isa")
    assert path.read_text() == TEXT
    with pytest.raises(dl.InputError, match=r"Use one of .*\.isa"):
        dl.save(dl.load(path), tmp_path / "pets.unknown")


def test_it_is_edited_or_else_written_anew(isa, write):
    kb = dl.load(path := write("pets.isa", f"{TEXT}# a comment\n"))
    dl.save(kb - dl.parse(MEANING[0]), path)
    assert path.read_text() == "#isa\nPet isa Animal\n# a comment\n"
    dl.save(kb, path)
    assert path.read_text() == TEXT


def test_the_commands_know_it(isa, write, tmp_path):
    source, turtle, result = write("pets.isa", TEXT), tmp_path / "pets.ttl", tmp_path / "new.isa"
    assert dllite("entails", source, "--that", "Cat ⊑ Animal").exit_code == 0
    assert dllite("convert", source, "-o", turtle).exit_code == 0
    assert dllite("convert", turtle, "-o", "-", "--to", "isa").stdout == TEXT
    assert dllite("evolve", source, "--add", "Dog ⊑ Pet", "-o", result).exit_code == 0
    assert spelt(dl.load(result)) == sorted([*MEANING, "Dog ⊑ Pet"])
