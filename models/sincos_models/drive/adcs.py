"""Dual serial ADCs, and the parameters of `sincos_serial_adc` that suit them."""

from dataclasses import dataclass
from math import ceil


@dataclass(frozen=True)
class SerialAdc:
    """Times are in ns. They have not been compared with the makers' data sheets."""

    bits: int
    lead_bits: int
    pipelined: bool
    sclk_period: float  # the least, as are the next four
    cycle: float
    cs_high: float
    cs_to_sclk: float
    sclk_to_cs: float  # from the last falling edge
    data_delay: float  # the most, from a falling edge of CS or SCLK
    offset_binary: bool = False  # its codes after power-up

    def parameters(self, clock_mhz: float, board_delay: float = 10.0) -> dict[str, int]:
        """The fastest that keep its timing. `board_delay` is from our SCLK to our data input."""

        def clocks(time: float) -> int:
            return ceil(round(time * clock_mhz / 1000, 6))

        period = max(self.sclk_period, self.cs_to_sclk, self.data_delay + board_delay)
        half = clocks(max(period / 2, self.sclk_to_cs))
        frame = (2 * (self.lead_bits + self.bits) + 1) * half
        return {
            "BITS": self.bits,
            "LEAD_BITS": self.lead_bits,
            "PIPELINED": int(self.pipelined),
            "HALF_CLOCKS": half,
            "QUIET_CLOCKS": max(clocks(self.cs_high), clocks(self.cycle) - frame),
        }


def least_period(parameters: dict[str, int]) -> int:
    """In clocks."""
    halves = 2 * (parameters["LEAD_BITS"] + parameters["BITS"]) + 1
    return halves * parameters["HALF_CLOCKS"] + parameters["QUIET_CLOCKS"]


ADCS = {
    "ADS8354": SerialAdc(
        16, 16, False, 1000 / 24, 1e6 / 700, 40, 15, 15, data_delay=20, offset_binary=True
    ),
    "AD7380": SerialAdc(16, 0, True, 12.5, 250, 10, 5, 5, data_delay=8),
}
