"""Writing a file whole or not at all."""

import os
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

from thermodb.errors import ThermodbError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch path whose file takes the place of `path` only if the block succeeds."""
    scratch = path.with_name(f".{path.stem}.{os.getpid()}{path.suffix}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield scratch
            scratch.replace(path)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        remedy = "Free some space, close the program that has it open, or choose another place."
        raise ThermodbError(f"cannot be written: {error.strerror}", remedy).at(path) from error


def write_all(files: Mapping[Path, str | bytes]) -> None:
    """Write several files; none takes its place until all are written."""
    with ExitStack() as stack:
        for path, content in files.items():
            if path.is_dir():
                raise ThermodbError("is a folder", "Give the name of a file.").at(path)
            scratch = stack.enter_context(replacing(path))
            scratch.write_bytes(content.encode() if isinstance(content, str) else content)
