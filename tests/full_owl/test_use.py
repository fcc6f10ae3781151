"""What a user sees of --full-owl: texts, choices, files, caveats and limits."""

import os
import shutil
import signal
import subprocess
import time
from pathlib import Path
from random import Random

import pytest

import dllite_asp as dl
from dllite_asp.explorer.dialogue import Dialogue
from dllite_asp.formats.carried import carried_axioms, with_carried
from dllite_asp.full_owl import reasoner
from dllite_asp.full_owl.ontology import Ontology
from dllite_asp.spaces.space import evolution_of
from tests.conftest import (
    ROOT,
    SHARED,
    dllite,
    dllite_json,
    needs_shared,
    seeds,
    spelt,
    start_dllite,
)
from tests.full_owl.cases import random_lines, text_of
from tests.reference import hermit

HEAD = """@prefix : <http://example.org/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
"""
PETS = f"""{HEAD}
:C1 a owl:Class ; rdfs:label "pet" ;
    owl:equivalentClass [ a owl:Class ; owl:unionOf (:Cat :Dog) ] .
:Cat a owl:Class . :Dog a owl:Class .
:Fish a owl:Class ; rdfs:subClassOf :C1 ; owl:disjointWith :Cat , :Dog .
"""
UNION = "'pet' SubClassOf :Cat or :Dog"
CONFERENCE = SHARED / "data" / "oaei-conference"


@pytest.fixture
def pets(write):
    return write("pets.ttl", PETS)


def knowledge(text):
    return dl.parse(text, full_owl=True)


def test_without_the_option_the_warning_points_to_it(pets):
    result = dllite("check", pets)
    assert result.exit_code == 0 and "--full-owl" in result.stderr
    refused = dllite("evolve", pets, "--add", "Cat SubClassOf Dog or Fish")
    assert refused.exit_code == 2 and "--full-owl" in refused.stderr
    assert "full_owl" not in dllite_json("repair", pets)


@pytest.mark.parametrize("command", ["check", "explain", "conflicts", "repair", "outcomes"])
def test_a_carried_axiom_is_shown_in_manchester_syntax_with_labels(pets, command):
    result = dllite(command, pets, "--full-owl", "--strict")
    assert UNION in result.stdout and not result.stderr
    assert result.exit_code == (command == "check")


def test_an_axiom_is_dropped_by_its_parts(pets, tmp_path):
    options = "--full-owl", "--drop", UNION, "-o", (out := tmp_path / "out.ttl")
    data = dllite_json("evolve", pets, *options)
    assert len(data["removed"]) == 1 and data["full_owl"] == {"proven": True, "caveats": []}
    assert dl.entails(left := dl.load(out), "Cat ⊑ C1\nDog ⊑ C1") and not left.document.carried
    kept = dllite_json("outcomes", pets, "--full-owl", "--keep", data["removed"][0], "--count")
    assert kept["count"] == "3"


def test_a_dropped_axiom_can_be_given_back(pets):
    change = dl.evolve(dl.load(pets), prefer=f"drop {UNION}", full_owl=True)
    back = dl.evolve(change.kb, change.removed, full_owl=True)
    assert back.added == change.removed and len(back.removed) == 1


@pytest.mark.parametrize(
    "line",
    [
        "A SubClassOf p only (B or not C)",
        "(p some B) and C SubClassOf A",
        "p o q o p SubPropertyOf q",
        "A HasKey u, p",
        "HasKey(A (p) (u))",
        "A SubClassOf u some xsd:integer[>= 5, <= 9]",
        'A SubClassOf u only {1, "two"}',
        "A SubClassOf u max 1 xsd:string",
        "A SubClassOf p value b",
        "A SubClassOf {a, b}",
        "A SubClassOf p Self",
        "a SameAs b",
        "u Domain A or B",
        "a Type inverse p max 2 A",
        "Transitive: p",
    ],
)
def test_any_axiom_can_be_given_and_reads_back(line, tmp_path):
    context = dl.parse("role p, q\nattribute u")
    (part,) = with_carried(new := dl.parse(line, context, full_owl=True))
    assert with_carried(dl.parse(str(part), context, full_owl=True)) == [part]
    for suffix in "ttl", "ofn", "dl":
        dl.save(context | new, path := tmp_path / f"kb.{suffix}")
        assert with_carried(dl.load(path)) == [part]


@needs_shared
@pytest.mark.parametrize("name", ["real-world/pizza.owl", "oaei-conference/edas.owl"])
def test_the_carried_parts_of_real_files_read_back(name):
    parts = set(carried_axioms(kb := dl.load(SHARED / "data" / name)))
    assert set(with_carried(dl.parse("\n".join(map(str, parts)), kb, full_owl=True))) == parts


@pytest.mark.parametrize(
    ("protect", "removed"),
    [
        ("auto", {"a Type B or C", "¬B(a)"}),
        ("abox", {"C SubClassOf B or D", "A ⊑ ¬D"}),
        ("none", {"a Type B or C", "¬B(a)", "C SubClassOf B or D", "A ⊑ ¬D"}),
    ],
)
def test_protection_covers_carried_parts(protect, removed):
    kb = knowledge("C SubClassOf B or D\nA ⊑ ¬D\na Type B or C\n¬B(a)")
    assert set(spelt(dl.outcomes(kb, "A(a)", protect=protect, full_owl=True).fates())) == removed


def test_what_is_imported_counts_and_stays(write):
    header = "<http://example.org/{}> a owl:Ontology"
    write("base.ttl", f"{PETS}{header.format('base')} .".replace("rdfs:subClassOf :C1 ;", ""))
    own = f"{header.format('own')} ; owl:imports <http://example.org/base> ."
    kb = dl.load(write("own.ttl", f"{HEAD}{own} :Fish rdfs:subClassOf :C1 ."))
    (only,) = dl.outcomes(kb, full_owl=True)
    assert spelt(only.removed) == ["<http://example.org/Fish> ⊑ <http://example.org/C1>"]


def test_a_hopeless_protected_part_is_explained_or_tolerated(pets):
    more, protected = knowledge("Eel ⊑ ¬Cat\nEel ⊑ ¬Dog\nEel SubClassOf Cat or Dog"), dl.load(pets)
    with pytest.raises(dl.NoResult) as error:
        dl.repair(more, protect=protected, full_owl=True)
    assert len(error.value.conflict) == 4
    change = dl.repair(more, protect=protected, require="relative-coherence", full_owl=True)
    assert change.cost == 1 and change.optimal


def test_different_individuals_count_though_dl_lite_needs_none(write):
    lines = ["SubClassOf(:A ObjectOneOf(:a))", "ClassAssertion(:A :b)"]
    for more, consistent in ([], True), (["DifferentIndividuals(:a :b)"], False):
        kb = dl.load(write("kb.ofn", text_of(lines + more)))
        assert dl.check(kb, full_owl=True).consistent == consistent


def test_leaving_owl_2_dl_is_a_conflict_or_is_named():
    kb = knowledge("Transitive: p\nA SubClassOf q max 1")
    change = dl.repair(dl.parse("p ⊑ q", kb), protect=kb, full_owl=True)
    assert (
        spelt(change.removed) == ["p ⊑ q"] and "OWL 2 DL" in change.why(*change.removed).reason[0]
    )
    assert "not in OWL 2 DL: q" in dl.check(change.before, full_owl=True).caveats[0]


@pytest.mark.parametrize(
    ("text", "caveat"),
    [
        ("A HasKey p\nA(a)", "cannot take"),
        ("attribute u\nrange u xsd:gYear\nA SubClassOf u min 2", "left out"),
    ],
)
def test_what_the_reasoner_leaves_out_is_said(text, caveat, tmp_path):
    dl.save(kb := knowledge(f"{text}\nB ⊑ ¬B"), path := tmp_path / "kb.ttl")
    change = dl.repair(kb, full_owl=True)
    assert not change.optimal and caveat in change.caveats[0]
    dl.save(dl.outcomes(kb, full_owl=True), page := tmp_path / "page.html")
    assert caveat in page.read_text()
    for command, key in ("repair", "optimal"), ("outcomes", "exact"), ("conflicts", "complete"):
        data = dllite_json(command, path, "--full-owl")
        assert not (data[key] or data["full_owl"]["proven"])
        report = dllite(command, path, "--full-owl", "--quiet").stdout
        assert caveat in report and "is coherent" not in report


def test_why_something_follows(pets):
    kb = dl.load(pets) - dl.parse("Fish ⊑ ¬Dog", dl.load(pets))
    goals = "Fish ⊑ Dog\nFish SubClassOf Dog or Cat\nDog ⊑ Fish"
    assert [list(map(len, each)) for each in dl.justify(kb, goals, full_owl=True).values()] == [
        [],
        [3],
        [2],
    ]


def test_rules_can_name_a_carried_axiom(pets):
    space = dl.outcomes(dl.load(pets), rules=f':- kept("{UNION}").', full_owl=True)
    assert space.count() == 1


def test_a_dialogue(pets):
    dialogue = Dialogue(evolution_of(dl.outcomes(dl.load(pets), full_owl=True)))
    ((union,),) = [[a for a in card.conflict if " or " in str(a)] for card in dialogue.now.cards]
    for keep, count in (True, 3), (False, 1):
        dialogue.decide([union], keep)
        for _, _, chore in dialogue.chores():
            chore()
        assert (union in dialogue.now.change.removed) != keep and dialogue.now.count == count


def test_an_alignment_cannot_hide_that_an_ontology_has_changed(pets, tmp_path):
    result = dllite("evolve", pets, "--full-owl", "--drop", UNION, "-o", tmp_path / "out.tsv")
    assert result.exit_code == 2 and not (tmp_path / "out.tsv").exists()


def test_without_the_extra_it_says_how_to_install_it(pets, monkeypatch):
    monkeypatch.setattr(reasoner, "find_spec", lambda _: None)
    for command in "check", "repair", "explain":
        for name, extra in ("rustdl", "owl"), ("hermit", "hermit"):
            result = dllite(command, pets, "--full-owl", "--reasoner", name)
            assert result.exit_code == 2 and f"dllite-asp[{extra}]" in result.stderr


def stalling(write, code="import time; time.sleep(600)"):
    """A folder in which rustdl is a module that does `code` for any question."""
    return str(write("rustdl.py", f"def __getattr__(name):\n    {code}").parent)


def test_time_ends_the_reasoner_and_the_result_says_so(pets, write, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", stalling(write))
    data = dllite_json("repair", pets, "--full-owl", "--timeout", "0.5", exit_code=3)
    assert data["timed_out"] and not (data["optimal"] or data["full_owl"]["proven"])


def test_a_reasoner_that_dies_proves_nothing(pets, write, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", stalling(write, "import os; os._exit(9)"))
    report = dllite("check", pets, "--full-owl").stdout
    assert "No conflict was found" in report and "The reasoner failed" in report


def test_ctrl_c_ends_the_reasoner(pets, write, tmp_path, monkeypatch):
    code = f"import os, time; open({str(tmp_path / 'pid')!r}, 'w').write(f'{{os.getpid()}} '); "
    monkeypatch.setenv("PYTHONPATH", f"{stalling(write, code + 'time.sleep(600)')}:{ROOT}")
    process = start_dllite("check", pets, "--full-owl")
    while not ((tmp_path / "pid").exists() and (pid := (tmp_path / "pid").read_text())):
        assert process.poll() is None
        time.sleep(0.02)
    process.send_signal(signal.SIGINT)
    process.communicate(timeout=60)
    assert process.returncode == 130
    with pytest.raises(ProcessLookupError):
        os.kill(int(pid), 0)


def processes():
    """The id, the parent's id and the command of each process that runs."""
    command = ["ps", "-A", "-ww", "-o", "pid=,ppid=,stat=,args="]
    rows = (
        line.split(None, 3) for line in subprocess.check_output(command, text=True).splitlines()
    )
    return [(int(pid), int(parent), text) for pid, parent, state, text in rows if state[0] != "Z"]


@pytest.mark.skipif(not shutil.which("ps"), reason="ps is not installed")
@pytest.mark.parametrize("name", ["rustdl", "hermit"])
def test_a_busy_reasoner_ends_with_a_caller_that_is_killed(name, write, monkeypatch):
    """HermiT takes very long to see that 30 pigeons do not fit into 29 holes."""
    monkeypatch.setenv("PYTHONPATH", f"{stalling(write)}:{ROOT}")
    bounds = (
        f"SubClassOf(:A Object{each})"
        for each in ("MinCardinality(30 :p)", "MaxCardinality(29 :p)")
    )
    path = write("kb.ofn", text_of(bounds))
    caller = start_dllite("check", path, "--full-owl", "--reasoner", name, "--timeout", "600")
    family = {caller.pid: ""}
    while len(family) < 3:
        assert caller.poll() is None
        family |= {pid: text for pid, parent, text in processes() if parent in family}
    caller.kill()
    caller.communicate()
    for _ in range(600):
        if not (left := family.keys() & {pid for pid, _, _ in processes()}):
            break
        time.sleep(0.05)
    assert not left and not Path([*family.values()][-1].split()[-1]).exists()


def test_the_reasoner_gets_only_the_module_and_no_name(write):
    text = f"{PETS}<http://example.org/o> owl:imports <http://127.0.0.1:9/absent> ."
    ontology = Ontology(
        dl.load(write("kb.ttl", f"{text} :Car rdfs:subClassOf :Vehicle .")),
        reasoner.ENGINES["rustdl"],
    )
    given = ontology.text(ontology.numbers.values())
    assert "Car" not in str(ontology.assertions) and "Union" in given
    assert not any(word in given for word in ("Import", "example", "127.0"))


@seeds(100)
def test_the_simpler_text_is_coherent_if_the_whole_is(seed, write):
    dice = Random(seed)
    lines = random_lines(
        dice,
        9,
        more=["ObjectPropertyRange(:q {A})", "ObjectPropertyDomain(:q {A})"] * 2
        + ["SubClassOf({A} ObjectSomeValuesFrom(:q {B}))"] * 6,
    )
    if any("Transitive" in line for line in lines):
        lines = [line for line in lines if not ("Cardinality" in line or "Functional" in line)]
    ontology = Ontology(dl.load(write("kb.ofn", text_of(lines))), reasoner.ENGINES["rustdl"])
    empty = hermit.empty_classes(ontology.simpler_text(ontology.numbers.values()))
    is_coherent = empty is not None and all(iri.split(":C")[1][0] in "Oi" for iri in empty)
    assert is_coherent == (hermit.empty_classes(text_of(lines)) == set())


@needs_shared
def test_an_alignment_that_dl_lite_leaves_incoherent(tmp_path):
    kb = dl.load(CONFERENCE / "alignments" / "aroma-confof-edas.rdf")
    protect = [CONFERENCE / "confOf.owl", CONFERENCE / "edas.owl"]
    for full_owl in False, True:
        change = dl.repair(kb, protect=protect, full_owl=full_owl)
        dl.save(change, path := tmp_path / "merged.ofn")
        assert (hermit.empty_classes(path.read_text()) == set()) == full_owl
        assert ["take the cell" in each for each in change.caveats] == [True] * full_owl
