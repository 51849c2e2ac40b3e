import random
from dataclasses import replace

import cocotb
import numpy as np
import pytest
from cocotb.triggers import ClockCycles, FallingEdge, ReadOnly, RisingEdge

from sincos_models.drive import adcs
from sincos_models.drive.adcs import least_period
from sincos_tb.coverage import groups
from sincos_tb.coverage.pins import covering_test
from sincos_tb.pins.adc import AdcModel
from sincos_tb.pins.timing import now, reset, start_clock, wait
from sincos_tb.runner import SimulationFailed, arguments
from sincos_tb.toolchain import rtl_file

ADCS = adcs.ADCS | {"AD7380": replace(adcs.ADCS["AD7380"], wake=900)}  # for 5 ms


def run(simulate, name, mhz, chip=None, test=None, **changes):
    build = ADCS[name].parameters(mhz) | changes
    simulate("sincos_serial_adc", build, test=test, arguments=(name, chip, mhz, build))


@pytest.mark.parametrize("name", ADCS)
def test_adc(simulate, name):
    run(simulate, name, 100)


@pytest.mark.parametrize("sim", ["icarus"])
@pytest.mark.parametrize(("name", "mhz"), [("ADS8354", 48), ("AD7380", 24)])
def test_adc_on_other_clocks(simulate, name, mhz):
    run(simulate, name, mhz, test="converts_at_a_set_rate")


@pytest.mark.parametrize("sim", ["icarus"])
@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"HALF_CLOCKS": 2}, "from sclk_fall to sclk_fall"),
        ({"QUIET_CLOCKS": 3}, "from cs_rise to cs_fall"),
        ({"chip": replace(ADCS["ADS8354"], data_delay=51)}, "wrong samples"),
    ],
)
def test_the_adc_model_notices_wrong_timing(simulate, changes, complaint):
    with pytest.raises(SimulationFailed, match=complaint):
        run(simulate, "ADS8354", 100, test="converts_at_a_set_rate", **changes)


@pytest.mark.parametrize("sim", ["icarus"])
@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"HALF_CLOCKS": 1}, "wrong samples"),
        ({"RESET_WORD": 0}, "0x0 on SDI, not 0xa0ff"),
        ({"WAKE_CLOCKS": 80}, "from power_or_reset to awake"),
    ],
)
def test_the_ad7380_needs_half_a_period_for_a_bit_and_its_reset(simulate, changes, complaint):
    with pytest.raises(SimulationFailed, match=complaint):
        run(simulate, "AD7380", 100, test="converts_at_a_set_rate", **changes)


def test_both_chips_give_twos_complement_as_the_encoder_expects():
    assert not any(chip.offset_binary for chip in ADCS.values())
    assert "ADC_OFFSET_BINARY = 0," in rtl_file("sincos_encoder.v").read_text()


class Bench:
    async def start(self, dut, period):
        self.name, chip, mhz, build = arguments()
        self.dut, self.chip, self.least = dut, chip or ADCS[self.name], least_period(build)
        self.indexes, self.results, self.missed = [], [], 0
        dut.period.value, dut.trigger.value, dut.index.value = period, 1, 0
        self.clock = start_clock(dut.clk, mhz)
        await reset(dut)
        assert (dut.adc_cs_n.value, dut.out_valid.value, dut.missed.value) == (1, 0, 0)
        self.adc = AdcModel(dut, self.chip, self.signal)
        for task in (self.collect(), self.count_misses(), self.chatter(), self.deadline()):
            cocotb.start_soon(task)
        if self.chip.reset_word:
            await RisingEdge(dut.adc_cs_n)
            await wait(self.chip.wake)
        return self

    def signal(self):
        self.indexes.append(int(self.dut.index.value))
        return random.getrandbits(self.chip.bits), random.getrandbits(self.chip.bits)

    async def deadline(self):
        await wait(self.clock * 100 * self.least)
        raise AssertionError("still waiting for a frame, after the time of 100")

    async def chatter(self):
        """So that the index is right only if it is taken on the very clock that CS falls on."""
        while True:
            await FallingEdge(self.dut.clk)
            self.dut.index.value = random.getrandbits(1)

    async def collect(self):
        dut = self.dut
        while True:
            await RisingEdge(dut.out_valid)
            await ReadOnly()
            self.results.append(
                tuple(int(p.value) for p in (dut.out_sin, dut.out_cos, dut.out_index))
            )
            await ClockCycles(dut.clk, 1)
            await ReadOnly()
            assert dut.out_valid.value == 0

    async def count_misses(self):
        while True:
            await RisingEdge(self.dut.missed)
            self.missed += 1

    async def trigger(self, clocks):
        self.dut.trigger.value = 0
        await wait(self.clock * (clocks - 2))
        self.dut.trigger.value = 1
        at = now()
        await wait(self.clock * 2)
        return at

    async def check(self, *paces):
        self.dut.period.value = 0
        await wait(self.clock * (self.least + 4))
        taken = [(*codes, i) for codes, i in zip(self.adc.codes, self.indexes, strict=True)]
        assert self.results == taken[: len(taken) - self.chip.pipelined], "wrong samples"
        for pace in paces:
            groups.conversion(self.name, pace)


@covering_test
async def converts_at_a_set_rate(dut):
    bench = await Bench().start(dut, period=1)
    for period in (1, bench.least, bench.least + 1, bench.least + 30):
        dut.period.value = period
        await ClockCycles(dut.adc_cs_n, 4, FallingEdge)
        spacing = np.diff(bench.adc.instants[-2:]) / bench.clock
        assert spacing == pytest.approx([max(period, bench.least)])
    await bench.trigger(10)  # is ignored
    await ClockCycles(dut.clk, 4)
    await bench.check("fastest", "set rate")
    assert bench.missed == 0


@covering_test
async def converts_on_a_trigger(dut):
    bench = await Bench().start(dut, period=0)
    await ClockCycles(dut.clk, 20)
    triggers = [await bench.trigger(bench.least + random.uniform(0, 9)) for _ in range(8)]
    triggers.append(await bench.trigger(bench.least))
    await bench.trigger(bench.least - 1)
    triggers.append(await bench.trigger(10))
    await bench.check("trigger", "trigger too soon")
    delays = (np.array(bench.adc.instants) - triggers) / bench.clock
    assert delays.min() >= 2 and delays.max() <= 3
    assert bench.missed == 1


@covering_test
async def a_reset_drops_the_frame_and_the_conversion_in_the_adc(dut):
    old = await Bench().start(dut, period=1)
    await ClockCycles(dut.adc_cs_n, 3, FallingEdge)
    await ClockCycles(dut.adc_sclk, old.chip.lead_bits + old.chip.bits - 1, FallingEdge)
    await RisingEdge(dut.adc_sclk)
    old.adc.stop()
    await reset(dut)
    released = now() - old.clock / 2
    old.indexes, old.results = [], []
    old.adc = AdcModel(dut, old.chip, old.signal)
    await ClockCycles(dut.adc_cs_n, 4, FallingEdge)
    await old.check()
    if not old.chip.reset_word:
        assert (
            old.chip.cs_high - 0.01 < old.adc.instants[0] - released < old.chip.cs_high + old.clock
        )
