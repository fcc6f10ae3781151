"""The terms of SPARQL queries, and patches as two real stores apply them."""

import random

import pytest
import rdflib
from rdflib.compare import isomorphic

import dllite_asp as dl
from dllite_asp.formats import write as write_change
from dllite_asp.model.knowledge_base import KnowledgeBase
from tests.conftest import seeds
from tests.graphs import HEAD, canonical, statements_in, store_of

DATA = rf"""{HEAD} :a :p :b ; :p <urn:dllite:c.d> ; :q <http://e/x%20y> ; a :A .
    :a :u -1.5, +7, 1e3, true, "x	y", "two\nlines", "é"@fr-CA, "0.1"^^xsd:float, "# ?x" .
    :a :u "2020-01-01T00:00:00.1234567Z"^^xsd:dateTime ."""


@pytest.mark.parametrize(
    "pattern",
    [
        "?x :p?y",
        "?x:p$y.?x a :A",
        "?x :p :b.",
        "?x :p :c.d",
        r"?x :p :c\.d",
        "?x e:x%20y ?y } UNION { ?x :q e:x%20y",
        "?x :q <x%20y>",
        "?x :u -1.5, -1.50, 7, +7, 1000.0E0, TRUE",
        "?x :u 7.",
        '?x :u "x\ty", \'x\\ty\', """two\nlines"""',
        r'?x :u "\u00E9"@FR-ca',
        '?x :u "0.1" ^^ xsd:float ; :u "# ?x" # "\n',
        '?x :u "2020-01-01T01:00:00.1234567+01:00"^^xsd:dateTime',
        "?x :p [] ; :p _:b1 ; ; rdf:type :A",
    ],
)
def test_valid_queries_parse_and_match(pattern, write):
    query = f"base <http://e/o> PREFIX e:</> select ?x{{{{{pattern}}}}}LIMIT 5"
    assert list(dl.query(dl.load(write("kb.ttl", DATA)), query)) == [("a",)]


def patched(source, patch):
    store = store_of(source)
    store.update(patch.read_text("utf-8"))
    return canonical(store)


PIECES = [
    "[] a :A, :B",
    "[] a :A, :B, :C",
    "[] :p [ a :A ], [ a :A ]",
    "[] :p [ a :A ]",
    ":a :p [ a :A, :B ]",
    "_:self :p _:self",
    "_:one :p _:two . _:two :p _:one",
    ":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :p ; owl:someValuesFrom :B ]",
    ":A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :B ]",
    "[] a owl:AllDisjointClasses ; owl:members ( :A :D :E )",
    ":a a [ owl:onProperty :p ; owl:hasValue :b ] ; :p :b",
    r':a :u "a\\u0041", "\u0001BEEF"',
]


@seeds(25)
def test_a_patch_gives_exactly_the_result(seed, write, tmp_path):
    dice, in_graphs = random.Random(seed), seed % 3 == 0
    pieces = dice.choices(PIECES, k=7)
    pieces = [f":g{len(each) % 2} {{ {each} }}" if in_graphs else f"{each} ." for each in pieces]
    source = write("kb.trig" if in_graphs else "kb.ttl", HEAD + "\n".join(pieces))
    kb = dl.load(source)
    gone = KnowledgeBase.of(dice.sample(list(kb), dice.randint(1, 4)))
    result = (kb - gone) | dl.parse("B ⊑ ∃p.A\np(c, _:new)", kb)
    write_change(result, patch := tmp_path / "change.ru", before=kb)
    dl.save(result, wanted := tmp_path / "wanted.nq")
    assert patched(source, patch) == statements_in(wanted)
    if not in_graphs:
        (graph := rdflib.Graph().parse(source)).update(patch.read_text("utf-8"))
        assert isomorphic(graph, rdflib.Graph().parse(wanted, format="nt"))


def test_a_patch_that_cannot_be_exact_is_refused(write, tmp_path):
    kb = dl.load(
        write("kb.trig", f"{HEAD} :A owl:disjointWith :B . :g {{ _:x a :A }} :h {{ _:x a :B }}")
    )
    with pytest.raises(dl.InputError, match="in two graphs"):
        dl.save(dl.repair(kb), tmp_path / "change.ru")
