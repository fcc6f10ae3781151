"""Commands that make inputs and run experiments."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from dllite_asp import formats
from dllite_asp.api.files import save
from dllite_asp.cli import options as o
from dllite_asp.cli.run import Run, running
from dllite_asp.errors import InputError
from dllite_asp.experiments import independent_set, inject_conflicts, random_problem, run_grid
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.report.wording import plural, tally

app = typer.Typer()
generate = typer.Typer(help="Make a seeded knowledge base and new knowledge.", no_args_is_help=True)
app.add_typer(generate, name="generate")

OldOut = Annotated[Path, Option("--output", "-o", metavar="OUT", help="For the knowledge base.")]
NewOut = Annotated[Path, Option("--new-output", metavar="OUT", help="For the new knowledge.")]
Share = Annotated[float, Option(help="The share of sibling concepts that are disjoint.")]


@generate.command(epilog="generate random --facts 5000 -o old.ttl --new-output new.ttl")
def random(
    output: OldOut,
    new_output: NewOut,
    concepts: Annotated[int, Option(help="How many concepts.")] = 50,
    roles: Annotated[int, Option(help="How many roles.")] = 5,
    facts: Annotated[int, Option(help="How many old facts.")] = 1000,
    depth: Annotated[int, Option(help="The number of levels of concepts.")] = 4,
    disjointness: Share = 0.3,
    new_facts: Annotated[int, Option(help="How many new facts.")] = 20,
    new_axioms: Annotated[int, Option(help="How many new axioms.")] = 0,
    conflict_rate: Annotated[
        float, Option(help="The share of the new that contradicts the old.")
    ] = 0.5,
    seed: o.Seed = 0,
) -> None:
    """A forest of concepts, with roles and facts."""
    with running(o.Writing(output)) as run:
        problem = random_problem(
            concepts=concepts,
            roles=roles,
            facts=facts,
            depth=depth,
            disjointness=disjointness,
            new_facts=new_facts,
            new_axioms=new_axioms,
            conflict_rate=conflict_rate,
            seed=seed,
        )
        _write(run, {output: problem[0], new_output: problem[1]})


@generate.command(
    epilog="generate conflicts data.ttl --noise 0.05 -o old.ttl --new-output noise.ttl"
)
def conflicts(
    files: o.Files,
    output: OldOut,
    new_output: NewOut,
    disjointness: Share = 0.2,
    role_disjointness: Annotated[float, Option(help="The same for sibling roles.")] = 0.0,
    noise: Annotated[
        float,
        Option(
            metavar="RATE",
            help="Do not split: for each fact, add so many that contradict the data.",
        ),
    ] = 0.0,
    seed: o.Seed = 0,
) -> None:
    """Inject conflicts or noise into a knowledge base."""
    with running(o.Writing(output)) as run:
        old, new = inject_conflicts(
            run.read(files)[0],
            disjointness=disjointness,
            role_disjointness=role_disjointness,
            noise=noise,
            seed=seed,
        )
        _write(run, {output: old, new_output: new})


@generate.command(
    "independent-set", epilog="generate independent-set -o old.dl --new-output new.dl"
)
def graph(
    output: OldOut,
    new_output: NewOut,
    vertices: Annotated[int, Option(help="How many vertices.")] = 50,
    edges: Annotated[int, Option(help="How many edges.")] = 150,
    axioms: Annotated[bool, Option("--axioms", help="A vertex is an axiom, not a fact.")] = False,
    seed: o.Seed = 0,
) -> None:
    """A random graph: each optimum is a largest independent set."""
    with running(o.Writing(output)) as run:
        old, new = independent_set(vertices=vertices, edges=edges, axioms=axioms, seed=seed)
        _write(run, {output: old, new_output: new})


def _write(run: Run, bases: dict[Path, KnowledgeBase]) -> None:
    if len(bases) < 2:
        raise InputError("both outputs are one file", remedy="Name two.")
    for path in bases:
        formats.syntax_for(path)
        formats.check_writable(path)
    for path, kb in bases.items():
        save(kb, path)
    sizes = {str(path): (len(kb.axioms), len(kb.facts)) for path, kb in bases.items()}
    run.show(
        lambda: {
            path: {"axioms": axioms, "facts": facts} for path, (axioms, facts) in sizes.items()
        },
        lambda: (f"Wrote {tally(*size)} to {path}." for path, size in sizes.items()),
    )


@app.command(epilog="experiment examples/experiment/semantics.toml -o runs.csv")
def experiment(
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
    with running() as run:
        runs = run_grid(grid, output, jobs=jobs)
        run.show(lambda: {"runs": runs}, lambda: [f"Added {plural(runs, 'row')} to {output}."])
