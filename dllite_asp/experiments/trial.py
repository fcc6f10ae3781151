"""One run of a grid. It has a process to itself: JSON comes in, and a row goes out as JSON."""

import json
import os
import re
import resource
import sys
import time
import warnings
from collections import Counter
from collections.abc import Callable
from contextlib import redirect_stdout, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from dllite_asp import clock, formats, progress
from dllite_asp.api.changing import outcomes
from dllite_asp.api.operators import BOLD, OPERATORS, imported
from dllite_asp.api.studying import conflicts
from dllite_asp.errors import Error, Meaningless, TimedOut, Undefined
from dllite_asp.evolution import foreign
from dllite_asp.evolution.change import delta_of
from dllite_asp.experiments import generating, reductions
from dllite_asp.experiments.injecting import inject_conflicts
from dllite_asp.model import database
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.conflicts import ConflictError

PHASES = ("generating", "reading", "checking", "finding conflicts", "searching", "rescuing")
_OF_THE_CHANGE = PHASES[2:]
_PARTS_OF_A_PHASE = {"listing conflicts": "finding conflicts"}
"""Any other step counts as searching."""
GENERATORS: dict[str, Callable[..., generating.OldAndNew]] = {
    "random": generating.random_problem,
    "conflicts": inject_conflicts,
    "independent-set": reductions.independent_set,
    "satisfiability": reductions.satisfiability,
}
_ONLY_FOR_BOLD = ("protect", "basis", "require")
OPTIONS = (*_ONLY_FOR_BOLD, "full_owl", "reasoner", "preferred", "prefer", "confidence", "rules")
"""These parameters go to bold evolution, and not to a generator."""
NONE = "none"
"""This word stands for no file, or for no preferred kind, since TOML has no null."""
_Input = tuple[KnowledgeBase, KnowledgeBase | None]


class _Stopwatch:
    def __init__(self) -> None:
        self.seconds: dict[str, float] = Counter()  # type: ignore[assignment]
        self.cpu_seconds = 0.0
        """This is the time of all threads and helper processes, in the phases of the change."""
        self._phase, self._since, self._cpu_since = PHASES[0], time.perf_counter(), _cpu_time()

    def __call__(self, step: progress.Progress) -> None:
        now, cpu = time.perf_counter(), _cpu_time()
        self.seconds[self._phase] += now - self._since
        self.cpu_seconds += (cpu - self._cpu_since) * (self._phase in _OF_THE_CHANGE)
        phase = _PARTS_OF_A_PHASE.get(step.phase, step.phase)
        self._phase = phase if phase in PHASES else "searching"
        self._since, self._cpu_since = now, cpu


def _cpu_time() -> float:
    helpers = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + helpers.ru_utime + helpers.ru_stime


def _peak_megabytes() -> int:
    # On Linux, `getrusage` would give the peak of the parent process if that is higher.
    with suppress(OSError):
        if peak := re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text("latin-1")):
            return int(peak[1]) >> 10
    usage = resource.getrusage(resource.RUSAGE_SELF)
    return usage.ru_maxrss >> (20 if sys.platform == "darwin" else 10)


def run(spec: dict[str, Any]) -> dict[str, object]:
    stopwatch = _Stopwatch()
    row: dict[str, object] = {}
    problem = None
    try:
        with progress.watching(stopwatch), clock.time_limit(spec["timeout"]):
            _measure(spec, problem := _problem(spec), row)
    except Error as error:
        kinds = {TimedOut: "timed out", Meaningless: "undefined", ConflictError: "no result"}
        status = next((word for kind, word in kinds.items() if isinstance(error, kind)), "failed")
        row |= {"status": status, "message": str(error).splitlines()[0]}
    stopwatch(progress.Progress(""))
    row |= {column_of(phase): round(stopwatch.seconds[phase], 4) for phase in PHASES}
    row["seconds"] = round(sum(stopwatch.seconds[phase] for phase in _OF_THE_CHANGE), 4)
    row |= {"cpu_seconds": round(stopwatch.cpu_seconds, 4), "peak_megabytes": _peak_megabytes()}
    if problem and spec["semantics"] in BOLD and row["status"] in ("done", "timed out"):
        for what in spec["record"]:
            row |= _counted(what, spec, problem)
    return row


def column_of(phase: str) -> str:
    return f"seconds_{phase.replace(' ', '_')}"


def _options(spec: dict[str, Any]) -> dict[str, Any]:
    given = {key: value for key, value in spec["parameters"].items() if key in OPTIONS}
    return {
        key: Path(spec["folder"], str(value)) if key in ("prefer", "rules") else value
        for key, value in given.items()
        if key in _ONLY_FOR_BOLD or value not in (NONE, False)
    }


def _problem(spec: dict[str, Any]) -> _Input:
    parameters = {key: value for key, value in spec["parameters"].items() if key not in OPTIONS}
    files = [list(map(Path, spec[key])) for key in ("kb", "new")]
    kb, new = formats.read(files, full_owl="full_owl" in _options(spec))
    progress.tell("generating")
    if spec["generate"] == "conflicts":
        return inject_conflicts(kb, **parameters, seed=spec["seed"])
    if spec["generate"]:
        kb, new = GENERATORS[spec["generate"]](**parameters, seed=spec["seed"])
        # Generated facts go into DuckDB, so that they are timed like facts from an RDF file.
        return replace(kb, facts=kb.facts.stored()), new
    return kb, new if spec["new"] else None


def _measure(spec: dict[str, Any], problem: _Input, row: dict[str, object]) -> None:
    (kb, new), semantics, options = problem, spec["semantics"], _options(spec)
    row |= {"axioms": len(kb.axioms), "facts": len(kb.facts), "new": len(new or ())}
    if semantics not in BOLD:
        if asked := sorted(options.keys() - set(_ONLY_FOR_BOLD)):
            raise Undefined(f"in a grid, {semantics}", f"the parameter {asked[0]}")
        options = {}
    if semantics in OPERATORS:
        progress.tell("checking")
        change = OPERATORS[semantics](kb, new, **options)
    else:
        operator = imported(semantics, Path(spec["folder"]))
        progress.tell("searching")
        with progress.muted():
            change = foreign.change_by(operator, kb, new or KnowledgeBase())
    with clock.overtime():
        delta = delta_of(change)
        row |= {"removed": len(delta.removed), "rescued": len(delta.rescued), "cost": change.cost}
    row |= {"optimal": change.optimal, "status": "timed out" if change.timed_out else "done"}
    row["caveats"] = " ".join(change.caveats)


def _counted(what: str, spec: dict[str, Any], problem: _Input) -> dict[str, object]:
    """Count the outcomes or conflicts, under a fresh time limit and outside the run's times."""
    options = _options(spec)
    try:
        with clock.time_limit(spec["timeout"]):
            if what == "outcomes":
                space = outcomes(*problem, optimal=spec["semantics"] == "optimal", **options)
                count = space.count()
                return {what: count.digits, "outcomes_exact": count.exact and not space.caveats}
            keys = options.keys() & {*_ONLY_FOR_BOLD, "full_owl", "reasoner"}
            posing = {key: options[key] for key in keys}
            # `conflicts` defaults to the asserted basis, but the run's candidates are the closure.
            if problem[1] is not None and "full_owl" not in posing:
                posing.setdefault("basis", "closure")
            found = conflicts(*problem, **posing)
            return {what: len(found), "conflicts_exact": found.complete}
    except (TimedOut, Meaningless):
        return {f"{what}_exact": False}


def main() -> None:
    warnings.simplefilter("ignore")
    # What a user's operator prints must not get into the row.
    with redirect_stdout(sys.stderr):
        row = run(json.load(sys.stdin))
    print(f"\n{json.dumps(row)}", flush=True)
    # A grounding that ran out of time would keep the process alive, so exit at once.
    database.remove_spill()
    os._exit(0)
