"""Commands that make inputs and run experiments."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from dllite_asp import experiments, formats
from dllite_asp.api.files import save
from dllite_asp.cli import options as o
from dllite_asp.cli.command import command
from dllite_asp.cli.run import Run
from dllite_asp.errors import InputError
from dllite_asp.experiments.generating import OldAndNew
from dllite_asp.report.wording import plural, tally

generate = typer.Typer(
    name="generate", help="Make a seeded knowledge base and new knowledge.", no_args_is_help=True
)

OldOut = Annotated[Path, Option("--output", "-o", metavar="OUT", help="For the knowledge base.")]
NewOut = Annotated[Path, Option("--new-output", metavar="OUT", help="For the new knowledge.")]
Share = Annotated[float, Option(help="The share of sibling concepts that are disjoint.")]


@dataclass(frozen=True)
class Forest:
    concepts: Annotated[int, Option(help="How many concepts.")] = 50
    roles: Annotated[int, Option(help="How many roles.")] = 5
    facts: Annotated[int, Option(help="How many old facts.")] = 1000
    depth: Annotated[int, Option(help="The number of levels of concepts.")] = 4
    disjointness: Share = 0.3
    new_facts: Annotated[int, Option(help="How many new facts.")] = 20
    new_axioms: Annotated[int, Option(help="How many new axioms.")] = 0
    conflict_rate: Annotated[
        float, Option(help="The share of the new that contradicts the old.")
    ] = 0.5
    seed: o.Seed = 0


@command("generate random --facts 5000 -o old.ttl --new-output new.ttl", group=generate)
def random(run: Run, output: OldOut, new_output: NewOut, forest: Forest) -> None:
    """A forest of concepts, with roles and facts."""
    _write(run, output, new_output, lambda: experiments.random_problem(**vars(forest)))


@dataclass(frozen=True)
class Injection:
    disjointness: Share = 0.2
    role_disjointness: Annotated[float, Option(help="The same for sibling roles.")] = 0.0
    noise: Annotated[
        float,
        Option(
            metavar="RATE",
            help="Do not split: for each fact, add so many that contradict the data.",
        ),
    ] = 0.0
    seed: o.Seed = 0


@command(
    "generate conflicts data.ttl --noise 0.05 -o old.ttl --new-output noise.ttl", group=generate
)
def conflicts(run: Run, files: o.Files, output: OldOut, new_output: NewOut, how: Injection) -> None:
    """Inject conflicts or noise into a knowledge base."""
    _write(
        run, output, new_output, lambda: experiments.inject_conflicts(*run.read(files), **vars(how))
    )


@dataclass(frozen=True)
class Graph:
    vertices: Annotated[int, Option(help="How many vertices.")] = 50
    edges: Annotated[int, Option(help="How many edges.")] = 150
    axioms: Annotated[bool, Option("--axioms", help="A vertex is an axiom, not a fact.")] = False
    form: Annotated[
        int | None,
        Option(help="Of Theorem 11. 1: axioms by axioms. 2: facts by axioms. 3: axioms by facts."),
    ] = None
    seed: o.Seed = 0


@command("generate independent-set -o old.dl --new-output new.dl", group=generate)
def independent_set(run: Run, output: OldOut, new_output: NewOut, graph: Graph) -> None:
    """A random graph: each optimum is a largest independent set."""
    _write(run, output, new_output, lambda: experiments.independent_set(**vars(graph)))


@dataclass(frozen=True)
class Formula:
    variables: Annotated[int, Option(help="How many variables.")] = 10
    clauses: Annotated[int, Option(help="How many clauses, of three literals each.")] = 43
    seed: o.Seed = 0


@command("generate satisfiability -o old.dl --new-output new.dl", group=generate)
def satisfiability(run: Run, output: OldOut, new_output: NewOut, formula: Formula) -> None:
    """A random formula: WIDTIO keeps A ⊑ B exactly if it has no model."""
    _write(run, output, new_output, lambda: experiments.satisfiability(**vars(formula)))


def _write(run: Run, output: Path, new_output: Path, make: Callable[[], OldAndNew]) -> None:
    run.write_to(output)
    bases = dict(zip((output, new_output), make(), strict=True))
    if len(bases) < 2:
        raise InputError("both outputs are one file", remedy="Name two.")
    formats.syntax_for(new_output)
    formats.check_writable(new_output)
    for path, kb in bases.items():
        save(kb, path)
    sizes = {str(path): (len(kb.axioms), len(kb.facts)) for path, kb in bases.items()}
    run.show(
        lambda: {
            path: {"axioms": axioms, "facts": facts} for path, (axioms, facts) in sizes.items()
        },
        lambda: (f"Wrote {tally(*size)} to {path}." for path, size in sizes.items()),
    )


@command("experiment examples/experiment/semantics.toml -o runs.csv")
def experiment(
    run: Run,
    grid: Annotated[
        Path, Argument(metavar="GRID.toml", help="The inputs, semantics and seeds.", readable=False)
    ],
    output: Annotated[
        Path, Option("--output", "-o", metavar="OUT.csv", help="A row for each run.")
    ],
    jobs: Annotated[
        int | None, Option(min=1, help="How many runs at once; all cores by default.")
    ] = None,
) -> None:
    """Run a grid of inputs, semantics and seeds. Run it again to resume."""
    runs = experiments.run_grid(grid, output, jobs=jobs)
    run.show(lambda: {"runs": runs}, lambda: [f"Added {plural(runs, 'row')} to {output}."])
