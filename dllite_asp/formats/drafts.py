"""A file is written as a draft, which takes its place only when it is complete."""

import os
import re
import shutil
import sys
import tempfile
import time
import uuid
from collections.abc import Collection, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from dllite_asp.errors import InputError
from dllite_asp.formats.packing import pack
from dllite_asp.formats.sources import PACKED, STANDARD_STREAM
from dllite_asp.model.files import File, stamp_of
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import printable

_FOLDER = re.compile(r"\.dllite-[0-9a-f]{32}")
_PATIENCE_SECONDS = 2.0


@dataclass(frozen=True)
class Output:
    """A writer fills `draft`, which then takes the place of `path`."""

    path: Path
    draft: Path
    suffix: str
    syntax: str
    """Messages call the syntax by this name."""
    lossy: bool
    before: KnowledgeBase | None
    """A result came from this knowledge base by a change."""

    def write(self, pieces: Iterable[str]) -> None:
        with self.draft.open("w", encoding="utf-8", newline="") as file:
            file.writelines(pieces)


def check_writable(path: Path) -> None:
    if path == STANDARD_STREAM:
        return
    try:
        with suppress(FileNotFoundError):
            path.stat()
        folder = path.resolve().parent
        if path.exists() and not path.is_file():
            raise unwritable(path, "it is a folder or a device")
        if not folder.is_dir():
            raise unwritable(path, "its folder does not exist")
        if not os.access(folder, os.W_OK) or (path.exists() and not os.access(path, os.W_OK)):
            raise unwritable(path, "permission denied")
    except OSError as error:
        raise unwritable(path, error.strerror or str(error)) from None


@contextmanager
def replacing(path: Path, readings: Collection[File] = ()) -> Iterator[Path]:
    """A draft that takes the place of `path`, or goes to standard output. Its folder is its own.

    If there are `readings` of that file, it has to be as one of them found it.
    """
    check_writable(path)
    piped, target = path == STANDARD_STREAM, path.resolve()
    try:
        with _folder_in(Path(tempfile.gettempdir()) if piped else target.parent) as folder:
            yield (draft := folder / "draft")
            if piped:
                _print(draft)
                return
            if path.suffix.lower() in PACKED:
                pack(draft, draft := folder / "packed", path)
            if target.exists():
                shutil.copymode(target, draft)
            # The lock keeps another writer from coming between the look and the replacement.
            with _locked(target.parent, wait=True):
                now = stamp_of(target)
                if now and readings and all(each.stamp != now for each in readings):
                    raise _changed_meanwhile(path)
                draft.replace(target)
                for each in readings:
                    each.stamp = stamp_of(target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise unwritable(path, error.strerror or str(error)) from None


def _changed_meanwhile(path: Path) -> InputError:
    cause = "the file has changed since it was read, and is left as it is"
    return InputError(cause, remedy="Run this again, or write to another file.", file=str(path))


def _print(draft: Path) -> None:
    if sys.stdout.isatty():
        with draft.open(encoding="utf-8") as text:
            sys.stdout.writelines(map(printable, text))
        return
    with draft.open("rb") as file:
        shutil.copyfileobj(file, sys.stdout.buffer)


@contextmanager
def _folder_in(parent: Path) -> Iterator[Path]:
    """It is locked while it is in use. So one that a killed process left is known, and removed."""
    with suppress(OSError):
        for name in filter(_FOLDER.fullmatch, os.listdir(parent)):  # noqa: PTH208
            with suppress(OSError), _locked(parent / name) as is_ours:
                # An empty one may be about to be locked.
                if is_ours and any((parent / name).iterdir()):
                    shutil.rmtree(parent / name)
    folder = parent / f".dllite-{uuid.uuid4().hex}"
    try:
        folder.mkdir(mode=0o700)
        with _locked(folder, wait=True):
            (folder / "begun").touch()
            yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def _locked(folder: Path, *, wait: bool = False) -> Iterator[bool]:
    """False if another process has the lock, or the system has no such locks."""
    with ExitStack() as stack:
        try:
            import fcntl

            descriptor = os.open(folder, os.O_RDONLY | os.O_DIRECTORY | os.O_NOFOLLOW)
            stack.callback(os.close, descriptor)
            # The wait has an end, since the user's own script may hold the lock around this run.
            is_ours, until = False, time.monotonic() + _PATIENCE_SECONDS * wait
            while not is_ours:
                try:
                    fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    is_ours = True
                except BlockingIOError:
                    if time.monotonic() >= until:
                        raise
                    time.sleep(0.005)
        except (ImportError, OSError):
            is_ours = False
        yield is_ours


def unwritable(path: Path, reason: str) -> InputError:
    return InputError(
        f"cannot write the file: {reason}",
        remedy="Check the path, its permissions and the free space.",
        file=str(path),
    )
