"""The OWL 2 DL reasoner rustdl, in a process that a deadline or Ctrl-C can end."""

import json
import shutil
import subprocess
import sys
import weakref
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from tempfile import mkdtemp
from threading import Thread
from typing import Any

from dllite_asp import clock
from dllite_asp.errors import InputError


class NoAnswer(Exception):
    """The reasoner failed, or took longer than one question may. The text says which."""


def insist_on_a_reasoner() -> None:
    if not find_spec("rustdl"):
        raise InputError(
            "--full-owl needs the reasoner rustdl, which is not installed",
            remedy="Install it with: pip install 'dllite-asp[owl]'",
        )


class Reasoner:
    """An ontology is a text in functional syntax. It holds no import, so none can be fetched."""

    def __init__(self) -> None:
        self._worker: _Worker | None = None

    def classify(
        self, ontology: str, seconds: float, *, quickly: bool = False
    ) -> tuple[bool, list[str], bool]:
        """Return whether an ontology is inconsistent, its empty classes, and if those are all.

        `quickly` is by saturation alone, which builds no model and so proves no class satisfiable.
        """
        question = "saturate" if quickly else "classify"
        inconsistent, empty, complete = self._ask(question, ontology, "", seconds)
        return inconsistent, empty, complete

    def is_satisfiable(self, ontology: str, iri: str, seconds: float) -> bool:
        """Whether the class `iri` is satisfiable or, without one, the ontology consistent."""
        return bool(self._ask("satisfiable", ontology, iri, seconds))

    def dropped(self, ontology: str, seconds: float) -> dict[str, int]:
        """Return how many axioms of each kind the reasoner cannot represent."""
        return dict(self._ask("dropped", ontology, "", seconds))

    def _ask(self, question: str, ontology: str, name: str, seconds: float) -> Any:
        clock.check_time()
        request = {"question": question, "ontology": ontology, "name": name, "seconds": seconds}
        worker, self._worker = self._worker or _Worker(), None
        try:
            with clock.time_limit(seconds):
                line = worker.reply_to(json.dumps(request))
            self._worker = worker if line else None
        finally:
            if not self._worker:
                worker.end()
        if line is None:
            clock.check_time()
            raise NoAnswer("ran out of time")
        reply = json.loads(line) if line else {"error": "it ended without an answer"}
        if "error" in reply:
            raise NoAnswer(f"failed ({reply['error'].strip().splitlines()[0][:200]})")
        return reply["answer"]


class _Worker:
    def __init__(self) -> None:
        folder = mkdtemp(prefix="dllite-")
        self._process = subprocess.Popen(
            [sys.executable, "-P", str(Path(__file__).with_name("worker.py")), folder],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        self.end = weakref.finalize(self, _end, self._process, folder)

    def reply_to(self, request: str) -> bytes | None:
        """Return the reply: None if time runs out first, and empty if the process has ended."""
        process, lines = self._process, [b""]

        def exchange() -> None:
            assert process.stdin and process.stdout
            with suppress(OSError, ValueError):
                process.stdin.write(f"{request}\n".encode())
                process.stdin.flush()
                lines.append(process.stdout.readline())

        thread = Thread(target=exchange, daemon=True)
        thread.start()
        if not clock.wait_for(thread):
            return None
        return lines[-1] if lines[-1].endswith(b"\n") else b""


def _end(process: subprocess.Popen[bytes], folder: str) -> None:
    process.kill()
    process.wait()
    for pipe in filter(None, (process.stdin, process.stdout)):
        with suppress(OSError):
            pipe.close()
    shutil.rmtree(folder, ignore_errors=True)
