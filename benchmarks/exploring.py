"""Large spaces: counts, samples and shares, dialogues by questions, and clicks in the explorer."""

import json
import math
import signal
import subprocess
import sys
import time
from functools import partial
from random import Random
from statistics import median
from urllib.request import ProxyHandler, Request, build_opener

from data import SHARED
from entangled import HARD, REAL, on_public_data, with_noise
from measuring import dllite, figures, in_turns, row, table

import dllite_asp as dl

_ATHLETES = REAL / "dbpedia-coherent.dl", "--new", REAL / "dbpedia-athlete.dl"
_BUILDINGS = REAL / "dbpedia-coherent.dl", "--new", REAL / "dbpedia-building.dl"
_DENSE = HARD / "anatomy-dense.dl", "--protect", REAL / "anatomy.dl"
_DIALOGUES = 20
_CLICKS = 12


def _magnitude(answer):
    digits = answer["count"]
    rounded = f"{digits[0]}.{digits[1:3]} × 10^{len(digits) - 1}"
    size = f"{int(digits):,}" if len(digits) < 13 else rounded
    return f"{size}, exact" if answer["exact"] else f"at least {size}"


@on_public_data
def counts(university):
    facts = SHARED / "data/dbpedia-conflicts/dbr_n1e04_p3e-01.csv"
    tolerant = "--protect", "tbox", "--require", "consistency"
    problems = [
        ("The repairs of DBpedia", [REAL / "dbpedia.dl"], None),
        (
            "Its 10,000 facts",
            [SHARED / "data/real-world/dbo-snapshots.ttl", facts, *tolerant],
            None,
        ),
        *((f"{percent} % noise", with_noise(university, percent), None) for percent in (5, 20)),
        ("The dense anatomy alignment", _DENSE, None),
        ("DBpedia by the athletes", _ATHLETES, 9),
        ("DBpedia by the buildings", _BUILDINGS, 9),
        (
            "cmt and ekaw by their mappings",
            [REAL / "cmt-ekaw.dl", "--new", REAL / "cmt-ekaw-mappings.dl"],
            9,
        ),
        ("DBpedia by the buildings", _BUILDINGS, None),
    ]
    table("`outcomes --count`", "Problem", "Limit", "Count", "Time", "Ten samples", "Uniform")
    for title, problem, seconds in problems:
        limit = ("--timeout", seconds) if seconds else ()
        counted = dllite("outcomes", *problem, "--count", *limit, "--json", repeats=1, exits=(0, 3))
        drawn = dllite("outcomes", *problem, "--sample", 10, "--json", repeats=1)
        row(
            title,
            f"{seconds} s" if seconds else "",
            _magnitude(json.loads(counted.output)),
            figures(counted)[0],
            figures(drawn)[0],
            "yes" if json.loads(drawn.output)["uniform"] else "no",
        )


@on_public_data
def shares(university):
    everyone = university.tbox, university.facts(13), "--new", university.new_axiom
    problems = {
        "5 % noise": with_noise(university, 5),
        "20 % noise": with_noise(university, 20),
        "The repairs of DBpedia, extract": [REAL / "dbpedia.dl"],
        "Those of the whole": [SHARED / "data/real-world/dbo-snapshots.ttl"],
        "2^6955 outcomes": (*everyone, "--protect", "tbox"),
    }
    columns = "Candidates", "`--count`", "`--shares`", "Memory", "Ratio"
    table("All shares", "Problem", *columns)
    for title, problem in problems.items():
        counted, shared = in_turns(
            *(
                partial(dllite, "outcomes", *problem, each, "--json", repeats=1)
                for each in ("--count", "--shares")
            )
        )
        candidates = len(json.loads(shared.output)["shares"])
        row(title, f"{candidates:,}", figures(counted)[0], *figures(shared, counted))


def _answers_until(space, dropped, choose):
    answers = 0
    while candidate := choose(space):
        space = space.narrow(**{"drop" if candidate in dropped else "keep": candidate})
        answers += 1
    assert [set(outcome.dropped) for outcome in space] == [dropped]
    return answers


def _first_question(space):
    return next((question.candidate for question in space.questions(1)), None)


@on_public_data
def dialogues(_):
    """No order of yes-or-no questions takes fewer answers, on average, than log₂ of the count."""
    dice = Random(0)

    def any_open(space):
        still_open = [each for each, fate in space.fates().items() if fate == "sometimes"]
        return dice.choice(still_open) if still_open else None

    def repairs(name):
        return dl.outcomes(dl.load(REAL / f"{name}-mappings.dl"), protect=REAL / f"{name}.dl")

    spaces = {
        "cmt and ekaw: repair the mappings": repairs("cmt-ekaw"),
        "conference and edas: repair the mappings": repairs("conference-edas"),
        "Anatomy: repair the mappings": repairs("anatomy"),
        "DBpedia: repair": dl.outcomes(dl.load(REAL / "dbpedia.dl")),
    }
    columns = "Open", "log₂ of the count", "By `--questions 1`", "In a random order", "A question"
    table("Answers until one outcome is left", "Problem", *columns)
    for title, space in spaces.items():
        count, sample = space.count(), space.sample(_DIALOGUES)
        assert count.exact and sample.uniform
        targets, start = [set(outcome.dropped) for outcome in sample], time.perf_counter()
        asked = sum(_answers_until(space, target, _first_question) for target in targets)
        seconds = (time.perf_counter() - start) / asked
        blind = sum(_answers_until(space, target, any_open) for target in targets)
        means = (
            f"{each:.1f}" for each in (math.log2(count), asked / _DIALOGUES, blind / _DIALOGUES)
        )
        row(title, list(space.fates().values()).count("sometimes"), *means, f"{seconds:.2f} s")


def _click_times(address):
    """Each click turns a candidate round, and comes at once, while the slow figures are running."""
    origin, _, token = address.partition("/?token=")
    opener, dice = build_opener(ProxyHandler({})), Random(0)

    def ask(action, **given):
        request = Request(f"{origin}/{action}", json.dumps(given).encode(), {"X-Token": token})
        return json.load(opener.open(request))

    def wait_for(key, state):
        while state[key] is None:
            state = ask("state", after=state["version"])
        return state

    state = ask("state", after=-1)
    for _ in range(_CLICKS):
        state = wait_for("forced", state)
        rows = [r for card in state["cards"] for r in card["rows"] if not r["chosen"]]
        if not (rows := [each for each in rows if each.get("other", True)]):
            return
        turned, start = dice.choice(rows), time.perf_counter()
        answer = "drop" if turned["kept"] else "keep"
        state = wait_for("rescued", ask("decide", id=turned["id"], answer=answer, together=True))
        yield time.perf_counter() - start, state["price"]["proven"]


@on_public_data
def clicks(university):
    everyone = university.tbox, university.facts(13), "--new", university.new_axiom
    problems = {
        "DBpedia by the athletes": _ATHLETES,
        "The dense anatomy alignment": _DENSE,
        "2^6955 outcomes": (*everyone, "--protect", "tbox"),
    }
    columns = "Until the page", "Clicks", "Proven at once", "Median", "Slowest"
    table("From a click to the new result, with its rescue", "Problem", *columns)
    for title, problem in problems.items():
        command = [sys.executable, "-m", "dllite_asp", "explore", *problem, "--no-browser", "-q"]
        start = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            try:
                address, ready = process.stdout.readline().strip(), time.perf_counter() - start
                times, proven = zip(*_click_times(address), strict=True)
            finally:
                process.send_signal(signal.SIGINT)
        seconds = (f"{each:.2f} s" for each in (median(times), max(times)))
        row(title, f"{ready:.1f} s", len(times), sum(proven), *seconds)
