"""Every way to search, under options drawn in combination, against the reference."""

import pytest

import dllite_asp as dl
from dllite_asp.model.assertions import Fact
from dllite_asp.model.expressions import Concept
from dllite_asp.search import optimum
from tests.cases import both_languages
from tests.conftest import spelt, split_seeds
from tests.drawn import Drawn
from tests.reference import bold, chase, queries


@both_languages
@split_seeds(50)
def test_one_result_widtio_and_the_space(seed, dice_class):
    drawn = Drawn.of(seed, dice_class)
    case, options = drawn.case, drawn.options
    space = dl.outcomes(case.kb, case.new, **options)
    for optimal, own in (False, space), (True, space.optimal()):
        expected = drawn.outcomes(optimal)
        assert sorted(map(spelt, (o.dropped for o in own))) == sorted(map(spelt, expected))
        assert own.count() == len(expected) and own.shares() == bold.shares(expected), drawn
        if not expected:
            with pytest.raises(dl.NoResult):
                dl.evolve(case.kb, case.new, optimal=optimal, **options)
            continue
        one = dl.evolve(case.kb, case.new, optimal=optimal, **options)
        assert frozenset(one.dropped) in expected and (one.optimal or not optimal), drawn
        common = dl.evolve(case.kb, case.new, optimal=optimal, semantics="widtio", **options)
        somewhere, everywhere = frozenset.union(*expected), frozenset.intersection(*expected)
        assert set(common.dropped) == somewhere and case.acceptable(list(common.kb)), drawn
        fates = {each: "never" if each in everywhere else "sometimes" for each in somewhere}
        assert own.fates() == fates, drawn


@both_languages
@split_seeds(16)
def test_queries_across_outcomes(seed, dice_class):
    drawn, optimal = Drawn.of(seed, dice_class), seed % 4 > 1
    case, outcomes = drawn.case, drawn.outcomes(optimal)
    names = sorted(n.name for n in chase.names_in(case.old) if type(n) is Concept) or ["A"]
    name = names[seed % len(names)]

    def answers(dropped):
        assertions = [*case.fixed, *(case.candidates - dropped)]
        return queries.answers(assertions, ["?x"], [Fact(Concept(name), "?x")])

    each = list(map(answers, outcomes))
    for across in "every", "some", "common", "share":
        options = {**drawn.options, "optimal": optimal, "across": across}
        try:
            found = dl.query(case.kb, f"ans(?x) :- {name}(?x)", case.new, **options)
        except dl.Undefined:
            assert across != "common" and "_:" in repr(case)
        except dl.NoResult:
            assert not outcomes, drawn
        else:
            common = answers(frozenset.union(*outcomes))
            expected = {
                "every": set.intersection(*each),
                "some": set.union(*each),
                "common": common,
                "share": set.union(*each),
            }
            assert set(found) == expected[across], drawn
            if across == "share":
                assert found.shares == [sum(row in own for own in each) for row in found], drawn
                assert found.outcomes == len(outcomes), drawn


@both_languages
@split_seeds(30)
def test_lazily_found_conflicts_reach_the_optimum_by_true_bounds(seed, dice_class, monkeypatch):
    """Small problems would be solved before any conflict is looked for."""
    monkeypatch.setattr(optimum._Paths, "_try", lambda *_: None)
    drawn, steps = Drawn.of(seed, dice_class, demands=False), []
    with dl.watching(steps.append):
        change = dl.evolve(drawn.case.kb, drawn.case.new, optimal=True, **drawn.options)
    assert change.optimal and frozenset(change.dropped) in drawn.outcomes(optimal=True), drawn
    bounds = [step.lower for step in steps if step.lower is not None]
    assert max(bounds) == bounds[-1] == change.cost, drawn


@both_languages
@split_seeds(20)
def test_no_time_at_all_still_gives_an_outcome_and_true_bounds(seed, dice_class, monkeypatch):
    monkeypatch.setattr("dllite_asp.clock._GRACE_SECONDS", 60)
    drawn = Drawn.of(seed, dice_class, demands=False)
    change = dl.evolve(drawn.case.kb, drawn.case.new, optimal=True, timeout=0, **drawn.options)
    least = sum(drawn.cost(min(drawn.outcomes(optimal=True), key=drawn.cost)))
    assert frozenset(change.dropped) in drawn.outcomes(optimal=False), drawn
    assert change.lower_bound <= least and change.timed_out != change.optimal, drawn
    assert change.timed_out or change.cost == least
