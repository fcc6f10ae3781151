"""Large ontologies, which are mostly axioms and annotations."""

import gzip
import random
import shutil
from collections import Counter, defaultdict
from hashlib import md5

import pyoxigraph
from data import SHARED
from measuring import dllite, figures, floor, in_turns, row, table

import dllite_asp as dl

FIRST, SECOND = "GO_0016491 ⊑ ¬GO_0016740", "GO_0008152 ⊑ ¬GO_0065007"
CELLS = "CL_0000066 ⊑ ¬CL_0000151"
_CLASSES = 8_000
"""A fifth of the Gene Ontology."""


def unpacked(name, folder):
    path = folder / name
    path.write_bytes(gzip.decompress((SHARED / f"data/large/{name}.gz").read_bytes()))
    return path


def large(university):
    if not university.public:
        print("\nSkipped the large ontologies: they are not in ../shared.")
        return
    folder = university.folder
    owl, obo, cells = (unpacked(name, folder) for name in ("go.owl", "go.obo", "cl.ofn"))
    out, out_obo = folder / "out.owl", folder / "out.obo"
    table("Large ontologies", "Run", "Time", "Memory", "Against the floor of go.owl")
    for title, *command in (
        ("`check go.owl`", "check", owl),
        (f"`go.owl` by `{SECOND}`", "evolve", owl, "--add", SECOND, "--optimal", "-o", out),
        (f"`go.owl` by `{FIRST}`", "evolve", owl, "--add", FIRST, "-o", out),
        ("`check go.obo`", "check", obo),
        (f"`go.obo` by `{FIRST}`", "evolve", obo, "--add", FIRST, "-o", out_obo),
        (f"`cl.ofn` by `{CELLS}`", "evolve", cells, "--add", CELLS, "-o", folder / "out.ofn"),
    ):
        runs = in_turns(lambda command=command: dllite(*command, repeats=1), lambda: floor(owl))
        row(title, *figures(*runs))
    for old, new in (owl, out), (obo, out_obo):
        had, has = (Counter(path.read_bytes().splitlines()) for path in (old, new))
        print(f"\n{(had - has).total() + (has - had).total()} lines of {old.name} changed.")


def round_trip(university):
    """pyoxigraph judges. Turtle is written anew, and not by editing the input."""
    if not university.public:
        print("\nSkipped the round trip: the Gene Ontology is not in ../shared.")
        return
    owl, obo = (unpacked(name, university.folder) for name in ("go.owl", "go.obo"))
    original = _fingerprint(owl)
    table("The Gene Ontology comes back", "Written as", "Triples", "Missing", "Extra")
    for name in "copy.owl", "copy.ttl":
        dllite("convert", owl, "-o", copy := university.folder / name, repeats=1)
        back = _fingerprint(copy)
        row(name, *(f"{each.total():,}" for each in (back, original - back, back - original)))
        assert back == original
    print(f"\ngo.obo and go.owl differ in logic: {bool(dl.diff(dl.load(obo), dl.load(owl)))}.")


def _fingerprint(path):
    """The triples, with each blank node known by what is said of it."""
    syntax = pyoxigraph.RdfFormat.from_extension(path.suffix[1:].replace("owl", "rdf"))
    triples = {tuple(map(str, quad.triple)) for quad in pyoxigraph.parse(path=path, format=syntax)}
    about = defaultdict(list)
    for subject, *said in triples:
        if subject.startswith("_:"):
            about[subject].append(said)

    def name(term):
        if term not in about:
            return term
        return md5(repr(sorted((p, name(o)) for p, o in about[term])).encode()).hexdigest()

    names = {node: name(node) for node in about}
    return Counter(tuple(names.get(term, term) for term in triple) for triple in triples)


def stored(university):
    if not university.public:
        print("\nSkipped the store: the Gene Ontology is not in ../shared.")
        return
    table("The Gene Ontology in a store", "Run", "Time", "Memory", "Against loading")
    owl = unpacked("go.owl", university.folder)
    store, copy = (university.folder / f"{name}.duckdb" for name in ("go", "copy"))
    loading = dllite("convert", owl, "-o", store, repeats=1)
    row("Loading", *figures(loading, loading))
    dllite("evolve", store, "--add", "GO_0016787 ⊑ ¬GO_0016874", "-o", store, repeats=1)
    (second,) = in_turns(
        lambda: dllite("evolve", shutil.copy(store, copy), "--add", FIRST, "-o", copy, repeats=1)
    )
    row("A second change, in place", *figures(second, loading))


def growth(university):
    columns = "Time", "Memory", "Time at 10 ×", "Memory at 10 ×", "Ratio"
    table(f"A generated ontology of {_CLASSES:,} classes, and ten times as many", "Run", *columns)
    paths = [university.folder / f"generated{size}.owl" for size in (1, 10)]
    for path, size in zip(paths, (1, 10), strict=True):
        lines = "".join(_like_the_gene_ontology(size * _CLASSES))
        path.with_suffix(".ttl").write_text(lines)
        dllite("convert", path.with_suffix(".ttl"), "-o", path, repeats=1)
    change = "--add", "C_100 ⊑ ¬C_101", "-o", university.folder / "out.owl"
    for command, *options in ["check"], ["evolve", *change]:
        small, big = (dllite(command, path, *options, repeats=1) for path in paths)
        assert command == "check" or all("Removed nothing" not in r.output for r in (small, big))
        row(f"`{command}`", *figures(small), *figures(big, small))


def _like_the_gene_ontology(classes):
    """A tree with cross links, existentials, definitions, synonyms and annotated annotations."""
    dice = random.Random(0)
    yield "@prefix : <http://example.org/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .\n"
    yield "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n"
    yield ":part_of a owl:ObjectProperty, owl:TransitiveProperty .\n"
    yield from (f":{name} a owl:AnnotationProperty .\n" for name in ("def", "synonym", "xref"))
    yield ":C_401 rdfs:subClassOf :C_101 .\n"
    for number in range(1, classes):
        name, parent = f":C_{number}", (number - 1) // 4
        some = f"[a owl:Restriction; owl:onProperty :part_of; owl:someValuesFrom :C_{number // 2}]"
        yield f'{name} a owl:Class; rdfs:label "class {number}"; rdfs:subClassOf :C_{parent} .\n'
        if dice.random() < 0.6:
            yield f"{name} rdfs:subClassOf :C_{max(0, parent - dice.randint(1, 3))} .\n"
        if dice.random() < 0.3:
            yield f"{name} rdfs:subClassOf {some} .\n"
        if dice.random() < 0.2:
            both = f"[a owl:Class; owl:intersectionOf (:C_{parent} {some})]"
            yield f"{name} owl:equivalentClass {both} .\n"
        for verb in ":def", ":synonym", ":synonym":
            text = f'"{dice.getrandbits(300):x}"'
            yield f"{name} {verb} {text} . [a owl:Axiom; owl:annotatedSource {name}; "
            yield f'owl:annotatedProperty {verb}; owl:annotatedTarget {text}; :xref "{number}"] .\n'
