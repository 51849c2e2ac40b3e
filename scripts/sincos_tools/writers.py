"""Write a table, chunk by chunk and atomically, as .csv or .npz."""

import csv
import io
import shutil
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any, BinaryIO
from zipfile import ZipFile

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from sincos_tools.atomic import atomic_output
from sincos_tools.errors import InputError

Chunk = Mapping[str, NDArray[Any]]


class CsvTable:
    """Numbers have the fewest digits that read back exactly; flags are 0 or 1."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file

    def write(self, chunk: Chunk) -> None:
        import pyarrow as pa  # slow to import
        from pyarrow.csv import WriteOptions, write_csv

        if not self._file.tell():
            header = io.StringIO()
            csv.writer(header, lineterminator="\n").writerow(map(_inert, chunk))
            self._file.write(header.getvalue().encode())
        columns = {}
        for name, values in chunk.items():
            values = np.ascontiguousarray(values, np.uint8 if values.dtype == bool else None)
            kind = pa.from_numpy_dtype(values.dtype)
            columns[name] = pa.Array.from_buffers(kind, len(values), [None, pa.py_buffer(values)])
        text = pa.BufferOutputStream()
        write_csv(pa.table(columns), text, WriteOptions(include_header=False))
        self._file.write(text.getvalue())

    def finish(self) -> None:
        pass


def _inert(name: str) -> str:
    """A heading that a spreadsheet will not run as a formula."""
    return f"'{name}" if name.lstrip().startswith(("=", "+", "-", "@")) else name


class NpzTable:
    """An archive takes one member at a time, but all columns grow together. So each waits in a
    nameless file, in `folder`: that disk has the room, and the temporary folder may be memory."""

    def __init__(self, file: BinaryIO, samples: int, folder: Path, stack: ExitStack) -> None:
        self._file, self._samples, self._written = file, samples, 0
        self._new_file = lambda: stack.enter_context(TemporaryFile(dir=folder))  # noqa: SIM115
        self._columns: dict[str, tuple[IO[bytes], np.dtype[Any]]] = {}

    def write(self, chunk: Chunk) -> None:
        for name, values in chunk.items():
            if name not in self._columns:
                self._columns[name] = self._new_file(), values.dtype
                header = npy.header_data_from_array_1_0(values) | {"shape": (self._samples,)}
                npy.write_array_header_1_0(self._columns[name][0], header)
            column, dtype = self._columns[name]
            column.write(np.ascontiguousarray(values, dtype).data)
        self._written += len(values)
        if self._written == self._samples:  # now, so that a full disk stops the other outputs too
            self._archive()

    def finish(self) -> None:
        if self._written != self._samples:
            raise ValueError(f"{self._samples} samples were announced, and {self._written} came")

    def _archive(self) -> None:
        with ZipFile(self._file, "w") as archive:
            for name, (column, _) in self._columns.items():
                with column, archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                    column.seek(0)
                    shutil.copyfileobj(column, member)


def check_table_name(path: Path) -> None:
    if path.suffix.lower() not in (".csv", ".npz"):
        raise InputError(f"cannot write {path}: the name must end in .csv or .npz")


@contextmanager
def open_table(path: Path, samples: int) -> Iterator[CsvTable | NpzTable]:
    """Every chunk given to `write` has the same columns; together they have `samples` rows."""
    check_table_name(path)
    with atomic_output(path) as file, ExitStack() as stack:
        is_npz = path.suffix.lower() == ".npz"
        table = NpzTable(file, samples, path.resolve().parent, stack) if is_npz else CsvTable(file)
        yield table
        table.finish()
