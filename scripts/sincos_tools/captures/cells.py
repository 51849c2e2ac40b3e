"""Split a line into cells and read a cell as a number, in the ways that exports spell them."""

import csv
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from sincos_tools.errors import InputError

RADIX_BASES = {"hex": 16, "binary": 2, "octal": 8, "signed": 10, "unsigned": 10}
MAX_BUS_BITS = 53  # whole numbers that a float64 holds exactly

_UNIT = r"(?: ?([mun\u03bc]?[VAs]|deg|rad|°))?"
_NUMBER_LIKE = re.compile(
    rf"[+-]?(?:\d{{1,3}}(?:[ ']\d{{3}})+(?:[.,]\d+)?|[.,]?\d+(?:[.,]\d+)*\.?)"
    rf"(?:[eE][+-]?\d+)?{_UNIT}|[+-]?(?i:nan|inf|infinity)",
    re.ASCII,
)
_PLAIN = re.compile(rf"([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?){_UNIT}", re.ASCII)
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}([, ']\d{3})+(\.\d*)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}([. ']\d{3})+(,\d*)?"),
}
_SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?]|#+\s*[,;\t]\s*[-+\d])")


def is_comment(line: str) -> bool:
    line = line.lstrip().removeprefix('"')
    return line.startswith(("#", "%", "//", "```")) and not _SPREADSHEET_ERROR.match(line)


def split(line: str, separator: str) -> list[str]:
    """A separator of " " stands for any run of spaces and tabs."""
    line = line.rstrip("\x1a")  # the end-of-file mark of DOS
    if separator == " ":
        line = line.replace("\t", " ").strip()
    if '"' in line:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        cells = re.split(" +", line) if separator == " " else line.split(separator)
    return [cell.strip() for cell in cells]


def _ascii(cell: str) -> str:
    return cell if cell.isascii() else unicodedata.normalize("NFKC", cell).replace("\u2212", "-")


def looks_numeric(cell: str) -> bool:
    return bool(_NUMBER_LIKE.fullmatch(_ascii(cell)))


def unit_in(cell: str) -> str:
    """The `mV` of `12 mV`."""
    match = _NUMBER_LIKE.fullmatch(_ascii(cell))
    return match[1] or "" if match else ""


@dataclass(frozen=True)
class Spelling:
    """How a file writes its numbers."""

    decimal: str = "."
    grouped: bool = False  # thousands are set apart

    def number(self, cell: str, unit: str = "") -> float:
        """ValueError unless the cell is a finite number, bare or followed by `unit`."""
        text = _ascii(cell)
        other = "," if self.decimal == "." else "."
        if self.grouped and _GROUPED[self.decimal].fullmatch(text):
            text = re.sub(f"[{other} ']", "", text)
        match = None if other in text else _PLAIN.fullmatch(text.replace(",", "."))
        if match and match[2] in (None, unit) and math.isfinite(value := float(match[1])):
            return value
        if other in text and looks_numeric(text):
            mark = "comma" if other == "," else "point"
            raise ValueError(f"has a {mark}, unlike the other numbers (see --decimal)")
        raise ValueError("is not a number")


def bus_value(cell: str, radix: str, bits: int | None) -> float:
    """A logic analyser's bus as written; ValueError if it is not `bits` wide in `radix`."""
    try:
        value = int(cell.replace("_", "?"), RADIX_BASES[radix])
    except ValueError:
        raise ValueError(f"is not a number in radix {radix}") from None
    bits = min(bits or MAX_BUS_BITS, MAX_BUS_BITS)
    lowest = -(1 << (bits - 1)) if radix == "signed" else 0
    if not lowest <= value < lowest + (1 << bits):
        raise ValueError(f"does not fit in {bits} bits")
    return value


def find_spelling(cells: Iterable[str], separator: str, given: str | None) -> Spelling:
    """Let the cells that can be read in only one way decide between point and comma."""
    numbers = [_ascii(cell) for cell in cells if looks_numeric(cell)]
    votes: Counter[str] = Counter()
    either: dict[str, list[str]] = {".": [], ",": []}  # like 1.234: a fraction or thousands
    for number in numbers:
        marks = [character for character in number if character in ".,"]
        if len(marks) == 1 and re.fullmatch(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", number):
            either[marks[0]].append(number)
        elif marks:
            repeated = marks.count(marks[-1]) > 1
            votes[{".": ",", ",": "."}[marks[-1]] if repeated else marks[-1]] += 1

    if given:
        decimal = "." if given == "point" else ","
    elif votes:
        decimal = votes.most_common(1)[0][0]
    elif either[","] and separator == ";" and not any(map(_is_whole, numbers)):
        decimal = ","  # semicolons are what a decimal comma is exported with
    elif doubtful := either[","] or (
        separator == ";" and any(map(_is_whole, numbers)) and either["."]
    ):
        raise InputError(
            f"{doubtful[0]!r} could be a fraction or thousands; "
            "say which mark is the decimal one: --decimal point or --decimal comma"
        )
    else:
        decimal = "."
    # One such cell among many is more likely a mistake than a habit.
    grouped = sum(bool(_GROUPED[decimal].fullmatch(number)) for number in numbers) > 1
    return Spelling(decimal, grouped or bool(given))


def _is_whole(number: str) -> bool:
    return number.lstrip("+-").isdigit()
