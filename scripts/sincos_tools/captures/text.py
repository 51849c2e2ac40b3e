"""Open a text export or a log. It is parsed once, into temporary files that later passes read."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from copy import deepcopy
from itertools import islice
from pathlib import Path

from sincos_tools.captures import names
from sincos_tools.captures.capture import Capture
from sincos_tools.captures.layout import Layout, find_layout
from sincos_tools.captures.lines import Block, find_encoding, read_blocks
from sincos_tools.captures.logs import Log, LogReader, find_log
from sincos_tools.captures.options import ReadOptions
from sincos_tools.captures.roles import assign_roles
from sincos_tools.captures.rows import RowReader
from sincos_tools.captures.store import Store
from sincos_tools.errors import InputError
from sincos_tools.progress import progress


def open_text(path: Path, options: ReadOptions, stack: ExitStack) -> Capture:
    encoding = find_encoding(path, options.encoding)

    def blocks_from(line: int) -> Iterator[Block]:
        blocks = (block.from_line(line) for block in read_blocks(path, encoding))
        return (block for block in blocks if block.text)

    layout = _table_or_log(lambda: blocks_from(options.skip_rows + 1), options)
    try:
        columns, doubts = assign_roles(layout.columns, options)
    except InputError as error:
        garbled = encoding == "cp1252" and not all(one.name.isascii() for one in layout.columns)
        hint = "; if the names are garbled, give --encoding"
        raise InputError(f"{error}{hint * garbled}") from None
    reader = (
        RowReader(layout, list(columns.values()), options.skip_bad_rows)
        if isinstance(layout, Layout)
        else LogReader(layout, list(columns.values()), options.skip_bad_rows)
    )

    store = Store(columns, stack)
    block_starts, states = [], []  # to read one block again, and find the line of a sample
    with progress("reading", path.stat().st_size, "B") as reach:
        for block in blocks_from(layout.first_line):
            block_starts.append(store.samples)
            states.append(deepcopy(reader, {id(layout): layout}))
            store.add(reader.read(block))
            reach(block.bytes_read)

    def locate(sample: int) -> str:
        number = bisect_right(block_starts, sample) - 1
        block = next(islice(blocks_from(layout.first_line), number, None))
        rows = deepcopy(states[number]).numbered_rows(block)
        return f"line {next(islice(rows, sample - block_starts[number], None))[0]}"

    warnings = doubts + reader.finish()
    capture = Capture("", store.samples, columns, store.readers(), warnings, locate)
    time = columns.get("time")
    counted = not time or names.is_counter(time.name, time.unit)
    if isinstance(layout, Layout) and layout.header.increment and counted:
        capture.sample_period = capture.time_scale = layout.header.increment
        capture.time_offset = layout.header.start or 0.0
    return capture


def _table_or_log(blocks: Callable[[], Iterator[Block]], options: ReadOptions) -> Layout | Log:
    log = find_log(blocks, options)
    if not log:
        return find_layout(blocks(), options)
    if options.separator or any(options.asked.get(r, "").isdigit() for r in options.signals):
        with suppress(InputError):  # the user may have counted fields, labels and stamps included
            table = find_layout(blocks(), options)
            assign_roles(table.columns, options)
            return table
    return log
