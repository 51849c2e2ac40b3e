"""`sincos link`, on the simulated board and on pseudo-terminals."""

import json
import os
import threading
from contextlib import closing, contextmanager, suppress
from dataclasses import replace

import drive_side
import pytest

from sincos_models.drive.link import DONE, Frame, decode
from sincos_models.drive.register_map import REGISTERS
from sincos_tb.pins.board import DEMO, Board
from sincos_tools import load_calibration, save_calibration
from sincos_tools.cli import main


@pytest.fixture
def link(tmp_path, monkeypatch, capsys):
    """Runs an action, checks its exit status, and returns its JSON or its error."""
    monkeypatch.chdir(tmp_path)

    def run(*words, port="demo", status=0):
        capsys.readouterr()
        try:
            ended = main(["link", port, *words, "--json"])
        except SystemExit as refusal:
            ended = refusal.code
        printed = capsys.readouterr()
        assert ended == status, printed.err
        return printed.err if status else json.loads(printed.out)

    return run


def test_settings_and_a_calibration_outlive_the_power_once_they_are_saved(link, tmp_path):
    status = link("status")
    assert {"locked", "calibrated"} <= {*status["flags"]} and status["flash"] == ["blank"]
    assert status["lines_per_sample"] == pytest.approx(1 / 23.7, rel=0.01)
    link("set", "pole_pairs=4", "electrical_offset=-1200", "invert_direction=1")
    link("preset", "-1000.25")
    assert link("status")["position"] == pytest.approx(-1000.25 - 10, abs=10)
    link("dump", "-o", "learned.json")
    learned = load_calibration(tmp_path / "learned.json")
    assert [*learned.parameters] == pytest.approx([*drive_side.TRUE.parameters], abs=1000)
    save_calibration(replace(learned, freeze=True), tmp_path / "frozen.json")
    link("load", "frozen.json")
    link("save")
    link("set", "pole_pairs=9")

    (tmp_path / "sincos-demo/powered").write_bytes(b"cut")
    status = link("status")
    wanted = {
        "pole_pairs": 4,
        "electrical_offset": 65536 - 1200,
        "invert_direction": 1,
        "freeze": 1,
    }
    assert status["flash"] == ["restored"] and status["settings"].items() >= wanted.items()
    assert link("dump", "-o", "again.json")["parameters"] == learned.parameters._asdict()

    save_calibration(replace(learned, skew=5), tmp_path / "skewed.json")
    for words, cause in [
        (("set", "pole_pairs=2", "speed=1"), "no setting 'speed'"),
        (("set", "pole_pairs=33"), "from 0 to 32"),
        (("set", "pole_pairs=2", "filter_lead=3"), "without the part that filter_lead"),
        (("set", "skew=3"), "without the part that skew"),
        (("preset", "1e9"), "from -131072 to under 131072"),
        (("preset", "nan"), "not a number of lines"),
        (("capture", "-o", "codes.npz"), "does not end in .csv"),
        (("capture", "-o", "codes.csv", "--skip", "65536"), "0 to 65535"),
        (("dump", "-o", "nowhere/cal.json"), "no folder"),
        (("load", "missing.json"), "missing.json"),
        (("load", "skewed.json"), "needs SKEW = 1, and the board has 0"),
    ]:
        assert cause in link(*words, status=2)
    assert link("status")["settings"] == status["settings"]


@contextmanager
def terminal(answer):
    """The name of a serial port, at whose other end `answer` makes bytes of bytes."""
    far, near = os.openpty()

    def serve():
        with suppress(OSError):
            while True:
                os.write(far, answer(os.read(far, 4096)))

    server = threading.Thread(target=serve)
    server.start()
    try:
        yield os.ttyname(near)
    finally:
        os.close(near)
        server.join()
        os.close(far)


def test_a_serial_port_carries_it_and_damage_is_reported(link):
    with closing(Board(DEMO)) as board:
        board.power_up()
        batches = []

        def answer(sent):
            batches.append(sent)
            board.run(1100 * DEMO["UART_BIT_CLOCKS"])
            return board.uart(sent[:2] + b"?" + sent[3:] if len(batches) == damaged else sent)

        with terminal(answer) as port:
            damaged = 0
            assert link("status", port=port)["position"] == pytest.approx(0.3, abs=0.02)
            for action in (("save",), ("dump", "-o", "cal.json")):
                assert "not locked" in link(*action, port=port, status=1)
            damaged = len(batches) + 4
            assert "a frame was damaged" in link("status", port=port, status=1)


def another_version(sent):
    address = decode(sent[:8]).address
    word = REGISTERS["version"].pack(major=7, minor=1) if address else REGISTERS["id"].reset
    return 2 * Frame(DONE, address, word).encode()


@pytest.mark.parametrize(
    ("answer", "status", "cause"),
    [
        (lambda sent: b"", 1, "nothing answers on /dev/"),
        (lambda sent: sent, 1, "is no sincos_encoder"),
        (lambda sent: b"0012A400 L-B\r\n" * 2, 1, "is no sincos_encoder"),
        (another_version, 2, "has version 7.1.0, and this command is for 0."),
    ],
    ids=["silent", "echo", "text", "another version"],
)
def test_a_board_that_is_not_ours_is_named(link, answer, status, cause):
    with terminal(answer) as port:
        assert cause in link("status", port=port, status=status)


def test_a_wrong_port_is_named(link, tmp_path):
    (tmp_path / "notes.txt").write_text("kept")
    assert "No such file" in link("status", port=str(tmp_path / "ttyUSB9"), status=2)
    assert "no serial port" in link("status", port="notes.txt", status=2)
    assert "baud rate" in link("status", "--baud", "0", port="notes.txt", status=2)
    assert (tmp_path / "notes.txt").read_text() == "kept"
