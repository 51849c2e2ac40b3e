"""Give `sincos_cordic`, which has only an angle and a magnitude, the outputs of the other cores."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import Signals
from sincos_models.cores.formats import Fault
from sincos_models.cores.settings import Settings


class BareCordic:
    """Counts lines, and flags what needs no calibration. Nothing is corrected, so nothing locks."""

    def __init__(self, cordic: Any, config: CoreConfig, settings: Settings) -> None:
        self._cordic = cordic
        self._turn = 1 << config.angle_bits
        full_scale = 1 << (config.adc_bits - 1)
        self._no_signal = settings.limit_signal * full_scale // 256
        self._clipped = (settings.limit_clip + 1) * full_scale // 256 - 1
        self._overspeed = settings.limit_speed * self._turn // 512
        self._angle: int | None = None
        self._count = 0

    def run(self, sin: NDArray[np.int64], cos: NDArray[np.int64], index: object = None) -> Signals:
        polar = self._cordic.run(cos, sin)
        angle = polar["out_angle"]
        step = np.diff(angle, prepend=angle[0] if self._angle is None else self._angle)
        crossings = (step < -self._turn // 2).view(np.int8) - (step >= self._turn // 2)
        count = self._count + np.cumsum(crossings, dtype=np.int64)
        self._angle, self._count = int(angle[-1]), int(count[-1])

        size, speed = np.maximum(np.abs(sin), np.abs(cos)), np.abs(step)
        fault = np.zeros(len(angle), np.int64)
        fault[size < self._no_signal] = Fault.AMPLITUDE_LOW
        fault[size >= self._clipped] |= Fault.CLIPPING
        fault[(speed >= self._overspeed) & (speed <= self._turn - self._overspeed)] |= (
            Fault.OVERSPEED
        )
        return polar | {"out_count": count, "out_fault": fault, "out_locked": np.zeros_like(fault)}
