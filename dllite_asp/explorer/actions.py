"""Handles the requests of the live page."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

from dllite_asp import formats
from dllite_asp.api.files import save
from dllite_asp.errors import Error, InputError
from dllite_asp.explorer.dialogue import Dialogue
from dllite_asp.explorer.engine import Engine
from dllite_asp.explorer.server import Action, Reply
from dllite_asp.explorer.view import View
from dllite_asp.formats.opening import suffix_for
from dllite_asp.formats.preferences import VERSION, read_preferences
from dllite_asp.formats.sources import lines_in, text_of
from dllite_asp.model.assertions import sort_key
from dllite_asp.model.notation import Notation
from dllite_asp.pinpointing.conflicts import NoResult

_SECONDS_TO_WAIT = 20.0
_ANSWERS = {"keep": True, "drop": False, "reopen": None}
_NO_PRICE = re.compile(r"\s*(?:#|$|(?:keep|drop|version)\s)")
_NEWER = re.compile(r"\s*(?:prefer|level\s+by)\s")

Arguments = Mapping[str, Any]
_Value = TypeVar("_Value")


class Actions:
    def __init__(
        self,
        dialogue: Dialogue,
        notation: Notation,
        files: Sequence[Path],
        prefer: Sequence[formats.Source],
    ) -> None:
        self._dialogue, self._notation = dialogue, notation
        lines = (line for source in prefer for line in lines_in(text_of(source)))
        self._prices = [line for line in lines if not _NO_PRICE.match(line)]
        """`_prices` are the lines of the preference files that a saved file repeats."""
        self.result_name = "result" + next(filter(None, map(suffix_for, files)), ".ttl")
        """The result is saved in the syntax of the first input that can be written."""
        self._view = View(dialogue, notation)
        self.engine = Engine(dialogue, self._view)

    def by_name(self) -> dict[str, Action]:
        dialogue = self._dialogue
        changing: dict[str, Callable[[Arguments], None]] = {
            "decide": self._decide,
            "resume": self._resume,
            "search": lambda given: self._view.search(_argument(given, "text", str)),
            "undo": lambda _: dialogue.undo(),
            "accept": lambda _: dialogue.accept(),
            "more": lambda _: dialogue.more_cards(),
        }
        actions = {"state": self._state, "choices": self._choices, "result": self._result}
        return actions | {name: partial(self._change, each) for name, each in changing.items()}

    def _state(self, given: Arguments) -> Reply:
        return Reply.of(self.engine.snapshot(_argument(given, "after", int), _SECONDS_TO_WAIT))

    def _change(self, change: Callable[[Arguments], None], given: Arguments) -> Reply:
        with self.engine.request():
            try:
                change(given)
            except NoResult as error:
                lines = list(map(self._notation.assertion, error.conflict))
                reason = "These conflict:" if lines else "Nothing would be left to force a drop."
                raise Error("\n".join([f"No outcome is like that. {reason}", *lines])) from None
        return Reply.of(self.engine.snapshot())

    def _decide(self, given: Arguments) -> None:
        number, answer = _argument(given, "id", int), _argument(given, "answer", str)
        if number not in range(len(self._view.assertions)) or answer not in _ANSWERS:
            raise InputError("there is no such choice", remedy="Load the page again.")
        candidate, prices = self._view.assertions[number], self._dialogue.now.prices
        if candidate not in prices.homes:
            raise InputError(f"{self._notation.assertion(candidate)} stays in every outcome")
        like = prices.like(candidate) if given.get("together") else []
        self._dialogue.decide(list(dict.fromkeys([candidate, *like])), _ANSWERS[answer])

    def _resume(self, given: Arguments) -> None:
        problem = self._dialogue.evolution.problem
        file = formats.Text(_argument(given, "text", str), _argument(given, "name", str))
        known = problem.old | problem.new
        self._dialogue.resume(
            read_preferences(file, known, full_owl=problem.full_owl, wholes=problem.wholes)
        )

    def _choices(self, _: Arguments) -> Reply:
        """Return a preference file with the choices and prices, so it can replace the originals."""
        prices, musts = self._prices, self._dialogue.now.musts
        wholes = self._dialogue.evolution.problem.wholes
        lines = [f"version {VERSION if any(map(_NEWER.match, prices)) else 1}", *prices]
        for verb, candidates in ("keep", musts.keep), ("drop", musts.drop):
            named = chain(*map(wholes.naming, sorted(candidates, key=sort_key)))
            lines += (f"{verb} {each}" for each in named)
        return Reply("".join(f"{line}\n" for line in lines).encode())

    def _result(self, _: Arguments) -> Reply:
        with self.engine.request(), TemporaryDirectory() as folder:
            save(self._dialogue.now.change, path := Path(folder, self.result_name))
            return Reply(path.read_bytes())


def _argument(given: Arguments, name: str, kind: type[_Value]) -> _Value:
    if not isinstance(value := given.get(name), kind):
        raise InputError(f"the request lacks `{name}`", remedy="Load the page again.")
    return value
