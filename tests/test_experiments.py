"""Generated problems, and grids of runs."""

import csv
import signal
import subprocess
import sys
import time
from itertools import combinations

import pytest

import dllite_asp as dl
from dllite_asp.experiments import independent_set, inject_conflicts, random_problem, run_grid
from dllite_asp.model.assertions import Inclusion, expressions_of
from tests.conftest import EXAMPLES, dllite, seeds, start_dllite


@seeds(6)
def test_a_random_problem_is_as_asked(seed):
    sizes = {"concepts": 20, "facts": 120, "depth": 2 + seed % 3, "new_facts": 8, "new_axioms": 4}
    kb, new = random_problem(**sizes, conflict_rate=0.25, seed=seed)
    assert dl.check(kb).coherent
    assert (len(kb.facts), len(new.facts), len(new.axioms)) == (120, 8, 4)
    assert sum(not dl.check(kb | dl.KnowledgeBase.of([each])).coherent for each in new) == 3
    parents = {a.sub: a.sup for a in kb.axioms if isinstance(a, Inclusion) and "∃" not in str(a)}

    def depth(concept):
        return 1 + depth(parents[concept]) if concept in parents else 1

    assert max(map(depth, parents)) == sizes["depth"]


@seeds(4)
def test_injected_conflicts_lie_between_the_halves(seed):
    original, _ = random_problem(concepts=20, facts=100, disjointness=0, conflict_rate=0, seed=seed)
    old, new = inject_conflicts(original, disjointness=0.5, seed=seed)
    pairs = len(old.axioms) - len(original.axioms)
    assert set(original) < {*old, *new}
    assert dl.check(old).coherent
    assert len(dl.evolve(old, new).removed) == pairs > 0


def with_sibling_roles(seed):
    kb, _ = random_problem(concepts=20, facts=100, disjointness=0, conflict_rate=0, seed=seed)
    return kb | dl.parse("role q\nq ⊑ p0\nq ⊑ p1\np2(x, y)\np3(x, y)\nr(y, x)\nr⁻ ⊑ p4\nfunct f")


@seeds(4)
def test_roles_become_disjoint_where_nothing_has_both(seed):
    original = with_sibling_roles(seed)
    old, new = inject_conflicts(original, disjointness=0, role_disjointness=1, seed=seed)
    apart = [
        sorted(end.name for end in expressions_of(axiom)) for axiom in old.axioms - original.axioms
    ]
    assert ["p0", "p4"] in apart and not any(p == ["p0", "p1"] or "f" in p for p in apart)
    assert dl.check(original | dl.KnowledgeBase(old.axioms)).coherent
    assert len(dl.evolve(old, new).removed) == len(apart)


@seeds(4)
def test_noise_comes_at_its_rate_and_each_fact_of_it_contradicts_the_data(seed):
    original = with_sibling_roles(seed)
    shares = {"disjointness": 0.5, "role_disjointness": 0.5, "seed": seed}
    old, noise = inject_conflicts(original, noise=0.3, **shares)
    assert old.facts == original.facts and len(noise) == round(0.3 * len(old.facts))
    assert dl.check(old).coherent and dl.check(noise | dl.KnowledgeBase(old.axioms)).coherent
    assert not any(dl.check(old | dl.KnowledgeBase.of([each])).consistent for each in noise)
    assert noise == inject_conflicts(original, noise=0.3, **shares)[1]
    with pytest.raises(dl.InputError, match="the disjointness allows 0"):
        inject_conflicts(original, disjointness=0, noise=0.3)


@pytest.mark.parametrize("axioms", [False, True])
@seeds(3)
def test_the_optimum_is_a_largest_independent_set(seed, axioms):
    kb, new = independent_set(vertices=9, edges=14, axioms=axioms, seed=seed)
    edges = [{end.name for end in expressions_of(edge)} for edge in new]
    subsets = (
        set(s) for size in range(10) for s in combinations([f"V{n}" for n in range(9)], size)
    )
    largest = max(len(each) for each in subsets if not any(edge <= each for edge in edges))
    assert len(edges) == 14
    assert dl.evolve(kb, new, optimal=True, basis="asserted").cost == 9 - largest


@pytest.mark.parametrize(
    "kind", [["random"], ["independent-set"], ["conflicts", EXAMPLES / "staff.ttl"]], ids=str
)
def test_a_seed_fixes_the_files(kind, tmp_path):
    def generated(seed):
        old, new = tmp_path / "old.ttl", tmp_path / "new.ttl"
        process = start_dllite("generate", *kind, "--seed", seed, "-o", old, "--new-output", new)
        assert process.communicate()[0].startswith("Wrote")
        return old.read_text(), new.read_text()

    assert generated(1) == generated(1) != generated(2)


def rows_of(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.long
def test_failures_are_rows(write, tmp_path):
    write("kb.dl", "A ⊑ B\nA(a)")
    write("new.dl", "A ⊑ ¬B")
    grid = """semantics = ["optimal", "careful"]
        timeout = 3
        input = [
          {name = "=small", kb = ["kb.dl"], new = ["new.dl"]},
          {name = "missing", kb = ["nowhere.dl"]},
          {name = "hard", generate = "independent-set", parameters = {vertices=400, edges=4000}},
        ]"""
    out = tmp_path / "out.csv"
    assert run_grid(write("grid.toml", grid), out) == 6
    rows = {(row["input"], row["semantics"]): row for row in rows_of(out)}
    assert [rows["'=small", "optimal"][key] for key in ("status", "cost")] == ["done", "2"]
    assert rows["'=small", "careful"]["status"] == "undefined"
    assert "nowhere.dl" in rows["missing", "optimal"]["message"]
    assert rows["hard", "optimal"]["status"] == "timed out"
    assert all(row["clingo"] and row["python"] for row in rows.values())


def test_a_grid_varies_priorities_and_full_owl_and_counts(write, tmp_path):
    write("kb.dl", "A ⊑ ¬B\nB ⊑ ¬C\nA(a)\nB(a)\nC(a)")
    write("b.prefer", "prefer predicate B over predicate A\nprefer predicate B over predicate C")
    write(
        "kb.ofn",
        "Ontology(SubClassOf(<e:A> ObjectUnionOf(<e:B> <e:C>)) DisjointClasses(<e:A> <e:B> <e:C>))",
    )
    grid = """semantics = ["widtio"]
        record = ["outcomes", "conflicts"]
        [[input]]
        name = "ranked"
        kb = ["kb.dl"]
        parameters = {preferred = ["none", "pareto"], prefer = "b.prefer"}
        [[input]]
        name = "owl"
        kb = ["kb.ofn"]
        parameters = {full_owl = [false, true]}"""
    run_grid(write("grid.toml", grid), out := tmp_path / "out.csv")
    rows = rows_of(out)
    assert {r["parameters"]: (r["removed"], r["outcomes"], r["conflicts"]) for r in rows} == {
        "prefer=b.prefer preferred=none": ("3", "2", "2"),
        "prefer=b.prefer preferred=pareto": ("2", "1", "2"),
        "full_owl=False": ("0", "1", "0"),
        "full_owl=True": ("3", "3", "1"),
    }
    assert all(row["outcomes_exact"] == row["conflicts_exact"] == "True" for row in rows)


def test_a_file_without_the_columns_for_counts_is_resumed(write):
    header = (
        "input,parameters,semantics,seed,status,message,axioms,facts,new,removed,rescued,cost,"
        "optimal,seconds,seconds_generating,seconds_reading,seconds_checking,"
        "seconds_finding_conflicts,seconds_searching,seconds_rescuing,python,dllite-asp,clingo,duckdb"
    )
    out = write("out.csv", f'{header}\r\nr,,bold,0,done,"a, b"{",7" * 18}\r\n')
    (before,) = rows_of(out)
    grid = write("grid.toml", 'seeds = [0, 1]\ninput = [{name = "r", generate = "random"}]')
    assert run_grid(grid, out) == 1
    first, second = rows_of(out)
    assert first.items() > before.items() and (second["status"], first["outcomes"]) == ("done", "")


def test_an_interrupted_grid_resumes(write, tmp_path):
    grid = write("grid.toml", 'seeds = [0, 1, 2, 3]\ninput = [{name = "r", generate = "random"}]')
    process = start_dllite("experiment", grid, "-o", out := tmp_path / "out.csv", "--jobs", 1)
    while process.poll() is None and not (out.exists() and rows_of(out)):
        time.sleep(0.02)
    process.send_signal(signal.SIGINT)
    process.communicate()
    before = rows_of(out)
    assert (process.returncode, len(before) < 4) == (130, True)
    with out.open("a") as file:
        file.write("r,,bold,3,do")
    assert run_grid(grid, out) == 4 - len(before)
    assert rows_of(out)[: len(before)] == before
    assert sorted((r["seed"], r["status"]) for r in rows_of(out)) == [(n, "done") for n in "0123"]
    assert run_grid(grid, out) == 0


@pytest.mark.parametrize(
    ("grid", "cause"),
    [
        ("input = []\nseeds = [1,,]", "grid.toml:2"),
        ("input = []\nseed = 1", "seed"),
        ('input = []\nsemantics = ["bald"]', "bald"),
        ('input = [{name = "a", generate = "random", parameters = {size = 1}}]', "size"),
        ('input = [{name = "a", parameters = {preferred = ["best"]}}]', "cannot be best"),
        ('input = []\nrecord = ["all"]', "record"),
        ("input = []", "holds something else"),
    ],
)
def test_bad_grids_leave_the_output_alone(write, grid, cause):
    result = dllite("experiment", write("grid.toml", grid), "-o", out := write("out.csv", "a,b\n"))
    assert (result.exit_code, out.read_text()) == (2, "a,b\n")
    assert cause in result.stderr


def test_the_example_draws_its_table_and_plot(write, tmp_path):
    grid = """semantics = ["bold", "careful"]
        input = [{name = "r", generate = "random", parameters = {disjointness = [0.2, 0.4]}}]"""
    run_grid(write("grid.toml", grid), out := tmp_path / "out.csv")
    command = [sys.executable, EXAMPLES / "experiment/summarise.py", out, tmp_path / "kept.png"]
    table = subprocess.check_output(command, encoding="utf-8").splitlines()
    assert [line.split("|")[2].strip() for line in table[2:]] == [
        "disjointness=0.2",
        "disjointness=0.4",
    ]
    assert (tmp_path / "kept.png").read_bytes().startswith(b"\x89PNG")
