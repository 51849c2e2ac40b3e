"""sincos_encoder: a core and its outputs, set up by the writes of a flash image."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import Signals
from sincos_models.cores.formats import Fault
from sincos_models.drive.abz import AbzModel
from sincos_models.drive.adcs import ADCS
from sincos_models.drive.axi import AxiModel
from sincos_models.drive.commutation import CommutationModel
from sincos_models.drive.filter import FilterModel
from sincos_models.drive.flash_image import OUTPUT_REGISTERS
from sincos_models.drive.mechanical import MechanicalModel
from sincos_models.drive.programming import Writes
from sincos_models.drive.register_map import REGISTERS

_FILTER_CLOCKS, _MECHANICAL_CLOCKS = 8, 4


def adc_parameters(chip: str, clock_mhz: float) -> dict[str, int]:
    """Those of `sincos_encoder` that suit this one of ADCS."""
    parameters = ADCS[chip].parameters(clock_mhz) | {"OFFSET_BINARY": ADCS[chip].offset_binary}
    parameters["WORD_BITS"] = parameters.pop("BITS")
    return {f"ADC_{name}": int(value) for name, value in parameters.items()}


def core_config(build: Mapping[str, int]) -> CoreConfig:
    """The core inside the `sincos_encoder` that has these parameters."""
    angle_bits = build.get("ANGLE_BITS", 18)
    return CoreConfig(
        "ihec" if build.get("TABLE") else "hec",
        adc_bits=build.get("ADC_BITS", 14),
        angle_bits=angle_bits,
        count_bits=max(build.get("POSITION_BITS", 32) - angle_bits, 18),
        lines=build.get("LINES", 1),
        nodes=build.get("NODES", 0),
        harmonics=bool(build.get("HARMONICS")),
        top="core",
        skew=bool(build.get("SKEW")),
        line_table=bool(build.get("LINE_TABLE")),
        revolution_nodes=build.get("REVOLUTION_NODES", 0),
    )


def encoder_latency(build: Mapping[str, int]) -> int:
    """Clocks from the edge of SCLK that launches the ADC's last bit to `out_position`."""
    behind = build.get("WITH_FILTER", 0) * _FILTER_CLOCKS
    behind += build.get("SINGLE_TURN", 0) * _MECHANICAL_CLOCKS
    return 2 * build.get("ADC_HALF_CLOCKS", 3) + core_config(build).latency + behind


# The build for an iCE40 UP5K, converting on a trigger.
SMALL_MHZ = 21
SMALL = adc_parameters("ADS8354", SMALL_MHZ) | {
    "ANGLE_BITS": 16,
    "ADC_PERIOD": 0,
    "TUNABLE": 0,
    "FLASH_HALF_CLOCKS": 1,
    "FLASH_WAKE_CLOCKS": 50 * SMALL_MHZ,
    "TIMEOUT_CLOCKS": 20 * SMALL_MHZ,
}


def run_encoder(
    build: Mapping[str, int], writes: Writes, sin: ArrayLike, cos: ArrayLike, index: ArrayLike
) -> Signals:
    """From power-up, on signed codes that are never interrupted. `abz` is the count of edges."""
    config, banks = core_config(build), AxiModel(core_config(build))
    words = {name: register.reset for name, register in REGISTERS.items()} | dict(writes)
    for name, word in writes:
        if name not in OUTPUT_REGISTERS:
            banks.write(name, word)
    control = REGISTERS["control"].unpack(words["control"])
    invert, bits, lines = bool(control["invert_direction"]), config.angle_bits, config.lines
    out = banks.core.run(sin, cos, np.asarray(index) ^ control["invert_index"])

    position = (out["out_count"] << bits) + out["out_angle"]
    spikes = np.zeros_like(position)
    if build.get("WITH_FILTER"):
        smoother = FilterModel(bits, words["position_filter"])
        smoother.window, smoother.lead = words["filter_window"], words["filter_lead"]
        filtered = smoother.run(out["out_angle"], out["out_residual"])
        position, spikes = position + filtered.offset, filtered.spikes
    count, angle = np.divmod(position, 1 << bits)
    place = count, (out["out_line"] + count - out["out_count"]) % lines, angle

    mechanical = MechanicalModel(bits, lines)
    mechanical.invert, mechanical.offset = invert, words["mechanical_offset"]
    _, turn = mechanical.run(*place)
    fault, homed, width = out["out_fault"], out["out_homed"], build.get("POSITION_BITS", 32)
    position = turn >> 32 - width if build.get("SINGLE_TURN") else position ^ -invert

    placed = (lines == 1) | (homed == 1) & (fault & Fault.COUNT_DOUBTFUL == 0)
    names = ("pole_pairs", "electrical_offset", "uvw_hysteresis")
    commutation = CommutationModel(*(words[name] for name in names))
    electrical, uvw = commutation.run(turn, placed & (fault & Fault.AMPLITUDE_LOW == 0))
    quadrature = AbzModel(bits, lines, words["abz_resolution"], invert)
    quadrature.hysteresis = words["abz_hysteresis"]
    return {name: out[name] for name in ("out_fault", "out_locked", "out_homed")} | {
        "out_position": position & (1 << width) - 1,
        "out_spikes": spikes,
        "electrical_angle": electrical * build.get("WITH_COMMUTATION", 0),
        "uvw": uvw * build.get("WITH_COMMUTATION", 0),
        "abz": quadrature.run(*place, homed),
    }
