"""What makes a compatible set one of the best. The manual's page on extending has an example."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from dllite_asp.asp import solver
from dllite_asp.asp.templates import ENCODINGS
from dllite_asp.model.preferences import Preferences


@dataclass(frozen=True)
class Criterion:
    name: str
    files: tuple[str | Path, ...]
    """These files hold its rules, in plain ASP. A relative path starts at `encodings/criteria/`."""
    priced: bool = False
    """Whether it minimises the cost. Two individuals are then alike only if they cost the same."""
    by_priority: bool = False
    """Whether it is sure to admit only Pareto-optimal outcomes, and all completion-optimal ones.

    Searches then take shortcuts. Any other criterion is solved as one whole, as `--rules` are.
    """

    @cached_property
    def paths(self) -> tuple[Path, ...]:
        return tuple(ENCODINGS / "criteria" / each for each in self.files)

    @property
    def options(self) -> Sequence[str]:
        """With these options, clingo gives only the best sets."""
        return solver.ALL_OPTIMAL if self.priced else solver.FOLLOW_HEURISTIC

    @cached_property
    def optimises(self) -> bool:
        rules = (re.sub(r"%.*", "", path.read_text("utf-8")) for path in self.paths)
        return any(re.search(r"#m(in|ax)imi[sz]e|:~", each) for each in rules)


MAXIMAL = Criterion("maximal", ("maximal.lp",))
CHEAPEST = Criterion("cheapest", ("cheapest.lp",), priced=True)
PARETO = Criterion("pareto", ("pareto.lp",), by_priority=True)

CRITERIA = [
    MAXIMAL,
    CHEAPEST,
    PARETO,
    # Both imply Pareto-optimality, which spares the solver most wrong guesses.
    Criterion("global", ("global.lp", "pareto.lp"), by_priority=True),
    Criterion("completion", ("completion.lp", "pareto.lp"), by_priority=True),
]


def criterion_for(*, optimal: bool) -> Criterion:
    return CHEAPEST if optimal else MAXIMAL


def preferred_kinds() -> dict[str, Criterion]:
    """The criteria that `--preferred` names. `--optimal` then picks among what one admits."""
    return {each.name: each for each in CRITERIA if each not in (MAXIMAL, CHEAPEST)}


def searched_kind(preferences: Preferences) -> str:
    """Under levels alone all criteria by priority agree, and Pareto's is the quickest."""
    kind = preferred_kinds()[preferences.preferred or ""]
    return (PARETO if kind.by_priority and not preferences.over else kind).name
