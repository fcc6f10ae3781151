"""Generated problems, and grids of runs."""

import csv
import signal
import subprocess
import sys
import time
from itertools import combinations, product

import pytest

import dllite_asp as dl
from dllite_asp.experiments import (
    independent_set,
    inject_conflicts,
    random_problem,
    run_grid,
    satisfiability,
)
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


@pytest.mark.parametrize("form", [1, 2, 3])
@seeds(3)
def test_the_optimum_is_a_largest_independent_set(seed, form):
    graph = {"vertices": 9, "edges": 14, "seed": seed}
    kb, new = independent_set(**graph, form=form)
    assert (bool(kb.facts), bool(new.facts)) == (form == 2, form == 3) and dl.check(kb).coherent
    assert form == 3 or (kb, new) == independent_set(**graph, axioms=form == 1)
    edges = [{end.name for end in expressions_of(edge)} for edge in independent_set(**graph)[1]]
    subsets = (
        set(s) for size in range(10) for s in combinations([f"V{n}" for n in range(9)], size)
    )
    largest = max(len(each) for each in subsets if not any(edge <= each for edge in edges))
    assert len(edges) == 14
    assert dl.evolve(kb, new, optimal=True, basis="asserted", protect="none").cost == 9 - largest


@pytest.mark.long
def test_widtio_keeps_the_inclusion_exactly_if_the_formula_has_no_model():
    verdicts = set()
    for seed in range(6):
        kb, new = satisfiability(variables=3, clauses=18, seed=seed)
        clauses = {}
        for name in (each.name[1:] for each in kb.entities if each.name[0] == "X"):
            clause, literal = name.split("_")
            clauses.setdefault(clause, set()).add(literal)
        has_a_model = any(
            all(clause.intersection(model) for clause in clauses.values())
            for model in product(*((v, f"not{v}") for v in "123"))
        )
        assert dl.entails(dl.evolve(kb, new, semantics="widtio"), "A ⊑ B") != has_a_model
        verdicts.add(has_a_model)
    assert verdicts == {True, False}


@pytest.mark.parametrize(
    "kind", [["random"], ["independent-set"], ["conflicts", EXAMPLES / "staff.ttl"]], ids=str
)
@pytest.mark.long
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


def test_a_grid_runs_your_own_operator_and_records_its_resources(write, tmp_path):
    write("kb.dl", "A ⊑ B\nB ⊑ C\nA(a)")
    write("new.dl", "A ⊑ ¬B")
    write("hungry.py", "def run(kb, new):\n    print(len(b'x' * (300 << 20)))\n    return new")
    grid = """semantics = ["bold", "hungry:run"]
        [[input]]
        name = "small"
        kb = ["kb.dl"]
        new = ["new.dl"]
        parameters = {require = "consistency"}"""
    run_grid(write("grid.toml", grid), out := tmp_path / "out.csv")
    bold, own = sorted(rows_of(out), key=lambda row: row["semantics"])
    assert (bold["status"], "empty concepts" in bold["message"]) == ("undefined", True)
    assert [own[key] for key in ("status", "removed", "cost")] == ["done", "3", "6"]
    assert int(own["peak_megabytes"]) > 300 > int(bold["peak_megabytes"]) > 0
    assert float(own["cpu_seconds"]) > 0


@pytest.mark.parametrize("more", ["", ",outcomes,outcomes_exact,conflicts,conflicts_exact,caveats"])
def test_a_file_with_the_columns_of_an_earlier_release_is_resumed(more, write):
    header = (
        "input,parameters,semantics,seed,status,message,axioms,facts,new,removed,rescued,cost,"
        "optimal,seconds,seconds_generating,seconds_reading,seconds_checking,"
        "seconds_finding_conflicts,seconds_searching,seconds_rescuing,python,dllite-asp,clingo,duckdb"
    )
    out = write(
        "out.csv", f'{header}{more}\r\nr,,bold,0,done,"a, b"{",7" * (18 + more.count(","))}\r\n'
    )
    (before,) = rows_of(out)
    grid = write("grid.toml", 'seeds = [0, 1]\ninput = [{name = "r", generate = "random"}]')
    assert run_grid(grid, out) == 1
    first, second = rows_of(out)
    assert first.items() > before.items() and (second["status"], first["cpu_seconds"]) == (
        "done",
        "",
    )


@pytest.mark.long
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
        ('input = []\nsemantics = ["nowhere:run"]', "no module nowhere"),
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


@pytest.mark.long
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
