"""A user's rules over the candidates, in the vocabulary of `docs/tasks/rules.md`."""

from collections.abc import Iterator, Mapping, Sequence

from dllite_asp import formats
from dllite_asp.asp.templates import fact, program
from dllite_asp.asp.user_rules import translate
from dllite_asp.errors import InputError
from dllite_asp.formats.dl.tokens import is_label
from dllite_asp.formats.lookup import Lookup
from dllite_asp.formats.sources import text_of
from dllite_asp.model.assertions import Assertion, Fact, entities_in, terms_in
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.candidates import among_candidates, assertions_in
from dllite_asp.pinpointing.problem import Problem


class Rules:
    """A user's rules, in which each string stands for an assertion or a name."""

    def __init__(self, sources: Sequence[formats.Source], problem: Problem) -> None:
        self._problem = problem
        self._known = problem.old | problem.new
        self._numbers: dict[Assertion | str, int] = {}
        self._programs, self._texts = [], []
        self._vetted: set[frozenset[Assertion]] = set()
        for source in sources:
            label = source.label if isinstance(source, formats.Text) else str(source)
            self._texts.append(text := formats.Text(text_of(source), label))
            self._lookup = Lookup(self._known, label)
            self._programs.append(translate(text.text, label, self._number_for))
        self.optimises = any(rules.optimises for rules in self._programs)
        self._named = [each for each in self._numbers if not isinstance(each, str)]

    def __reduce__(self) -> tuple[object, ...]:
        return Rules, (self._texts, self._problem)

    def _number_for(self, text: str, line: int) -> int:
        lookup = self._lookup
        lookup.line = line
        meaning: Assertion | str
        is_a_phrase = text.split() != [text] or any(sign in text for sign in ("(", "⊑", "<="))
        if is_a_phrase and not is_label(text):
            try:
                said = assertions_in(text, self._problem, self._known)
            except InputError as error:
                lookup.fail(error.cause, error.remedy)
            if len(said) != 1 or not among_candidates(self._problem, said):
                lookup.fail(
                    f"{text} is not one candidate", "`outcomes --fates` lists those in dispute."
                )
            meaning = said[0]
        elif entities := lookup.entities(text):
            meaning = entities[0].name
        elif not self._known.facts.around([meaning := lookup.individual(text)]):
            lookup.fail(lookup.unknown(text), "Name a concept, a role or an individual.")
        return self._numbers.setdefault(meaning, len(self._numbers))

    def lines(self, items: Mapping[Assertion, int]) -> Iterator[str]:
        """Yield the rules, and their vocabulary for the candidates that the items stand for."""
        from dllite_asp.asp.overflow import refuse_overflow  # Late, as it loads clingo.

        given = [program("search/user_rules", []), *self._vocabulary(items)]
        programs = [rules.program for rules in self._programs]
        if (disputed := frozenset(items)) not in self._vetted:
            labelled = [(text.label, own) for text, own in zip(self._texts, programs, strict=True)]
            refuse_overflow(labelled, [*given, "{ drop(Item) } :- stands_for(Item, _)."])
            self._vetted.add(disputed)
        yield from (given[0], *programs, *given[1:])

    def _vocabulary(self, items: Mapping[Assertion, int]) -> Iterator[str]:
        candidates = dict.fromkeys([*items, *self._named])
        asserted = KnowledgeBase.of(candidates)
        asserted -= asserted - self._problem.old
        written = {*asserted, *self._problem.carried}
        for candidate in candidates:
            thing = self._thing(candidate)
            yield from [fact("stands_for", items[candidate], thing)] if candidate in items else []
            words = ["candidate", "fact" if isinstance(candidate, Fact) else "axiom"]
            yield from (
                fact(f"user_{w}", thing) for w in words + ["asserted"] * (candidate in written)
            )
            names = [entity.name for entity in entities_in(candidate)]
            names += terms_in(candidate)
            yield from (fact("user_mentions", thing, self._thing(name)) for name in names)

    def _thing(self, meaning: Assertion | str) -> str:
        return f"thing({self._numbers.setdefault(meaning, len(self._numbers))})"
