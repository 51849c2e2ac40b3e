"""Choose which column is the sine, the cosine, the index, the reference and the time."""

from collections.abc import Sequence

import numpy as np

from sincos_tools.captures import names
from sincos_tools.captures.capture import Column, Values
from sincos_tools.captures.options import ROLES, ReadOptions
from sincos_tools.errors import InputError

_MOST_LISTED = 24
_TIME_LIKE = ("t", "x", "n", "index")  # time only if the values rise evenly


def assign_roles(columns: Sequence[Column], options: ReadOptions) -> dict[str, Column]:
    chosen: dict[str, Column] = {}
    for role in ROLES:
        if (wanted := getattr(options, role)) is not None:
            column = _find(columns, role, str(wanted))
            for other, taken in chosen.items():
                if taken == column:
                    raise InputError(f"--{other} and --{role} are both {column.label}")
            chosen[role] = column
    for role in ("sin", "cos"):
        if role not in chosen and (named := _named(_unclaimed(columns, chosen), role)):
            chosen[role] = named

    missing = [role for role in ("sin", "cos") if role not in chosen]
    free = _unclaimed(columns, chosen)
    bookkeeping = _bookkeeping(free, columns[0].number if columns else 1, keep=len(missing))
    if missing:
        signals = [column for column in free if column not in bookkeeping]
        if len(signals) != len(missing):
            flags = " and ".join(f"--{role}" for role in missing)
            if len(signals) < len(missing):
                raise InputError(
                    f"two signal columns are needed, but it has {_listed(columns)}"
                    + f"; {flags} can choose any of them" * (len(free) >= len(missing))
                )
            raise InputError(f"choose with {flags} from {_listed(signals)}")
        chosen |= dict(zip(missing, signals, strict=True))
    clocks = [column for column in bookkeeping if names.is_clock(column.name, column.unit)]
    if timing := clocks or [column for column in bookkeeping if column.is_ramp]:
        chosen["time"] = timing[0]
    return {role: chosen[role] for role in (*ROLES, "time") if role in chosen}


def rises_evenly(values: Values) -> bool:
    """Whether the start of a column looks like time or a sample number; gaps are allowed."""
    steps = np.diff(np.asarray(values, dtype=np.float64))
    if not len(steps) or not np.isfinite(steps).all() or (usual := np.median(steps)) <= 0:
        return False
    return bool(np.mean(np.abs(steps - usual) <= 0.51 * usual) > 0.75 and np.mean(steps < 0) < 0.02)


def _unclaimed(columns: Sequence[Column], chosen: dict[str, Column]) -> list[Column]:
    return [column for column in columns if column not in chosen.values()]


def _find(columns: Sequence[Column], role: str, wanted: str) -> Column:
    if wanted.isascii() and wanted.isdigit() and len(wanted) < 10:
        candidates = [[column for column in columns if column.number == int(wanted)]]
    else:
        spelled = {column: names.spellings(column.name) for column in columns if column.name}
        candidates = [[column for column in spelled if column.name == wanted]] + [
            [column for column, ways in spelled.items() if ways[way] == names.folded(wanted)]
            for way in range(4)
        ]
    matches = next(filter(None, candidates), [])
    if len(matches) > 1:
        raise InputError(f"--{role} {wanted!r} fits {_listed(matches)}; give the column's number")
    if not matches:
        raise InputError(f"--{role} {wanted!r} is no column of numbers; it has {_listed(columns)}")
    return matches[0]


def _named(columns: Sequence[Column], role: str) -> Column | None:
    matches = [column for column in columns if names.spellings(column.name)[-1] == role]
    matches = matches or [column for column in columns if names.mentions(column.name, role)]
    if len(matches) > 1:
        raise InputError(f"choose with --{role} from {_listed(matches)}")
    return matches[0] if matches else None


def _bookkeeping(columns: Sequence[Column], first: int, keep: int) -> list[Column]:
    """Time, sample numbers and trigger marks. A mere guess always leaves `keep` columns."""
    found = [
        column
        for column in columns
        if names.is_clock(column.name, column.unit)
        or names.is_counter(column.name, column.unit)
        or (column.radix and names.folded(column.name) == "trigger")
        or (column.is_ramp and column.number == 1 and names.folded(column.name) in _TIME_LIKE)
    ]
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
