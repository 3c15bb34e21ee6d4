"""The members of tar and zip archives, one at a time. Nothing is unpacked to disk."""

import bz2
import gzip
import lzma
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any, cast

from thermodb.errors import ThermodbError

MOST_BYTES = 64 * 2**20
MOST_UNPACKED = 16 * 2**30
MOST_MEMBERS = 200_000

Member = tuple[str, bytes | ThermodbError]
"""A name with its content, or with the reason why that cannot be had."""

_OPENERS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ\0": lzma.open,
}
_WORKBOOK = {"[Content_Types].xml", "mimetype"}
_DAMAGE = (
    *(OSError, EOFError, ValueError, RuntimeError, OverflowError),
    *(tarfile.TarError, zipfile.BadZipFile, lzma.LZMAError, zlib.error),
)


def too_large() -> ThermodbError:
    """The error for one file beyond the limit."""
    return ThermodbError(f"is larger than {MOST_BYTES / 2**20:g} MB", "Split it.")


def is_archive(path: Path, head: bytes) -> bool:
    """Whether a file that begins so is an archive. A workbook is a zip file, but none."""
    if head.startswith(b"PK\3\4"):
        try:
            with zipfile.ZipFile(path) as archive:
                return _WORKBOOK.isdisjoint(archive.namelist())
        except _DAMAGE:
            return path.suffix.lower() == ".zip"
    return head.startswith(tuple(_OPENERS)) or _is_tar(head)


def members(path: Path, head: bytes) -> Iterator[Member]:
    """The regular files of an archive. Damage ends it with an error, after the sound members."""
    try:
        yield from _zipped(path) if head.startswith(b"PK\3\4") else _streamed(path, head)
    except _DAMAGE as error:
        yield str(path), _damaged(error)
    except ThermodbError as error:
        yield str(path), error


def _is_tar(head: bytes) -> bool:
    return head[257:262] == b"ustar"


def _damaged(error: Exception) -> ThermodbError:
    return ThermodbError(f"cannot be unpacked: {error}", "Get a fresh copy of the archive.")


def _check(count: int, unpacked: int) -> None:
    if count > MOST_MEMBERS or unpacked > MOST_UNPACKED:
        cause = f"holds more than {MOST_MEMBERS:,} files or {MOST_UNPACKED / 2**30:g} GB"
        raise ThermodbError(cause, "Split the archive.")


def _zipped(path: Path) -> Iterator[Member]:
    with zipfile.ZipFile(path) as archive:
        entries = [entry for entry in archive.infolist() if not entry.is_dir()]
        _check(len(entries), sum(entry.file_size for entry in entries))
        for entry in entries:
            content: bytes | ThermodbError = too_large()
            if entry.file_size <= MOST_BYTES:
                try:
                    with archive.open(entry) as stream:
                        content = stream.read(entry.file_size + 1)
                except _DAMAGE as error:
                    content = _damaged(error)
            yield f"{path}/{entry.filename}", content


class _Bounded:
    """A stream that refuses a huge read, which a tar header may ask for."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream, self.last = stream, b""
        self.seek, self.tell, self.seekable = stream.seek, stream.tell, stream.seekable

    def read(self, size: int) -> bytes:
        if not 0 <= size <= MOST_BYTES:
            raise tarfile.ReadError("a header is too large")
        self.last = self._stream.read(size)
        return self.last


def _streamed(path: Path, head: bytes) -> Iterator[Member]:
    opener = next((way for mark, way in _OPENERS.items() if head.startswith(mark)), open)
    with opener(path, "rb") as stream:
        is_tar = _is_tar(stream.read(512))
        stream.seek(0)
        if not is_tar:  # one compressed file
            data = stream.read(MOST_BYTES + 1)
            yield str(path), data if len(data) <= MOST_BYTES else too_large()
            return
        bounded = _Bounded(stream)
        with tarfile.open(fileobj=cast(IO[bytes], bounded), mode="r:", errors="replace") as archive:
            for count, entry in enumerate(archive, 1):
                _check(count, entry.offset_data + entry.size)
                if entry.isfile():
                    content = archive.extractfile(entry) if entry.size <= MOST_BYTES else None
                    name = f"{path}/{entry.name.removeprefix('./')}"
                    yield name, content.read() if content else too_large()
        # tarfile takes a broken header for the end, whose real mark is a block of zeros.
        if bounded.last != bytes(512):
            raise tarfile.ReadError("it breaks off")
        stream.read(MOST_BYTES)  # the checksum comes last
