"""The explorer in a headless browser."""

import random
import re

import pytest
from playwright.sync_api import expect

import dllite_asp as dl
from tests.conftest import EXAMPLES, SHARED, dllite, dllite_json, needs_shared

WIVES = EXAMPLES / "wives.dl", "--add", "Priest ⊑ ¬Subsidised"


@pytest.fixture
def explore(browser, serve):
    """Opens the page of a problem. It must ask no other server, and raise no error."""
    page, requests, errors, servers = browser.new_page(), [], [], []
    page.set_default_timeout(90_000)
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))

    def explore(*problem):
        address = serve(*problem)
        servers.append(address.partition("?")[0])
        page.goto(address)
        return settled(page)

    yield explore
    page.close()
    assert not errors and all(
        url.removeprefix("blob:").startswith(tuple(servers)) for url in requests
    )


def settled(page, steps=None):
    after = "" if steps is None else f"[data-steps='{steps}']"
    page.wait_for_selector(f"body{after}[data-busy=false]:not([aria-busy=true])")
    return page


def downloaded(page, button, folder):
    with page.expect_download() as download:
        page.click(button)
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


@needs_shared
@pytest.mark.long
def test_clicking_through_a_real_alignment_to_one_outcome(explore, tmp_path):
    folder = SHARED / "data/oaei-anatomy"
    problem = folder / "aroma.rdf", *(f"--protect={folder / n}.owl" for n in ("human", "mouse"))
    page, dice, steps = explore(*problem), random.Random(0), 0
    assert page.inner_text("#count") == "4,096 outcomes"
    assert "'nasal cavity epithelium' ⊑ 'Nasal_Cavity_Epithelium'" in page.inner_text("#conflicts")
    first = page.locator("#conflicts article").first
    while not page.locator("#settled").count():
        side = dice.choice(first.locator(".side:enabled").all())
        price = side.locator("b").inner_text()
        side.click()
        # The prices of the other conflicts are not waited for.
        page.wait_for_selector(
            f"body[data-steps='{(steps := steps + 1)}'] #forced:has(ul)", state="attached"
        )
        expect(first).not_to_contain_text(re.compile("(keep|drop) …"), timeout=90_000)
        assert page.inner_text("#cost") == price
    assert page.inner_text("#count") == "1 outcome left"

    choices, result = (downloaded(page, button, tmp_path) for button in ("#save", "#download"))
    change = dllite_json("evolve", *problem, "--prefer", choices, "-o", tmp_path / "evolved.rdf")
    assert str(change["cost"]) == page.inner_text("#cost")
    assert result.name == "result.rdf"
    assert result.read_bytes() == (tmp_path / "evolved.rdf").read_bytes()


@pytest.mark.long
def test_the_keyboard_search_undo_and_resuming(explore, write, tmp_path):
    page = explore(*WIVES, "--prefer", write("own.prefer", "weight 3 predicate Priest"))
    assert page.inner_text("#count") == "8 outcomes"
    assert "Priest ⊑ Subsidised" in page.inner_text("#forced")
    for key in "/", *"priest adam":
        page.keyboard.press(key)
    page.wait_for_selector("#found h3:text-is('1 in dispute')")
    for key in "ArrowDown", "a", "k":
        settled(page).keyboard.press(key)
    assert settled(page, 1).inner_text("#count") == "4 outcomes left"
    assert "goes Subsidised(adam)\nIt conflicts with Priest(adam)" in page.inner_text("#forced")
    page.keyboard.press("d")
    assert settled(page, 2).inner_text("#choices") == "drop Priest(adam)\nkeep Priest(adam)"
    choices, cost = downloaded(page, "#save", tmp_path), page.inner_text("#cost")
    assert str(dllite_json("evolve", *WIVES, "--optimal", "--prefer", choices)["cost"]) == cost
    for steps in 1, 0:
        page.keyboard.press("u")
        settled(page, steps)
    assert page.inner_text("#count") == "8 outcomes"

    page.set_input_files("#file", write("both.prefer", "keep Priest(bob)\nkeep Subsidised(bob)"))
    page.wait_for_selector("#error:has-text('These conflict')")
    page.set_input_files("#file", choices)
    assert (settled(page, 1).inner_text("#cost"), page.inner_text("#error")) == (cost, "")
    page = explore(*WIVES, "--prefer", choices)
    assert (page.inner_text("#cost"), page.inner_text("#count")) == (cost, "4 outcomes left")
    page.click("#accept")
    assert settled(page, 2).inner_text("#count") == "1 outcome left"
    choices, result = (downloaded(page, button, tmp_path) for button in ("#save", "#download"))
    assert dl.load(result) == dl.evolve(dl.load(WIVES[0]), WIVES[2], prefer=choices).kb


@pytest.mark.long
def test_like_individuals_together_or_alone(explore, write):
    kb = write("kb.dl", "".join(f"Employee(p{n})\nStudent(p{n})\n" for n in range(700)))
    prefer = write("own.prefer", "weight 2 predicate Student")
    page = explore(kb, "--add", "Employee ⊑ ¬Student", "--prefer", prefer)
    assert page.inner_text("#count") == "2^700 outcomes"
    assert set(page.locator(".share").all_inner_texts()) == {"kept in 50%"}
    keep = page.locator(".row.gone .keep")
    assert keep.inner_text() == "keep 1,400"
    page.keyboard.press("a")
    assert keep.inner_text() == "keep 701"
    keep.click()
    assert settled(page, 1).inner_text("#count") == "2^699 outcomes left"
    page.keyboard.press("a")
    keep.click()
    assert settled(page, 2).inner_text("#count") == "1 outcome left"
    assert page.inner_text("#cost") == "1,400"
    for key in "a", "/", *"employee p17":
        page.keyboard.press(key)
    page.locator("#found .row", has_text="Employee(p17)").locator(".side").last.click()
    assert "stays Student(p17)" in settled(page, 3).inner_text("#forced")


def test_labels_show_and_stay_text(explore, write, tmp_path):
    markup = "</script><img src=x onerror=alert(1)>"
    turtle = f"""@prefix : <http://example.org/> .
        @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
        :C1 rdfs:label "{markup}" ; rdfs:subClassOf :C2 . :C2 rdfs:subClassOf :C3 ."""
    problem = write("<i>kb.owl", turtle), "--add", ":C1 ⊑ ¬:C3", "--basis", "asserted"
    page = explore(*problem)
    assert f"'{markup}' ⊑ :C2" in page.inner_text("#conflicts")
    assert ":C1 ⊑ :C2" not in page.inner_text("#conflicts") and not page.locator("img, i").count()
    page.check("#identifiers")
    assert ":C1 ⊑ :C2" in page.inner_text("#conflicts")
    result = downloaded(page, "#download", tmp_path)
    assert result.name == "result.ttl" and dllite("check", result).exit_code == 0
    assert markup not in explore(*problem, "--no-labels").inner_text("body")


@pytest.mark.long
def test_whole_axioms_are_decided_as_one_and_their_losses_are_shown(explore, write, tmp_path):
    problem = write("kb.dl", "A ⊑ B ⊓ C\nB ⊑ D\nE ⊑ A"), "--add", "C ⊑ ¬D", "--whole-axioms"
    page = explore(*problem, "--keep", "B ⊑ D")
    assert "6 subsumptions on 2 classes no longer follow" in page.inner_text("#change")
    page = explore(*problem)
    page.locator("#conflicts .row", has_text="A ⊑ B; A ⊑ C").locator(".side").last.click()
    settled(page, 1)
    choices = downloaded(page, "#save", tmp_path)
    assert dllite_json("evolve", *problem, "--prefer", choices)["removed"] == ["A ⊑ B", "A ⊑ C"]
