"""The default outcome where much is in dispute, and what a time limit gives there."""

import json
import subprocess
import sys
import time
from functools import partial
from itertools import combinations

from data import SHARED
from entangled import HARD, REAL, on_public_data
from measuring import dllite, figures, in_turns, row, table

_CONFERENCE, _ANATOMY = SHARED / "data/oaei-conference", SHARED / "data/oaei-anatomy"
_THREE = "edas", "ekaw", "iasted"
MERGED = {
    "edas, ekaw and iasted by CSA's files": (
        *(_CONFERENCE / f"{name}.owl" for name in _THREE),
        *(f"--new={_CONFERENCE}/alignments/csa-{a}-{b}.rdf" for a, b in combinations(_THREE, 2)),
    ),
    "The two anatomies by MaasMatch's file": (
        *(_ANATOMY / "mouse.owl", _ANATOMY / "human.owl"),
        *("--new", _ANATOMY / "alignments/maasmatch.rdf"),
    ),
    "Seven conference ontologies, as `.dl`": (
        *(HARD / "conferences.dl", "--new", HARD / "conferences-mappings.dl"),
    ),
    "The dense anatomy alignment, as `.dl`": (
        *(REAL / "anatomy.dl", "--new", HARD / "anatomy-dense.dl"),
    ),
}
_SHAPES = {"retyped": 50_000, "graph": 100_000, "mapped": 10_000, "roles": 3_000, "chain": 300}
_once = partial(dllite, repeats=1)


@on_public_data
def merged(university):
    columns = "Dropped", "Time", "Memory", "Against `--basis asserted`", "The same with `--json`"
    table("Ontologies that an alignment merges, `evolve -o`", "Problem", *columns)
    for title, problem in MERGED.items():
        evolve = partial(_once, "evolve", *problem, "-o", university.folder / "out.dl")
        text, text_asserted, data, data_asserted = in_turns(
            *(
                partial(evolve, "--basis", basis, *output)
                for output in ((), ("--json",))
                for basis in ("closure", "asserted")
            )
        )
        dropped = f"{len(json.loads(data.output)['dropped']):,}"
        row(title, dropped, *figures(text, text_asserted), figures(data, data_asserted)[2])


def _shape(folder, name, size):
    """The old files, and the new one."""
    folder = folder / f"{name}{size}"
    subprocess.run(
        [sys.executable, SHARED / "cases/shapes.py", name, str(size), folder], check=True
    )
    return [folder / "kb.dl", folder / "data.nt"], folder / "new.dl"


def _noise(university):
    old, new = university.folder / "clean.nt", university.folder / "noise.nt"
    files = university.tbox, university.facts(1)
    _once("generate", "conflicts", *files, "--noise", 0.2, "-o", old, "--new-output", new)
    return [old], new


def _dropped(run):
    return next(line.split()[1] for line in run.output.splitlines() if line.startswith("Dropped"))


def _result_for(old):
    """Data is written as N-Triples, and a bare TBox in the notation that it came in."""
    return old[0].with_name("out.nt" if old[-1].stat().st_size else "out.dl")


@on_public_data
def shapes(university):
    table(
        "Generated shapes, `evolve -o`", "Shape", "Dropped", "Time", "Memory", "Against `convert`"
    )
    problems = {f"`{n} {size}`": _shape(university.folder, n, size) for n, size in _SHAPES.items()}
    problems["LUBM∃20 by 20 % noise"] = _noise(university)
    for title, (old, new) in problems.items():
        run, floor = in_turns(
            partial(_once, "evolve", *old, "--new", new, "-o", _result_for(old)),
            partial(_once, "convert", *old, new, "-o", _result_for(old)),
        )
        row(title, _dropped(run), *figures(run, floor))


@on_public_data
def tenfold(university):
    table("Ten times the size, once each", "Shape", "Dropped", "Time", "Memory", "Ratio of times")
    for name, size in _SHAPES.items():
        problems = (_shape(university.folder, name, each) for each in (size, 10 * size))
        small, large = (
            _once("evolve", *old, "--new", new, "-o", _result_for(old)) for old, new in problems
        )
        row(f"`{name} {10 * size}`", _dropped(large), *figures(large, small))


def _seconds_until_the_page(problem):
    command = [sys.executable, "-m", "dllite_asp", "explore", *problem, "--no-browser", "--quiet"]
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
        address, seconds = process.stdout.readline(), time.perf_counter() - start
        process.terminate()
    assert address.startswith("http")
    return seconds


@on_public_data
def limited(_):
    commands = {
        "evolve --optimal --timeout 15": "{lower_bound:,} to {cost:,}".format_map,
        "evolve --semantics widtio --timeout 15": "drops {cost:,}".format_map,
        "outcomes": lambda data: f"lists {len(data['outcomes'])}",
        "outcomes --sample 3": lambda data: f"draws {len(data['outcomes'])}",
    }
    table("What is given in time, once each", "Problem", *map("`{}`".format, commands), "`explore`")
    for title, problem in MERGED.items():
        cells = []
        for command, told in commands.items():
            run = _once(*command.split(), *problem, "--json", exits=(0, 3))
            cells.append(f"{told(json.loads(run.output))} in {run.seconds:.1f} s")
        row(title, *cells, f"{_seconds_until_the_page(problem):.1f} s")
