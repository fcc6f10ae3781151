"""Exit codes, JSON, and what a failed run leaves behind."""

import contextlib
import os
import random
import re
import signal
import subprocess
import time

import pytest
from typer.main import get_command

from dllite_asp import cli
from tests.conftest import EXAMPLES, dllite, dllite_json, start_dllite

WIVES = EXAMPLES / "wives.dl"


@pytest.fixture
def hard(write):
    """An independent-set instance whose optimum no run will prove."""
    dice = random.Random(1)
    edges = {tuple(sorted(dice.sample(range(400), 2))) for _ in range(4000)}
    kb = write("hard.dl", "\n".join(f"V{n}(a)" for n in range(400)))
    new = write("edges.dl", "\n".join(f"V{one} ⊑ ¬V{other}" for one, other in edges))
    return kb, "--new", new


def test_evolve_as_json():
    change = dllite_json("evolve", WIVES, "--add", "Single(john)")
    assert change["removed"] == ["hasHusband(mary, john)"]
    assert change["dropped"] == ["hasHusband(mary, john)", "∃hasHusband⁻(john)"]
    assert (change["added"], change["rescued"], change["cost"]) == (["Single(john)"], [], 2)


def test_check_and_entails_answer_by_exit_code(write):
    assert dllite_json("check", WIVES)["coherent"]
    verdict = dllite_json("check", write("k.dl", "A ⊑ B\nA ⊑ ¬B"), exit_code=1)
    assert (verdict["consistent"], verdict["empty"], verdict["carried"]) == (True, ["A"], 0)
    assert dllite("entails", WIVES, "--that", "Single(bob)", "--that", "Wife(mary)").exit_code == 0
    assert dllite("entails", WIVES, "--that", "Single(bob)", "--that", "Wife(bob)").exit_code == 1


def test_outcomes_shows_ten_unless_told(write):
    problem = write("k.dl", "A ⊑ ¬B\n" + "\n".join(f"A(x{n})\nB(x{n})" for n in range(4)))
    for options, listed in ([], 10), (["--all"], 16), (["--limit", 3], 3), (["--count"], 0):
        space = dllite_json("outcomes", problem, *options)
        assert (space["count"], space["exact"], len(space["outcomes"])) == ("16", True, listed)


def test_no_result_explains_the_conflict():
    result = dllite("evolve", WIVES, "--add", "Single(x)", "--add", "hasHusband(y, x)")
    assert result.exit_code == 1 and "Single ⊑ ¬∃hasHusband⁻" in result.stderr


def test_an_incoherent_base_points_to_repair(write):
    result = dllite("evolve", write("k.dl", "A ⊑ B\nA ⊑ ¬B"), "--add", "C(a)")
    assert result.exit_code == 1 and "repair" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["evolve", "missing.dl"], "missing.dl: cannot read"),
        (["evolve", WIVES, "--add", "A ⊑"], "--add:1: expected a name"),
        (["evolve", WIVES, "--protect", "box"], "neither a choice nor a file"),
        (["evolve", WIVES, "--add", "A ⊑ B", "--require", "consistency"], "--basis asserted"),
        (["evolve", WIVES, "--timeout", "-1"], "0 or more seconds"),
        (["convert", EXAMPLES], "this is a folder"),
    ],
)
def test_bad_input_is_exit_2_and_leaves_the_output_alone(arguments, message, write):
    out = write("out.dl", "precious")
    result = dllite(*arguments, "-o", out)
    assert (result.exit_code, result.stdout, out.read_text()) == (2, "", "precious")
    assert message in result.stderr


def test_a_failure_while_writing_leaves_the_output_alone(write, tmp_path):
    out = write("out.owl", "precious")
    result = dllite("convert", write("k.dl", 'u(a, "\\u0001")'), "-o", out)
    assert (result.exit_code, out.read_text()) == (2, "precious")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["k.dl", "out.owl"]


@pytest.mark.long
def test_a_time_out_gives_the_best_so_far(hard, tmp_path):
    out = tmp_path / "out.dl"
    change = dllite_json("evolve", *hard, "--optimal", "--timeout", 6, "-o", out, exit_code=3)
    assert change["timed_out"] and not change["optimal"]
    assert 0 < change["lower_bound"] < change["cost"] < 400
    assert dllite_json("check", out)["coherent"]


@pytest.mark.long
def test_a_time_out_gives_a_lower_bound_on_the_count(hard):
    space = dllite_json("outcomes", *hard, "--count", "--timeout", 6, exit_code=3)
    assert not space["exact"] and int(space["count"]) > 1


def test_ctrl_c_ends_the_run_and_leaves_the_output_alone(hard, write):
    out = write("out.dl", "precious")
    process = start_dllite("evolve", *hard, "--optimal", "-o", out)
    time.sleep(3)
    process.send_signal(signal.SIGINT)
    _, errors = process.communicate(timeout=30)
    assert (process.returncode, out.read_text()) == (130, "precious")
    assert "Traceback" not in errors


@pytest.mark.long
def test_progress_and_bounds_show_on_a_terminal_only(hard):
    arguments = "evolve", *hard, "--optimal", "--timeout", 4
    reader, terminal = os.openpty()
    process = start_dllite(*arguments, stderr=terminal, stdout=subprocess.DEVNULL)
    os.close(terminal)
    shown = b""
    with contextlib.suppress(OSError):
        while chunk := os.read(reader, 4096):
            shown += chunk
    os.close(reader)
    assert process.wait() == 3
    assert re.search(rb"the optimum costs at least \d+, at most \d+", shown)
    assert start_dllite(*arguments).communicate()[1] == ""


def test_each_command_is_found_without_importing_the_others():
    for name in get_command(cli.app).commands:
        assert name in get_command(cli._app(name)).commands
        assert any(name in names for names in cli._COMMANDS.values())
