"""Run-time settings of the cores. Each field is the input port of the same name."""

from dataclasses import dataclass, field, fields
from typing import Any

from sincos_models.config import CoreConfig

UNIT_RATE = 10  # the rate code whose gain is 1 a line; each step doubles it; 0 stops learning


def _port(default: int, bits: int, meaning: str, *, table_only: bool = False) -> Any:
    return field(
        default=default, metadata={"bits": bits, "meaning": meaning, "table_only": table_only}
    )


@dataclass(frozen=True)
class Settings:
    """The defaults are the ones that every target is measured with."""

    freeze: int = _port(0, 1, "hold every parameter and the table")
    per_sample: int = _port(0, 1, "the paper's law: learn on every sample, without phase")
    rate_offset_sin: int = _port(10, 4, "learning rate of the sine's offset")
    rate_offset_cos: int = _port(10, 4, "learning rate of the cosine's offset")
    rate_gain_sin: int = _port(10, 4, "learning rate of the sine's gain")
    rate_gain_cos: int = _port(10, 4, "learning rate of the cosine's gain")
    rate_shear: int = _port(10, 4, "learning rate of the phase correction")
    harmonic_enable: int = _port(0, 1, "correct the third harmonic (needs HARMONICS = 1)")
    rate_harmonic: int = _port(8, 4, "learning rate of the third harmonic")
    index_phase: int = _port(2, 4, "centre of the index pulse, in 1/16 line")
    limit_signal: int = _port(4, 8, "both inputs below this are no signal, in 1/256 full scale")
    limit_clip: int = _port(255, 8, "an input at (this + 1)/256 of full scale is clipped")
    limit_radius_low: int = _port(64, 8, "smallest corrected radius, in 1/128")
    limit_radius_high: int = _port(192, 8, "largest corrected radius, in 1/128")
    limit_residual: int = _port(160, 8, "largest healthy radius error, in 1/1024")
    limit_lock: int = _port(10, 8, "largest radius error while locked, in 1/1024")
    limit_speed: int = _port(208, 8, "overspeed, in 1/512 line a sample")
    limit_offset: int = _port(192, 8, "alarm level of either offset, in 1/256 of the amplitude")
    limit_gain: int = _port(192, 8, "alarm level of either gain, in 1/16")
    limit_shear: int = _port(160, 8, "alarm level of tan(phase), in 1/256")
    rate_table: int = _port(10, 4, "learning rate of the table, a revolution", table_only=True)
    limit_converged: int = _port(
        32, 8, "largest change of a node when converged, in 1/32768", table_only=True
    )

    def __post_init__(self) -> None:
        for port in fields(self):
            value, top = getattr(self, port.name), (1 << port.metadata["bits"]) - 1
            if value != int(value):
                raise ValueError(f"{port.name} must be a whole number, not {value}")
            if not 0 <= value <= top:
                raise ValueError(f"{port.name} must be 0 to {top}, not {value}")

    def ports(self, config: CoreConfig) -> dict[str, int]:
        """The settings that `config.module` has, by port name."""
        return {
            port.name: int(getattr(self, port.name))
            for port in fields(self)
            if config.has_table or not port.metadata["table_only"]
        }
