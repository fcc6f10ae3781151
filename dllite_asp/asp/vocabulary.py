"""Between the model and ASP terms. Names become integers, so clingo never sees a user's text.

Only this module knows how the terms for expressions and axioms are spelt. All others compare
them and hand them on.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, cached_property
from itertools import permutations

from dllite_asp.asp.atoms import Atoms, split_term
from dllite_asp.asp.templates import fact
from dllite_asp.clock import on_the_clock
from dllite_asp.model import datatypes
from dllite_asp.model.assertions import Axiom, Disjointness, Functionality, Inclusion
from dllite_asp.model.expressions import (
    IDENTITY,
    TOP,
    And,
    Concept,
    Datatype,
    Exists,
    Expression,
    Not,
    Pairs,
    Property,
    RoleAttribute,
    expression_key,
    is_core,
    is_of_values,
)

Node = str
"""A node is an expression as an ASP term. `rules/reasoning/axioms.lp` lists the forms."""

_AXIOMS: dict[str, Callable[..., Axiom]] = {
    "includes": Inclusion,
    "excludes": Disjointness,
    "functional": Functionality,
}


class Vocabulary:
    """Ids follow the order of the names, so a program never depends on the order of the input."""

    def __init__(
        self,
        symbols: Iterable[Expression],
        excused: Iterable[Expression] = (),
        novel: Iterable[Expression] = (),
    ) -> None:
        """The `excused` names may be empty even under coherence. The `novel` ones are not in K."""
        self.symbols = frozenset(symbols)
        self._novel = frozenset(novel)
        self._excused = sorted(self.symbols.intersection(excused), key=expression_key)
        self._symbols = [IDENTITY, *sorted(self.symbols - {IDENTITY}, key=expression_key)]
        self._ids = {symbol: number for number, symbol in enumerate(self._symbols)}
        self.node = cache(self._encode)
        self.expression = cache(self._decode)
        self.axiom_term = cache(self._axiom_term)
        self._form = cache(self._predicate_and_nodes)

    def symbol(self, number: int) -> Expression:
        return self._symbols[number]

    def axiom(self, term: str) -> Axiom:
        """Return the axiom that `axiom_term` has spelt as `term`."""
        predicate, nodes = split_term(term)
        return _AXIOMS[predicate](*map(self.expression, nodes))

    def axioms_in(self, atoms: Atoms) -> Iterator[Axiom]:
        """Yield the axioms that an answer set shows as includes, excludes and functional."""
        for predicate, build in _AXIOMS.items():
            for nodes in on_the_clock(atoms[predicate]):
                yield build(*map(self.expression, nodes))

    def role(self, node: Node) -> Property:
        """Decode a node that is known to be a role or an attribute."""
        role = self.expression(node)
        assert isinstance(role, Property)
        return role

    def axiom_facts(self, labelled: Iterable[tuple[Axiom, object]]) -> Iterator[str]:
        """Yield the input of `axioms.lp`. Each axiom comes with its label in the program."""
        for axiom, label in labelled:
            predicate, nodes = self._form(axiom)
            yield f"{predicate}({nodes},{label})."
        yield self._logic

    @cached_property
    def _logic(self) -> str:
        """The facts that hold of the symbols in every model."""
        facts = [line for symbol in self._symbols[1:] for line in self._logic_of(symbol)]
        for name in self._excused:
            ends = (Exists(name), Exists(name.inverted())) if isinstance(name, Property) else ()
            facts += (fact("excused", self.node(each)) for each in (name, *ends))
        known = [symbol for symbol in self._symbols if isinstance(symbol, Datatype)]
        for one, other in permutations(known, 2):
            if datatypes.are_disjoint(one.name, other.name):
                facts.append(fact("excludes", self.node(one), self.node(other), "logic"))
            elif datatypes.includes(other.name, one.name):
                facts.append(fact("includes", self.node(one), self.node(other), "logic"))
        return "\n".join(facts)

    def _logic_of(self, symbol: Expression) -> Iterator[str]:
        node = self.node
        if IDENTITY not in self.symbols and type(symbol) is Concept:
            return
        forms = [symbol]
        match symbol:
            case And(conjuncts):
                yield fact("conjunction", node(symbol), node(conjuncts[0]), node(symbol.rest))
            case Not(Property() as role):
                forms.append(Not(role.inverted()))
            case Datatype():
                forms.append(Not(symbol))
            case Property():
                forms += [symbol.inverted(), Exists(symbol), Exists(symbol.inverted())]
        if isinstance(symbol, Pairs):
            link = self._ids[RoleAttribute(symbol.name)]
            filler = [self._ids[symbol.filler]] if symbol.filler else []
            yield fact("pairs", self._ids[symbol], link, *filler)
        for form in forms:
            if isinstance(form, Not):
                yield fact("excludes", node(form), node(form.positive), "logic")
            # A name that K lacks lies below ⊤ too, but is not in K's closure for that.
            if not is_core(form) or (IDENTITY in self.symbols and symbol in self._novel):
                yield fact("foreign", node(form))
            if IDENTITY in self.symbols and _is_of_objects(form):
                yield fact("includes", node(form), node(TOP), "logic")

    def _axiom_term(self, axiom: Axiom) -> str:
        predicate, nodes = self._form(axiom)
        return f"{predicate}({nodes})"

    def _predicate_and_nodes(self, axiom: Axiom) -> tuple[str, str]:
        if isinstance(axiom, Inclusion):
            return "includes", f"{self.node(axiom.sub)},{self.node(axiom.sup)}"
        if isinstance(axiom, Disjointness):
            return "excludes", f"{self.node(axiom.first)},{self.node(axiom.second)}"
        assert isinstance(axiom, Functionality)
        return "functional", self.node(axiom.role)

    def _encode(self, expression: Expression) -> Node:
        match expression:
            case Concept():
                return f"concept({self._ids[expression]})"
            case Exists(role, filler):
                return f"some({self._role_id(role)}{f',{self._ids[filler]}' if filler else ''})"
            case And():
                return f"both({self._ids[expression]})"
            case Not(positive):
                return f"neg({self.node(positive)})"
        return f"role({self._role_id(expression)})"

    def _role_id(self, role: Property) -> int:
        return -self._ids[role.plain()] if role.inverse else self._ids[role]

    def _decode(self, node: Node) -> Expression:
        kind, arguments = split_term(node)
        if kind == "neg":
            return Not(self.expression(arguments[0]))
        first, *rest = (self._symbols[abs(int(number))] for number in arguments)
        if not isinstance(first, Property):
            return first
        role = first.inverted() if int(arguments[0]) < 0 else first
        filler = rest[0] if rest else None
        assert isinstance(filler, Concept | None)
        return Exists(role, filler) if kind == "some" else role


def _is_of_objects(form: Expression) -> bool:
    match form.positive if isinstance(form, Not) else form:
        case Property() | And() | Exists(RoleAttribute()):
            return False
    return not is_of_values(form)
