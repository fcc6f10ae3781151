"""Random knowledge bases beyond DL-Lite, and their outcomes as HermiT judges them."""

import re
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import combinations
from random import Random

import dllite_asp as dl
from dllite_asp.formats.carried import with_carried
from tests.reference import hermit
from tests.reference.chase import coherent, consistent

_HEAD = (
    "Prefix(:=<urn:dllite:>) Prefix(owl:=<http://www.w3.org/2002/07/owl#>) Ontology("
    + " ".join(f"Declaration(Class(:{name}))" for name in "ABCDE")
    + " Declaration(ObjectProperty(:p)) Declaration(ObjectProperty(:q)) "
)
_FORMS = (
    *["SubClassOf({A} {B})"] * 3,
    *["DisjointClasses({A} {B})"] * 3,
    *["SubClassOf({A} ObjectSomeValuesFrom({r} {B}))"] * 3,
    *["SubClassOf({A} ObjectUnionOf({B} {C}))"] * 2,
    *["SubClassOf({A} ObjectAllValuesFrom({r} {B}))"] * 2,
    *["SubClassOf(ObjectSomeValuesFrom({r} {A}) {B})"] * 2,
    "SubClassOf({A} ObjectAllValuesFrom({r} ObjectComplementOf({B})))",
    "SubClassOf({A} ObjectMinCardinality(2 {r}))",
    "SubClassOf({A} ObjectMaxCardinality(1 {r}))",
    "ObjectPropertyRange(:p {A})",
    "ObjectPropertyDomain(:p ObjectUnionOf({A} {B}))",
    "FunctionalObjectProperty(:p)",
    "SubObjectPropertyOf(:q :p)",
    "TransitiveObjectProperty(:q)",
)
_FACTS = (
    *["ClassAssertion({A} {a})"] * 3,
    "ObjectPropertyAssertion(:p :a :b)",
    "ClassAssertion(ObjectAllValuesFrom(:p {A}) {a})",
    "ClassAssertion(ObjectUnionOf({A} {B}) {a})",
)


def drawn(dice, forms):
    names = dict(zip("ABC", dice.sample([":A", ":B", ":C", ":D"], 3), strict=True))
    role = dice.choice([":p", ":p", ":p", ":q", "ObjectInverseOf(:p)"])
    return dice.choice(forms).format(r=role, a=dice.choice([":a", ":a", ":b"]), **names)


def random_lines(dice, size, more=()):
    return [drawn(dice, (*_FORMS, *more)) for _ in range(size)]


def _as_text(line):
    return re.sub(r"(\w+)ObjectProperty\((\w)\)", r"\1: \2", line.replace(":", ""))


@cache
def part_of(line):
    """The one candidate that a line says."""
    (part,) = with_carried(dl.parse(_as_text(line), full_owl=True))
    return part


def text_of(lines):
    return f"{_HEAD}{' '.join(sorted(lines))})"


def _in_dl_lite(lines, coherence):
    parts = (each for each in map(part_of, lines) if not hasattr(each, "tree"))
    return (coherent if coherence else consistent)(frozenset(parts))


@cache
def is_compatible(lines, coherence=True):
    try:
        empty = _in_dl_lite(lines, coherence) and hermit.empty_classes(text_of(lines))
    except hermit.Refused:
        return False
    return isinstance(empty, set) and not (coherence and empty)


@dataclass(frozen=True)
class Case:
    """Lines in functional syntax."""

    free: frozenset
    new: frozenset
    coherence: bool

    @cached_property
    def compatible(self):
        """The maximal sets, by a search over all subsets."""
        found = []
        for size in range(len(self.free), -1, -1):
            for some in map(frozenset, combinations(sorted(self.free), size)):
                if not any(some <= other for other in found) and is_compatible(
                    some | self.new, self.coherence
                ):
                    found.append(some)
        return found

    @cached_property
    def outcomes(self):
        """What each drops."""
        return {frozenset(map(part_of, self.free - kept)) for kept in self.compatible}

    @cached_property
    def conflicts(self):
        found = []
        for size in range(len(self.free) + 1):
            for some in map(frozenset, combinations(self.free, size)):
                if not any(map(some.issubset, self.compatible)):
                    found += [some] * (not any(map(some.issuperset, found)))
        return {frozenset(map(part_of, each)) for each in found}

    def load(self, folder):
        (path := folder / "kb.ofn").write_text(text_of(self.free))
        return dl.load(path), "\n".join(map(_as_text, sorted(self.new))) or None


def case_beyond_dl_lite(seed):
    """One with a conflict that DL-Lite does not see."""
    dice = Random(seed)
    while True:
        with_facts = dice.random() < 0.4
        lines = random_lines(dice, 5 if with_facts else 7)
        lines += (drawn(dice, _FACTS) for _ in range(3 * with_facts))
        lines = list({part_of(line): line for line in lines}.values())
        dice.shuffle(lines)
        size, coherence = dice.choice([0, 1, 1, 2]), not with_facts or dice.random() < 0.6
        case = Case(frozenset(lines[size:]), frozenset(lines[:size]), coherence)
        if is_compatible(frozenset(lines), coherence) or not is_compatible(case.new, coherence):
            continue
        named = {part_of(line): line for line in lines}
        if any(
            _in_dl_lite({*map(named.get, each), *case.new}, coherence) for each in case.conflicts
        ):
            return case
