"""Compares what the results of several semantics keep."""

from collections.abc import Mapping

from dllite_asp.errors import Undefined
from dllite_asp.evolution.change import Change, delta_of
from dllite_asp.model.assertions import Assertion, sort_key
from dllite_asp.model.frames import Frame, columns_about, frame
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.conflicts import ConflictError
from dllite_asp.querying.answering import not_entailed

_FEW = 1_000


class Comparison(dict[str, Change | Undefined | ConflictError]):
    """A comparison maps each semantics to its result, or to the reason why it has none."""

    @property
    def changes(self) -> dict[str, Change]:
        return {name: each for name, each in self.items() if isinstance(each, Change)}

    def to_pandas(self) -> Frame:
        """Return a row for each assertion that a result gives up, and whether each keeps it."""
        rows = differences(self.changes, None)
        kept = {name: [row[name] for row in rows.values()] for name in self.changes}
        return frame(columns_about(rows) | kept)


def differences(
    changes: Mapping[str, Change], limit: int | None
) -> dict[Assertion, dict[str, bool]]:
    """Map each assertion that some result lacks to whether each result entails it.

    With a `limit`, a large change is represented by one fact for each predicate.
    """
    asked: set[Assertion] = set()
    for delta in map(delta_of, changes.values()):
        small = limit is None or delta.removed.facts.listed_up_to(_FEW) is not None
        for side in delta.removed, delta.rescued, delta.dropped if small else KnowledgeBase():
            facts = side.facts if small else (first for first, _ in side.facts.tally())
            asked.update(side.axioms, facts)
    goals = sorted(asked, key=sort_key)[: limit and _FEW]
    missing = {
        name: set(not_entailed(c.kb, KnowledgeBase.of(goals))) for name, c in changes.items()
    }
    rows = {goal: {name: goal not in missing[name] for name in changes} for goal in goals}
    telling = [goal for goal in goals if not all(rows[goal].values())]
    telling.sort(key=lambda goal: not any(rows[goal].values()))
    return {goal: rows[goal] for goal in telling[:limit]}
