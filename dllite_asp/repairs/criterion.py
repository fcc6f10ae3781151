"""What makes a compatible set one of the best."""

from dataclasses import dataclass
from typing import Literal, get_args

from dllite_asp.asp import solver


@dataclass(frozen=True)
class Criterion:
    name: str
    """That of its file in `encodings/repairs/criteria/`."""
    priced: bool
    """Whether costs count. Two individuals are then alike only if they cost the same, and the best
    sets are maximal without being told."""
    options: tuple[str, ...]
    """With these, clingo gives the best sets only."""

    def __reduce__(self) -> str:
        """It is pickled by the name of its constant, so that it stays the only one."""
        return self.name.upper()


MAXIMAL = Criterion("maximal", priced=False, options=solver.FOLLOW_HEURISTIC)
CHEAPEST = Criterion("cheapest", priced=True, options=solver.ALL_OPTIMAL)

Preferred = Literal["pareto", "global", "completion"]
PREFERRED = get_args(Preferred)
"""These have their files there too. Each narrows the outcomes, of which a criterion then picks."""


def criterion_for(*, optimal: bool) -> Criterion:
    return CHEAPEST if optimal else MAXIMAL
