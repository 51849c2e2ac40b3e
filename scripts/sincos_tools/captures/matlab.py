"""Open MATLAB files: version 7.3 in chunks, older ones whole, as their format demands."""

import zlib
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import h5py
from scipy.io import matlab

from sincos_tools.captures.arrays import Series, capture_of, series_in
from sincos_tools.captures.capture import Capture
from sincos_tools.captures.options import ReadOptions
from sincos_tools.errors import InputError

_DAMAGE = (matlab.MatReadError, OSError, ValueError, TypeError, IndexError, zlib.error)


def open_mat(path: Path, options: ReadOptions, stack: ExitStack) -> Capture:
    try:
        if h5py.is_hdf5(path):
            variables = stack.enter_context(h5py.File(path))
        else:
            variables = matlab.loadmat(path, appendmat=False, simplify_cells=True)
    except _DAMAGE as error:
        raise InputError(f"the file is damaged: {error}") from error
    return capture_of(str(path), list(_series(variables, "")), options)


def _series(variables: Mapping[str, Any], prefix: str) -> Iterator[Series]:
    for name, value in variables.items():
        if name.startswith(("__", "#")):  # the format's own records
            continue
        if isinstance(value, Mapping):  # a struct
            yield from _series(value, f"{prefix}{name}/")
        elif hasattr(value, "ndim") and getattr(value, "attrs", {}).get("MATLAB_class") != b"char":
            yield from series_in(prefix + name, value)
