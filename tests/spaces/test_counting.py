"""Counts and samples by a model counter, which small cases are forced to use."""

import json
import random
import shutil
import signal
import subprocess
import time
from collections import Counter

import pytest

import dllite_asp as dl
from dllite_asp import clock
from dllite_asp.asp import solver
from dllite_asp.counting import d4, elimination, ganak, tally
from dllite_asp.search.encoding import Encoding, items_in
from dllite_asp.spaces import cases, listing, tallies
from dllite_asp.spaces.space import evolution_of
from tests.cases import both_languages
from tests.conftest import (
    SHARED,
    assert_is_uniform,
    dllite_json,
    needs_ganak,
    needs_shared,
    seeds,
    split_seeds,
    start_dllite,
)
from tests.drawn import Drawn
from tests.reference import bold

REAL = SHARED / "cases/real"


@pytest.fixture
def never_listing(monkeypatch):
    monkeypatch.setattr(listing, "_FEW", 0)
    monkeypatch.setattr(listing, "_MANY_ITEMS", -1)
    monkeypatch.setattr(tallies, "_MANY_ITEMS", -1)
    monkeypatch.setattr(cases, "_QUICK_CASES", 1)
    monkeypatch.setattr(cases, "_MANY_CASES", 1)


@pytest.fixture
def without_ganak(monkeypatch):
    monkeypatch.setattr(ganak, "home", lambda: None)


def hierarchy(seed, size):
    """With equivalences, roles and facts, and a new disjointness high up."""
    dice = random.Random(seed)
    names = [f"C{n}" for n in range(size)]
    lines = ["role p, q", "p ⊑ q", "C1 ⊑ C0", "C2 ⊑ C1"]
    lines += (f"C{n} ⊑ C{dice.randrange(n)}" for n in range(3, size))
    lines += ["{} ⊑ {}".format(*dice.sample(names, 2)) for _ in range(dice.randint(0, 2))]
    lines += (f"∃{role} ⊑ {dice.choice(names)}" for role in dice.sample(["p", "q", "q⁻"], 2))
    lines += dice.sample(["C0 ⊑ ¬D", "E ⊑ D", "C2(a)", "p(a, b)", "C2 ⊑ ∃p", "F ⊑ E"], 3)
    return dl.parse("\n".join(lines)), dice.choice(
        ["C1 ⊑ ¬C0", "C1 ⊑ E\nE ⊑ ¬C0", "C2 ⊑ D\nD ⊑ ¬C0"]
    )


def answer_sets(encoding, closed):
    text = encoding.program("search/best", maximal=True, closed=closed)
    return [items_in(model.atoms) for model in solver.finished(text, limit=20_000).models]


@both_languages
@split_seeds(30)
def test_counts_and_draws_against_the_reference(seed, dice_class, never_listing):
    drawn = Drawn.of(seed, dice_class)
    space = dl.outcomes(drawn.case.kb, drawn.case.new, **drawn.options)
    count, expected = space.count(), drawn.outcomes(optimal=False)
    assert (count, count.exact) == (len(expected), True), drawn
    sample = space.sample(3)
    assert sample.uniform and {frozenset(each.dropped) for each in sample} <= expected, drawn
    assert space.shares() == bold.shares(expected), drawn


@seeds(30)
def test_shortcuts_change_no_answer_set(seed):
    evolution = evolution_of(dl.outcomes(*hierarchy(seed, 4)))
    for subproblem in evolution.subproblems(evolution.by_musts):
        encoding = Encoding(evolution.dispute, subproblem.spelt_out())
        plain, short = (answer_sets(encoding, closed) for closed in (False, True))
        assert 0 < len(short) == len(plain) < 20_000 and set(short) == set(plain)


@needs_ganak
@seeds(6)
def test_each_bound_is_true_and_they_grow(seed, never_listing, monkeypatch):
    """The count of the whole never arrives."""
    kb, new = hierarchy(seed, 6)
    exact, whole, bounds = dl.outcomes(kb, new).count(), [], []
    count = ganak.Counting.count

    def withheld(counting, seconds=0):
        whole.append(counting)
        if counting is whole[0]:
            return None
        bounds.append(count(counting, 30))
        return bounds[-1]

    def until_the_last_bound(*countings):
        if len(countings) == 1:
            raise dl.TimedOut

    monkeypatch.setattr(ganak.Counting, "count", withheld)
    monkeypatch.setattr(tally, "first_done", until_the_last_bound)
    monkeypatch.setattr(tally, "_FEWEST_SET", 1)
    bound = dl.outcomes(kb, new).count(timeout=100)
    assert not bound.exact and bounds == sorted(bounds) and 1 <= bounds[0] < bound < exact


@pytest.mark.parametrize("widest", [26, pytest.param(8, marks=needs_ganak)])
def test_an_entangled_part_is_drawn_uniformly(widest, never_listing, monkeypatch):
    monkeypatch.setattr(elimination, "_WIDEST", widest)
    kb = dl.parse("A ⊑ B\nB ⊑ C\nD ⊑ A\nE ⊑ A\nC ⊑ ¬F")
    space = dl.outcomes(kb, "A ⊑ F")
    (decision,) = space.decisions()
    everything = {outcome.dropped for outcome in space}
    sample = space.sample(30 * len(everything), seed=3)
    drawn = Counter(outcome.dropped for outcome in sample)
    assert sample.uniform and drawn.keys() == everything and decision.count == len(everything) == 16
    assert_is_uniform(drawn, len(everything))


def test_without_the_counter_what_is_wide_is_listed(never_listing, without_ganak, monkeypatch):
    kb, new = hierarchy(1, 5)
    expected = len(list(dl.outcomes(kb, new)))
    for widest in 26, 1:
        monkeypatch.setattr(elimination, "_WIDEST", widest)
        space = dl.outcomes(kb, new)
        assert (space.count(), space.count().exact, space.sample(2).uniform) == (
            expected,
            True,
            True,
        )


@pytest.mark.parametrize("lacking", [(), (d4,), (d4, ganak)], ids=len)
def test_wide_shares_with_each_library_or_none(lacking, never_listing, monkeypatch):
    kb, new = hierarchy(1, 4)
    expected = bold.shares([set(outcome.dropped) for outcome in dl.outcomes(kb, new)])
    monkeypatch.setattr(elimination, "_WIDEST", 1)
    for library in lacking:
        monkeypatch.setattr(library, "home", lambda: None)
    tallies._by_any_means.cache_clear()
    assert dl.outcomes(kb, new).shares() == expected


@pytest.mark.long
def test_shares_are_missing_where_the_count_is_not_exact(write):
    problem = dense_graph(write), "--timeout", 2
    answer = dllite_json("outcomes", *problem, "--shares", exit_code=3)
    assert (answer["shares"], answer["shares_complete"], answer["exact"]) == ({}, False, False)
    shares = dl.outcomes(dl.load(problem[0]), protect="tbox").shares(timeout=0.2)
    assert not shares and not shares.complete


def test_a_sample_says_when_it_is_not_uniform(never_listing, monkeypatch):
    monkeypatch.setattr("dllite_asp.spaces.space._SECONDS_FOR_UNIFORMITY", 0)
    space = dl.outcomes(*hierarchy(1, 5))
    sample, again = space.sample(10), space.sample(10)
    assert not sample.uniform and [o.dropped for o in sample] == [o.dropped for o in again]
    drawn = {o.dropped for o in sample}
    assert len(drawn) > 3 and drawn <= {o.dropped for o in space}


def dense_graph(write):
    dice = random.Random(0)
    edges = {tuple(sorted(dice.sample(range(250), 2))) for _ in range(1500)}
    lines = [*(f"V{a} ⊑ ¬V{b}" for a, b in edges), *(f"V{n}(x)" for n in range(250))]
    return write("graph.dl", "\n".join(lines))


def counters_of(process):
    listed = subprocess.check_output(["ps", "-ewwo", "pid=,ppid=,stat=,args="], text=True)
    rows = [line.split(maxsplit=3) for line in listed.splitlines()]
    alive = {
        int(pid): int(up)
        for pid, up, state, args in rows
        if "worker.py" in args and "Z" not in state
    }
    return {pid for pid, up in alive.items() if process in (pid, alive.get(up))}


@needs_ganak
@pytest.mark.skipif(not shutil.which("ps"), reason="ps is not installed")
@pytest.mark.parametrize(("sent", "exit_code"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_the_counter_ends_with_its_caller(sent, exit_code, write, request):
    process = start_dllite("outcomes", dense_graph(write), "--count")
    request.addfinalizer(process.kill)
    with clock.time_limit(60):
        while not (counters := counters_of(process.pid)):
            clock.check_time()
            time.sleep(0.05)
        process.send_signal(sent)
        assert "Traceback" not in process.communicate()[1] and process.returncode == exit_code
        while counters_of(min(counters)):
            clock.check_time()


@needs_shared
@needs_ganak
def test_the_repairs_of_dbpedia():
    answer = dllite_json("outcomes", REAL / "dbpedia.dl", "--shares")
    assert (answer["count"], answer["exact"]) == ("43597733734", True)
    candidate, share = min(answer["shares"].items(), key=lambda each: -int(each[1]))
    assert dl.outcomes(dl.load(REAL / "dbpedia.dl"), keep=candidate).count() == int(share)


@needs_shared
def test_a_drop_that_cannot_be_met_is_refused():
    """Along all paths, the solver did not come to an end."""
    problem = REAL / "dbpedia-coherent.dl", "--new", REAL / "dbpedia-athlete.dl"
    options = "--drop", "Person ⊑ schema_Person", "--timeout", 60
    assert "No outcome" in json.dumps(dllite_json("evolve", *problem, *options, exit_code=1))
