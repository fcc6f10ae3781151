"""Operators by name, ours and a user's own: side by side, and against the postulates."""

import os
import sys
from collections.abc import Callable, Iterable
from functools import partial
from importlib import import_module, invalidate_caches
from pathlib import Path

from dllite_asp import clock
from dllite_asp.api.changing import ON_FACTS, evolve, read_new, update
from dllite_asp.errors import InputError, Meaningless, Undefined
from dllite_asp.evolution import foreign
from dllite_asp.evolution.change import Change
from dllite_asp.evolution.foreign import Operator
from dllite_asp.evolution.setup import BASES, PROTECTIONS, one_of
from dllite_asp.inputs import Given, Knowledge, base_of
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.conflicts import ConflictError
from dllite_asp.querying.comparison import Comparison
from dllite_asp.rationality.refuting import Findings, findings_of
from dllite_asp.rationality.statements import Revision

BOLD = ("bold", "optimal", "widtio")
"""These semantics take the options of bold evolution."""
OPERATORS: dict[str, Callable[..., Change]] = {
    "bold": evolve,
    "optimal": partial(evolve, optimal=True),
    "widtio": partial(evolve, semantics="widtio"),
    **{name: partial(evolve, semantics=name) for name in ON_FACTS},
    "update": update,
    "approximate": partial(update, approximate=True),
}
CASES = 200


def compare(
    kb: Given,
    new: Knowledge,
    *,
    operator: Operator | str | Iterable[Operator | str] = (),
    timeout: float | None = None,
) -> Comparison:
    """Map the name of each semantics to its result, or to the reason why it has none.

    operator:   one of your own, or several, as a function or as "module:function".
    """
    operators, results = dict(OPERATORS), Comparison()
    for each in [operator] if isinstance(operator, str) or callable(operator) else operator:
        name = each if isinstance(each, str) else foreign.name_of(each)
        while name in operators:
            name += "'"
        operators[name] = partial(foreign.change_by, imported(each))
    with clock.time_limit(timeout):
        news = read_new(kb := base_of(kb), new)
        for name, change in operators.items():
            try:
                results[name] = change(kb, news)
            except (Undefined, ConflictError) as error:
                results[name] = error
    return results


def postulates(
    operator: Operator | str | None = None,
    *,
    semantics: str | None = None,
    cases: int = CASES,
    seed: int = 0,
    protect: str = "auto",
    basis: str | None = None,
    timeout: float | None = None,
) -> Findings:
    """Look for a minimal counter-example to each postulate, among small random cases.

    operator:   one of your own, as a function or as "module:function".
    semantics:  or one of ours, as `compare` names them. The default is "bold".
    protect:    "auto", "tbox", "abox" or "none". Your own operator is held to it, but not told.
    """
    if isinstance(operator, str) and operator in OPERATORS and semantics is None:
        operator, semantics = None, operator
    if operator is not None and semantics is not None:
        raise InputError("both an operator and a semantics were given", remedy="Give one.")
    if cases < 1:
        raise InputError(f"{cases} cases can refute nothing", remedy="Ask for 1 or more.")
    name = one_of("semantics", semantics or "bold", list(OPERATORS))
    options = {"protect": one_of("protect", protect, PROTECTIONS)}
    options |= {"basis": one_of("basis", basis, BASES)} if basis else {}
    function: Callable[..., Given] = OPERATORS[name]
    if operator is not None:
        if basis:
            raise Meaningless("your own operator takes no --basis", remedy="Leave it out.")
        function = partial(_showing_its_input, imported(operator))
    elif name in BOLD:
        function = partial(function, **options)
    elif basis or protect != "auto":
        raise Meaningless(f"{name} leaves no choice", remedy="Leave out --basis and --protect.")
    with clock.time_limit(timeout):
        return findings_of(Revision(lambda *both: base_of(function(*both)), protect), cases, seed)


def _showing_its_input(operator: Operator, kb: KnowledgeBase, new: KnowledgeBase) -> Given:
    """The user has not seen the case on which the operator fails."""
    try:
        return foreign.result_of(operator, kb, new)
    except Undefined:
        raise
    except InputError as error:
        old, news = ("; ".join(map(str, each)) or "nothing" for each in (kb, new))
        remedy = f"{error.remedy}\nIt was given K: {old}\nand N: {news}"
        raise InputError(error.cause, remedy=remedy, file=error.file, line=error.line) from error


def imported(operator: Operator | str, folder: Path = Path()) -> Operator:
    """The module is looked for in `folder`, then in the working folder, then as Python does."""
    if not isinstance(operator, str):
        return operator
    module, _, name = operator.rpartition(":")
    remedy = "Name it as MODULE:FUNCTION, such as mine:revise for `revise` in mine.py."
    if not (module and name) or (module.startswith(".") and not module.endswith(".py")):
        raise InputError(f"{operator!r} names no operator", remedy=remedy)
    if module.endswith(".py"):
        folder, module = (folder / module).parent, Path(module).stem
    # The folders stay on the path, since the module may import its neighbours only later.
    for each in map(os.path.abspath, (Path(), folder)):
        sys.path[:0] = [each] * (each not in sys.path)
    invalidate_caches()
    try:
        found = import_module(module)
    except Exception as error:
        if isinstance(error, ModuleNotFoundError) and f"{module}.".startswith(f"{error.name}."):
            raise InputError(f"there is no module {module}", remedy=remedy) from None
        raise foreign.failure(module, error) from error
    if not callable(function := getattr(found, name, None)):
        file = getattr(found, "__file__", None)
        raise InputError(f"{module} has no function {name}", remedy=remedy, file=file)
    return function  # type: ignore[no-any-return]
