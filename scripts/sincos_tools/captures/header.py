"""Read what stands above the samples of a text export: names, units, radixes and timing."""

import contextlib
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise, takewhile

from sincos_tools.captures import cells, names
from sincos_tools.errors import InputError

_MISSING = re.compile(r"#?n/?a|null|none|#[a-z/0]+[!?]", re.IGNORECASE)
_HEX_NAME = re.compile(r"[a-f]|(adc|dac)[0-9a-f]?", re.IGNORECASE)
_NAME_KEY = re.compile(r"((trace|signal|channel|variable) ?)?names?|channels?|signals?")
_INCREMENT = ("increment", "sample interval", "sampling period", "xincrement", "hresolution")


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str]
    text: str
    hex_fields: frozenset[int] = frozenset()  # where bare hexadecimal digits are a number

    def cell(self, at: int) -> str:
        return _item(self.cells, at)

    @cached_property
    def width(self) -> int:
        """Fields up to the last that is not empty."""
        return max((at + 1 for at, cell in enumerate(self.cells) if cell), default=0)

    @cached_property
    def numeric_fields(self) -> set[int]:
        is_names = all(_HEX_NAME.fullmatch(self.cell(at)) for at in self.hex_fields)
        return {
            at
            for at, cell in enumerate(self.cells)
            if cells.looks_numeric(cell)
            or (at in self.hex_fields and cells.looks_hex(cell) and not is_names)
        }

    @property
    def is_comment(self) -> bool:
        return cells.is_comment(self.text)

    @property
    def is_radix(self) -> bool:
        return self.cell(0).lower().startswith("radix -")

    @property
    def starts_with_time(self) -> bool:
        return names.is_clock(self.cell(0)) or names.is_counter(self.cell(0))

    @property
    def is_labelled(self) -> bool:
        return self.is_word(0)

    def is_word(self, at: int) -> bool:
        """Neither a number nor the mark of a missing one."""
        cell = self.cell(at)
        is_word = re.match(r"\W*[^\W\d]", cell) and not cells.is_unknown(cell)
        return bool(is_word) and at not in self.numeric_fields and not _MISSING.fullmatch(cell)

    @property
    def is_all_missing(self) -> bool:
        return self.width > 1 and all(map(_MISSING.fullmatch, self.cells[: self.width]))

    @property
    def is_plainly_header(self) -> bool:
        named = self.starts_with_time or _names_both(self.cells)
        return named and self.width > 1 and not self.numeric_fields

    def labels_values_of(self, data: "Row") -> bool:
        """Metadata like "Scale,0.5,0.5" above rows like ",0.1,0.2"."""
        return (
            bool(self.cell(0))
            and not data.cell(0)
            and 1 in self.numeric_fields & data.numeric_fields
        )

    @property
    def numbers_its_columns(self) -> bool:
        """The header ",0,1" of a table whose columns have no names."""
        return self.width > 2 and self.cells == ["", *map(str, range(self.width - 1))]


@dataclass
class Header:
    names: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    radixes: list[str] = field(default_factory=list)
    start: float | None = None  # seconds, at sample number 0
    increment: float | None = None  # seconds from one sample number to the next
    warnings: list[str] = field(default_factory=list)
    marks: set[str] = field(default_factory=set)  # lines that begin a new segment if they recur
    keys: set[str] = field(default_factory=set)  # words that begin a row of metadata

    def name(self, at: int) -> str:
        return _item(self.names, at)

    def unit(self, at: int) -> str:
        return names.stated_unit(_item(self.units, at)) or names.split_unit(self.name(at))[1]

    def radix(self, at: int) -> str:
        return _item(self.radixes, at)


def _item(items: list[str], at: int) -> str:
    return items[at] if at < len(items) else ""


def read_header(
    above: list[Row], data: list[Row], width: int, separator: str, wanted: Sequence[str]
) -> Header:
    """`above` are the rows before the first of `data`, whose rows have `width` fields.

    `wanted` are the names that the user has asked for.
    """
    header = Header()
    rows = [row for row in above if not row.is_comment]
    _read_timing(header, rows)
    label = _label_field(rows, width)
    width += label is not None
    header.warnings += [
        _not_read(row)
        for row in rows
        if 0 in row.numeric_fields
        and (row.numeric_fields >= data[-1].numeric_fields or (row is rows[-1] and row.width == 1))
    ]
    header.keys = {row.cell(0) for row in rows if 0 not in row.numeric_fields} - {""}
    header.marks = {row.text.strip() for row in rows if not row.numeric_fields}
    while rows and rows[-1].labels_values_of(data[0]):
        rows.pop()
    if rows and rows[-1].is_radix:
        header.radixes = [cell.lower().removeprefix("radix -").strip() for cell in rows.pop().cells]
    if len(rows) > 1 and _are_units(rows[-1], width) and rows[-2].width >= max(2, width - 1):
        header.units = [names.as_unit(cell) or cell for cell in rows.pop().cells[:width]]
    if (at := _names_row(rows, width, wanted)) is not None:
        between = rows[at + 1 :]
        units = next((row for row in between if _has_units(row, width)), None)
        if units and not header.units:
            header.units = [names.as_unit(cell) or "" for cell in units.cells[:width]]
        if len(between) == 1 and not units and not _NAME_KEY.fullmatch(_key(rows[at])):
            header.warnings.append(_not_read(between[0]))
        del rows[at + 1 :]

    found = names_in(rows[-1].text, width, separator) if rows else []
    has_numbers = any(map(cells.looks_numeric, found))
    if found and not (has_numbers and len(found) < width):  # that would be "Points,1000"
        last = rows[-1]
        header.marks = {last.text.strip()}
        if len(found) >= width:
            is_key = _NAME_KEY.fullmatch(_key(last))  # it says what the row holds, and is no name
            header.names = ["" if is_key and name == found[0] else name for name in found]
        elif len(found) == width - 1 and _leads_with_an_index(data):
            header.names = ["", *found]
            header.units = ["", *header.units]
        elif _names_both(found):
            raise InputError(
                f"line {last.line} names {len(found)} columns, but line {data[0].line} has {width}"
                + "; decimal commas need another separator" * (separator == ",")
                + f"; to go by column numbers, give --skip-rows {data[0].line - 1}"
            )
        if has_numbers and not (last.starts_with_time or last.numbers_its_columns or header.units):
            header.warnings.append(_not_read(last))
    if not header.names:
        header.names = _names_in_comments(above, width, separator)
    if label is not None:
        del header.names[label : label + 1], header.units[label : label + 1]
    header.warnings = list(dict.fromkeys(header.warnings))
    return header


def _label_field(rows: list[Row], width: int) -> int | None:
    """Where rows like "Gain,1,1" say what they hold, if the samples have no such field."""
    if width < 2 or [row.width for row in rows[-2:]] != [width + 1] * 2:
        return None
    others = set(range(width + 1)) - rows[-1].numeric_fields
    return others.pop() if len(others) == 1 else None


def _key(row: Row) -> str:
    return names.folded(row.cell(0)).rstrip(":")


def _names_row(rows: list[Row], width: int, wanted: Sequence[str]) -> int | None:
    """Loggers put types, rates and ranges between the names and the samples."""

    def has_wanted(row: Row) -> bool:
        known = {way for cell in row.cells for way in names.spellings(cell)}
        return bool(wanted) and all(names.folded(name) in known for name in wanted)

    def tells_columns_apart(row: Row) -> bool:
        named = [cell for cell in row.cells[1:width] if cell and cell != row.cell(0)]
        are_words = row.starts_with_time or row.numbers_its_columns or not row.numeric_fields
        return are_words and len(set(named)) == len(named) and not _has_units(row, width)

    block = takewhile(lambda at: rows[at].width >= min(2, width), reversed(range(len(rows))))
    nearest = list(block)
    full = [at for at in reversed(range(len(rows))) if rows[at].width >= max(2, width)]
    for candidates, fits in (
        (nearest[:1], lambda row: has_wanted(row) or _names_both(row.cells)),
        (full, has_wanted),
        (full, lambda row: _names_both(row.cells) and row.width == width),
        (full, lambda row: _NAME_KEY.fullmatch(_key(row)) and row.width == width),
        (nearest[:1], tells_columns_apart),
        ([at for at in full if at in nearest], tells_columns_apart),
    ):
        for at in candidates:
            if fits(rows[at]):
                return at
    return None


def _has_units(row: Row, width: int) -> bool:
    return _key(row) in ("unit", "units") or _are_units(row, width)


def _names_in_comments(above: list[Row], width: int, separator: str) -> list[str]:
    texts = [row.text.lstrip("#%/ \t") for row in above if row.is_comment]
    headers = [names_in(text, width, separator) for text in texts if not re.search(r"=|:\s", text)]
    fitting = [found for found in reversed(headers) if len(found) == width]
    names_not_units = (found for found in fitting if not all(map(names.as_unit, found)))
    return next(filter(_names_both, fitting), None) or next(names_not_units, [])


def _not_read(row: Row) -> str:
    return f"line {row.line} ({row.text.strip()[:40]!r}) was read as a heading, not as a sample"


def _are_units(row: Row, width: int) -> bool:
    filled = list(filter(None, row.cells[:width]))
    if names.seconds_in(row.cell(0)) and len(set(filled[1:])) == 1:
        return True  # one word under every channel is their unit, known or not
    return bool(filled) and all(names.as_unit(cell) is not None for cell in filled)


def _names_both(found: list[str]) -> bool:
    return all(any(names.mentions(name, role) for name in found) for role in ("sin", "cos"))


def names_in(text: str, width: int, separator: str) -> list[str]:
    found = cells.split(text, separator)
    if separator == " ":  # names may hold spaces of their own
        attempts = [
            found,
            re.split(r"\s+(?![\s(\[])", text.strip()),
            re.split(r"\s*\t\s*|\s{2,}|\s*[,;]\s*", text.strip()),
        ]
        fitting = (way for short in (0, 1) for way in attempts if len(way) == width - short)
        found = next(fitting, [])
    while found and not found[-1]:
        found.pop()
    if len(found) > width == sum(map(bool, found)):  # padded with tabs to line up
        found = list(filter(None, found))
    return found if sum(map(bool, found)) > 1 or len(found) == width == 1 else []


def _leads_with_an_index(data: list[Row]) -> bool:
    leading = [row.cell(0) for row in data[:50] if 0 in row.numeric_fields]
    try:
        return all(float(a) < float(b) for a, b in pairwise(leading))
    except ValueError:
        return False


def _read_timing(header: Header, rows: list[Row]) -> None:
    """A value stands either under its name, as Rigol writes it, or to its right."""
    for row, below in zip(rows, [*rows[1:], None], strict=False):
        for at, cell in enumerate(row.cells):
            key = names.folded(cell)
            if key != "start" and key not in _INCREMENT:
                continue
            value = row.cell(1) if at == 0 else below.cell(at) if below else ""
            with contextlib.suppress(ValueError):
                number = cells.Spelling().number(value.replace(",", "."), "s")
                if key == "start":
                    header.start = number
                elif number > 0:
                    header.increment = number
