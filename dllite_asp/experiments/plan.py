"""Reads a grid's TOML file into its runs. `docs/tasks/experiments.md` has the keys."""

import inspect
import re
import sys
import tomllib
from collections.abc import Iterator
from contextlib import redirect_stdout
from functools import partial
from itertools import product
from pathlib import Path
from typing import Annotated, Any, Literal

import msgspec

from dllite_asp.api.operators import OPERATORS, imported
from dllite_asp.errors import InputError
from dllite_asp.experiments import trial
from dllite_asp.experiments.trial import GENERATORS
from dllite_asp.formats.sources import text_of
from dllite_asp.search.criteria import preferred_kinds

_Value = int | float | bool | str


class _Input(msgspec.Struct, forbid_unknown_fields=True):
    name: str
    kb: list[str] = []
    new: list[str] = []
    generate: str = ""
    parameters: dict[str, _Value | list[_Value]] = {}


class _Grid(msgspec.Struct, forbid_unknown_fields=True):
    input: list[_Input]
    semantics: list[str] = msgspec.field(default_factory=lambda: ["bold"])
    seeds: list[int] = msgspec.field(default_factory=lambda: [0])
    timeout: Annotated[float, msgspec.Meta(gt=0, le=1e6)] = 60.0
    record: list[Literal["outcomes", "conflicts"]] = []


def runs_in(path: Path) -> Iterator[dict[str, Any]]:
    remedy = "The manual's page on experiments lists the keys."
    fail = partial(InputError, remedy=remedy, file=str(path))
    try:
        grid = msgspec.convert(tomllib.loads(text_of(path)), _Grid)
    except (tomllib.TOMLDecodeError, msgspec.ValidationError) as error:
        line = re.search(r"at line (\d+)", str(error))
        raise fail(str(error), line=int(line[1]) if line else None) from None
    for name in sorted(set(grid.semantics) - OPERATORS.keys()):
        if ":" not in name:
            raise fail(f"there is no semantics {name}; there are {', '.join(OPERATORS)}")
        with redirect_stdout(sys.stderr):
            imported(name, path.parent)
    if len({each.name for each in grid.input}) < len(grid.input):
        raise fail("two inputs have one name")
    for each in grid.input:
        if each.generate and each.generate not in GENERATORS:
            raise fail(f"there is no generator {each.generate}; there are {', '.join(GENERATORS)}")
        known = set(
            inspect.signature(GENERATORS[each.generate]).parameters if each.generate else ()
        )
        if unknown := each.parameters.keys() - (known - {"seed", "kb"}) - set(trial.OPTIONS):
            raise fail(f"the input {each.name} has no parameter {min(unknown)}")
        kinds, offered = each.parameters.get("preferred", []), {*preferred_kinds(), trial.NONE}
        if unknown := set(map(str, kinds if isinstance(kinds, list) else [kinds])) - offered:
            there_are = ", ".join(sorted(offered))
            raise fail(f"preferred cannot be {min(unknown)}; there are {there_are}")
        yield from _runs_of(each, grid, path.parent)


def _runs_of(given: _Input, grid: _Grid, folder: Path) -> Iterator[dict[str, Any]]:
    ranges = (value if isinstance(value, list) else [value] for value in given.parameters.values())
    for values, semantics, seed in product(product(*ranges), grid.semantics, grid.seeds):
        yield {
            "name": given.name,
            "kb": [str(folder / name) for name in given.kb],
            "new": [str(folder / name) for name in given.new],
            "generate": given.generate,
            "parameters": dict(zip(given.parameters, values, strict=True)),
            "semantics": semantics,
            "seed": seed,
            "timeout": grid.timeout,
            "record": grid.record,
            "folder": str(folder),
        }
