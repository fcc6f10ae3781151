"""A list of minimal conflicts, as text and as JSON."""

from collections.abc import Iterator

from dllite_asp.model.notation import Notation
from dllite_asp.report.wording import SHOWN, plural
from dllite_asp.search.conflict_list import Conflicts


def conflicts_json(conflicts: Conflicts) -> dict[str, object]:
    spelt = {candidate: str(candidate) for candidate in conflicts.costs}
    return {
        "conflicts": [[spelt[candidate] for candidate in conflict] for conflict in conflicts],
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
