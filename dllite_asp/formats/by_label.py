"""What a label means where it stands for a name."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property
from typing import NoReturn

from dllite_asp.formats.dl.tokens import text_in_quotes
from dllite_asp.formats.names import closest_first
from dllite_asp.model.document import Triple
from dllite_asp.model.labels import Labels
from dllite_asp.model.notation import Notation, in_quotes, local_name
from dllite_asp.model.vocabulary import TYPE, is_reserved, owl

Fail = Callable[[str, str], NoReturn]
_NO_INDIVIDUALS = (owl("AnnotationProperty"), owl("Ontology"))
_SUGGESTIONS = 3
_BEARERS_SHOWN = 10


@dataclass
class ByLabel:
    """`entities` are the concepts and properties. `schema` tells what else is no individual."""

    labels: Labels
    entities: Collection[str]
    schema: Iterable[Iterable[Triple]]
    notation: Notation

    def bare(self, word: str, *, individual: bool) -> list[str]:
        """Without quotes, only a short id of OBO counts, or else the label that reports show."""
        if not individual and (meant := self._of_sort(self.labels.shorthands.get(word, ()), False)):
            return meant
        bearers = self._of_sort(self.labels.bearers(word), individual)
        return [name for name in bearers if self.labels.best(name) == word]

    def quoted(self, token: str, fail: Fail, *, individual: bool) -> list[str]:
        try:
            text = text_in_quotes(token)
        except ValueError as error:
            fail(str(error), "Write a backslash as \\\\.")
        found = self.bare(text, individual=individual)
        found = found or self._of_sort(self.labels.bearers(text), individual)
        if individual:
            # A concept can be spoken of as an individual too.
            return found or self._of_sort(self.labels.bearers(text), False)
        return found or sorted(name for name in self.entities if local_name(name) == text)

    def one(self, token: str, fail: Fail, *, individual: bool) -> str:
        """The name that a label in quotes stands for."""
        found = self.quoted(token, fail, individual=individual)
        if not found:
            self.refuse_unknown(token, fail, individual=individual)
        return self.only(token, found, fail)

    def only(self, token: str, bearers: list[str], fail: Fail) -> str:
        if len(bearers) > 1:
            listed = " or ".join(map(self.notation.identifier, bearers[:_BEARERS_SHOWN]))
            more = f", or {len(bearers) - _BEARERS_SHOWN:,} more" * (len(bearers) > _BEARERS_SHOWN)
            fail(f"the label {token} could mean {listed}{more}", "Write the name that you mean.")
        return bearers[0]

    def refuse_unknown(self, token: str, fail: Fail, *, individual: bool) -> NoReturn:
        sort = "individual" if individual else "concept or property"
        near = " or ".join(self.near(text_in_quotes(token), individual=individual))
        remedy = (
            "Write a new name bare, as prefix:local or as <iri>, and a string in double quotes."
        )
        fail(f"no {sort} has the label {token}", f"Did you mean {near}?" if near else remedy)

    def near(self, text: str, *, individual: bool) -> Iterator[str]:
        """The closest labels, in quotes."""
        spellings: dict[str, list[str]] = {}
        for label in self.labels.texts():
            spellings.setdefault(_folded(label), []).append(label)
        closest = get_close_matches(_folded(text), spellings, 4 * _SUGGESTIONS, cutoff=0.75)
        if closest[:1] == [_folded(text)]:
            del closest[1:]
        labels = (label for folded in closest for label in sorted(spellings[folded]))
        fitting = [each for each in labels if self._of_sort(self.labels.bearers(each), individual)]
        return map(in_quotes, closest_first(text, fitting)[:_SUGGESTIONS])

    def _of_sort(self, names: Iterable[str], individual: bool) -> list[str]:
        if not individual:
            return sorted(name for name in names if name in self.entities)
        others = (name for name in names if name not in self.entities and not is_reserved(name))
        return sorted(name for name in others if name not in self._no_individuals)

    @cached_property
    def _no_individuals(self) -> set[str]:
        triples = (triple for part in self.schema for triple in part)
        return {name for name, says, kind in triples if says == TYPE and kind in _NO_INDIVIDUALS}


def _folded(text: str) -> str:
    return text.casefold().replace("_", " ")
