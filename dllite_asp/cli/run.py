"""One run of a command: its inputs, its deadline, its output and its exit code."""

import json
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from enum import IntEnum
from functools import reduce
from operator import or_
from pathlib import Path
from typing import Any, TextIO

import typer

from dllite_asp import clock, formats
from dllite_asp.api import idle
from dllite_asp.api.files import check_rejected_path, save
from dllite_asp.cli.console import Console
from dllite_asp.cli.options import Common, CostOptions
from dllite_asp.errors import Caveat, InputError, TimedOut, Unproven
from dllite_asp.evolution.change import Change
from dllite_asp.evolution.setup import PROTECTIONS
from dllite_asp.inputs import caution_about, vet_functionality
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import printable
from dllite_asp.pinpointing.conflicts import ConflictError
from dllite_asp.report.changes import spelt
from dllite_asp.report.markdown import fenced, with_legend
from dllite_asp.report.naming import notation_for
from dllite_asp.report.verdicts import conflict_lines, unproven_lines

Sources = Sequence[formats.Source]
_FOR_A_RESULT = ("lossy", "mark_rescued", "without_protected")


class Exit(IntEnum):
    YES = 0
    NO = 1
    BAD_INPUT = 2
    TIMED_OUT = UNDECIDED = 3
    INTERRUPTED = 130


class Run(Console):
    def __init__(self, common: Common) -> None:
        super().__init__(common)
        self.full_owl, self.reasoner, self.strict = common.full_owl, common.reasoner, common.strict
        self.as_json, self.markdown, self.full = common.as_json, common.markdown, common.full
        self.output: Path | None = None
        self.caveats: list[str] = []
        self.unproven: list[str] = []
        """`unproven` holds the caveats of the OWL reasoner, which are part of the report."""
        self.exit = Exit.YES

    @property
    def stream(self) -> TextIO:
        """Return the report's stream, which is standard error if the result takes the output."""
        return sys.stderr if self.output == formats.STANDARD_STREAM else sys.stdout

    def read(
        self, *groups: Sources, apart: bool = False, protected: Sources = (), goals: Sources = ()
    ) -> list[KnowledgeBase]:
        """Read one knowledge base for each group, all together so that they agree on names."""
        bases = formats.read(
            groups,
            strict=self.strict,
            apart=apart,
            catalogs=self.common.catalog or (),
            skip_bad_lines=self.common.skip_bad_lines,
            full_owl=self.full_owl,
            protected=protected,
            goals=goals,
        )
        self.notation = notation_for(
            *bases, labels=not self.common.no_labels, manchester=self.common.manchester
        )
        caution_about(*bases, full_owl=self.full_owl)
        self._bases = bases
        if self.strict and not self.full_owl:
            vet_functionality(*bases, strict=True)
        return bases

    def read_more(self, texts: Sources) -> KnowledgeBase:
        """Read further input, whose names refer to the knowledge bases already read."""
        known = reduce(or_, self._bases)
        (more,) = formats.read([texts], context=known, strict=self.strict, full_owl=self.full_owl)
        caution_about(more, full_owl=self.full_owl)
        return more

    def read_problem(
        self, files: Sources, new: Sources, options: CostOptions
    ) -> tuple[KnowledgeBase, KnowledgeBase | None, Any]:
        """Return the old knowledge base, the new one or None, and the options as keywords."""
        protect = options.protect
        words: list[str | KnowledgeBase] = [w for w in protect or ["auto"] if w in PROTECTIONS]
        paths = [Path(word) for word in protect or () if word not in PROTECTIONS]
        for path in paths:
            if not (path.suffix or path.exists()):
                raise InputError(
                    f"--protect {path} is neither a choice nor a file",
                    remedy=f"Use {', '.join(PROTECTIONS)}, or a file.",
                )
        kb, news, protected = self.read(files, new, paths, protected=paths)
        if self.common.rejected:
            check_rejected_path(self.common.rejected, kb | news | protected, self.output)
        keywords = vars(options) | {"protect": [*words, protected] if paths else words}
        return kb, news if new else None, keywords

    def write_to(self, output: Path) -> None:
        """Name the file for the result, and refuse it now if it could not be written later."""
        self.output = output
        # A file that exists may be an input, which keeps its syntax whatever it is called.
        if self.common.to or not output.is_file():
            formats.syntax_for(output, self.common.to)
        formats.check_writable(output)

    def save(self, what: KnowledgeBase | Change) -> None:
        if self.output:
            options = {name: getattr(self.common, name) for name in ("to", *_FOR_A_RESULT)}
            save(what, self.output, **options)

    def show(
        self,
        data: Callable[[], dict[str, object]],
        lines: Callable[[], Iterable[str]],
        *,
        verbatim: bool = False,
    ) -> None:
        if self.as_json:
            text = json.dumps(self._with_caveats(data()), ensure_ascii=False, indent=1)
            # The escapes that `printable` adds are valid in JSON too.
            self.print([printable(text)], verbatim=True)
        elif self.markdown:
            self.print(with_legend(self._in_markdown(lines()), self.notation), verbatim=True)
        else:
            self.print(lines(), verbatim=verbatim)
            self.print(unproven_lines(self.unproven, self.notation), verbatim=verbatim)

    def _in_markdown(self, lines: Iterable[str]) -> Iterator[str]:
        yield from lines
        yield from fenced(unproven_lines(self.unproven, self.notation))

    def _with_caveats(self, data: dict[str, object]) -> dict[str, object]:
        if self.unproven:
            data |= dict.fromkeys(data.keys() & {"optimal", "exact", "complete"}, False)
        if self.full_owl:
            data["full_owl"] = {"proven": not self.unproven, "caveats": self.unproven}
        return data | {"warnings": self.caveats}

    def print(self, lines: Iterable[str], *, verbatim: bool = False) -> None:
        """Print lines of the report. `verbatim` ones are for programs: no colour, no legend."""
        (self.verbatim if verbatim else self.report)(lines, self.stream)

    def note_warning(self, message: Warning | str, *_: object, **__: object) -> None:
        text = message.args[0] if isinstance(message, Caveat) else str(message)
        if isinstance(text, Unproven) and text not in self.unproven:
            self.unproven.append(text)
        if str(message) not in self.caveats:
            self.caveats.append(str(message))
            if not isinstance(text, Unproven):
                self.warn(text)


@contextmanager
def running(common: Common) -> Iterator[Run]:
    run = Run(common)
    try:
        progress = run.status.on_a_terminal(wanted=not common.quiet)
        with warnings.catch_warnings(), clock.time_limit(common.timeout), progress:
            warnings.simplefilter("always", Caveat)
            warnings.showwarning = run.note_warning
            if common.output or common.to:
                run.write_to(common.output or formats.STANDARD_STREAM)
            else:
                options = {name: getattr(common, name) for name in _FOR_A_RESULT}
                idle.no_effect("without -o or --to", **options)
            if run.as_json:
                idle.no_effect("beside --json", manchester=common.manchester, markdown=run.markdown)
            yield run
            run.sum_up_warnings()
            run.legend(run.stream)
            sys.stdout.flush()
    except InputError as error:
        run.error(f"error: {error}")
        run.exit = Exit.BAD_INPUT
    except ConflictError as error:
        _explain(run, error)
    except TimedOut as error:
        run.error(f"error: {error}")
        run.show(lambda: {"timed_out": True, "error": "time ran out"}, list)
        run.exit = Exit.TIMED_OUT
    except KeyboardInterrupt:
        run.error("interrupted")
        run.exit = Exit.INTERRUPTED
    raise typer.Exit(run.exit)


def _explain(run: Run, error: ConflictError) -> None:
    run.error(error.message)
    run.report(conflict_lines(error.conflict, run.notation), sys.stderr)
    run.legend(sys.stderr)
    run.show(lambda: {"error": error.message, "conflict": spelt(error.conflict)}, list)
    run.exit = Exit.NO
