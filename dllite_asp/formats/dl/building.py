"""From the sentences of a text to assertions, once names and kinds are settled."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NoReturn

from dllite_asp.formats.carried import axiom_for
from dllite_asp.formats.dl.from_owl import MARK, sorted_arguments, token_of
from dllite_asp.formats.dl.owl_lines import keyword_hint
from dllite_asp.formats.dl.syntax import Atom, Below, Beyond, Declaration, Phrase, Trait, Usage
from dllite_asp.formats.dl.tokens import is_label
from dllite_asp.formats.kinds import ENTITY_OF_KIND, Kind, Kinds
from dllite_asp.formats.structural.grammar import typed_leaves
from dllite_asp.model import datatypes
from dllite_asp.model.assertions import (
    Assertion,
    CarriedAxiom,
    Disjointness,
    Fact,
    Functionality,
    Inclusion,
)
from dllite_asp.model.expressions import (
    IDENTITY,
    TOP,
    Attribute,
    Concept,
    Datatype,
    Domain,
    Entity,
    Exists,
    Expression,
    Not,
    Pairs,
    Property,
    Role,
    RoleAttribute,
    conjunction,
    is_of_values,
)
from dllite_asp.model.notation import FULL_NAMES
from dllite_asp.model.terms import is_blank, is_literal, spelling_of
from dllite_asp.model.trees import Tree
from dllite_asp.model.vocabulary import LITERAL, NOTHING, THING, is_standard_datatype

_USES = (
    "A concept is used as in A(a), a role as in p(a, b) or ∃p, an attribute as in age(a, 41). "
    "Correct one of the uses, rename it, or declare its kind, as in `role p`."
)


@dataclass
class Builder:
    """`_meaning` gives the name for a token, and `_term` the individual or value, or with True, the
    bearer of a label. `_facet` gives the IRI for the token of a facet.
    """

    _kinds: Kinds
    _meaning: Callable[[str], str]
    _term: Callable[[str, bool], str]
    _fail: Callable[[str, str], NoReturn]
    _facet: Callable[[str], str]

    def declared(self, declaration: Declaration) -> Entity:
        if declaration.kind is Kind.CONCEPT:
            concept = self._concept(declaration.name)
            if type(concept) is not Concept:
                self._fail(f"{declaration.name} is no concept of your own", _USES)
            return concept
        return self._entity(declaration.name, declaration.kind)

    def assertion(self, sentence: Below | Atom | Trait | Usage | Beyond) -> Assertion | None:
        """None for `⊥ ⊑ A` and its like."""
        if isinstance(sentence, Usage):
            self._check_usage(sentence)
            return None
        if isinstance(sentence, Below):
            return self._axiom(sentence)
        if isinstance(sentence, Atom):
            return self._fact(sentence)
        if isinstance(sentence, Beyond):
            return self._carried(sentence)
        role = self._property(sentence.role)
        if sentence.word == "funct":
            return Functionality(role)
        if not isinstance(role, Role):
            self._fail(f"only a role can be {sentence.word}", _USES)
        return (Inclusion if sentence.word == "reflexive" else Disjointness)(IDENTITY, role)

    def _check_usage(self, usage: Usage) -> None:
        if usage.kind is Kind.CONCEPT:
            self._concept(usage.name)
        elif usage.kind is Kind.PROPERTY:
            self._property(Phrase(usage.name))
        else:
            self._entity(usage.name, usage.kind)

    def _axiom(self, sentence: Below) -> Assertion | None:
        conjuncts, sup, negated = sentence.conjuncts, sentence.sup, sentence.negated
        kind = Disjointness if negated else Inclusion
        if len(conjuncts) == 1 and self._are_properties(conjuncts[0], sup):
            return kind(*self._alike(self._property(conjuncts[0]), self._property(sup), sup))
        if NOTHING in (self._meaning(phrase.name) for phrase in conjuncts):
            return None
        first, *others = map(self._basic, conjuncts)
        left = conjunction(first, *(self._alike(first, other, sup)[1] for other in others))
        if NOTHING in map(self._meaning, (sup.name, sup.filler or sup.name)):
            return None if negated else Disjointness(left, left)
        right = self._alike(first, self._basic(sup), sup)[1]
        if isinstance(left, Datatype) or (others and is_of_values(first)):
            self._fail("a datatype or an intersection of values cannot stand on the left", _USES)
        if negated and isinstance(right, Datatype):
            self._fail("a datatype cannot be negated", "Name the datatype that the values are in.")
        return kind(left, right if negated else self._by_definition(right))

    def _by_definition(self, sup: Expression) -> Expression:
        if isinstance(sup, Exists) and isinstance(sup.filler, Domain):
            filler = self._by_definition(sup.filler)
            assert isinstance(filler, Domain)
            return Exists(sup.role, filler)
        defined = isinstance(sup, Domain) and self._kinds.definitions.get(sup.name)
        return Datatype(defined) if defined else sup

    def _alike(
        self, left: Expression, right: Expression, phrase: Phrase
    ) -> tuple[Expression, Expression]:
        if _sort_of(left) != _sort_of(right):
            sorts = f"{_sort_of(left).with_article} with {_sort_of(right).with_article}"
            self._fail(f"this compares {sorts}, {phrase.name}", _USES)
        return left, right

    def _are_properties(self, sub: Phrase, sup: Phrase) -> bool:
        if sub.is_name and sup.is_name:
            names = self._meaning(sub.name), self._meaning(sup.name)
            both_punned = self._kinds.concepts.issuperset(names)
            return all(map(self._kinds.property, names)) and not both_punned
        return any(map(self._is_role_phrase, (sub, sup)))

    def _is_role_phrase(self, phrase: Phrase) -> bool:
        if phrase.exists:
            return False
        return phrase.inverse or (phrase.operator == "δ" and self._is_of_pairs(phrase))

    def _is_of_pairs(self, phrase: Phrase) -> bool:
        return self._kinds.properties.get(self._meaning(phrase.name)) is Kind.ROLE_ATTRIBUTE

    def _fact(self, atom: Atom) -> Fact | None:
        phrase = atom.predicate
        terms = [self._term(term, atom.is_label(place)) for place, term in enumerate(atom.terms)]
        if phrase and atom.doubtful and not self._kinds.property(self._meaning(phrase.name)):
            remedy = (
                f"For a fact with a new property, write {phrase.name}({', '.join(atom.terms)})."
            )
            cause = f"{phrase.name} is neither a keyword of Manchester syntax nor a known property"
            self._fail(cause, keyword_hint(phrase.name) or remedy)
        if phrase is None:
            trivial = terms[0] != terms[1] and not any(map(is_blank, terms))
            return None if trivial else Fact(Not(IDENTITY), *terms)
        negated = atom.negated
        predicate: Expression
        if len(terms) > 1:
            predicate = self._property(phrase)
            if atom.otherwise and is_literal(terms[1]) != isinstance(predicate, Attribute):
                terms[1] = self._term(atom.otherwise, False)
        elif self._meaning(phrase.name) == NOTHING:
            predicate, negated = TOP, not negated
        else:
            predicate = self._basic(phrase)
        self._check_terms(predicate, phrase, terms)
        return Fact.of(Not(predicate) if negated else predicate, terms)

    def _check_terms(self, predicate: Expression, phrase: Phrase, terms: list[str]) -> None:
        sort = _sort_of(predicate)
        values = _VALUES_AT[sort]
        if len(values) != len(terms) or (len(terms) > 1 and phrase.exists):
            self._fail(f"{phrase.name} is {sort.with_article} elsewhere, or lacks a term", _USES)
        for term, is_value in zip(terms, values, strict=True):
            if is_literal(term) != is_value and not is_blank(term):
                wanted = "a value" if is_value else "an individual"
                self._fail(
                    f"{phrase.name} is {sort.with_article} elsewhere, and needs {wanted}", _USES
                )

    def _basic(self, phrase: Phrase) -> Expression:
        if phrase.is_name:
            return self._concept(phrase.name)
        if self._is_role_phrase(phrase):
            self._fail(f"the role {phrase.name} stands where a concept belongs", "Put ∃ before it.")
        filler = self._concept(phrase.filler) if phrase.filler else None
        if filler is not None and (filler == TOP or filler == Datatype(LITERAL)):
            filler = None
        if phrase.operator == "ρ" or (phrase.operator and not phrase.exists):
            role: Property = self._valued(phrase.name)
            role = role.inverted() if phrase.operator == "ρ" else role
        elif phrase.operator:
            of_values = isinstance(filler, Domain)
            role = self._property(phrase, with_filler=of_values)
            filler = None if of_values else filler
        else:
            role = self._property(phrase, with_filler=False, values_allowed=True)
        if isinstance(role, RoleAttribute) and not role.inverse:
            self._fail(f"{phrase.name} is a role attribute", f"Write ∃δ({phrase.name}).")
        if filler is not None:
            if role.inverse and isinstance(role, Attribute):
                self._fail("an attribute has no inverse", "Leave out the ⁻.")
            if isinstance(filler, Domain) != isinstance(role, Attribute):
                self._fail(f"{phrase.filler} cannot fill {phrase.name}", _USES)
        assert isinstance(filler, Concept | None)
        return Exists(role, filler)

    def _concept(self, token: str) -> Concept | Exists:
        name, kinds = self._meaning(token), self._kinds
        if name == THING:
            return TOP
        if is_standard_datatype(name):
            if not datatypes.is_known(name):
                remedy = "Use one such as xsd:integer, xsd:decimal, xsd:string or xsd:dateTime."
                self._fail(f"the datatype {token} is not supported", remedy)
            return Datatype(name)
        if name in kinds.properties and not (name in kinds.concepts or kinds.annotates(name)):
            if kinds.properties[name] is Kind.DATATYPE:
                return Domain(name)
            self._clash(token, Kind.CONCEPT, kinds.properties[name])
        return Concept(name)

    def _property(
        self, phrase: Phrase, *, with_filler: bool = True, values_allowed: bool = False
    ) -> Property:
        name = self._meaning(phrase.name)
        if phrase.operator:
            self._entity(phrase.name, Kind.ROLE_ATTRIBUTE)
            filler = self._concept(phrase.filler) if phrase.filler and with_filler else None
            if phrase.operator == "ρ" or not isinstance(filler, Domain | None):
                self._fail("only δ(U) and δ(U).D, with a value-domain D, are roles", _USES)
            return Pairs(name, phrase.inverse, filler)
        if phrase.exists and with_filler:
            self._fail(f"∃{phrase.name} stands where a role belongs", "Leave out the ∃.")
        found = self._kinds.property(name)
        role = self._entity(phrase.name, _sort_of(found) if found else Kind.ROLE)
        assert isinstance(role, Property)
        if phrase.inverse and isinstance(role, Attribute) and not values_allowed:
            self._fail("an attribute has no inverse", "Leave out the ⁻.")
        return role.inverted() if phrase.inverse else role

    def _valued(self, token: str) -> Attribute:
        of_pairs = self._is_of_pairs(Phrase(token))
        attribute = self._entity(token, Kind.ROLE_ATTRIBUTE if of_pairs else Kind.ATTRIBUTE)
        assert isinstance(attribute, Attribute)
        return attribute

    def _entity(self, token: str, kind: Kind) -> Entity:
        name, kinds = self._meaning(token), self._kinds
        if name in kinds.concepts and name not in kinds.firm_properties:
            self._clash(token, kind, Kind.CONCEPT)
        if kinds.properties.get(name) is not kind:
            self._clash(token, kind, kinds.properties.get(name, Kind.CONCEPT))
        return ENTITY_OF_KIND[kind](name)

    def _clash(self, token: str, here: Kind, elsewhere: Kind) -> NoReturn:
        cause = f"{token} is used as {here.with_article} here, but is {elsewhere.with_article}"
        self._fail(f"{cause} elsewhere", _USES)

    def _carried(self, sentence: Beyond) -> CarriedAxiom:
        try:
            tree = self._typed(sentence.tree, of_values=False)
            for name, sort in typed_leaves(tree):
                if not self._fits(name, sort):
                    raise ValueError(f"{FULL_NAMES.term(name)} is of another kind elsewhere")
        except ValueError as error:
            self._fail(str(error), "Correct the axiom, or declare the kind, as in `attribute u`.")
        axiom = axiom_for(tree)
        assert axiom
        return axiom

    def _typed(self, node: Tree, *, of_values: bool) -> Tree:
        if node.head == "HasKey":
            return self._key(node)
        listed = list(sorted_arguments(node))
        data = of_values or any(sort == "O" and self._is_attribute(each) for each, sort in listed)
        inner = data and node.head != "ObjectPropertyDomain"
        arguments = (self._argument(each, sort, of_values=inner) for each, sort in listed)
        return Tree(node.head.replace("Object", "Data") if data else node.head, tuple(arguments))

    def _key(self, node: Tree) -> Tree:
        concept, *lists = node.arguments
        keys = [key for each in lists if isinstance(each, Tree) for key in each.arguments]
        sorts = (
            tuple(self._argument(key, "O") for key in keys if self._is_attribute(key) == data)
            for data in (False, True)
        )
        return Tree(node.head, (self._argument(concept, "C"), *(Tree("", each) for each in sorts)))

    def _argument(self, node: Tree | str, sort: str, *, of_values: bool = False) -> Tree | str:
        if isinstance(node, Tree):
            return self._typed(node, of_values=of_values)
        if not node.startswith(MARK):
            return node
        token = token_of(node)
        if sort == "F" and ":" in token and token[0] not in "\"'":
            return self._facet(token)
        if sort in "IF":
            return spelling_of(self._term(token, is_label(token) and not of_values))
        return self._meaning(token)

    def _is_attribute(self, node: Tree | str) -> bool:
        name = self._argument(node, "O")
        return isinstance(name, str) and isinstance(self._kinds.property(name), Attribute)

    def _fits(self, name: str, sort: str) -> bool:
        kinds = self._kinds
        is_a_datatype = is_standard_datatype(name) or name in kinds.datatypes
        if sort == "C":
            return not is_a_datatype and (name in kinds.concepts or not kinds.property(name))
        if sort in "OD":
            return isinstance(kinds.property(name), Attribute) == (sort == "D")
        return sort != "R" or is_a_datatype


_VALUES_AT = {
    Kind.CONCEPT: (False,),
    Kind.DATATYPE: (True,),
    Kind.ROLE: (False, False),
    Kind.ATTRIBUTE: (False, True),
    Kind.ROLE_ATTRIBUTE: (False, False, True),
}


def _sort_of(expression: Expression) -> Kind:
    if isinstance(expression, Attribute):
        return Kind.ROLE_ATTRIBUTE if isinstance(expression, RoleAttribute) else Kind.ATTRIBUTE
    if isinstance(expression, Role):
        return Kind.ROLE
    return Kind.DATATYPE if is_of_values(expression) else Kind.CONCEPT
