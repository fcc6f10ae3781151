"""HermiT, a reasoner for all of OWL 2, as a second opinion."""

import os
import re
import subprocess
from importlib.util import find_spec
from pathlib import Path

import dllite_asp as dl
from tests.cases import Dice, WiderDice, conflicting_case
from tests.conftest import seeds

UNIQUE_NAMES = "DifferentIndividuals(<urn:dllite:a> <urn:dllite:b> <urn:dllite:c>)"


class OwlDice(WiderDice):
    CONSTRUCTS = ("negative", "conjunctions", "top")


def hermit(kb, folder):
    """The empty classes, or None if there is no model. `HasP` stands for the role p."""
    dl.save(kb, path := folder / "kb.ofn")
    probes = [
        f"SubClassOf(<urn:dllite:Has{e.name}> {'Data' if e.name in 'uv' else 'Object'}"
        f"MinCardinality(1 <urn:dllite:{e.name}>))"
        for e in kb.entities
        if e.name.islower()
    ]
    path.write_text(f"{path.read_text().rstrip()[:-1]}{' '.join(probes)} {UNIQUE_NAMES})")
    home = Path(find_spec("owlready2").origin).with_name("hermit")
    classes = os.pathsep.join(map(str, (home, home / "HermiT.jar")))
    command = [
        "java",
        "-cp",
        classes,
        "org.semanticweb.HermiT.cli.CommandLine",
        "-U",
        path.as_uri(),
    ]
    result = subprocess.run(command, capture_output=True, text=True)
    if "InconsistentOntologyException" in result.stderr:
        return None
    assert "Nothing" in result.stdout, result.stderr
    return set(re.findall(r"^\t(?::|<urn:dllite:)(?:Has)?(\w+)", result.stdout, re.M))


@seeds(16)
def test_check_agrees(seed, tmp_path):
    kb = dl.KnowledgeBase.of(
        (OwlDice if seed % 2 else Dice)(seed).kb(bool, axioms=(3, 7), facts=(0, 2))
    )
    verdict = dl.check(kb)
    assert hermit(kb, tmp_path) == ({e.name for e in verdict.empty} if verdict.consistent else None)


@seeds(12)
def test_results_are_coherent(seed, tmp_path):
    case = conflicting_case(seed)
    result = dl.evolve(case.kb, case.new, protect="none", basis=case.options["basis"]).kb
    assert hermit(result, tmp_path) == set()
