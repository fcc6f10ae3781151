"""The ways of large ontologies give what the ways of small ones give."""

import gzip
import random

import pytest

import dllite_asp as dl
from dllite_asp.formats import writers
from dllite_asp.formats.editing import editor
from dllite_asp.model.knowledge_base import KnowledgeBase
from tests.conftest import ROOT, seeds, spelt
from tests.graphs import HEAD, statements_in


@pytest.fixture
def in_bulk(monkeypatch):
    return lambda wanted: monkeypatch.setattr("dllite_asp.limits.BULK", 0 if wanted else 10**9)


def turtle(dice):
    """Plain axioms, and some that only look so."""

    def name():
        return dice.choice([*(f":C{n}" for n in range(8)), "owl:Thing"])

    def some():
        role, filler = dice.choice([(":p", name()), (":q", name()), (":u", "xsd:integer")])
        return f"[a owl:Restriction; owl:onProperty {role}; owl:someValuesFrom {filler}]"

    def annotated(verb, other):
        subject = f":C{dice.randrange(8)}"
        note = dice.choice([':xref "x"', 'rdfs:comment "a > b"@en-GB', ":p :i"])
        return (
            f"{subject} {verb} {other} . [a owl:Axiom; owl:annotatedSource {subject}; "
            f"owl:annotatedProperty {verb}; owl:annotatedTarget {other}; {note}] ."
        )

    kinds = [
        lambda: f":C{dice.randrange(8)} rdfs:subClassOf {name()} .",
        lambda: f":C{dice.randrange(8)} rdfs:subClassOf {some()} .",
        lambda: (
            f":C{dice.randrange(8)} owl:equivalentClass "
            f"[a owl:Class; owl:intersectionOf ({name()} {some()})] ."
        ),
        lambda: annotated("rdfs:subClassOf", name()),
        lambda: annotated("rdfs:label", f'"label {dice.random()}"'),
        lambda: f":i a :C{dice.randrange(8)} .",
    ]
    declared = ":p a owl:ObjectProperty . :q a owl:ObjectProperty . :u a owl:DatatypeProperty .\n"
    declared += "".join(f":C{n} a owl:Class .\n" for n in range(8))
    lines = "\n".join(dice.choice(kinds)() for _ in range(14))
    return f"{HEAD}{declared}:xref a owl:AnnotationProperty .\n{lines}"


@pytest.mark.parametrize("suffix", ["ttl", "owl", "ofn", "obo", "duckdb"])
@seeds(5)
def test_bulk_changes_nothing(seed, suffix, write, tmp_path, in_bulk):
    dice = random.Random(f"{seed}{suffix}")
    source, found = tmp_path / f"kb.{suffix}", []
    text = write("text.ttl", turtle(dice))
    for wanted in False, True:
        in_bulk(wanted)
        source = source.with_stem(f"kb{wanted}")
        dl.save(dl.load(text), source, lossy=True)
        kb = dl.load(source)
        gone = KnowledgeBase.of(random.Random(seed).sample(list(kb), 2))
        dl.save((kb - gone) | dl.parse("C1 ⊑ New", kb), out := source.with_stem(f"out{wanted}"))
        dl.save(dl.load(out), whole := tmp_path / "whole.nt")
        carried = sorted(part.text for part in kb.document.carried)
        found.append((spelt(kb), carried, dl.check(kb).empty, statements_in(whole)))
    assert found[0] == found[1]


@pytest.mark.parametrize("suffix", ["owl", "ttl"])
def test_an_excerpt_is_edited_as_the_whole_file_would_be(suffix, write, in_bulk, monkeypatch):
    text = gzip.decompress((ROOT / f"tests/formats/owl_api/saved.{suffix}.gz").read_bytes())
    source, written = write(f"kb.{suffix}", text), []
    monkeypatch.setattr(writers, "graph_of", None)
    for wanted in False, True:
        in_bulk(wanted)
        kb = dl.load(source)
        dl.save(kb | dl.parse("A ⊑ ∃q.E", kb), out := source.with_stem("out"))
        written.append(out.read_bytes())
        monkeypatch.setattr(editor, "_edit_all", lambda *_: False)
    assert written[0] == written[1] != text


def test_deep_xml_is_refused_in_bulk_too(write, in_bulk):
    in_bulk(True)
    root = '<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="urn:e:">'
    with pytest.raises(dl.InputError, match="nesting"):
        dl.load(write("a.owl", f"{root}{'<e:A><e:p>' * 300}{'</e:p></e:A>' * 300}</r:RDF>"))


def test_parsing_tells_how_far_it_is(write, monkeypatch):
    monkeypatch.setattr("dllite_asp.formats.rdf.loading._BYTES_BETWEEN_NEWS", 1000)
    steps = []
    with dl.watching(steps.append):
        dl.load(write("a.ttl", HEAD + "".join(f":i{n} a :A .\n" for n in range(5000))))
    shares = [step.done for step in steps if step.done]
    assert len(shares) > 1 and shares == sorted(shares) and shares[-1] <= 1
