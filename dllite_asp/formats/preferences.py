"""Reads a preference file. `docs/preferences.md` describes the format."""

import re
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from dllite_asp.errors import InputError, caution
from dllite_asp.formats.lookup import Lookup
from dllite_asp.formats.mappings.cells import confidences
from dllite_asp.formats.opening import open_source
from dllite_asp.formats.settling import Settled
from dllite_asp.formats.sources import Source, Text, lines_in, text_of
from dllite_asp.model.assertions import Assertion
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import QUOTED_LABEL
from dllite_asp.model.preferences import Preferences, Selector

VERSION = 1
_RULE = re.compile(r"(level|weight)\s+(\S+)\s+(\w+)\s*(.*)|(keep|drop|version|prefix)\s+(.*)")
_COMMENT = re.compile(rf"(^{QUOTED_LABEL})|(?:^|\s+)#.*")
_NUMBERS = {
    "level": (r"[+-]?[0-9]{1,9}", "a whole number"),
    "weight": (r"(?=.*[1-9])[0-9]{1,9}(\.[0-9]{1,6})?", "above 0, with six decimals at most"),
}
_WHOLE_KINDS = ("asserted", "derived", "axioms", "facts")
_REMEDY = (
    "Write `level N` or `weight N`, and then one of: assertion ASSERTION, predicate NAME, "
    f"individual NAME, source FILE, {', '.join(_WHOLE_KINDS)}. Or write `keep` or `drop` and an "
    "assertion."
)


def read_preferences(source: Source, kb: KnowledgeBase, *, full_owl: bool = False) -> Preferences:
    """The names in it are those of `kb`."""
    label = source.label if isinstance(source, Text) else str(source)
    rules, assertion_lines = {}, []
    for number, line in enumerate(map(str.strip, lines_in(text_of(source))), start=1):
        assertion_lines.append("")
        if not line or line.startswith("#"):
            continue
        rule = rules[number] = _RULE.fullmatch(line)
        if not rule:
            raise InputError("this is no preference", remedy=_REMEDY, file=label, line=number)
        if rule[5] == "version" and rule[6].partition("#")[0].strip() != str(VERSION):
            cause = f"this release reads preferences of version {VERSION}, not {rule[6]}"
            raise InputError(cause, remedy="Upgrade dllite-asp.", file=label, line=number)
        if rule[5] == "prefix":
            assertion_lines[-1] = line
        elif rule[3] == "assertion" or rule[5] in ("keep", "drop"):
            assertion_lines[-1] = rule[4] or rule[6] or ""
    text = Text("\n".join(assertion_lines), label)
    opened = open_source(text, full_owl=full_owl)
    assert opened.script
    settled = Settled({text: opened}, kb)
    document, said = settled.build(text).document, settled.by_line(text)
    for warning in settled.name_warnings([text]):
        caution(warning)
    lookup = Lookup(kb, label, document.prefixes)
    folder = Path() if isinstance(source, Text) else source.parent

    levels: list[tuple[Selector, int]] = []
    weights: list[tuple[Selector, Fraction]] = []
    musts: dict[str, set[Assertion]] = {"keep": set(), "drop": set()}
    for lookup.line, rule in rules.items():
        assert rule
        assertions = said[lookup.line - 1]
        place = f"{label}:{lookup.line}"
        if rule[5] in musts and not (assertions or lookup.line in opened.script.continuations):
            caution(f"{place}: this line has no effect, since it names no assertion.")
        if rule[5]:
            musts.get(rule[5], set()).update(assertions)
            continue
        if rule.group(1, 2, 3) == ("weight", "by", "confidence"):
            cells = list(confidences(kb.document))
            if not cells:
                caution(f"{place}: weighing by confidence has no effect without an alignment.")
            weights += ((("assertion", axiom), weight) for axiom, weight in cells)
            continue
        pattern, wanted = _NUMBERS[rule[1]]
        if not re.fullmatch(pattern, rule[2]):
            lookup.fail(f"{rule[2]} is no {rule[1]}", f"A {rule[1]} is {wanted}.")
        selectors: list[Selector] = [("assertion", assertion) for assertion in assertions]
        argument = _COMMENT.sub(r"\1", rule[4])
        selectors = selectors or list(_selectors(rule[3], argument, lookup, kb, folder))
        if rule[1] == "level":
            levels += ((selector, int(rule[2])) for selector in selectors)
        else:
            weights += ((selector, Fraction(rule[2])) for selector in selectors)
    return Preferences(tuple(levels), tuple(weights), *map(frozenset, musts.values()))


def _selectors(
    kind: str, argument: str, lookup: Lookup, kb: KnowledgeBase, folder: Path
) -> Iterator[Selector]:
    if kind in _WHOLE_KINDS and not argument:
        yield kind, None
    elif kind == "individual":
        name = lookup.individual(argument)
        if name not in kb.facts.around([name]).individuals():
            caution(f"{lookup.file}:{lookup.line}: no fact is about {argument}.")
        yield kind, name
    elif kind == "predicate":
        entities = lookup.entities(argument)
        if not entities:
            caution(f"{lookup.file}:{lookup.line}: {lookup.unknown(argument)}")
        yield from ((kind, entity) for entity in entities)
    elif kind == "source" and argument:
        paths = {Path(argument).resolve(), (folder / argument).resolve()}
        files = {*kb.facts.sources, *(o.file for os in kb.document.origins.values() for o in os)}
        files.update(part.origin.file for part in kb.document.carried)
        named = [file for file in files if Path(file).resolve() in paths]
        named = named or [file for file in files if Path(file).name == argument]
        if not named:
            caution(f"{lookup.file}:{lookup.line}: no assertion comes from {argument}.")
        yield from ((kind, file) for file in named)
    else:
        lookup.fail(f"`{kind} {argument}` selects nothing", _REMEDY)
