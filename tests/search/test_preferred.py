"""Preferred outcomes against their definitions, and priorities as users write them."""

import random
import re
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, count, islice
from math import prod

import clingo
import pytest

import dllite_asp as dl
from dllite_asp.explorer.dialogue import Dialogue
from dllite_asp.model.assertions import Fact
from dllite_asp.model.expressions import Concept
from dllite_asp.spaces.space import evolution_of
from tests.cases import both_languages, conflicting_case
from tests.conftest import SHARED, dllite, dllite_json, needs_shared, seeds, spelt, split_seeds
from tests.drawn import Drawn
from tests.reference import bold, chase, preferred, queries

KINDS = list(preferred.KINDS)


@dataclass
class Ranked:
    """Outcomes with a priority: some levels, and `prefer` lines between single candidates."""

    outcomes: set
    levels: dict
    lines: list

    @staticmethod
    def of(outcomes, dice, *, levels, share):
        order = sorted(set().union(*outcomes), key=str)
        dice.shuffle(order)
        heights = sorted((dice.randrange(levels) for _ in order), reverse=True)
        lines = [pair for pair in combinations(order, 2) if dice.random() < share]
        return Ranked(set(outcomes), dict(zip(order, heights, strict=True)), lines)

    @cached_property
    def over(self):
        return preferred.priority(
            bold.minimal_conflicts(self.outcomes),
            lambda one, other: self.levels[one] > self.levels[other] or (one, other) in self.lines,
        )

    @property
    def text(self):
        lines = [f"level {level} assertion {each}" for each, level in self.levels.items()]
        lines += (f"prefer assertion {one} over assertion {other}" for one, other in self.lines)
        return "\n".join(lines)

    def expected(self, kind):
        return preferred.KINDS[kind](self.outcomes, self.over)


def listed(space):
    found = [frozenset(outcome.dropped) for outcome in space]
    assert len(found) == len(set(found)) == space.count()
    return set(found)


def assert_all_agree(kb, new, options, expected, optimal=False):
    space = dl.outcomes(kb, new, optimal=optimal, **options)
    assert listed(space) == expected and space.shares() == bold.shares(expected)
    if not expected:
        with pytest.raises(dl.NoResult):
            dl.evolve(kb, new, optimal=optimal, **options)
        return
    assert frozenset(dl.evolve(kb, new, optimal=optimal, **options).dropped) in expected
    somewhere, everywhere = frozenset.union(*expected), frozenset.intersection(*expected)
    common = dl.evolve(kb, new, semantics="widtio", optimal=optimal, **options)
    assert set(common.dropped) == somewhere
    assert all(each in common.why(each) for each in common.dropped[:2])
    assert space.fates() == {a: "never" if a in everywhere else "sometimes" for a in somewhere}
    assert {frozenset(each.dropped) for each in space.sample(3)} <= expected
    best = [frozenset(each.dropped) for each in space.best(3)]
    assert len(set(best)) == min(3, len(expected)) and set(best) <= expected
    assert {each.candidate for each in space.questions(2)} <= somewhere - everywhere


def telling_graph(seed):
    """Facts with conflicts of two and of three, on which the three kinds all differ."""
    dice, names = random.Random(seed), [f"V{number}" for number in range(7)]
    facts = {name: Fact(Concept(name), "a") for name in names}
    subsets = [frozenset(each) for size in range(8) for each in combinations(names, size)]
    attempts = count()
    while True:
        if next(attempts) % 30 == 0:
            edges = [dice.sample(names, dice.choice([2, 2, 2, 3])) for _ in range(9)]
            free = {own for own in subsets if not any(map(own.issuperset, edges))}
            largest = [own for own in free if not any(own < other for other in free)]
            outcomes = {frozenset(facts[n] for n in names if n not in own) for own in largest}
        ranked = Ranked.of(outcomes, dice, levels=1, share=0.6)
        if ranked.expected("pareto") > ranked.expected("global") > ranked.expected("completion"):
            axioms = [f"{' ⊓ '.join(rest)} ⊑ ¬{first}" for first, *rest in edges]
            return dl.parse("\n".join([*axioms, *map(str, facts.values())])), ranked


@split_seeds(12)
def test_the_three_kinds_where_they_differ(seed):
    kb, ranked = telling_graph(seed)
    for kind in KINDS:
        options = {"prefer": ranked.text, "preferred": kind, "protect": "tbox"}
        assert_all_agree(kb, None, options, expected := ranked.expected(kind))
        query = "\n".join(f"ans(?x) :- V{n}(?x), V{n + 1}(?x)" for n in (seed % 3, 4))
        holds = [
            any(not {f"V{n}(a)", f"V{n + 1}(a)"} & set(spelt(dropped)) for n in (seed % 3, 4))
            for dropped in expected
        ]
        for across, truth in ("every", all), ("some", any):
            assert bool(dl.query(kb, query, across=across, **options)) == truth(holds)


def is_small(case):
    return 1 < len(case.outcomes) <= 30 and len(set().union(*case.outcomes)) <= 11


def drawn_with_a_priority(seed, dice_class):
    """With musts, rules and weights beside it, each of which is there or not."""
    drawn, dice = Drawn.of(seed, dice_class, suits=is_small), random.Random(seed)
    shape = {"levels": dice.choice([1, 2, 2]), "share": dice.choice([0, 0.3, 0.7])}
    ranked, kind = Ranked.of(drawn.case.outcomes, dice, **shape), dice.choice(KINDS)
    standing = {a: (level, dice.choice([1, 1, 4])) for a, level in ranked.levels.items()}
    if dice.random() < 0.5:
        drawn = replace(drawn, keep=[], drop=[], implication=[])
    drawn = replace(drawn, standing=standing, among=ranked.expected(kind))
    prefer = f"{drawn.options['prefer']}\n{ranked.text}"
    return drawn, drawn.options | {"prefer": prefer, "preferred": kind}


@both_languages
@split_seeds(40)
def test_every_search_under_options_in_combination(seed, dice_class):
    drawn, options = drawn_with_a_priority(seed, dice_class)
    optimal = seed % 3 == 0
    assert_all_agree(drawn.case.kb, drawn.case.new, options, drawn.outcomes(optimal), optimal)


@both_languages
@split_seeds(24)
def test_queries_across_preferred_outcomes(seed, dice_class):
    drawn, options = drawn_with_a_priority(seed, dice_class)
    case, outcomes = drawn.case, drawn.outcomes(optimal=False)
    names = sorted(n.name for n in chase.names_in(case.old) if type(n) is Concept)
    for name in islice(names, 3 * bool(outcomes)):
        goal = [Fact(Concept(name), "?x")]
        each = [
            queries.answers([*case.fixed, *(case.candidates - dropped)], ["?x"], goal)
            for dropped in outcomes
        ]
        every, some = set.intersection(*each), set.union(*each)
        for across, expected in ("every", every), ("some", some), ("share", some):
            try:
                found = dl.query(
                    case.kb, f"q(?x) :- {name}(?x)", case.new, across=across, **options
                )
            except dl.Undefined:
                assert "_:" in repr(case)
            else:
                assert set(found) == expected, drawn
                holding = [sum(row in own for own in each) for row in found]
                assert across != "share" or found.shares == holding, drawn


@seeds(30)
def test_lines_in_any_direction_are_refused_exactly_if_they_make_a_cycle(seed):
    case, dice = conflicting_case(3000 + seed, suits=is_small), random.Random(seed)
    ranked = Ranked.of(case.outcomes, dice, levels=dice.choice([1, 1, 2]), share=0.5)
    ranked.lines = [pair[:: dice.choice([1, 1, -1])] for pair in ranked.lines]
    options = {**case.options, "prefer": ranked.text, "preferred": "completion"}
    if preferred.has_a_cycle(ranked.over):
        with pytest.raises(dl.InputError, match="the priority has a cycle"):
            dl.outcomes(case.kb, case.new, **options)
    else:
        assert_all_agree(case.kb, case.new, options, ranked.expected("completion"))


def test_a_priority_is_not_transitive_and_a_cycle_is_named():
    kb = dl.parse("A ⊑ ¬B\nA ⊑ ¬C\nA(a)\nB(a)\nC(a)")
    lines = [f"prefer predicate {one} over predicate {other}" for one, other in ("AB", "BC", "CA")]
    assert spelt(dl.evolve(kb, prefer=lines, preferred="pareto").removed) == ["A(a)"]
    with pytest.raises(dl.InputError, match=r"cycle: (\w\(a\)) over \w\(a\) over \w\(a\) over \1"):
        dl.evolve(kb | dl.parse("B ⊑ ¬C"), prefer=lines, preferred="pareto")


def test_twins_of_different_ranks_are_told_apart():
    kb = dl.parse("∃p ⊑ ¬A\np(a, b)\np(a, c)\nA(a)")
    options = {"preferred": "pareto", "prefer": "prefer assertion A(a) over assertion p(a, b)"}
    assert dl.outcomes(kb, **options).count() == 2
    options["prefer"] = "prefer predicate A over predicate p"
    assert dl.outcomes(kb, **options).count() == 1


def test_any_one_of_many_like_individuals_can_hold_its_own_against_an_axiom():
    kb = dl.parse("A ⊑ B\n" + "\n".join(f"A(a{n})\nC(a{n})" for n in range(8)))
    options = {"basis": "asserted", "preferred": "global"}
    space = dl.outcomes(kb, "B ⊑ ¬C", prefer="prefer axioms over facts", **options)
    assert space.count() == 2**8 and "A ⊑ B" not in spelt(space.fates())
    (only,) = dl.outcomes(kb, "B ⊑ ¬C", prefer="prefer facts over axioms", **options).optimal()
    assert spelt(only.dropped) == ["A ⊑ B"]


@pytest.mark.parametrize("kind", KINDS)
def test_contraction_full_owl_and_the_exported_program(kind):
    options = {"preferred": kind, "prefer": "prefer predicate C over predicate A"}
    kb = dl.parse("A ⊑ B\nB ⊑ C")
    assert spelt(dl.contract(kb, "A ⊑ C", basis="asserted", **options).removed) == ["A ⊑ B"]
    control, models = clingo.Control(), []
    control.add(text := dl.encode(kb, "A ⊑ ¬C", basis="asserted", **options))
    control.ground()
    control.solve(on_model=lambda model: models.append(str(model)))
    assert models[-1] == "drop(0)" and "% item 0: A ⊑ B" in text
    pytest.importorskip("rustdl")
    kb = dl.parse("A(a)\nC(a)\nSubClassOf(A ObjectUnionOf(D E))\nC ⊑ ¬D ⊓ ¬E", full_owl=True)
    (only,) = dl.outcomes(kb, full_owl=True, **options)
    assert spelt(only.dropped) == spelt(dl.repair(kb, full_owl=True, **options).removed) == ["A(a)"]


@seeds(8)
def test_the_explorer_and_the_report_offer_only_preferred_outcomes(seed, tmp_path):
    (kb, ranked), kind = telling_graph(seed), KINDS[seed % 2]
    space = dl.outcomes(kb, prefer=ranked.text, preferred=kind, protect="tbox")
    expected, prices = ranked.expected(kind), Dialogue(evolution_of(space)).now.prices
    assert prices.cheapest.dropped in expected
    for each in kb.facts:
        others = [own for own in expected if (each in own) != (each in prices.cheapest.dropped)]
        found = prices.other_way(each)
        assert (found and len(found.dropped)) == min(map(len, others), default=None)
    dl.save(space, page := tmp_path / "page.html")
    counts = re.findall(r'"count": ?"(\d+)"', page.read_text("utf-8"))
    assert prod(map(int, counts)) == len(expected)


@pytest.mark.parametrize(
    "line",
    [
        "prefer source second.dl over source first.dl  # newer",
        "version 2\nprefer assertion B(a) over facts",
        "prefer  predicate B  over  assertion A(a)",
        "prefer predicate B over predicate 'game over facts'",
        "prefer assertion B(a) over assertion 'game over facts'(a)",
        "prefer predicate 'all over axioms' over asserted",
    ],
)
def test_a_prefer_line_takes_every_selector(line, write):
    labels = 'rdf A rdfs:label "game over facts"\nrdf B rdfs:label "all over axioms"'
    files = write("first.dl", f"A ⊑ ¬B\nA(a)\n{labels}"), write("second.dl", "B(a)")
    data = dllite_json("outcomes", *files, "--prefer", write("p", line), "--preferred", "pareto")
    assert [each["dropped"] for each in data["outcomes"]] == [["A(a)"]] and not data["warnings"]


@pytest.mark.parametrize(
    ("options", "warning"),
    [
        ({"prefer": "prefer facts over axioms"}, "no effect without --preferred"),
        ({"preferred": "pareto"}, "no effect without levels"),
        ({"preferred": "pareto", "prefer": "prefer facts over assertion B(b)"}, "no candidate"),
    ],
)
def test_half_a_priority_gets_a_warning(options, warning):
    with pytest.warns(dl.Caveat, match=warning):
        dl.evolve(dl.parse("A ⊑ ¬B\nA(a)"), "B(a)", **options)


TRIPLES = "subject,predicate,object,seen\nx,a,A,{}\nx,a,B,{}\ny,a,A,{}\ny,a,B,\n"


@pytest.mark.parametrize(
    ("table", "column"),
    [
        (TRIPLES.format(9, 10, -1), "seen"),
        (TRIPLES.format(0.25, 0.3, 1e-9), "4 of t.csv  # trust"),
        (TRIPLES.format("2024-01-01T12:00+02:00", "2024-01-01 11:00Z", "1999-12-31"), "Seen"),
        (TRIPLES.format(2, 1, 1) + "x,a,B,3\n", "4"),
        ("id;type;last seen\nx;A;2020-01-01\nx;B;2021-01-01\ny;A;2019-01-01\ny;B;", "last seen"),
    ],
)
def test_the_latest_or_greatest_in_a_column_wins(table, column, write):
    files = write("t.dl", "A ⊑ ¬B"), write("t.csv", table)
    prefer = write("p", f"level by column {column}")
    data = dllite_json("outcomes", *files, "--prefer", prefer, "--preferred", "global")
    assert [each["dropped"] for each in data["outcomes"]] == [["A(x)", "B(y)"]]
    assert not any("no effect" in warning for warning in data["warnings"])


@pytest.mark.parametrize(
    ("values", "column", "error"),
    [
        ((1, "soon", 2), "seen", "t.csv:3: soon gives no level"),
        ((1, 2, "2020-01-01"), "seen", "t.csv:4: the column seen has both"),
        ((1, 2, 3), "5", "t.csv:1: there is no column 5"),
        ((1, 2, 3), "4 of other.csv", "other.csv: cannot read"),
        ((1, 2, 3), "", "p:1: no column is named"),
    ],
)
def test_a_bad_column_is_named_with_its_line(values, column, error, write):
    files = write("t.dl", "A ⊑ ¬B"), write("t.csv", TRIPLES.format(*values))
    result = dllite("repair", *files, "--prefer", write("p", f"level by column {column}"))
    assert result.exit_code == 2 and error in result.stderr


@needs_shared
@pytest.mark.long
def test_the_time_stamps_of_dbpedia_settle_conflicts_for_the_later_fact():
    table = SHARED / "data/dbpedia-conflicts/dbr_n1e04_p3e-01.csv"
    kb = dl.load(SHARED / "data/real-world/dbo-snapshots.ttl", table)
    options = {"require": "consistency", "prefer": "level by column 5"}
    conflicts = dl.conflicts(kb, **options)
    level = {fact: level for fact, (level, _) in conflicts.costs.items()}
    # The others have no time stamp.
    assert sum(map(bool, level.values())) == 3264 - 316 and len(set(level.values())) > 100
    dropped = set(dl.evolve(kb, preferred="pareto", **options).dropped)
    resisted = {
        fact
        for conflict in conflicts
        for fact in conflict
        if all(a not in dropped and level[a] >= level[fact] for a in conflict if a != fact)
    }
    fates = dl.outcomes(kb, preferred="pareto", **options).fates()
    never = {fact for fact, fate in fates.items() if fate == "never"}
    assert never <= dropped == resisted <= fates.keys() < level.keys()


def test_an_apostrophe_in_an_iri_starts_no_label():
    first, second = "p(a, <http://e/'68>)", "p(a, <http://e/'69>)"
    kb, line = dl.parse(f"funct p\n{first}\n{second}"), f"assertion {second} over assertion {first}"
    assert spelt(dl.evolve(kb, prefer=f"prefer {line}", preferred="pareto").removed) == [first]
    with pytest.raises(dl.InputError, match="no preference"):
        dl.evolve(kb, prefer="prefer predicate " + "' " * 200)
