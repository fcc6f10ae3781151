"""Where the assertions that a report shows were written."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from dllite_asp.formats.carried import carried_axioms
from dllite_asp.model.assertions import Assertion, CarriedAxiom, Fact
from dllite_asp.model.files import Origin
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.labels import Labels
from dllite_asp.model.shown import names_in

_PLACES_SHOWN = 3


def origins_of(cited: Collection[Assertion], kb: KnowledgeBase) -> dict[Assertion, list[Origin]]:
    """Return what is known without a pass over the facts. A file is searched once for all."""
    found: dict[Assertion, list[Origin]] = defaultdict(list)
    for each in cited:
        if isinstance(each, CarriedAxiom):
            found[each] += (part.origin for part in carried_axioms(kb).get(each, ()))
        elif not isinstance(each, Fact):
            found[each] += (origin for origin in kb.document.origins.get(each, ()) if origin.file)
    for file in kb.document.files if cited else ():
        vague = Origin(file.label)
        wanted = {each for each in cited if isinstance(each, Fact) or vague in found[each]}
        for each, line, column in file.layout.places(wanted) if file.layout and wanted else ():
            others = (origin for origin in found[each] if origin != vague)
            found[each] = [*others, Origin(file.label, line, column)]
    return {each: list(dict.fromkeys(found[each])) for each in cited}


def lines_of(cited: Collection[Assertion], *bases: KnowledgeBase) -> dict[Assertion, list[str]]:
    """Return only the places that are a line of a file."""
    found: dict[Assertion, list[str]] = {each: [] for each in cited}
    for kb in bases:
        files = {file.label for file in kb.document.files}
        for each, origins in origins_of(cited, kb).items():
            found[each] += (str(o) for o in origins if o.line and o.file in files)
    return found


def in_brief(places: Iterable[str], *, is_new: bool = False) -> str:
    """A table may say one thing in thousands of rows."""
    listed = list(dict.fromkeys(places))
    text = "; ".join(listed[:_PLACES_SHOWN])
    text += f"; and {len(listed) - _PLACES_SHOWN:,} more" * (len(listed) > _PLACES_SHOWN)
    return ", ".join(filter(None, ["new" * is_new, text]))


class Citations:
    """Looks up where the cited assertions were written, and the labels of their names."""

    def __init__(self, kb: KnowledgeBase, chains: Iterable[Iterable[Assertion]]) -> None:
        cited = {assertion for chain in chains for assertion in chain}
        self._labels = Labels.of(kb)
        origins = origins_of(cited, kb)
        facts = [each for each in cited if isinstance(each, Fact)]
        for fact, file in kb.facts.select({f.subject for f in facts}, {f.predicate for f in facts}):
            if fact in cited and file and all(file != each.file for each in origins[fact]):
                origins[fact].append(Origin(file))
        self.sources = {each: list(map(str, own)) for each, own in origins.items()}

    def labels(self, assertion: Assertion) -> dict[str, str]:
        found = {name: self._labels.any(name) for name in names_in([assertion])}
        return {name: label for name, label in found.items() if label}

    def as_json(self) -> dict[str, object]:
        return {
            str(each): {"sources": self.sources[each], "labels": self.labels(each)}
            for each in sorted(self.sources, key=str)
        }
