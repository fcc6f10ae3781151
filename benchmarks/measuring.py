"""Times whole processes, and prints the results as Markdown tables."""

import os
import subprocess
import sys
from dataclasses import dataclass
from statistics import median_high as median

REPEATS = int(os.getenv("REPEATS", "3"))


@dataclass(frozen=True, order=True)
class Run:
    seconds: float
    megabytes: int
    output: str


def python(*arguments, repeats=REPEATS, exits=(0,)):
    """The median of a few runs."""
    return median([_once([sys.executable, *map(str, arguments)], exits) for _ in range(repeats)])


def in_turns(*measures):
    """The median of each. They take turns, so that a change of load hits all alike."""
    rounds = [[measure() for measure in measures] for _ in range(REPEATS)]
    return [median(runs) for runs in zip(*rounds, strict=True)]


def dllite(*arguments, **options):
    return python("-m", "dllite_asp", *arguments, **options)


def floor(path):
    """pyoxigraph parses the file and writes it out again."""
    copy = path.with_name(f"floor{path.suffix}")
    script = """import sys, pyoxigraph as o
syntax = o.RdfFormat.from_extension(sys.argv[3])
o.serialize(o.parse(path=sys.argv[1], format=syntax), sys.argv[2], syntax)"""
    run = python("-c", script, path, copy, path.suffix[1:].replace("owl", "rdf"), repeats=1)
    copy.unlink()
    return run


# A process inherits the peak memory of its parent, so a small one starts and measures it.
_LAUNCHER = """import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
print(time.perf_counter() - start, usage.ru_maxrss, file=sys.stderr)
sys.exit(os.waitstatus_to_exitcode(status))"""


def _once(command, exits):
    launch = [sys.executable, "-S", "-c", _LAUNCHER, *command]
    # An installed program has its bytecode cached.
    cached = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}
    done = subprocess.run(launch, capture_output=True, encoding="utf-8", env=cached)
    if done.returncode not in exits:
        raise RuntimeError(f"{command} gave exit {done.returncode}:\n{done.stderr}")
    seconds, peak = done.stderr.split()[-2:]
    return Run(float(seconds), int(peak) >> (20 if sys.platform == "darwin" else 10), done.stdout)


def table(title, *columns):
    print(f"\n### {title}\n")
    row(*columns)
    print("|" + "---|" * len(columns))


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def figures(run, reference=None):
    """The cells for time, memory and, given a reference, the ratio of the times."""
    cells = [f"{run.seconds:.2f} s", f"{run.megabytes:,} MB"]
    return [*cells, f"{run.seconds / reference.seconds:.2f} ×"] if reference else cells
