"""The parsers of `.dl`, of queries and of OWL's text syntaxes share these steps."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NoReturn, TypeVar

_Item = TypeVar("_Item")


class Descent(ABC):
    """Recursive descent goes through `_tokens`, which are kept last to first."""

    _tokens: list[str]

    @abstractmethod
    def _unexpected(self, wanted: str) -> NoReturn:
        """Raises an InputError about the next token."""

    def _take(self) -> str:
        return self._tokens.pop()

    def _accept(self, sign: str) -> bool:
        return self._tokens[-1] == sign and bool(self._take())

    def _expect(self, sign: str) -> None:
        if not self._accept(sign):
            self._unexpected(sign)

    def _take_if(self, fits: Callable[[str], object], wanted: str) -> str:
        return self._take() if fits(self._tokens[-1]) else self._unexpected(wanted)

    def _closed_by(self, sign: str, content: _Item) -> _Item:
        self._expect(sign)
        return content

    def _listed(self, item: Callable[[], _Item], *separators: str) -> list[_Item]:
        items = [item()]
        while self._tokens[-1] in (separators or (",",)):
            self._take()
            items.append(item())
        return items
