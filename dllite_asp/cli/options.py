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
_reasoning = partial(Option, rich_help_panel=REASONING)
_reading = partial(Option, rich_help_panel=READING)
_printing = partial(Option, rich_help_panel=PRINTING)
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
WholeAxioms = Annotated[
    bool, _choosing("--whole-axioms", help="A written axiom, or a cell, stays or goes as one.")
]
NoMerging = Annotated[
    bool,
    _choosing("--no-merging", help="No two classes of one protected file may become equivalent."),
]
FewestEdits = Annotated[
    bool,
    _choosing("--fewest-edits", help="The cheapest outcome that removes and rescues least."),
]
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
    basis: Basis = None
    whole_axioms: WholeAxioms = False
    no_merging: NoMerging = False


@dataclass(frozen=True)
class BoldOptions(RepairOptions):
    optimal: Annotated[bool, _choosing("--optimal", help="Only the outcomes of least cost.")] = (
        False
    )


@dataclass(frozen=True)
class Common:
    """A command gets these options through its `Run`. `command.py` says which ones it lacks."""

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
    full_owl: Annotated[
        bool,
        _reasoning("--full-owl", help="Use all of OWL 2 DL, not just DL-Lite. It needs an extra."),
    ] = False
    reasoner: Annotated[
        Literal["rustdl", "hermit"] | None,
        _reasoning(help="For --full-owl. rustdl, the default, is quick; HermiT is complete."),
    ] = None
    timeout: Annotated[
        float | None,
        _reasoning(metavar="SECONDS", help="Stop then, with the best so far and exit code 3."),
    ] = None
    mark_rescued: Annotated[
        bool, _writing("--mark-rescued", help="Give each rescued axiom a comment.")
    ] = False
    without_protected: Annotated[
        bool, _writing("--without-protected", help="Leave out what only protected files say.")
    ] = False
    rejected: Annotated[
        Path | None,
        _writing(metavar="FILE", help="The cells that went, with reasons.", readable=False),
    ] = None
    strict: Annotated[
        bool, _reading("--strict", help="Refuse input that cannot be reasoned with in full.")
    ] = False
    catalog: Annotated[
        list[Path] | None,
        _reading(metavar="FILE", help="An XML catalog of imports.", readable=False),
    ] = None
    skip_bad_lines: Annotated[
        bool,
        _reading("--skip-bad-lines", help="Leave out the bad lines of N-Triples and the like."),
    ] = False
    as_json: Annotated[bool, _printing("--json", help="Print JSON.")] = False
    markdown: Annotated[bool, _printing("--markdown", help="Print Markdown.")] = False
    full: Annotated[bool, _printing("--full", help="Do not shorten long lists.")] = False
    no_labels: Annotated[bool, _printing("--no-labels", help="Identifiers, not labels.")] = False
    manchester: Annotated[bool, _printing("--manchester", help="Manchester syntax.")] = False
    quiet: Annotated[bool, _printing("--quiet", "-q", help="No warnings or progress.")] = False
    all_warnings: Annotated[
        bool, _printing("--all-warnings", help="Do not sum up routine warnings.")
    ] = False
