import pytest

from dllite_asp.full_owl import reasoner


@pytest.fixture(scope="session")
def workers():
    return {}


@pytest.fixture
def one_process_for_each_reasoner(workers, monkeypatch):
    """To start a reasoner takes far longer than any question here."""
    start = reasoner._Worker

    def shared(name):
        if not (name in workers and workers[name].end.alive):
            workers[name] = start(name)
        return workers[name]

    monkeypatch.setattr(reasoner, "_Worker", shared)
