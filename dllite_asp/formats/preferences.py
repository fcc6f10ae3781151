"""Reads a preference file. `docs/tasks/preferences.md` describes the format."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from fractions import Fraction
from itertools import product
from pathlib import Path

from dllite_asp.clock import on_the_clock
from dllite_asp.errors import InputError, caution
from dllite_asp.formats.lookup import Lookup
from dllite_asp.formats.mappings.cells import confidences
from dllite_asp.formats.opening import open_source
from dllite_asp.formats.settling import Settled
from dllite_asp.formats.sources import Source, Text, lines_in, suffix_of, text_of
from dllite_asp.formats.syntaxes import TABLE
from dllite_asp.model.assertions import Assertion
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import QUOTED_LABEL
from dllite_asp.model.preferences import Preferences, Selector
from dllite_asp.model.wholes import NO_WHOLES, Wholes

VERSION = 2
"""It has added `prefer` and `level by column`."""
_WHOLE_KINDS = ("asserted", "derived", "axioms", "facts")
_KINDS = "|".join(("assertion", "predicate", "individual", "source", *_WHOLE_KINDS))
_STRING = r'"(?:[^"\\]|\\.)*+"'
_PIECE = rf"""(?>(?<!\w){QUOTED_LABEL}|{_STRING}|<[^<>\s]*>|[^"'<\s]+|['<\s])"""
"""Of a selector. The word `over` may stand within a label or a string."""
_LINES = (
    r"(?P<verb>level|weight)\s+(?P<number>\S+)\s+(?P<kind>\w+)\s*(?P<text>.*)",
    r"(?P<verb>keep|drop|version|prefix)\s+(?P<text>.*)",
    rf"(?P<verb>prefer)\s+(?P<kind>\w+)\b\s*(?P<text>{_PIECE}*?)"
    rf"\s*(?<=\s)over\s+(?P<other_kind>{_KINDS})\b\s*(?P<other_text>.*)",
)
_RULES = list(map(re.compile, _LINES))
_COMMENT = re.compile(rf"(^{QUOTED_LABEL})|(?:^|\s+)#.*")
_NUMBERS = {
    "level": (r"[+-]?[0-9]{1,9}", "a whole number"),
    "weight": (r"(?=.*[1-9])[0-9]{1,9}(\.[0-9]{1,6})?", "above 0, with six decimals at most"),
}
_REMEDY = (
    "Write `level N SELECTOR`, `weight N SELECTOR` or `prefer SELECTOR over SELECTOR`. A selector "
    "is one of: assertion ASSERTION, predicate NAME, individual NAME, source FILE, "
    f"{', '.join(_WHOLE_KINDS)}. Or write `keep` or `drop` and an assertion."
)

_Rule = Mapping[str, str]
"""The parts of a line, by the names that its pattern gives them."""


def read_preferences(
    source: Source, kb: KnowledgeBase, *, full_owl: bool = False, wholes: Wholes = NO_WHOLES
) -> Preferences:
    """The names in it are those of `kb`."""
    return _Reader(source, kb, full_owl, wholes).preferences()


class _Reader:
    def __init__(self, source: Source, kb: KnowledgeBase, full_owl: bool, wholes: Wholes) -> None:
        self._label = source.label if isinstance(source, Text) else str(source)
        self._folder = Path() if isinstance(source, Text) else source.parent
        self._kb, self._full_owl, self._wholes = kb, full_owl, wholes
        self._rules = dict(_rules_in(text_of(source), self._label))
        self._prefixes: dict[str, str] = {}
        self._continuations: set[int] = set()
        own = {
            line: rule["text"]
            for line, rule in self._rules.items()
            if rule["verb"] in ("keep", "drop")
            or ("number" in rule and rule["kind"] == "assertion")
        }
        self._said = self._assertions_in(own)
        self._compared = self._assertions_compared()
        self._lookup = Lookup(kb, self._label, self._prefixes)

    def _assertions_in(
        self, texts: Mapping[int, str], *, vetting: bool = True
    ) -> Mapping[int, list[Assertion]]:
        """Each text is read on its line, so that a message names that."""
        lines = [""] * max(self._rules, default=0)
        for line, rule in self._rules.items():
            is_a_prefix = rule["verb"] == "prefix"
            lines[line - 1] = f"prefix {rule['text']}" if is_a_prefix else texts.get(line, "")
        text = Text("\n".join(lines), self._label)
        opened = open_source(text, full_owl=self._full_owl)
        assert opened.script
        self._continuations.update(opened.script.continuations)
        settled, said = Settled({text: opened}, self._kb), defaultdict(list)
        self._prefixes.update(settled.build(text).document.prefixes)
        for line, assertion in settled.texts[text].said:
            said[line].append(assertion)
        for warning in settled.name_warnings([text]) if vetting else ():
            caution(warning)
        said.update({line: self._wholes.meant_by(parts) for line, parts in said.items()})
        return said

    def _assertions_compared(self) -> dict[str, list[Assertion]]:
        """Those of `prefer` lines, by their text. Most stand in many lines, and are read once."""
        found: dict[str, list[Assertion]] = {}
        for side in "", "other_":
            lines: dict[str, int] = {}
            for line, rule in self._rules.items():
                is_compared = rule["verb"] == "prefer" and rule[f"{side}kind"] == "assertion"
                if is_compared and (text := rule[f"{side}text"]) not in found:
                    lines.setdefault(text, line)
            if lines:
                # To look all their names up is slow, and what is no candidate gets a warning later.
                said = self._assertions_in({n: text for text, n in lines.items()}, vetting=False)
                found |= {text: said[line] for text, line in lines.items()}
        return found

    def preferences(self) -> Preferences:
        levels: list[tuple[Selector, int]] = []
        weights: list[tuple[Selector, Fraction]] = []
        over: list[tuple[Selector, Selector]] = []
        musts: dict[str, set[Assertion]] = {"keep": set(), "drop": set()}
        for line, rule in on_the_clock(self._rules.items()):
            self._lookup.line = line
            match rule["verb"], rule.get("number"), rule.get("kind"):
                case ("keep" | "drop") as verb, _, _:
                    if not (self._said[line] or line in self._continuations):
                        self._warn("this line has no effect, since it names no assertion.")
                    musts[verb].update(self._said[line])
                case "weight", "by", "confidence":
                    if not (cells := confidences(self._kb, self._wholes)):
                        self._warn("weighing by confidence has no effect without an alignment.")
                    weights += ((("assertion", axiom), weight) for axiom, weight in cells)
                case "level", "by", "column":
                    found = self._by_column(_COMMENT.sub(r"\1", rule["text"]))
                    levels += ((("assertion", fact), level) for fact, level in found.items())
                case "level", _, _:
                    levels += ((each, int(rule["number"])) for each in self._priced(rule, line))
                case "weight", _, _:
                    weights += ((s, Fraction(rule["number"])) for s in self._priced(rule, line))
                case "prefer", _, _:
                    over += product(self._side(rule, ""), self._side(rule, "other_"))
        keep, drop = map(frozenset, musts.values())
        return Preferences(tuple(levels), tuple(weights), keep, drop, tuple(over))

    def _priced(self, rule: _Rule, line: int) -> list[Selector]:
        verb, number = rule["verb"], rule["number"]
        pattern, wanted = _NUMBERS[verb]
        if not re.fullmatch(pattern, number):
            self._lookup.fail(f"{number} is no {verb}", f"A {verb} is {wanted}.")
        return self._selected(rule["kind"], rule["text"], self._said[line])

    def _side(self, rule: _Rule, side: str) -> list[Selector]:
        kind, text = rule[f"{side}kind"], rule[f"{side}text"]
        return self._selected(kind, text, self._compared[text] if kind == "assertion" else ())

    def _selected(self, kind: str, text: str, assertions: Collection[Assertion]) -> list[Selector]:
        if assertions:
            return [("assertion", assertion) for assertion in assertions]
        lookup, argument = self._lookup, _COMMENT.sub(r"\1", text)
        if kind in _WHOLE_KINDS and not argument:
            return [(kind, None)]
        if kind == "individual":
            name = lookup.individual(argument)
            if name not in self._kb.facts.around([name]).individuals():
                self._warn(f"no fact is about {argument}.")
            return [(kind, name)]
        if kind == "predicate":
            if not (entities := lookup.entities(argument)):
                self._warn(lookup.unknown(argument))
            return [(kind, entity) for entity in entities]
        if not (kind == "source" and argument):
            lookup.fail(f"`{kind} {argument}` selects nothing", _REMEDY)
        if not (named := self._inputs_named(argument)):
            self._warn(f"no assertion comes from {argument}.")
        return [(kind, file) for file in named]

    def _inputs_named(self, name: str) -> list[str]:
        paths, document = {Path(name).resolve(), (self._folder / name).resolve()}, self._kb.document
        files = {*self._kb.facts.sources, *(o.file for os in document.origins.values() for o in os)}
        files.update(part.origin.file for part in document.carried)
        named = [file for file in sorted(files) if Path(file).resolve() in paths]
        return named or [file for file in sorted(files) if Path(file).name == name]

    def _by_column(self, text: str) -> Mapping[Assertion, int]:
        from dllite_asp.formats.spreadsheets.levels import levels_by_column  # Slow to import.

        if not (parts := re.fullmatch(rf"({_STRING}|.+?)(?:\s+of\s+(.+))?", text)):
            self._lookup.fail("no column is named", "Give its header, or its number.")
        if name := parts[2]:
            beside = self._folder / name
            tables = [*map(Path, self._inputs_named(name))] or [
                beside if beside.exists() else Path(name)
            ]
        else:
            inputs = map(Path, sorted(set(self._kb.facts.sources)))
            tables = [each for each in inputs if suffix_of(each) in TABLE.suffixes]
        if not tables:
            remedy = "Name one, as in `level by column 4 of facts.csv`."
            self._lookup.fail("no fact comes from a .csv or .tsv file", remedy)
        if not (levels := levels_by_column(tables, parts[1].strip('"'), self._kb)):
            self._warn("this line has no effect, since the column is empty.")
        return levels

    def _warn(self, text: str) -> None:
        caution(f"{self._label}:{self._lookup.line}: {text}")


def _rules_in(text: str, label: str) -> Iterator[tuple[int, _Rule]]:
    for number, line in enumerate(map(str.strip, on_the_clock(lines_in(text))), start=1):
        if not line or line.startswith("#"):
            continue
        if not (rule := next(filter(None, (each.fullmatch(line) for each in _RULES)), None)):
            raise InputError("this is no preference", remedy=_REMEDY, file=label, line=number)
        known = map(str, range(1, VERSION + 1))
        if rule["verb"] == "version" and rule["text"].partition("#")[0].strip() not in known:
            cause = f"this release reads preferences up to version {VERSION}, not {rule['text']}"
            raise InputError(cause, remedy="Upgrade dllite-asp.", file=label, line=number)
        yield number, rule.groupdict()
