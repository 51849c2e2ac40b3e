"""Write a table, chunk by chunk and atomically, as .csv or .npz."""

import csv
import io
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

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


@dataclass
class _Member:
    info: zipfile.ZipInfo
    dtype: np.dtype[Any]
    next_byte: int
    end: int


class NpzTable:
    """`zipfile` writes one member at a time, but all columns grow together. Their sizes are known
    beforehand, so each is written straight to its place, and `zipfile` adds the directory."""

    def __init__(self, file: BinaryIO, samples: int) -> None:
        self._file = file
        self._samples = samples
        self._members: dict[str, _Member] = {}
        self._end = 0

    def write(self, chunk: Chunk) -> None:
        for name, values in chunk.items():
            member = self._members.get(name) or self._add(name, values.dtype)
            self._append(member, np.ascontiguousarray(values, member.dtype).data.cast("B"))

    def finish(self) -> None:
        for name, member in self._members.items():
            if member.next_byte != member.end:
                raise ValueError(f"{name} did not get the {self._samples} samples announced")
            self._file.seek(member.info.header_offset)
            self._file.write(member.info.FileHeader(zip64=True))
        self._file.seek(self._end)
        with zipfile.ZipFile(self._file, "w") as archive:
            archive.filelist.extend(member.info for member in self._members.values())

    def _add(self, name: str, dtype: np.dtype[Any]) -> _Member:
        header = io.BytesIO()
        description = {"descr": dtype.str, "fortran_order": False, "shape": (self._samples,)}
        npy.write_array_header_1_0(header, description)
        info = zipfile.ZipInfo(f"{name}.npy")
        info.file_size = info.compress_size = header.tell() + self._samples * dtype.itemsize
        info.header_offset, info.CRC, info.external_attr = self._end, 0, 0o644 << 16
        start = self._end + len(info.FileHeader(zip64=True))
        self._end = start + info.file_size
        member = self._members[name] = _Member(info, dtype, start, self._end)
        self._append(member, header.getbuffer())
        return member

    def _append(self, member: _Member, data: memoryview) -> None:
        self._file.seek(member.next_byte)
        self._file.write(data)
        member.next_byte += len(data)
        member.info.CRC = zlib.crc32(data, member.info.CRC)


def check_table_name(path: Path) -> None:
    if path.suffix.lower() not in (".csv", ".npz"):
        raise InputError(f"cannot write {path}: the name must end in .csv or .npz")


@contextmanager
def open_table(path: Path, samples: int) -> Iterator[CsvTable | NpzTable]:
    """Every chunk given to `write` has the same columns; together they have `samples` rows."""
    check_table_name(path)
    with atomic_output(path) as file:
        table = NpzTable(file, samples) if path.suffix.lower() == ".npz" else CsvTable(file)
        yield table
        table.finish()
