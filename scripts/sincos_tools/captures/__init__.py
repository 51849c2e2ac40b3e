"""Read captures: text exports, logs, .npy, .npz, .mat, WAV and VCD files, or arrays in memory."""

import os
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sincos_tools.captures.arrays import open_arrays
from sincos_tools.captures.buses import interpret_buses
from sincos_tools.captures.capture import Capture, Reader, Values
from sincos_tools.captures.options import OneChannel, ReadOptions
from sincos_tools.captures.pairing import form_pair, join_files
from sincos_tools.captures.timing import check_timing, refuse_time_as_signal
from sincos_tools.captures.unpacking import (
    STANDARD_INPUT,
    content_suffix,
    first_bytes,
    ordinary_file,
    unpacked_file,
)
from sincos_tools.errors import InputError

Source = str | os.PathLike[str] | Mapping[str, ArrayLike]

_MATLAB = (b"MATLAB 5.0", b"MATLAB 7.3", b"\x89HDF")
_VCD = re.compile(rb"\s*\$(date|version|timescale|comment|scope|var)\s")


@contextmanager
def open_capture(
    source: Source, options: ReadOptions, cos_source: Source | None = None
) -> Iterator[Capture]:
    """With `cos_source`, each of the two holds one channel."""
    with ExitStack() as stack:
        if cos_source is None:
            capture = _open(source, options, stack)
        else:
            capture = _open_both(source, cos_source, options, stack)
        interpret_buses(capture, options.bus_format)
        form_pair(capture)
        refuse_time_as_signal(capture)
        yield capture


def read_capture(
    source: Source, cos_source: Source | None = None, **options: Any
) -> dict[str, Values]:
    """The whole of `sin`, `cos` and any other column; `time` is in seconds if it has a unit.

    `options` are the fields of `ReadOptions`. What the command would warn of is a UserWarning.
    """
    with open_capture(source, ReadOptions(**options), cos_source) as capture:
        for warning in capture.warnings:
            warnings.warn(warning, stacklevel=2)
        columns = {role: np.concatenate(list(read())) for role, read in capture.readers.items()}
    if capture.sin_gain != 1:
        columns["sin"] /= capture.sin_gain
    if "time" in columns:
        columns["time"] = capture.time_offset + columns["time"] * capture.time_scale
    return columns


def input_paths(sources: Iterable[Source | None]) -> list[Path]:
    """The files among them, which no output may replace."""
    paths = [path for source in sources if source is not None and (path := _path(source))]
    return [Path("/dev/stdin") if path == STANDARD_INPUT else path for path in paths]


def _open_both(
    source: Source, cos_source: Source, options: ReadOptions, stack: ExitStack
) -> Capture:
    if all(_path(one) == STANDARD_INPUT for one in (source, cos_source)):
        raise InputError("only one of the two files can be standard input")
    if options.phases:
        raise InputError("--phases takes three columns of one file")
    given = asdict(options)
    first: dict[str, Any] = given | {"cos": None, "cos_neg": None}
    optional = ("index", "ref", "excitation", "quarters")
    sine = _open(source, OneChannel(**first, channels=("sin",), optional=optional), stack)
    second: dict[str, Any] = given | dict.fromkeys(sine.columns.keys() & given.keys())
    second["find_index"] = options.find_index and "index" not in sine.columns
    return join_files(sine, _open(cos_source, OneChannel(**second, channels=("cos",)), stack))


def _path(source: Source) -> Path | None:
    return Path(source) if isinstance(source, str | os.PathLike) else None


def _open(source: Source, options: ReadOptions, stack: ExitStack) -> Capture:
    if isinstance(source, str | os.PathLike):
        name = "standard input" if Path(source) == STANDARD_INPUT else str(Path(source))
        with _errors_naming(name):
            capture = _open_file(ordinary_file(Path(source), stack), options, stack)
        for role, reader in capture.readers.items():
            capture.readers[role] = partial(_read_naming, name, reader)
    else:
        name, capture = "arrays", open_arrays(source, options)
    capture.name = name
    if capture.samples < 2:
        raise InputError(f"{name}: it holds fewer than two samples")
    for role in ("clock", "valid"):
        if getattr(options, role) is not None and role not in capture.columns:
            raise InputError(f"{name}: --{role} is for VCD files, and this is none")
    check_timing(capture)
    return capture


@contextmanager
def _errors_naming(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        joint = "," if str(error).startswith("line ") else ":"
        raise InputError(f"{name}{joint} {error}") from error


def _read_naming(name: str, reader: Reader) -> Iterator[Values]:
    with _errors_naming(name):
        yield from reader()


def _open_file(path: Path, options: ReadOptions, stack: ExitStack) -> Capture:
    """Go by the file's first bytes. Each format's library is imported only when it is needed."""
    start, suffix = first_bytes(path), content_suffix(path)
    if not start:
        raise InputError("it is empty")
    if start.startswith((b"\x93NUMPY", b"PK\x03\x04", b"PK\x05\x06")):
        from sincos_tools.captures.numpy_files import open_npy, open_npz

        opener = open_npz if start.startswith(b"PK") else open_npy
        return opener(unpacked_file(path, stack), options, stack)
    if start.startswith(_MATLAB) or (suffix == ".mat" and b"\0" in start[:16]):
        from sincos_tools.captures.matlab import open_mat

        return open_mat(unpacked_file(path, stack), options, stack)
    if start.startswith((b"RIFF", b"RIFX", b"RF64")):
        from sincos_tools.captures.wav import open_wav

        return open_wav(unpacked_file(path, stack), options, stack)
    if _VCD.match(start):
        from sincos_tools.captures.vcd import open_vcd

        return open_vcd(path, options, stack)
    if suffix in (".npy", ".npz", ".wav"):
        raise InputError(f"it does not begin as a {suffix} file does")
    from sincos_tools.captures.text import open_text

    return open_text(path, options, stack)
