"""In an ontology project, a result is the user's file and the change, and no other line."""

import codecs
import difflib
import itertools
import random
import re
import shutil

import pytest
import rdflib

import dllite_asp as dl
from tests.conftest import SHARED, dllite, dllite_json, needs_shared, seeds, spelt
from tests.graphs import changed_lines

OBO = "http://purl.obolibrary.org/obo/"
NAMESPACES = {"obo": OBO, "owl": rdflib.OWL, "rdf": rdflib.RDF, "rdfs": rdflib.RDFS}


def functional(name, classes, axioms, imports):
    lines = [*(f"Prefix({p}:=<{iri}>)" for p, iri in NAMESPACES.items()), "# Zoë keeps this."]
    lines += [f"Ontology(<{OBO}{name}.owl>", *(f"Import(<{OBO}{i}.owl>)" for i in imports)]
    lines += [f"Declaration(Class(obo:{c}))" for c in classes]
    lines += [f'AnnotationAssertion(rdfs:label obo:{c} "café {c}")' for c in classes]
    heads = {"⊑": "SubClassOf", "⊑ ¬": "DisjointClasses"}
    return [*lines, *(f"{heads[sign]}(obo:{a}  obo:{b})" for a, sign, b in axioms), ")"]


def turtle(name, classes, axioms, imports):
    lines = [*(f"@prefix {p}: <{iri}> ." for p, iri in NAMESPACES.items()), "# Zoë keeps this."]
    lines += [f"<{OBO}{name}.owl> a owl:Ontology ."]
    lines += [f"<{OBO}{name}.owl> owl:imports <{OBO}{i}.owl> ." for i in imports]
    lines += [f'obo:{c} a owl:Class ; rdfs:label "café {c}" .' for c in classes]
    heads = {"⊑": "rdfs:subClassOf", "⊑ ¬": "owl:disjointWith"}
    return [*lines, *(f"obo:{a}  {heads[sign]} obo:{b} ." for a, sign, b in axioms)]


def rdf_xml(name, classes, axioms, imports):
    prefixes = " ".join(f'xmlns:{p}="{iri}"' for p, iri in NAMESPACES.items())
    lines = ['<?xml version="1.0" encoding="CODEC"?>', f"<rdf:RDF {prefixes}>", "<!-- Zoë -->"]
    lines += [f'  <owl:Ontology rdf:about="{OBO}{name}.owl">']
    lines += [*(f'    <owl:imports rdf:resource="{OBO}{i}.owl"/>' for i in imports)]
    lines += ["  </owl:Ontology>"]
    heads = {"⊑": "rdfs:subClassOf", "⊑ ¬": "owl:disjointWith"}
    for c in classes:
        lines += [f'  <owl:Class rdf:about="{OBO}{c}">', f"    <rdfs:label>café {c}</rdfs:label>"]
        lines += [f'    <{heads[s]} rdf:resource="{OBO}{b}"/>' for a, s, b in axioms if a == c]
        lines += ["  </owl:Class>"]
    return [*lines, "</rdf:RDF>"]


def obo(name, classes, axioms, imports):
    lines = ["format-version: 1.2", *(f"import: {OBO}{i}.owl" for i in imports)]
    lines += [f"ontology: {name}", "! Zoë keeps this."]
    heads = {"⊑": "is_a", "⊑ ¬": "disjoint_from"}
    for c in classes:
        lines += ["", "[Term]", f"id: {c.replace('_', ':')}", f"name: café {c}"]
        lines += [f"{heads[s]}: {b.replace('_', ':')}" for a, s, b in axioms if a == c]
    return lines


def notation(name, classes, axioms, imports):
    lines = [f"prefix obo: <{OBO}>", "# Zoë keeps this."]
    return [*lines, *(f"obo:{a}  <= {'not ' * (s != '⊑')}obo:{b}" for a, s, b in axioms)]


SYNTAXES = {"ofn": functional, "ttl": turtle, "owl": rdf_xml, "obo": obo, "dl": notation}
ENCODINGS = [("UTF-8", b""), ("UTF-8", codecs.BOM_UTF8), ("UTF-16-LE", codecs.BOM_UTF16_LE)]


def encoded(lines, newline="\n", codec="UTF-8", mark=b""):
    text = newline.join([*lines, ""]).replace("CODEC", codec.removesuffix("-LE"))
    return mark + text.encode(codec)


def numbers_in(text):
    return frozenset(re.findall(r"(?:ZOO|UP|AUX)[_:](\d+)", text))


@pytest.mark.parametrize("syntax", SYNTAXES)
@seeds(25)
def test_a_result_is_the_users_file_and_the_change(seed, syntax, write):
    dice, own = random.Random(f"{seed}{syntax}"), [f"ZOO_{n}" for n in range(1, 7)]
    others = [each for each in SYNTAXES if each != "dl"]
    axioms = [(a, "⊑", b) for a, b in dice.sample(list(itertools.combinations(own, 2)), 6)]
    imports = ["up"] * (syntax != "dl" and dice.random() < 0.7)
    upper = ["UP_11", "UP_12", "UP_13"], [("UP_11", "⊑", "UP_12"), ("UP_12", "⊑ ¬", "UP_13")]
    kind = dice.choice(others)
    up = write(f"up.{kind}", encoded(SYNTAXES[kind]("up", *upper, [])))
    lines = SYNTAXES[syntax]("zoo", own, axioms, imports)
    encodings = ENCODINGS + [("ISO-8859-1", b"")] * (syntax == "owl")
    newline, (codec, mark) = dice.choice(["\n", "\r\n"]), dice.choice(encodings)
    in_place = dice.random() < 0.5
    suffix = "owl" if in_place and syntax != "dl" and dice.random() < 0.5 else syntax
    source = write(f"zoo.{suffix}", encoded(lines, newline, codec, mark))

    a, _, b = dice.choice(axioms)
    new = ["--add", f"<{OBO}{a}> DisjointWith <{OBO}{b}>"]
    if dice.random() < 0.5:
        # The labels of another syntax would rightly join a file that has none.
        kind = "dl" if syntax == "dl" else dice.choice(list(SYNTAXES))
        text = SYNTAXES[kind]("zoo", [a, b], [(a, "⊑ ¬", b)], imports)
        new = ["--new", write(f"new.{kind}", encoded(text))]
    options = ["--optimal"] * dice.randrange(2) + ["--basis", dice.choice(["asserted", "closure"])]
    if dice.random() < 0.4:
        options += ["--protect", up, *["--without-protected"] * (not imports)]
    before, out = dl.load(source), source if in_place else source.with_stem("out")
    change = dllite_json("evolve", source, *new, *options, "-o", out)

    gained = {*change["rescued"], *change["added"]}
    assert set(spelt(dl.load(out))) == {*spelt(before), *gained} - set(change["removed"])
    written = out.read_bytes()
    assert written.startswith(mark)
    text = written[len(mark) :].decode(codec)
    assert text.count("\n") == text.count(newline) and "UP" not in text
    # A line of Turtle ends in another sign once its statement goes on.
    sides = encoded(lines, codec=codec).decode(codec), text
    old, now = ([line.rstrip(";.") for line in side.splitlines() if line] for side in sides)
    difference = [line for line in difflib.ndiff(old, now) if line[0] in "+-"]
    for sign, assertions in ("-", change["removed"]), ("+", gained):
        changed = [numbers_in(line) for line in difference if line[0] == sign]
        assert len(changed) == len(assertions), "\n".join(difference)
        assert all(any(line <= numbers_in(each) for each in assertions) for line in changed)


@needs_shared
def test_the_diff_of_the_plant_traits_is_the_change(tmp_path):
    shutil.copytree(SHARED / "data/plant-trait", folder := tmp_path / "project")
    source, out = folder / "plant-trait-ontology.obo", tmp_path / "out.obo"
    new = "'plant morphology trait' DisjointWith 'plant quality trait'"
    change = dllite_json("evolve", source, "--add", new, "--optimal", "-o", out)
    assert change["cost"] == 18

    def clauses(path):
        frames = (frame.splitlines() for frame in path.read_text().split("[Term]\n")[1:])
        return {(frame[0], line.partition(" !")[0]) for frame in frames for line in frame}

    def targets(assertions):
        names = (re.findall(r"obo/([A-Z]+)_(\d+)", each) for each in assertions)
        return sorted((f"id: {':'.join(each[0])}", ":".join(each[-1])) for each in names)

    gained, old, new = change["rescued"] + change["added"], clauses(source), clauses(out)
    for lines, assertions in (old - new, change["removed"]), (new - old, gained):
        assert sorted((term, line.split()[-1]) for term, line in lines) == targets(assertions)
    assert len(changed_lines(source, out)) == len(gained) + len(change["removed"])


def project(write, syntax="ofn"):
    """A zoo in which ZOO_1 is empty by what the zoo imports."""
    upper = functional("up", ["UP_11", "UP_12"], [("UP_11", "⊑ ¬", "UP_12")], [])
    axioms = [("ZOO_1", "⊑", "UP_11"), ("ZOO_1", "⊑", "UP_12")]
    zoo = SYNTAXES[syntax]("zoo", ["ZOO_1"], axioms, ["up"])
    return write(f"zoo.{syntax}", encoded(zoo)), write("up.ofn", encoded(upper))


def test_a_protected_import_stays_an_import(write):
    zoo, up = project(write)
    dllite_json("repair", zoo, "--protect", up, "-o", out := zoo.with_stem("out"))
    assert [line[:11] for line in changed_lines(zoo, out)] == ["-SubClassOf"]


@pytest.mark.parametrize("suffix", ["ttl", "nt", "ofn", "dl", "duckdb"])
def test_data_is_written_without_the_protected_files(suffix, write, tmp_path):
    data, schema = write("data.dl", "A(a)\nB(a)\nA(b)"), write("schema.dl", "A ⊑ ¬B\nA(c)\nA(b)")
    out = tmp_path / f"out.{suffix}"
    change = dllite_json("repair", data, "--protect", schema, "--without-protected", "-o", out)
    assert spelt(dl.load(out)) == sorted({"A(a)", "B(a)", "A(b)"} - set(change["removed"]))


def test_each_side_of_a_diff_has_its_own_imports(write, tmp_path):
    sides = []
    for side, axioms in ("old", [("UP_11", "⊑", "UP_12")]), ("new", []):
        (tmp_path / side).mkdir()
        write(f"{side}/up.ttl", encoded(turtle("up", ["UP_11", "UP_12"], axioms, [])))
        zoo = turtle("zoo", ["ZOO_1"], [("ZOO_1", "⊑", "UP_11")], ["up"])
        sides.append(write(f"{side}/zoo.ttl", encoded(zoo)))
    assert [dl.entails(dl.load(side), "ZOO_1 ⊑ UP_12") for side in sides] == [True, False]
    result = dllite("diff", *sides, "--entailments", "--no-labels")
    assert result.exit_code == 1 and "- obo:UP_11 ⊑ obo:UP_12" in result.stdout


def test_new_knowledge_in_obo_is_spelt_as_it_was_written(write):
    frames = "ontology: zoo\n\n[Term]\nid: ZOO:1\n\n[Term]\nid: ZOO:2\n"
    subset = 'subsetdef: slim "few"\n'
    new = write("new.obo", f"format-version: 1.2\n{subset}{frames}subset: slim\nis_a: ZOO:1\n")
    zoo = write("zoo.obo", f"format-version: 1.2\n{frames}")
    dllite_json("evolve", zoo, "--new", new, "-o", zoo)
    assert [line.partition(" !")[0] for line in zoo.read_text().splitlines()] == (
        new.read_text().splitlines()
    )
