"""The encoders that the stored files were made for, and the error of a position on them."""

from dataclasses import replace

from sincos_models.encoder import AngleError, Harmonic, Index
from sincos_models.metrics import angle_error, rms
from sincos_models.motion import positions, travel
from sincos_models.presets import PAPER

PACE = 20.3  # samples per line
# Each part of a calibration has an error of its own to remove.
DISC = replace(
    PAPER,
    noise=1.0,
    index=Index(),
    skew=0.125,
    harmonics=(Harmonic(3, 0.01),),
    angle_errors=(AngleError(2, 0.01), AngleError(1, 0.02, 1.0, per="revolution")),
)
FLASH_DISC = replace(DISC, harmonics=())
DRIVER_DISC = replace(DISC, lines=8)
BEFORE_THE_TABLES = round(4 * PACE)  # samples of `one_turn`


def one_turn(disc):
    """From two lines before the index."""
    return disc.sample(positions(travel(disc.lines + 4, PACE), start=disc.lines - 1.7), 1)


def error_of(position, samples):
    """RMS degrees against the true angle, at the instant to which the skew is corrected."""
    delay = (1 - DISC.skew) / 2 / PACE
    return rms(angle_error(position, samples.position - delay)[BEFORE_THE_TABLES:])
