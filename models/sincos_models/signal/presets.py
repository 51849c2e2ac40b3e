"""The encoders that the targets are stated for."""

from dataclasses import replace
from math import pi, radians

from sincos_models.signal.encoder import AngleError, Bump, Course, Encoder, Harmonic, Index

CONSTANT = Encoder(
    offset_sin=0.05,
    amplitude_sin=1.05,
    offset_cos=-0.04,
    amplitude_cos=0.93,
    phase=radians(2),
    noise=1.0,
)

# Mixed harmonics, and an angle error twice per line.
DISTORTED = replace(
    CONSTANT,
    amplitude=0.75,
    harmonics=(Harmonic(2, 0.02, 0.7), Harmonic(3, 0.02, 2.1), Harmonic(5, 0.02, 4.4)),
    angle_errors=(AngleError(2, radians(0.7), 0.9),),
)

# A magnet off centre, with one line per revolution and 0.3 degrees of noise.
MAGNETIC = replace(
    CONSTANT,
    lines=1,
    amplitude=0.6,
    noise=26,
    harmonics=(Harmonic(2, 0.03, 1.1),),
    angle_errors=tuple(
        AngleError(order, radians(size), order)
        for order, size in enumerate((3.6, 2.3, 0.35, 0.35), 1)
    ),
)

# Mixed harmonics, and 8 degrees of eccentricity with smaller orders up to 8 a revolution.
ECCENTRIC = replace(
    CONSTANT,
    lines=32,
    amplitude=0.7,
    index=Index(line=11, centre=0.6),
    harmonics=(Harmonic(2, 0.015, 0.4), Harmonic(3, 0.02, 1.0), Harmonic(5, 0.012, 2.0)),
    angle_errors=tuple(
        AngleError(order, radians(size), 1.3 * order, "revolution")
        for order, size in enumerate((8, 2, 1, 0.7, 0.5, 0.3, 0.3, 0.2), 1)
    ),
)

# Section 3.3 of the paper gives the shapes and their 5 %; the other numbers are this project's.
PAPER = Encoder(
    lines=32,
    offset_sin=Course(0.02, bumps=(Bump(0.05, centre=2.5, sigma=0.6),)),
    amplitude_sin=Course(1.03, swing=0.025),
    offset_cos=Course(-0.03, bumps=(Bump(0.05, centre=3.8, sigma=0.6),)),
    amplitude_cos=Course(0.96, swing=0.025, swing_phase=1.0),
)

# Section 3.4: 2048 lines at 480 rpm, sampled at 10 MHz. The two tracks meet the same defects of
# the disc a fixed angle apart.
_BENCH_LINES = 2048
BENCH_SAMPLES_PER_LINE = 10e6 / (_BENCH_LINES * 480 / 60)


def _defects(shift: float) -> tuple[Bump, ...]:
    sigma = 3 * 2 * pi / _BENCH_LINES
    places = ((0.02, 0.9), (-0.02, 2.7), (0.02, 4.6))
    return tuple(Bump(height, centre + shift, sigma) for height, centre in places)


BENCH = Encoder(
    lines=_BENCH_LINES,
    offset_sin=Course(0.01, bumps=_defects(0.0)),
    amplitude_sin=Course(1.0, swing=0.025),
    offset_cos=Course(-0.008, bumps=_defects(0.35)),
    amplitude_cos=Course(1.0, swing=0.025, swing_phase=0.6),
    phase=radians(1),
    noise=1.0,
)
