"""The W3C's conformance cases, and round trips of real ontologies as other libraries judge them."""

import csv
from collections import Counter
from hashlib import md5

import pyhornedowl
import pytest
import rdflib

import dllite_asp as dl
from tests.conftest import SHARED, dllite, dllite_json, needs_shared

DATA = SHARED / "data"
pytestmark = needs_shared
# docs/reference/files.md gives the reasons.
OUT_OF_REACH = {"WebOnt-imports-011"}


def w3c_cases():
    if not DATA.is_dir():
        return []
    with (DATA / "w3c-ql/manifest.tsv").open() as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if "DIRECT" in row["semantics"]]
    return [
        pytest.param(row, name, id=f"{row['id']}-{name}")
        for row in rows
        for name in row["files"].split()
        if name.startswith("premise") and row["id"] not in OUT_OF_REACH
    ]


@pytest.mark.parametrize(("row", "name"), w3c_cases())
def test_w3c(row, name):
    premise, types = DATA / "w3c-ql" / row["id"] / name, row["types"].split()
    assert dl.check(dl.load(premise)).consistent == ("InconsistencyTest" not in types)
    if "PositiveEntailmentTest" in types:
        result = dllite("entails", premise, "--goal", premise.with_stem("conclusion"))
        assert result.exit_code == 0, result.output


def ontologies():
    paths = [
        path
        for suffix in ("owl", "ttl", "rdf", "ofn", "owx", "omn")
        for path in DATA.glob(f"*/*.{suffix}")
    ]
    paths += DATA.glob("*/abox/University0_0.owl")
    return [pytest.param(path, id=str(path.relative_to(DATA))) for path in sorted(paths)]


def fingerprint(path, original):
    """The triples, with each blank node known by what surrounds it."""
    graph = rdflib.Graph().parse(path, publicID=original.absolute().as_uri())

    def plain(term):
        if isinstance(term, rdflib.URIRef):
            # Under a `file:` base, rdflib respells the one as the other.
            return rdflib.URIRef(term.replace("file:///", "file:/"))
        text = isinstance(term, rdflib.Literal) and term.datatype in (None, rdflib.XSD.string)
        return (str(term), (term.language or "").lower()) if text else term

    triples = [tuple(map(plain, triple)) for triple in graph]
    colours = {t: "" for triple in triples for t in triple if isinstance(t, rdflib.BNode)}
    for _ in range(4):
        edges = {node: [] for node in colours}
        for subject, predicate, other in triples:
            edges.get(subject, []).append(repr((predicate, colours.get(other, other))))
        colours = {node: md5(str(sorted(edges[node])).encode()).hexdigest() for node in colours}
    return Counter(tuple(colours.get(term, term) for term in triple) for triple in set(triples))


def components(path):
    ontology = pyhornedowl.open_ontology_from_string(path.read_text("utf-8"), path.suffix[1:])
    return {line.strip() for line in map(str, ontology.get_components())}


@pytest.mark.parametrize("source", ontologies())
@pytest.mark.long
def test_a_round_trip_loses_nothing(source, tmp_path):
    kb = dl.load(source)
    if "aroma" in source.name:
        dl.save(kb, out := tmp_path / "out.rdf")
        assert fingerprint(out, source) == fingerprint(source, source)
        return
    dl.save(kb, first := tmp_path / "first.ttl")
    dl.save(dl.load(first), out := tmp_path / f"out{source.suffix}")
    if source.suffix in (".owl", ".ttl", ".rdf"):
        assert fingerprint(out, source).keys() == fingerprint(source, source).keys()
    else:
        assert components(source) <= components(out)
    assert not dl.diff(kb, dl.load(out))


def test_the_three_bfo_files_agree():
    for suffix in "owl", "ofn":
        files = DATA / "syntaxes/bfo-core.ttl", DATA / f"syntaxes/bfo-core.{suffix}"
        assert not dllite_json("diff", *files)["different"]


@pytest.mark.long
def test_the_anatomy_alignment_is_repaired_from_the_original_files(tmp_path):
    folder, out = DATA / "oaei-anatomy", tmp_path / "repaired.rdf"
    protected = "--protect", folder / "human.owl", "--protect", folder / "mouse.owl"
    assert dllite_json("repair", folder / "aroma.rdf", *protected, "-o", out)["optimal"]
    assert dllite_json("check", out, folder / "human.owl", folder / "mouse.owl")["coherent"]


@pytest.mark.long
def test_the_dbpedia_facts_are_queried_across_their_repairs(write):
    ontology = DATA / "real-world/dbo-snapshots.ttl"
    facts = DATA / "dbpedia-conflicts/dbr_n1e04_p3e-01.csv"
    rows = (line.split("|")[:3] for line in facts.read_text("utf-8").splitlines())
    triples = write("facts.nt", "".join(f"{' '.join(row)} .\n" for row in rows))
    kb, query = dl.load(ontology, facts), "ans(?x) :- <http://dbpedia.org/ontology/Person>(?x)"
    assert not dl.diff(kb, dl.load(ontology, triples))
    common, every, some = (
        set(dl.query(kb, query, across=across, require="consistency"))
        for across in ("common", "every", "some")
    )
    assert set() < common <= every < some
