"""A rescued axiom is shown with the removed one that it followed from."""

import pytest

import dllite_asp as dl
from dllite_asp.evolution.rescue_causes import rescued_by_cause
from tests.conftest import dllite, spelt

TWO_LINKS = "\n".join(
    ["M ⊑ Top", "N ⊑ Top", "X ⊑ M", "X ⊑ N", "X ⊑ Other"]
    + [f"A{n} ⊑ M" for n in range(9)]
    + [f"B{n} ⊑ N" for n in range(4)]
)
CUT = "--add", "Top ⊑ ¬Other", "--drop", "M ⊑ Top", "--drop", "N ⊑ Top"


def test_many_are_grouped_by_cause(write):
    report = dllite("evolve", write("kb.dl", TWO_LINKS), *CUT).stdout
    assert "  9 that followed from M ⊑ Top:\n    A0 ⊑ Top\n    A1 ⊑ Top\n    … and 7 more" in report
    assert "  4 that followed from N ⊑ Top:\n" in report


@pytest.mark.parametrize(
    ("old", "new", "cause", "rescued"),
    [
        ("A ⊑ B\nB ⊑ ¬C", "A ⊑ ¬B", "A ⊑ B", ["A ⊑ ¬C"]),
        ("role p, q\np ⊑ q\nfunct q", "p ⊑ ¬q", "p ⊑ q", ["funct p", "∃p ⊑ ∃q", "∃p⁻ ⊑ ∃q⁻"]),
        ("A ⊑ B\nB ⊑ ∃p.C", "A ⊑ ¬B", "A ⊑ B", ["A ⊑ ∃p.C"]),
    ],
)
def test_every_kind_of_axiom_has_its_cause(old, new, cause, rescued):
    groups = rescued_by_cause(dl.evolve(dl.parse(old), new, prefer=f"drop {cause}"))
    assert {str(key): spelt(axioms) for key, axioms in groups.items()} == {cause: rescued}


@pytest.mark.parametrize("suffix", ["dl", "ttl", "owl", "ofn", "omn", "obo"])
def test_a_file_says_which_were_rescued(suffix, write, tmp_path):
    source, plain, marked = (tmp_path / f"{name}.{suffix}" for name in ("kb", "plain", "marked"))
    dl.save(dl.parse(TWO_LINKS), source)
    dllite("evolve", source, *CUT, "-o", plain)
    dllite("evolve", source, *CUT, "-o", marked, "--mark-rescued")
    assert marked.read_text("utf-8").count("Rescued: it followed from") == 13
    assert "Rescued" not in plain.read_text("utf-8") and dl.load(marked) == dl.load(plain)
