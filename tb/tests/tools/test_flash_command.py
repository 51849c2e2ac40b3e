"""`sincos flash`. tb/tests/pins/test_encoder.py restores its images on the RTL."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from small_calibration import SMALL

from sincos_models.drive.flash_image import FACTS, RECORD, REQUIRE, WRITE, crc
from sincos_models.drive.register_map import REGISTERS
from sincos_tools import flash_image, save_calibration
from sincos_tools.cli import main
from sincos_tools.scaling import Channel, Mix, Scaling

CODES = Scaling.of_codes(14)
DISC = replace(SMALL, scaling=CODES)


@pytest.fixture
def flash(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(calibration, *flags):
        if calibration:
            save_calibration(calibration, "cal.json")
        try:
            status = main(["flash", *["cal.json"] * bool(calibration), "-o", "out.bin", *flags])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


def records(kind):
    data = Path("out.bin").read_bytes()
    assert crc(data) == 0
    return [(head & 0xFFF, word) for head, word in RECORD.iter_unpack(data) if head >> 12 == kind]


def required():
    return {FACTS[place // 4]: value for place, value in records(REQUIRE)[1:]}


def test_a_calibration_becomes_its_register_writes_and_then_the_settings(flash):
    status, printed, _ = flash(DISC, "--set", "freeze=1", "--set", "mechanical_offset=-0x10")
    writes = [*DISC.register_writes(), ("freeze", 1), ("mechanical_offset", 0xFFFFFFF0)]
    assert status == 0 and "SINGLE_TURN or WITH_COMMUTATION = 1" in printed
    assert records(WRITE) == [(REGISTERS[name].address, word) for name, word in writes]
    assert required().items() >= {"LINES": DISC.lines, "NODES": DISC.nodes}.items()


def test_each_part_of_format_2_is_required_of_the_build(flash):
    parts = {"skew": 5, "line_table": (1,) * 64, "revolution_table": (2,) * 16, "harmonics": True}
    calibration = replace(DISC, core="hec", table=None, **parts)
    status, printed, _ = flash(calibration, "--json", "--set", "limit_lock=20")
    needs = dict.fromkeys(("SKEW", "LINE_TABLE", "HARMONICS", "TUNABLE"), 1)
    needs |= {"LINES": DISC.lines, "REVOLUTION_NODES": 16}
    assert status == 0 and json.loads(printed)["needs"] == needs == required()
    assert Path("out.bin").read_bytes() == flash_image(calibration, limit_lock=20).data


def test_settings_alone_and_a_table_without_an_index(flash):
    assert "suits any" in flash(None, "--set", "invert_index=1")[1]
    status, _, warned = flash(replace(DISC, table=replace(DISC.table, anchor=None)))
    assert status == 0 and "without an index" in warned


@pytest.mark.parametrize(
    ("calibration", "flags", "cause"),
    [
        (None, [], "nothing to store"),
        (None, ["absent.json"], "absent.json"),
        (replace(DISC, scaling=Scaling(*[Channel(0.1, 0.6)] * 2)), [], "--codes"),
        (replace(DISC, scaling=replace(CODES, mix=Mix(1.2, 0.5))), [], "mix"),
        (DISC, ["--set", "index_phase=3"], "was made with index_phase"),
        (DISC, ["--set", "poles=4"], "no setting 'poles'"),
        (DISC, ["--set", "pole_pairs=33"], "0 to 32"),
        (DISC, ["--set", "abz_resolution=-1"], "from 0 to"),
        (DISC, ["--set", "invert_index=2"], "0 to 1"),
        (DISC, ["--set", "limit_lock=1.5"], "NAME=N"),
        (DISC, ["-o", "cal.json"], "would overwrite"),
    ],
)
def test_bad_input_is_named_and_the_old_image_kept(flash, calibration, flags, cause):
    Path("out.bin").write_bytes(b"old")
    status, _, complaint = flash(calibration, *flags)
    assert status == 2 and cause in complaint and complaint.count("\n") == 1
    assert Path("out.bin").read_bytes() == b"old"
