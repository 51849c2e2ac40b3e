"""What the pages of the cores promise, checked on the RTL and without the bit-true model."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from sincos_dev.examples import code_in
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import position
from sincos_models.cores.formats import (
    PARAMETER_FRACTION,
    TABLE_PARAMETERS,
    Fault,
    Parameters,
    from_ellipse,
)
from sincos_models.cores.rates import with_rates
from sincos_models.cores.settings import Settings
from sincos_models.judging.metrics import angle_error, peak
from sincos_models.signal.encoder import Encoder, Harmonic, Index
from sincos_models.signal.motion import positions, travel
from sincos_models.signal.presets import CONSTANT, PAPER
from sincos_tb.backends import open_core
from sincos_tb.compilers import Design, compile_icarus
from sincos_tb.pinout import core_pinout
from sincos_tb.toolchain import require, run_tool

DOCS = Path(__file__).parents[3] / "docs"
HEC = CoreConfig("hec", lines=32, harmonics=True)
IHEC = CoreConfig("ihec", lines=32)
ONE = 1 << PARAMETER_FRACTION

both_cores = pytest.mark.parametrize("config", [HEC, IHEC], ids=lambda config: config.core)


def test_every_port_and_default_is_on_a_page():
    text = (DOCS / "cores.md").read_text()
    pinout = core_pinout(IHEC)
    first_cells = " ".join(re.findall(r"^\| (.*?) \|", text, re.MULTILINE))
    assert [
        p.name for p in pinout.inputs + pinout.outputs if f"`{p.name}`" not in first_cells
    ] == []


def test_the_instantiation_gives_the_position():
    (instance,) = (code for code in code_in("integration.md", "verilog") if "_hec_example" in code)
    bench = f"""module top;
        reg clk = 0, rst = 1, adc_valid = 1;
        reg signed [13:0] adc_sin, adc_cos;
        integer n;
        {instance}
        initial begin
          for (n = 0; n < 150; n = n + 1) begin
            adc_sin = 6554 * $sin(6.2831853 * (n < 100 ? n : 100) / 16);
            adc_cos = 6554 * $cos(6.2831853 * (n < 100 ? n : 100) / 16);
            #1 clk = 1;
            #1 {{clk, rst}} = 0;
          end
          $display("%0d", position);
        end endmodule"""
    example = (DOCS.parent / "examples/sincos_hec_example.v").read_text()
    program = compile_icarus(Design("top", {}, {"example.v": example, "top.v": bench}))
    assert int(run_tool([require("vvp"), program])) / 2**18 == pytest.approx(100 / 16, abs=1e-3)


def test_every_fault_bit_is_on_its_page():
    rows = re.findall(r"^\| (\d) \| (\d+) \| ([a-z ]+) \|", (DOCS / "faults.md").read_text(), re.M)
    assert {name.upper().replace(" ", "_"): int(value) for _, value, name in rows} == {
        fault.name: int(fault) for fault in Fault
    }


@both_cores
@pytest.mark.parametrize("held", TABLE_PARAMETERS)
def test_a_rate_of_zero_holds_that_parameter_alone(config, held):
    samples = PAPER.sample(positions(travel(96, 40)))
    # The level's loop scales the sine's gain too.
    both = ["gain_sin", "gain_cos"] if held == "gain_sin" else [held]
    with open_core(config, Settings(**{f"rate_{name}": 0 for name in both})) as core:
        outputs = core.run(samples.sin, samples.cos)
    still = [name for name in TABLE_PARAMETERS if np.ptp(outputs[f"est_{name}"][-1000:]) == 0]
    assert still == both
    assert np.all(outputs[f"est_{held}"] == getattr(Parameters(), held))


def test_freeze_costs_no_precision():
    samples = CONSTANT.sample(positions(travel(3, 64.3)), 1)
    angles = []
    for holding in (Settings(freeze=1), with_rates(Settings(), 0)):
        with open_core(HEC, holding) as core:
            core.load(from_ellipse(*(float(value[0]) for value in samples.ellipse)))
            angles.append(core.run(samples.sin, samples.cos)["out_angle"])
    np.testing.assert_array_equal(*angles)


@pytest.mark.parametrize("pace", [7.3, 16.3, 64.3, 256.3])
def test_per_sample_alone_gives_a_stable_result(pace):
    samples = replace(CONSTANT, phase=0).sample(positions(travel(30_000 / pace, pace)), 1)
    with open_core(HEC, Settings(per_sample=1)) as core:
        outputs = core.run(samples.sin, samples.cos)
    assert peak(angle_error(position(outputs, HEC), samples.position)[-500:]) < 0.1


@pytest.mark.parametrize("rate", [0, 1, 10])
def test_the_ellipse_is_learned_however_slowly_the_level_is_followed(rate):
    samples = Encoder(amplitude=0.5, offset_sin=0.02).sample(positions(travel(60, 64.3)), 1)
    with open_core(HEC, Settings(rate_gain_cos=rate)) as core:
        outputs = core.run(samples.sin, samples.cos)
    assert np.abs(angle_error(position(outputs, HEC), samples.position)[-200:]).max() < 0.1


def test_a_held_ratio_keeps_the_angle_while_the_level_is_followed():
    samples = Encoder(amplitude=0.5).sample(positions(travel(100, 64.3)), 1)
    with open_core(HEC, Settings(rate_gain_sin=0)) as core:
        outputs = core.run(samples.sin, samples.cos)
    assert outputs["est_gain_sin"][-1] / ONE == pytest.approx(2, abs=0.01)
    assert np.abs(angle_error(position(outputs, HEC), samples.position)).max() < 0.1


def test_the_harmonic_has_the_stated_signs():
    encoder = replace(CONSTANT, phase=0.0, harmonics=(Harmonic(3, 0.02, 0.5),))
    samples = encoder.sample(positions(travel(200, 40.3)), 1)
    with open_core(HEC, Settings(harmonic_enable=1)) as core:
        core.run(samples.sin, samples.cos)
        learned = np.divide(core.parameters()[-2:], ONE)
    assert learned == pytest.approx([-0.02 * np.cos(0.5), 0.02 * np.sin(0.5)], abs=0.002)


def test_a_load_saturates():
    with open_core(HEC, Settings()) as core:
        core.load(Parameters(*[-16 * ONE] * 7))
        assert core.parameters() == (-ONE, -ONE, ONE // 2, ONE // 2, -ONE, -ONE // 8, -ONE // 8)
        core.load(Parameters(*[16 * ONE - 1] * 7))
        tops = (ONE, ONE, 14 * ONE, 14 * ONE, ONE, ONE // 8, ONE // 8)
        assert core.parameters() == tuple(top - 1 for top in tops)


@pytest.mark.parametrize("direction", [1, -1])
def test_the_count_wraps_and_the_angle_keeps_its_accuracy(direction):
    config, span = CoreConfig(count_bits=18), 1 << 18
    samples = CONSTANT.sample(positions(travel(direction * (span // 2 + 500), 2.7), start=0.5), 1)
    with open_core(config, Settings()) as core:
        measured = position(core.run(samples.sin, samples.cos), config)
    wrapped = samples.position[-1000:] - direction * span
    assert np.max(np.abs(measured[-1000:] - wrapped)) * 360 < 0.1


@both_cores
@pytest.mark.parametrize("index_phase", [0, 5, 15])
@pytest.mark.parametrize(("width", "misplaced"), [(0.1, 1 / 8), (0.5, -1 / 8), (1.2, 1 / 8)])
def test_any_pulse_near_index_phase_marks_one_line(config, index_phase, width, misplaced):
    index = Index(line=7, centre=index_phase / 16 + misplaced, width=width)
    path = positions(travel(80, 50.3), travel(-40, 23.7), travel(-40, 200), start=10.5)
    samples = replace(CONSTANT, lines=32, index=index).sample(path, 1)
    with open_core(config, Settings(index_phase=index_phase)) as core:
        outputs = core.run(samples.sin, samples.cos, samples.index)
        assert core.sticky_faults() == 0
    homed = outputs["out_homed"] == 1
    assert homed[int(30 * 50.3) :].all()
    on_disc = outputs["out_line"] + outputs["out_angle"] / (1 << config.angle_bits)
    assert np.max(np.abs((on_disc - (path - 7) + 16)[homed] % 32 - 16)) < 0.01
    assert peak(angle_error(position(outputs, config), path)[homed]) < 0.1


@both_cores
def test_a_load_among_moving_samples_drops_their_updates(config):
    """The samples in flight met the old parameters: one of them would move the new ones by 1 %."""
    samples = CONSTANT.sample(positions(travel(6, 16)), 1)
    true = from_ellipse(*(np.mean(value) for value in samples.ellipse))
    with open_core(config, Settings()) as core:
        for moment in range(16, 24):
            core.reset()
            core.device.set(**{f"load_{name}": word for name, word in true._asdict().items()})
            for clock, (sin, cos) in enumerate(zip(samples.sin, samples.cos, strict=True)):
                core.device.set(in_valid=1, in_sin=sin, in_cos=cos, load=clock == moment)
                core.device.tick(1)
            core.device.set(in_valid=0)
            assert np.max(np.abs(np.subtract(core.parameters(), true))) < ONE / 400
