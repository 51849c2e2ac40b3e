"""The cocotb side of test_encoder.py."""

import pickle
from pathlib import Path

import cocotb
import pytest
from cocotb.triggers import ClockCycles, FallingEdge, RisingEdge

from sincos_models.cores.formats import Fault
from sincos_tb.coverage import groups
from sincos_tb.coverage.pins import covering_test
from sincos_tb.pins.encoder import EncoderRig
from sincos_tb.pins.timing import wait
from sincos_tb.runner import arguments

RECORDS = "records.pickle"
SHAFT = [(6000, 2000, 0), (5900, 2300, 1), (5800, 2500, 0), (5700, 2750, 0), (5600, 2950, 0)]


async def offer(dut):
    await FallingEdge(dut.clk)
    return tuple(int(pin.value) for pin in (dut.out_instant, dut.out_error, dut.out_warning))


@covering_test
async def plays(dut):
    """Each image and its samples, with the drive reading all the while. pytest judges the rest."""
    wiring, runs = arguments()
    rig, records = EncoderRig(dut, wiring), []
    for image, samples in runs:
        await rig.power_up(image, samples)
        converting = cocotb.start_soon(rig.convert(len(samples)))
        frames = 0
        while not converting.done():
            reading = cocotb.start_soon(rig.read())
            await (FallingEdge if wiring.build.get("PROTOCOL") else RisingEdge)(dut.ma)
            await ClockCycles(dut.clk, 2)
            offered = [await offer(dut) for _ in range(2)]
            position, error, warning = await reading
            assert any(
                position == p and error >= e and warning in (None, True, w) for p, e, w in offered
            )
            frames += 1
            await wait(min(frames, 4) ** 2 * 3000)
        records.append(rig.record)
        groups.encoder_start(rig.record.flash)
    paced = "triggered" if wiring.build.get("ADC_PERIOD") == 0 else "free-running"
    groups.encoder_input(paced if wiring.chip else "parallel")
    Path(RECORDS).write_bytes(pickle.dumps(records))


@covering_test
async def a_master_can_latch_the_position_in_time(dut):
    wiring, (latency, limit) = arguments()
    rig = EncoderRig(dut, wiring)
    # It rests before each step, so that there is no velocity to carry the position on.
    await rig.power_up(b"", [SHAFT[0], *(sample for sample in SHAFT for _ in range(8))])
    await rig.convert(1)
    assert rig.record.times[0] - rig.adc.last_bits[0] == pytest.approx(latency * rig.period)
    frame_ns = rig.adc.last_bits[0] - rig.adc.instants[0]
    positions = rig.record.outputs["out_position"]
    # MA passes a synchroniser, so it may even come a little before the position.
    for delay, newest in (
        (limit, -1),
        (latency * rig.period, -1),
        ((latency - 3) * rig.period, -2),
    ):
        await rig.convert(-len(positions) % 8 + 1 if len(positions) > 1 else 8)
        cocotb.start_soon(rig.trigger())
        await FallingEdge(dut.adc_cs_n)
        await wait(frame_ns + delay - 500 / rig.master.mhz)
        assert (await rig.read())[0] == positions[newest] != positions[-3 - newest]


@covering_test
async def an_interruption_is_an_error_until_it_is_cleared(dut):
    wiring, watchdog = arguments()
    rig = EncoderRig(dut, wiring)

    async def clear():
        await FallingEdge(dut.clk)
        dut.clear.value = 1
        await FallingEdge(dut.clk)
        dut.clear.value = 0
        await rig.convert(2)
        assert not dut.out_interrupted.value and not dut.out_error.value

    async def is_reported(cause):
        await rig.convert(1)
        assert dut.out_interrupted.value and dut.out_error.value
        assert int(dut.out_fault.value) & Fault.COUNT_DOUBTFUL
        assert not dut.uvw_valid.value and not int(dut.uvw.value)
        reading = cocotb.start_soon(rig.read())
        while not reading.done():
            await rig.convert(1)
        assert reading.result()[1]
        await clear()
        groups.encoder_interruption(cause)

    image, limit = watchdog
    await rig.power_up(image, SHAFT)
    await ClockCycles(dut.clk, limit + 10)
    assert not dut.out_interrupted.value, "samples may start late"
    await rig.convert(4)
    await ClockCycles(dut.clk, limit - 120)
    assert not dut.out_error.value
    assert dut.uvw_valid.value == wiring.build.get("WITH_COMMUTATION", 0)
    await ClockCycles(dut.clk, 125)
    await is_reported("overdue")
    if wiring.chip:
        await rig.trigger()
        await ClockCycles(dut.clk, 10)
        await rig.convert(1)
        await is_reported("dropped")
    rig.waiting = [(0, 0, 0), SHAFT[-1]]
    await rig.convert(4)
    assert int(dut.out_fault.value) == Fault.COUNT_DOUBTFUL and dut.out_warning.value
    assert dut.out_error.value == (wiring.build.get("LINES", 1) > 1)
    await clear()


@covering_test
async def a_save_keeps_the_flashs_timing(dut):
    wiring, image = arguments()
    rig = EncoderRig(dut, wiring)
    await rig.power_up(image, [])
    dut.save.value = 1
    await RisingEdge(dut.flash_saved)
    first = wiring.build["FLASH_ADDRESS"]
    Path(RECORDS).write_bytes(bytes(rig.flash.memory[first + n] for n in range(2 * 4096)))
