"""What `--help` shows, and what a shell completes."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from typer.main import get_command

from dllite_asp.cli import app
from tests.conftest import ROOT, dllite

ROOT_COMMAND = get_command(app)
COMMANDS = {(name,): each for name, each in ROOT_COMMAND.commands.items() if name != "generate"}
COMMANDS |= {
    ("generate", n): each for n, each in ROOT_COMMAND.commands["generate"].commands.items()
}


def test_the_first_page_has_every_command():
    shown = dllite("--help").stdout
    assert set(re.findall(r"(?m)^  ([a-z]+)  ", shown)) == set(ROOT_COMMAND.commands)


@pytest.mark.parametrize("path", COMMANDS, ids=" ".join)
def test_a_page_has_every_option_no_python_types_and_examples_that_parse(path):
    shown, command = dllite(*path, "--help").stdout, COMMANDS[path]
    assert all(each.help for each in command.params)
    options = {name for each in command.params for name in each.opts if name[0] == "-"}
    assert options <= set(re.findall(r"(?<= )--?[\w-]+", shown)) and "\nPrinting:\n" in shown
    assert not re.search(r"<\w|list\[|Path|None", shown)
    examples = re.findall(r"(?m)^  dllite (.*)", shown)
    assert examples
    for words in map(shlex.split, examples):
        assert tuple(words[: len(path)]) == path
        assert all((ROOT / word).exists() for word in words if word.startswith("examples/"))
        command.make_context(path[-1], words[len(path) :])


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("ev", ["evolve"]),
        ("evolve kb.dl --prefer", ["--prefer", "--preferred"]),
        ("outcomes kb.dl --preferred g", ["global"]),
    ],
)
def test_bash_completes_commands_options_and_choices(typed, offered):
    asked = {"COMP_WORDS": f"dllite {typed}", "COMP_CWORD": str(len(typed.split()))}
    environment = os.environ | asked | {"_DLLITE_COMPLETE": "complete_bash"}
    command = [Path(sys.executable).with_name("dllite")]
    done = subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")
    assert (done.returncode, sorted(done.stdout.split())) == (0, offered)
