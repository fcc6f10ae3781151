"""A cheapest outcome by cutting planes, level by level.

The linear relaxation gets the conflicts that it violates, until there are none. BoldEvol in the
order of its values gives outcomes. Where the two bounds stay apart, the rows fall into independent
parts, and each is branched on. Every lower bound comes with a proof in whole numbers.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import count, product

from dllite_asp import clock
from dllite_asp.certificates.format import Proof
from dllite_asp.errors import TimedOut
from dllite_asp.model.assertions import Assertion
from dllite_asp.search.cutting.branching import Part
from dllite_asp.search.cutting.certifying import proof_of, rows_behind
from dllite_asp.search.cutting.known import Known
from dllite_asp.search.cutting.level import Level
from dllite_asp.search.cutting.proofs import Claim, Row, Tree
from dllite_asp.search.cutting.relaxation import Relaxation
from dllite_asp.search.scale import Vector

_ROUNDS_BETWEEN_OUTCOMES = 3
_IDLE = 3
"""A conflict leaves the relaxation once it has had slack in so many solutions in succession."""


class CuttingPlanes:
    def __init__(self, known: Known) -> None:
        self.known = known
        if not known.is_optimal:
            known.round({}, max(known.levels, default=0))
        self._settled: dict[int, Sequence[Claim]] = {}
        self._rows: list[Row] = []
        self._search: _OnALevel | None = None

    @property
    def claims(self) -> dict[int, Sequence[Claim]]:
        """The claims on each level that has been taken up, highest first."""
        search = self._search
        return self._settled | ({search.level.number: search.claims} if search else {})

    @property
    def lower(self) -> Vector:
        claims = self.claims
        return tuple(sum(c.bound for c in claims.get(level, ())) for level in self.known.levels)

    @property
    def upper(self) -> Vector:
        return self.known.upper

    @property
    def dropped(self) -> list[Assertion]:
        return [each for item in self.known.best for each in self.known.twins(item)]

    def proof(self) -> Proof:
        return proof_of(self.claims, self.known.twins)

    def conflicts(self) -> Iterator[tuple[Assertion, ...]]:
        """Yield the conflicts from which alone the lower bound follows."""
        for row in rows_behind(self.claims):
            yield from product(*map(self.known.twins, row.factors)) if type(row) is Row else ()

    def improve(self, tell: Callable[[], None]) -> None:
        """If time runs out, a later call goes on from there."""
        for number in self.known.levels[len(self._settled) :]:
            level, claims = Level(self.known, number, self._settled), list[Claim]()
            if level.upper:
                self._search = search = self._search or _OnALevel(level, self._rows)
                search.settle(tell)
                claims += search.claims
                self._rows = [*search.rows, *(each.as_a_budget(level.weigh) for each in claims)]
            self._settled[number], self._search = claims, None


class _OnALevel:
    def __init__(self, level: Level, rows: list[Row]) -> None:
        """The `rows` hold on the levels above, and so on this one too."""
        self.level = level
        had = {frozenset(row.factors) for row in rows if type(row) is Row}
        self._lasting = [*rows, *level.rows_for(c for c in level.known.listed if c not in had)]
        self._relaxation = Relaxation(level, self._lasting)
        self._relaxed: list[Claim] = []
        self._parts: list[Part] | None = None

    @property
    def claims(self) -> Sequence[Claim]:
        parts = self._parts
        return self._relaxed if parts is None else [c for part in parts for c in part.claims]

    @property
    def rows(self) -> list[Row]:
        parts = self._parts
        return self._relaxation.rows if parts is None else [r for part in parts for r in part.rows]

    @property
    def _is_proven(self) -> bool:
        return sum(claim.bound for claim in self.claims) >= self.level.upper

    def settle(self, tell: Callable[[], None]) -> None:
        if self._parts is None:
            self._relax(tell)
        while not self._is_proven:
            self._parts = parts = self._parts or self._regrouped([])
            hard = sorted((p for p in parts if not p.is_proven), key=lambda p: len(p.items))
            for done, part in enumerate(hard):
                others = frozenset().union(*(p.items for p in parts if p is not part))
                with suppress(TimedOut), clock.share(1 / (len(hard) - done)):
                    part.prove(others, tell)
            clock.check_time()
            if not self._is_proven and all(part.is_proven for part in parts):
                self._join(parts)

    def _relax(self, tell: Callable[[], None]) -> None:
        level, known, relaxation = self.level, self.level.known, self._relaxation
        lasting = set(self._lasting)
        for turn in count(1):
            before = relaxation.objective
            relaxation.solve()
            claims = self._claims_by_duals()
            self._relaxed = max(self._relaxed, claims, key=lambda own: sum(c.bound for c in own))
            tell()
            if self._is_proven:
                return
            conflicts = known.violated(relaxation.values, level.number)
            if not known.is_optimal and (not conflicts or turn % _ROUNDS_BETWEEN_OUTCOMES == 0):
                known.round(relaxation.values, level.number)
            if not conflicts:
                return
            if relaxation.objective > before + 1e-3:
                relaxation.forget(_IDLE, lambda row: row not in lasting)
            relaxation.add(level.rows_for(conflicts))

    def _claims_by_duals(self) -> list[Claim]:
        """Rows that share no item each have a bound of their own, which is rounded up."""
        level, duals, claims = self.level, self._relaxation.duals, []
        for rows in level.components(duals):
            leaf = level.leaf({row: duals[row] for row in rows}, {})
            if leaf.bound > 0:
                items = sorted(filter(level.weigh, level.items_in(rows)))
                claims.append(Claim(items, int(leaf.bound), Tree(leaf)))
        return claims

    def _join(self, parts: list[Part]) -> None:
        """The parts' solutions make an optimum, or else show conflicts that join some parts."""
        level, values = self.level, {item: 1.0 for part in parts for item in part.best}
        rows = level.rows_for(level.known.violated(values, level.number))
        level.known.round(values, level.number)
        self._parts = self._regrouped(rows)

    def _regrouped(self, more: list[Row]) -> list[Part]:
        """A part stays as it is if it gets no further row."""
        level = self.level
        unchanged = {frozenset(part.rows): part for part in self._parts or ()}
        claims = {next(iter(claim.items)): claim for claim in self.claims}
        # A claim may rest on rows that have since been forgotten, so it ties its items too.
        ties = dict.fromkeys(Row(dict.fromkeys(claim.items, 0), 0) for claim in claims.values())
        parts = []
        for tied in level.components([*self.rows, *more, *ties]):
            own = [claims[item] for item in sorted(level.items_in(tied) & claims.keys())]
            rows = [row for row in tied if row not in ties]
            part = unchanged.get(frozenset(rows))
            parts.append(part or Part(level, rows, own))
        return parts
