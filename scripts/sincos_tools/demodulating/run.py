"""From a capture of a resolver's windings to one of the pairs that sincos_resolver makes of it."""

from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

import numpy as np

from sincos_models.cores.config import ADC_BITS_RANGE
from sincos_models.cores.core import Signals
from sincos_models.cores.formats import NOMINAL_AMPLITUDE
from sincos_models.resolver.config import (
    PAIR_BITS,
    SAMPLES_RANGE,
    SHIFT_FRACTION,
    ResolverFault,
)
from sincos_models.signal.motion import Floats
from sincos_tb.backends.resolver import open_resolver
from sincos_tools.captures.capture import CHUNK, Capture, chunk_ranges
from sincos_tools.captures.store import Store
from sincos_tools.demodulating.carrier import LEAST_PERIODS, Carrier, find_carrier
from sincos_tools.demodulating.cursor import Cursor
from sincos_tools.demodulating.grid import Grid
from sincos_tools.errors import InputError
from sincos_tools.progress import progress
from sincos_tools.replaying.conversion import scaling_of_codes, with_code_width
from sincos_tools.replaying.options import ReplayOptions
from sincos_tools.replaying.survey import Survey, survey_capture
from sincos_tools.scaling import Channel, Scaling

_MOST_SHIFT = 80  # degrees
_HEADROOM = 4  # at most, for the spikes of a capture that has no rails of its own
_AMBIGUOUS = (
    "without --excitation the angle may be 180° out, and a calibration's offsets and line table "
    "with it"
)
_NO_CARRIER = "no carrier was found, so each row is taken as a sample at the carrier's peak"


def demodulated(
    capture: Capture, options: ReplayOptions, stack: ExitStack
) -> tuple[Capture, ReplayOptions]:
    """The pairs, in the capture's units, and the options for the core behind them.

    Without `--resolver`, both come back as they are.
    """
    if not options.resolver:
        if "excitation" in capture.readers:
            raise InputError("--excitation needs --resolver")
        return capture, options
    survey = survey_capture(capture, options.codes)
    if not (carrier := find_carrier(capture)):
        return _as_it_is(capture), replace(options, resolver=False)
    if options.skew or options.settings.get("skew"):
        raise InputError("--skew is for encoders; a resolver's shifts are found without it")
    options, doubts = with_code_width(options, survey)
    scaling, bits = _adc(capture, survey, carrier, options)
    grid = Grid.of(carrier, capture.samples, bits)
    others = [role for role in ("index", "ref", "time") if role in capture.readers]
    store = Store(["sin", "cos", "sample", *others], stack)
    cursors = {role: Cursor(capture.readers[role]) for role in others}
    unit = scaling.sin.full_scale / (1 << PAIR_BITS - 1)
    faults: Counter[int] = Counter()
    shifts = []
    for pairs in _pairs(capture, grid, scaling, options.sim):
        rows = grid.rows(pairs["last"].astype(np.float64) - grid.config.delay)
        beside = [
            cursor.nearest(rows)
            if role == "index"
            else cursor.straight(rows, *survey.extremes.get(role, ()))
            for role, cursor in cursors.items()
        ]
        store.add(np.array([unit * pairs["out_sin"], unit * pairs["out_cos"], rows, *beside]))
        faults.update(pairs["out_fault"].tolist())
        sound = np.flatnonzero(pairs["out_fault"] == 0)
        shifts += [[pairs["shift_sin"][last], pairs["shift_cos"][last]] for last in sound[-1:]]
    if faults[0] < 2:
        raise InputError(f"{capture.name}: sincos_resolver gives no sound pair: {_why(faults)}")

    facts = _facts(capture, grid, faults, np.median(shifts, axis=0))
    period = capture.sample_period
    centred = Channel(0.0, scaling.sin.full_scale)
    pairs_capture = replace(
        capture,
        samples=store.samples,
        readers=store.readers(),
        warnings=capture.warnings + doubts + _warnings(carrier, facts),
        locate=lambda pair: f"pair {pair}",
        sample_period=period and period * carrier.rate * grid.config.stride / grid.config.samples,
        scaling=("codes" if options.codes else "capture", Scaling(centred, centred)),
        resolver=facts,
    )
    return pairs_capture, replace(options, codes=False, adc_bits=PAIR_BITS)


def _as_it_is(capture: Capture) -> Capture:
    def rows() -> Iterator[Floats]:
        return (np.array(chunk, np.float64) for chunk in chunk_ranges(capture.samples))

    readers = {role: read for role, read in capture.readers.items() if role != "excitation"}
    warnings = [*capture.warnings, _NO_CARRIER]
    return replace(capture, readers=readers | {"sample": rows}, warnings=warnings)


def _adc(
    capture: Capture, survey: Survey, carrier: Carrier, options: ReplayOptions
) -> tuple[Scaling, int]:
    """One gain serves both windings, so that their imbalance reaches the core."""
    if options.codes:
        bits = min(max(options.code_bits, ADC_BITS_RANGE[0]), ADC_BITS_RANGE[1])
        return scaling_of_codes(capture, survey, options.code_bits, is_biased=True), bits
    centres = survey.signals.mean(axis=1)
    reach = np.abs([survey.extremes["sin"], survey.extremes["cos"]] - centres[:, None]).max()
    least = carrier.amplitude / NOMINAL_AMPLITUDE
    full_scale = float(np.clip(1.05 * reach, least, _HEADROOM * carrier.amplitude))
    sin, cos = (Channel(float(centre), full_scale) for centre in centres)
    return Scaling(sin, cos), PAIR_BITS


def _pairs(capture: Capture, grid: Grid, scaling: Scaling, sim: str) -> Iterator[Signals]:
    config, averaged = grid.config, grid.averaged
    cursors = [Cursor(capture.readers[role]) for role in ("sin", "cos")]
    step = max(CHUNK // (averaged or 1), config.samples)
    with open_resolver(config, sim) as rtl, progress("demodulating", grid.samples) as reach:
        for first in range(0, grid.samples, step):
            rows = grid.rows(np.arange(first, min(first + step, grid.samples), dtype=np.float64))
            sin, cos = (
                each.smooth(rows, averaged) if grid.is_resampled else each.nearest(rows)
                for each in cursors
            )
            pairs = rtl.run(*scaling.codes(sin, cos, config.adc_bits))
            reach(first + len(rows))
            if len(pairs["last"]):
                yield pairs


def _counted(faults: Counter[int]) -> dict[str, int]:
    counts = {kind: sum(n for word, n in faults.items() if word & kind) for kind in ResolverFault}
    return {str(kind.name).lower(): count for kind, count in counts.items() if count}


def _why(faults: Counter[int]) -> str:
    if counts := _counted(faults):
        return f"it flags them as {' or '.join(counts)}; docs/resolver.md has the causes"
    return f"that takes {LEAST_PERIODS} periods of a carrier that is neither faint nor clipped"


def _facts(capture: Capture, grid: Grid, faults: Counter[int], shifts: Floats) -> dict[str, Any]:
    carrier, degrees = grid.carrier, None
    if carrier.lead is not None and not carrier.at_peaks:
        turns = carrier.lead - grid.late + shifts / (1 << SHIFT_FRACTION)
        degrees = dict(zip(("sin", "cos"), (360 * turns).tolist(), strict=True))
    return {
        "rows": capture.samples,
        "rows_per_period": carrier.rate,
        "carrier_hz": capture.sample_period and 1 / (capture.sample_period * carrier.rate),
        "samples": grid.config.samples,
        "resampled": grid.is_resampled,
        "shift_deg": degrees,
        "faults": _counted(faults),
    }


def _warnings(carrier: Carrier, facts: dict[str, Any]) -> list[str]:
    warnings = [_AMBIGUOUS] * (carrier.lead is None)
    shift = max((facts["shift_deg"] or {}).values(), key=abs, default=0)
    if abs(shift) > _MOST_SHIFT:
        warnings.append(
            f"the windings are {shift:+.0f}° from the excitation, and sincos_resolver takes "
            f"±{_MOST_SHIFT}°; so near to 90°, the angle may be 180° out"
        )
    if not carrier.at_peaks and round(carrier.rate) < SAMPLES_RANGE[0]:
        warnings.append(
            f"at {carrier.rate:.2g} samples a period, any harmonics of the carrier alias into the "
            f"angle; sincos_resolver takes {SAMPLES_RANGE[0]} or more"
        )
    return warnings
