"""The command that checks a certificate."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

from typer import Argument

from dllite_asp.api import verifying
from dllite_asp.certificates.checker import Verification
from dllite_asp.cli import options as o
from dllite_asp.cli.command import command
from dllite_asp.cli.run import Exit, Run

Certificate = Annotated[
    Path, Argument(metavar="CERTIFICATE", help="What --certificate has written.", readable=False)
]


@command("verify proof.json old.owl --new more.ttl", "verify proof.json a.rdf --protect both.owl")
def verify(
    run: Run, certificate: Certificate, files: o.Files, new: o.News, options: o.BoldOptions
) -> None:
    """Check the certificate of an optimum, given the same inputs and options."""
    kb, news, keywords = run.read_problem(files, new.if_any(), options)
    del keywords["optimal"]
    found = verifying.verify(certificate, kb, news, full_owl=run.full_owl, **keywords)
    run.show(lambda: {"valid": found.valid, **vars(found)}, lambda: _lines(found))
    run.exit = Exit.YES if found else Exit.NO


def _lines(found: Verification) -> Iterator[str]:
    if not found:
        yield f"Not valid. The step `{found.step}` fails: {found.reason}."
    elif found.optimal:
        yield f"Valid. The result is an outcome that costs {found.cost:,}, and none costs less."
    else:
        yield f"Valid. The result is an outcome that costs {found.cost:,}."
        yield f"It is not proven optimal; the optimum costs at least {found.lower_bound:,}."
