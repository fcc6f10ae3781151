"""The cheapest outcomes in order, and the questions, against the reference."""

import random

import pytest

import dllite_asp as dl
from dllite_asp.evolution.change import delta_of
from tests.cases import both_languages, conflicting_case, has_few_outcomes
from tests.conftest import EXAMPLES, dllite, dllite_json, seeds, split_seeds
from tests.drawn import Drawn
from tests.reference import bold

WIVES = EXAMPLES / "wives.dl", "--add", "Priest ⊑ ¬Subsidised"


def open_in(outcomes):
    return frozenset().union(*outcomes) - frozenset.intersection(*outcomes) if outcomes else set()


@both_languages
@split_seeds(36)
def test_best_and_questions(seed, dice_class):
    drawn, optimal = Drawn.of(seed, dice_class), seed % 5 == 4
    case, expected = drawn.case, drawn.outcomes(optimal)
    space = dl.outcomes(case.kb, case.new, **drawn.options)
    space, size = space.optimal() if optimal else space, [1, 2, 4, 50][seed // 2 % 4]

    best = [frozenset(each.dropped) for each in space.best(size)]
    assert len(set(best)) == len(best) and set(best) <= expected, drawn
    assert list(map(drawn.cost, best)) == sorted(map(drawn.cost, expected))[:size], drawn

    questions, still_open = space.questions(size), open_in(expected)
    asked = [each.candidate for each in questions]
    assert len(set(asked)) == min(size, len(still_open)) and set(asked) <= still_open, drawn
    written = sorted((each in case.old for each in still_open), reverse=True)[:size]
    assert [each in case.old for each in asked] == written == [q.asserted for q in questions], drawn
    for question in questions:
        ways = (
            [o for o in expected if (question.candidate in o) == gone] for gone in (False, True)
        )
        costs = [sum(min(map(drawn.cost, way))) for way in ways]
        assert [question.cost_if_kept, question.cost_if_dropped] == costs and question.proven, drawn

    if expected:
        change = dl.evolve(case.kb, case.new, optimal=seed % 3 == 0, **drawn.options)
        assert delta_of(change).has_others() == (len(drawn.outcomes(optimal=False)) > 1), drawn


@seeds(25)
def test_the_first_question_splits_a_decision_best_and_the_answers_lead_to_one_outcome(seed):
    case = conflicting_case(
        3000 + seed, suits=lambda c: has_few_outcomes(c) and len(c.outcomes) > 2
    )
    left, space = set(case.outcomes), dl.outcomes(case.kb, case.new, **case.options)
    target = random.Random(seed).choice(sorted(left, key=lambda each: sorted(map(str, each))))

    def is_tied(one, other):
        both = sum(one not in o and other not in o for o in left)
        return both * len(left) != shares[one] * shares[other]

    while questions := space.questions(1):
        asked, shares = questions[0].candidate, bold.shares(left)
        assert questions[0].share == shares[asked] / len(left), case
        rivals = [each for each in open_in(left) if (each in case.old) == (asked in case.old)]
        evenness = {a: min(shares[a], len(left) - shares[a]) for a in rivals if is_tied(a, asked)}
        assert evenness[asked] == max(evenness.values()), case
        space = space.narrow(**{"drop" if asked in target else "keep": asked})
        left = {each for each in left if (asked in each) == (asked in target)}
    assert [frozenset(each.dropped) for each in space] == [target] == list(left)


@pytest.mark.parametrize("protect", ["tbox", "none"])
def test_like_individuals_differ_one_by_one(protect):
    kb = dl.parse("A ⊑ C\n" + "\n".join(f"A(x{n})\nB(x{n})" for n in range(400)))
    prefer = "weight 2 predicate B\nweight 9000 axioms"
    space = dl.outcomes(kb, "B ⊑ ¬C", basis="asserted", protect=protect, prefer=prefer)
    best = space.best(6)
    assert [each.cost for each in best] == [400, *[401] * 5]
    assert len({each.dropped for each in best}) == 6
    questions = {str(each.candidate)[0]: each for each in space.questions(3)}
    assert (questions["B"].cost_if_kept, questions["B"].cost_if_dropped) == (400, 401)
    assert questions["B"].like == 399


def test_as_commands():
    answer = dllite_json("outcomes", *WIVES, "--best", 6, "--questions", 2)
    assert [each["cost"] for each in answer["outcomes"]] == [4, 4, 4, 4, 4, 5]
    first = set(answer["outcomes"][0]["dropped"])
    for each in answer["outcomes"]:
        assert first - {*each["kept_instead"]} | {*each["dropped_instead"]} == {*each["dropped"]}
    for question in answer["questions"]:
        for verb, key in ("--keep", "cost_if_kept"), ("--drop", "cost_if_dropped"):
            change = dllite_json("evolve", *WIVES, "--optimal", verb, question["candidate"])
            assert change["cost"] == question[key]
    assert (len(answer["questions"]), answer["count"]) == (2, "8")
    assert dllite("outcomes", *WIVES, "--best", 2, "--all").exit_code == 2


def test_without_time_no_order_is_claimed(monkeypatch):
    monkeypatch.setattr("dllite_asp.clock._GRACE_SECONDS", 60)
    best = dl.outcomes(dl.load(WIVES[0]), WIVES[2]).best(5, timeout=0)
    assert len(best) == 1 and not best.complete and best[0].timed_out


def test_a_change_says_if_there_were_other_choices(write):
    assert "other choices" in dllite("evolve", *WIVES).stdout
    assert "other choices" in dllite("repair", write("kb.dl", "A ⊑ ¬B\nA(a)\nB(a)")).stdout
    assert "other choices" not in dllite("evolve", WIVES[0], "--add", "Single(john)").stdout
