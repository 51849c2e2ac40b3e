"""What users stored with a release opens, whole, and gives the accuracy that it gave then.

Release 0.1.0 wrote the file of format 1, and 0.2.0 the others. They are never made again.
"""

import json
from dataclasses import replace
from pathlib import Path

import discs
import numpy as np
import pytest
import test_driver
import test_encoder

from sincos_models.drive.flash_image import RECORD, WRITE
from sincos_models.drive.register_map import REGISTERS
from sincos_models.judging.metrics import angle_error, rms
from sincos_tools import load_calibration, replay, save_calibration

STORED = Path(__file__).with_name("stored")
# RMS degrees, as release 0.2.0 gives them. Without any one part, they are several times as large.
RELEASED_ERROR = {"format 1": 0.0110, "format 2": 0.0273, "flash": 0.0259, "driver": 0.1163}
MARGIN = 1.1
ON_THE_RTL = pytest.mark.parametrize("sim", ["verilator"])

driver, board = test_driver.driver, test_driver.board


@pytest.mark.parametrize("number", [1, 2])
def test_a_calibration_loses_nothing_when_it_is_saved_again(number, tmp_path):
    stored, again = STORED / f"calibration-format-{number}.json", tmp_path / "again.json"
    save_calibration(load_calibration(stored), again)
    then, now = (json.loads(path.read_text()) for path in (stored, again))
    assert then["format"] == number
    assert [key for key in then.keys() - {"format", "sha256"} if now[key] != then[key]] == []


def replayed(name, sin, cos, index, **options):
    capture = {"sin": sin, "cos": cos, "index": index}
    result = replay(capture, load_cal=STORED / name, index="index", sim="model", **options)
    return result.columns["position"]


def test_calibration_format_1():
    samples = discs.one_turn(replace(discs.DISC, skew=0.0, harmonics=(), angle_errors=()))
    signals = samples.sin, samples.cos, samples.index
    position = replayed("calibration-format-1.json", *signals, freeze=True)
    error = angle_error(position, samples.position)[discs.BEFORE_THE_TABLES :]
    assert rms(error) < MARGIN * RELEASED_ERROR["format 1"]


def test_calibration_format_2_with_every_part():
    samples = discs.one_turn(discs.DISC)
    out_of_quadrature = (samples.sin + 0.25 * samples.cos) / 1.25
    volts = 2.5 + 0.625 * out_of_quadrature / 8192, 2.4 + 0.5625 * samples.cos / 8192
    position = replayed("calibration-format-2.json", *volts, samples.index)
    assert discs.error_of(position, samples) < MARGIN * RELEASED_ERROR["format 2"]


@ON_THE_RTL
def test_sincos_encoder_restores_a_flash_image(simulate):
    """`play` holds every output, UVW too, to a model that has taken each write of the image."""
    image, samples = (STORED / "flash-scf1.bin").read_bytes(), discs.one_turn(discs.FLASH_DISC)
    names = {WRITE << 12 | register.address: name for name, register in REGISTERS.items()}
    writes = [
        (names[head], word) for head, word in RECORD.iter_unpack(image) if head >> 12 == WRITE
    ]
    (record,) = test_encoder.play(simulate, test_encoder.TABLES, (image, writes, samples))
    assert record.flash == "restored"
    position = record.outputs["out_position"] / 2**18
    assert discs.error_of(position, samples) < MARGIN * RELEASED_ERROR["flash"]


@ON_THE_RTL
def test_the_driver_restores_its_buffer_into_sincos_axi(board):
    assert board.restore(np.fromfile(STORED / "driver-buffer.bin", "<u4")) == test_driver.OK
    settings = {"freeze": 1, "harmonic_enable": 1, "index_phase": 2, "skew": 4096, "line_learn": 0}
    assert {name: board.get(name) for name in settings} == settings
    samples = discs.one_turn(discs.DRIVER_DISC)
    assert discs.error_of(board.watch(samples), samples) < MARGIN * RELEASED_ERROR["driver"]
