"""Runs a grid of inputs, semantics and seeds. A row goes to the CSV file as each run ends."""

import csv
import io
import json
import os
import platform
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any

from dllite_asp import formats, progress
from dllite_asp.errors import InputError
from dllite_asp.experiments import trial
from dllite_asp.experiments.plan import runs_in
from dllite_asp.formats.sources import text_of
from dllite_asp.report.tables import as_cell

_KEY = ("input", "parameters", "semantics", "seed")
_PACKAGES = ("dllite-asp", "clingo", "duckdb")
_SIZES = ("axioms", "facts", "new", "removed", "rescued", "cost")
_TIMES = ("seconds", *map(trial.column_of, trial.PHASES))
_COUNTS = ("outcomes", "outcomes_exact", "conflicts", "conflicts_exact", "caveats")
_FIRST_COLUMNS = (*_KEY, "status", "message", *_SIZES, "optimal", *_TIMES, "python", *_PACKAGES)
COLUMNS = (*_FIRST_COLUMNS, *_COUNTS, "cpu_seconds", "peak_megabytes")
_RESUMABLE = (_FIRST_COLUMNS, (*_FIRST_COLUMNS, *_COUNTS), COLUMNS)
"""Earlier releases wrote fewer columns."""
_GRACE_SECONDS = 10


def run_grid(
    grid: str | os.PathLike[str], output: str | os.PathLike[str], *, jobs: int | None = None
) -> int:
    """Add a row to the CSV file for each run that it lacks, and return how many were added."""
    path = Path(output)
    specs = list(runs_in(Path(grid)))
    done = _resume(path)
    pending = {key: spec for spec in specs if (key := _key_of(spec)) not in done}
    versions = {"python": platform.python_version(), **{name: _version(name) for name in _PACKAGES}}
    running: list[subprocess.Popen[str]] = []
    pool = ThreadPoolExecutor(jobs or os.cpu_count())
    try:
        with path.open("a", encoding="utf-8", newline="") as file:
            futures = {pool.submit(_run, spec, running): key for key, spec in pending.items()}
            for number, future in enumerate(as_completed(futures), start=1):
                row = {name: as_cell(value) for name, value in (future.result() | versions).items()}
                csv.DictWriter(file, COLUMNS).writerow(
                    row | dict(zip(_KEY, futures[future], strict=True))
                )
                file.flush()
                progress.tell(f"{number:,} of {len(pending):,} runs done")
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        for process in running:
            process.kill()
    return len(pending)


def _key_of(spec: dict[str, Any]) -> tuple[str, ...]:
    parameters = " ".join(f"{name}={value}" for name, value in sorted(spec["parameters"].items()))
    return tuple(
        str(as_cell(cell)) for cell in (spec["name"], parameters, spec["semantics"], spec["seed"])
    )


def _resume(path: Path) -> set[tuple[str, ...]]:
    """Return the keys of the rows in the CSV file, and remove a last row that was cut off."""
    text = text_of(path) if path.is_file() else ""
    header = ",".join(COLUMNS) + "\r\n"
    # A count of outcomes can be longer than the default limit on a field.
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    found = csv.DictReader(io.StringIO(text[: text.rfind("\n") + 1], newline=""))
    if not (header.startswith(text) or tuple(found.fieldnames or ()) in _RESUMABLE):
        raise InputError("this file holds something else", remedy="Name a new one.", file=str(path))
    rows = list(found)
    with formats.replacing(path) as draft, draft.open("w", encoding="utf-8", newline="") as file:
        file.write(header)
        csv.writer(file).writerows(
            [*(r.get(name) for name in COLUMNS), *r.get(None, ())] for r in rows
        )
    return {tuple(row[name] for name in _KEY) for row in rows}


def _run(spec: dict[str, Any], running: list[subprocess.Popen[str]]) -> dict[str, object]:
    pipe = subprocess.PIPE
    # The trial gets its own session, so that Ctrl-C is not recorded as its failure.
    command = [sys.executable, "-c", f"from {trial.__name__} import main; main()"]
    with subprocess.Popen(
        command, stdin=pipe, stdout=pipe, stderr=pipe, encoding="utf-8", start_new_session=True
    ) as process:
        running.append(process)
        try:
            seconds = (spec["timeout"] + _GRACE_SECONDS) * (1 + len(spec["record"]))
            output, errors = process.communicate(json.dumps(spec), seconds)
        except subprocess.TimeoutExpired:
            process.kill()
            return {"status": "timed out", "message": "the process was stopped"}
    if process.returncode:
        return {
            "status": "failed",
            "message": (errors.splitlines() or [f"exit {process.returncode}"])[-1],
        }
    return dict(json.loads(output.splitlines()[-1]))


def _version(package: str) -> str:
    from importlib import metadata  # Imported late, since it is slow to load.

    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "not installed"
