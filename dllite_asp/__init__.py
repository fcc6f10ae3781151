"""Evolve DL-Lite (OWL 2 QL) knowledge bases with answer set programming."""

# The command has to hear Ctrl-C from its first moment, so nothing is imported before it is needed.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from dllite_asp._public import *  # noqa: F403
else:

    def _load() -> dict[str, object]:
        from importlib import import_module

        public = import_module("dllite_asp._public")
        globals().update({name: getattr(public, name) for name in ["__all__", *public.__all__]})
        return globals()

    def __getattr__(name: str) -> object:
        if name not in _load():
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted(_load())
