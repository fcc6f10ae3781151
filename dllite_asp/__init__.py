"""Evolve DL-Lite (OWL 2 QL) knowledge bases with answer set programming."""

# The command has to hear Ctrl-C from its first moment, so nothing is imported before it is needed.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from dllite_asp._public import *  # noqa: F403
else:
    from importlib import import_module as _import

    def _load() -> dict[str, object]:
        public = _import(f"{__name__}._public")
        globals().update({name: getattr(public, name) for name in ["__all__", *public.__all__]})
        return globals()

    def __getattr__(name: str) -> object:
        from importlib.util import find_spec

        # A module that asks for another must not bring in all the rest.
        if name.isidentifier() and find_spec(f"{__name__}.{name}"):
            return _import(f"{__name__}.{name}")
        if name not in _load():
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted(_load())
