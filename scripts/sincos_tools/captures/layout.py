"""Find the table in the start of a text export: its separator, its first row, its columns."""

import contextlib
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice

import numpy as np

from sincos_tools.captures import cells, names
from sincos_tools.captures.capture import Column
from sincos_tools.captures.header import Header, Row, read_header
from sincos_tools.captures.lines import LOOKED_AT, MAX_PREAMBLE, Block
from sincos_tools.captures.options import SEPARATORS, ReadOptions
from sincos_tools.captures.roles import rises_evenly
from sincos_tools.errors import InputError

MAX_COLUMNS = 1024
_MOST_UNFILLED = 1 << 18  # rows; twice the deepest buffer of Vivado's analyser
_HEADER_WITHIN = 30  # rows; numbers above an unmistakable header this early are metadata
_TYPICAL = 60  # the last of those lines show what a row of samples looks like
_MAY_BE_UNFILLED = re.compile(r"[xzun?]|-(?![\d.])|[,;\t]\s*$", re.IGNORECASE)

Line = tuple[int, str]


@dataclass(frozen=True)
class Layout:
    separator: str
    spelling: cells.Spelling
    first_line: int
    columns: list[Column]  # those that hold numbers
    cell_units: dict[int, str]  # by column number: a unit written in every cell
    fields: int  # in a typical row, empty ones included
    least_fields: int  # a row with fewer is cut off
    most_fields: int  # a row with something further right is bad
    header: Header

    def value(self, cell: str, column: Column) -> float:
        if column.radix:
            return cells.bus_value(cell, column.radix, column.bits)
        return self.spelling.number(cell, self.cell_units.get(column.number, ""))


def find_layout(blocks: Iterator[Block], options: ReadOptions) -> Layout:
    lines, unfilled = _first_lines(blocks)
    last_allowed = options.skip_rows + 1 + MAX_PREAMBLE + len(unfilled)
    if not lines:
        raise InputError("it is empty")
    separator = _find_separator(lines, options.separator)
    rows = [Row(number, cells.split(text, separator), text) for number, text in lines]
    for row in rows:
        if len(row.cells) > MAX_COLUMNS and not row.is_comment:
            raise InputError(f"line {row.line} has more than the limit of {MAX_COLUMNS} columns")
    rows = [row for row in rows if row.width]
    table = [row for row in rows if not row.is_comment]

    radix_row = next((row for row in table if row.is_radix), None)
    if radix_row:
        data = [row for row in table if row.line > radix_row.line]
        numeric = list(range(radix_row.width))
    else:
        if hex_fields := _hex_fields(table):
            rows = [replace(row, hex_fields=hex_fields) for row in rows]
            table = [row for row in rows if not row.is_comment]
        numeric = _numeric_fields(table)
        data = table[_first_sample_row(table, numeric) :] if numeric else []
    if not data or data[0].line > last_allowed:
        if lines[-1][0] < last_allowed:
            raise InputError("it has no rows of numbers")
        raise InputError(
            f"no rows of numbers begin within the limit of {MAX_PREAMBLE} lines; "
            "--skip-rows passes over more"
        )

    typical = data[-_TYPICAL:]
    width = Counter(row.width for row in typical).most_common(1)[0][0]
    spelling = cells.find_spelling(
        (row.cell(field) for row in data for field in numeric if not radix_row),
        separator,
        options.decimal,
    )
    above = [row for row in rows if row.line < data[0].line]
    wanted = [name for name in options.asked.values() if not name.isdigit()]
    header = read_header(above, data, width, separator, wanted)
    radixes = _radixes(header, data, numeric)
    least_fields = numeric[-1] + 1
    # A column that is largely bad must be reported as such, not passed over for another.
    numeric = [
        field
        for field in range(max(width, least_fields))
        if field in numeric
        or 5 * sum(field in row.numeric_fields for row in typical) > len(typical)
        or names.spellings(header.name(field))[-1] in ("sin", "cos")
    ]
    cell_units = {field + 1: cells.unit_in(data[0].cell(field)) for field in numeric}
    columns = [
        Column(
            number=field + 1,
            name=header.name(field),
            unit=header.unit(field) or cell_units[field + 1],
            is_ramp=_is_ramp(data, field, spelling),
            radix=radixes.get(field, ""),
            bits=_bus_bits(header, data, field),
            is_aside=not radix_row and list(radixes) == [field],  # a status word, or an address
        )
        for field in numeric
        if not radix_row or header.radix(field) in cells.RADIX_BASES
    ]
    return Layout(
        separator=separator,
        spelling=spelling,
        first_line=next(
            (line for line in unfilled if (above[-1].line if above else 0) < line < data[0].line),
            data[0].line,
        ),
        columns=columns,
        cell_units=cell_units,
        fields=Counter(len(row.cells) for row in typical).most_common(1)[0][0],
        least_fields=least_fields,
        most_fields=max(width, least_fields, len(header.names)),
        header=header,
    )


def _first_lines(blocks: Iterator[Block]) -> tuple[list[Line], list[int]]:
    """Those that show the layout; and the numbers of any rows, however many, that an instrument
    wrote before it had samples."""
    start = next(blocks, Block("", 1, 0))
    every = chain(start.lines(), chain.from_iterable(block.lines() for block in blocks))
    lines: list[Line] = []
    unfilled = []
    for number, text in islice(every, _MOST_UNFILLED):
        if _is_unfilled(text):
            unfilled.append(number)
        elif text.strip():
            lines.append((number, text))
        if number - start.first_line - len(unfilled) >= LOOKED_AT:
            break
    after = [text for number, text in lines if unfilled and number > unfilled[0]]
    if unfilled and sum(bool(re.search(r"\d", text)) for text in after) < min(10, len(unfilled)):
        # Not a stretch of rows, then, but a column that is never known.
        return [line for line in islice(start.lines(), LOOKED_AT) if line[1].strip()], []
    return lines, unfilled


def _is_unfilled(text: str) -> bool:
    if not _MAY_BE_UNFILLED.search(text):
        return False
    first, *rest = re.split(r"[\s,;\"]+", text.strip(' "'))
    if cells.looks_numeric(first):
        return rest == [""] or any(cell and cells.is_unknown(cell) for cell in rest)
    return bool(first and rest) and set(rest) <= {first, ""} and cells.is_unknown(first)


def _hex_fields(table: list[Row]) -> frozenset[int]:
    rows = table[len(table) // 2 :]
    fields = range(rows[len(rows) // 2].width if rows else 0)
    lettered = (at for at in fields if not all(at in row.numeric_fields for row in rows))
    return frozenset(
        at for at in lettered if cells.find_radix([row.cell(at) for row in rows], None) == "hex"
    )


def _radixes(header: Header, data: list[Row], numeric: list[int]) -> dict[int, str]:
    if header.radixes:
        return dict(enumerate(header.radixes))
    columns = {at: [row.cell(at) for row in data] for at in numeric}
    bits = {at: names.bus_bits(header.name(at)) for at in numeric}
    found = {at: cells.find_radix(columns[at], bits[at]) for at in numeric}
    # A bus at rest may show no letter, but one of the same width is printed in the same way.
    hex_forms = {(bits[at], *set(map(len, columns[at]))) for at in numeric if found[at] == "hex"}
    for at in numeric:
        if bits[at] and (bits[at], *set(map(len, columns[at]))) in hex_forms:
            found[at] = "hex"
    return {at: radix for at, radix in found.items() if radix}


def _find_separator(lines: list[Line], given: str | None) -> str:
    """The one that leaves the largest share of cells as numbers."""
    if given:
        return SEPARATORS[given]
    if hint := re.fullmatch(r'"?sep=(.)"?', lines[0][1].strip(" "), re.IGNORECASE):
        return hint[1]
    for _, text in lines:
        if radix := re.match(r"\s*radix - \w+([,;\t])", text, re.IGNORECASE):
            return radix[1]
    typical = [text for _, text in lines if not cells.is_comment(text)][-_TYPICAL:]

    def score(separator: str) -> float:
        shares = []
        for text in typical:
            row = list(filter(None, cells.split(text, separator)[:MAX_COLUMNS]))
            numbers = sum(cells.looks_numeric(cell) or cells.looks_hex(cell) for cell in row)
            # A semicolon is never part of a number, so the row cannot be split across one.
            torn = separator != ";" and any(re.search(r"\d;[-+\d ]", cell) for cell in row)
            shares.append(numbers / len(row) if numbers > 1 and not torn else 0)
        return round(sum(shares), 6)

    best = max(SEPARATORS.values(), key=score)
    return best if score(best) else max(",;\t", key="".join(typical).count)


def _numeric_fields(table: list[Row]) -> list[int]:
    """Fields that hold a number in most rows of samples."""
    found = [row.numeric_fields for row in table[-_TYPICAL:] if row.numeric_fields]
    # In a short file, the header's few numbers must not outvote the samples.
    found = found[len(found) // 2 :] if len(found) > 5 else found
    counts = Counter(field for fields in found for field in fields)
    return sorted(field for field, count in counts.items() if 2 * count >= len(found))


def _first_sample_row(table: list[Row], numeric: list[int]) -> int:
    """The first full row, or a damaged one just above it: that must be reported, not skipped."""

    def is_metadata(row: Row) -> bool:
        return numeric[0] == 1 and row.labels_values_of(table[-1])

    # Above a column of times, a word says what its row holds: "SampleTime 1 1".
    is_timed = numeric[0] == 0 and _is_ramp(table[len(table) // 2 :], 0, None)

    def is_full(row: Row) -> bool:
        return set(numeric) <= row.numeric_fields and not is_metadata(row)

    top = next((at for at, row in enumerate(table[:_HEADER_WITHIN]) if row.is_plainly_header), 0)
    full = [at for at in range(top, len(table)) if is_full(table[at])]
    while len(full) > 2 and full[0] and _is_settings(table, full[0]):
        top = full.pop(0) + 1
    first = next(iter(full), len(table))
    while first > top:
        row, above = table[first - 1], table[first - 2] if first > 1 else None
        if row.is_all_missing:
            first -= 1
            continue
        if row.numeric_fields.isdisjoint(numeric) or is_metadata(row):
            break
        if above and first < len(table) and _is_settings(table, first - 1):
            break
        if is_timed and row.is_labelled:
            break
        is_unheaded = not above or not 1 < above.width <= table[-1].width + 1
        if is_unheaded and row.width <= numeric[-1]:  # a log that begins inside a line
            break
        under_header = (
            above and not above.numeric_fields and above.width + 1 >= row.width > numeric[-1]
        )
        if numeric[0] not in row.numeric_fields and (not under_header or row.starts_with_time):
            break
        first -= 1
    if first + 1 < len(table) and table[first].numbers_its_columns:
        first += 1
    return first


def _is_settings(table: list[Row], at: int) -> bool:
    """Whether numbers right under the headings are a gain or a rate for each channel, as in "1 1".

    A sample may show any one of these signs, but hardly two.
    """
    above, row, below, sample = *table[at - 1 : at + 2], table[len(table) * 3 // 4]
    values = [row.cell(field) for field in row.numeric_fields]
    headings = [above.cell(field) for field in row.numeric_fields]
    are_words = all(map(above.is_word, row.numeric_fields)) and not any(
        map(names.as_unit, headings)
    )
    are_no_names = _repeats(headings) or (at > 1 and table[at - 2].is_plainly_header)
    signs = (
        _repeats(values) and not _repeats([below.cell(field) for field in below.numeric_fields]),
        are_words and are_no_names,  # a row of types stands above it
        not below.numeric_fields or (below.line > row.line + 1 and row.line == above.line + 1),
        any(
            row.is_word(field) and (field in sample.numeric_fields or not sample.cell(field))
            for field in range(row.width)
        ),
    )
    return sum(signs) > 1


def _repeats(row: list[str]) -> bool:
    return len(row) > 1 and len(set(row)) == 1 and bool(row[0])


def _is_ramp(data: list[Row], field: int, spelling: cells.Spelling | None) -> bool:
    values = []
    for row in data[:200]:
        with contextlib.suppress(ValueError):
            cell = row.cell(field) if spelling else row.cell(field).replace(",", ".")
            values.append((spelling or cells.Spelling()).number(cell, cells.unit_in(cell)))
    return rises_evenly(np.array(values))


def _bus_bits(header: Header, data: list[Row], field: int) -> int | None:
    if bits := names.bus_bits(header.name(field)):
        return bits
    digit_bits = {"binary": 1, "octal": 3, "hex": 4}.get(header.radix(field))
    return digit_bits and digit_bits * max(len(row.cell(field)) for row in data)
