"""Reading and writing OWL files."""

import json
from collections import Counter, defaultdict

from data import SHARED
from measuring import dllite, figures, row, table

import dllite_asp as dl
from dllite_asp.experiments import random_problem

_USUAL_AXIOMS = 7_000
"""About the size of the DBpedia ontology."""


def alignment(university):
    if not university.public:
        print("\nSkipped the alignment: it is not in ../shared.")
        return
    table("The anatomy alignments, from the original files", "Matcher", "Time", "Memory")
    folder = SHARED / "data/oaei-anatomy"
    protected = "--protect", folder / "human.owl", "--protect", folder / "mouse.owl"
    out = "-o", university.folder / "repaired.rdf"
    for name, path in ("AROMA", "aroma.rdf"), ("MaasMatch", "alignments/maasmatch.rdf"):
        row(name, *figures(dllite("repair", folder / path, *protected, *out)))


def matchers(university):
    """Every alignment as its matcher wrote it. The result is read again, and must be coherent."""
    if not university.public:
        print("\nSkipped the matchers: they are not in ../shared.")
        return
    fates = "kept", "weakened", "removed", "carried"
    table("Alignments", "Matcher", "Files", "Cells", *map(str.title, fates), "Proven", "Slowest")
    out, totals = university.folder / "repaired.rdf", defaultdict(Counter)
    for path in sorted(SHARED.glob("data/*/alignments/*.rdf")):
        matcher, *names = path.stem.split("-")
        ontologies = [
            each
            for each in path.parents[1].glob("*.owl")
            if not names or each.stem.lower() in names
        ]
        protect = (word for each in ontologies for word in ("--protect", each))
        options = "--confidence", "--timeout", 60, "--json", "-o", out
        run = dllite("repair", path, *protect, *options, repeats=1, exits=(0, 3))
        change, cells = json.loads(run.output), path.read_text("utf-8").count("<Cell")
        assert sum(change["cells"].values()) == cells, path
        assert out.read_text("utf-8").count("<Cell") == cells - change["cells"]["removed"], path
        assert dl.check(dl.load(out, *ontologies)).coherent, path
        total = totals[f"{matcher}, {path.parents[1].name.removeprefix('oaei-')}"]
        total.update(change["cells"], files=1, cells=cells, proven=change["optimal"])
        total["slowest"] = max(total["slowest"], run.seconds)
    for name, total in totals.items():
        counts = (f"{total[key]:,}" for key in ("files", "cells", *fates, "proven"))
        row(name, *counts, f"{total['slowest']:.1f} s")


def syntaxes(university):
    """Each file has as many facts as axioms, and is converted to its own syntax."""
    title = f"Reading and writing {_USUAL_AXIOMS:,} axioms and facts each, and ten times as many"
    table(
        title,
        "Syntax",
        "Time",
        "Memory",
        "Time at 10 ×",
        "Memory at 10 ×",
        "Ratio",
        "Against Turtle",
    )
    bases = [
        random_problem(concepts=n, facts=n, depth=12, disjointness=0, new_facts=0)[0]
        for n in (_USUAL_AXIOMS, 10 * _USUAL_AXIOMS)
    ]
    turtle = None
    for suffix in "ttl", "dl", "owl", "jsonld", "ofn", "owx", "omn":
        source, out = (university.folder / f"{name}.{suffix}" for name in ("source", "out"))
        runs = []
        for kb in bases:
            dl.save(kb, source)
            runs.append(dllite("convert", source, "-o", out, repeats=1))
        turtle = turtle or runs[1]
        row(
            f"`.{suffix}`",
            *figures(runs[0]),
            *figures(runs[1], runs[0]),
            figures(runs[1], turtle)[2],
        )
