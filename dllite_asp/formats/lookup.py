"""What a single name means in a knowledge base that is already read."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from difflib import get_close_matches
from typing import NoReturn

from dllite_asp.errors import InputError
from dllite_asp.formats.dl.tokens import is_name
from dllite_asp.formats.names import individuals_named
from dllite_asp.model.expressions import Entity, expression_key
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import STANDARD_PREFIXES, Notation, local_name, name_of


class Lookup:
    """Names are bare, `prefix:local` or `<iri>`. Errors are placed at `file` and `line`."""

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
        if prefix not in self.prefixes:
            self.fail(f"the prefix {prefix}: is not declared", "Declare it, or write the full IRI.")
        return name_of(f"<{self.prefixes[prefix]}{local}>")

    def entities(self, token: str, *kinds: type) -> list[Entity]:
        """The entities of that name: none if it is unknown, and two if it is of two kinds."""
        name = self.expanded(token)
        fitting = [e for e in self._by_local[local_name(name)] if not kinds or isinstance(e, kinds)]
        meant = self._one(token, name, {entity.name for entity in fitting})
        return [entity for entity in fitting if entity.name == meant]

    def individual(self, token: str) -> str:
        name = self.expanded(token)
        if ":" in token:
            return name
        return self._one(token, name, individuals_named([name], self._kb.facts))

    def _one(self, token: str, name: str, options: Collection[str]) -> str:
        if ":" in token or name in options or not options:
            return name
        if len(options) > 1:
            listed = " or ".join(map(self._notation.term, sorted(options)))
            self.fail(f"{token} could mean {listed}", "Write it with its prefix, or as a full IRI.")
        return min(options)

    def unknown(self, token: str) -> str:
        """Says that `token` names nothing here, and what it may have meant."""
        known = {local.casefold(): found for local, found in self._by_local.items() if found}
        near = get_close_matches(local_name(self.expanded(token)).casefold(), known, cutoff=0.7)
        meant = " or ".join(self._notation.term(known[local][0].name) for local in near)
        hint = f" Did you mean {meant}?" if near else ""
        return f"{token} does not occur in the knowledge base.{hint}"

    def fail(self, cause: str, remedy: str | None) -> NoReturn:
        raise InputError(cause, remedy=remedy, file=self.file, line=self.line)
