"""Warns of the names in a text that the other inputs do not have."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from dllite_asp.formats.dl.reader import DlInput, Tokens
from dllite_asp.formats.dl.tokens import is_label
from dllite_asp.formats.names import listed, near_misses
from dllite_asp.formats.sources import Source
from dllite_asp.formats.together import Together
from dllite_asp.model.terms import is_iri
from dllite_asp.model.vocabulary import NOTHING, THING, is_reserved

_NEAR_MISSES_SHOWN = 5
_BUILT_IN = {"Thing": THING, "Nothing": NOTHING}


class _New(NamedTuple):
    name: str
    written: str


@dataclass
class NewNames:
    """Beside OWL, each new name gets a warning. Elsewhere, only a near miss in what is new."""

    inputs: Together
    told: set[str]
    """Each name gets only one warning, and then joins these."""
    found_individuals: set[str]
    """The search for bare names has found these outside the texts."""

    def warnings(self, group: Sequence[Source]) -> Iterator[str]:
        inputs = self.inputs
        own = [s for s in group if s in inputs.texts and not inputs.opened[s].stored]
        if not own:
            return
        is_old = own[0] in inputs.base
        has_sheets = any(inputs.opened[source].sheet for source in own)
        in_sight = [*inputs.base, *inputs.protected] if is_old and not has_sheets else inputs.opened
        # A table is held against a `.dl` file beside it, as that is likely its schema.
        own = [s for s in own if inputs.opened[s].sheet] if has_sheets and is_old else own
        others = [s for s in in_sight if s not in own]
        owl = [s for s in others if s not in inputs.texts or inputs.opened[s].stored]
        known = inputs.entities_of(s for s in others if s in owl or s in inputs.base)
        # A store, or a result in `.dl`, tells by its IRIs that it came from OWL.
        beside_owl = any(s not in inputs.texts for s in owl) or any(map(is_iri, known))
        beside_owl |= bool(inputs.context.document.from_owl)
        # Mappings name only a part of their ontologies.
        if not inputs.context.entities and all(inputs.opened[s].mappings for s in others):
            beside_owl = False
        if not beside_owl and is_old and not has_sheets:
            return
        known = known if beside_owl else inputs.entities_of(others)
        for source in own:
            text = inputs.texts[source]
            new = self._new_among(text, text.entities, known)
            # An axiom may well name two things alike, but a table repeats a name and slips once.
            used = () if inputs.opened[source].sheet else text.entities.meanings.values()
            meant = self._likely_meant([each.name for each in new], known.difference(used))
            misses = sorted(each for each in new if each.name in meant)[:_NEAR_MISSES_SHOWN]
            for name, written in misses:
                likely = inputs.notation.identifier(meant[name])
                yield f"{written} is a new name. Did you mean {likely}?"
            if beside_owl and not is_old and inputs.opened[source].is_typed:
                new += self._new_among(text, text.individuals, self._old_individuals(text))
            if beside_owl and (rest := [each.written for each in new if each not in misses]):
                said = "are new names: they occur" if rest[1:] else "is a new name: it occurs"
                yield f"{listed(rest)} {said} nowhere in the ontology."

    def _new_among(self, text: DlInput, tokens: Tokens, known: Collection[str]) -> list[_New]:
        new = [
            _New(name, f"{token} ({text.label}:{tokens.lines[token]})")
            for token, name in tokens.meanings.items()
            if not (name in known or name in self.told or is_reserved(name))
        ]
        self.told.update(each.name for each in new)
        return new

    def _likely_meant(self, new: list[str], known: set[str]) -> dict[str, str]:
        """For new names, a known one whose name or label is a near miss."""
        if not new:
            return {}
        meant = near_misses(new, known)
        if words := [name for name in new if not (is_iri(name) or name in meant)]:
            labels = self.inputs.by_label().labels
            # One slip changes the length by one at most.
            lengths = {len(word) + step for word in words for step in (-1, 0, 1)}
            alike = (label for label in labels.texts() if len(label) in lengths)
            for word, label in near_misses(words, alike).items():
                if bearers := labels.bearers(label) & known:
                    meant[word] = min(bearers)
            if any(map(is_iri, known)):
                meant |= {local: iri for local, iri in _BUILT_IN.items() if local in words}
        return meant

    def _old_individuals(self, text: DlInput) -> set[str]:
        """Among those of `text`. What a bare name or a label has found needs no second search."""
        inputs, tokens = self.inputs, text.individuals
        known = self.found_individuals | {
            name
            for token, name in tokens.meanings.items()
            if is_label(token) or (token in tokens.bare and name != token)
        }
        for source in inputs.texts.keys() & inputs.base:
            known.update(inputs.texts[source].individuals.meanings.values())
        if sought := tokens.exact - known:
            known |= inputs.individuals_around(sought)
            for graph in inputs.graphs.values():
                known |= graph.mentioned(sought)
            known.update(filter(inputs.by_label().labels.any, sought - known))
        return known
