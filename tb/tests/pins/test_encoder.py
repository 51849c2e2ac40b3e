"""sincos_encoder from pins to pins, against its model and against the true angle."""

import pickle
import re
from dataclasses import replace

import numpy as np
import pytest
from encoder_cases import RECORDS
from numpy.testing import assert_array_equal

from sincos_dev.examples import PAGES, code_in
from sincos_models.cores.core import position
from sincos_models.cores.core_model import CoreModel
from sincos_models.cores.formats import Fault, from_ellipse
from sincos_models.cores.settings import Settings
from sincos_models.drive.adcs import ADCS, least_period
from sincos_models.drive.encoder import (
    SMALL,
    SMALL_MHZ,
    adc_parameters,
    core_config,
    encoder_latency,
    run_encoder,
)
from sincos_models.drive.filter import lead_word
from sincos_models.drive.flash_image import RECORD, encode
from sincos_models.judging.metrics import angle_error, rms
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal.defects import Stuck
from sincos_models.signal.encoder import Index
from sincos_models.signal.motion import Ramp, rest, travel
from sincos_models.signal.presets import CONSTANT, PAPER
from sincos_tb.compilers import Design, compile_icarus
from sincos_tb.drive.quadrature import decode
from sincos_tb.elaboration import elaborate
from sincos_tb.pins.encoder import Wiring
from sincos_tools.calibration import Calibration, save_calibration
from sincos_tools.cli import main
from sincos_tools.flash import flash_image
from sincos_tools.scaling import Scaling

SLOW = pytest.mark.slow
# Icarus finds an X, but is many times slower on a long run.
SHORT = pytest.mark.parametrize("sim", ["icarus", pytest.param("verilator", marks=SLOW)])
LONG = pytest.mark.parametrize("sim", [pytest.param("icarus", marks=SLOW), "verilator"])
QUICK_FLASH = {"FLASH_HALF_CLOCKS": 1, "FLASH_WAKE_CLOCKS": 130}

TRIGGERED = Wiring(
    SMALL | {"ADC_PERIOD": 0, "WATCHDOG_CLOCKS": 400}, SMALL_MHZ, ADCS["ADS8354"], 3217.0
)
TABLES = Wiring(
    adc_parameters("AD7380", 40)
    | QUICK_FLASH
    | {"LINES": 32, "TABLE": 1, "SKEW": 1, "LINE_TABLE": 1, "REVOLUTION_NODES": 16}
    | {
        "FLASH_ADDRESS": 0x300000,
        "ADC_WAKE_CLOCKS": 40,
        "TIMEOUT_CLOCKS": 600,
        "POSITION_BITS": 40,
        "WITH_COMMUTATION": 1,
    },
    40,
    replace(ADCS["AD7380"], wake=1000),
    0,
)
OUTPUTS = Wiring(
    QUICK_FLASH
    | {"PARALLEL_ADC": 1, "ADC_OFFSET_BINARY": 1, "LINES": 5, "WATCHDOG_CLOCKS": 400}
    | {
        "WITH_FILTER": 1,
        "WITH_COMMUTATION": 1,
        "WITH_ABZ": 1,
        "SINGLE_TURN": 1,
        "POSITION_BITS": 21,
    }
    | {"PROTOCOL": 2, "SSI_ERROR_BIT": 1, "TIMEOUT_CLOCKS": 300},
    20,
    None,
    611.0,
)


def run_case(simulate, wiring, test, details):
    return simulate(
        "sincos_encoder",
        wiring.build,
        module="encoder_cases",
        test=test,
        arguments=(wiring, details),
    )


def play(simulate, wiring, *runs):
    """Each run is an image, the writes that must take effect, and samples."""
    rows = [(image, np.stack([s.sin, s.cos, s.index], 1).tolist()) for image, _, s in runs]
    records = pickle.loads((run_case(simulate, wiring, "plays", rows) / RECORDS).read_bytes())
    for record, (_, writes, samples) in zip(records, runs, strict=True):
        out = record.outputs = {k: np.array(v[: len(samples)]) for k, v in record.outputs.items()}
        model = run_encoder(wiring.build, writes, samples.sin, samples.cos, samples.index)
        for name in ("position", "fault", "locked", "homed"):
            assert_array_equal(out[f"out_{name}"], model[f"out_{name}"], name)
        assert_array_equal(out["out_spikes"][-1], model["out_spikes"][-1])
        assert_array_equal(out["uvw"][1:], model["uvw"][:-1])
        known = model["uvw"][:-1] != 0
        assert_array_equal(
            out["electrical_angle"][1:][known], model["electrical_angle"][:-1][known]
        )
        doubtful = out["out_fault"] & Fault.COUNT_DOUBTFUL
        excused = doubtful * (wiring.build.get("LINES", 1) == 1)
        assert_array_equal(out["out_error"], out["out_fault"] != excused)
        unplaced = wiring.build.get("SINGLE_TURN", 0) & ~out["out_homed"]
        doubted = unplaced | (doubtful != 0) | (record.flash in ("damaged", "unsuited"))
        # With a calibration, the radius decides until there is lock.
        decided = doubted | out["out_locked"] | (not writes) == 1
        warning = doubted | ~out["out_locked"] & 1
        assert_array_equal(out["out_warning"][decided], warning[decided])
        record.model = model
    return records


def signal(encoder, *legs, start=0.3, seed=0):
    steps = tuple(leg if isinstance(leg, Step) else Step(leg) for leg in legs)
    return Scenario("pins", encoder, steps, start=start, seed=seed).samples()


def degrees(lines, samples):
    return angle_error(lines, samples.position)


def learned(wiring, samples):
    """The calibration after these samples, and the error on each."""
    config = core_config(wiring.build)
    core = CoreModel(config)
    error = degrees(position(core.run(samples.sin, samples.cos, samples.index), config), samples)
    table = core.table() if config.has_table else None
    held = Calibration(
        config.core, config.lines, 14, Scaling.of_codes(14), core.parameters(), False, 2, table
    )
    return held, error


@LONG
def test_d4_only_a_whole_and_suited_image_spares_the_cold_start(simulate):
    calibration, error = learned(TRIGGERED, signal(CONSTANT, travel(200, 23.7)))
    settled, samples = error[-1000:], signal(CONSTANT, travel(-1, 17.3), start=0.41, seed=1)
    good = flash_image(calibration, invert_direction=1)
    damaged = good.data[:-1] + bytes([good.data[-1] ^ 1])
    too_much = [
        flash_image(calibration, **more).data for more in ({"limit_lock": 9}, {"pole_pairs": 1})
    ]
    few = signal(CONSTANT, travel(-0.3, 17.3), start=0.41, seed=1)
    others = [(image, [], few) for image in (b"", damaged, *too_much)]
    warm, *cold = play(simulate, TRIGGERED, (good.data, good.writes, samples), *others)
    assert [r.flash for r in (warm, *cold)] == ["restored", "blank", "damaged", *["unsuited"] * 2]
    error = degrees(-warm.outputs["out_position"] / 2**16, samples)
    assert abs(error[0]) <= 1.5 * abs(settled).max() and rms(error) <= 1.5 * rms(settled)
    assert all(rms(degrees(r.outputs["out_position"] / 2**16, few)) > 1 for r in cold)


@pytest.mark.parametrize("sim", ["verilator"])
def test_d4_a_table_from_the_flash_is_settled_from_the_index_on(simulate, tmp_path):
    encoder, pace = replace(PAPER, index=Index()), 13.7
    calibration, error = learned(TABLES, signal(encoder, travel(40 * 32, pace), start=12.7))
    settled = rms(error[-round(32 * pace) :])
    save_calibration(calibration, tmp_path / "disc.json")
    assert main(["flash", str(tmp_path / "disc.json"), "-o", str(tmp_path / "disc.bin")]) == 0

    samples = signal(encoder, travel(50, pace), start=13.6)
    run = (tmp_path / "disc.bin").read_bytes(), calibration.register_writes(), samples
    (record,) = play(simulate, TABLES, run)
    error, homed = (
        degrees(record.outputs["out_position"] / 2**18, samples),
        record.model["out_homed"],
    )

    turn = signal(encoder, travel(32, pace))
    one_set = CoreModel(core_config({}), Settings(freeze=1))
    one_set.load(from_ellipse(*(part.mean() for part in turn.ellipse)))
    one_set_error = rms(degrees(position(one_set.run(turn.sin, turn.cos), one_set.config), turn))
    # The table is addressed ahead of the count, so it takes over within the line of the index.
    before, after = error[homed == 0], error[homed == 1]
    print(
        f"{error[0]=:.3f} {rms(before)=:.3f} {one_set_error=:.3f} {rms(after)=:.4f} {settled=:.4f}"
    )
    assert record.flash == "restored" and min(len(before), len(after)) > 200
    assert max(abs(error[0]), rms(before)) <= 1.5 * one_set_error
    assert rms(after) <= 1.5 * settled < 0.1 * one_set_error


@pytest.mark.parametrize("sim", ["verilator"])
def test_skew_angle_tables_and_settings_come_from_the_flash(simulate, rng):
    line, revolution = (tuple(rng.integers(-3000, 3000, n).tolist()) for n in (64, 16))
    encoder = replace(CONSTANT, lines=32, index=Index(line=1))
    parameters = from_ellipse(0.04, -0.032, 0.84, 0.744, 0.035)
    calibration = Calibration(
        *("hec", 32, 14, Scaling.of_codes(14), parameters),
        **{"index_phase": 2, "skew": -9000, "line_table": line, "revolution_table": revolution},
    )
    image, samples = (
        flash_image(
            calibration, limit_gain=1, invert_index=1, pole_pairs=32, mechanical_offset=1 << 25
        ),
        signal(encoder, travel(3, 13.7)),
    )
    samples = replace(samples, index=1 - samples.index)
    other = encode([], {"REVOLUTION_NODES": 32})
    runs = (image.data, image.writes, samples), (other, [], signal(encoder, rest(3)))
    record, refused = play(simulate, TABLES, *runs)
    assert (record.flash, refused.flash) == ("restored", "unsuited")
    assert record.outputs["out_homed"].any() and record.outputs["out_fault"].any()


@SHORT
def test_one_line_has_a_line_table_unless_it_is_left_out(simulate):
    build = {name: value for name, value in TRIGGERED.build.items() if name != "LINE_TABLE"}
    samples = signal(CONSTANT, travel(1, 13.7))
    ideal = from_ellipse(*(part[0] for part in samples.ellipse))
    shift = 1 << 14  # 5.6 degrees
    image = flash_image(
        Calibration("hec", 1, 14, Scaling.of_codes(14), ideal, line_table=(shift,) * 64)
    )
    default = Wiring(build, SMALL_MHZ, ADCS["ADS8354"], 3217.0)
    (built,) = play(simulate, default, (image.data, image.writes, samples))
    (left_out,) = play(simulate, TRIGGERED, (image.data, [], samples))
    assert (built.flash, left_out.flash) == ("restored", "unsuited")
    error = degrees(built.outputs["out_position"] / 2**16, samples)
    assert error == pytest.approx(-360 * shift / 2**20, abs=0.1)


@LONG
def test_the_filtered_position_drives_ssi_uvw_and_abz(simulate):
    pace, lead, pole_pairs = 23.7, 1.5, 3
    encoder = replace(CONSTANT, lines=5, index=Index(line=1))
    samples = signal(
        encoder,
        *(travel(6.5, pace), Ramp(1 / pace, -1 / pace, 100), travel(-2.5, pace)),
        *(Step(rest(3), defect=Stuck(sin=0, cos=0)), rest(12)),
    )
    samples.sin[120] += 800
    ideal = from_ellipse(*(part[0] for part in samples.ellipse))
    image = flash_image(
        Calibration("hec", 5, 14, Scaling.of_codes(14), ideal),
        **{"invert_direction": 1, "mechanical_offset": 1 << 29, "freeze": 1},
        **{"position_filter": 3, "filter_window": 12, "filter_lead": lead_word(lead)},
        **{"pole_pairs": pole_pairs, "electrical_offset": -1000, "uvw_hysteresis": 9},
        **{"abz_resolution": 50, "abz_spacing": 2, "abz_hysteresis": 40, "abz_lag_limit": 9},
    )
    runs = (image.data, image.writes, samples), (b"", [], signal(encoder, travel(1.3, 9)))
    late = signal(encoder, travel(36, 11.3))
    late.index[: round(30 * 11.3)] = 0
    learning = flash_image(Calibration("hec", 5, 14, Scaling.of_codes(14), ideal))
    record, blank, unplaced = play(simulate, OUTPUTS, *runs, (learning.data, learning.writes, late))
    locked = unplaced.outputs["out_locked"] == 1
    assert set(unplaced.outputs["out_warning"][locked]) == {0, 1}, "locked before the index"
    out, steady = record.outputs, slice(90, 150)
    turns = 1 / 8 - (samples.position + lead / pace - 1) / 5
    error = (out["out_position"] / 2**21 - turns + 0.5) % 1 - 0.5
    assert abs(error[steady]).max() * 5 * 360 < 0.3 and out["out_spikes"][-1] == 1
    electrical = out["electrical_angle"][1:] + 1000 - turns[:-1] * pole_pairs * 2**16
    assert abs((electrical[steady] + 2**15) % 2**16 - 2**15).max() < 40
    assert set(out["uvw"]) == set(range(7)) and out["uvw"][0] == out["uvw"][-1] == 0
    abz = np.array(record.abz)
    assert decode(abz >> 2, abz >> 1 & 1)[-1] == pytest.approx(record.model["abz"][-1], abs=1)
    assert len(abz) > 300 and (abz & 1).sum() >= 2
    assert blank.outputs["out_homed"].any() and not blank.outputs["uvw"].any()


@SHORT
def test_h7_biss_can_latch_a_position_within_2_4_us_of_the_last_bit(simulate):
    limits = encoder_latency(SMALL), 2400
    run_case(simulate, TRIGGERED, "a_master_can_latch_the_position_in_time", limits)


@SHORT
@pytest.mark.parametrize("name", ["triggered", "parallel"])
def test_an_interruption_is_reported(simulate, name):
    wiring = {"triggered": TRIGGERED, "parallel": OUTPUTS}[name]
    image = flash_image(pole_pairs=2).data if name == "parallel" else b""
    run_case(simulate, wiring, "an_interruption_is_an_error_until_it_is_cleared", (image, 400))


@SHORT
def test_a_save_from_the_pin_writes_what_was_restored(simulate):
    parameters = from_ellipse(0.04, -0.032, 0.84, 0.744, 0.035)
    image = flash_image(Calibration("hec", 1, 14, Scaling.of_codes(14), parameters), index_phase=9)
    folder = run_case(simulate, TRIGGERED, "a_save_keeps_the_flashs_timing", image.data)
    slots = (folder / RECORDS).read_bytes()
    assert set(slots[:4096]) == {0xFF}
    wanted = dict(RECORD.iter_unpack(image.data[: -RECORD.size]))
    written = {(head, word & 0xFFFFFF) for head, word in RECORD.iter_unpack(slots[4096:][:600])}
    assert written >= {(head, word & 0xFFFFFF) for head, word in wanted.items()}


def test_the_guides_top_speeds_are_those_of_its_adcs():
    rows = re.findall(r"^\| (ADS?\d+) \| (.*) \|$", PAGES["integration.md"].read_text(), re.M)
    assert len(rows) == 3
    for chip, cells in rows:
        mhz, *stated = (int(cell.replace(",", "")) for cell in cells.split("|"))
        rate = mhz * 1e6 / least_period(ADCS[chip].parameters(mhz))
        rpm = [60 * rate * Settings().limit_speed / 512 / lines for lines in (128, 512, 2048)]
        assert all(0.99 < a / b <= 1 for a, b in zip(stated, [rate / 1000, *rpm], strict=True))


def test_the_instantiation_of_the_guide_connects_every_input():
    (code,) = (code for code in code_in("integration.md", "verilog") if "sincos_encoder" in code)
    for port in elaborate(Design("sincos_encoder")).inputs:
        assert f".{port.name}(" in code
    compile_icarus(Design("user", {}, {"user.v": f"module user;\n{code}\nendmodule\n"}))
