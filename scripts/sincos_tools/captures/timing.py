"""Find the sample period of a capture, and where its time column is not evenly spaced."""

import numpy as np

from sincos_tools.captures import names
from sincos_tools.captures.capture import Capture, Values
from sincos_tools.errors import SMALLEST, InputError

GAP = 1.5  # usual steps: one missing sample is a gap
LONG_GAP = 5
_UNEVEN = 0.1  # with this share of odd steps, the clock is coarse or jitters: no single gap counts


def refuse_time_as_signal(capture: Capture) -> None:
    """A sine rises for half a line at most, and its cosine turns once in that time."""
    for role, other in (("sin", "cos"), ("cos", "sin")):
        column = capture.columns[role]
        if names.mentions(column.name, role) or not _only_rises(next(capture.readers[role]())):
            continue
        kept = capture.thinned(role, other)
        if _only_rises(kept[role]) and _turns(kept[other]) > 1:
            raise InputError(
                f"{capture.name}: {column.label} only rises, as time does, so it cannot be "
                f"--{role}; choose another column, or give the other channel as a second file"
            )


def _only_rises(values: Values) -> bool:
    """A timer may wrap now and then."""
    rises, falls = np.sum(values[1:] > values[:-1]), np.sum(values[1:] < values[:-1])
    return bool(rises > 8 and falls <= min(3, int(rises) // 100)) and _turns(values) == 2 * falls


def _turns(values: Values) -> int:
    """Reversals between the lowest and the highest quarter of the range."""
    low, high = float(values.min()), float(values.max())
    is_high = values > high - (high - low) / 4
    sides = is_high[is_high | (values < low + (high - low) / 4)]
    return max(0, int(np.count_nonzero(sides[1:] != sides[:-1])) - 1)


def check_timing(capture: Capture) -> None:
    """Set the capture's sample period where its time column has a unit, and add warnings."""
    if "time" not in capture.readers:
        return
    first = usual = previous = None
    gaps = long_gaps = backward = done = 0
    longest, longest_at, backward_at = 0.0, 0, 0
    for chunk in capture.readers["time"]():
        time = chunk.astype(np.float64)
        capture.check_finite("time", time, done)
        if first is None or usual is None:
            forward = np.diff(time)[np.diff(time) > SMALLEST]
            first, usual = time[0], float(np.median(forward)) if len(forward) else np.inf
        steps = np.diff(time, prepend=time[0] if previous is None else previous)
        if steps.max() > longest:
            longest, longest_at = steps.max(), done + int(steps.argmax())
        if not backward and steps.min() < 0:
            backward_at = done + int(np.argmax(steps < 0))
        gaps += int(np.count_nonzero(steps > GAP * usual))
        long_gaps += int(np.count_nonzero(steps > LONG_GAP * usual))
        backward += int(np.count_nonzero(steps < 0))
        previous, done = time[-1], done + len(time)
    if first is None or previous is None or usual is None or np.isinf(usual):
        return

    column = capture.columns["time"]
    is_clock = names.is_clock(column.name, column.unit)
    seconds = names.seconds_in(column.unit) or (1.0 if is_clock and not column.unit else None)
    if seconds:
        seconds *= capture.time_scale if capture.is_gapless else 1.0
        even = not (gaps and gaps < _UNEVEN * done) and not backward
        capture.sample_period = seconds * float((previous - first) / (done - 1) if even else usual)
        capture.time_scale = seconds
    elif capture.sample_period:  # the header gave the time from one sample number to the next
        capture.sample_period *= usual

    if capture.is_gapless:
        return
    if gaps >= max(_UNEVEN * done, 10) and not long_gaps:
        capture.warnings.append(f"time ({column.label}) moves in uneven steps")
    elif gaps:
        capture.warnings.append(
            f"time ({column.label}) has {gaps} gap{'s' * (gaps > 1)} of over {GAP} usual steps"
            + f", {long_gaps} of them over {LONG_GAP}" * (0 < long_gaps < gaps)
            + f"; the longest, {longest / usual:.0f} steps, ends at {capture.locate(longest_at)}"
            + "; whole lines travelled in a gap are not counted"
        )
    if backward:
        capture.warnings.append(
            f"time ({column.label}) steps back {backward} time{'s' * (backward > 1)}, "
            f"first at {capture.locate(backward_at)}"
        )
