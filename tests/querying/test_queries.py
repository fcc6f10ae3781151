import csv
import re

import pytest

import dllite_asp as dl
from dllite_asp.model.assertions import Fact
from tests.cases import (
    Dice,
    WiderDice,
    base_of,
    conflicting_case,
    contradictory_case,
    has_few_outcomes,
)
from tests.conftest import (
    EXAMPLES,
    SHARED,
    dllite,
    dllite_json,
    needs_shared,
    shared_cases,
    split_seeds,
)
from tests.reference import chase, queries

STAFF = EXAMPLES / "staff.ttl"


class QueryDice(WiderDice):
    CONSTRUCTS = ("conjunctions", "top", "soft", "negative")


class HornDice(WiderDice):
    CONSTRUCTS = ("conjunctions", "top")


def random_query(dice, most=4):
    """Connected, with forks and cycles now and then."""
    terms, atoms = ["?x"], []
    for _ in range(dice.randint(1, most)):
        start = dice.choice(terms)
        if dice.random() < 0.35:
            atoms.append(Fact(dice.choice(dice.concepts), start))
            continue
        end = dice.choice([f"?y{len(terms)}"] * 4 + [dice.choice(terms), "a"])
        if dice.attributes and dice.random() < 0.2:
            atoms.append(Fact(dice.choice(dice.attributes), start, "?value"))
        else:
            atoms.append(Fact(dice.role(), start, end))
            terms.append(end)
    variables = sorted({term for atom in atoms for term in atom.terms if term[0] == "?"})
    return tuple(dice.sample(variables, min(len(variables), dice.choice([0, 1, 1, 1, 2])))), atoms


def text_of(head, atoms):
    body = (f"{atom.predicate.name}({', '.join(atom.terms)})" for atom in atoms)
    return f"ans({', '.join(head)}) :- {', '.join(body)}"


@pytest.mark.parametrize("dice_class", [Dice, QueryDice])
@split_seeds(40)
def test_answers_are_those_of_the_chase(seed, dice_class):
    dice = dice_class(seed)
    dice.features |= {"qualified", "roles"} if seed % 2 else set()
    assertions = dice.kb(chase.consistent, axioms=(3, 8), facts=(2, 6))
    kb = base_of(assertions)
    for _ in range(6):
        head, atoms = random_query(dice)
        found = set(dl.query(kb, text_of(head, atoms)))
        assert found == queries.answers(assertions, head, atoms), (assertions, head, atoms)


@pytest.mark.parametrize("dice_class", [Dice, HornDice])
@split_seeds(20)
def test_across_is_querying_every_outcome(seed, dice_class):
    case = conflicting_case(seed, dice_class, suits=has_few_outcomes)
    case = contradictory_case(seed, dice_class) if seed % 4 == 1 else case
    dice, optimal = dice_class(seed), seed % 3 == 0
    least = min(map(len, case.outcomes))
    outcomes = [dropped for dropped in case.outcomes if not optimal or len(dropped) == least]
    options = {**case.options, "optimal": optimal}
    for _ in range(3):
        head, atoms = random_query(dice, most=3)
        text = text_of(head, atoms)

        def answers(dropped, head=head, atoms=atoms):
            return queries.answers([*case.fixed, *(case.candidates - dropped)], head, atoms)

        each = list(map(answers, outcomes))
        every, some = set.intersection(*each), set.union(*each)
        expected = {"every": every, "some": some, "common": answers(set().union(*outcomes))}
        for across, rows in expected.items():
            assert set(dl.query(case.kb, text, case.new, across=across, **options)) == rows, (
                case,
                text,
                across,
                optimal,
            )
        found = dl.query(case.kb, text, case.new, across="share", **options)
        holding = {row: sum(row in own for own in each) for row in some}
        assert dict(zip(found, found.shares, strict=True)) == holding, (case, text, optimal)
        for row in sorted(some)[:2]:
            outcome = dl.counterexample(case.kb, text, row, case.new, **options)
            assert (outcome is None) == (row in every), (case, text, row)
            if outcome:
                assert set(outcome.dropped) in outcomes and row not in answers(set(outcome.dropped))


@shared_cases("queries.jsonl")
def test_shared(case):
    kb = dl.parse(case["kb"])
    for reading in {"answers", "every", "some", "common"} & case.keys():
        options = {} if reading == "answers" else {"across": reading, "protect": case["protect"]}
        found = dl.query(kb, case["query"], case.get("new"), **options)
        assert [name for (name,) in found] == sorted(case[reading])


@needs_shared
@pytest.mark.long
def test_lubm_gives_the_published_answers():
    folder = SHARED / "data/lubm"
    kb = dl.load(folder / "univ-bench.owl", *folder.glob("abox/*.owl"))
    texts = re.split(r"\^\[query\d+\]", (folder / "queries.sparql").read_text())[1:15]
    for number, text in enumerate(texts, start=1):
        with pytest.warns(dl.Caveat, match="answers may be missing"):
            answers = dl.query(kb, text)
        found = {tuple(term.strip('<>"') for term in row) for row in answers}
        with (folder / f"answers/answers_query{number}.txt").open() as file:
            rows = csv.DictReader(file, delimiter="\t")
            published = {tuple(row[name] for name in answers.variables) for row in rows}
        assert found <= published if 6 <= number <= 12 else found == published, number


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("SELECT ?x { ?x a staff:Employee ; staff:takes [] }", "ben cem dee"),
        (
            "SELECT DISTINCT * { { ?x a staff:Professor } UNION { ?x a staff:Course } } LIMIT 2",
            "ada algebra",
        ),
        ("PREFIX s: <http://example.org/staff#> SELECT ?x { ?x s:age 41.0 }", "ada"),
        ("ans(?x) :- Professor(?x)\nans(?x) :-\n teaches(?x, algebra).", "ada dee"),
        ("Q(?0) <- staff:takes⁻(?0, ?1), ∃teaches(?1)", "logic"),
    ],
)
def test_both_syntaxes(text, expected):
    rows = dllite_json("query", STAFF, "--query", text)["answers"]
    assert rows == [[f"http://example.org/staff#{name}"] for name in expected.split()]


def test_a_boolean_query_answers_by_exit_code():
    assert dllite("query", STAFF, "--query", "ASK { [] staff:teaches [] }").exit_code == 0
    assert dllite("query", STAFF, "--query", "ans() :- takes(ada, ?x)").exit_code == 1


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("SELECT ?x { ?x a staff:Person FILTER(?x != ?x) }", "FILTER is not"),
        ("SELECT ?x { ?x a staff:Person OPTIONAL { ?x staff:age ?y } }", "OPTIONAL is not"),
        ("SELECT ?x { ?x a staff:Person } ORDER BY ?x", "ORDER BY is not"),
        ("SELECT ?x { ?x a staff:Person } OFFSET 1", "OFFSET is not"),
        ("SELECT (COUNT(?x) AS ?n) { ?x a staff:Person }", "COUNT is not"),
        ("SELECT ?x FROM <urn:g> { ?x a staff:Person }", "FROM is not"),
        ("SELECT ?x { SERVICE <urn:s> { ?x a staff:Person } }", "SERVICE is not"),
        ("SELECT ?x { ?x staff:takes+ ?y }", "a property path is not"),
        ("SELECT ?x { ?x ?p ?y }", "a variable for a class or property is not"),
        ("CONSTRUCT { ?x a staff:Person } { ?x a staff:Person }", "CONSTRUCT is not"),
        ("SELECT ?x { ?x a nope:Person }", "nope: is not declared"),
        ("SELECT ?x {\n ?x a }", "no SPARQL query"),
        ("ans(?z) :- Person(?x)", "?z is in no atom"),
        ("ans(?x) :- Person(?x, ?y)", "does not take 2 terms"),
        ("ans(?x) :- " + ", ".join(f"takes(?x, ?y{n})" for n in range(51)), "too large"),
    ],
)
def test_all_else_is_refused_by_name(text, cause):
    result = dllite("query", STAFF, "--query", text)
    assert result.exit_code == 2 and cause in result.stderr


def test_an_unknown_name_gets_near_matches():
    result = dllite("query", STAFF, "--query", "ans(?x) :- Studnet(?x)")
    assert "Did you mean staff:Student" in result.stderr and "0 answers" in result.stdout


def test_an_inconsistent_base_is_reported(write):
    kb = write("k.dl", "A ⊑ ¬B\nA(a)\nB(a)\nA(b)")
    result = dllite("query", kb, "--query", "ans(?x) :- A(?x)")
    assert result.exit_code == 1 and "--across" in result.stderr
    assert dllite_json("query", kb, "--query", "ans(?x) :- A(?x)", "--across", "every")[
        "answers"
    ] == [["b"]]


def test_text_stays_text_in_a_spreadsheet(write, tmp_path):
    kb = write("k.dl", 'u(a, "=1+1")\nu(b, -5)\nu(c, "x\\",\\n\'); --")\nu(d, 007)')
    dllite("query", kb, "--query", "ans(?v) :- u(?x, ?v)", "-o", tmp_path / "out.csv")
    with (tmp_path / "out.csv").open(newline="") as file:
        assert list(csv.reader(file)) == [["v"], ["-5"], ["007"], ["'=1+1"], ["x\",\n'); --"]]
    assert dl.query(dl.load(kb), 'ans(?x) :- u(?x, "x\\",\\n\'); --")') == [("c",)]


@pytest.mark.parametrize(
    ("narrow", "wide", "contained"),
    [
        ("ans(?x) :- A(?x)", "ans(?x) :- p(?x, ?y), B(?y)", True),
        ("ans(?x) :- p(?x, ?y), B(?y)", "ans(?x) :- A(?x)", False),
        ("ans(?y, ?z) :- f(?x, ?y), f(?x, ?z)", "ans(?y, ?y) :- f(?x, ?y)", True),
        ("ans(?y, ?z) :- p(?x, ?y), p(?x, ?z)", "ans(?y, ?y) :- p(?x, ?y)", False),
        ("ans(?x) :- A(?x), B(?x)", "ans(?x) :- f(?x, ?x)", True),
        ("ans(?x) :- A(?x)\nans(?x) :- B(?x)", "ans(?x) :- p(?x, ?y)", False),
    ],
)
def test_containment(narrow, wide, contained):
    assert dl.contains(dl.parse("A ⊑ ∃p.B\nfunct f\nA ⊑ ¬B\nf(a, a)"), narrow, wide) == contained


def test_a_soft_constant_in_a_goal_means_something():
    kb = dl.parse("A ⊑ ∃p.B\nB ⊑ ¬C\nA(a)")
    assert dl.entails(kb, "p(a, _:x)\nB(_:x)\n¬C(_:x)") and not dl.entails(kb, "A(_:x)\nB(_:x)")
