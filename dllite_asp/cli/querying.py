"""Commands that answer conjunctive queries."""

from pathlib import Path
from typing import Annotated, Literal

from typer import Option

from dllite_asp.api import asking, idle
from dllite_asp.api.options import CHOOSING, CONSTRAINING
from dllite_asp.cli import options as o
from dllite_asp.cli.changing import give
from dllite_asp.cli.command import command
from dllite_asp.cli.run import Exit, Run
from dllite_asp.errors import InputError
from dllite_asp.formats import Text
from dllite_asp.model.notation import Notation
from dllite_asp.querying.answering import Answering
from dllite_asp.report import tables
from dllite_asp.report.naming import notation_for
from dllite_asp.report.rewritings import rewriting_lines

Query = Annotated[str | None, Option("--query", metavar="TEXT", help="Rule notation or SPARQL.")]
QueryFile = Annotated[
    Path | None, Option(metavar="FILE", help="The same in a file.", readable=False)
]
Across = Annotated[
    Literal["every", "some", "common", "share"] | None,
    Option(help="Answer in every outcome, in some, in what all keep, or say in how many."),
]
Table = Annotated[Path | None, Option("--output", "-o", metavar="OUT", help="Write .csv or .tsv.")]
Rewriting = Annotated[bool, Option("--rewriting", help="Show the rewriting, not the answers.")]
Failing = Annotated[
    str | None,
    Option("--counterexample", metavar="TERMS", help="Give an outcome in which this answer fails."),
]
Within = Annotated[str, Option("--in", metavar="TEXT", help="The query that should contain it.")]


@command(
    'query examples/wives.dl --query "ans(?x) :- Cleric(?x)"',
    "query ontology.owl data.ttl --query-file q.rq --across every",
)
def query(
    run: Run,
    files: o.Files,
    new: o.News,
    options: o.BoldOptions,
    text: Query = None,
    query_file: QueryFile = None,
    across: Across = None,
    failing: Failing = None,
    rewriting: Rewriting = False,
    output: Table = None,
) -> None:
    """Certain answers, in the knowledge base or across all outcomes of a change."""
    if output and failing is not None:
        run.write_to(output)
    asked = _one_query(text, query_file)
    if rewriting and (output or failing is not None):
        raise InputError(
            "--rewriting gives neither answers nor an outcome",
            remedy="Leave it out, or leave out -o and --counterexample.",
        )
    if output and failing is None:
        tables.check_table_path(output)
    kb, news, keywords = run.read_problem(files, new.if_any(), options)
    if failing is not None:
        if across != "every":
            idle.no_effect("on a counterexample, which is about every outcome", across=across)
        if change := asking.counterexample(kb, asked, failing, news, **keywords):
            give(run, change)
        else:
            run.show(lambda: {"fails": False}, lambda: ["It holds in every outcome."])
            run.exit = Exit.NO
        return
    if rewriting:
        reason = "on the rewriting, which uses all axioms"
        choosing = {name: keywords.pop(name) for name in CHOOSING + CONSTRAINING}
        optimal, manchester = options.optimal, run.common.manchester
        idle.no_effect(reason, across=across, optimal=optimal, manchester=manchester, **choosing)
        whole = asking.as_it_stands(kb | news if news else kb, keywords, reason)
        answering = Answering(whole, asking.query_in(asked, whole))
        run.show(
            lambda: {
                "rewriting": list(rewriting_lines(answering, notation_for(kb, whole, labels=False)))
            },
            lambda: list(rewriting_lines(answering, run.notation.as_kind(Notation))),
        )
        return
    answers = asking.query(kb, asked, news, across=across, **keywords)
    if output:
        tables.write_table(answers, output)
    run.show(
        lambda: tables.answers_json(answers),
        lambda: tables.answer_lines(answers, run.notation, full=run.full),
    )
    run.exit = Exit.YES if answers or answers.variables else Exit.NO


@command('contains examples/wives.dl --query "q(?x) :- Priest(?x)" --in "q(?x) :- Cleric(?x)"')
def contains(
    run: Run, files: o.Files, within: Within, text: Query = None, query_file: QueryFile = None
) -> None:
    """Under the axioms, is every answer to one query an answer to another?"""
    asked = _one_query(text, query_file)
    contained = asking.contains(run.read(files)[0], asked, Text(within, "--in"))
    run.show(
        lambda: {"contained": contained},
        lambda: ["Contained." if contained else "Not contained."],
    )
    run.exit = Exit.YES if contained else Exit.NO


def _one_query(text: str | None, file: Path | None) -> Text | Path:
    if (text is None) == (file is None):
        raise InputError("one query is needed", remedy="Give --query TEXT or --query-file FILE.")
    return file or Text(text or "", "--query")
