"""The package runs outside the checkout, however it was installed."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from tests.conftest import EXAMPLES, ROOT


def run(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


def pip(*arguments):
    run(sys.executable, "-m", "pip", *arguments, "--no-deps", "--no-build-isolation", "--no-index")


@pytest.mark.parametrize("origin", ["wheel", "git"])
@pytest.mark.long
def test_the_installed_package_carries_its_encodings(origin, tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "__pycache__"))
    if origin == "wheel":
        pip("wheel", source, "--wheel-dir", tmp_path)
        (requirement,) = tmp_path.glob("*.whl")
    elif shutil.which("git"):
        author = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
        for step in ["init"], ["add", "."], [*author, "commit", "--no-gpg-sign", "-m", "test"]:
            run("git", *step, cwd=source)
        requirement = f"git+{source.as_uri()}"
    else:
        pytest.skip("git is not installed")
    pip("install", requirement, "--target", site)
    shutil.rmtree(source)

    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    assert str(site) in run(sys.executable, "-c", "import dllite_asp as d; print(d)", **options)
    command = site / "bin/dllite", "evolve", EXAMPLES / "wives.dl", "--add", "Single(john)"
    assert json.loads(run(*command, "--json", **options))["removed"] == ["hasHusband(mary, john)"]


@pytest.mark.parametrize(
    "program",
    [
        "from dllite_asp.experiments import random_problem",
        "from dllite_asp.model.document import Tree",
        "from dllite_asp import *; evolve, Space",
        "import dllite_asp as dl; dl.errors.Error; assert 'load' in dir(dl)",
    ],
)
def test_any_part_may_be_imported_first(program):
    run(sys.executable, "-c", program)
