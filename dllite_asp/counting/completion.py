"""A formula with one model for each answer set: Clark's completion, once the loops are gone.

A loop is solved by Gaussian elimination (Bekić's theorem): in a least fixpoint, x = f(x) is
x = f(false). That adds little where loops are short, as those of equivalences are.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from dllite_asp import clock
from dllite_asp.asp.ground import Body, GroundProgram, TooLarge
from dllite_asp.counting.definitions import CONTRADICTION, Definitions
from dllite_asp.counting.formula import Clause, Formula
from dllite_asp.model.graphs import strong_components

MOST_RULES = 1_500_000
_TRUE, _FALSE = 1, -1


def completion(ground: GroundProgram) -> tuple[Formula, dict[int, int]]:
    """Return the completion, and the variable of each freely chosen atom of `ground.atoms`.

    Raises `TooLarge` if the formula is, and for a disjunctive program.
    """
    formula, variables, _ = with_observed(ground)
    return formula.assuming(()), variables


def with_observed(ground: GroundProgram) -> tuple[Formula, dict[int, int], dict[int, int]]:
    """Return the completion before propagation, and also a literal for each observed atom."""
    if not ground.is_normal:
        raise TooLarge
    definitions = Definitions(ground, MOST_RULES)
    bodies = definitions.bodies
    chosen = {key: atom for key, atom in ground.atoms.items() if atom in definitions.free}
    # Without a loop through `not`, a definition that nothing uses restricts nothing.
    roots = [
        CONTRADICTION,
        *chosen.values(),
        *ground.observed.values(),
        *_in_negative_loops(bodies),
    ]
    needed = [atom for each in _components(bodies, roots, through_not=True) for atom in each]
    for component in list(_components(bodies, needed, through_not=False)):
        if len(component) > 1 or any(component[0] in body for body in bodies.get(component[0], ())):
            _eliminate(component, definitions)
    circuit = _Circuit(definitions)
    for component in _components(bodies, roots, through_not=True):
        circuit.define(component)
    variables = {key: circuit.literal(atom) for key, atom in chosen.items()}
    formula = Formula(circuit.constraints, circuit.gates, frozenset(variables.values()))
    return formula, variables, {key: circuit.literal(a) for key, a in ground.observed.items()}


def _in_negative_loops(bodies: Mapping[int, set[Body]]) -> Iterator[int]:
    for component in _components(bodies, list(bodies), through_not=True):
        own = set(component)
        if any(-literal in own for atom in own for b in bodies.get(atom, ()) for literal in b):
            yield from component


def _components(
    bodies: Mapping[int, set[Body]], roots: Iterable[int], *, through_not: bool
) -> Iterator[list[int]]:
    """Yield the strongly connected components below `roots`, dependencies first."""

    def used(atom: int) -> list[int]:
        literals = (x for body in bodies.get(atom, ()) for x in body)
        return sorted({abs(x) for x in literals if through_not or x > 0})

    return strong_components(clock.on_the_clock(roots), used)


def _eliminate(loop: list[int], definitions: Definitions) -> None:
    """Break a positive loop, so that each atom depends only on those eliminated after it."""
    bodies, open_ = definitions.bodies, set(loop)
    # Bodies are grouped by their atoms of the loop, so that a group is substituted only once.
    terms: dict[int, dict[frozenset[int], set[Body]]] = {atom: defaultdict(set) for atom in loop}
    users: dict[int, set[int]] = defaultdict(set)

    def add(atom: int, inner: frozenset[int], outer: Body) -> None:
        if atom not in inner:
            terms[atom][inner].add(outer)
            for other in inner:
                users[other].add(atom)

    def as_one(alternatives: set[Body]) -> Body:
        if () in alternatives:
            return ()
        if len(alternatives) == 1 and len(min(alternatives)) == 1:
            return min(alternatives)
        bodies[named := definitions.fresh()] = alternatives
        if len(bodies) > MOST_RULES:
            raise TooLarge
        return (named,)

    for atom in loop:
        for body in bodies[atom]:
            add(atom, frozenset(open_.intersection(body)), tuple(x for x in body if x not in open_))
    while open_:
        clock.check_time()
        atom = min(open_, key=lambda each: (len(terms[each]) * len(users[each]), each))
        open_.remove(atom)
        own = {inner: as_one(outer) for inner, outer in terms.pop(atom).items()}
        bodies[atom] = {(*sorted(inner), *outer) for inner, outer in own.items()}
        for other in set[int]().union(*own):
            users[other].discard(atom)
        for user in sorted(users.pop(atom) & open_):
            for inner in [each for each in terms[user] if atom in each]:
                factor = as_one(terms[user].pop(inner))
                for more, outer in own.items():
                    add(user, inner - {atom} | more, (*factor, *outer))
            if len(terms[user]) > MOST_RULES:
                raise TooLarge


class _Circuit:
    """Builds the Tseitin encoding, sharing equal gates and skipping those with one input."""

    def __init__(self, definitions: Definitions) -> None:
        self._definitions = definitions
        self._variables = 1
        self.constraints: list[Clause] = [(_TRUE,)]
        self.gates: dict[int, list[Clause]] = {}
        self._literals: dict[int, int] = {}
        self._by_inputs: dict[Clause, int] = {}

    def literal(self, literal: int) -> int:
        return self._literals[literal] if literal > 0 else -self._literals[-literal]

    def define(self, component: list[int]) -> None:
        atom, bodies = component[0], self._definitions.bodies
        if atom == CONTRADICTION:
            for body in clock.on_the_clock(sorted(bodies.get(atom, ()))):
                self._demand({-self.literal(each) for each in body})
        elif atom in self._definitions.free:
            self._literals[atom] = self._variable()
        elif len(component) == 1 and not any(-atom in body for body in bodies.get(atom, ())):
            self._literals[atom] = self._any_body(atom)
        else:
            self._literals.update((each, self._variable()) for each in component)
            for each in component:
                own, defined = self._literals[each], self._any_body(each)
                self._demand({own, -defined})
                self._demand({-own, defined})

    def _demand(self, literals: set[int]) -> None:
        if not any(-each in literals for each in literals):
            self.constraints.append(tuple(sorted(literals)))

    def _any_body(self, atom: int) -> int:
        bodies = sorted(self._definitions.bodies.get(atom, ()))
        return -self._all([-self._all(map(self.literal, body)) for body in bodies])

    def _all(self, literals: Iterable[int]) -> int:
        inputs = set(literals) - {_TRUE}
        if _FALSE in inputs or any(-each in inputs for each in inputs):
            return _FALSE
        if len(inputs) < 2:
            return min(inputs, default=_TRUE)
        if (key := tuple(sorted(inputs))) not in self._by_inputs:
            gate = self._by_inputs[key] = self._variable()
            self.gates[gate] = [*((-gate, each) for each in key), (gate, *(-each for each in key))]
        return self._by_inputs[key]

    def _variable(self) -> int:
        self._variables += 1
        return self._variables
