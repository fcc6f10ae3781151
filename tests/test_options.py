"""No option is ignored: each changes what a command does, is refused, or gets a warning."""

import warnings
from functools import cache
from pathlib import Path

import pytest
from typer.main import get_command

import dllite_asp as dl
from dllite_asp.cli import app
from tests.conftest import dllite, dllite_json, spelt

FILES = {
    "kb.dl": "A ⊑ B\nB ⊑ C\nC ⊑ ¬D\nA ⊑ ∃p\nA(a)\nE(a)\nE(b)\nq(a, b)\nF ⊑ C\nF(a)\nA(c)\nq(c, d)",
    "more.dl": "A ⊑ C\nG(g)",
    "twice.dl": "A ⊑ C\nA ⊑ ¬E",
    "many.dl": "\n".join(f"X(x{n})\nY(x{n})" for n in range(4)),
    "new.dl": "H ⊑ E ⊓ A\nH(h)",
    "whole.dl": "A ⊑ G ⊓ I\nG ⊑ C",
    "fact.dl": "E(h)",
    "denial.dl": "¬A(a)",
    "goal.dl": "E(b)",
    "clash.dl": "A ⊑ ¬B\nA(a)\nB(a)",
    "empty.dl": "Z ⊑ ¬Z",
    "carried.dl": "rdf t rdf:type owl:TransitiveProperty",
    "keep.prefer": "keep A(a)",
    "drop.prefer": "drop E(b)",
    "none.lp": ":- not impossible.",
    "query.txt": "ans(?x) :- A(?x)",
}
QUERY = "--query", "ans(?x) :- A(?x)\nans(?y) :- C(?x), q(?x, ?y)"
AXIOM, FACT = ("--add", "A ⊑ ¬C"), ("--add", "D(a)")
MODES = [
    *(("evolve", *AXIOM, "--semantics", name) for name in ("bold", "widtio")),
    *(("evolve", *FACT, "--semantics", name) for name in ("careful", "model-approx")),
    ("repair", "clash.dl"),
    ("update", *FACT),
    ("update", *AXIOM),
    ("erase", "--that", "B(a)"),
    ("forget", "--concept", "B"),
    ("compare", *FACT),
    ("outcomes", "many.dl", *AXIOM, "--add", "X ⊑ ¬Y"),
    ("outcomes", *AXIOM, "--count"),
    ("outcomes", *AXIOM, "--sample", "3"),
    ("contract", "--that", "A ⊑ C"),
    ("contract", "--that", "A ⊑ C", "--all"),
    ("query", *QUERY),
    ("query", *QUERY, "--rewriting"),
    ("query", *QUERY, *AXIOM, "--across", "some"),
    ("query", *QUERY, *AXIOM, "--counterexample", "a"),
    ("contains", "--query", "ans(?x) :- A(?x)", "--in", "ans(?x) :- C(?x)"),
    ("check",),
    ("entails", "--that", "C(a)"),
    ("diff", "more.dl"),
    ("explain", "twice.dl", *AXIOM),
    ("explain", "more.dl", "--that", "C(a)"),
    ("conflicts", "twice.dl", *AXIOM),
    ("conflicts", "twice.dl", *AXIOM, "--to", "wcnf"),
    ("encode", *AXIOM),
    ("closure",),
    ("convert",),
]
"""A command with the arguments that set its way of working. `kb.dl` is its first input."""
TRIALS = {
    "--new": ["new.dl", "clash.dl", "denial.dl"],
    "--add": ["H(h)", "¬A(a)", "H ⊑ A"],
    "--goal": ["fact.dl", "goal.dl"],
    "--that": ["E(h)", "E(b)"],
    "--concept": ["E"],
    "--semantics": ["widtio", "bold"],
    "--keep": ["X(x)"],
    "--drop": ["E(b)"],
    "--prefer": ["drop.prefer"],
    "--preferred": ["pareto"],
    "--rules": ["none.lp"],
    "--protect": ["abox", "tbox", "none"],
    "--basis": ["asserted", "closure"],
    "--require": ["consistency", "coherence"],
    "--output": ["out.dl", "out.csv"],
    "--to": ["ttl"],
    "--timeout": ["0"],
    "--limit": ["1"],
    "--sample": ["1"],
    "--best": ["1"],
    "--questions": ["1"],
    "--seed": ["1"],
    "--fate": ["A(a)"],
    "--html": ["out.html"],
    "--query": ["ans(?x) :- D(?x)", "ans(?x) :- E(?x)"],
    "--query-file": ["query.txt"],
    "--in": ["ans(?x) :- D(?x)"],
    "--across": ["common"],
    "--counterexample": ["b"],
    "--catalog": ["missing.xml"],
    "--reasoner": ["hermit"],
    "--certificate": ["out.json"],
    "--rejected": ["out.tsv"],
    "--operator": ["nowhere:revise"],
    "--since": ["more.dl"],
}
"""For each option that takes a value, some of which one has to make a difference."""
SETTINGS = {
    "--strict": ["carried.dl"],
    "--full-owl": ["carried.dl"],
    "--require": ["empty.dl"],
    "--whole-axioms": ["whole.dl"],
    "--across": ["clash.dl"],
    "--without-protected": ["--protect", "more.dl", "-o", "out.dl"],
}
"""Further inputs, without which an option would rightly make no difference."""
UNSEEN = {
    ("--full",),
    # These say how to print, and `test_display.py` has inputs for them.
    *zip(("--no-labels", "--manchester", "--quiet", "--all-warnings")),
    # It needs a broken input, and `test_dumps.py` has those.
    ("--skip-bad-lines",),
    ("--strict", "diff"),
    ("--semantics", "careful"),
    ("--semantics", "model-approx"),
}
"""Options, alone or with words of a mode, that leave no trace on these inputs."""


@pytest.fixture
def files(write, tmp_path, monkeypatch):
    for name, text in FILES.items():
        write(name, text)
    monkeypatch.chdir(tmp_path)


def run(command, *arguments):
    result = dllite(command, "kb.dl", *arguments)
    written = [(path.name, path.read_bytes()) for path in Path().glob("out.*")]
    for name, _ in written:
        Path(name).unlink()
    return result.exit_code, result.stdout, result.stderr, written


def options_of(command):
    parameters = get_command(app).commands[command].params
    return [each for each in parameters if each.param_type_name == "option"]


def test_every_command_that_reasons_has_a_mode():
    others = {"generate", "experiment", "explore", "models", "verify", "postulates"}
    assert set(get_command(app).commands) - others == {mode[0] for mode in MODES}


@pytest.mark.parametrize("mode", MODES, ids=" ".join)
@pytest.mark.long
def test_every_option_leaves_a_trace(mode, files):
    once = cache(run)
    assert once(*mode)[0] in (0, 1)
    ignored = []
    for option in options_of(mode[0]):
        name = option.opts[0]
        excused = any(first == name and set(rest) <= set(mode) for first, *rest in UNSEEN)
        if excused or (option.is_flag and name in mode):
            continue
        trials = [[name]] if option.is_flag else [[name, value] for value in TRIALS[name]]
        plains = mode, (*mode, *SETTINGS.get(name, ()))
        if all(run(*plain, *trial) == once(*plain) for plain in plains for trial in trials):
            ignored.append(name)
    assert ignored == []


@pytest.mark.parametrize(
    ("arguments", "warning"),
    [
        (["update", *FACT, "--prefer", "level.prefer"], "no effect on an update by facts"),
        (["update", *AXIOM, "--prefer", "level.prefer"], "only break its ties"),
        (["evolve", *AXIOM, "--semantics", "widtio", "--prefer", "level.prefer"], "--optimal"),
        (["query", *QUERY, *AXIOM, "--across", "some", "--prefer", "level.prefer"], "--optimal"),
        (["evolve", *AXIOM, "--confidence"], "without an alignment"),
        (["evolve", *AXIOM, "--lossy"], "--lossy has no effect without -o"),
        (["evolve", *AXIOM, "--without-protected"], "--without-protected has no effect without -o"),
        (["check", "--markdown"], "--markdown has no effect beside --json"),
        (["evolve", *AXIOM, "--protect", "none", "--protect", "abox"], "none has no effect"),
        (["outcomes", *AXIOM, "--seed", "0"], "--seed has no effect without --sample"),
        (["contract", "--that", "A ⊑ C", "--seed", "2"], "--seed has no effect"),
        (["outcomes", *AXIOM, "--optimal", "--html", "out.html"], "no effect on the page"),
        (["query", *QUERY, "--require", "coherence"], "--require has no effect without --across"),
        (["query", *QUERY, "--rewriting", "--across", "some"], "no effect on the rewriting"),
        (["query", *QUERY, *AXIOM, "--counterexample", "a", "--across", "some"], "--across has no"),
    ],
)
def test_an_idle_option_gets_a_warning(arguments, warning, files, write):
    write("level.prefer", "level 1 assertion A ⊑ B")
    (said,) = dllite_json(arguments[0], "kb.dl", *arguments[1:])["warnings"]
    assert warning in said


@pytest.mark.parametrize("mode", MODES, ids=" ".join)
def test_no_default_gets_a_warning(mode, files):
    assert "no effect" not in run(*mode)[2]


@pytest.mark.parametrize(
    "arguments",
    [
        ["query", *QUERY, "--rewriting", "-o", "out.csv"],
        ["query", *QUERY, "--rewriting", "--counterexample", "a"],
        ["contract", "--that", "A ⊑ C", "--count", "--to", "ttl"],
    ],
)
def test_an_output_that_would_not_be_given_is_refused(arguments, files):
    code, shown, error, written = run(*arguments)
    assert (code, shown, written) == (2, "", []) and error.startswith("error: ")


@pytest.mark.parametrize(
    ("line", "warning"),
    [
        ("level 1 individual nobody", "no fact is about nobody"),
        ("weight 2 assertion B(b)", r"B\(b\) has no effect: it is no candidate"),
        ("weight 2 derived", "no effect on the asserted basis"),
        ("keep role p", "names no assertion"),
    ],
)
def test_a_preference_that_selects_nothing_gets_a_warning(line, warning):
    with pytest.warns(dl.Caveat, match=warning):
        dl.repair(dl.parse(FILES["clash.dl"]), prefer=line)


def test_preferences_that_count_get_no_warning():
    prefer = "level 1 individual a\nweight 2 assertion A ⊑ C\nweight 3 derived"
    with warnings.catch_warnings(record=True, action="always") as said:
        dl.evolve(
            dl.parse(FILES["kb.dl"]), "A ⊑ ¬C", semantics="widtio", optimal=True, prefer=prefer
        )
    assert said == []


def test_an_update_by_facts_has_no_result_against_keep_and_drop():
    kb = dl.parse("A ⊑ ¬B\nA ⊑ C\nA(a)")
    with pytest.raises(dl.NoResult, match=r"does not keep A\(a\)") as refusal:
        dl.update(kb, "B(a)", prefer="keep A(a)")
    assert spelt(refusal.value.conflict) == ["A ⊑ ¬B", "A(a)", "B(a)"]
    with pytest.raises(dl.NoResult, match=r"does not drop C\(a\)"):
        dl.update(kb, "B(a)", prefer="drop C(a)")
    with pytest.raises(dl.InputError, match="no candidate"):
        dl.update(kb, "B(a)", prefer="keep C(b)")
    change = dl.update(kb, "B(a)", prefer="keep C(a)\ndrop A(a)")
    assert spelt(change.kb.facts) == ["B(a)", "C(a)"]


@pytest.mark.parametrize("new", ["B(b)", "B ⊑ C"])
def test_an_approximation_does_not_lose_what_is_to_be_kept(new):
    with pytest.raises(dl.NoResult, match="does not keep ∃p"):
        dl.update(dl.parse("∃p(a)"), new, approximate=True, prefer="keep ∃p(a)")


@pytest.mark.parametrize("semantics", ["careful", "model-approx"])
def test_the_semantics_for_facts_insist_on_coherence_if_told_to(semantics):
    kb = dl.parse("Z ⊑ ¬Z\nA(a)")
    assert spelt(dl.evolve(kb, "B(a)", semantics=semantics).added) == ["B(a)"]
    with pytest.raises(dl.Incoherent):
        dl.evolve(kb, "B(a)", semantics=semantics, require="coherence")
    with pytest.raises(dl.InputError, match="require cannot be"):
        dl.evolve(kb, "B(a)", semantics=semantics, require="sense")


def test_a_result_can_leave_out_the_protected_files(files):
    arguments = "repair", "clash.dl", "--protect", "more.dl", "-o", "out.dl"
    for options, has_them in ([], True), (["--without-protected"], False):
        ((_, written),) = run(*arguments, *options)[3]
        assert (b"G(g)" in written) == has_them and b"E(b)" in written


def test_protected_knowledge_joins_a_plain_query():
    answers = dl.query(dl.parse("A(a)"), "ans(?x) :- B(?x)", protect=dl.parse("A ⊑ B"))
    assert answers == [("a",)]


def test_protected_knowledge_joins_a_rewriting(files):
    arguments = "--query", "ans(?x) :- E(?x)", "--protect", "new.dl", "--across", "every"
    assert "E* = E ∪ H" in dllite_json("query", "kb.dl", *arguments, "--rewriting")["rewriting"]
