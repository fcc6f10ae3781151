"""Renders the results of `check` and `diff` as text, as Markdown and as JSON."""

import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from heapq import nsmallest
from itertools import chain

from dllite_asp.formats.manchester.notation import Manchester
from dllite_asp.formats.manchester.printer import Printer
from dllite_asp.model.assertions import Axiom
from dllite_asp.model.document import Carried
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import FULL_NAMES, Notation
from dllite_asp.model.trees import Tree, functional_text
from dllite_asp.pinpointing.causes import Causes
from dllite_asp.pinpointing.conflicts import NOT_SIMPLE, Conflict
from dllite_asp.querying.difference import Difference
from dllite_asp.querying.findings import Regression, not_in
from dllite_asp.reasoning.check import Verdict
from dllite_asp.report.citations import Citations
from dllite_asp.report.explanations import ExplanationText
from dllite_asp.report.markdown import fenced
from dllite_asp.report.naming import with_labels
from dllite_asp.report.reasons import sentence
from dllite_asp.report.wording import SHOWN, first_of, plural

_Written = Tree | Axiom | Carried
_MOST_SPELT = 2_000


def verdict_json(verdict: Verdict, kb: KnowledgeBase) -> dict[str, object]:
    news: dict[str, object] = {}
    if isinstance(verdict, Regression):
        news["newly_empty"] = [entity.name.strip("<>") for entity in verdict.newly_empty]
        news["newly_inconsistent"] = verdict.newly_inconsistent
    return {
        **news,
        "consistent": verdict.consistent,
        "coherent": verdict.coherent,
        "empty": [entity.name.strip("<>") for entity in verdict.empty],
        "carried": verdict.carried,
        "logic": verdict.logic,
        "carried_by_kind": dict(Counter(part.kind for part in kb.document.carried).most_common()),
        "accounting": {
            use: {
                kind: {"count": len(axioms), "example": _example(axioms, FULL_NAMES)}
                for kind, axioms in kinds.items()
            }
            for use, kinds in _accounting(kb).items()
        },
        "axioms": len(kb.axioms),
        "facts": len(kb.facts),
    }


def check_lines(
    verdict: Verdict,
    causes: Causes,
    kb: KnowledgeBase,
    base: KnowledgeBase | None,
    notation: Notation,
    *,
    markdown: bool,
    full: bool,
) -> Iterator[str]:
    """Yield the verdict, its causes with what `base` lacks marked, and then the accounting."""
    first, *others = _headlines(verdict, kb)
    yield from (
        [f"# {first.removesuffix('.')}", *(f"\n{o}" for o in others)]
        if markdown
        else [first, *others]
    )
    if causes:
        chains = [c for cause in causes for c in cause.conflicts[: None if full else 1]]
        new = () if base is None else not_in(base, set().union(*chains))
        text = ExplanationText(
            Citations(kb, chains), notation, markdown=markdown, full=full, new=new
        )
        yield ""
        lines = list(text.causes(causes, "`explain` looks for them, and `repair` resolves all"))
        yield from lines if lines[-1] else lines[:-1]
    rest = _details(verdict, notation, kb, full=full)
    yield from fenced(rest) if markdown else rest


def verdict_lines(verdict: Verdict, notation: Notation) -> Iterator[str]:
    return chain(_headlines(verdict, None), _details(verdict, notation, None, full=False))


def _headlines(verdict: Verdict, kb: KnowledgeBase | None) -> Iterator[str]:
    if isinstance(verdict, Regression):
        if verdict.newly_inconsistent:
            yield "The change makes it inconsistent."
        elif verdict.newly_empty:
            yield f"The change leaves {plural(len(verdict.newly_empty), 'more name')} empty."
        else:
            yield "The change leaves no more names empty."
    state = "Consistent, but not coherent" if verdict.consistent else "Inconsistent"
    state = "Consistent and coherent" if verdict.coherent else state
    size = f"in {verdict.logic}"
    if kb is not None:
        size = f"{plural(len(kb.axioms), 'axiom')}, {plural(len(kb.facts), 'fact')}, {size}"
    if verdict.caveats and verdict.consistent:
        state = "No conflict was found" if verdict.coherent else "Not coherent"
    if verdict.full_owl:
        size += f", and {plural(verdict.carried, 'carried part')}"
    yield f"{state}{' in full OWL' * verdict.full_owl} ({size})."


def _details(
    verdict: Verdict, notation: Notation, kb: KnowledgeBase | None, *, full: bool
) -> Iterator[str]:
    """Yield the empty names and, given the `kb`, what of it is used."""
    empty, state = verdict.empty, "empty"
    if isinstance(verdict, Regression):
        empty, state = verdict.newly_empty, "newly empty"
    if empty:
        yield f"\n{plural(len(empty), 'name is', 'names are')} {state}:"
        yield from first_of(
            map(notation.expression, empty), len(empty), None if full else 5 * SHOWN
        )
    if known := len(verdict.empty) - len(empty):
        yield f"\n{plural(known, 'name was', 'names were')} empty before, too."
    if kb is not None and not verdict.full_owl and (kb.document.statements or kb.document.carried):
        yield from _accounting_lines(kb, notation, full=full)
    if verdict.carried and not verdict.full_owl:
        yield f"\nThis verdict does not cover the {plural(verdict.carried, 'carried part')}."


def _accounting_lines(kb: KnowledgeBase, notation: Notation, *, full: bool) -> Iterator[str]:
    # Labels are added last, since only a few of many thousand axioms are shown.
    for use, kinds in _accounting(kb).items():
        yield f"\n{plural(sum(map(len, kinds.values())), 'axiom')} {use}:"
        for kind, axioms in sorted(kinds.items(), key=lambda entry: -len(entry[1])):
            yield f"  {len(axioms):,} × {kind}"
            if full and use != "used":
                texts = sorted(_as_written(each, notation.unlabelled) for each in axioms)
                yield from (f"      {with_labels(text, notation)}" for text in texts)
            else:
                example = with_labels(_example(axioms, notation.unlabelled), notation)
                yield f"      {textwrap.shorten(example, 160)}"


def _accounting(kb: KnowledgeBase) -> dict[str, dict[str, list[_Written]]]:
    """Group the written axioms by whether they are used or carried, and then by kind."""
    uses = {
        use: defaultdict[str, list[_Written]](list) for use in ("used", "partly used", "carried")
    }
    stated: set[object] = set()
    for statement in kb.document.statements:
        stated.update([part.assertion or part.carried for part in statement.parts])
        if carried := [part.carried for part in statement.parts if part.carried]:
            used = any(part.assertion for part in statement.parts)
            kinds = uses["partly used" if used else "carried"]
            kinds[statement.tree.head if used else carried[0].kind].append(statement.tree)
        elif not statement.tree.head.endswith("Assertion"):
            uses["used"][statement.tree.head].append(statement.tree)
    for axiom in kb.axioms - stated:
        uses["used"][type(axiom).__name__].append(axiom)
    for part in set(kb.document.carried) - stated:
        uses["carried"][part.kind].append(part)
    return {use: dict(sorted(kinds.items())) for use, kinds in uses.items() if kinds}


def _example(axioms: list[_Written], notation: Notation) -> str:
    """Return the alphabetically first axiom as text. Of very many, only some are rendered."""
    trees = [each for each in axioms if isinstance(each, Tree)]
    if len(trees) > _MOST_SPELT:
        axioms = [*nsmallest(_MOST_SPELT, trees, key=lambda tree: str(tree.arguments[0]))]
    return min(_as_written(each, notation) for each in axioms)


def _as_written(axiom: _Written, notation: Notation) -> str:
    if not isinstance(axiom, Tree):
        return axiom.text if isinstance(axiom, Carried) else notation.assertion(axiom)
    if isinstance(notation, Manchester):
        with suppress(ValueError):
            return Printer(notation.term).line(axiom)
    return functional_text(axiom, notation.term)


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


def difference_markdown(found: Difference, notation: Notation, *, full: bool) -> Iterator[str]:
    gone, added = (len(side.assertions) + len(side.carried) for side in (found.old, found.new))
    yield f"# {gone:,} removed, {added:,} added" if found else "# They do not differ in logic"
    lines = difference_lines(found, notation, full=full)
    yield from fenced((line for line in lines if line[0] in "+-"), "diff")


def conflict_lines(conflict: Conflict, notation: Notation) -> Iterator[str]:
    yield from (f"  {notation.assertion(assertion)}" for assertion in conflict)
    if conflict.empty:
        yield f"Together these leave {notation.expression(conflict.empty)} empty."
    elif conflict.reason[:1] == (NOT_SIMPLE,):
        yield f"Together, {sentence(conflict.reason, notation)}."


def unproven_lines(caveats: Sequence[str], notation: Notation) -> Iterator[str]:
    if caveats:
        yield "\nThis is not proven for full OWL, where there may be more conflicts:"
        yield from (f"  {with_labels(caveat, notation)}" for caveat in caveats)
