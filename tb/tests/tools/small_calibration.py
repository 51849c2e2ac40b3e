"""A calibration of five lines, in volts, with a table and no optional part."""

import numpy as np

from sincos_models.cores.core import Table
from sincos_models.cores.formats import Parameters
from sincos_tools import Calibration
from sincos_tools.scaling import Channel, Scaling

SMALL = Calibration(
    core="ihec",
    lines=5,
    adc_bits=14,
    scaling=Scaling(Channel(2.5, 0.625), Channel(2.4, 0.5625)),
    parameters=Parameters(26214, -20972, 624152, 704688, 18309, 10486, -52),
    harmonics=True,
    index_phase=9,
    table=Table(np.arange(-100, 100, 10).reshape(4, 5), anchor=3, active=True),
)
