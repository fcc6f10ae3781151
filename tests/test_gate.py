"""`check` and `diff` for a pull request, and the manual's recipe on a repository."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

import dllite_asp as dl
from dllite_asp.api.asking import checked
from dllite_asp.model.assertions import Fact
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.querying.findings import root_causes
from tests.cases import both_languages, conflicting_case
from tests.conftest import ROOT, dllite, dllite_json, seeds
from tests.reference import chase
from tests.test_manual import PRELUDE, blocks

OBO = """ontology: pets

[Term]
id: PET:1
name: cat
disjoint_from: PET:2

[Term]
id: PET:2
name: dog

[Term]
id: PET:3
name: puppy
is_a: PET:2
"""
OFN = """Prefix(:=<http://example.org/>)
Ontology(<http://example.org/pets>
Import(<http://example.org/kinds>)
SubClassOf(:Puppy :Dog)
"""
KINDS = """Prefix(:=<http://example.org/>)
Ontology(<http://example.org/kinds>
DisjointClasses(:Cat :Dog)
)
"""
CATALOG = """<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
<uri name="http://example.org/kinds" uri="imports/kinds.ofn"/>
</catalog>
"""
PROJECTS = {
    "pets.obo": (OBO + "{}", "is_a: PET:1\n", "\n[Term]\nid: PET:4\nis_a: PET:1\n"),
    "pets.ofn": (OFN + "{})\n", "SubClassOf(:Puppy :Cat)\n", "SubClassOf(:Kitten :Cat)\n"),
}
"""A file with a gap for a change, a change that empties a class, and a harmless one."""


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(tmp_path))


def shell(script):
    return subprocess.run(["bash", "-ec", PRELUDE + script], capture_output=True, encoding="utf-8")


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
@pytest.mark.parametrize("name", PROJECTS)
@pytest.mark.parametrize("is_harmful", [True, False])
@pytest.mark.long
def test_the_recipe(name, is_harmful, monkeypatch):
    text, harmful, harmless = PROJECTS[name]
    Path("project/src/imports").mkdir(parents=True)
    monkeypatch.chdir("project")
    Path("src/imports/kinds.ofn").write_text(KINDS)
    Path("src/catalog-v001.xml").write_text(CATALOG)
    file, git = Path("src", name), "git -c user.name=a -c user.email=a@example.org"
    for change in "", harmful if is_harmful else harmless:
        file.write_text(text.format(change))
        assert not shell(f"git init -q; git add .; {git} commit -qm change").returncode
    (recipe,) = blocks(ROOT / "docs/tasks/pull-requests.md", "sh")
    done = shell(f"FILE={file} BASE=HEAD~1\n{recipe}")
    report = Path("report.md").read_text("utf-8")
    assert done.returncode == is_harmful == Path("repair.patch").exists(), done.stderr
    if not is_harmful:
        assert report.startswith("# The change leaves no more names empty\n")
        return
    line = file_line(text.format(harmful), harmful)
    assert report.startswith("# The change leaves 1 more name empty\n")
    assert re.findall(r"\*\*new\*\*, `(.*)`", report) == [f"{file}:{line}"]
    assert len(re.findall(r"(?m)^[-+](?![-+])", Path("repair.patch").read_text())) == 1
    assert not shell("git checkout -q src; git apply repair.patch").returncode
    assert dllite("check", file).exit_code == 0


def file_line(text, part):
    return text[: text.index(part)].count("\n") + 1


@pytest.mark.parametrize(
    ("old", "more", "empty", "inconsistent", "marked"),
    [
        ("A ⊑ ¬A", "B ⊑ C", [], False, []),
        ("A ⊑ ¬A", "B ⊑ A", ["B"], False, ["B ⊑ A"]),
        ("A ⊑ ¬B\nA(a)", "B(a)", [], True, ["B(a)"]),
        ("A ⊑ ¬B\nA(a)\nB(a)", "C(a)", [], False, []),
        ("A ⊑ ¬B\nA(a)\nB(a)", "A ⊑ B", ["A"], False, ["A ⊑ B"]),
    ],
)
def test_only_what_is_new_fails(old, more, empty, inconsistent, marked, write):
    write("old.dl", old), write("new.dl", f"{old}\n{more}")
    arguments = "check", "new.dl", "--since", "old.dl"
    found = dllite_json(*arguments, exit_code=int(bool(marked)))
    assert (found["newly_empty"], found["newly_inconsistent"]) == (empty, inconsistent)
    line = old.count("\n") + 2
    assert re.findall(rf"(\S.*)  \(new, new.dl:{line}\)", dllite(*arguments).stdout) == marked
    assert dl.check(dl.load("new.dl"), since=dl.load("old.dl")).worse == bool(marked)


@both_languages
@seeds(60)
def test_each_cause_is_a_conflict_and_holds_a_part_of_the_change(seed, dice_class):
    case = conflicting_case(2000 + seed, dice_class)
    kb = KnowledgeBase.of(case.old + case.new)
    # Where the axioms have no model at all, a name is empty as soon as it is mentioned.
    for base in [None, case.kb][: 1 + chase.consistent(chase.tbox_of(case.old))]:
        verdict, a_conflict = checked(kb, False, None, base)
        causes = root_causes(kb, verdict, a_conflict)
        assert bool(causes) == (base is None or verdict.worse), case
        for conflict in (each for cause in causes for each in cause.conflicts):
            assert not chase.coherent(list(conflict)), case
            assert base is None or not set(conflict) <= set(case.old), case
        if verdict.consistent:
            names = verdict.empty if base is None else verdict.newly_empty
            assert {name for cause in causes for name in cause.empty} == set(names), case
            assert not any(isinstance(a, Fact) for cause in causes for a in cause.conflicts[0])


def test_the_conflicts_come_before_the_accounting(write):
    write("pets.obo", OBO + "is_a: PET:1\n")
    for options in [], ["--markdown"]:
        shown = dllite("check", "pets.obo", *options).stdout
        parts = "not coherent", "Cause 1", "pets.obo:16", "1 name is empty", "axioms used"
        assert sorted(parts, key=shown.index) == list(parts)


def test_a_users_text_stays_text_in_markdown(write):
    hostile = r"<b>@all ``` [x](y) \n\n# *x*"
    write("old.obo", OBO)
    write("*new*.obo", OBO.replace("puppy", hostile) + f"is_a: PET:1\ncomment: {hostile}\n")
    for arguments in ("check", "*new*.obo", "--since", "old.obo"), ("diff", "old.obo", "*new*.obo"):
        shown = dllite(*arguments, "--markdown").stdout
        prose = re.sub(r"(?ms)^(`{3,})\w+\n.*?^\1$", "", shown)
        prose = re.sub(r"(`+)(?!`).*?(?<!`)\1(?!`)", "", prose).replace("**new**", "")
        assert "@all" in shown and not set(prose) & set("<@[*`"), shown


def test_a_difference_in_markdown(write):
    write("old.dl", "A ⊑ B"), write("new.dl", "A ⊑ C\nA(a)")
    shown = dllite("diff", "old.dl", "new.dl", "--markdown").stdout
    assert shown == "# 1 removed, 2 added\n\n```diff\n- A ⊑ B\n+ A ⊑ C\n+ A(a)\n```\n"
    shown = dllite("diff", "old.dl", "old.dl", "--markdown").stdout
    assert shown == "# They do not differ in logic\n"
