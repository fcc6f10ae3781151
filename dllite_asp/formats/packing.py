"""Packed files: gzip, bzip2, xz and zip. An input is told by its first bytes."""

import bz2
import gzip
import lzma
import re
import shutil
import sys
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from pathlib import Path
from typing import Any

from dllite_asp import clock, limits
from dllite_asp.errors import InputError
from dllite_asp.formats.recognising import begins_a_store
from dllite_asp.formats.sources import STANDARD_STREAM, check_input, reading, suffix_of

_READ = {"gzip": rb"\x1f\x8b", "bzip2": rb"BZh[1-9]", "xz": rb"\xfd7zXZ", "zip": rb"PK[\3\5][\4\6]"}
_NOT_READ = {
    "packed with zstd": rb"\x28\xb5\x2f\xfd",
    "a 7-Zip archive": rb"7z\xbc\xaf",
    "a RAR archive": rb"Rar!\x1a",
    "a tar archive": rb".{257}ustar[\0 ][0 ][0\0]",
    "packed twice": b"|".join(_READ.values()),
}
_WORKBOOK = rb"\xd0\xcf\x11\xe0"
_DAMAGE = (
    EOFError,
    zlib.error,
    lzma.LZMAError,
    zipfile.BadZipFile,
    NotImplementedError,
    ValueError,
)
_STREAMS: dict[str, Any] = {"gzip": gzip.open, "bzip2": bz2.open, "xz": lzma.open}


@contextmanager
def unpacked(source: Path, label: str) -> Iterator[tuple[Path, str]]:
    """A plain file that can be read more than once, and its suffix. Errors in it get `label`."""
    if source != STANDARD_STREAM:
        check_input(source)
    with tempfile.TemporaryDirectory(prefix="dllite-") as folder:
        path, suffix = source, suffix_of(source)
        try:
            with reading(source):
                if source == STANDARD_STREAM or not source.is_file():
                    _copy(source, path := Path(folder, "piped"))
                if packing := _told_by(path, _READ):
                    packed, path = path, Path(folder, "unpacked")
                    suffix = _unpack(packed, packing, path, label) or suffix
                if what := _told_by(path, _NOT_READ):
                    raise InputError(f"this file is {what}", remedy="Unpack it first.", file=label)
                if _told_by(path, {"workbook": _WORKBOOK}):
                    raise _workbook(label)
            yield path, suffix
        except InputError as error:
            if error.file is None or not error.file.startswith(folder):
                raise
            raise InputError(
                error.cause, remedy=error.remedy, file=label, line=error.line
            ) from None


def _copy(source: Path, path: Path) -> None:
    stream = nullcontext(sys.stdin.buffer) if source == STANDARD_STREAM else source.open("rb")
    with stream as content, path.open("wb") as copy:
        shutil.copyfileobj(content, copy)


def _told_by(path: Path, signs: dict[str, bytes]) -> str | None:
    with path.open("rb") as file:
        start = file.read(512)
    if begins_a_store(start):
        # A store begins with a checksum, which may look like any of these signs.
        return None
    return next((name for name in signs if re.match(signs[name], start, re.DOTALL)), None)


def _unpack(path: Path, packing: str, target: Path, label: str) -> str | None:
    """Gives the suffix of the file in a zip archive."""
    allowance = max(limits.UNPACKED_BYTES, limits.UNPACKED_GROWTH * path.stat().st_size)
    suffix = None
    try:
        with ExitStack() as stack, target.open("wb") as file:
            if packing == "zip":
                archive = stack.enter_context(zipfile.ZipFile(path))
                member = _only_member(archive, label)
                packed, suffix = archive.open(member), suffix_of(Path(member.filename))
            else:
                packed = _STREAMS[packing](path)
            stack.enter_context(packed)
            while chunk := packed.read(1 << 22):
                clock.check_time()
                if file.tell() + len(chunk) > allowance:
                    cause = f"the file unpacks to more than {limits.UNPACKED_GROWTH} times its size"
                    raise limits.exceeded(cause, label)
                file.write(chunk)
    except (*_DAMAGE, OSError) as error:
        if getattr(error, "errno", None):
            raise
        cause = f"the {packing} file is damaged or cut off: {error}"
        raise InputError(cause, remedy="Check that it is complete.", file=label) from None
    return suffix


def _only_member(archive: zipfile.ZipFile, label: str) -> zipfile.ZipInfo:
    if {"xl/workbook.xml", "content.xml"} & set(archive.namelist()):
        raise _workbook(label)
    # macOS adds files of its own.
    members = [
        each
        for each in archive.infolist()
        if not (each.is_dir() or re.search(r"^__MACOSX/|(?:^|/)\.DS_Store$", each.filename))
    ]
    if len(members) != 1:
        cause = f"the zip archive holds {len(members):,} files, not one"
        raise InputError(cause, remedy="Unpack it, and name the files.", file=label)
    if members[0].flag_bits & 1:
        raise InputError("the zip archive is encrypted", remedy="Unpack it first.", file=label)
    return members[0]


def _workbook(label: str) -> InputError:
    return InputError("this is a workbook", remedy="Save the sheet as CSV.", file=label)


def pack(plain: Path, packed: Path, name: Path) -> None:
    """As the suffix of `name` says. No time goes into it, so equal content gives an equal file."""
    with plain.open("rb") as content, packed.open("wb") as file, ExitStack() as stack:
        out: Any
        match name.suffix.lower():
            case ".gz":
                out = gzip.GzipFile("", "wb", 4, file, 0)
            case ".bz2":
                out = bz2.BZ2File(file, "wb")
            case ".xz":
                out = lzma.LZMAFile(file, "wb", preset=2)  # noqa: SIM115
            case _:
                member = zipfile.ZipInfo(name.stem)
                member.compress_type, member.file_size = zipfile.ZIP_DEFLATED, plain.stat().st_size
                member.external_attr = 0o644 << 16
                out = stack.enter_context(zipfile.ZipFile(file, "w")).open(member, "w")
        with out:
            shutil.copyfileobj(content, out, 1 << 20)
