"""Imports point downwards, and clingo and DuckDB each have one home."""

import ast
import re

import pytest

from tests.conftest import ROOT

PACKAGE = ROOT / "dllite_asp"
LAYERS = [
    {"__main__", "__init__"},
    {"_public"},
    {"cli"},
    {"experiments", "explorer"},
    {"api"},
    {"report"},
    {"rationality"},
    {"querying"},
    {"full_owl", "spaces"},
    {"evolution"},
    {"search"},
    {"pinpointing"},
    {"inputs"},
    {"reasoning"},
    {"counting", "certificates"},
    {"asp", "formats"},
    {"model"},
    {"clock", "limits", "progress"},
    {"errors"},
]
HOMES = {"clingo": "asp", "duckdb": "model", "typer": "cli", "pyoxigraph": "formats"}
HOMES |= {"rustdl": "full_owl", "jpype": "full_owl", "pandas": "model"}


def depth(part):
    return next(number for number, layer in enumerate(LAYERS) if part in layer)


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


@pytest.mark.parametrize("part", sorted(set().union(*LAYERS)))
def test_imports_point_downwards(part):
    paths = [*PACKAGE.glob(f"{part}.py"), *PACKAGE.glob(f"{part}/**/*.py")]
    assert paths
    for path in paths:
        for package, *inner in imports_of(path):
            assert HOMES.get(package, part) == part, (path, package)
            if package == PACKAGE.name:
                assert inner[0] == part or depth(inner[0]) > depth(part), (path, inner)


def test_every_part_has_a_layer():
    parts = {path.relative_to(PACKAGE).parts[0] for path in PACKAGE.rglob("*.py")}
    assert {part.removesuffix(".py") for part in parts} == set().union(*LAYERS)


@pytest.mark.parametrize("part", ["search", "spaces"])
def test_no_search_names_an_oracle_of_owl(part):
    for path in PACKAGE.glob(f"{part}/*.py"):
        assert not re.search(r"(?i)owl\b|rustdl", path.read_text("utf-8")), path
