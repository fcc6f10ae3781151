"""Small calls of the library in a loop, against a release from this repository's history."""

import json
import subprocess
import tarfile
from functools import partial
from io import BytesIO
from random import Random

from data import ROOT
from measuring import Run, in_turns, python, row, table

import dllite_asp as dl

_RELEASE = "3170b60"
_CASES = 150
_LOOP = """import json, sys, time
sys.path.insert(0, sys.argv[1])
import dllite_asp as dl
cases = [(kb := dl.parse(old), dl.parse(new, kb)) for old, new in json.loads(sys.argv[2])]
dl.evolve(dl.parse("A ⊑ B\\nA(a)"), "A ⊑ ¬B").kb
start = time.perf_counter()
for kb, new in cases:
    change = dl.evolve(kb, new)
    if sys.argv[3] == "True":
        change.kb
print((time.perf_counter() - start) / len(cases))"""


def _distinct_cases():
    """Each has four assertions, and a new one that contradicts them and leaves a result."""
    dice, basics, found = Random(1), [*"ABCD", "∃p", "∃p⁻"], {}
    while len(found) < _CASES:
        (a, b, c, d), (x, y) = dice.sample(basics, 4), dice.sample(basics, 2)
        last = dice.choice([f"{x}(b)", "p(b, c)", f"{d} ⊑ {a}"])
        old = f"{a} ⊑ {b}\n{b} ⊑ {'¬' * dice.randint(0, 1)}{c}\n{a}(a)\n{last}"
        new = dice.choice([f"{a} ⊑ ¬{b}", f"{c}(a)", f"{c} ⊑ ¬{a}", f"{x} ⊑ ¬{y}"])
        if dl.check(old).coherent and not dl.check([old, new]).coherent:
            found[old, new] = None
    return list(found)


def _per_call(folder, cases, with_result):
    run = python("-c", _LOOP, folder, json.dumps(cases), with_result, repeats=1)
    return Run(float(run.output), run.megabytes, "")


def loops(university):
    archive = subprocess.run(["git", "archive", _RELEASE], cwd=ROOT, capture_output=True)
    if archive.returncode:
        print(f"\nSkipped the loops: this copy lacks the commit {_RELEASE}.")
        return
    with tarfile.open(fileobj=BytesIO(archive.stdout)) as files:
        files.extractall(release := university.folder / _RELEASE, filter="data")
    distinct = _distinct_cases()
    table("`evolve` on four assertions", "Cases", _RELEASE, "Now", "Ratio")
    for title, cases, with_result in (
        (f"{_CASES} different ones", distinct, False),
        ("The same, with the result", distinct, True),
        ("One, again and again", distinct[:1] * _CASES, False),
    ):
        then, now = in_turns(
            *(partial(_per_call, each, cases, with_result) for each in (release, ROOT))
        )
        times = (f"{1000 * each.seconds:.1f} ms" for each in (then, now))
        row(title, *times, f"{now.seconds / then.seconds:.2f} ×")
