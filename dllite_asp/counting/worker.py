"""Counts with Ganak, or compiles with d4. It runs as a script, and imports nothing of ours.

Neither can be interrupted, and both hold the interpreter's lock. So they run in a child of this
process, which ends it as soon as standard input closes: also if the caller was killed.
"""

import marshal
import os
import signal
import sys
from importlib import import_module
from typing import Any

_PAGE_BYTES = 1 << 26
"""By default, d4 would reserve 4 GB for its cache at once."""


def _count(size: int, clauses: Any, chosen: object) -> str:
    sys.set_int_max_str_digits(0)
    counter = import_module("pyganak").Counter()
    counter.new_vars(size)
    counter.add_clauses(clauses)
    if chosen is not None:
        counter.set_sampling_set(chosen)
    return f"{counter.count():x}"


def _compile(size: int, clauses: Any, _: object) -> str:
    d4 = import_module("py_d4")
    pages = dict.fromkeys(("sizeFirstPage", "sizeAdditionalPage"), str(_PAGE_BYTES))
    options = d4.load_options_from_dict({"cache": {"bucket": pages}})
    return str(d4.Solver(clauses, size, options).compile().getNNFString()).replace("\n", ";")


def _serve() -> None:
    library, folder, *request = marshal.load(sys.stdin.buffer)
    sys.path.insert(0, folder)
    answer = os.dup(1)
    os.dup2(2, 1)
    if not (child := os.fork()):
        with os.fdopen(answer, "w") as file:
            print({"pyganak": _count, "py_d4": _compile}[library](*request), file=file)
        os._exit(0)
    os.close(answer)
    sys.stdin.buffer.read()
    os.kill(child, signal.SIGKILL)
    os.waitpid(child, 0)


if __name__ == "__main__":
    _serve()
