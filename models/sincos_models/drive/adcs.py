"""Dual serial ADCs, and the parameters of `sincos_serial_adc` that suit them."""

from dataclasses import dataclass
from math import ceil


@dataclass(frozen=True)
class SerialAdc:
    """Times are in ns. docs/encoder.md says what each chip's entry rests on."""

    bits: int
    lead_bits: int
    pipelined: bool
    sclk_period: float  # the least, as are the next four
    cycle: float
    cs_high: float
    cs_to_sclk: float
    sclk_to_cs: float  # from the last falling edge
    data_delay: float  # the most, from the edge of CS or SCLK that launches a bit
    offset_binary: bool = False  # its codes after power-up
    launches_on_rising: bool = False  # of SCLK; else on falling
    reset_word: int = 0  # to be written once after power-up
    wake: float = 0  # before that word, and after it

    def parameters(self, clock_mhz: float, board_delay: float = 10.0) -> dict[str, int]:
        """The fastest that keep its timing. `board_delay` is from our SCLK to our data input."""

        def clocks(time: float) -> int:
            return ceil(round(time * clock_mhz / 1000, 6))

        # A bit is taken as SCLK falls, which may be only half a period after its launch.
        flight = (self.data_delay + board_delay) * (2 if self.launches_on_rising else 1)
        period = max(self.sclk_period, self.cs_to_sclk, flight)
        half = clocks(max(period / 2, self.sclk_to_cs))
        frame = (2 * (self.lead_bits + self.bits) + 1) * half
        reset = {"RESET_WORD": self.reset_word, "WAKE_CLOCKS": clocks(self.wake)}
        return {
            "BITS": self.bits,
            "LEAD_BITS": self.lead_bits,
            "PIPELINED": int(self.pipelined),
            "HALF_CLOCKS": half,
            "QUIET_CLOCKS": max(clocks(self.cs_high), clocks(self.cycle) - frame),
        } | (reset if self.reset_word else {})


def least_period(parameters: dict[str, int]) -> int:
    """In clocks."""
    halves = 2 * (parameters["LEAD_BITS"] + parameters["BITS"]) + 1
    return halves * parameters["HALF_CLOCKS"] + parameters["QUIET_CLOCKS"]


ADCS = {
    "ADS8354": SerialAdc(16, 16, False, 1000 / 24, 1e6 / 700, 40, 15, 15, data_delay=20),
    "AD7380": SerialAdc(
        16,
        0,
        True,
        12.5,
        250,
        10,
        5,
        5,
        data_delay=8,
        launches_on_rising=True,
        reset_word=0xA0FF,
        wake=5e6,
    ),
}
