"""Every corner of target R2's range, at the speeds where the loop's delay spans a few lines."""

from itertools import product
from math import radians

import numpy as np
import pytest

from sincos_models.config import CoreConfig
from sincos_models.core import position
from sincos_models.encoder import Encoder
from sincos_models.metrics import angle_error, peak
from sincos_models.motion import positions, travel
from sincos_models.settings import Settings
from sincos_tb.backends import open_core

CORNERS = list(
    product((0.2, 0.35, 0.55), (-0.3, 0.3), (-0.3, 0.3), ((0.7, 1), (1, 1 / 1.4)), (-20, 20))
)


@pytest.mark.parametrize("samples_per_line", [7.3, 11.0, 17.2])
@pytest.mark.parametrize(("core", "lines"), [("hec", 200), ("ihec", 640)])
def test_no_corner_loses_a_count_or_raises_an_alarm(core, lines, samples_per_line, seed):
    config, rng = CoreConfig(core, lines=32 if core == "ihec" else 1), np.random.default_rng(seed)
    with open_core(config, Settings()) as rtl:
        for amplitude, offset_sin, offset_cos, (size_sin, size_cos), phase in CORNERS:
            encoder = Encoder(
                amplitude=amplitude,
                offset_sin=offset_sin,
                offset_cos=offset_cos,
                amplitude_sin=size_sin,
                amplitude_cos=size_cos,
                phase=radians(phase),
            )
            leg = travel(rng.choice([-1, 1]) * (lines + 5), samples_per_line)
            samples = encoder.sample(positions(leg, start=rng.random()))
            rtl.reset()
            measured = position(rtl.run(samples.sin, samples.cos), config)
            assert np.ptp(np.rint(measured - samples.position)) == 0, encoder
            assert rtl.sticky_faults() == 0, encoder
            settled = round(lines * samples_per_line)
            assert peak(angle_error(measured, samples.position)[settled:]) <= 0.1, encoder
