"""Why an assertion had to go, in words."""

import re
from collections.abc import Iterable

from dllite_asp.model.assertions import Assertion
from dllite_asp.model.expressions import Expression
from dllite_asp.model.notation import Notation
from dllite_asp.pinpointing.conflicts import Conflict


def harm_of(conflict: Conflict, notation: Notation) -> str:
    if conflict.reason:
        return sentence(conflict.reason, notation)
    if conflict.empty:
        return f"it leaves {notation.expression(conflict.empty)} empty"
    return "it is contradictory" if conflict else "(time ran out before a reason was found)"


def sentence(pieces: Iterable[str | Assertion | Expression], notation: Notation) -> str:
    """Join the pieces of a reason, and print each `{name}` in its text by `notation`."""
    return "".join(
        re.sub(r"{(\S+)}", lambda name: notation.term(name[1]), piece)
        if isinstance(piece, str)
        else notation.assertion(piece)
        if isinstance(piece, Assertion)
        else notation.expression(piece)
        for piece in pieces
    )
