"""Which blank nodes can be written inside the triple that uses them, without their labels."""

from dllite_asp import limits
from dllite_asp.formats.owl.index import Index
from dllite_asp.formats.rdf.graph import Graph
from dllite_asp.model.blank_nodes import is_made_up
from dllite_asp.model.vocabulary import REST, TYPE


class Nesting:
    def __init__(self, graph: Graph) -> None:
        index = self.index = Index(graph.triples)
        self.inner: set[str] = set()
        """The nodes that are written where they are used."""
        self.roots: list[str] = []
        """The subjects that are written at the top."""
        self._seen: set[str] = set()
        subjects = sorted(index.by_subject, key=self._is_used_once)
        for subject in subjects:
            if subject not in self._seen:
                self._descend(subject)

    def _is_used_once(self, node: str) -> bool:
        return is_made_up(node) and self.index.uses[node] == 1

    def _descend(self, root: str) -> None:
        self.roots.append(root)
        self._seen.add(root)
        pending = [(root, 0)]
        while pending:
            node, depth = pending.pop()
            for _, predicate, other in self.index.about(node):
                if self._is_used_once(other) and other not in self._seen and depth < limits.NESTING:
                    self._seen.add(other)
                    self.inner.add(other)
                    in_list = predicate == REST and depth > 0 and self._is_cell(node)
                    pending.append((other, depth + (not in_list)))

    def is_anonymous(self, root: str) -> bool:
        return is_made_up(root) and not self.index.uses[root]

    def items(self, node: str) -> list[str] | None:
        """The items of the list at `node`, if it can be written as one."""
        cells = self.index.cells(node)
        if cells and all(cell in self.inner and self._is_cell(cell) for cell in cells):
            return list(cells.values())
        return None

    def _is_cell(self, node: str) -> bool:
        return len(self.index.about(node)) == 2

    def pairs(self, node: str) -> list[tuple[str, str]]:
        """What is said of `node`, its types first."""
        return sorted((t[1:] for t in self.index.about(node)), key=lambda pair: pair[0] != TYPE)
