"""What the sentences of a text tell about the kinds of its names."""

from collections.abc import Iterable, Mapping

from dllite_asp.clock import on_the_clock
from dllite_asp.formats.dl.syntax import (
    Atom,
    Below,
    Beyond,
    Declaration,
    Phrase,
    Sentence,
    Usage,
    phrases_in,
)
from dllite_asp.formats.dl.tokens import is_soft, is_value
from dllite_asp.formats.kinds import Evidence, Ground, Kind
from dllite_asp.model.vocabulary import is_reserved, is_standard_datatype


def testify(sentences: Iterable[Sentence], names: Mapping[str, str], evidence: Evidence) -> None:
    def claim(token: str, kind: Kind | None) -> None:
        if kind and not is_reserved(names[token]):
            evidence.claim(names[token], kind, Ground.DL_USE)

    def by_form(phrase: Phrase) -> Kind | None:
        if phrase.operator:
            return Kind.ROLE_ATTRIBUTE if phrase.exists or phrase.inverse else Kind.VALUED
        if phrase.filler and is_standard_datatype(names[phrase.filler]):
            return Kind.VALUED
        return Kind.ROLE if phrase.inverse else Kind.PROPERTY if phrase.exists else None

    for sentence in on_the_clock(sentences):
        if isinstance(sentence, Below):
            sub, sup = sentence.conjuncts[0], sentence.sup
            if sub.is_name and sup.is_name and len(sentence.conjuncts) == 1:
                if is_standard_datatype(names[sup.name]):
                    claim(sub.name, Kind.DATATYPE)
                else:
                    evidence.links.append((names[sub.name], names[sup.name]))
                continue
            if sub.exists and sub.inverse and is_standard_datatype(names[sup.name]):
                claim(sub.name, Kind.VALUED)
                continue
            for one, other in (sub, sup), (sup, sub):
                if one.is_name and not other.exists:
                    of_values = Kind.DATATYPE if other.operator == "ρ" else None
                    claim(one.name, Kind.ROLE if other.inverse else of_values)
        elif isinstance(sentence, Declaration):
            evidence.claim(names[sentence.name], sentence.kind, Ground.DL_DECLARATION)
        elif isinstance(sentence, Usage):
            claim(sentence.name, None if sentence.kind is Kind.CONCEPT else sentence.kind)
        elif isinstance(sentence, Atom):
            if sentence.doubtful:
                continue
            if sentence.predicate and sentence.predicate.is_name:
                claim(sentence.predicate.name, _by_terms(sentence))
            elif sentence.predicate and sentence.predicate.operator and sentence.terms[1:]:
                claim(sentence.predicate.name, Kind.ROLE_ATTRIBUTE)
        elif not (isinstance(sentence, Beyond) or sentence.role.operator):
            claim(sentence.role.name, Kind.PROPERTY if sentence.word == "funct" else Kind.ROLE)
        for phrase in phrases_in(sentence):
            claim(phrase.name, by_form(phrase))
            if phrase.filler and phrase.operator and not phrase.exists:
                claim(phrase.filler, Kind.DATATYPE)


def _by_terms(atom: Atom) -> Kind | None:
    terms = atom.terms
    valued = is_value(terms[-1]) and not atom.is_label(len(terms) - 1)
    if len(terms) == 1:
        return Kind.DATATYPE if valued else None
    if len(terms) > 2:
        return Kind.ROLE_ATTRIBUTE
    return Kind.ATTRIBUTE if valued else Kind.PROPERTY if is_soft(terms[1]) else Kind.ROLE
