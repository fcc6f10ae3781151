"""Problems whose conflicts are many and entangled: dense alignments, and noisy data."""

import json
import random
from functools import partial, wraps

from data import SHARED
from measuring import dllite, figures, in_turns, row, table

HARD, REAL = SHARED / "cases/hard", SHARED / "cases/real"
_TEACHERS = "ans(?x, ?y) :- Student(?x), takesCourse(?x, ?c), teacherOf(?y, ?c)"


def on_public_data(benchmark):
    @wraps(benchmark)
    def run(university):
        if university.public:
            benchmark(university)
        else:
            print(f"\nSkipped {benchmark.__name__}: its inputs are not in ../shared.")

    return run


def with_noise(university, percent):
    files = university.tbox, university.facts(1), HARD / "siblings.nt", HARD / f"noise-{percent}.nt"
    return *files, "--protect", "tbox"


def repairs(university):
    return {
        "The dense anatomy alignment": (
            HARD / "anatomy-dense.dl",
            "--protect",
            REAL / "anatomy.dl",
        ),
        "Seven conference ontologies": (
            *(HARD / "conferences-mappings.dl", "--protect", HARD / "conferences.dl"),
        ),
        **{f"{percent} % noise": with_noise(university, percent) for percent in (5, 20, 45)},
    }


def bounds_of(run):
    change = json.loads(run.output)
    if "cost" not in change:
        return "no result"
    if change["optimal"]:
        return f"{change['cost']:,}, proven"
    return f"{change['lower_bound']:,} to {change['cost']:,}"


@on_public_data
def dense(university):
    table("`repair --timeout 19`", "Problem", "Cost", "Time", "Memory")
    for title, problem in repairs(university).items():
        run = dllite("repair", *problem, "--timeout", 19, "--json", exits=(0, 3))
        row(title, bounds_of(run), *figures(run))


@on_public_data
def anytime(university):
    table("`repair` under short limits", "Problem", "Limit", "Cost", "Time")
    problems = repairs(university)
    for title in "Seven conference ontologies", "45 % noise":
        for seconds in 1, 2, 5, 10:
            options = "--timeout", seconds, "--json"
            run = dllite("repair", *problems[title], *options, repeats=1, exits=(0, 3))
            row(title, f"{seconds} s", bounds_of(run), figures(run)[0])


@on_public_data
def noisy(university):
    table("Students with their teachers", "Run", "Answers", "Time", "Memory", "Ratio")
    query = partial(dllite, "query", "--query", _TEACHERS, "--json", repeats=1)
    readings = "every", "some", "common"
    runs = in_turns(
        partial(query, university.tbox, university.facts(1)),
        *(partial(query, *with_noise(university, 20), "--across", each) for each in readings),
    )
    titles = ["The clean data", *(f"20 % noise, `--across {each}`" for each in readings)]
    for title, run in zip(titles, runs, strict=True):
        row(title, f"{len(json.loads(run.output)['answers']):,}", *figures(run, runs[0]))


def _random_priorities(conflicts):
    """Five levels; and for a share of the conflicts a `prefer` line, by one random order."""
    dice = random.Random(0)
    places = {fact: dice.random() for conflict in conflicts for fact in conflict}
    yield "5 levels", [f"level {int(5 * place)} assertion {a}" for a, place in places.items()]
    for share in 0.5, 0.8:
        pairs = (sorted(c, key=places.get) for c in conflicts if c[1:] and dice.random() < share)
        lines = [f"prefer assertion {one} over assertion {other}" for one, other in pairs]
        yield f"{len(lines):,} `prefer` lines", lines


@on_public_data
def preferred(university):
    table("Preferred outcomes", "Priority", "Kind", "Across", "Answers", "Time", "Memory", "Ratio")
    problem = with_noise(university, 20)
    conflicts = json.loads(dllite("conflicts", *problem, "--json", repeats=1).output)["conflicts"]
    query = partial(dllite, "query", *problem, "--query", _TEACHERS, "--json", repeats=1)
    file = university.facts(1).with_name("random.prefer")
    for title, lines in _random_priorities(conflicts):
        file.write_text("\n".join(lines))
        kinds = ["pareto"] if "levels" in title else ["pareto", "completion", "global"]
        for reading in "every", "some":
            across = partial(query, "--across", reading)
            plain, *runs = in_turns(
                across, *(partial(across, "--prefer", file, "--preferred", kind) for kind in kinds)
            )
            for kind, run in zip(["none", *kinds], [plain, *runs], strict=True):
                answers = len(json.loads(run.output)["answers"])
                row(title, kind, reading, f"{answers:,}", *figures(run, plain))


@on_public_data
def fates(_):
    table("What some outcome drops", "Problem", "Candidates", "WIDTIO", "`--fates`")
    for case in map(json.loads, (REAL / "expected.jsonl").read_text().splitlines()):
        words = [REAL / word if word.endswith(".dl") else word for word in case["args"].split()]
        widtio = dllite("evolve", *words, "--semantics", "widtio", "--json")
        listed = dllite("outcomes", *words, "--fates", "--json")
        dropped = json.loads(widtio.output)["dropped"]
        assert sorted(dropped) == sorted(json.loads(listed.output)["fates"])
        row(f"`{case['args']}`", f"{len(dropped):,}", figures(widtio)[0], figures(listed)[0])


@on_public_data
def rules(university):
    table("cmt and ekaw by their mappings, keeping one axiom", "By", "Time", "Memory", "Ratio")
    problem = "evolve", REAL / "cmt-ekaw.dl", "--new", REAL / "cmt-ekaw-mappings.dl", "--json"
    kept = json.loads(dllite(*problem, repeats=1).output)["removed"][0]
    path = university.folder / "keep.lp"
    path.write_text(f':- dropped("{kept}").\n', encoding="utf-8")
    runs = in_turns(
        partial(dllite, *problem, "--keep", kept, repeats=1),
        partial(dllite, *problem, "--rules", path, repeats=1),
    )
    assert len({str(json.loads(run.output)["dropped"]) for run in runs}) == 1
    for title, run in zip(["`--keep`", "`--rules`"], runs, strict=True):
        row(title, *figures(run, runs[0]))
