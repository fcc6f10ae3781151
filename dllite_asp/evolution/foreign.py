"""An operator that a user has written, as a function from old and new knowledge to a result."""

import traceback
from collections.abc import Callable
from dataclasses import replace

from dllite_asp.errors import InputError, TimedOut, Undefined
from dllite_asp.evolution.change import Change, Delta, repeatable
from dllite_asp.model.assertions import Assertion
from dllite_asp.model.knowledge_base import KnowledgeBase, Result
from dllite_asp.pinpointing.conflicts import Conflict, ConflictError
from dllite_asp.pinpointing.diagnosis import insist_on
from dllite_asp.reasoning.check import check
from dllite_asp.reasoning.closure import closure

Operator = Callable[[KnowledgeBase, KnowledgeBase], KnowledgeBase | Result]


def name_of(operator: Operator) -> str:
    return getattr(operator, "__name__", None) or type(operator).__name__


def result_of(operator: Operator, kb: KnowledgeBase, new: KnowledgeBase) -> KnowledgeBase | Result:
    try:
        result = operator(kb, new)
    except (Undefined, ConflictError, TimedOut):
        raise
    except Exception as error:
        raise failure(name_of(operator), error) from error
    if not isinstance(result, KnowledgeBase | Result):
        cause = f"{name_of(operator)} has returned {type(result).__name__}"
        raise InputError(cause, remedy="An operator returns a knowledge base or a change.")
    return result


def failure(name: str, error: Exception) -> InputError:
    """Place an error at the last line of the user's own code that it came through."""
    places = [
        (frame.f_code.co_filename, line)
        for frame, line in traceback.walk_tb(error.__traceback__)
        if not frame.f_globals.get("__name__", "").startswith(("dllite_asp.", "importlib"))
    ]
    if isinstance(error, SyntaxError) and error.filename and error.lineno:
        places = [(error.filename, error.lineno)]
    file, line = (
        [each for each in places if each[0] == places[0][0]][-1] if places else (None, None)
    )
    cause = f"{name} has raised {type(error).__name__}: {error}"
    return InputError(cause, remedy="Mend the operator.", file=file, line=line)


@repeatable
def change_by(operator: Operator, kb: KnowledgeBase, new: KnowledgeBase) -> Change:
    """What is dropped are the members of cl(K) that the closure of the result lacks."""
    given = result_of(operator, kb, new)
    if isinstance(given, Change) and given.before == kb:
        return given
    result = replace(KnowledgeBase() | given, consistent=False)
    insist_on(result, coherence=False, advice=f"It is the result of {name_of(operator)}")

    def removed() -> KnowledgeBase:
        return kb - result

    def dropped() -> KnowledgeBase:
        return _with_consequences(kb) - _with_consequences(result)

    def explain(assertion: Assertion) -> Conflict:
        return Conflict([assertion], reason=(f"{name_of(operator)} has left it out",))

    taken = new - (new - result)
    return Change(
        Delta(kb, taken, dropped, removed, lambda _: result - kb - new, explain, rest=result)
    )


def _with_consequences(kb: KnowledgeBase) -> KnowledgeBase:
    return closure(kb) if check(kb).coherent else kb
