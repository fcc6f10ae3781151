"""The files of rules are plain ASP, and declare what Python gives them and reads from them."""

import re
from collections import Counter, defaultdict
from functools import cache

import clingo
import pytest
from clingo import ast

import dllite_asp as dl
from dllite_asp.asp import atoms, solver, templates
from dllite_asp.asp.templates import ENCODINGS
from tests.conftest import EXAMPLES
from tests.thresholds import LOW

FILES = sorted(ENCODINGS.rglob("*.lp"))
MACROS = sorted(ENCODINGS.rglob("*.jinja"))


def statements(text):
    found = []
    ast.parse_string(text, found.append)
    return found


def declared(text):
    kind = ast.ASTType.Defined
    return [(each.name, each.arity) for each in statements(text) if each.ast_type == kind]


def shown(text):
    return set(re.findall(r"#show (\w+)", text))


@pytest.mark.parametrize("path", FILES, ids=lambda path: str(path.relative_to(ENCODINGS)))
def test_clingo_takes_the_file_as_it_stands(path):
    control = clingo.Control(logger=lambda *_: None)
    control.load(str(path))
    control.ground([("base", [])])
    assert path.read_text("utf-8").startswith("% ")


def test_each_input_is_declared_in_one_file():
    times = Counter(each for path in FILES for each in declared(path.read_text("utf-8")))
    assert len(times) > 80 and [each for each in times if times[each] > 1] == []


@pytest.mark.parametrize("path", MACROS, ids=lambda path: path.name)
def test_the_programs_hold_no_rule(path):
    outside_jinja = re.sub(r"(?s)\{\{.*?\}\}|\{%.*?%\}|\{#.*?#\}", "", path.read_text("utf-8"))
    assert not outside_jinja.strip() and "|" not in path.read_text("utf-8")


def run_every_program():
    wives, axiom = dl.load(EXAMPLES / "wives.dl"), "Priest ⊑ ¬Subsidised"
    levels = {"prefer": "prefer asserted over derived"}
    for options in {}, {"drop": "Priest(adam)"}, {"rules": EXAMPLES / "wives.lp", "optimal": True}:
        assert dl.evolve(wives, axiom, **options).kb
        dl.evolve(wives, axiom, semantics="widtio", **options).why(*dl.parse("Priest ⊑ Subsidised"))
        dl.query(wives, "ans(?x) :- Cleric(?x)", axiom, across="some", **options)
        dl.encode(wives, axiom, **options)
    for preferred in "global", "completion":
        dl.outcomes(wives, axiom, preferred=preferred, **levels).count()
    space = dl.outcomes(wives, axiom)
    space.sample(2), space.best(3), space.questions(2), space.fates(), space.optimal().count()
    dl.outcomes(wives, axiom, rules=":- dropped(X), kept(X).").shares(), space.shares()
    dl.query(wives, "ans(?x) :- Cleric(?x)", axiom, across="share")
    dl.evolve(wives, axiom, optimal=True, timeout=600), dl.evolve(wives, axiom, basis="asserted")
    dl.counterexample(wives, "ans(?x) :- Cleric(?x)", "adam", axiom)
    dl.query(wives, "ans(?x) :- hasHusband(?x, ?y)", "Single(john)", across="every")
    dl.query(wives, "ans(?x) :- hasHusband(?x, ?y), hasHusband(?z, ?y)")
    dl.explain(wives, axiom), dl.closure(wives), dl.forget(wives, "Cleric")
    dl.update(wives, axiom).kb, dl.update(wives, "Single(john)").kb
    assert dl.evolve(wives, "Single(john)", semantics="careful").kb
    triggering = dl.parse("funct p\nA ⊑ ∃p\nB ⊑ ¬∃p⁻\nA(a)\np(a, b)")
    dl.evolve(triggering, "B(b)", semantics="model-approx")
    dl.forget(dl.parse("A ⊓ B ⊑ C\nC ⊑ D"), "C")
    dl.repair(dl.parse("A ⊑ ¬B\nA(a)\nB(a)"))
    merging = dl.parse("funct p\nA ⊑ B\nC ⊑ ¬A\np(a, _:x)\np(a, b)\nA(_:x)")
    assert dl.evolve(merging, "C(b)").kb and dl.outcomes(merging, "C(b)").count()
    rescuing = dl.parse("funct p\nA ⊑ B\np(a, _:x)\np(a, b)\nA(b)")
    assert dl.evolve(rescuing, "¬A(b)").rescued
    assert dl.evolve(dl.parse("A ⊑ B\nB ⊑ C\nA ⊓ D ⊑ E\nC ⊑ ¬F"), "A ⊑ ¬B").kb
    small = dl.parse("A ⊑ ¬B\n∃p ⊑ A\np(a, a)")
    for options in {}, {"unit": "symbols"}, {"order": "count"}, {"scope": "global"}:
        dl.models(small, "B(a)", **options)
    beyond = dl.parse("A ⊑ ¬B\nA ⊑ B\nA SubClassOf p only C\nA ⊑ ∃p.D\nC ⊑ ¬D", full_owl=True)
    dl.repair(beyond, full_owl=True), list(dl.outcomes(beyond, full_owl=True))


def test_python_gives_what_is_declared_and_reads_what_is_shown(monkeypatch):
    for constant in LOW:
        if not constant.endswith("MOST_TURNS"):
            monkeypatch.setattr(constant, LOW[constant])
    rules, given, read, files = defaultdict(str), defaultdict(str), defaultdict(set), set()
    add, paste, solve = clingo.Control.add, templates._files, solver.Search._on_model
    assembled, controls = templates._assembled.__wrapped__, {}

    def marked(name, **switches):
        return f"% {name}\n{assembled(name, **switches)}\n%>"

    def adding(control, *arguments):
        own, _, facts = arguments[-1].partition("%>")[:: 1 if "%>" in arguments[-1] else -1]
        rules[control] += own
        given[control] += f"\n{facts}"
        add(control, *arguments)

    def on_model(search, model):
        going_on = solve(search, model)
        controls.update({id(each): search._control for each in search.models})
        return going_on

    def watched(model):
        class Atoms(defaultdict):
            def __getitem__(self, name):
                read[controls[id(model)]].add(name)
                return super().__getitem__(name)

        return Atoms(list, atoms.parse_atoms(str(clingo.Tuple_(model._shown))[1:-1]))

    def pasting(*paths):
        files.update(ENCODINGS / path for path in paths)
        return paste(*paths)

    monkeypatch.setattr(templates, "_assembled", marked)
    monkeypatch.setattr(templates, "_files", pasting)
    monkeypatch.setattr(templates, "_environment", cache(templates._environment.__wrapped__))
    monkeypatch.setattr(clingo.Control, "add", adding)
    monkeypatch.setattr(solver, "_LONGEST_REMEMBERED", 0)
    monkeypatch.setattr(solver.Search, "_on_model", on_model)
    monkeypatch.setattr(solver.Model, "atoms", property(watched))
    run_every_program()

    assert set(FILES) - files == set()
    # Python may read an atom that only some variant of a program shows. It also decodes all
    # three kinds of axiom in one place, though forgetting makes no functionality.
    shown_by = defaultdict(set, {"% evolution/forget": {"functional"}})
    for text in rules.values():
        shown_by[text.partition("\n")[0]] |= shown(text)
    undeclared = set()
    for control, text in rules.items():
        facts = (each for each in statements(given[control]) if each.ast_type == ast.ASTType.Rule)
        heads = (each.head.atom.symbol for fact in facts if not fact.body for each in fact.unpool())
        emitted = {(head.name, len(head.arguments)) for head in heads}
        name = text.partition("\n")[0]
        undeclared |= {(name, each) for each in emitted - set(declared(text + given[control]))}
        undeclared |= {(name, each) for each in read[control] - shown_by[name]}
    assert undeclared == set()
    assert len(set().union(*read.values())) > 40
