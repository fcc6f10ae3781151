"""A dialogue as the data that its page shows. Assertions are known to the page by a number."""

from collections.abc import Sequence
from functools import cached_property
from itertools import islice

from dllite_asp.evolution.change import Change, delta_of, losses_of
from dllite_asp.explorer.dialogue import Dialogue, Step
from dllite_asp.model.assertions import Assertion, Fact, sort_key
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import Notation
from dllite_asp.report.cards import Data, drawn, named, price_of, priced
from dllite_asp.report.changes import cost_in_words, like_together
from dllite_asp.report.losses import losses_in_words, tells_losses
from dllite_asp.report.wording import outcomes_in_words
from dllite_asp.spaces.cards import Card
from dllite_asp.spaces.forced import Forced

_LISTED = 200
_FOUND = 12
_PARTS_HELD = 30


class View:
    def __init__(self, dialogue: Dialogue, notation: Notation) -> None:
        self._dialogue, self._notation = dialogue, notation
        self._numbers: dict[Assertion, int] = {}
        self.assertions: list[Assertion] = []
        self._matches = 0
        self._parts: dict[int, tuple[object, Data]] = {}

    def search(self, text: str) -> None:
        """Find the disputed candidates whose labels or identifiers contain every word of `text`."""
        words = text.casefold().split()
        found = [a for a, own in self._texts if all(word in own for word in words)] if words else []
        self._dialogue.found, self._matches = found[:_FOUND], len(found)

    @cached_property
    def _texts(self) -> list[tuple[Assertion, str]]:
        notation, asserted = self._notation, self._dialogue.evolution.dispute.asserted
        candidates = self._dialogue.steps[0].prices.homes
        notation.expect(term for a in candidates if isinstance(a, Fact) for term in a.terms)
        return [
            (a, f"{notation.assertion(a)} {notation.unlabelled.assertion(a)}".casefold())
            for a in sorted(candidates, key=lambda each: (each not in asserted, sort_key(each)))
        ]

    def __call__(self) -> Data:
        dialogue, now = self._dialogue, self._dialogue.now
        delta = delta_of(now.change)
        return {
            "price": price_of(now.prices.cheapest, now.prices),
            "cost": cost_in_words(now.change),
            "caveats": now.change.caveats,
            "dropped": len(now.prices.cheapest.dropped),
            "count": None if now.count is None else outcomes_in_words(now.count),
            "shares": now.shares is not None,
            "single": now.is_counted and now.count == 1,
            "steps": list(map(self._step, dialogue.steps[1:])),
            "cards": list(map(self._card, now.cards)),
            "more": not now.has_all_cards,
            "found": {"rows": list(map(self._row, dialogue.found)), "total": self._matches},
            "forced": now.forced and self._forced(*now.forced),
            "turned": self._turned(*dialogue.steps[-2:]) if dialogue.steps[1:] else None,
            "removed": self._part(delta.removed),
            "rescued": self._part(delta.rescued) if now.is_rescued else None,
            "added": self._part(delta.new),
            "lost": self._lost(now.change) if now.is_rescued and tells_losses(now.change) else None,
        }

    def _lost(self, change: Change) -> Data:
        topmost = losses_of(change).topmost
        entries = list(map(self._entry, topmost[:_FOUND]))
        return {"words": losses_in_words(change), "entries": entries, "total": len(topmost)}

    def _row(self, assertion: Assertion) -> Data:
        now = self._dialogue.now
        if assertion not in self._numbers:
            self._numbers[assertion] = len(self.assertions)
            self.assertions.append(assertion)
        row = priced(assertion, now.prices, now.other_ways, now.shares, self._notation)
        is_chosen = now.is_chosen(assertion)
        if not is_chosen and now.is_settled(assertion):
            row["other"] = None
        home = now.prices.homes.get(assertion)
        return row | {
            "id": self._numbers[assertion],
            "chosen": is_chosen,
            "unpriced": "other" not in row and assertion in now.done,
            "like": len(now.prices.like(assertion)),
            "independent": home is not None and not home[0].is_tied,
        }

    def _card(self, card: Card) -> Data:
        return drawn(card.conflict, self._notation) | {"rows": list(map(self._row, card.conflict))}

    def _step(self, step: Step) -> Data:
        first, musts = step.decided[0] if step.decided else None, step.musts
        verbs = {
            "keep" if a in musts.keep else "drop" if a in musts.drop else "reopen"
            for a in step.decided
        }
        return {
            "verb": verbs.pop() if len(verbs) == 1 else "decide",
            "entry": first and self._entry(first, len(step.decided) - 1),
        }

    def _forced(self, forced: Sequence[Forced], total: int) -> Data:
        dispute = self._dialogue.evolution.dispute
        entries = []
        for each in forced:
            told = [a for a in each.because if not (a in dispute.fixed and a in dispute.asserted)]
            reason = {
                "because": list(map(self._entry, told)),
                "protected": len(each.because) - len(told),
            }
            entries.append(self._entry(each.candidate, each.like) | {"kept": each.kept} | reason)
        return {"entries": entries, "total": total}

    def _turned(self, before: Step, now: Step) -> Data:
        """Summarise how the latest choice changed the cheapest outcome and its cost."""
        old, new = before.prices.cheapest.dropped, now.prices.cheapest.dropped
        return {
            "extra": round(now.prices.cost(new) - now.prices.cost(old), 6),
            "kept": len(old - new),
            "dropped": len(new - old),
        }

    def _part(self, part: KnowledgeBase) -> Data:
        """List a part of the result, from a cache since most snapshots show the same result."""
        if (key := id(part)) not in self._parts:
            if len(self._parts) > _PARTS_HELD:
                self._parts.clear()
            entries = islice(like_together(part), _LISTED)
            listed = [self._entry(first, size - 1) for first, size in entries]
            self._parts[key] = part, {"entries": listed, "total": len(part)}
        return self._parts[key][1]

    def _entry(self, assertion: Assertion, like: int = 0) -> Data:
        return named(assertion, self._notation) | {"like": like}
