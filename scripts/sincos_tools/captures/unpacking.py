"""Read a pipe or a compressed file, again and again, as an ordinary file is read."""

import bz2
import gzip
import lzma
import sys
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from sincos_tools.captures.capture import damage_reported
from sincos_tools.captures.store import append
from sincos_tools.errors import InputError

STANDARD_INPUT = Path("-")

_PACKERS: dict[bytes, Any] = {b"\x1f\x8b": gzip, b"BZh": bz2, b"\xfd7zXZ": lzma}
_ZSTANDARD = b"\x28\xb5\x2f\xfd"
_DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError)
_PIECE = 1 << 20  # bytes


def ordinary_file(path: Path, stack: ExitStack) -> Path:
    """`path` itself, or a temporary copy of a pipe that lasts as long as `stack`."""
    if path == STANDARD_INPUT:
        if not sys.stdin or sys.stdin.isatty():
            raise InputError("nothing is piped into it")
        path = _copy(sys.stdin.buffer, stack)
    elif path.is_fifo():
        with path.open("rb") as pipe:
            path = _copy(pipe, stack)
    elif path.exists() and not path.is_file():
        raise InputError("it is a folder" if path.is_dir() else "it is not an ordinary file")
    return path


@contextmanager
def open_content(path: Path) -> Iterator[Any]:
    """A compressed file is unpacked only as far as it is read."""
    packer = _packer(path)
    with damage_reported(*_DAMAGE), packer.open(path) if packer else path.open("rb") as file:
        yield file


def first_bytes(path: Path, count: int = 256) -> bytes:
    with open_content(path) as file:
        return file.read(count)


def content_suffix(path: Path) -> str:
    return (Path(path.stem) if _packer(path) else path).suffix.lower()


def unpacked_file(path: Path, stack: ExitStack) -> Path:
    """For a format that is not read from front to back: `path`, or an unpacked copy of it."""
    if not _packer(path):
        return path
    with _packer(path).open(path) as packed:
        return _copy(packed, stack)


def _packer(path: Path) -> Any:
    try:
        with path.open("rb") as file:
            start = file.read(8)
    except OSError as error:
        raise InputError(error.strerror) from error
    if start.startswith(_ZSTANDARD):
        raise InputError("it is compressed with Zstandard; pipe it in: zstdcat FILE | sincos ... -")
    return next((packer for mark, packer in _PACKERS.items() if start.startswith(mark)), None)


def _copy(source: Any, stack: ExitStack) -> Path:
    # Windows cannot open a NamedTemporaryFile a second time.
    folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="sincos-")))
    copy = stack.enter_context((folder / "capture").open("w+b", buffering=0))
    while True:
        with damage_reported(*_DAMAGE):
            piece = source.read(_PIECE)
        if not piece:
            return Path(copy.name)
        append(copy, piece)
