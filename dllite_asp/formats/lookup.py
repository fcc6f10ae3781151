"""What a single name means in a knowledge base that is already read."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from difflib import get_close_matches
from functools import cached_property
from typing import NoReturn

from dllite_asp.errors import InputError
from dllite_asp.formats.by_label import ByLabel
from dllite_asp.formats.dl.tokens import END, is_label, is_name, tokens_of
from dllite_asp.formats.names import idspace, individuals_named
from dllite_asp.model.expressions import Entity, expression_key
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.labels import Labels
from dllite_asp.model.notation import Notation, in_quotes, local_name, name_of
from dllite_asp.model.vocabulary import STANDARD_PREFIXES


class Lookup:
    """Names are bare, `prefix:local`, `<iri>` or labels. Errors are placed at `file` and `line`."""

    def __init__(
        self, kb: KnowledgeBase, file: str | None = None, prefixes: Mapping[str, str] | None = None
    ) -> None:
        self.file = file
        self.line: int | None = None
        self._kb = kb
        self.prefixes = {**STANDARD_PREFIXES, **kb.document.prefixes, **(prefixes or {})}
        self._notation = Notation(self.prefixes)
        self._by_local: dict[str, list[Entity]] = defaultdict(list)
        for entity in sorted(kb.entities, key=expression_key):
            self._by_local[local_name(entity.name)].append(entity)

    def expanded(self, token: str) -> str:
        if "://" in token and not token.startswith("<"):
            token = f"<{token}>"
        if not (token and is_name(token)) or any(map(str.isspace, token)):
            self.fail(f"{token!r} is no name", "Write it bare, as prefix:local, or as <iri>.")
        prefix, colon, local = token.partition(":")
        if token.startswith("<") or not colon:
            return name_of(token)
        return name_of(f"<{self.namespace(prefix, 'Declare it, or write the full IRI.')}{local}>")

    def namespace(self, prefix: str, remedy: str) -> str:
        if prefix not in self.prefixes:
            names = (entity.name for entity in self._kb.entities)
            self.prefixes[prefix] = idspace(prefix, names, self._kb.document.tables) or self.fail(
                f"the prefix {prefix}: is not declared", remedy
            )
        return self.prefixes[prefix]

    def entities(self, token: str, *kinds: type) -> list[Entity]:
        """The entities of that name: none if it is unknown, and two if it is of two kinds."""
        token = self._respelt(token)
        if is_label(token):
            bearers = self._by_label.quoted(token, self.fail, individual=False)
            if not (bearers or self.is_of_an_individual(token)):
                self._by_label.refuse_unknown(token, self.fail, individual=False)
            return self._labelled(token, bearers, kinds)
        name = self.expanded(token)
        if ":" not in token and not self._by_local[name]:
            return self._labelled(token, self._by_label.bare(token, individual=False), kinds)
        fitting = self._fitting(local_name(name), kinds)
        meant = self._one(token, name, {entity.name for entity in fitting})
        return [entity for entity in fitting if entity.name == meant]

    def individual(self, token: str) -> str:
        token = self._respelt(token)
        if is_label(token):
            return self._by_label.one(token, self.fail, individual=True)
        name = self.expanded(token)
        if ":" in token:
            return name
        options = individuals_named([name], self._kb.facts)
        if not options and (bearers := self._by_label.bare(token, individual=True)):
            return self._by_label.only(token, bearers, self.fail)
        return self._one(token, name, options)

    def is_of_an_individual(self, label: str) -> bool:
        return bool(self._by_label.quoted(label, self.fail, individual=True))

    def _respelt(self, token: str) -> str:
        """A shell takes the quotes off a label. In `'label'[name]`, the name decides."""
        if token.startswith(("'", "‘")):
            match tokens_of(token):
                case [end, only] if end == END:
                    return only
        if not token or (is_name(token) and token.split() == [token]):
            return token
        labels = self._by_label.labels
        return in_quotes(token) if labels.bearers(token) or (" " in token and labels) else token

    def _fitting(self, local: str, kinds: tuple[type, ...]) -> list[Entity]:
        return [each for each in self._by_local[local] if not kinds or isinstance(each, kinds)]

    def _labelled(self, token: str, bearers: list[str], kinds: tuple[type, ...]) -> list[Entity]:
        found = [
            e for name in bearers for e in self._fitting(local_name(name), kinds) if e.name == name
        ]
        if found:
            self._by_label.only(token, sorted({entity.name for entity in found}), self.fail)
        return found

    @cached_property
    def _by_label(self) -> ByLabel:
        names = {entity.name for entity in self._kb.entities}
        return ByLabel(Labels.of(self._kb), names, [self._kb.document.triples], self._notation)

    def _one(self, token: str, name: str, options: Collection[str]) -> str:
        if ":" in token or name in options or not options:
            return name
        if len(options) > 1:
            listed = " or ".join(map(self._notation.term, sorted(options)))
            self.fail(f"{token} could mean {listed}", "Write it with its prefix, or as a full IRI.")
        return min(options)

    def unknown(self, token: str) -> str:
        """Says that `token` names nothing here, and what it may have meant."""
        token = self._respelt(token)
        if is_label(token):
            return f"{token} is the label of no concept or property."
        local = local_name(self.expanded(token))
        known = {local.casefold(): found for local, found in self._by_local.items() if found}
        near = get_close_matches(local.casefold(), known, cutoff=0.7)
        meant = [self._notation.term(known[each][0].name) for each in near]
        meant = meant or list(self._by_label.near(local, individual=False))
        hint = f" Did you mean {' or '.join(meant)}?" if meant else ""
        return f"{token} does not occur in the knowledge base.{hint}"

    def fail(self, cause: str, remedy: str | None) -> NoReturn:
        raise InputError(cause, remedy=remedy, file=self.file, line=self.line)
