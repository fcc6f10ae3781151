"""The public names, which the package takes over when the first of them is asked for."""

from dllite_asp.api.asking import (
    check,
    closure,
    contains,
    counterexample,
    diff,
    entails,
    query,
    rewrite,
)
from dllite_asp.api.changing import (
    contract,
    erase,
    evolve,
    forget,
    outcomes,
    repair,
    update,
)
from dllite_asp.api.files import load, parse, save
from dllite_asp.api.operators import compare, postulates
from dllite_asp.api.studying import conflicts, encode, explain, justify, models
from dllite_asp.api.verifying import verify
from dllite_asp.errors import Caveat, Error, InputError, TimedOut, Undefined
from dllite_asp.evolution.change import Change
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.conflicts import Incoherent, NoResult
from dllite_asp.progress import watching
from dllite_asp.report import notebook as _notebook
from dllite_asp.spaces.space import Space

__all__ = [
    "Caveat",
    "Change",
    "Error",
    "Incoherent",
    "InputError",
    "KnowledgeBase",
    "NoResult",
    "Space",
    "TimedOut",
    "Undefined",
    "check",
    "closure",
    "compare",
    "conflicts",
    "contains",
    "contract",
    "counterexample",
    "diff",
    "encode",
    "entails",
    "erase",
    "evolve",
    "explain",
    "forget",
    "justify",
    "load",
    "models",
    "outcomes",
    "parse",
    "postulates",
    "query",
    "repair",
    "rewrite",
    "save",
    "update",
    "verify",
    "watching",
]

_notebook.install()
