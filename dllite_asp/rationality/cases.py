"""Small seeded cases, on so few names that their assertions meet. All operators get the same."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from random import Random
from typing import NamedTuple

from dllite_asp.model.assertions import (
    Assertion,
    Disjointness,
    Fact,
    Functionality,
    Inclusion,
    sort_key,
)
from dllite_asp.model.expressions import Concept, Exists, Role
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.rationality.logic import Assertions, axioms_of, closure, is_coherent
from dllite_asp.reasoning.logics import specialised_functional_roles

_SHARE_IN_CONFLICT = 0.8
_SHARE_BACKWARDS = 0.2
"""In these cases M is drawn first, and N is something that may follow once M is taken in."""
_TRIES = 8


class Case(NamedTuple):
    """The postulates call these K, N and M."""

    kb: Assertions
    new: Assertions
    more: Assertions

    def smaller(self) -> Iterator["Case"]:
        """Yield the case without one assertion, for each of them."""
        for name, own in reversed(self._asdict().items()):
            for each in sorted(own, key=sort_key, reverse=True):
                yield self._replace(**{name: own - {each}})


@lru_cache(maxsize=1024)
def case_of(seed: int, number: int) -> Case:
    """In every second case all new knowledge is facts, for the operators that take no more."""
    dice = _Dice(f"{seed} {number}", of_facts=number % 2 == 0)
    conflicting = dice.random() < _SHARE_IN_CONFLICT
    backwards = dice.random() < _SHARE_BACKWARDS
    while True:
        kb = dice.knowledge_base()
        if not (new := dice.news(kb, frozenset(), conflicting=conflicting)):
            continue
        if backwards and (consequence := dice.consequence(kb, new)):
            return Case(kb, consequence, new)
        if not backwards and (more := dice.more(kb, new)):
            return Case(kb, new, more)


class _Dice(Random):
    def __init__(self, seed: str, *, of_facts: bool) -> None:
        super().__init__(seed)
        self._of_facts = of_facts
        self._concepts = [Concept(name) for name in "ABCD"[: self.choice([2, 3, 3, 4])]]
        self._roles = [Role(name) for name in "pq"[: self.choice([1, 1, 1, 2])]]

    def knowledge_base(self) -> Assertions:
        facts = self.randint(1, 3) if self._of_facts else self.choice([0, 0, 1, 2])
        makers: list[Callable[[], Assertion]] = [self._axiom] * self.randint(2, 4)
        drawn = [make() for make in makers + [self._fact] * facts]
        if _is_dl_lite(whole := Assertions(drawn)) and _is_coherent(whole):
            return whole
        kb = Assertions()
        for each in drawn:
            if _is_dl_lite(larger := kb | {each}) and _is_coherent(larger):
                kb = larger
        return kb

    def news(self, kb: Assertions, beside: Assertions, *, conflicting: bool) -> Assertions | None:
        """Return new knowledge that has a result, alone and `beside` other new knowledge."""
        for _ in range(_TRIES):
            new = Assertions([self._fact() if self._of_facts else self._axiom()])
            if self.random() < 0.3:
                new |= {self._fact() if self._of_facts or self.random() < 0.5 else self._axiom()}
            is_as_wanted = _is_dl_lite(kb | beside | new) and _is_coherent(kb | new) != conflicting
            if is_as_wanted and _is_coherent(self._protected(kb) | beside | new):
                return new
        return None

    def more(self, kb: Assertions, new: Assertions) -> Assertions | None:
        """Several postulates speak only of an M that a result entails, or that entails N."""
        if self.random() < 0.4:
            return self.news(kb, new, conflicting=self.random() < 0.5)
        members = self._of_the_kind(closure(kb))
        for member in self.sample(members, min(len(members), _TRIES)):
            if _is_coherent(self._protected(kb) | new | {member}):
                return (new if self.random() < 0.4 else Assertions()) | {member}
        return None

    def consequence(self, kb: Assertions, new: Assertions) -> Assertions | None:
        """Return something that follows from `new` only together with a part of `kb`."""
        known = alone = new | self._protected(kb)
        for each in self.sample(sorted(kb, key=sort_key), len(kb)):
            known |= {each} if _is_coherent(known | {each}) else set()
        gained = closure(known) - closure(alone)
        members = self._of_the_kind(gained - closure(kb)) or self._of_the_kind(gained)
        return Assertions([self.choice(members)]) if members else None

    def _protected(self, kb: Assertions) -> Assertions:
        return axioms_of(kb) if self._of_facts else Assertions()

    def _of_the_kind(self, assertions: Assertions) -> list[Assertion]:
        return sorted(
            (a for a in assertions if isinstance(a, Fact) == self._of_facts), key=sort_key
        )

    def _role(self) -> Role:
        role = self.choice(self._roles)
        return role.inverted() if self.random() < 0.5 else role

    def _basic(self) -> Concept | Exists:
        return self.choice(self._concepts) if self.random() < 0.65 else Exists(self._role())

    def _axiom(self) -> Assertion:
        kind = Inclusion if self.random() < 0.6 else Disjointness
        if (luck := self.random()) < 0.07:
            return Functionality(self._role())
        if luck < 0.25 and len(self._roles) > 1:
            # Without the inverse, `p ⊑ q` could be read back as an inclusion of concepts.
            one, other = self.sample(self._roles, 2)
            return kind(one, other.inverted())
        first = self._basic()
        return kind(first, next(each for each in iter(self._basic, None) if each != first))

    def _fact(self) -> Assertion:
        subject, other = self.choices("abc", [6, 3, 1]) + self.choices("abc", [1, 6, 3])
        if self.random() < 0.3:
            return Fact(self._role(), subject, other)
        return Fact(self._basic(), subject)


def _is_dl_lite(assertions: Assertions) -> bool:
    return not any(specialised_functional_roles(KnowledgeBase.of(assertions).axioms))


def _is_coherent(assertions: Assertions) -> bool:
    """Most draws have nothing that could clash, and need no reasoning."""
    may_clash = any(isinstance(each, Disjointness | Functionality) for each in assertions)
    return not may_clash or is_coherent(assertions)
