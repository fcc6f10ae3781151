"""Gives the labels in texts their meaning, once the names of all inputs are settled."""

from collections.abc import Collection, Iterable, Iterator
from itertools import islice

from dllite_asp.formats.by_label import ByLabel
from dllite_asp.formats.dl.reader import DlInput, Tokens
from dllite_asp.formats.dl.syntax import Atom
from dllite_asp.formats.dl.tokens import is_label
from dllite_asp.formats.kinds import Evidence, Kind, Kinds
from dllite_asp.formats.sources import Source
from dllite_asp.formats.together import Together
from dllite_asp.model.notation import local_name


def adopt_labels(inputs: Together, named: Iterable[Collection[str]], *, individual: bool) -> None:
    """Read a bare word as a label of another input, unless it is the local name of one of `named`.

    A word means the same in all texts, so it stays a name unless all that use it see that label.
    """
    if not inputs.label_tables(inputs.opened):
        return
    taken = {local_name(name) for names in named for name in names}
    sights = {text: _in_sight_of(source, inputs) for source, text in inputs.texts.items()}
    options: dict[str, list[str]] = {}
    for text, sight in sights.items():
        tokens = text.tokens(individual=individual)
        for word in _still_bare(tokens, taken):
            found = sight.bare(word, individual=individual) if sight else []
            options[word] = [name for name in options.get(word, found) if name in found]
    for text, sight in sights.items():
        tokens = text.tokens(individual=individual)
        for word in sorted(filter(options.get, _still_bare(tokens, taken))):
            assert sight
            text.mean(tokens, word, sight.only(word, options[word], text.failing_at(tokens, word)))


def _in_sight_of(source: Source, inputs: Together) -> ByLabel | None:
    """The labels of new knowledge give no other meaning to the names of the old."""
    if not inputs.opened[source].is_typed:
        return None
    others = inputs.base if source in inputs.base else inputs.opened
    return inputs.by_label(other for other in others if other != source)


def _still_bare(tokens: Tokens, taken: Collection[str]) -> Iterator[str]:
    return (word for word in tokens.bare if tokens.meanings.get(word) == word and word not in taken)


def resolve_quotes(inputs: Together, *, individual: bool) -> None:
    for text in inputs.texts.values():
        tokens = text.tokens(individual=individual)
        for token in filter(is_label, tokens.lines):
            fail = text.failing_at(tokens, token)
            text.mean(tokens, token, inputs.by_label().one(token, fail, individual=individual))


def tell_labels_from_strings(inputs: Together, others: Evidence) -> None:
    """`p(a, 'x')` and `A('x')` hold a string, unless `p` or `A` is known to take an individual."""
    texts = inputs.texts.values()
    if not any(text.ends_in_quotes for text in texts):
        return
    evidence = Evidence()
    evidence.include(others)
    concepts = set()
    for text in texts:
        text.testify(evidence)
        for atom in text.atoms():
            if atom.predicate and not atom.terms[1:] and atom.terms[0] in text.individuals.lines:
                concepts.add(text.entities.meanings[atom.predicate.name])
    kinds = Kinds(evidence)
    concepts |= evidence.names(Kind.CONCEPT)

    def takes_an_individual(atom: Atom, name: str) -> bool:
        phrase = atom.predicate
        assert phrase
        if len(atom.terms) == 1 and phrase.is_name:
            return name in concepts
        if phrase.operator:
            return phrase.operator == "δ"
        if len(atom.terms) == 1 and not phrase.inverse:
            return True
        return kinds.properties.get(name) is Kind.ROLE

    for text in texts:
        text.read_as_labels(takes_an_individual)
        text.warnings += islice(_strings_like_labels(text, inputs, others.names(*Kind)), 1)


def _strings_like_labels(text: DlInput, inputs: Together, known: Collection[str]) -> Iterator[str]:
    """With a new predicate, the writer may well have meant the label."""
    for atom in text.atoms():
        last = atom.terms[-1]
        if atom.labelled or not (atom.predicate and is_label(last)):
            continue
        predicate = atom.predicate.name
        fail = text.failing_at(text.entities, predicate)
        is_new = text.entities.meanings[predicate] not in known
        if is_new and inputs.by_label().quoted(last, fail, individual=True):
            keyword = "role" if atom.terms[1:] else "concept"
            yield (
                f"{text.label}: {last} is read as a string, not as a label, since the kind of "
                f"{predicate} is not known. For the label, add the line `{keyword} {predicate}`."
            )
