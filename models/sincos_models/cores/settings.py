"""Run-time settings of the cores. Each field is the input port and the register of the same name.

This is their one definition: `make registers` derives the ports, registers, defaults and tables.
"""

from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.formats import SKEW_FRACTION

UNIT_RATE = 10  # the rate code whose gain is 1 per line; each step doubles it; 0 stops learning


class Setting(NamedTuple):
    name: str
    default: int
    bits: int
    meaning: str
    table_only: bool = False
    core_only: bool = False  # sincos_hec and sincos_ihec have no pin for it, and use the default
    signed: bool = False

    @property
    def values(self) -> range:
        lowest = -(1 << self.bits - 1) if self.signed else 0
        return range(lowest, lowest + (1 << self.bits))

    def is_port_of(self, config: CoreConfig) -> bool:
        on_top = config.top == "core" or not self.core_only
        return on_top and (config.has_table or not self.table_only)


def _port(default: int, bits: int, meaning: str, *, table_only: bool = False, **kind: bool) -> Any:
    metadata = {"bits": bits, "meaning": meaning, "table_only": table_only, **kind}
    return field(default=default, metadata=metadata)


@dataclass(frozen=True)
class Settings:
    """The defaults are the ones that every target is measured with.

    The order is that of the registers, so a new setting goes last, with `core_only=True`.
    """

    freeze: int = _port(0, 1, "hold every parameter and table")
    per_sample: int = _port(0, 1, "the paper's law: learn on every sample, without phase")
    rate_offset_sin: int = _port(10, 4, "learning rate of the sine's offset")
    rate_offset_cos: int = _port(10, 4, "learning rate of the cosine's offset")
    rate_gain_sin: int = _port(10, 4, "learning rate of the ratio of the gains")
    rate_gain_cos: int = _port(10, 4, "rate at which the common level is followed, up to 11")
    rate_shear: int = _port(10, 4, "learning rate of the phase correction")
    harmonic_enable: int = _port(0, 1, "correct the third harmonic (needs HARMONICS = 1)")
    rate_harmonic: int = _port(8, 4, "learning rate of the third harmonic")
    index_phase: int = _port(2, 4, "centre of the index pulse, in 1/16 line")
    limit_signal: int = _port(4, 8, "both inputs below this are no signal, in 1/256 full scale")
    limit_clip: int = _port(255, 8, "an input at (this + 1)/256 of full scale is clipped")
    limit_radius_low: int = _port(64, 8, "smallest corrected radius, in 1/128")
    limit_radius_high: int = _port(192, 8, "largest corrected radius, in 1/128")
    limit_residual: int = _port(160, 8, "largest healthy ripple or jump of the radius, in 1/1024")
    limit_lock: int = _port(10, 8, "largest error of a parameter while locked, in 1/1024")
    limit_speed: int = _port(208, 8, "overspeed, in 1/512 line per sample")
    limit_offset: int = _port(192, 8, "alarm level of either offset, in 1/256 of the amplitude")
    limit_gain: int = _port(192, 8, "alarm level of either gain, in 1/16")
    limit_shear: int = _port(160, 8, "alarm level of tan(phase), in 1/256")
    rate_table: int = _port(10, 4, "learning rate of the table, per revolution", table_only=True)
    limit_converged: int = _port(
        32, 8, "largest change of a node when converged, in 1/32768", table_only=True
    )
    skew: int = _port(
        0,
        SKEW_FRACTION + 1,
        "how much later the sine is sampled than the cosine, signed, in 1/32768 sample "
        "(needs SKEW = 1)",
        core_only=True,
        signed=True,
    )
    line_learn: int = _port(1, 1, "0 freezes the line table (needs LINE_TABLE = 1)", core_only=True)
    line_min_speed: int = _port(
        0x40,
        16,
        "least speed at which the line table learns, in 2^-20 line per sample",
        core_only=True,
    )
    limit_travel: int = _port(
        32, 8, "travel without lock that is flagged, in 16 lines; 0 for never", core_only=True
    )

    def __post_init__(self) -> None:
        for name, setting in SETTINGS.items():
            value, values = getattr(self, name), setting.values
            if value != int(value):
                raise ValueError(f"{name} must be a whole number, not {value}")
            if int(value) not in values:
                raise ValueError(f"{name} must be {values[0]} to {values[-1]}, not {value}")

    def ports(self, config: CoreConfig) -> dict[str, int]:
        """The settings that `config.module` has, by port name."""
        for name, setting in SETTINGS.items():
            if (
                setting.core_only
                and config.top != "core"
                and getattr(self, name) != setting.default
            ):
                raise ValueError(f"{config.module} has no setting {name}: it needs sincos_core")
        return {n: int(getattr(self, n)) for n, s in SETTINGS.items() if s.is_port_of(config)}


SETTINGS = {
    port.name: Setting(port.name, getattr(Settings, port.name), **port.metadata)
    for port in fields(Settings)
}
# Those that go with a calibration. With TUNABLE = 0 the others are constants.
ALWAYS_STORED = ("freeze", "harmonic_enable", "index_phase", "skew", "line_learn")
