"""What `check` and `diff` find, as text and as JSON."""

import textwrap
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain

from dllite_asp.formats.owl.trees import text_of
from dllite_asp.formats.structural.manchester import manchester_text
from dllite_asp.model.document import Tree
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.manchester import Manchester
from dllite_asp.model.notation import FULL_NAMES, Notation
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.querying.difference import Difference
from dllite_asp.reasoning.check import Verdict
from dllite_asp.report.naming import with_labels
from dllite_asp.report.wording import SHOWN, first_of, plural


def verdict_json(verdict: Verdict, kb: KnowledgeBase) -> dict[str, object]:
    return {
        "consistent": verdict.consistent,
        "coherent": verdict.coherent,
        "empty": [entity.name.strip("<>") for entity in verdict.empty],
        "carried": verdict.carried,
        "logic": verdict.logic,
        "carried_by_kind": dict(Counter(part.kind for part in kb.document.carried).most_common()),
        "accounting": {
            use: {kind: {"count": len(texts), "example": texts[0]} for kind, texts in kinds.items()}
            for use, kinds in _accounting(kb, FULL_NAMES).items()
        },
        "axioms": len(kb.axioms),
        "facts": len(kb.facts),
    }


def verdict_lines(
    verdict: Verdict, kb: KnowledgeBase, notation: Notation, *, full: bool
) -> Iterator[str]:
    state = "Consistent, but not coherent" if verdict.consistent else "Inconsistent"
    size = f"{plural(len(kb.axioms), 'axiom')}, {plural(len(kb.facts), 'fact')}, in {verdict.logic}"
    yield f"{'Consistent and coherent' if verdict.coherent else state} ({size})."
    if verdict.empty:
        yield f"\n{plural(len(verdict.empty), 'name is', 'names are')} empty:"
        names = map(notation.expression, verdict.empty)
        yield from first_of(names, len(verdict.empty), None if full else 5 * SHOWN)
    if not (kb.document.statements or kb.document.carried):
        return
    # Of many thousand axioms a few are shown, and only those need their labels.
    for use, kinds in _accounting(kb, notation.unlabelled).items():
        yield f"\n{plural(sum(map(len, kinds.values())), 'axiom')} {use}:"
        for kind, texts in sorted(kinds.items(), key=lambda entry: -len(entry[1])):
            yield f"  {len(texts):,} × {kind}"
            if full and use != "used":
                yield from (f"      {with_labels(text, notation)}" for text in texts)
            else:
                yield f"      {textwrap.shorten(with_labels(texts[0], notation), 160)}"
    if verdict.carried:
        yield f"\nThis verdict does not cover the {plural(verdict.carried, 'carried part')}."


def _accounting(kb: KnowledgeBase, notation: Notation) -> dict[str, dict[str, list[str]]]:
    """The axioms as they were written, by how far they are used and by kind."""
    uses: dict[str, dict[str, list[str]]] = {"used": {}, "partly used": {}, "carried": {}}
    stated: set[object] = set()
    for statement in kb.document.statements:
        stated.update(part.assertion or part.carried for part in statement.parts)
        carried = [part.carried for part in statement.parts if part.carried]
        used = any(part.assertion for part in statement.parts)
        if carried or not statement.tree.head.endswith("Assertion"):
            kinds = uses[("partly used" if used else "carried") if carried else "used"]
            kind = carried[0].kind if carried and not used else statement.tree.head
            kinds.setdefault(kind, []).append(_as_written(statement.tree, notation))
    for axiom in kb.axioms - stated:
        uses["used"].setdefault(type(axiom).__name__, []).append(notation.assertion(axiom))
    for part in set(kb.document.carried) - stated:
        uses["carried"].setdefault(part.kind, []).append(part.text)
    return {
        use: {kind: sorted(kinds[kind]) for kind in sorted(kinds)}
        for use, kinds in uses.items()
        if kinds
    }


def _as_written(axiom: Tree, notation: Notation) -> str:
    if isinstance(notation, Manchester):
        with suppress(ValueError):
            return manchester_text(axiom, notation.term)
    return text_of(axiom, notation)


def difference_json(found: Difference) -> dict[str, object]:
    data: dict[str, object] = {"different": bool(found)}
    for word, side in ("removed", found.old), ("added", found.new):
        data[word] = list(map(str, side.assertions))
        data[f"carried_{word}"], data[f"annotations_{word}"] = side.carried, side.annotations
    return data


def difference_lines(found: Difference, notation: Notation, *, full: bool) -> Iterator[str]:
    limit = None if full else 5 * SHOWN
    for sign, side in ("- ", found.old), ("+ ", found.new):
        carried = (with_labels(text, notation) for text in side.carried)
        texts = chain(map(notation.assertion, side.assertions), carried)
        yield from first_of(texts, len(side.assertions) + len(side.carried), limit, indent=sign)
    if not found:
        yield "They do not differ in logic."
    for sign, side in ("- ", found.old), ("+ ", found.new):
        yield from first_of(side.annotations, len(side.annotations), limit and SHOWN, indent=sign)


def conflict_lines(conflict: Conflict, notation: Notation) -> Iterator[str]:
    yield from (f"  {notation.assertion(assertion)}" for assertion in conflict)
    if conflict.empty:
        yield f"Together these leave {notation.expression(conflict.empty)} empty."
