"""Renders the result of model-based evolution as text and as JSON."""

from collections.abc import Iterable, Iterator

from dllite_asp.evolution.model_based import Models
from dllite_asp.model.assertions import Fact
from dllite_asp.model.notation import Notation
from dllite_asp.report.changes import spelt
from dllite_asp.report.wording import SHOWN, first_of, plural


def _caveat(models: Models) -> str:
    domain = plural(models.size, "element")
    return f"This is evidence about a domain of {domain}, and no proof about larger ones."


def models_json(models: Models) -> dict[str, object]:
    step = models.model
    return {
        "entailed": spelt(models.entailed),
        "witness": models.witness and spelt(models.witness),
        "model": step and {"before": spelt(step.before), "after": spelt(step.after)},
        "size": models.size,
        "caveat": _caveat(models),
    }


def models_lines(models: Models, notation: Notation, *, full: bool) -> Iterator[str]:
    yield "All resulting models satisfy:"
    entailed = map(notation.assertion, models.entailed)
    yield from first_of(entailed, len(models.entailed), None if full else 3 * SHOWN)
    if models.witness:
        yield "Each satisfies one of these two, yet neither holds in all:"
        yield from (f"  {notation.assertion(each)}" for each in models.witness)
    else:
        yield "No two other assertions hold only as a disjunction."
    yield _caveat(models)


def step_lines(models: Models, notation: Notation) -> Iterator[str]:
    def listed(title: str, atoms: Iterable[Fact]) -> Iterator[str]:
        yield title
        yield from [f"  {notation.assertion(atom)}" for atom in atoms] or ["  nothing"]

    if (step := models.model) is None:
        yield "There is no such model."
    else:
        yield from listed("From the model with:", step.before)
        yield from listed("a closest one loses:", (a for a in step.before if a not in step.after))
        yield from listed("and gains:", (a for a in step.after if a not in step.before))
    yield _caveat(models)
