"""Open a text export. It is parsed once, into temporary files that later passes read."""

import tempfile
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from itertools import islice
from pathlib import Path
from typing import BinaryIO

import numpy as np

from sincos_tools.captures import names
from sincos_tools.captures.capture import Capture, Values, chunk_ranges, read_values
from sincos_tools.captures.layout import find_layout
from sincos_tools.captures.lines import Block, find_encoding, read_blocks
from sincos_tools.captures.options import ReadOptions
from sincos_tools.captures.roles import assign_roles
from sincos_tools.captures.rows import RowReader
from sincos_tools.errors import InputError, OutputError
from sincos_tools.progress import progress

_STORED = np.dtype(np.float64)


def open_text(path: Path, options: ReadOptions, stack: ExitStack) -> Capture:
    encoding = find_encoding(path, options.encoding)

    def blocks_from(line: int) -> Iterator[Block]:
        blocks = (block.from_line(line) for block in read_blocks(path, encoding))
        return (block for block in blocks if block.text)

    layout = find_layout(next(blocks_from(options.skip_rows + 1), Block("", 1, 0)), options)
    try:
        columns = assign_roles(layout.columns, options)
    except InputError as error:
        garbled = encoding == "cp1252" and not "".join(layout.header.names).isascii()
        hint = "; if the names are garbled, give --encoding"
        raise InputError(f"{error}{hint * garbled}") from None
    new_reader = partial(RowReader, layout, list(columns.values()), options.skip_bad_rows)

    reader = new_reader()
    stores = {}
    for role in columns:
        stores[role] = stack.enter_context(tempfile.TemporaryFile(buffering=0))  # noqa: SIM115
    block_starts = [0]  # in samples
    with progress("reading", path.stat().st_size, "B") as reach:
        for block in blocks_from(layout.first_line):
            table = reader.read(block)
            for store, values in zip(stores.values(), table, strict=True):
                _append(store, values)
            block_starts.append(block_starts[-1] + table.shape[1])
            reach(block.bytes_read)

    def locate(sample: int) -> str:
        number = bisect_right(block_starts, sample) - 1
        block = next(islice(blocks_from(layout.first_line), number, None))
        rows = new_reader().numbered_rows(block)
        return f"line {next(islice(rows, sample - block_starts[number], None))[0]}"

    samples = block_starts[-1]
    capture = Capture(
        name=str(path),
        samples=samples,
        columns=columns,
        readers={role: partial(_stored, store, samples) for role, store in stores.items()},
        warnings=layout.header.warnings + reader.warnings(),
        locate=locate,
    )
    time = columns.get("time")
    if layout.header.increment and (not time or names.is_counter(time.name, time.unit)):
        capture.sample_period = capture.time_scale = layout.header.increment
        capture.time_offset = layout.header.start or 0.0
    return capture


def _append(store: BinaryIO, values: Values) -> None:
    data = memoryview(values.tobytes())
    try:
        while data:
            data = data[store.write(data) :]
    except OSError as error:
        raise OutputError(
            f"cannot keep the parsed capture in {tempfile.gettempdir()}: {error.strerror}; "
            "set TMPDIR to a folder with more room"
        ) from error


def _stored(store: BinaryIO, samples: int) -> Iterator[Values]:
    for chunk in chunk_ranges(samples):
        store.seek(chunk.start * _STORED.itemsize)
        yield read_values(store, _STORED, len(chunk))[:, 0]
