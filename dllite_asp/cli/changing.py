"""Commands that change a knowledge base."""

from pathlib import Path
from typing import Annotated, Literal

from typer import Option

from dllite_asp import clock
from dllite_asp.api import changing
from dllite_asp.api.files import save_rejected
from dllite_asp.certificates.format import NAME
from dllite_asp.cli import options as o
from dllite_asp.cli.command import command
from dllite_asp.cli.run import Exit, Run
from dllite_asp.errors import InputError
from dllite_asp.evolution.change import Change, delta_of
from dllite_asp.formats import STANDARD_STREAM, check_writable, replacing
from dllite_asp.formats.sources import head_of
from dllite_asp.report.changes import ChangeText, change_json

Semantics = Annotated[
    Literal["bold", "widtio", "careful", "model-approx"],
    Option(help="One outcome; what all outcomes keep; or two more cautious ones, for facts."),
]
Approximate = Annotated[
    bool, Option("--approximate", help="Keep only A(a), p(a, b) and attribute facts.")
]
Concepts = Annotated[
    list[str] | None, Option("--concept", metavar="NAME", help="A concept to forget.")
]
Kept = Annotated[
    list[str] | None, Option("--keep", metavar="NAME", help="Forget all concepts but these.")
]
Certificate = Annotated[
    Path | None,
    Option(
        metavar="FILE",
        help="Write a proof of the optimum, for `verify`.",
        rich_help_panel=o.WRITING,
        readable=False,
    ),
]


@command(
    'evolve examples/wives.dl --add "Single(john)"',
    "evolve old.owl --new more.ttl --optimal -o new.owl",
)
def evolve(
    run: Run,
    files: o.Files,
    new: o.News,
    options: o.BoldOptions,
    semantics: Semantics = "bold",
    fewest_edits: o.FewestEdits = False,
    certificate: Certificate = None,
) -> None:
    """Take in new knowledge, and give up what contradicts it."""
    certify = _can_write(run, certificate)
    kb, news, keywords = run.read_problem(files, new.if_any(), options)
    keywords |= {"semantics": semantics, "certify": certify, "fewest_edits": fewest_edits}
    change = changing.evolve(kb, news, full_owl=run.full_owl, reasoner=run.reasoner, **keywords)
    give(run, change, explorable=True, certificate=certificate)


@command(
    "repair ontology.owl -o repaired.owl",
    "repair alignment.rdf --protect a.owl --protect b.owl --confidence -o repaired.rdf",
)
def repair(
    run: Run,
    files: o.Files,
    options: o.RepairOptions,
    fewest_edits: o.FewestEdits = False,
    certificate: Certificate = None,
) -> None:
    """Make it coherent by removing as little as possible."""
    certify = _can_write(run, certificate)
    kb, _, keywords = run.read_problem(files, [], options)
    keywords |= {"certify": certify, "fewest_edits": fewest_edits}
    change = changing.repair(kb, full_owl=run.full_owl, reasoner=run.reasoner, **keywords)
    give(run, change, explorable=True, certificate=certificate)


@command('update examples/wives.dl --add "Single(john)"')
def update(
    run: Run,
    files: o.Files,
    new: o.News,
    options: o.CostOptions,
    approximate: Approximate = False,
) -> None:
    """The world has changed: take in new facts, or new axioms by priority."""
    kb, news, keywords = run.read_problem(files, new.needed(), options)
    give(run, changing.update(kb, news, approximate=approximate, **keywords))


@command('erase examples/wives.dl --that "Wife(mary)"')
def erase(run: Run, files: o.Files, goal: o.Goals, approximate: Approximate = False) -> None:
    """The world has changed: make facts unknown."""
    kb, facts = run.read(files, goal.needed(), goals=goal.needed())
    give(run, changing.erase(kb, facts, approximate=approximate))


@command("forget examples/wives.dl --concept Cleric")
def forget(run: Run, files: o.Files, concepts: Concepts = None, keep: Kept = None) -> None:
    """Take out concept names, and keep all that follows about the others."""
    if not (concepts or keep):
        raise InputError("there is nothing to forget", remedy="Give --concept or --keep.")
    give(run, changing.forget(run.read(files)[0], concepts or (), keep=keep))


def _can_write(run: Run, certificate: Path | None) -> bool:
    """Refuse a file now that could not be written later, or that is likely an input."""
    if certificate is None:
        return False
    if certificate == STANDARD_STREAM or certificate == run.output:
        raise InputError(
            "the certificate needs a file of its own", remedy="Name one, such as proof.json."
        )
    if certificate.is_file() and certificate.stat().st_size and NAME not in head_of(certificate):
        raise InputError(
            "a certificate would replace this file", remedy="Name another.", file=str(certificate)
        )
    check_writable(certificate)
    return True


def give(
    run: Run, change: Change, *, explorable: bool = False, certificate: Path | None = None
) -> None:
    with clock.grace():
        delta_of(change).rescued  # noqa: B018
    text = ChangeText(change, run.notation, full=run.full)
    with clock.overtime():
        run.save(change)
        if run.common.rejected:
            save_rejected(change, run.common.rejected, run.notation)
        if certificate and change.certificate:
            with replacing(certificate) as draft:
                draft.write_bytes(change.certificate.encode())
        run.show(lambda: change_json(change), lambda: text.lines(explorable=explorable))
    run.exit = Exit.TIMED_OUT if change.timed_out else Exit.YES
