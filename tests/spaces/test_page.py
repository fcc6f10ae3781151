"""The HTML page in a headless browser, and results in a notebook."""

import pytest

import dllite_asp as dl
from tests.cases import conflicting_case
from tests.conftest import EXAMPLES, dllite, dllite_json, seeds, spelt

WIVES = EXAMPLES / "wives.dl", "--add", "Priest ⊑ ¬Subsidised"


@pytest.fixture
def explore(browser, tmp_path):
    """Opens the page of a problem. It must load nothing else, and raise no error."""
    page, requests, errors = browser.new_page(), [], []
    path = tmp_path / "page.html"
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    page.on("console", lambda message: errors.append(message.text))

    def explore(*problem):
        assert dllite("outcomes", *problem, "--limit", 0, "--html", path).exit_code == 0
        page.goto(path.as_uri())
        return page

    yield explore
    assert (requests, errors) == ([path.as_uri()], [])
    page.close()


def saved_choice(page, folder):
    with page.expect_download() as download:
        page.press("#save", "Enter")
    download.value.save_as(path := folder / "choice.prefer")
    return path


def test_choosing_by_keyboard(explore, tmp_path):
    page = explore(*WIVES)
    assert page.inner_text("h1") == page.inner_text("#remaining").removesuffix(" left")
    assert page.inner_text("h1") == "8 outcomes"
    assert (page.locator("svg").count(), page.locator(".optimal").count()) == (1, 5)
    page.keyboard.press("Tab")
    results = set()
    for _ in range(8):
        page.focus("input:checked")
        page.keyboard.press("ArrowDown")
        assert page.inner_text("#remaining") == "1 outcome left"
        change = dllite_json("evolve", *WIVES, "--prefer", saved_choice(page, tmp_path))
        assert page.inner_text("#cost") == f"Cost: {change['cost']}"
        assert set(change["dropped"]) < set(page.locator("#change li").all_inner_texts())
        results.add(frozenset(change["dropped"]))
    assert len(results) == 8
    page.press("#reset", "Space")
    assert page.inner_text("#remaining") == "8 outcomes left"


def test_a_huge_space(explore, write, tmp_path):
    kb = write("kb.dl", "".join(f"Employee(p{n})\nStudent(p{n})\n" for n in range(6955)))
    problem = kb, "--add", "Employee ⊑ ¬Student"
    page = explore(*problem)
    assert page.inner_text("h1") == "2^6955 outcomes"
    assert page.locator("body *").count() < 200
    page.press("summary", "Enter")
    page.select_option("select >> nth=0", "1")
    assert page.inner_text("#remaining") == "2^6954 outcomes left"
    removed = dllite_json("evolve", *problem, "--prefer", saved_choice(page, tmp_path))["removed"]
    assert sorted(sum(kind in each for each in removed) for kind in ("Emp", "Stu")) == [1, 6954]
    listed = page.locator("#change li").count()
    page.click("#change button:has-text('more')")
    assert page.locator("#change li").count() > 5 * listed


@seeds(8)
def test_the_optimal_choice_is_an_optimum(seed, explore, tmp_path):
    case = next(c for n in range(seed, 999, 8) if len((c := conflicting_case(n)).outcomes) > 1)
    for name, assertions in ("old.dl", case.old), ("new.dl", case.new):
        dl.save(dl.KnowledgeBase.of(assertions), tmp_path / name)
    problem = tmp_path / "old.dl", "--new", tmp_path / "new.dl"
    problem += tuple(f"--{name}={value}" for name, value in case.options.items())
    page = explore(*problem)
    assert page.inner_text("h1") == f"{len(case.outcomes)} outcomes"
    page.click("#optimal")
    least = min(map(len, case.outcomes))
    assert page.inner_text("#cost") == f"Cost: {least}"
    dropped = dllite_json("evolve", *problem, "--prefer", saved_choice(page, tmp_path))["dropped"]
    assert sorted(dropped) in [spelt(each) for each in case.outcomes if len(each) == least]


def test_text_stays_text(explore, write):
    markup = "</script><img src=x onerror=alert(1)><!--"
    page = explore(write("<i>kb.dl", f'funct u\nu(a, "{markup}")\nu(a, "&amp;")'))
    assert all(text in page.inner_text("body") for text in (markup, "&amp;", "<i>kb.dl"))
    assert page.locator("img, i").count() == 0


def test_a_page_does_not_replace_an_input(write):
    kb = write("kb.dl", "A(a)")
    assert (dllite("outcomes", kb, "--html", kb).exit_code, kb.read_text()) == (2, "A(a)")


def test_results_show_in_a_notebook():
    kb = dl.parse('funct u\nu(a, "<b>")')
    for result in dl.evolve(kb, "u(a, 1)"), dl.query(kb, "ans(?v) :- u(a, ?v)"):
        assert "&quot;&lt;b&gt;&quot;" in result._repr_html_()
    space = dl.outcomes(dl.load(WIVES[0]), WIVES[2])
    assert "8 outcomes" in space._repr_html_()


def test_the_optimum_comes_first_and_no_two_alternatives_read_the_same(explore, write):
    """Three of the alternatives begin by dropping the same six facts."""
    many = [f"A{n}" for n in range(6)]
    lines = [f"{name}(a)" for name in (*many, "X", "Y", "Z")] + ["X ⊑ ¬Y ⊓ ¬Z", "Y ⊑ ¬Z"]
    page = explore(
        write("kb.dl", "\n".join(lines + [f"{a} ⊑ ¬X ⊓ ¬Y ⊓ ¬Z" for a in many])),
        "--protect",
        "tbox",
    )
    ways = page.locator("fieldset label:has(.way)").all_inner_texts()
    assert len(set(ways)) == 4 and ["optimal" in way for way in ways] == [True, False, False, False]


def test_a_large_decision_shows_conflicts_and_prices(explore, write):
    kb = write("kb.dl", "Athlete ⊑ Person\n" + "".join(f"Kind{n} ⊑ Athlete\n" for n in range(20)))
    problem = kb, "--add", "Athlete ⊑ ¬Person", "--prefer", write("p", "weight 2 asserted")
    page = explore(*problem)
    assert page.inner_text("h1") == "1,048,576 outcomes" and not page.locator("fieldset").count()
    row = page.locator("article .row:not(.fixed, .gone)").first
    assert row.locator(".side").all_inner_texts() == ["keep 22", "drop 23"]
    assert row.locator(".share").inner_text() == "kept in 50%"
    asked = row.locator(".assertion").inner_text()
    assert dllite_json("evolve", *problem, "--optimal", "--drop", asked)["cost"] == 23


def test_a_choice_among_whole_axioms_is_saved_by_their_parts(explore, write, tmp_path):
    problem = write("kb.dl", "A ⊑ B ⊓ C\nB ⊑ D"), "--add", "C ⊑ ¬D", "--whole-axioms"
    page, results = explore(*problem), []
    for alternative in 0, 1:
        page.check(f"input[value='{alternative}']")
        results += [dllite_json("evolve", *problem, "--prefer", saved_choice(page, tmp_path))]
    assert sorted(each["removed"] for each in results) == [["A ⊑ B", "A ⊑ C"], ["B ⊑ D"]]
