"""Read captures: text exports, .npy, .npz, .mat and WAV files, or arrays in memory."""

import os
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sincos_tools.captures.arrays import open_arrays
from sincos_tools.captures.buses import interpret_buses
from sincos_tools.captures.capture import Capture, Values
from sincos_tools.captures.options import ReadOptions
from sincos_tools.captures.timing import check_timing
from sincos_tools.errors import InputError

Source = str | os.PathLike[str] | Mapping[str, ArrayLike]


@contextmanager
def open_capture(source: Source, options: ReadOptions) -> Iterator[Capture]:
    with ExitStack() as stack:
        if isinstance(source, str | os.PathLike):
            capture = _open_file(Path(source), options, stack)
        else:
            capture = open_arrays(source, options)
        if capture.samples < 2:
            raise InputError(f"{capture.name}: it holds fewer than two samples")
        interpret_buses(capture, options.bus_format)
        check_timing(capture)
        yield capture


def read_capture(source: Source, **options: Any) -> dict[str, Values]:
    """The whole of `sin`, `cos` and any `index`, `ref` and `time` (seconds, if it has a unit).

    `options` are the fields of `ReadOptions`. What the command would warn of is a UserWarning.
    """
    with open_capture(source, ReadOptions(**options)) as capture:
        for warning in capture.warnings:
            warnings.warn(warning, stacklevel=2)
        columns = {role: np.concatenate(list(read())) for role, read in capture.readers.items()}
    if "time" in columns:
        columns["time"] = capture.time_offset + columns["time"] * capture.time_scale
    return columns


def _open_file(path: Path, options: ReadOptions, stack: ExitStack) -> Capture:
    try:
        if path.exists() and not path.is_file():
            raise InputError("it is a folder" if path.is_dir() else "it is not an ordinary file")
        try:
            with path.open("rb") as file:
                start = file.read(16)
        except OSError as error:
            raise InputError(error.strerror) from error
        return _opener(start, path.suffix.lower())(path, options, stack)
    except InputError as error:
        if str(error).startswith(str(path)):
            raise
        joint = "," if str(error).startswith("line ") else ":"
        raise InputError(f"{path}{joint} {error}") from error


def _opener(start: bytes, suffix: str) -> Callable[[Path, ReadOptions, ExitStack], Capture]:
    """Go by the file's first bytes. Each format's library is imported only when it is needed."""
    if not start:
        raise InputError("it is empty")
    if start.startswith((b"\x93NUMPY", b"PK\x03\x04", b"PK\x05\x06")):
        from sincos_tools.captures.numpy_files import open_npy, open_npz

        return open_npz if start.startswith(b"PK") else open_npy
    if start.startswith((b"MATLAB 5.0", b"MATLAB 7.3")) or (suffix == ".mat" and b"\0" in start):
        from sincos_tools.captures.matlab import open_mat

        return open_mat
    if start.startswith((b"RIFF", b"RIFX", b"RF64")):
        from sincos_tools.captures.wav import open_wav

        return open_wav
    if start.startswith((b"\x1f\x8b", b"BZh9", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd")):
        raise InputError("it is compressed; unpack it first")
    if suffix in (".npy", ".npz", ".wav"):
        raise InputError(f"it does not begin as a {suffix} file does")
    from sincos_tools.captures.text import open_text

    return open_text
