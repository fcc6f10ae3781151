"""The arguments and options that commands share. A command takes a group as one parameter."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

from dllite_asp.errors import InputError
from dllite_asp.formats import Source, Text
from dllite_asp.search.criteria import preferred_kinds

KNOWLEDGE, CHOOSING, SHOWING = "Knowledge", "Which outcomes count", "What to show"
WRITING, REASONING, READING, PRINTING = "Writing", "Reasoning", "Reading", "Printing"
HEADINGS = KNOWLEDGE, None, SHOWING, CHOOSING, REASONING, WRITING, READING, PRINTING
"""The help shows the headings in this order. None stands for the command's own options."""

_knowledge = partial(Option, rich_help_panel=KNOWLEDGE)
_choosing = partial(Option, rich_help_panel=CHOOSING)
_writing = partial(Option, rich_help_panel=WRITING)
showing = partial(Option, rich_help_panel=SHOWING)

Files = Annotated[
    list[Path],
    Argument(metavar="KB...", help="Files, read as one knowledge base.", readable=False),
]
Protect = Annotated[
    list[str] | None,
    _choosing(
        metavar="auto|tbox|abox|none|FILE",
        help="What no outcome may drop. By default the TBox, unless an axiom is new or it is "
        "incoherent.",
    ),
]
Basis = Annotated[
    Literal["closure", "asserted"] | None,
    _choosing(
        help="What may be kept: all that follows (the default with new knowledge), or what is "
        "written."
    ),
]
Require = Annotated[
    Literal["coherence", "consistency", "relative-coherence"] | None,
    _choosing(
        help="Coherence is the default. Consistency tolerates empty concepts; relative coherence "
        "only those that the protected part has by itself."
    ),
]
Optimal = Annotated[bool, _choosing("--optimal", help="Only the outcomes of least cost.")]
Seed = Annotated[int, Option(metavar="S", help="The same seed gives the same result.")]


def sources(files: list[Path] | None, texts: list[str] | None, option: str) -> list[Source]:
    """Combine files and texts into sources. Error messages name a text by its `option`."""
    return [*(files or ()), *(Text(text, option) for text in texts or ())]


@dataclass(frozen=True)
class News:
    new: Annotated[
        list[Path] | None, _knowledge(metavar="FILE", help="New knowledge.", readable=False)
    ] = None
    add: Annotated[
        list[str] | None,
        _knowledge(metavar="TEXT", help="New knowledge in .dl, Manchester or functional syntax."),
    ] = None

    def if_any(self) -> list[Source]:
        return sources(self.new, self.add, "--add")

    def needed(self) -> list[Source]:
        if not self.if_any():
            raise InputError("there is no new knowledge", remedy="Give --add TEXT or --new FILE.")
        return self.if_any()


@dataclass(frozen=True)
class Goals:
    that: Annotated[
        list[str] | None,
        _knowledge(metavar="TEXT", help="Assertions in .dl, Manchester or functional syntax."),
    ] = None
    goal: Annotated[
        list[Path] | None, _knowledge(metavar="FILE", help="The same in a file.", readable=False)
    ] = None

    def if_any(self) -> list[Source]:
        return sources(self.goal, self.that, "--that")

    def needed(self) -> list[Source]:
        if not self.if_any():
            raise InputError("no assertion is given", remedy="Give --that TEXT or --goal FILE.")
        return self.if_any()


@dataclass(frozen=True)
class CostOptions:
    """The fields of this class and its subclasses become the keywords of `api.options`."""

    protect: Protect = None
    prefer: Annotated[
        list[Path] | None,
        _choosing(metavar="FILE", help="Levels, weights and priorities.", readable=False),
    ] = None
    confidence: Annotated[
        bool, _choosing("--confidence", help="Weigh the cells of an alignment by their measure.")
    ] = False


@dataclass(frozen=True)
class RepairOptions(CostOptions):
    preferred: Annotated[
        Literal[tuple(preferred_kinds())] | None,  # type: ignore[valid-type]
        _choosing(help="Only outcomes that respect the levels and priorities in this way."),
    ] = None
    keep: Annotated[
        list[str] | None, _choosing(metavar="TEXT", help="Only outcomes that keep this.")
    ] = None
    drop: Annotated[
        list[str] | None, _choosing(metavar="TEXT", help="Only outcomes that drop this.")
    ] = None
    rules: Annotated[
        list[Path] | None,
        _choosing(metavar="FILE.lp", help="Your own ASP constraints.", readable=False),
    ] = None
    require: Require = None


@dataclass(frozen=True)
class BoldOptions(RepairOptions):
    basis: Basis = None


@dataclass(frozen=True)
class Writing:
    output: Annotated[
        Path | None,
        _writing("--output", "-o", metavar="OUT", help="The result, in the syntax of the suffix."),
    ] = None
    to: Annotated[
        str | None,
        _writing(metavar="SUFFIX", help="The syntax to write. Without -o, to standard output."),
    ] = None
    lossy: Annotated[bool, _writing("--lossy", help="Leave out what the syntax cannot hold.")] = (
        False
    )
