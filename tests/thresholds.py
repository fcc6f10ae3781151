"""Sizes at which the product takes another way to the same result. Small cases never reach them."""

from random import Random

import pytest

SETTINGS = "as shipped", "forced low", "mixed"
LOW = {
    "dllite_asp.asp.listing._FIRST_BATCH": 1,
    "dllite_asp.asp.listing._MOST_HELD_FOR_ONE": 1,
    "dllite_asp.asp.solver._LONGEST_FEW_FACTS": 0,
    "dllite_asp.evolution.default._MOST_FOR_ONE_SWEEP": -1,
    "dllite_asp.evolution.trimming._WORTH_TRIMMING": 0,
    "dllite_asp.evolution.fact_rescue._MOST_LOOKED_UP": 0,
    "dllite_asp.evolution.fact_rescue._PROFILES_FOR_A_NODE": 0,
    "dllite_asp.evolution.hindsight._TRIED_FIRST": 1,
    "dllite_asp.evolution.limited._MOST_FACTS_WITHOUT_A_START": -1,
    "dllite_asp.limits.BULK": 0,
    "dllite_asp.model.facts._DEEPEST_VIEW": 2,
    "dllite_asp.model.facts._MOST_EDITS": 1,
    "dllite_asp.pinpointing.pinpointer._GROWTH": 2,
    "dllite_asp.querying.evaluation._MOST_BRANCHES": 1,
    "dllite_asp.reasoning.entailment._FEW_NAMES": 0,
    "dllite_asp.reasoning.profiles._MOST_LISTED": 0,
    "dllite_asp.search.brave._ASKED_AT_ONCE": 1,
    "dllite_asp.search.brave._MOST_FIXED_IN_A_PIECE": 1,
    "dllite_asp.search.greedy._ORDERS_IN_A_SESSION": 2,
    "dllite_asp.search.greedy.MOST_TURNS": 3,
    "dllite_asp.search.hitting_sets._MOST_FOR_CORES": 0,
    "dllite_asp.search.hitting_sets._SMALL": 0,
    "dllite_asp.search.implying._MOST_RULES_FOR_CLINGO": -1,
    "dllite_asp.search.lazy_oracle._AT_ONCE": 2,
    "dllite_asp.search.pairs._MOST_PAIRS": 2,
    "dllite_asp.search.subproblems._BATCH": 1,
    "dllite_asp.search.sweep._FACTS_IN_A_BATCH": 2,
    "dllite_asp.spaces.cases._MOST_COMPONENTS_SPELT_OUT": 0,
    "dllite_asp.spaces.questions._MOST_ITEMS_COUNTED": 2,
    "dllite_asp.spaces.questions._MOST_SINGLES": 1,
    "dllite_asp.spaces.questions._VARIED": 3,
    "dllite_asp.spaces.tallies._FEW": 1,
}


@pytest.fixture(params=SETTINGS)
def thresholds(request, monkeypatch):
    """Runs a test in each setting. With `split_seeds`, each seed runs in one of them."""
    dice = Random(request.node.name)
    share = {"as shipped": 0, "forced low": 1, "mixed": 0.5}[request.param]
    for constant, value in LOW.items():
        if dice.random() < share:
            monkeypatch.setattr(constant, value)
