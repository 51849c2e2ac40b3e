"""sincos_axi: its choice of parts, and its latency."""

from collections.abc import Collection

from sincos_models.cores.config import CoreConfig
from sincos_models.drive.chain import ChainModel
from sincos_models.drive.motion import FILTERED_CLOCKS, SAMPLE_CLOCKS
from sincos_models.drive.register_map import REGISTERS

# The 32-bit words of a stream beat, lowest first, and of the `now` and `captured` registers.
SAMPLE_WORDS = tuple(name.removeprefix("now_") for name in REGISTERS if name.startswith("now_"))
FILTERED_WORDS = tuple(name for name in REGISTERS if name.startswith("filtered_"))
PARTS = tuple(f"WITH_{name.upper()}" for name in REGISTERS["parts"].fields)  # parameters

FILTER_CLOCKS = FILTERED_CLOCKS - SAMPLE_CLOCKS  # by which a beat of the filtered position is later
_OWN_CLOCKS = 1 + SAMPLE_CLOCKS + 1  # front end, motion and stream


def built_parts(without: Collection[str] = ()) -> set[str]:
    if unknown := sorted({*without} - {*PARTS}):
        raise ValueError(f"sincos_axi has no part {unknown[0]}, only {', '.join(PARTS)}")
    return {*PARTS} - {*without} - ({"WITH_COMMUTATION"} if "WITH_MECHANICAL" in without else set())


def axi_parameters(config: CoreConfig, without: Collection[str] = ()) -> dict[str, int]:
    """The Verilog parameters of the `sincos_axi` that holds this core, and lacks these PARTS."""
    built_parts(without)
    parameters = {name: value for name, value in config.parameters.items() if name != "TABLE"}
    return parameters | {"IHEC": int(config.has_table)} | dict.fromkeys(without, 0)


def axi_latency(config: CoreConfig) -> int:
    """Clocks from `in_valid` to `m_axis_tvalid`."""
    return config.latency + _OWN_CLOCKS


class AxiModel(ChainModel):
    def __init__(self, config: CoreConfig, without: Collection[str] = ()) -> None:
        super().__init__(config, built_parts(without))
