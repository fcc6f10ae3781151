"""Numbers in `--rules` are right or refused, and never wrap."""

import pytest

import dllite_asp as dl
from tests.conftest import dllite, spelt

KB = "A ⊑ ¬B\nA(a)\nB(a)"
A, B = 'dropped("A(a)")', 'dropped("B(a)")'


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        (f"#minimize {{ 2147483648 : {A} }}.", "the number 2147483648"),
        (f":~ {A}. [1@0x100000000]", "the number 0x100000000"),
        (f":~ {A}. [{'9' * 5000}]", "the number 999"),
        (f":~ {A}. [2000000000 + 2000000000]", "2000000000 + 2000000000"),
        (f":~ {A}. [-2000000000 - 2000000000]", "-2000000000 - 2000000000"),
        (f":~ {A}. [2 ** 2000000000]", "2 ** 2000000000"),
        (f"#const n = 65536 * 65536. :~ {A}. [n]", "65536 * 65536"),
        (f"w(70000). :- {A}, w(W), W * W / W > 5.", "70000 * 70000"),
        (f"w(70001). :~ {A}, w(W + 1). [W * W]", "70000 * 70000"),
        (":~ N = #count { C : dropped(C) }. [N * 2000000000]", "2 * 2000000000"),
        (":~ S = #sum { 2000000000, C : candidate(C) }. [S]", "#sum"),
        (":- #sum+ { 2000000000, C : dropped(C) } > 2100000000.", "#sum"),
        ("1 <= #sum { 2000000000, C : chosen(C) : candidate(C) }.", "#sum"),
        (f"#minimize {{ 2000000000, 1 : {A}; 2000000000, 2 : {A} }}.", "weights on one atom"),
        (f"#maximize {{ 1000000000, N : {A}, N = 1..3 }}.", "weights on one atom"),
        ("{ x }. #minimize { 1000000000, N : x, N = 1..3 }.", "weights on one atom"),
    ],
    ids=lambda text: text[:40],
)
def test_a_number_that_would_wrap_is_refused(rule, cause, write):
    rules = write("r.lp", f":~ {B}. [1, first]\n\n{rule}\n")
    result = dllite("repair", write("kb.dl", KB), "--protect", "tbox", "--rules", rules)
    assert result.exit_code == 2
    assert all(each in result.stderr for each in (f"{rules}:3:", cause, "2,147,483,647"))


def test_a_weight_that_only_the_usual_cost_makes_too_large_is_refused():
    with pytest.raises(dl.InputError, match="2,147,483,647"):
        dl.repair(dl.parse(KB), protect="tbox", rules=f":~ {A}. [2147483647]")


@pytest.mark.parametrize(
    "rules",
    [
        f":~ {A}. [2147483647@1]",
        f":~ {A}. [2000000001@1, a]\n:~ {B}. [2000000000@1, b]",
        f"% 3000000000\n:~ {A}, X3000000000 = 2 ** 30. [X3000000000]",
        f"w(5). :~ {A}, w(W + 1), V - 1 = W. [W * V]",
        f"w(2; 70000). :~ {A}, w(W), W < 9. [W * W]",
        f"w(x; 3). :~ {A}, w(W). [W + (-1) ** 1001]",
        f":- #sum {{ 2000000000 : {A}; 7 : {B} }} > 1000000000.",
    ],
)
def test_numbers_that_fit_are_taken(rules):
    assert spelt(dl.repair(dl.parse(KB), protect="tbox", rules=rules).removed) == ["B(a)"]
