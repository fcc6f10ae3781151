"""The library in a notebook: keywords, tables, pickles and displays."""

import inspect
import multiprocessing
import pickle
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from datetime import UTC, datetime
from functools import partial

import nbformat
import pytest
from nbclient import NotebookClient
from typer.main import get_command

import dllite_asp as dl
from dllite_asp import experiments
from dllite_asp.cli import app
from tests.conftest import EXAMPLES, spelt

WIVES = dl.load(EXAMPLES / "wives.dl")
AXIOM, FACT = "Priest ⊑ ¬Subsidised", "Single(john)"
FUNCTIONS = {
    **{(name,): getattr(dl, name) for name in dl.__all__ if name in get_command(app).commands},
    ("experiment",): experiments.run_grid,
    ("generate", "random"): experiments.random_problem,
    ("generate", "conflicts"): experiments.inject_conflicts,
    ("generate", "independent-set"): experiments.independent_set,
    ("generate", "satisfiability"): experiments.satisfiability,
}
PRINTING = {"json", "full", "no_labels", "manchester", "quiet", "all_warnings", "markdown"}
OF_LOAD_AND_SAVE = {
    "rejected",
    "strict",
    "catalog",
    "skip_bad_lines",
    "to",
    "lossy",
    "mark_rescued",
}
OF_LOAD_AND_SAVE |= {"without_protected"}
FILES = {"output", "new_output", "html"}
ARGUMENTS = {
    "add": {"new"},
    **dict.fromkeys(("that", "goal"), frozenset({"goal", "facts", "assertions"})),
    "query_file": {"query"},
    "in": {"within"},
    "concept": {"concepts"},
    "certificate": {"certify"},
}
"""Options that give the knowledge or the query, which a function takes by position."""
OF_A_SPACE = {
    **dict.fromkeys(("limit", "all"), "__iter__"),
    **{name: name for name in ("count", "sample", "best", "questions", "fates", "fate")},
    "shares": "shares",
    "seed": "sample",
}
OWN_FUNCTIONS = {"counterexample": dl.counterexample, "rewriting": dl.rewrite}
"""These give another kind of result, as `explain --that` does with `justify`."""


def keywords_of(*functions):
    return {name for function in functions for name in inspect.signature(function).parameters}


def test_every_command_has_a_function():
    assert set(get_command(app).commands) - {path[0] for path in FUNCTIONS} == {
        "convert",
        "explore",
    }
    assert keywords_of(dl.load, dl.save) >= OF_LOAD_AND_SAVE
    assert all(hasattr(dl.Space, method) for method in OF_A_SPACE.values())


@pytest.mark.parametrize("path", FUNCTIONS, ids=" ".join)
def test_every_option_is_a_keyword(path):
    command = get_command(app)
    for name in path:
        command = command.commands[name]
    options = {p.opts[0][2:].replace("-", "_") for p in command.params if p.opts[0][0] == "-"}
    options -= PRINTING | OF_LOAD_AND_SAVE | FILES
    options -= OF_A_SPACE.keys() if path[0] in ("outcomes", "contract") else set()
    options -= OWN_FUNCTIONS.keys() if path == ("query",) else set()
    # `verify` only lets it pass, so that it can be given the very options of `evolve`.
    options -= {"optimal"} if path == ("verify",) else set()
    keywords = keywords_of(FUNCTIONS[path], *[dl.justify] * (path == ("explain",)))
    assert [each for each in options if not ARGUMENTS.get(each, {each}) & keywords] == []


def test_shared_keywords_work_are_documented_and_admit_no_others(tmp_path):
    kb = dl.parse("A(x)\nB(x)")
    (first, second), options = kb, {"new": "A ⊑ ¬B"}
    assert dl.evolve(kb, keep="B(x)", **options).removed == (first,)
    assert dl.evolve(kb, drop=[first], **options).removed == (first,)
    assert dl.evolve(kb, keep=iter([second]), **options).removed == (first,)
    assert dl.evolve(kb, drop=iter([first]), **options).removed == (first,)
    assert dl.query(kb, "ans(?x) :- B(?x)", across="every", keep=second, **options) == [("x",)]
    assert dl.outcomes(WIVES, AXIOM, optimal=True, timeout=60).count() == 5
    assert "only outcomes that keep" in dl.repair.__doc__
    with pytest.raises(TypeError, match=r"repair\(\) got an unexpected keyword argument 'optimal'"):
        dl.repair(kb, optimal=False)
    assert "Cleric* = Cleric ∪ Priest" in dl.rewrite(WIVES, "ans(?x) :- Cleric(?x)")
    dl.save(dl.outcomes(WIVES, AXIOM), page := tmp_path / "space.html")
    assert "Cleric" in page.read_text("utf-8")


@pytest.mark.parametrize(
    ("literals", "values", "kind"),
    [
        (["41", '"007"^^xsd:int'], [41, 7], "i"),
        (["1.5", "2", '"1e3"^^xsd:double'], [1.5, 2, 1000], "f"),
        (["true", '"0"^^xsd:boolean'], [True, False], "b"),
        (['"2020-01-31"^^xsd:date'], [datetime(2020, 1, 31)], "M"),
        (
            ['"2020-01-31T01:30:00+02:00"^^xsd:dateTime'],
            [datetime(2020, 1, 30, 23, 30, tzinfo=UTC)],
            "M",
        ),
        (['"007"', '"chat"@fr', r'"a\nb"'], ["007", "chat", "a\nb"], "O"),
        (['"12000-01-01"^^xsd:date', str(10**30)], ["12000-01-01", 10**30], "O"),
    ],
)
def test_answers_reach_pandas_as_what_they_are(literals, values, kind):
    kb = dl.parse("\n".join(f"u(<http://e/{n}>, {each})" for n, each in enumerate(literals)))
    answers = dl.query(kb, "ans(?x, ?v) :- u(?x, ?v)")
    table = answers.to_pandas()
    assert list(table.v) == values and table.v.dtype.kind == kind and table.x[0] == "http://e/0"
    assert all(isinstance(term, str) for row in answers for term in row)


def test_changes_conflicts_and_fates_reach_pandas():
    kb = dl.parse("funct age\nage(x, 41)\nA ⊑ B\nA(x)")
    table = dl.evolve(kb, "age(x, 42)\n¬A(x)").to_pandas()
    assert table[["change", "predicate", "object"]].fillna(0).values.tolist() == [
        ["removed", "A", 0],
        ["removed", "age", 41],
        ["rescued", "B", 0],
        ["added", "age", 42],
        ["added", "¬A", 0],
    ]
    table = dl.conflicts(WIVES, AXIOM, prefer="weight 2.5 predicate Priest").to_pandas()
    assert table[["conflict", "assertion", "kind", "weight"]].values.tolist()[:2] == [
        [0, "Priest ⊑ Cleric", "axiom", 2.5],
        [0, "Cleric ⊑ Subsidised", "axiom", 1],
    ]
    space = dl.outcomes(WIVES, AXIOM)
    fates = space.fates().to_pandas().set_index("assertion").fate
    assert dict(fates) == {str(candidate): fate for candidate, fate in space.fates().items()}
    assert list(space.best(6).to_pandas().cost) == [4, 4, 4, 4, 4, 5]
    assert len(space.sample(4).to_pandas()) == 4
    assert min(space.questions(1).to_pandas().loc[0, ["cost_if_kept", "cost_if_dropped"]]) == 4
    kept = dl.compare(WIVES, FACT).to_pandas().set_index("assertion")
    assert not kept.loc["hasHusband(mary, john)", "bold"]
    assert list(dl.query(WIVES, "ans() :- Wife(mary)").to_pandas().answer) == [True]
    assert list(dl.query(WIVES, "ans(?x) :- Single(?x)").to_pandas().columns) == ["x"]


def test_a_change_text_or_a_path_will_do_for_a_knowledge_base(tmp_path):
    change, query = dl.evolve(WIVES, FACT), "ans(?x) :- Cleric(?x)"
    dl.save(change, path := tmp_path / "result.dl")
    asked = [
        *(partial(each, new=AXIOM) for each in (dl.evolve, dl.update, dl.conflicts, dl.encode)),
        *(dl.check, dl.closure, dl.repair),
        lambda kb: set(dl.outcomes(kb, AXIOM)),
        lambda kb: dl.compare(kb, AXIOM).changes,
        lambda kb: len(dl.explain(kb, AXIOM)),
        lambda kb: (dl.erase(kb, FACT), dl.contract(kb, FACT), dl.forget(kb, "Cleric")),
        lambda kb: (dl.entails(kb, FACT), dl.entails(WIVES, kb), dl.justify(kb, FACT)),
        lambda kb: (dl.query(kb, query), dl.rewrite(kb, query), dl.contains(kb, query, query)),
        lambda kb: dl.counterexample(kb, query, "bob", AXIOM),
        lambda kb: (dl.diff(kb, WIVES).old.assertions, dl.diff(WIVES, kb).new.assertions),
        lambda kb: dl.check(WIVES, since=kb).worse,
        lambda kb: (dl.parse("Wife(x)", kb), dl.load(path, context=kb)),
        lambda kb: dl.evolve(WIVES, kb).kb,
        lambda kb: dl.verify(dl.repair(kb, certify=True).certificate, kb).valid,
    ]
    for ask in asked:
        assert ask(change) == ask(change.kb) == ask(path) == ask(path.read_text("utf-8"))
    dl.save(dl.evolve(EXAMPLES / "wives.dl", FACT), again := tmp_path / "again.dl")
    assert again.read_bytes() == path.read_bytes()
    assert WIVES | change == change | WIVES == WIVES | change.kb
    assert (spelt(change - WIVES), tuple(WIVES - change)) == ([FACT], change.removed)


@pytest.mark.parametrize(
    "misuse",
    [
        lambda: WIVES | FACT,
        lambda: WIVES - FACT,
        lambda: FACT in WIVES,
        lambda: dl.check(None),
        lambda: dl.check(7),
        lambda: dl.check(dl.outcomes(WIVES, AXIOM)),
    ],
)
def test_what_is_no_knowledge_base_is_refused(misuse):
    with pytest.raises(TypeError):
        misuse()


def test_outcomes_compare_and_hash_by_value():
    space, again = (dl.outcomes(dl.load(EXAMPLES / "wives.dl"), AXIOM) for _ in range(2))
    assert len(set(space) | set(again)) == 8 and set(space.optimal()) < set(again)
    assert {dl.evolve(WIVES, AXIOM), *space.sample(5), copied(space.best(1)[0])} < set(again)
    assert dl.evolve(WIVES, "Wife(ann)") != dl.evolve(WIVES, "Wife(eve)") != WIVES


def test_pandas_is_optional():
    script = """import sys; sys.modules["pandas"] = None
import dllite_asp as dl
change = dl.evolve(dl.parse("A(a)"), "¬A(a)")
print(len(change.removed), len(change._repr_html_()) > 0)
change.to_pandas()"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, encoding="utf-8")
    assert done.stdout == "1 True\n" and "pip install 'dllite-asp[notebook]'" in done.stderr


def copied(value):
    return pickle.loads(pickle.dumps(value))


BEYOND = dl.parse("SubClassOf(A ObjectUnionOf(B C))\nA ⊑ ¬B ⊓ ¬C", full_owl=True)
CHANGES = {
    "bold": lambda: dl.evolve(WIVES, AXIOM, rules=':- dropped("Priest(adam)").'),
    "optimal": lambda: dl.evolve(WIVES, AXIOM, optimal=True, prefer="level 1 source wives.dl"),
    "widtio": lambda: dl.evolve(WIVES, AXIOM, semantics="widtio"),
    "careful": lambda: dl.evolve(WIVES, FACT, semantics="careful"),
    "model-approx": lambda: dl.evolve(WIVES, FACT, semantics="model-approx"),
    "update": lambda: dl.update(WIVES, FACT),
    "approximate": lambda: dl.update(WIVES, FACT, approximate=True),
    "update with axioms": lambda: dl.update(WIVES, AXIOM),
    "erase": lambda: dl.erase(WIVES, "Cleric(adam)"),
    "contract": lambda: dl.contract(WIVES, "Priest ⊑ Subsidised"),
    "forget": lambda: dl.forget(WIVES, "Cleric"),
    "an outcome": lambda: dl.outcomes(WIVES, AXIOM).sample(1)[0],
    "full OWL": lambda: dl.repair(BEYOND, full_owl=True),
    "WIDTIO in full OWL": lambda: dl.evolve(BEYOND, semantics="widtio", full_owl=True),
}


def made(name):
    return CHANGES[name]()


@pytest.mark.parametrize("name", CHANGES)
def test_a_pickled_change_is_whole(name):
    change = made(name)
    parts = "kb before removed rescued added dropped cost_by_level optimal lower_bound triggered"
    other = copied(copied(change))
    assert change.removed and all(getattr(change, p) == getattr(other, p) for p in parts.split())
    assert [other.why(each) for each in other.removed] == list(map(change.why, change.removed))
    assert other._repr_html_() == copied(other)._repr_html_() == change._repr_html_()


def test_results_and_errors_come_back_from_a_worker(write):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        kb = dl.load(write("a.nt", "<e:x> <e:p> <e:y> ."), write("b.dl", "A(<e:x>)\n∃<e:p> ⊑ ¬A"))
        options = {"prefer": "level 1 source a.nt", "preferred": "pareto"}
        space = pool.submit(dl.outcomes, kb, **options).result()
        assert [spelt(each.removed) for each in space] == [["A(<e:x>)"]]
        change = pool.submit(dl.evolve, WIVES, FACT).result()
        assert FACT in spelt(change.why(change.removed[0]))
        with pytest.raises(dl.Undefined, match="not defined for full OWL"):
            pool.submit(dl.evolve, WIVES, FACT, semantics="careful", full_owl=True).result()
        with pytest.raises(dl.InputError) as error:
            pool.submit(dl.parse, "A(a)\nB(").result()
        assert error.value.line == 2


LABELLED = """prefix : <http://e/>
:C1 ⊑ :C2
:C1(:i)
rdf :C1 rdfs:label "<script>"
"""
NEW = ":C1 ⊑ ¬:C2"
RESULTS = {
    "load": lambda kb: kb,
    "check": lambda kb: dl.check((kb | dl.parse(NEW, kb)) - dl.parse(":C1(:i)", kb)),
    "evolve": lambda kb: dl.evolve(kb, NEW),
    "why": lambda kb: (change := dl.evolve(kb, NEW)).why(change.removed[0]),
    "compare": lambda kb: dl.compare(kb, NEW),
    "explain": lambda kb: dl.explain(kb, NEW),
    "justify": lambda kb: dl.justify(kb, ":C2(:i)"),
    "conflicts": lambda kb: dl.conflicts(kb, NEW),
    "diff": lambda kb: dl.diff(kb, dl.parse("")),
    "models": lambda kb: dl.models(kb, "¬:C2(:i)", without=":C1(:i)"),
    "outcomes": lambda kb: dl.outcomes(kb, NEW),
    "fates": lambda kb: dl.outcomes(kb, NEW).fates(),
    "shares": lambda kb: dl.outcomes(kb, NEW).shares(),
    "decisions": lambda kb: dl.outcomes(kb, NEW).decisions(),
    "sample": lambda kb: dl.outcomes(kb, NEW).sample(2),
    "best": lambda kb: dl.outcomes(kb, NEW).best(2),
    "questions": lambda kb: dl.outcomes(kb, NEW).questions(2),
}


@pytest.mark.parametrize("name", RESULTS)
def test_every_result_shows_its_labels_as_text_and_survives_a_pickle(name, write):
    result = RESULTS[name](dl.load(write("kb.dl", LABELLED)))
    page = result._repr_html_()
    assert "<td>&#x27;&lt;script&gt;&#x27;</td><td>:C1</td>" in page
    assert "<script>" not in page and " --" not in page
    assert copied(result)._repr_html_() == page


def test_the_example_notebook_runs():
    notebook = nbformat.read(EXAMPLES / "semantics.ipynb", as_version=4)
    client = NotebookClient(notebook, timeout=120, resources={"metadata": {"path": EXAMPLES}})
    client.execute()
    outputs = [each for cell in notebook.cells for each in cell.get("outputs", ())]
    assert [each for each in outputs if each.output_type == "stream"] == []
    pages = "".join(each.data.get("text/html", "") for each in outputs)
    assert all(text in pages for text in ("Cause 1", "outcomes.", "<th>widtio</th>"))
    assert any("image/png" in each.data for each in outputs)
