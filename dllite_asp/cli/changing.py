"""Commands that change a knowledge base."""

from itertools import chain
from typing import Annotated, Literal

import typer

from dllite_asp import clock
from dllite_asp.api import changing
from dllite_asp.cli import options as o
from dllite_asp.cli.run import Exit, Run, goals_in, news_in, running, sources
from dllite_asp.errors import Error, InputError
from dllite_asp.evolution.change import Change
from dllite_asp.querying.comparison import differences
from dllite_asp.report.changes import ChangeText, change_json
from dllite_asp.report.tables import comparison_lines

app = typer.Typer()

Semantics = Annotated[
    Literal["bold", "widtio", "careful", "model-approx"],
    typer.Option(help="One outcome; what all outcomes keep; or two more cautious ones, for facts."),
]
Approximate = Annotated[
    bool, typer.Option("--approximate", help="Keep only A(a), p(a, b) and attribute facts.")
]
Concepts = Annotated[
    list[str] | None, typer.Option("--concept", metavar="NAME", help="A concept to forget.")
]
Kept = Annotated[
    list[str] | None, typer.Option("--keep", metavar="NAME", help="Forget all concepts but these.")
]
_ROWS_COMPARED = 30


@app.command()
def evolve(
    files: o.Files,
    new: o.NewFiles = None,
    add: o.NewTexts = None,
    semantics: Semantics = "bold",
    optimal: o.Optimal = False,
    keep: o.Keep = None,
    drop: o.Drop = None,
    prefer: o.Prefer = None,
    confidence: o.Confidence = False,
    rules: o.Rules = None,
    protect: o.Protect = None,
    basis: o.Basis = None,
    require: o.RequireIfGiven = None,
    output: o.Output = None,
    to: o.To = None,
    lossy: o.Lossy = False,
    strict: o.Strict = False,
    timeout: o.Timeout = None,
    as_json: o.Json = False,
    full: o.Full = False,
) -> None:
    """Take in new knowledge, and give up what contradicts it."""
    with running(as_json, strict, timeout, output, to, lossy) as run:
        kb, news, protected = run.read_problem(files, sources(new, add, "--add"), protect)
        change = changing.evolve(
            kb,
            news,
            semantics=semantics,
            optimal=optimal,
            protect=protected,
            basis=basis,
            require=require,
            rules=rules,
            prefer=o.preferences(prefer, confidence, keep, drop),
            full_owl=run.full_owl,
        )
        give(run, change, full, explorable=True)


@app.command()
def repair(
    files: o.Files,
    prefer: o.Prefer = None,
    confidence: o.Confidence = False,
    rules: o.Rules = None,
    protect: o.Protect = None,
    require: o.Require = "coherence",
    output: o.Output = None,
    to: o.To = None,
    lossy: o.Lossy = False,
    strict: o.Strict = False,
    timeout: o.Timeout = None,
    as_json: o.Json = False,
    full: o.Full = False,
) -> None:
    """Make it coherent by removing as little as possible."""
    with running(as_json, strict, timeout, output, to, lossy) as run:
        kb, _, protected = run.read_problem(files, [], protect)
        preferences = o.preferences(prefer, confidence)
        change = changing.repair(
            kb,
            protect=protected,
            require=require,
            rules=rules,
            prefer=preferences,
            full_owl=run.full_owl,
        )
        give(run, change, full, explorable=True)


@app.command()
def update(
    files: o.Files,
    new: o.NewFiles = None,
    add: o.NewTexts = None,
    approximate: Approximate = False,
    prefer: o.Prefer = None,
    confidence: o.Confidence = False,
    protect: o.Protect = None,
    output: o.Output = None,
    to: o.To = None,
    lossy: o.Lossy = False,
    strict: o.Strict = False,
    timeout: o.Timeout = None,
    as_json: o.Json = False,
    full: o.Full = False,
) -> None:
    """The world has changed: take in new facts, or new axioms by priority."""
    with running(as_json, strict, timeout, output, to, lossy) as run:
        kb, news, protected = run.read_problem(files, news_in(new, add), protect)
        change = changing.update(
            kb,
            news,
            approximate=approximate,
            protect=protected,
            prefer=o.preferences(prefer, confidence),
        )
        give(run, change, full)


@app.command()
def erase(
    files: o.Files,
    that: o.GoalTexts = None,
    goal: o.GoalFiles = None,
    approximate: Approximate = False,
    output: o.Output = None,
    to: o.To = None,
    lossy: o.Lossy = False,
    strict: o.Strict = False,
    timeout: o.Timeout = None,
    as_json: o.Json = False,
    full: o.Full = False,
) -> None:
    """The world has changed: make facts unknown."""
    with running(as_json, strict, timeout, output, to, lossy) as run:
        kb, facts = run.read(files, goals_in(goal, that))
        give(run, changing.erase(kb, facts, approximate=approximate), full)


@app.command()
def forget(
    files: o.Files,
    concepts: Concepts = None,
    keep: Kept = None,
    output: o.Output = None,
    to: o.To = None,
    lossy: o.Lossy = False,
    strict: o.Strict = False,
    timeout: o.Timeout = None,
    as_json: o.Json = False,
    full: o.Full = False,
) -> None:
    """Take out concept names, and keep all that follows about the others."""
    with running(as_json, strict, timeout, output, to, lossy) as run:
        if not (concepts or keep):
            raise InputError("there is nothing to forget", remedy="Give --concept or --keep.")
        give(run, changing.forget(run.read(files)[0], concepts or (), keep=keep), full)


@app.command()
def compare(
    files: o.Files,
    new: o.NewFiles = None,
    add: o.NewTexts = None,
    strict: o.Strict = False,
    timeout: o.Timeout = None,
    as_json: o.Json = False,
    full: o.Full = False,
) -> None:
    """Run every semantics that applies, and show side by side what each keeps."""
    with running(as_json, strict, timeout) as run:
        results = changing.compare(*run.read(files, news_in(new, add)))
        changes = {name: each for name, each in results.items() if isinstance(each, Change)}
        if not changes:
            raise next(each for each in results.values() if isinstance(each, Error))
        rows = differences(changes, None if full else _ROWS_COMPARED)
        run.show(
            lambda: {
                "semantics": {
                    name: change_json(each) if isinstance(each, Change) else {"error": str(each)}
                    for name, each in results.items()
                },
                "kept": {str(assertion): kept for assertion, kept in rows.items()},
            },
            lambda: comparison_lines(results, rows, run.notation),
        )


def give(run: Run, change: Change, full: bool, *, explorable: bool = False) -> None:
    text = ChangeText(change, run.notation, full=full)
    with clock.overtime():
        run.save(change)
        others = text.other_choices() if explorable else ()
        run.show(lambda: change_json(change), lambda: chain(text.lines(), others))
    run.exit = Exit.TIMED_OUT if change.timed_out else Exit.YES
