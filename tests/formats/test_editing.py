"""A small change to RDF/XML or Turtle is a small diff, and is exactly the result."""

import gzip
import random

import pytest

import dllite_asp as dl
from dllite_asp.formats import writers
from dllite_asp.formats.editing.turtle_blocks import TurtleBlocks
from dllite_asp.model.knowledge_base import KnowledgeBase
from tests.conftest import ROOT, SHARED, needs_shared, seeds
from tests.graphs import HEAD, changed_lines, statements_in


@pytest.fixture
def no_rewrite(monkeypatch):
    monkeypatch.setattr(writers, "turtle", None)
    monkeypatch.setattr(writers, "rdf_xml", None)


def saved_beside(result, source):
    dl.save(result, out := source.with_stem("out"))
    dl.save(result, whole := source.with_name("whole.nt"))
    assert statements_in(out) == statements_in(whole)
    return out


@pytest.mark.parametrize("suffix", ["owl", "ttl"])
@seeds(15)
def test_a_file_of_the_owl_api_is_edited_in_place(seed, suffix, write, no_rewrite):
    text = gzip.decompress((ROOT / f"tests/formats/owl_api/saved.{suffix}.gz").read_bytes())
    source = write(
        f"kb.{suffix}", text.replace(b"\n", b"\r\n") if seed % 3 == 0 and suffix == "owl" else text
    )
    kb, dice = dl.load(source), random.Random(seed)
    new = [
        "A ⊑ ∃q.New",
        "New ⊑ ¬E",
        "q(c, c)",
        "<urn:x:role>(a, _:fresh)",
        'u(b, "<\\n>")',
        "funct r",
    ]
    result = (kb - KnowledgeBase.of(dice.sample(list(kb), 2))) | dl.parse(dice.choice(new), kb)
    out = saved_beside(result, source)
    assert len(changed_lines(source, out)) < 90
    assert (b"\r" in source.read_bytes()) == (
        out.read_bytes().count(b"\r\n") == out.read_bytes().count(b"\n")
    )


TURTLE = f"""{HEAD}
# Fish.
:A rdfs:subClassOf :B , # the first
                   :C ;
   rdfs:comment "a ; b ." ;
   owl:disjointWith :D .
:B rdfs:subClassOf :C .
"""


@pytest.mark.parametrize(
    ("gone", "new", "lines"),
    [
        ("", "", []),
        ("B ⊑ C", "", ["-:B rdfs:subClassOf :C ."]),
        (
            "A ⊑ B",
            "",
            [
                "-:A rdfs:subClassOf :B , # the first",
                "-                   :C ;",
                "+:A rdfs:subClassOf :C ;",
            ],
        ),
        ("A ⊑ ¬D", "A ⊑ D", ["-   owl:disjointWith :D .", "+   rdfs:subClassOf :D ."]),
    ],
)
def test_turtle_keeps_its_comments_and_indents(gone, new, lines, write, no_rewrite):
    kb = dl.load(source := write("kb.ttl", TURTLE))
    assert (
        changed_lines(source, saved_beside((kb - dl.parse(gone)) | dl.parse(new), source)) == lines
    )


def test_a_faulty_edit_gives_way_to_a_rewrite(write, monkeypatch):
    monkeypatch.setattr(TurtleBlocks, "changes", lambda *_: [])
    kb = dl.load(source := write("kb.ttl", TURTLE))
    assert "# Fish" not in saved_beside(kb - dl.parse("A ⊑ B"), source).read_text()


def test_relative_names_are_not_moved_to_another_base(write, tmp_path):
    kb = dl.load(source := write("kb.ttl", f"{HEAD}<#A> rdfs:subClassOf :B, :C ."))
    dl.save(kb, elsewhere := tmp_path / "other.ttl")
    assert dl.load(elsewhere) == kb
    dl.save(kb, source)
    assert "<#A>" in source.read_text()


def test_a_file_that_has_gone_is_written_anew(write):
    kb = dl.load(source := write("kb.ttl", TURTLE))
    source.unlink()
    assert dl.load(saved_beside(kb, source)) == kb


@needs_shared
def test_the_repair_of_the_pizza_ontology_is_a_small_diff(write, no_rewrite):
    source = write("pizza.owl", (SHARED / "data/real-world/pizza.owl").read_bytes())
    dl.save(change := dl.repair(dl.load(source)), out := source.with_stem("out"))
    assert len(changed_lines(source, out)) < 30 and dl.load(out) == change.kb
