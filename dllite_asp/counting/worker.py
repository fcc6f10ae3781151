"""Counts with Ganak in a child process. It runs as a script, and imports nothing of ours.

Ganak cannot be interrupted, and holds the interpreter's lock. So it runs in a child of this
process, which ends it as soon as standard input closes: also if the caller was killed.
"""

import marshal
import os
import signal
import sys


def _count(answer: int, folder: str, size: int, clauses: object, chosen: object) -> None:
    sys.path.insert(0, folder)
    sys.set_int_max_str_digits(0)
    import pyganak  # type: ignore[import-not-found,import-untyped,unused-ignore]

    counter = pyganak.Counter()
    counter.new_vars(size)
    counter.add_clauses(clauses)
    if chosen is not None:
        counter.set_sampling_set(chosen)
    with os.fdopen(answer, "w") as file:
        file.write(f"{counter.count():x}\n")


def _serve() -> None:
    request = marshal.load(sys.stdin.buffer)
    answer = os.dup(1)
    os.dup2(2, 1)
    if not (child := os.fork()):
        _count(answer, *request)
        os._exit(0)
    os.close(answer)
    sys.stdin.buffer.read()
    os.kill(child, signal.SIGKILL)
    os.waitpid(child, 0)


if __name__ == "__main__":
    _serve()
