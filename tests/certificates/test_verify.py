"""Each optimum has a valid certificate, and no valid certificate claims what is false."""

import json
import random
import subprocess
import sys
from itertools import count

import pytest

import dllite_asp as dl
from dllite_asp import clock
from dllite_asp.certificates.format import spelt
from dllite_asp.evolution import limited
from dllite_asp.search import optimum
from dllite_asp.search.cutting import branching, planes
from tests.certificates.cases import covered
from tests.conftest import EXAMPLES, ROOT, dllite, dllite_json, seeds, split_seeds
from tests.drawn import LEVELS
from tests.entangled import Entangled
from tests.test_manual import blocks

WIVES = EXAMPLES / "wives.dl", "--add", "Priest <= not Subsidised"


def certified(problem, options):
    return dl.evolve(problem.kb, problem.new, optimal=True, certify=True, **options)


def places(value):
    """Yield each list or object in some JSON, with each of its keys."""
    if isinstance(value, list | dict):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])


def damaged(text, dice):
    data = json.loads(text)
    for _ in range(dice.choice([1, 1, 2, 3])):
        everywhere = list(places(data))
        holder, key = dice.choice(everywhere)
        alike = [each[at] for each, at in everywhere if type(each[at]) is type(holder[key])]
        if isinstance(holder[key], int) and dice.random() < 0.6:
            holder[key] += dice.choice([-1, 1, holder[key]])
        elif isinstance(holder, dict) or dice.random() < 0.4:
            holder[key] = json.loads(json.dumps(dice.choice(alike)))
        elif dice.random() < 0.5:
            holder.insert(key, holder[key])
        else:
            del holder[key]
    return data


def with_the_outcome(text, dropped, cost):
    """Pass off another set as the optimum."""
    data = json.loads(text)
    data |= {"dropped": list(map(spelt, dropped)), "cost": cost, "lower_bound": cost}
    return data


@split_seeds(300)
def test_an_optimum_is_certified_and_no_other_set(seed):
    drawn = covered(seed)
    case, best, dice = drawn.case, certified(drawn.case, drawn.options), random.Random(seed)
    assert best.optimal and frozenset(best.dropped) in drawn.outcomes(optimal=True), drawn
    found = dl.verify(best.certificate, case.kb, case.new, **drawn.options)
    assert (found.reason, found.optimal, found.cost) == (None, True, best.cost), drawn
    assert (found.lower_bound, found.cost_by_level) == (best.cost, best.cost_by_level), drawn

    candidates = sorted(case.candidates, key=str)
    near = [
        frozenset(best.dropped) ^ {each}
        for each in dice.sample(candidates, min(4, len(candidates)))
    ]
    for dropped in *sorted(case.outcomes, key=lambda each: sorted(map(str, each)))[:6], *near:
        data = with_the_outcome(best.certificate, dropped, sum(drawn.cost(dropped)))
        found = dl.verify(json.dumps(data), case.kb, case.new, **drawn.options)
        assert found.valid == (dropped in drawn.outcomes(optimal=True)), (drawn, dropped)
        data |= {"lower_bound": 0, "proof": {}}
        found = dl.verify(json.dumps(data), case.kb, case.new, **drawn.options)
        assert found.valid == (dropped in case.outcomes), (drawn, dropped)


def raised(data, problem, dropped, scale):
    """Add what a dearer outcome costs more on each level to some claim of that level."""
    for level, more, least in zip(LEVELS, problem.cost(dropped), problem.least, strict=True):
        for claim in [each for each in data["proof"]["claims"] if each["level"] == level][:1]:
            claim["bound"] = max(0, claim["bound"] + round((more - least) * scale))
    return data


@seeds(120)
def test_no_damage_makes_a_false_claim_valid(seed, monkeypatch):
    if seed % 2:
        monkeypatch.setattr(branching, "zero_half_cuts", lambda _: [])
    problem, dice = Entangled.of(seed), random.Random(seed)
    best = certified(problem, problem.options)
    assert best.optimal and problem.cost(best.dropped) == problem.least

    def check(data):
        data["version"] = 1
        return dl.verify(json.dumps(data), problem.kb, problem.new, **problem.options)

    assert check(json.loads(best.certificate)).optimal
    dearer = [each for each in problem.outcomes if problem.cost(each) > problem.least]
    for worse in sorted(dearer, key=lambda each: (problem.cost(each), sorted(each)))[:2]:
        dropped, cost = list(dl.parse("\n".join(worse))), round(sum(problem.cost(worse)), 6)
        scale = 10**6 if any(w % 1 for _, w in problem.standing.values()) else 1
        forged = raised(with_the_outcome(best.certificate, dropped, cost), problem, worse, scale)
        assert check(forged).step in ("claims", "bound")
        for _ in range(10):
            found = check(damaged(json.dumps(forged), dice))
            assert not found or found.lower_bound <= round(sum(problem.least), 6)


@seeds(100)
def test_a_certificate_holds_for_other_inputs_only_if_its_claims_do(seed):
    own, dice = Entangled.of(seed), random.Random(seed)
    best = certified(own, own.options)
    for one, other in dice.sample(own.edges, 4):
        new = own.new.replace(f"∃p{one} ⊑ ¬∃p{other}\n", "")
        edges = [each for each in own.edges if each != (one, other)]
        fewer = Entangled(own.kb, new, own.options, own.members, edges, own.standing)
        if dl.verify(best.certificate, own.kb, new, **own.options):
            assert frozenset(map(str, best.dropped)) in fewer.outcomes and fewer.least == own.least


@seeds(100)
def test_time_that_runs_out_leaves_a_certificate_of_the_bounds(seed, monkeypatch):
    problem, ticks, best_of = Entangled.of(seed), count(), optimum.best_of

    def check_time():
        if next(ticks) > seed % 12:
            raise dl.TimedOut

    def cut_short(searches, in_units):
        with monkeypatch.context() as patch:
            if isinstance(searches[0], planes.CuttingPlanes):
                patch.setattr(clock, "check_time", check_time)
            return best_of(searches, in_units)

    monkeypatch.setattr(optimum, "best_of", cut_short)
    best = certified(problem, problem.options)
    found = dl.verify(best.certificate, problem.kb, problem.new, **problem.options)
    assert (found.reason, found.cost, found.optimal) == (None, best.cost, not best.timed_out)
    assert found.lower_bound == best.lower_bound <= round(sum(problem.least), 6)


def test_without_any_search_the_default_outcome_is_certified(tmp_path, monkeypatch):
    def out_of_time(*_):
        raise dl.TimedOut

    monkeypatch.setattr(limited, "cheapest", out_of_time)
    path = tmp_path / "proof.json"
    arguments = "--optimal", "--timeout", 600, "--certificate", path
    change, found = (
        dllite_json("evolve", *WIVES, *arguments, exit_code=3),
        dllite_json("verify", path, *WIVES),
    )
    assert (found["valid"], found["cost"], found["lower_bound"]) == (True, change["cost"], 0)
    assert "not proven optimal" in dllite("verify", path, *WIVES).stdout


TRIANGLE = "A(a)\nB(a)\nC(a)\nA ⊑ ¬B\nB ⊑ ¬C\nA ⊑ ¬C"
A, B, C = (["fact", f"concept {name}", "a"] for name in "ABC")
EDGES = [{"type": "conflict", "items": pair} for pair in ([0, 1], [1, 2], [0, 2])]
CUT, BUDGET = {"type": "cut", "rows": [0, 1, 2], "capped": []}, {"type": "budget", "claim": 0}


def leaf(scale, *multipliers):
    return {"scale": scale, "multipliers": multipliers}


HALVES = leaf(2, [0, 1], [1, 1], [2, 1])
IF_KEPT, IF_DROPPED = leaf(1, [0, 1], [2, 1]), leaf(1, [1, 1])


def claim(*tree, bound=2, items=(0, 1, 2), level=0):
    return {"level": level, "items": items, "bound": bound, "tree": tree}


@pytest.mark.parametrize(
    ("changes", "step"),
    [
        ({}, None),
        ({"rows": [*EDGES, CUT], "claims": [claim(leaf(1, [3, 1]))]}, None),
        ({"claims": [claim(0, IF_KEPT, IF_DROPPED)]}, None),
        ({"claims": [claim(leaf(2 * 10**30, *([n, 10**30] for n in range(3))))]}, None),
        ({"claims": [claim(leaf(1, [0, 1]), bound=1)], "lower_bound": 1}, None),
        ({"format": "other"}, "format"),
        ({"version": 0}, "format"),
        ({"remark": 1}, "format"),
        ({"items": [[A], [B], [C], []]}, "format"),
        ({"claims": [claim(leaf(2, [0, 1], [1, 1], [3, 1]))]}, "format"),
        ({"claims": [claim(leaf(2, [0, 1], [1, 1], [-1, 1]))]}, "format"),
        ({"claims": [claim(leaf(2, [0, 1], [1, 1], [2, 1.0]))]}, "format"),
        ({"rows": [*EDGES, CUT | {"rows": [3]}]}, "format"),
        ({"basis": "closure"}, "basis"),
        ({"dropped": [A, B, B]}, "candidates"),
        ({"dropped": [A, B, ["fact", "concept A", "b"]]}, "candidates"),
        ({"dropped": [A, B, ["inclusion", "concept A"]]}, "candidates"),
        ({"items": [[A], [B], [C], [A]]}, "candidates"),
        ({"dropped": [A], "cost": 1}, "coherence"),
        ({"dropped": [A, B, C], "cost": 3}, "maximality"),
        ({"dropped": [A, ["disjointness", "concept B", "concept C"]]}, "coherence"),
        ({"cost": 1}, "cost"),
        ({"rows": [*EDGES, {"type": "conflict", "items": [0]}]}, "conflicts"),
        ({"items": [[A], [B], [C, ["disjointness", "concept B", "concept C"]]]}, "conflicts"),
        ({"claims": [claim(leaf(1, [0, 1], [1, 1]))]}, "claims"),
        ({"claims": [claim(HALVES, items=[0, 1])]}, "claims"),
        ({"claims": [claim(0, IF_KEPT)]}, "claims"),
        ({"claims": [claim(0, IF_DROPPED, IF_KEPT)]}, "claims"),
        ({"claims": [claim(HALVES, HALVES)]}, "claims"),
        ({"claims": [claim(leaf(0))]}, "claims"),
        ({"claims": [claim()]}, "claims"),
        ({"claims": [claim(leaf(1, [0, 1]), bound=1)] * 2}, "claims"),
        (
            {"rows": [*EDGES, CUT | {"capped": [0, 0]}], "claims": [claim(leaf(1, [3, 1]))]},
            "claims",
        ),
        (
            {"rows": [*EDGES, BUDGET], "claims": [claim(leaf(2, [0, 1], [1, 1], [2, 1], [3, 0]))]},
            "claims",
        ),
        ({"claims": []}, "bound"),
    ],
)
def test_a_certificate_that_is_written_after_the_manual(changes, step):
    data = {"format": "dllite-asp certificate", "version": 1, "basis": "asserted", "cost": 2}
    data |= {"lower_bound": 2, "dropped": [A, B], "items": [[A], [B], [C]], "rows": EDGES}
    data |= {"claims": [claim(HALVES)]} | changes
    data["proof"] = {key: data.pop(key) for key in ("items", "rows", "claims")}
    assert dl.verify(json.dumps(data), dl.parse(TRIANGLE)).step == step


def test_the_example_of_the_format():
    (text,) = blocks(ROOT / "docs/tasks/certificates.md", "json")
    assert dl.verify(text, dl.parse(TRIANGLE)).optimal


@pytest.fixture
def proof(tmp_path):
    path = tmp_path / "proof.json"
    assert dllite_json("evolve", *WIVES, "--optimal", "--certificate", path)["optimal"]
    return path


def test_the_command_says_which_step_fails(proof):
    cost = dllite_json("evolve", *WIVES, "--optimal")["cost"]
    found = dllite_json("verify", proof, *WIVES, "--optimal")
    assert (found["valid"], found["cost"], found["lower_bound"]) == (True, cost, cost)
    other = dllite("verify", proof, WIVES[0], "--add", "Priest <= Subsidised")
    assert other.exit_code == 1 and "The step `maximality` fails" in other.stdout
    for text in proof.read_bytes()[:-9], b"", b"\xff", b"[" * 100_000:
        proof.write_bytes(text)
        assert dllite_json("verify", proof, *WIVES, exit_code=1)["step"] == "format"
    proof.write_text('{"format": "dllite-asp certificate", "version": 2}')
    assert "later release" in dllite("verify", proof, *WIVES).stderr
    proof.unlink()
    assert dllite("verify", proof, *WIVES).exit_code == 2


def test_the_checker_runs_without_any_solver(proof):
    script = """import sys
sys.modules.update(dict.fromkeys(["clingo", "highspy", "scipy"]))
from dllite_asp.__main__ import main
main()"""
    command = [sys.executable, "-c", script, "verify", proof, *WIVES]
    assert subprocess.run(command, capture_output=True, text=True, cwd=ROOT).stdout.startswith(
        "Valid."
    )


def test_the_protected_part_and_the_sources_count(write, tmp_path):
    path, old, ours = tmp_path / "c.json", write("k.dl", "A(a)\nA ⊑ ¬B"), write("ours.dl", "B(a)")
    prefer = write("p.prefer", f"weight 2.5 source {old}")
    for options, cost in [
        ((ours, "--prefer", prefer), 1),
        (("--protect", ours, "--prefer", prefer), 2.5),
        (("--protect", ours, "--protect", "auto"), 1),
        ((ours, "--protect", "abox"), 1),
    ]:
        assert dllite_json("repair", old, *options, "--certificate", path)["cost"] == cost
        assert dllite_json("verify", path, old, *options)["lower_bound"] == cost
    assert dllite_json("verify", path, old, ours, exit_code=1)["step"] == "coherence"


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["--add", "Wife and Single <= Priest"], "conjunctions on the left"),
        (["--add", "¬Wife(mary)"], "negative facts"),
        (["--add", "Wife(_:x)", "--add", "funct hasHusband"], "soft constants"),
        (["--add", "(∃hh.Priest)(mary)"], "qualified existentials as facts"),
        (["--keep", "Wife(mary)"], "--keep"),
        (["--drop", "Wife(mary)"], "--drop"),
        (["--preferred", "pareto"], "--preferred"),
        (["--rules", "none.lp"], "--rules"),
        (["--require", "consistency"], "--require consistency"),
        (["--full-owl"], "--full-owl"),
    ],
)
def test_what_is_not_covered_is_refused_by_name(arguments, named, proof):
    before = proof.read_bytes()
    for command in ("evolve", "--optimal", "--certificate", proof), ("verify", proof):
        result = dllite(*command, *WIVES, *arguments)
        assert result.exit_code == 2 and f"does not cover {named}" in result.stderr
    assert proof.read_bytes() == before


def test_a_certificate_needs_the_optimum_and_a_file_of_its_own(write, tmp_path):
    precious, path = write("k.dl", "A(a)"), tmp_path / "c.json"
    for arguments, message in [
        (["--certificate", path], "Give --optimal"),
        (["--optimal", "--semantics", "widtio", "--certificate", path], "leave out --semantics"),
        (["--optimal", "--certificate", precious], "would replace this file"),
        (["--optimal", "--certificate", "-"], "a file of its own"),
    ]:
        result = dllite("evolve", *WIVES, *arguments)
        assert result.exit_code == 2 and message in result.stderr
    assert precious.read_text() == "A(a)" and not path.exists()
