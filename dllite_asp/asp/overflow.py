"""Refuses a user's rules if clingo, whose integers have 32 bits, would wrap a number in them.

The rules are grounded once on their own, with each operation and each weight as a call to Python.
"""

import operator
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence

from clingo import Number, Symbol, SymbolType, ast

from dllite_asp.asp import solver
from dllite_asp.asp.solver import LARGEST, TooHeavy
from dllite_asp.asp.user_rules import too_large
from dllite_asp.errors import InputError

_OPERATIONS: dict[int, tuple[str, Callable[[int, int], int]]] = {
    ast.BinaryOperator.Plus: ("+", operator.add),
    ast.BinaryOperator.Minus: ("-", operator.sub),
    ast.BinaryOperator.Multiplication: ("*", operator.mul),
    # An exponent above 64 changes neither the sign nor whether the power fits.
    ast.BinaryOperator.Power: ("**", lambda a, b: a ** min(b, 64 + b % 2) if b >= 0 else 0),
}
_SUMS = ast.AggregateFunction.Sum, ast.AggregateFunction.SumPlus


def refuse_overflow(programs: Sequence[tuple[str, str]], given: Iterable[str]) -> None:
    """Each program comes with its file. The `given` lines define what the programs build on."""
    watch = _Watch()
    lines = [line for file, text in programs for line in watch.rewritten(file, text)]
    if not watch.places:
        return
    session = solver.Session(["--solve-limit=0"], functions=watch)
    try:
        session.extend("\n".join([*given, *lines]))
        # Only the solver sees which weights of an optimisation fall on one atom.
        session.solve()
    except TooHeavy:
        raise too_large("the sum of the weights on one atom", *watch.heaviest()) from None
    except RuntimeError as error:
        raise watch.refusal or error from None


class _Watch(ast.Transformer):
    """Puts calls of `computed`, `summed` and `weighed` into rules, and answers them."""

    def __init__(self) -> None:
        self.places: list[tuple[str, int]] = []
        self.refusal: InputError | None = None
        self._file, self._spared = "", set[ast.Location]()
        self._operations: list[ast.Location] = []
        self._tuples: set[tuple[int, tuple[Symbol, ...]]] = set()
        self._totals, self._costs = Counter[int](), Counter[int]()

    def rewritten(self, file: str, text: str) -> Iterator[str]:
        statements: list[ast.AST] = []
        ast.parse_string(text, statements.append)
        self._file = file
        for statement in statements:
            self._spared, self._operations = set(), []
            line = str(self(statement))
            if self._operations and not _is_safe(line):
                # An operation that binds its variable, as in `p(X + 1)`, cannot become a call.
                self._spared = set(self._operations)
                for operation in sorted(self._spared):
                    self._spared.remove(operation)
                    if not _is_safe(str(self(statement))):
                        self._spared.add(operation)
                line = str(self(statement))
            yield line

    def visit_BinaryOperation(self, term: ast.AST) -> ast.AST:
        term = term.update(**self.visit_children(term))
        if term.operator_type not in _OPERATIONS or term.location in self._spared:
            return term
        self._operations.append(term.location)
        return _call(term, "computed", self._place(term), term.operator_type, term.left, term.right)

    def visit_BodyAggregate(self, aggregate: ast.AST) -> ast.AST:
        aggregate = aggregate.update(**self.visit_children(aggregate))
        if aggregate.function not in _SUMS:
            return aggregate
        place = self._place(aggregate)
        elements = [
            each.update(terms=[_call(aggregate, "summed", place, *terms), *terms[1:]])
            if (terms := list(each.terms))
            else each
            for each in aggregate.elements
        ]
        return aggregate.update(elements=elements)

    visit_HeadAggregate = visit_BodyAggregate

    def visit_Minimize(self, cost: ast.AST) -> ast.AST:
        cost = cost.update(**self.visit_children(cost))
        return cost.update(weight=_call(cost, "weighed", self._place(cost), cost.weight))

    def _place(self, node: ast.AST) -> int:
        self.places.append((self._file, node.location.begin.line))
        return len(self.places) - 1

    def computed(self, place: Symbol, kind: Symbol, left: Symbol, right: Symbol) -> list[Symbol]:
        if not left.type == right.type == SymbolType.Number:
            return []
        sign, operation = _OPERATIONS[kind.number]
        value = operation(left.number, right.number)
        self._insist_on_room(value, f"{left} {sign} {right}", place)
        return [Number(value)]

    def summed(self, place: Symbol, *terms: Symbol) -> Symbol:
        """The total is over all instances of the rule, and so bounds that of each."""
        if terms[0].type == SymbolType.Number and (place.number, terms) not in self._tuples:
            self._tuples.add((place.number, terms))
            self._totals[place.number] += abs(terms[0].number)
            self._insist_on_room(self._totals[place.number], "what #sum can add up to", place)
        return terms[0]

    def weighed(self, place: Symbol, weight: Symbol) -> Symbol:
        if weight.type == SymbolType.Number:
            self._costs[place.number] = max(self._costs[place.number], abs(weight.number))
        return weight

    def heaviest(self) -> tuple[str, int]:
        return self.places[(self._costs or self._totals).most_common(1)[0][0]]

    def _insist_on_room(self, value: int, what: str, place: Symbol) -> None:
        if abs(value) > LARGEST:
            self.refusal = too_large(what, *self.places[place.number])
            raise self.refusal


def _call(node: ast.AST, function: str, *arguments: ast.AST | int) -> ast.AST:
    terms = [
        ast.SymbolicTerm(node.location, Number(each)) if isinstance(each, int) else each
        for each in arguments
    ]
    return ast.Function(node.location, function, terms, external=True)


def _is_safe(statement: str) -> bool:
    return not any("unsafe" in message for message in solver.complaints(statement))
