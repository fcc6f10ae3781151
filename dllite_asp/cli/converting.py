"""Commands that write a knowledge base out."""

from dataclasses import replace

from dllite_asp.api import asking
from dllite_asp.cli import options as o
from dllite_asp.cli.command import command
from dllite_asp.cli.run import Run
from dllite_asp.formats import STANDARD_STREAM
from dllite_asp.formats.dl.layout import DlLayout
from dllite_asp.formats.dl.writer import lines_of
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.report.changes import spelt


@command("closure examples/wives.dl -o closure.ttl")
def closure(run: Run, files: o.Files) -> None:
    """Write all core assertions that follow. Without -o, print them."""
    _give(run, asking.closure(run.read(files)[0]))


@command("convert examples/staff.ttl -o staff.dl")
def convert(run: Run, files: o.Files) -> None:
    """Write the files as one, in another syntax. Without -o, print .dl."""
    (kb,) = run.read(files)
    if isinstance(layout := kb.document.layout, DlLayout):
        kb = replace(kb, document=replace(kb.document, layout=layout.in_unicode()))
    _give(run, kb)


def _give(run: Run, kb: KnowledgeBase) -> None:
    if not run.output:
        run.show(
            lambda: {"assertions": spelt(kb)}, lambda: lines_of(kb.without_imports()), verbatim=True
        )
        return
    run.save(kb)
    run.show(
        lambda: {
            "output": str(run.output),
            "axioms": len(kb.axioms),
            "facts": len(kb.facts),
            "carried": len(kb.document.carried),
        },
        lambda: [f"Wrote {run.output}."] * (run.output != STANDARD_STREAM),
    )
