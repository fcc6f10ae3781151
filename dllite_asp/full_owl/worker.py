"""The process in which rustdl reasons. It is run as a script, and imports nothing of the package.

It answers a line of JSON with another. rustdl cannot be interrupted, so the caller kills this
process; if the caller was killed itself, a watchdog does.
"""

import faulthandler
import json
import shutil
import sys
import warnings
from pathlib import Path

import rustdl

_SPARE_SECONDS = 5


def _answer(path: Path, question: str, ontology: str, name: str, seconds: float) -> object:
    if question == "saturate":
        found = rustdl.classify_bytes(ontology.encode(), format="ofn", saturation_only=True)
        return found.inconsistent, found.unsatisfiable, False
    if question == "classify":
        found = rustdl.classify_bytes(
            ontology.encode(), format="ofn", global_timeout_ms=1 + int(seconds * 700)
        )
        is_blind = found.wedge_hierarchy_blind or found.wedge_clauses_refused
        complete = found.complete and not (is_blind or found.consistency_undetermined)
        return found.inconsistent, found.unsatisfiable, complete
    path.write_text(ontology, encoding="utf-8")
    if question == "dropped":
        return rustdl.dropped_axioms(str(path))
    return rustdl.is_class_satisfiable(str(path), name) if name else rustdl.is_consistent(str(path))


def _serve(folder: Path) -> None:
    warnings.simplefilter("ignore")
    for line in sys.stdin:
        request = json.loads(line)
        faulthandler.dump_traceback_later(request["seconds"] + _SPARE_SECONDS, exit=True)
        try:
            reply = {"answer": _answer(folder / "module.ofn", **request)}
        except BaseException as error:  # A panic in Rust is no Exception.
            reply = {"error": str(error)}
        faulthandler.cancel_dump_traceback_later()
        print(json.dumps(reply), flush=True)
    shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    _serve(Path(sys.argv[1]))
