"""The process of the command `dllite`: its signals, and an exit code for whatever ends it."""

import gc
import os
import signal
import sys

_BAD_INPUT, _BUG, _BROKEN_PIPE = 2, 70, 141
_BY_SIGNAL = 128
_STOPS = [getattr(signal, n) for n in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, n)]
_heard: list[int] = []


def main() -> None:
    """Run the command, and keep a crash from exiting with 1, which here means "no"."""
    stops = [number for number in _STOPS if signal.getsignal(number) is not signal.SIG_IGN]
    # Until the imports are done, there is nothing to clean up.
    _handle(stops, signal.SIG_DFL)
    gc.disable()
    from dllite_asp import cli

    try:
        try:
            _handle(stops, _stop)
            cli.run_command()
        finally:
            _handle(stops, signal.SIG_IGN)
            sys.stdout.flush()
    except BaseException as end:
        cli.leave(_exit_code(end))


def _handle(stops: list[int], handler: "signal._HANDLER") -> None:
    for number in stops:
        signal.signal(number, handler)


def _stop(number: int, _: object) -> None:
    """Unwind on a signal, so that temporary files are removed. A second signal ends at once."""
    _heard.append(number)
    signal.signal(number, signal.SIG_DFL)
    raise KeyboardInterrupt


def _exit_code(end: BaseException) -> int:
    if isinstance(end, SystemExit) and isinstance(end.__context__, BrokenPipeError):
        end = end.__context__
    if isinstance(end, SystemExit):
        stopped = _heard and end.code == _BY_SIGNAL + signal.SIGINT
        return _BY_SIGNAL + _heard[0] if stopped else int(end.code or 0)
    # A library that is interrupted may raise an error of its own.
    code = _BY_SIGNAL + _heard[0] if _heard else _reported(end)
    for descriptor in (1, 2):
        # Silence both streams, or Python would try to flush them again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
    return code


def _reported(error: BaseException) -> int:
    import traceback
    from contextlib import suppress

    from dllite_asp.model.notation import printable

    if isinstance(error, BrokenPipeError):
        return _BROKEN_PIPE
    if isinstance(error, OSError):
        place = f"{error.filename}: " * bool(error.filename)
        code, text = _BAD_INPUT, f"error: {place}{error.strerror or error}\nCheck the free space."
    elif isinstance(error, MemoryError):
        code, text = _BAD_INPUT, "error: the memory has run out"
    else:
        trace = "".join(traceback.format_exception(error))
        code, text = _BUG, f"{trace}This is a fault in dllite-asp, and no answer."
    with suppress(OSError):
        print(printable(text), file=sys.stderr, flush=True)
    return code


if __name__ == "__main__":
    main()
