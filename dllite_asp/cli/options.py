"""The arguments and options that commands share."""

import re
from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

from dllite_asp.formats import Source, Text

Files = Annotated[
    list[Path],
    Argument(metavar="KB...", help="Files, read as one knowledge base.", readable=False),
]
NewFiles = Annotated[
    list[Path] | None, Option("--new", metavar="FILE", help="New knowledge.", readable=False)
]
NewTexts = Annotated[
    list[str] | None,
    Option("--add", metavar="TEXT", help="New knowledge in .dl, Manchester or functional syntax."),
]
GoalFiles = Annotated[
    list[Path] | None, Option("--goal", metavar="FILE", help="Assertions.", readable=False)
]
GoalTexts = Annotated[
    list[str] | None,
    Option("--that", metavar="TEXT", help="Assertions in .dl, Manchester or functional syntax."),
]
Protect = Annotated[
    list[str] | None,
    Option(
        metavar="auto|tbox|abox|none|FILE",
        help="What no outcome may drop. By default the TBox, unless an axiom is new or it is "
        "incoherent.",
    ),
]
Basis = Annotated[
    Literal["closure", "asserted"] | None,
    Option(
        help="The candidates: all that follows (the default with new knowledge), or as written."
    ),
]
_Requirement = Literal["coherence", "consistency", "relative-coherence"]
_REQUIRE = (
    "Consistency tolerates empty concepts; relative coherence only those that the protected part "
    "has by itself."
)
Require = Annotated[_Requirement, Option(help=_REQUIRE)]
RequireIfGiven = Annotated[
    _Requirement | None, Option(help=f"{_REQUIRE} Outcomes are coherent by default.")
]
Optimal = Annotated[bool, Option("--optimal", help="Consider only the outcomes of least cost.")]
Output = Annotated[
    Path | None,
    Option("--output", "-o", metavar="OUT", help="Write the result, in the syntax of the suffix."),
]
To = Annotated[
    str | None,
    Option(metavar="SUFFIX", help="The syntax to write. Without -o, to standard output."),
]
Lossy = Annotated[bool, Option("--lossy", help="Leave out what the syntax cannot hold.")]
Confidence = Annotated[
    bool, Option("--confidence", help="Weigh the cells of an alignment by their measure.")
]
Strict = Annotated[
    bool, Option("--strict", help="Refuse input that cannot be reasoned with in full.")
]
Timeout = Annotated[
    float | None, Option(metavar="SECONDS", help="Stop then, with the best so far and exit 3.")
]
Json = Annotated[bool, Option("--json", help="Print JSON.")]
Full = Annotated[bool, Option("--full", help="Do not shorten long lists.")]
Prefer = Annotated[
    list[Path] | None, Option(metavar="FILE", help="Levels and weights.", readable=False)
]
Rules = Annotated[
    list[Path] | None, Option(metavar="FILE.lp", help="Your own ASP constraints.", readable=False)
]
Seed = Annotated[int, Option(metavar="S", help="The same seed gives the same result.")]
Keep = Annotated[list[str] | None, Option(metavar="TEXT", help="Only outcomes that keep this.")]
Drop = Annotated[list[str] | None, Option(metavar="TEXT", help="Only outcomes that drop this.")]


def preferences(
    files: list[Path] | None,
    confidence: bool,
    keep: list[str] | None = None,
    drop: list[str] | None = None,
) -> list[Source]:
    """`--keep` and `--drop` are lines of a preference file."""
    texts = [
        Text(re.sub(r"(?m)^(?![ \t]*(#|$|prefix ))", f"{verb} ", "\n".join(given)), f"--{verb}")
        for verb, given in (("keep", keep), ("drop", drop))
        if given
    ]
    return [*[Text("weight by confidence", "--confidence")] * confidence, *(files or ()), *texts]
