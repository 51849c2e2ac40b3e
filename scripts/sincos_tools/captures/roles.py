"""Choose which column is the sine, the cosine, the index, the reference and the time."""

import re
from collections.abc import Sequence

import numpy as np

from sincos_tools.captures import names
from sincos_tools.captures.capture import Column, Values
from sincos_tools.captures.options import PHASES, ROLES, OneChannel, ReadOptions
from sincos_tools.errors import InputError

_MOST_LISTED = 24
_NEGATIVE = re.compile(r"(-|[ _](n|neg|minus))$", re.IGNORECASE)
_INDEX_LIKE = ("index", "idx", "z")
_TIME_LIKE = ("t", "x", "n", "index")  # time only if the values rise evenly


def assign_roles(
    columns: Sequence[Column], options: ReadOptions
) -> tuple[dict[str, Column], list[str]]:
    """The columns by role, and warnings."""
    channels = options.signals
    chosen = _given(columns, options)
    doubts = _numbers_that_are_names(columns, chosen, options)
    for role in channels:
        if role not in chosen and (named := _named(_unclaimed(columns, chosen), role)):
            chosen[role] = named
    if len(channels) == 2 and not chosen.keys() & channels:
        chosen |= _i_and_q(_unclaimed(columns, chosen))
    if options.find_index and "index" not in chosen:
        pulses = (column for column in _unclaimed(columns, chosen) if not column.is_ramp)
        if named := next((c for c in pulses if names.spellings(c.name)[-1] in _INDEX_LIKE), None):
            chosen["index"] = named

    missing = [role for role in channels if role not in chosen]
    free = _unclaimed(columns, chosen)
    first = columns[0].number if columns else 1
    if any(column.radix or column.bits for column in columns):  # an analyser marks its trigger
        free = [column for column in free if names.folded(column.name) != "trigger"]
    likely = [column for column in free if not column.is_aside]
    bookkeeping = _bookkeeping(likely, first, keep=len(missing))
    if missing:
        signals = [column for column in likely if column not in bookkeeping]
        if len(signals) < len(missing):
            bookkeeping = _bookkeeping(free, first, keep=len(missing))
            signals = [column for column in free if column not in bookkeeping]
        if len(signals) < len(missing):
            needed = "two signal columns are" if len(channels) > 1 else "a signal column is"
            raise InputError(
                f"{needed} needed, but it has {_listed(columns)}"
                + "; if the cosine is in another file, give both files" * (len(signals) == 1)
            )
        if len(signals) > len(missing):
            flags = " and ".join(f"--{role}" for role in missing)
            hint = _pairs_hint(signals)
            hint += "; --phases takes three signals 120° apart" * (len(missing) == 2 and not hint)
            raise InputError(f"choose with {flags} from {_listed(signals)}{hint}")
        if [names.spellings(column.name)[-1] for column in signals] == ["c", "s"]:
            signals.reverse()  # alone, either letter could mean anything
        chosen |= dict(zip(missing, signals, strict=True))
    clocks = [column for column in bookkeeping if names.is_clock(column.name, column.unit)]
    if timing := clocks or [column for column in bookkeeping if column.is_ramp]:
        chosen["time"] = timing[0]
    return {role: chosen[role] for role in (*ROLES, "time") if role in chosen}, doubts


def _given(columns: Sequence[Column], options: ReadOptions) -> dict[str, Column]:
    chosen: dict[str, Column] = {}
    for role, wanted in options.asked.items():
        try:
            column = find_column(columns, role, wanted)
        except InputError:
            if isinstance(options, OneChannel) and role in options.optional:
                continue
            raise
        for other, taken in chosen.items():
            if taken == column:
                raise InputError(f"{_flag(other)} and {_flag(role)} are both {column.label}")
        is_time = column.is_ramp and _is_named_as_time(column) and column.name.lower() != "x"
        if is_time and role not in ("index", "ref", "quarters"):
            namesake = next((one for one in columns if one.name == wanted != column.name), None)
            raise InputError(
                f"{_flag(role)} {wanted} is the time ({column.label}), not a signal; "
                + (
                    f"a number counts columns, and the channel named {wanted} is "
                    f"{_flag(role)} {namesake.number}"
                    if namesake
                    else f"it has {_listed(columns)}"
                )
            )
        chosen[role] = column
    return chosen


def _numbers_that_are_names(
    columns: Sequence[Column], chosen: dict[str, Column], options: ReadOptions
) -> list[str]:
    asked, all_names = options.asked, {column.name for column in columns}
    unlike = [role for role in chosen if chosen[role].name != asked[role] and asked[role].isdigit()]
    if not unlike or not all(asked[role] in all_names for role in unlike):
        return []
    taken = (f"{_flag(role)} {asked[role]} is the one named {chosen[role].name}" for role in unlike)
    return [f"a number counts columns, so {' and '.join(taken)}"]


def _flag(role: str) -> str:
    return "--phases" if role in PHASES else f"--{role.replace('_', '-')}"


def _pairs_hint(columns: Sequence[Column]) -> str:
    negative = sum(bool(_NEGATIVE.search(names.split_unit(one.name)[0])) for one in columns)
    return "; differential pairs also need --sin-neg and --cos-neg" * bool(negative)


def rises_evenly(values: Values) -> bool:
    """Whether the start of a column looks like time or a sample number; gaps are allowed."""
    steps = np.diff(np.asarray(values, dtype=np.float64))
    if not len(steps) or not np.isfinite(steps).all() or (usual := np.median(steps)) <= 0:
        return False
    return bool(np.mean(np.abs(steps - usual) <= 0.51 * usual) > 0.75 and np.mean(steps < 0) < 0.02)


def _unclaimed(columns: Sequence[Column], chosen: dict[str, Column]) -> list[Column]:
    return [column for column in columns if column not in chosen.values()]


def find_column(columns: Sequence[Column], role: str, wanted: str) -> Column:
    if wanted.isascii() and wanted.isdigit() and len(wanted) < 10:
        candidates = [[column for column in columns if column.number == int(wanted)]]
    else:
        spelled = {column: names.spellings(column.name) for column in columns if column.name}
        candidates = [[column for column in spelled if column.name == wanted]] + [
            [column for column, ways in spelled.items() if ways[way] == names.folded(wanted)]
            for way in range(4)
        ]
        path = names.path_of(wanted)
        paths = {column: names.path_of(names.split_unit(column.name)[0]) for column in spelled}
        candidates.append([column for column in spelled if paths[column][-len(path) :] == path])
    matches = _outermost(next(filter(None, candidates), []))
    if len(matches) > 1:
        raise InputError(
            f"{_flag(role)} {wanted!r} fits {_listed(matches)}; give the column's number"
        )
    if not matches:
        raise InputError(
            f"{_flag(role)} {wanted!r} is no column of numbers; it has {_listed(columns)}"
        )
    return matches[0]


def _named(columns: Sequence[Column], role: str) -> Column | None:
    matches = [column for column in columns if names.spellings(column.name)[-1] == role]
    matches = matches or [column for column in columns if names.mentions(column.name, role)]
    matches = _outermost(matches)
    if len(matches) > 1:
        raise InputError(f"choose with --{role} from {_listed(matches)}{_pairs_hint(matches)}")
    return matches[0] if matches else None


def _i_and_q(columns: Sequence[Column]) -> dict[str, Column]:
    """In phase is the cosine, and quadrature the sine. Alone, either letter could mean anything."""
    i, q = (_outermost([c for c in columns if names.mentions(c.name, word)]) for word in "iq")
    return {"sin": q[0], "cos": i[0]} if len(i) == len(q) == 1 and i != q else {}


def _outermost(matches: list[Column]) -> list[Column]:
    """A bus rather than its single bits, and rather than its copies further down the design."""
    buses = [column for column in matches if (column.bits or 0) > 1]
    buses = buses or [column for column in matches if column.bits]
    if not buses:
        return matches
    depth = min(len(names.path_of(column.name)) for column in buses)
    return [column for column in buses if len(names.path_of(column.name)) == depth]


def _is_named_as_time(column: Column) -> bool:
    return (
        names.is_clock(column.name, column.unit)
        or names.is_counter(column.name, column.unit)
        or (column.is_ramp and column.number == 1 and names.folded(column.name) in _TIME_LIKE)
    )


def _bookkeeping(columns: Sequence[Column], first: int, keep: int) -> list[Column]:
    """Time and sample numbers. A mere guess always leaves `keep` columns."""
    found = list(filter(_is_named_as_time, columns))
    for column in columns:
        leading = column.number <= first + len(found) and (keep or not column.name)
        guessed = leading or names.folded(column.name) in _TIME_LIKE
        if column.is_ramp and guessed and column not in found and len(columns) - len(found) > keep:
            found.append(column)
    return found


def _listed(columns: Sequence[Column]) -> str:
    shown = [
        f"{column.number} {column.name[:60]!r}" if column.name else str(column.number)
        for column in columns[:_MOST_LISTED]
    ]
    more = f" and {len(columns) - _MOST_LISTED} more" * (len(columns) > _MOST_LISTED)
    return f"column{'s' * (len(columns) > 1)} {', '.join(shown)}{more}" if shown else "no numbers"
