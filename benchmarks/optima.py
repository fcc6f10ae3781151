"""The optimum where much is in dispute, and the certificates of all public optima."""

import json
from functools import partial

from density import MERGED
from entangled import HARD, REAL, bounds_of, on_public_data, repairs
from measuring import dllite, figures, in_turns, row, table

_once = partial(dllite, repeats=1)
_GAP_ONLY = "edas, ekaw and iasted by CSA's files"


@on_public_data
def optimum(_):
    table("The optimum of dense problems", "Problem", "Cost", "Time", "Memory")
    commands = {title: ("evolve", *problem, "--optimal") for title, problem in MERGED.items()}
    commands[_GAP_ONLY] += "--timeout", 28
    mappings = HARD / "conferences-mappings.dl", "--protect", HARD / "conferences.dl"
    commands["Repairing the conferences' mappings"] = "repair", *mappings
    for title, command in commands.items():
        run = dllite(*command, "--json", exits=(0, 3))
        row(title, bounds_of(run), *figures(run))


@on_public_data
def certificates(university):
    table("Certificates", "Problem", "Cost", "Search", "With a proof", "`verify`", "Size")
    problems = {
        title: (*each, "--basis", "asserted") for title, each in repairs(university).items()
    }
    problems |= {title: problem for title, problem in MERGED.items() if title != _GAP_ONLY}
    for case in map(json.loads, (REAL / "expected.jsonl").read_text().splitlines()):
        words = [REAL / word if word.endswith(".dl") else word for word in case["args"].split()]
        problems[f"`{case['args']}`"] = words
    path = university.folder / "proof.json"
    for title, problem in problems.items():
        search = partial(_once, "evolve", *problem, "--optimal", "--json")
        runs = in_turns(
            search,
            partial(search, "--certificate", path),
            partial(_once, "verify", path, *problem, "--json"),
        )
        (bounds,) = set(map(bounds_of, runs))
        row(
            title, bounds, *(figures(run)[0] for run in runs), f"{path.stat().st_size // 1000:,} kB"
        )
