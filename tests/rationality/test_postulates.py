"""Counter-examples against the reference, also those of operators that are broken on purpose."""

import re
import subprocess
import sys
from functools import cache, partial

import pytest

import dllite_asp as dl
from dllite_asp.api.operators import OPERATORS
from dllite_asp.model.assertions import Fact, sort_key
from dllite_asp.rationality import statements
from dllite_asp.rationality.cases import Case, case_of
from tests.conftest import ROOT, dllite, dllite_json, seeds, spelt
from tests.reference import bold, chase, operators
from tests.reference.postulates import Skipped, equivalent, is_violated, protected

MANUAL = (ROOT / "docs/tasks/postulates.md").read_text("utf-8")
TABLE = re.findall(r"(?m)^\| ([a-z-]+) \| ([a-z]+) \|([^|]*)\|([^|]*)\|([^|]*)\|$", MANUAL)
of = dl.KnowledgeBase.of


def bold_evol(k, n):
    kept = {*n, *protected(k, n)}
    for each in sorted(
        bold.closure(k), key=lambda a: (isinstance(a, Fact), a not in k, sort_key(a))
    ):
        kept |= {each} if chase.coherent(kept | {each}) else set()
    return kept


def is_right(semantics, k, n, result):
    """Where ties are the product's own to break, any outcome of the right kind will do."""
    tbox, candidates = chase.tbox_of(k), bold.closure(k)
    on_facts = {"careful": operators.careful, "model-approx": operators.model_approx}
    if semantics == "bold":
        return equivalent(result, bold_evol(k, n))
    if semantics in on_facts:
        return equivalent(result, tbox | on_facts[semantics](k, n))
    outcomes = bold.outcomes(k, n, "none" if chase.tbox_of(n) else "tbox", "closure")
    if semantics == "widtio":
        outcomes = [set().union(*outcomes)]
    elif semantics == "optimal":
        outcomes = [each for each in outcomes if len(each) == min(map(len, outcomes))]
    allowed = [n | (candidates - dropped) for dropped in outcomes]
    if semantics in ("update", "approximate") and chase.tbox_of(n):
        gone = map(operators.facts_of, outcomes)
        traces = map(operators.traces, map(chase.tbox_of, allowed), gone)
        allowed = list(map(frozenset.union, allowed, traces))
    elif semantics in ("update", "approximate"):
        allowed = [tbox | operators.update(k, n)]
    if semantics == "approximate":
        allowed = [chase.tbox_of(each) | plain_facts(each) for each in allowed]
    return any(equivalent(result, each) for each in allowed)


def plain_facts(kb):
    return {fact for fact in bold.fact_closure(kb) if "∃" not in str(fact)}


@cache
def confirmed(semantics, k, n):
    try:
        result = frozenset(OPERATORS[semantics](of(k), of(n)).kb)
    except dl.Undefined:
        raise Skipped from None
    assert is_right(semantics, k, n, result), (spelt(k), spelt(n), spelt(result))
    return result


def assert_is_a_minimal_counterexample(name, revise, *parts):
    case = Case(*map(frozenset, parts))
    assert is_violated(name, revise, *case)
    assert not any(is_violated(name, revise, *smaller) for smaller in case.smaller())


@pytest.mark.parametrize("row", TABLE, ids=lambda row: " ".join(row[:2]))
def test_the_reference_confirms_the_manual(row):
    semantics, name, *cells = row
    parts = (dl.parse(cell.strip(" `").replace("; ", "\n")) for cell in cells)
    assert_is_a_minimal_counterexample(name, partial(confirmed, semantics), *parts)


def test_each_refutation_in_the_manual_has_its_counterexample():
    header, *rows = (
        line.strip("| ").split(" | ")
        for line in MANUAL.splitlines()
        if line.count("|") == 9 and "--" not in line
    )
    refuted = {(header[n], row[0]) for row in rows for n in range(8) if "refuted" in row[n]}
    assert refuted == {row[:2] for row in TABLE} and len(refuted) > 10
    assert [row[0] for row in rows] == list(statements.POSTULATES)


@pytest.mark.parametrize("semantics", OPERATORS)
@seeds(20)
def test_each_verdict_on_a_case_is_that_of_the_reference(seed, semantics):
    case = case_of(99, seed)
    revise = statements.Revision(lambda kb, new: OPERATORS[semantics](kb, new).kb, "auto")
    for name, postulate in statements.POSTULATES.items():
        try:
            violation = postulate.violation(revise, case)
        except statements.DoesNotCount:
            violation = None
        assert bool(violation) == is_violated(name, partial(confirmed, semantics), *case), case


def amnesiac(kb, new):
    return new if new.axioms else new | dl.KnowledgeBase(kb.axioms)


def tiring(kb, new):
    """The first change leaves a mark, and a change of what is marked forgets."""
    mark = dl.parse("Z(z)")
    return dl.evolve(kb, new) | mark if mark - kb else amnesiac(kb, new)


BROKEN = {
    "coherence": lambda kb, new: kb | new,
    "success": lambda kb, new: dl.evolve(kb, new) if dl.check(kb | new).coherent else kb,
    "maximality": amnesiac,
    "inclusion": lambda kb, new: dl.evolve(kb, new) | dl.parse("Z(z)"),
    "vacuity": amnesiac,
    "syntax": lambda kb, new: dl.evolve(kb, new, basis="asserted"),
    "superexpansion": lambda kb, new: dl.evolve(kb, new) if len(new) > 1 else amnesiac(kb, new),
    "subexpansion": lambda kb, new: amnesiac(kb, new) if len(new) > 1 else dl.evolve(kb, new),
    "reciprocity": lambda kb, new: dl.evolve(kb, new) | dl.parse(f"Z(size{len(new)})"),
    "refinement": lambda kb, new: dl.evolve(kb, new) | dl.parse(f"Z(size{len(new)})"),
    "persistence": tiring,
}


@pytest.mark.parametrize("name", statements.POSTULATES)
def test_a_broken_operator_is_caught(name, monkeypatch):
    monkeypatch.setattr(
        "dllite_asp.rationality.refuting.POSTULATES", {name: statements.POSTULATES[name]}
    )
    operator = BROKEN[name]
    found = dl.postulates(operator, cases=60)[name].counterexample

    def revise(k, n):
        return dl.KnowledgeBase() | operator(of(k), of(n))

    assert_is_a_minimal_counterexample(name, revise, found.kb, found.new, found.more)


def test_a_counterexample_is_printed_as_files_for_evolve(write):
    asked = "postulates", "--semantics", "widtio", "--cases", 4
    shown, answer = dllite(*asked), dllite_json(*asked, exit_code=1)["postulates"]
    assert shown.exit_code == 1 and "holds" not in shown.stdout
    assert re.search(r"coherence \(EP1, R3\) +not refuted in 4 cases", shown.stdout)
    assert (answer["success"]["cases"], answer["success"]["counterexample"]) == (4, None)
    example = shown.stdout.partition("Against maximality")[2].partition("\n\n")[0]
    kb, new = (write(name, text) for name, text in re.findall(r"(\w+\.dl)\n([^#]*)", example))
    assert spelt(dl.load(kb)) == sorted(answer["maximality"]["counterexample"]["kb"])
    common, one = (
        dllite_json("evolve", kb, "--new", new, "--semantics", each) for each in ("widtio", "bold")
    )
    assert set(common["dropped"]) > set(one["dropped"])


def test_a_seed_fixes_the_cases_in_any_process():
    script = """from dllite_asp.rationality.cases import case_of
print([[sorted(map(str, part)) for part in case_of(3, n)] for n in range(6)])"""
    shown = subprocess.check_output([sys.executable, "-c", script], encoding="utf-8")
    assert shown == f"{[list(map(spelt, case_of(3, n))) for n in range(6)]}\n"
    assert case_of(3, 0) != case_of(4, 0)


def test_a_search_that_is_cut_short_says_so():
    answer = dllite_json("postulates", "--timeout", 0, exit_code=3)
    assert not answer["complete"] and answer["postulates"]["success"]["cases"] == 0


def test_protection_and_basis_reach_the_operator():
    findings = dl.postulates(basis="asserted", protect="abox", cases=12)
    assert "maximality" in findings.refuted and "success" not in findings.refuted
    assert dl.postulates(amnesiac, protect="tbox", cases=12)["success"].counterexample.new.axioms
    finding = findings["maximality"]
    for shown in finding, finding.counterexample:
        assert all(line in shown._repr_html_() for line in spelt(finding.counterexample.kb))
    assert "not refuted in" in findings._repr_html_() and findings.to_pandas().refuted.any()
