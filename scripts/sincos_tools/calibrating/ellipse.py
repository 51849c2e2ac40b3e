"""The part of a calibration that the radius shows: the skew and the ellipse."""

from dataclasses import replace
from math import tau
from typing import Any

import numpy as np
from scipy import ndimage

from sincos_models.cores.formats import SKEW_FRACTION, Ellipse, skew_word
from sincos_models.judging import baselines, metrics
from sincos_models.signal.motion import Floats
from sincos_tools.captures.capture import CHUNK, Capture
from sincos_tools.errors import InputError
from sincos_tools.fitting.strays import spread
from sincos_tools.replaying.arc import fit_channels
from sincos_tools.replaying.options import ReplayOptions
from sincos_tools.replaying.preparation import Preparation
from sincos_tools.replaying.reference import UnusableReferenceError, relate_reference
from sincos_tools.replaying.skew import aligned, measure_skew
from sincos_tools.replaying.survey import Survey, picks_in

_MOST_POINTS = 50_000
_SECTORS = 32
_WHOLE = 0.9  # lines


def with_referenced_arc(capture: Capture, survey: Survey, options: ReplayOptions) -> Survey:
    """On an arc the radius tells little of the ellipse, and a reference tells it all."""
    ring = survey.ring
    if not ring or ring.sweep > _WHOLE or "ref" not in capture.readers:
        return survey
    try:
        position = baselines.unwrap(ring.polar(survey.signals)[1])
        true = relate_reference(capture, survey, position, options).position
    except UnusableReferenceError:
        return survey  # the same reason will end the run
    fitted = fit_channels(survey.signals[:, ~survey.strays], true[~survey.strays])[0]
    return replace(survey, ring=replace(fitted, sweep=ring.sweep))


def choose_skew(takes: list[Preparation], given: float | None) -> dict[str, Any]:
    """Removing skew costs half a sample of delay, so only a plain one is removed."""
    source, samples, error = "given", given or 0.0, None
    if takes[0].config.comparators:
        source = "comparators"
    elif given is None:
        bursts = [burst for take in takes for burst in take.survey.bursts]
        seen = measure_skew(replace(takes[0].survey, bursts=bursts), thorough=True)
        if isinstance(seen, str):
            source = "undetermined"
        elif seen.matters:
            source, samples, error = "measured", float(np.clip(seen.samples, -1, 1)), seen.error
        else:
            source = "negligible"
    word = skew_word(samples)
    samples = word / (1 << SKEW_FRACTION)
    return {"source": source, "samples": samples, "register": word, "standard_error": error}


def levels_at_picks(take: Preparation, skew: float) -> Floats:
    """The sound ones, as the core's correction receives them, in fractions of full scale."""
    is_sound = ~take.survey.strays
    if skew:
        parts, done = [], 0
        for sin, cos, _ in take.feed.chunks():
            here = picks_in(take.survey.picks, done, len(sin))
            parts.append(aligned(np.array([sin, cos], dtype=np.float64), skew)[:, here])
            done += len(sin)
        codes, is_sound = np.hstack(parts), is_sound & (take.survey.picks % CHUNK > 0)
    else:
        codes = np.array(take.feed.codes(*take.survey.signals))
    return codes[:, is_sound] / (1 << take.config.adc_bits - 1)


def speed_at_picks(take: Preparation) -> Floats:
    """Of the sound ones, in lines a sample, by the counter."""
    survey, counter = take.survey, take.feed.counter
    assert counter
    count = counter.quarters(survey.values["quarters"], survey.picks)
    return ndimage.uniform_filter(np.gradient(count / 4, survey.picks), 9)[~survey.strays]


def fit_ellipse(
    take: Preparation, levels: Floats, speed: Floats | None
) -> tuple[Ellipse, float | None]:
    """The one behind which the radius has no ripple once or twice per line.

    Each part of the line has the same say. A core that goes on learning settles there too,
    whatever the harmonics, so tables that are fitted behind this ellipse stay right.
    With it goes its uncertainty, in degrees RMS of angle, unless a reference gave the ellipse.
    """
    ring = take.survey.ring
    assert ring
    chosen = np.random.default_rng(0).permutation(levels.shape[1])[:_MOST_POINTS]
    sin, cos = levels[:, chosen]
    circle = np.linspace(0, tau, _SECTORS, endpoint=False)
    rough = np.array([np.sin(circle + (ring.phase or 0)), np.cos(circle)])
    rough = ring.centre[:, None] + ring.amplitude[:, None] * rough
    codes = take.feed.scaling.codes(rough[0], rough[1], 24)
    try:
        ellipse = baselines.fit_ellipse(*np.ldexp(codes, -23))
    except ValueError as error:
        raise InputError(f"{take.feed.capture.name}: {error}") from error
    if ring.sweep <= _WHOLE and "ref" in take.feed.capture.readers:
        return ellipse, None
    plain, roll_off = ellipse, []
    if speed is not None:  # between samples that are lines apart, it would pass for ripple
        share = np.abs(speed[chosen]) / max(np.abs(speed).max(), 1)
        roll_off = [share**power - np.mean(share**power) for power in (1, 2, 4)]
    for _ in range(12):
        y, x = baselines.correct(sin, cos, ellipse)
        ripple, angle = np.log(np.hypot(y, x) + 1e-9), np.arctan2(y, x)
        sector = np.rint(angle * (_SECTORS / tau)).astype(np.int64) % _SECTORS
        is_healthy = np.abs(ripple) < 0.05 + 4 * np.quantile(np.abs(ripple), 0.8)
        weight = is_healthy / np.bincount(sector, is_healthy, _SECTORS).clip(1)[sector]
        waves = [wave(order * angle) for order in (1, 2, 3, 4) for wave in (np.cos, np.sin)]
        basis = np.array([np.ones(len(angle)), *waves, *roll_off])
        solver = np.linalg.pinv(basis * weight @ basis.T, rcond=1e-3) @ (basis * weight)
        terms = solver @ ripple
        ellipse = _moved(ellipse, *terms[:5])
    # A ripple of the radius goes with an angle error of the same size. Harmonics leak into the
    # ellipse of an arc, by about as much as fitting them alongside has moved it.
    noise = spread(ripple - terms @ basis) * np.linalg.norm(solver[1:5]) / 2**0.5
    moved = metrics.angle_error(angle / tau, baselines.angle(sin, cos, plain))[is_healthy].std()
    return ellipse, float(np.hypot(np.degrees(noise), moved))


def _moved(old: Ellipse, mean: float, cos: float, sin: float, cos2: float, sin2: float) -> Ellipse:
    """The ellipse that a small ripple of the logarithm of the radius stands for."""
    sine = old.amplitude_sin * np.exp(1j * old.phase + mean)
    turned = sine.real * np.exp(-cos2) + 1j * (sine.imag * np.exp(cos2) + 2 * sine.real * sin2)
    return Ellipse(
        offset_sin=old.offset_sin + sine.real * sin + sine.imag * cos,
        offset_cos=old.offset_cos + old.amplitude_cos * cos,
        amplitude_sin=np.abs(turned),
        amplitude_cos=old.amplitude_cos * np.exp(mean + cos2),
        phase=np.angle(turned),
    )
