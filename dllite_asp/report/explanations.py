"""Conflicts and justifications for a terminal, as Markdown, and as JSON."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from dllite_asp.model.assertions import Assertion
from dllite_asp.model.notation import Notation
from dllite_asp.pinpointing.causes import Cause, Causes
from dllite_asp.report.changes import spelt
from dllite_asp.report.citations import Citations, in_brief
from dllite_asp.report.markdown import code
from dllite_asp.report.wording import SHOWN, plural
from dllite_asp.search.conflict_list import Conflicts

Justified = Mapping[Assertion, Sequence[Sequence[Assertion]]]
_NAMES_SHOWN = 6


def causes_json(causes: Causes) -> dict[str, object]:
    return {
        "conflicts": [spelt(conflict) for cause in causes for conflict in cause.conflicts],
        "causes": [
            {
                "shared": spelt(cause.shared),
                "conflicts": list(map(spelt, cause.conflicts)),
                "empty": [entity.name.strip("<>") for entity in cause.empty],
                "contradictions": cause.contradictions,
            }
            for cause in causes
        ],
        "capped": causes.capped,
        "complete": not causes.capped,
    }


def justifications_json(justified: Justified) -> dict[str, object]:
    return {
        "entailed": all(justified.values()),
        "justifications": {
            str(goal): list(map(spelt, chains)) for goal, chains in justified.items()
        },
    }


class ExplanationText:
    def __init__(
        self,
        citations: Citations,
        notation: Notation,
        *,
        markdown: bool,
        full: bool,
        new: Collection[Assertion] = (),
    ) -> None:
        self._new = new
        self._citations, self._notation = citations, notation
        self._markdown, self._full = markdown, full
        sources = {source for each in citations.sources.values() for source in each}
        self._source = sources.pop() if len(sources) == 1 and not new else None

    def causes(
        self, causes: Causes, more: str = "A higher --limit looks for them"
    ) -> Iterator[str]:
        yield from self._only_source()
        for number, cause in enumerate(causes, start=1):
            yield from self._heading(f"Cause {number}: {self._reach(cause, causes.capped)}")
            shared = cause.shared if len(cause.conflicts) > 1 else ()
            if shared:
                yield from self._chain(f"{len(cause.conflicts):,} conflicts share:", shared)
            for conflict in cause.conflicts if self._full else cause.conflicts[:1]:
                effect = "leave OWL 2 DL" if conflict.reason else "have no model"
                if conflict.empty:
                    effect = f"leave {self._code(self._notation.expression(conflict.empty))} empty"
                title = f"With the following, they {effect}:" if shared else f"These {effect}:"
                yield from self._chain(title, (each for each in conflict if each not in shared))
            yield ""
        if not causes:
            yield "There is no conflict."
        elif causes.capped:
            yield f"There may be more conflicts. {more}."

    def justifications(self, justified: Justified) -> Iterator[str]:
        yield from self._only_source()
        for goal, chains in justified.items():
            verdict = "follows" if chains else "does not follow"
            yield from self._heading(f"{self._code(self._notation.assertion(goal))} {verdict}")
            for number, chain in enumerate(chains):
                yield from self._chain(
                    ("Or from:" if number else "From:") if chain else "By logic alone.", chain
                )
            yield ""

    def _reach(self, cause: Cause, capped: bool) -> str:
        parts = []
        if cause.empty:
            shown = cause.empty if self._full else cause.empty[:_NAMES_SHOWN]
            names = ", ".join(self._code(self._notation.expression(name)) for name in shown)
            names += ", …" * (shown != cause.empty)
            parts.append(f"{plural(len(cause.empty), 'empty name')} ({names})")
        if cause.contradictions:
            number = plural(cause.contradictions, "contradiction")
            parts.append(f"{'at least ' * capped}{number} in the facts")
        otherwise = "a property that is not simple" if cause.conflicts[0].reason else "no model"
        return " and ".join(parts) or otherwise

    def _only_source(self) -> list[str]:
        return [f"In {self._code(self._source)}:", ""] if self._source else []

    def _heading(self, text: str) -> list[str]:
        return [f"## {text}"] if self._markdown else [text]

    def _chain(self, title: str, chain: Iterable[Assertion]) -> Iterator[str]:
        yield from ["", title, ""] if self._markdown else [f"  {title}"]
        for each in chain:
            text = self._notation.assertion(each)
            notes = "" if self._source else in_brief(self._citations.sources.get(each, ()))
            mark = "**new**" if self._markdown else "new"
            notes = ", ".join(
                filter(None, [mark * (each in self._new), notes and self._code(notes)])
            )
            notes = f"  ({notes})" if notes else ""
            yield f"{'- ' if self._markdown else '    '}{self._code(text)}{notes}"

    def _code(self, text: str) -> str:
        return code(text) if self._markdown else text


def conflicts_json(conflicts: Conflicts) -> dict[str, object]:
    texts = {candidate: str(candidate) for candidate in conflicts.costs}
    return {
        "conflicts": [[texts[candidate] for candidate in conflict] for conflict in conflicts],
        "complete": conflicts.complete,
    }


def conflicts_lines(conflicts: Conflicts, notation: Notation, *, full: bool) -> Iterator[str]:
    shown = conflicts if full else conflicts[:SHOWN]
    for number, conflict in enumerate(shown, start=1):
        harm = f" leaves {notation.expression(conflict.empty)} empty" if conflict.empty else ""
        yield f"Conflict {number:,}{harm}:"
        yield from (f"  {notation.assertion(candidate)}" for candidate in conflict)
        yield ""
    yield count_of(conflicts) + " --full lists them." * (len(shown) < len(conflicts))


def count_of(conflicts: Conflicts) -> str:
    among = f" among {plural(len(conflicts.costs), 'candidate')}" * bool(conflicts)
    count = f"{plural(len(conflicts), 'minimal conflict')}{among}."
    return count if conflicts.complete else f"At least {count} The list is not complete."
