import gc
import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import clingo
import pytest
from playwright.sync_api import sync_playwright
from typer.testing import CliRunner

from dllite_asp import cli
from dllite_asp.counting import ganak
from dllite_asp.model import database
from tests.thresholds import SETTINGS
from tests.thresholds import thresholds as thresholds

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared"
EXAMPLES = ROOT / "examples"
THOROUGH = os.getenv("THOROUGH", "0") not in ("", "0")
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the public data is not in ../shared")
needs_ganak = pytest.mark.skipif(not ganak.home(), reason="pyganak has no wheel for this machine")


def pytest_configure():
    """A job in the background ignores Ctrl-C, and so would the commands that the tests start."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # HermiT's questions here are too small to repay Java's optimising compiler.
    os.environ.setdefault("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
    # Each core has a worker of its own, so DuckDB's threads would only get in each other's way.
    if os.getenv("PYTEST_XDIST_WORKER"):
        database.query("SET threads = 1")


def pytest_collection_modifyitems(config, items):
    if not THOROUGH:
        config.hook.pytest_deselected(
            items=[each for each in items if each.get_closest_marker("long")]
        )
        items[:] = [each for each in items if not each.get_closest_marker("long")]


def pytest_collection_finish():
    """Otherwise the search for cycles goes through thousands of collected tests again and again."""
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)


def _scaled(number):
    """SEEDS is the share of its cases that each property test runs. It may be above 1."""
    return max(2, int(number * float(os.getenv("SEEDS", "0.3" if THOROUGH else "0.1"))))


def seeds(number):
    return pytest.mark.parametrize("seed", range(_scaled(number)))


def split_seeds(number):
    """`seeds`, in thirds: with the size thresholds as shipped, all forced low, and mixed."""
    total = max(len(SETTINGS), _scaled(number))
    cases = [(seed, SETTINGS[3 * seed // total]) for seed in range(total)]
    parametrized = pytest.mark.parametrize(("seed", "thresholds"), cases, indirect=["thresholds"])
    return lambda test: parametrized(pytest.mark.usefixtures("thresholds")(test))


def shared_cases(name):
    path = SHARED / "cases" / name
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    lines = lines if THOROUGH else lines[::4]
    skipped = [pytest.param(None, marks=needs_shared)]
    return pytest.mark.parametrize("case", list(map(json.loads, lines)) or skipped)


def spelt(assertions):
    return sorted(map(str, assertions))


def assert_is_uniform(tally, size):
    each = tally.total() / size
    chi_squared = sum((seen - each) ** 2 / each for seen in tally.values())
    # Five standard deviations above the mean of the distribution.
    assert len(tally) == size and chi_squared < size + 5 * (2 * size) ** 0.5


def dllite(*arguments, stdin=None):
    """Run a command in this process. As in one of its own, no other command is built."""
    words = list(map(str, arguments))
    return CliRunner().invoke(cli._app(*words[:1]), words, stdin, catch_exceptions=False)


def dllite_json(*arguments, exit_code=0):
    result = dllite(*arguments, "--json")
    assert result.exit_code == exit_code, result.output
    return json.loads(result.stdout)


def start_dllite(*arguments, **options):
    command = [sys.executable, "-m", "dllite_asp", *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(command, encoding="utf-8", **(pipes | options))


@pytest.fixture
def programs(monkeypatch):
    """The programs that clingo has been given."""
    given, add = [], clingo.Control.add

    def recorded(control, *arguments):
        given.append(arguments[-1])
        add(control, *arguments)

    monkeypatch.setattr(clingo.Control, "add", recorded)
    monkeypatch.setattr("dllite_asp.asp.solver._LONGEST_REMEMBERED", 0)
    monkeypatch.setattr("dllite_asp.asp.solver._LONGEST_FEW_FACTS", 0)
    return given


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium")):
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)
