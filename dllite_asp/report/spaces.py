"""A space of outcomes, as text and as JSON."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from dllite_asp.evolution.change import Change
from dllite_asp.model.assertions import Assertion, Whole
from dllite_asp.model.notation import Notation
from dllite_asp.report.changes import cost_in_words, dropped_json, spelt
from dllite_asp.report.wording import SHOWN, first_of, magnitude, outcomes_in_words, percent, plural
from dllite_asp.spaces.count import Count, all_digits
from dllite_asp.spaces.decisions import Decision
from dllite_asp.spaces.fates import Fate
from dllite_asp.spaces.questions import Question, Questions
from dllite_asp.spaces.shares import Shares

_IN_A_LINE = 4
_TOO_MANY_TO_CHOOSE = 100
_LARGEST_SPELT = 10**12


def outcome_json(outcome: Change) -> dict[str, object]:
    return {
        **dropped_json(outcome.dropped),
        "removed": spelt(outcome.removed),
        "cost": outcome.cost,
    }


def ranked_json(outcome: Change, first: Change) -> dict[str, object]:
    return outcome_json(outcome) | {
        "optimal": outcome.optimal,
        "kept_instead": spelt(_dropped_only_by(first, outcome)),
        "dropped_instead": spelt(_dropped_only_by(outcome, first)),
    }


def _dropped_only_by(one: Change, other: Change) -> list[Assertion]:
    removed, both = set(one.removed), set(other.dropped)
    return sorted((a for a in one.dropped if a not in both), key=lambda a: a not in removed)


def question_json(question: Question) -> dict[str, object]:
    return vars(question) | {"candidate": str(question.candidate)}


def shares_json(shares: Shares) -> dict[str, object]:
    spelt_out = dict(zip(map(str, shares), all_digits(shares.values()), strict=True))
    return {"shares": spelt_out, "shares_complete": shares.complete}


def decision_json(decision: Decision) -> dict[str, object]:
    return {
        "copies": decision.copies,
        "count": decision.count.digits,
        "exact": decision.count.exact,
        "alternatives": [
            {"kept": spelt(each.kept), "dropped": spelt(each.dropped)}
            for each in decision.alternatives
        ],
    }


def count_line(count: Count, *, optimal: bool) -> str:
    text = f"{outcomes_in_words(count, optimal=optimal)}."
    return text[0].upper() + text[1:]


class SpaceText:
    """Renders the parts of a space as lines of text, and summarises long lists unless `full`."""

    def __init__(self, notation: Notation, *, full: bool) -> None:
        self._notation = notation
        self._limit = None if full else SHOWN

    def outcome(self, number: int, outcome: Change) -> Iterator[str]:
        size = len(outcome.dropped)
        cost = f", at a cost of {outcome.cost:,}" * (outcome.cost != size)
        yield f"Outcome {number:,} drops {plural(size, 'candidate')}{cost}"
        removed = set(outcome.removed)
        ordered = sorted(outcome.dropped, key=lambda assertion: assertion not in removed)
        lines = (self._marked(each, each in removed) for each in ordered)
        yield from first_of(lines, size, self._limit)
        yield ""

    def ranking(self, best: Sequence[Change]) -> Iterator[str]:
        if not best:
            return
        first = best[0]
        yield from self.outcome(1, first)
        if first.timed_out:
            yield f"That is not proven optimal; the optimum costs at least {first.lower_bound:,}.\n"
        for number, outcome in enumerate(best[1:], start=2):
            yield f"Outcome {number:,} costs {cost_in_words(outcome)}. Unlike the first, it"
            removed = {*first.removed, *outcome.removed}
            for verb, one, other in ("keeps", first, outcome), ("drops", outcome, first):
                own = _dropped_only_by(one, other)
                lines = (f"{verb} {self._marked(each, each in removed)}" for each in own)
                yield from first_of(lines, len(own), self._limit and self._limit // 2)
            yield ""

    def questions(self, questions: Questions) -> Iterator[str]:
        if not questions:
            yield from ["No candidate is open.", ""] * questions.complete
            return
        rows: list[Sequence[str]] = [("", "kept", "dropped", "share", "")]
        for number, each in enumerate(questions, start=1):
            costs = (
                f"{'≤ ' * (not each.proven)}{c:,}"
                for c in (each.cost_if_kept, each.cost_if_dropped)
            )
            like = f"  (and {each.like:,} like it)" * bool(each.like)
            share = "?" if each.share is None else percent(each.share)
            text = self._marked(each.candidate, each.asserted) + like
            rows.append((f"{number}.", *costs, share, text))
        yield "To decide next, with the least cost if it is:"
        widths = [max(len(row[column]) for row in rows) for column in range(4)]
        yield from ("  ".join(["", *map(str.rjust, row, widths), row[4]]).rstrip() for row in rows)
        if any(each.share is None for each in questions):
            yield "A share that is missing was too slow to count. The order is then an estimate."
        yield "Answer with --keep or --drop, and ask again."
        yield ""

    def _marked(self, candidate: Assertion, asserted: bool) -> str:
        is_derived = not (asserted or isinstance(candidate, Whole))
        return self._notation.assertion(candidate) + "  (derived)" * is_derived

    def decisions(self, decisions: Sequence[Decision]) -> Iterator[str]:
        if decisions:
            total = sum(decision.copies for decision in decisions)
            yield f"{plural(total, 'independent decision')}:"
            entries = ("\n".join(self._decision(decision)) for decision in decisions)
            yield from first_of(entries, len(decisions), self._limit)
            yield ""

    def _decision(self, decision: Decision) -> Iterator[str]:
        copies = decision.copies
        if decision.concepts:
            ways = map(self._notation.conjunction, decision.concepts)
            who = f"{copies:,} individuals each keep" if copies > 1 else "1 individual keeps"
            yield f"{who} either {' or '.join(sorted(ways))}"
            return
        like = f"{copies:,} like decisions, each" if copies > 1 else "1 decision"
        told = f"{like} with {magnitude(decision.count)} alternatives"
        if self._limit and (decision.count > _TOO_MANY_TO_CHOOSE or not decision.count.exact):
            yield f"{told}; --questions 5, --best 5 and `explore` lead through them"
            return
        yield told + ", such as" * (copies > 1)
        shown = decision.alternatives[: self._limit and _IN_A_LINE]
        if sum(len(each.kept) - len(each.dropped) for each in shown) < 0:
            yield from (f"    keep {self._in_a_line(each.kept)}" for each in shown)
        else:
            yield from (f"    drop {self._in_a_line(each.dropped)}" for each in shown)
        if decision.count > len(shown):
            yield "    …"

    def _in_a_line(self, assertions: Sequence[Assertion]) -> str:
        shown = assertions[: self._limit and _IN_A_LINE]
        rest = len(assertions) - len(shown)
        return "; ".join(map(self._notation.assertion, shown)) + f"; and {rest:,} more" * bool(rest)

    def shares(self, shares: Shares) -> Iterator[str]:
        """The least typical candidates come first."""
        if not shares.complete:
            why = "they were found" if shares.count.exact else "the outcomes were counted"
            yield f"The shares are missing: time ran out before {why}.\n"
            return
        rarest = sorted(shares, key=shares.__getitem__)[: self._limit]
        width = len(magnitude(shares.count)) if shares.count < _LARGEST_SPELT else 0

        def row(candidate: Assertion) -> str:
            part, number = Fraction(shares[candidate], shares.count), shares[candidate]
            spelt_out = f"{int(number):>{width},}  " if width else ""
            return f"{percent(part):>6}  {spelt_out}{self._notation.assertion(candidate)}"

        yield from ["The share of the outcomes that keep each:"] * bool(shares)
        yield from first_of(map(row, rarest), len(shares), self._limit)
        yield f"All {'other ' * bool(shares)}candidates are always kept.\n"

    def fates(self, fates: Mapping[Assertion, Fate], *, complete: bool) -> Iterator[str]:
        for fate in "always", "sometimes", "never":
            if having := [candidate for candidate in fates if fates[candidate] == fate]:
                yield f"Kept {fate}:"
                yield from first_of(map(self._notation.assertion, having), len(having), self._limit)
        yield "All other candidates are always kept.\n" if complete else ""
