"""Full OWL, against a search over all subsets that HermiT judges."""

from random import Random

import pytest

import dllite_asp as dl
from dllite_asp.evolution import conflict_listing
from dllite_asp.formats.carried import with_carried
from dllite_asp.model.assertions import Fact, sort_key
from dllite_asp.spaces import lazy
from tests.conftest import seeds
from tests.full_owl.cases import case_beyond_dl_lite, is_compatible, part_of, text_of
from tests.reference import bold, hermit

pytestmark = pytest.mark.usefixtures("one_process_for_each_reasoner")


def options_of(case):
    require = "coherence" if case.coherence else "consistency"
    return {"protect": "none", "require": require, "full_owl": True}


def dropped_by(changes):
    return [frozenset(each.dropped) for each in changes]


def wishes(case, seed):
    """A preference file, the outcomes that meet its demands, and the cost of each."""
    dice, parts = Random(seed), sorted(map(part_of, case.free), key=sort_key)
    weights = {part: dice.randint(1, 3) for part in parts} if dice.random() < 0.6 else {}
    keep, drop = (set(dice.sample(parts, dice.random() < 0.35)) for _ in range(2))
    lines = [f"weight {weight} assertion {part}" for part, weight in weights.items()]
    lines += [*(f"keep {part}" for part in keep), *(f"drop {part}" for part in drop)]
    outcomes = {each for each in case.outcomes if drop <= each and keep.isdisjoint(each)}
    return "\n".join(lines), outcomes, lambda dropped: sum(weights.get(a, 1) for a in dropped)


@seeds(60)
def test_one_result(seed, tmp_path):
    case = case_beyond_dl_lite(seed)
    (kb, new), (prefer, outcomes, cost) = case.load(tmp_path), wishes(case, seed)
    options = options_of(case) | {"prefer": prefer}
    if not outcomes:
        with pytest.raises(dl.NoResult):
            dl.evolve(kb, new, optimal=bool(seed % 2), **options)
        return
    best = dl.evolve(kb, new, optimal=True, **options)
    assert frozenset(best.dropped) in outcomes and best.optimal and not best.caveats
    assert best.cost == best.lower_bound == min(map(cost, outcomes))
    assert set(dl.evolve(kb, new, semantics="widtio", **options).dropped) == set().union(*outcomes)

    order = sorted(
        map(part_of, case.free), key=lambda a: (-cost([a]), isinstance(a, Fact), sort_key(a))
    )
    default = dl.evolve(kb, new, **options)
    assert set(default.dropped) == min(outcomes, key=lambda gone: [a in gone for a in order])

    lines = {part_of(line): line for line in case.free | case.new}
    for culprit in best.dropped:
        conflict = frozenset(map(lines.get, best.why(culprit)))
        assert lines[culprit] in conflict and not is_compatible(conflict, case.coherence)
        assert all(is_compatible(conflict - {each}, case.coherence) for each in conflict)

    dl.save(best, path := tmp_path / f"result.{('ofn', 'ttl', 'dl', 'duckdb', 'owl')[seed % 5]}")
    assert set(with_carried(dl.load(path))) == lines.keys() - set(best.dropped)


@seeds(50)
def test_the_space(seed, tmp_path, monkeypatch):
    monkeypatch.setattr(lazy, "_SECONDS_FOR_A_TRY", 3 * (seed % 2))
    case = case_beyond_dl_lite(seed + 1000)
    (kb, new), (prefer, outcomes, cost) = case.load(tmp_path), wishes(case, seed)
    optima = {each for each in outcomes if cost(each) == min(map(cost, outcomes))}

    def space():
        """One that has learnt nothing yet."""
        return dl.outcomes(kb, new, prefer=prefer, **options_of(case))

    for wanted, own in (outcomes, space()), (optima, space().optimal()):
        assert set(dropped_by(own.sample(3, seed))) <= wanted
        listed = dropped_by(own)
        assert set(listed) == wanted and len(listed) == len(wanted)
    assert (count := space().count()) == len(outcomes) and count.exact
    assert space().optimal().count() == len(optima)
    ranked = dropped_by(space().best(3))
    assert set(ranked) <= outcomes and list(map(cost, ranked)) == sorted(map(cost, outcomes))[:3]
    if not outcomes:
        return
    never = frozenset.intersection(*outcomes)
    fates = {a: "never" if a in never else "sometimes" for a in set().union(*outcomes)}
    assert space().fates() == fates and space().shares() == bold.shares(outcomes)
    for question in space().questions(2):
        least = [
            min(cost(each) for each in outcomes if (question.candidate in each) == gone)
            for gone in (False, True)
        ]
        costs = [question.cost_if_kept, question.cost_if_dropped]
        assert costs == least if question.proven else all(map(int.__ge__, costs, least))


@seeds(40)
def test_conflicts_and_verdicts(seed, tmp_path, monkeypatch):
    case = case_beyond_dl_lite(seed + 2000)
    (kb, new), lines = case.load(tmp_path), case.free | case.new
    whole = kb | dl.parse(new or "", kb, full_owl=True)
    causes = dl.explain(kb, new, limit=100, full_owl=True, require=options_of(case)["require"])
    explained = {frozenset(each) for cause in causes for each in cause.conflicts}
    if not whole.facts:
        assert explained == type(case)(lines, frozenset(), case.coherence).conflicts
        assert not causes.capped

    monkeypatch.setattr(conflict_listing, "_SECONDS_FOR_A_TRY", 2 * (seed % 2))
    found = dl.conflicts(kb, new, **options_of(case))
    assert set(map(frozenset, found)) == case.conflicts and found.complete
    assert len(found) == len(case.conflicts)

    verdict = dl.check(whole, full_owl=True)
    try:
        empty = hermit.empty_classes(text_of(lines))
    except hermit.Refused:
        assert not verdict.consistent or "not in OWL 2 DL" in verdict.caveats[0]
        return
    assert verdict.consistent == (empty is not None) and not verdict.caveats
    classes = {f"urn:dllite:{each.name}" for each in verdict.empty if each.name.isupper()}
    assert empty is None or classes == empty
