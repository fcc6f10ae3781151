"""An operator that a user names as `module:function`."""

import pickle
import sys

import pytest

import dllite_asp as dl
from tests.conftest import EXAMPLES, dllite, dllite_json, spelt

WIVES = EXAMPLES / "wives.dl", "--add", "Priest ⊑ ¬Subsidised"
MINE = """import dllite_asp as dl
print("loading")
def cheapest(kb, new):
    print("working")
    return dl.evolve(kb, new, optimal=True).kb
def union(kb, new):
    return kb | dl.parse("¬Wife(mary)", kb)
def nothing(kb, new):
    pass
def faulty(kb, new):
    return dl.evolve(kb, new, basis="neither")
"""


@pytest.fixture
def mine(write, tmp_path, monkeypatch):
    write("mine.py", MINE), write("garbled.py", "\nx = (\n"), write("needy.py", "import absent")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", sys.path[:])
    yield
    sys.modules.pop("mine", None)


def test_it_stands_beside_ours(mine):
    answer = dllite_json(
        "compare", *WIVES, "--operator", "mine:cheapest", "--operator", "mine:union"
    )
    own, ours = (answer["semantics"][name] for name in ("mine:cheapest", "optimal"))
    assert all(own[key] == ours[key] for key in ("removed", "rescued", "added", "dropped", "cost"))
    assert all(kept["mine:cheapest"] == kept["optimal"] for kept in answer["kept"].values())
    assert not own["optimal"] and "inconsistent" in answer["semantics"]["mine:union"]["error"]
    found = dllite_json("postulates", "--operator", "mine:cheapest", "--cases", 1)
    assert found == dllite_json("postulates", "--semantics", "optimal", "--cases", 1)


def stubborn(kb, new):
    return kb


def test_its_change_has_just_what_it_returns():
    kb = dl.parse("A ⊑ B\nA(a)")
    results = dl.compare(kb, "¬B(a)", operator=[stubborn, lambda _, new: new])
    assert (results["stubborn"].kb, results["stubborn"].added) == (kb, ())
    assert pickle.loads(pickle.dumps(results["stubborn"])) == results["stubborn"]
    change = results["<lambda>"]
    assert (spelt(change.kb), spelt(change.dropped)) == (["¬B(a)"], ["A ⊑ B", "A(a)", "B(a)"])
    assert "has left it out" in change._repr_html_()


@pytest.mark.parametrize(
    ("operator", "error"),
    [
        ("mine", "names no operator"),
        ("yours:revise", "there is no module yours"),
        ("mine:revise", "mine.py: mine has no function revise"),
        ("garbled:revise", "garbled.py:2: garbled has raised SyntaxError"),
        ("needy:revise", "needy.py:1: needy has raised ModuleNotFoundError"),
        ("mine:nothing", "nothing has returned NoneType"),
        ("mine.py:faulty", "mine.py:11: faulty has raised InputError: basis cannot be"),
    ],
)
def test_a_fault_in_it_is_placed(operator, error, mine):
    for command in ["postulates"], ["compare", *WIVES]:
        result = dllite(*command, "--operator", operator)
        assert (result.exit_code, result.stdout) == (2, "") and error in result.stderr


def test_the_example_is_widtio_on_what_is_asserted(monkeypatch):
    monkeypatch.setattr(sys, "path", sys.path[:])
    name, kb = f"{EXAMPLES / 'cautious.py'}:revise", dl.load(WIVES[0])
    for new in WIVES[2], "Single(john)":
        common = dl.evolve(kb, new, semantics="widtio", basis="asserted")
        assert dl.compare(kb, new, operator=name)[name].kb == common.kb != kb | dl.parse(new)
