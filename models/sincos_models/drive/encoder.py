"""sincos_encoder: its choice of parts, set up by the writes of a flash image."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import Signals
from sincos_models.drive.adcs import ADCS
from sincos_models.drive.chain import ChainModel
from sincos_models.drive.motion import FILTERED_CLOCKS, SAMPLE_CLOCKS
from sincos_models.drive.programming import Writes


def adc_parameters(chip: str, clock_mhz: float) -> dict[str, int]:
    """Those of `sincos_encoder` that suit this one of ADCS."""
    parameters = ADCS[chip].parameters(clock_mhz) | {"OFFSET_BINARY": ADCS[chip].offset_binary}
    parameters["WORD_BITS"] = parameters.pop("BITS")
    return {f"ADC_{name}": int(value) for name, value in parameters.items()}


def core_config(build: Mapping[str, int]) -> CoreConfig:
    """The core inside the `sincos_encoder` that has these parameters."""
    angle_bits, lines = build.get("ANGLE_BITS", 18), build.get("LINES", 1)
    line_table = build.get("LINE_TABLE", -1)
    return CoreConfig(
        "ihec" if build.get("TABLE") else "hec",
        adc_bits=build.get("ADC_BITS", 14),
        angle_bits=angle_bits,
        count_bits=max(build.get("POSITION_BITS", 32) - angle_bits, 18),
        lines=lines,
        nodes=build.get("NODES", 0),
        harmonics=bool(build.get("HARMONICS")),
        top="core",
        skew=bool(build.get("SKEW")),
        line_table=lines == 1 if line_table == -1 else bool(line_table),
        revolution_nodes=build.get("REVOLUTION_NODES", 0),
    )


def encoder_latency(build: Mapping[str, int]) -> int:
    """Clocks from the edge of SCLK that launches the ADC's last bit to `out_position`."""
    behind = build.get("WITH_FILTER", 0) * FILTERED_CLOCKS + SAMPLE_CLOCKS
    return 2 * build.get("ADC_HALF_CLOCKS", 3) + core_config(build).latency + behind


# The build for an iCE40 UP5K.
SMALL_MHZ = 21
SMALL = adc_parameters("ADS8354", SMALL_MHZ) | {
    "ANGLE_BITS": 16,
    "LINE_TABLE": 0,
    "TUNABLE": 0,
    "WITH_SAVE": 1,
    "FLASH_ADDRESS": 0x300000,
    "FLASH_HALF_CLOCKS": 1,
    "FLASH_WAKE_CLOCKS": 50 * SMALL_MHZ,
    "TIMEOUT_CLOCKS": 20 * SMALL_MHZ,
}


def run_encoder(
    build: Mapping[str, int], writes: Writes, sin: ArrayLike, cos: ArrayLike, index: ArrayLike
) -> Signals:
    """From power-up, on signed codes that are never interrupted. `abz` is the count of edges."""
    parts = {name for name, value in ({"WITH_INSTANT": 1} | dict(build)).items() if value}
    parts |= {"FILTER_FIRST"} if "WITH_FILTER" in parts else set()
    if parts & {"WITH_SPI", "WITH_UART"}:
        parts |= {"WITH_PRESET", "WITH_MECHANICAL", "WITH_VELOCITY"}
    parts |= {"WITH_MECHANICAL"} if parts & {"SINGLE_TURN", "WITH_COMMUTATION"} else set()
    chain = ChainModel(core_config(build), parts)
    for name, word in writes:
        chain.write(name, word)
    out, width = chain.run(sin, cos, index), build.get("POSITION_BITS", 32)

    if "SINGLE_TURN" in parts:
        position = out["mechanical_angle"] >> 32 - width
    else:
        bits = chain.config.angle_bits
        position = (out["count_high"] << 32 | out["count_low"]) << bits | out["angle"] >> 32 - bits
    unbuilt = np.zeros_like(position)
    return {
        "out_position": position & (1 << width) - 1,
        "out_fault": out["status"] & 0xFF,
        "out_locked": out["status"] >> 8 & 1,
        "out_homed": out["status"] >> 9 & 1,
        "out_spikes": out.get("filtered_spikes", unbuilt),
        "electrical_angle": out.get("electrical", unbuilt) & 0xFFFF,
        "uvw": out.get("electrical", unbuilt) >> 16 & 7,
        "abz": out["abz"],
    }
