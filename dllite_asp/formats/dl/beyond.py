"""From a sentence outside the language to its OWL axiom, once names and kinds are settled."""

from collections.abc import Callable
from dataclasses import dataclass

from dllite_asp.formats.carried import axiom_for
from dllite_asp.formats.dl.building import Builder
from dllite_asp.formats.dl.from_owl import MARK, sorted_arguments, token_of
from dllite_asp.formats.dl.syntax import Beyond
from dllite_asp.formats.dl.tokens import is_label
from dllite_asp.formats.structural.grammar import typed_leaves
from dllite_asp.model.assertions import CarriedAxiom
from dllite_asp.model.expressions import Attribute
from dllite_asp.model.notation import FULL_NAMES
from dllite_asp.model.terms import spelling_of
from dllite_asp.model.trees import Tree
from dllite_asp.model.vocabulary import is_standard_datatype


@dataclass
class BeyondBuilder(Builder):
    """`_facet` gives the IRI for the token of a facet."""

    _facet: Callable[[str], str]

    def carried(self, sentence: Beyond) -> CarriedAxiom:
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
