"""Between the parts of written axioms, and the candidates that those axioms are."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field

from dllite_asp.model.assertions import Assertion, Whole, parts_of


@dataclass(frozen=True)
class Wholes:
    """Unless whole axioms are asked for, this is empty, and each part is its own candidate."""

    holders: Mapping[Assertion, tuple[Assertion, ...]] = field(default_factory=dict)
    """A part that is also written by itself is among its own holders."""

    def __bool__(self) -> bool:
        return bool(self.holders)

    def holding(self, part: Assertion) -> tuple[Assertion, ...]:
        return self.holders.get(part) or (part,)

    def has(self, whole: Whole) -> bool:
        return any(whole in self.holding(part) for part in whole.parts)

    def gone(self, dropped: Collection[Assertion]) -> Collection[Assertion]:
        """Return the parts that no candidate holds any more."""
        if not self:
            return dropped
        parts = {part for each in dropped for part in parts_of(each)}
        return {part for part in parts if all(each in dropped for each in self.holding(part))}

    def naming(self, candidate: Assertion) -> list[Assertion]:
        """Return a part that stands for `candidate` alone or, if there is none, all its parts."""
        parts = parts_of(candidate)
        return [part for part in parts if self.holding(part) == (candidate,)][:1] or list(parts)

    def meant_by(self, named: Iterable[Assertion]) -> list[Assertion]:
        """Return the axiom with just these parts. Otherwise a part stands for all that hold it."""
        parts = list(named)
        if not (self and parts):
            return parts
        if isinstance(whole := Whole.of(parts), Whole) and self.has(whole):
            return [whole]
        holders = (self.holding(part) for part in parts)
        meant = ([part] if part in own else own for part, own in zip(parts, holders, strict=True))
        return list(dict.fromkeys(each for own in meant for each in own))


NO_WHOLES = Wholes()
