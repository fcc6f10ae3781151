"""Results that an editor would accept: small edits, whole cells, and what is lost."""

import json
from functools import partial
from statistics import median

from data import SHARED
from entangled import REAL, on_public_data
from measuring import REPEATS, dllite, in_turns, python, row, table
from ontologies import CELLS, unpacked

_once = partial(dllite, repeats=1)
_PLANTS = (
    SHARED / "data/plant-trait/plant-trait-ontology.obo",
    *("--add", "'plant morphology trait' DisjointWith 'plant quality trait'"),
)
_ANATOMY = SHARED / "data/oaei-anatomy"
_MAASMATCH = (
    _ANATOMY / "alignments/maasmatch.rdf",
    *("--protect", _ANATOMY / "human.owl", "--protect", _ANATOMY / "mouse.owl"),
)
_WITHOUT = """import sys
from importlib import import_module
module, name = sys.argv.pop(1).split(":")
setattr(import_module(f"dllite_asp.{module}"), name, lambda *_: {})
from dllite_asp.__main__ import main
main()"""
"""This runs a command in which one function does nothing."""


def _without(function, *command):
    return python("-c", _WITHOUT, function, *command, repeats=1)


def _edits(run):
    change = json.loads(run.output)
    return len(change["removed"]) + len(change["rescued"])


@on_public_data
def edits(_):
    columns = "Edits, not leaning", "`--optimal`", "× time", "`--fewest-edits`", "Time"
    table("The smallest edit", "Problem", "Cost", *columns)
    problems = {"The plant traits": _PLANTS}
    for name in "cmt-ekaw", "conference-edas":
        problems[name] = REAL / f"{name}.dl", "--new", REAL / f"{name}-mappings.dl"
    for title, problem in problems.items():
        command = "evolve", *problem, "--optimal", "--json"
        plain, leaning = in_turns(
            partial(_without, "search.optimum:_tie_breaks", *command), partial(_once, *command)
        )
        proven = _once(*command, "--fewest-edits")
        change = json.loads(proven.output)
        assert change["fewest_edits"]
        ratio, seconds = f"{leaning.seconds / plain.seconds:.2f} ×", f"{proven.seconds:.1f} s"
        row(title, change["cost"], _edits(plain), _edits(leaning), ratio, _edits(proven), seconds)


@on_public_data
def cells(_):
    table("MaasMatch's anatomy alignment", "Options", "Cost", "Merged pairs", "Time", "Ratio")
    options = (), ("--whole-axioms",), ("--no-merging",), ("--whole-axioms", "--no-merging")
    runs = in_turns(*(partial(_once, "repair", *_MAASMATCH, *own, "--json") for own in options))
    for own, run in zip(options, runs, strict=True):
        change = json.loads(run.output)
        assert change["optimal"]
        times = f"{run.seconds:.1f} s", f"{run.seconds / runs[0].seconds:.2f} ×"
        row(" ".join(own) or "None", change["cost"], change["merged"], *times)


_TIMING_LOSSES = """import sys, time
from dllite_asp.evolution import change
def timed(*arguments, losses=change.losses):
    start = time.perf_counter()
    found = losses(*arguments)
    print(found.subsumptions, time.perf_counter() - start)
    return found
change.losses = timed
from dllite_asp.__main__ import main
main()"""


@on_public_data
def losses(university):
    table("Counting what is lost", "Problem", "Lost", "Time", "Share of the command")
    asserted, cell = ("--basis", "asserted"), unpacked("cl.ofn", university.folder)
    genes = unpacked("go.obo", university.folder), "--add", "GO_0008152 ⊑ ¬GO_0065007"
    for title, command in {
        "The plant traits": ("evolve", *_PLANTS, *asserted, "--optimal"),
        "Anatomy, MaasMatch": ("repair", *_MAASMATCH),
        "The Gene Ontology": ("evolve", *genes, *asserted),
        "pizza.owl, full OWL": ("repair", SHARED / "data/real-world/pizza.owl", "--full-owl"),
        "cl.ofn, full OWL": ("evolve", cell, "--add", CELLS, "--full-owl"),
    }.items():
        runs = [python("-c", _TIMING_LOSSES, *command, "--json", repeats=1) for _ in range(REPEATS)]
        lost, seconds = zip(*(run.output.split()[:2] for run in runs), strict=True)
        share = median(float(own) / run.seconds for own, run in zip(seconds, runs, strict=True))
        row(title, f"{int(lost[0]):,}", f"{median(map(float, seconds)):.2f} s", f"{share:.1%}")
