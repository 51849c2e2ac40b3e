"""What instruments mean by the names and units in a header."""

import re
import unicodedata

_SECONDS = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1.0),
    **dict.fromkeys(("ms", "msec", "millis", "millisecond", "milliseconds"), 1e-3),
    **dict.fromkeys(("us", "\u03bcs", "usec", "micros", "microsecond", "microseconds"), 1e-6),
    **dict.fromkeys(("ns", "nsec", "nanosecond", "nanoseconds"), 1e-9),
    "ps": 1e-12,
    "fs": 1e-15,
}
_OTHER_UNITS = re.compile(
    r"[munk\u03bc]?(v|a|volts?|amps?|amperes?)|value|sequence|samples?|counts?|codes?|lsbs?"
    r"|deg(rees?)?|°|rad(ians?)?|turns?|revs?|lines?|[mun\u03bc]m|a\.u\.|arb\.?|%|-"
)
_NO_UNIT = re.compile(r"none|null|nil|nan|n/?a|n\.a\.|no units?|unitless|[-\u2013\u2014?]+")
_CLOCK = re.compile(r"time(\s?stamp|base)?|timestamps?|times|zeit|temps|seconds?|x axis")
_COUNTER = re.compile(r"samples?( ?(in buffer|in window|number|no|nr|index))?|sequence|row")
_BRACKETED = re.compile(r"(.*?)\s*[(\[{]\s*([^()\[\]{}]*?)\s*[)\]}]")
_BUS = re.compile(r"(.*?)\s*\[(\d{1,3})(?::|\.\.| downto )(\d{1,3})\]")
_PATH = re.compile(r"[/|]|(?<=\w)\.(?=[^\W\d])")
_ALIASES = {"sine": "sin", "sinus": "sin", "cosine": "cos", "cosinus": "cos"}


def folded(text: str) -> str:
    """Text without the differences of letter case, width and word separator."""
    return re.sub(r"[\s_]+|(?<=\w)-(?=\w)", " ", _plain(text)).strip()


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().strip()


def seconds_in(unit: str) -> float | None:
    return _SECONDS.get(_plain(unit))


def stated_unit(unit: str) -> str:
    """Empty for a placeholder, such as `None` or `-`."""
    return "" if _NO_UNIT.fullmatch(_plain(unit)) else unit


def as_unit(cell: str) -> str | None:
    """The unit that a cell of a units row gives, or None if the cell is no unit."""
    bracketed = _BRACKETED.fullmatch(unicodedata.normalize("NFKC", cell))
    if bracketed and not bracketed[1]:
        return bracketed[2]
    return cell if seconds_in(cell) or _OTHER_UNITS.fullmatch(_plain(cell)) else None


def split_unit(name: str) -> tuple[str, str]:
    """`Time (ms)`, `time_ms` and `t/ms` each give a stem and `ms`; a bus loses its range."""
    name = unicodedata.normalize("NFKC", name).strip()
    if bus := _BUS.fullmatch(name):
        return bus[1], ""
    if stated := re.fullmatch(r"(time) unit: *(\w+)|()(millis|micros)", name, re.IGNORECASE):
        return stated[1] or name, stated[2] or stated[4]
    if bracketed := _BRACKETED.fullmatch(name):
        return bracketed[1], stated_unit(bracketed[2])
    suffixed = re.fullmatch(r"(.+?)[\s_/]+([^\s_/]+)", name)
    if suffixed and suffixed[2] not in "aA" and as_unit(suffixed[2]):  # "channel A" has no unit
        return suffixed[1], stated_unit(suffixed[2])
    return name, ""


def bus_bits(name: str) -> int | None:
    bus = _BUS.fullmatch(name)
    return abs(int(bus[2]) - int(bus[3])) + 1 if bus else None


def spellings(name: str) -> list[str]:
    """The ways to ask for a column, most exact first: `top/adc[13:0]` is also `adc`."""
    stem = split_unit(name)[0]
    leaf = path_of(stem)[-1]
    return [folded(name), folded(stem), path_of(name)[-1], _ALIASES.get(leaf, leaf)]


def path_of(name: str) -> list[str]:
    return [folded(part) for part in _PATH.split(name)]


def mentions(name: str, role: str) -> bool:
    """Whether a word of the name is `role`, as in `adc_sin[13:0]`."""
    words = re.findall(r"[a-z]+", spellings(name)[-1])
    return role in (_ALIASES.get(word, word) for word in words)


def is_clock(name: str, unit: str = "") -> bool:
    stem, own_unit = split_unit(name)
    leaf = path_of(stem)[-1]
    named = _CLOCK.fullmatch(leaf) or leaf == "tout"
    return bool(named or seconds_in(unit or own_unit))


def is_counter(name: str, unit: str = "") -> bool:
    return bool(_COUNTER.fullmatch(folded(name))) or folded(unit) == "sequence"
