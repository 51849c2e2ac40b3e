"""Wave dumps, and the GTKWave views that are prepared for them."""

import re

import numpy as np
import pytest
import pywellen

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.cordic import CordicModel
from sincos_models.cores.core_model import CoreModel
from sincos_tb import viewer
from sincos_tb.backends import Waves, block, open_cordic, open_core
from sincos_tb.drive.script import Script
from sincos_tb.mismatch import BenchFailure
from sincos_tb.pinout import cordic_pinout, core_pinout
from sincos_tb.program_check import Diverged, check_program
from sincos_tb.runner import WAVES_FILE, SimulationFailed
from sincos_tb.stimulus.commands import Abruptly, Feed, Load, Reset
from sincos_tb.stimulus.directed import new_shaft
from sincos_tb.uvm.launch import run_bench

HEC, IHEC = CoreConfig("hec"), CoreConfig("ihec", lines=32)
SLOW = pytest.mark.slow
POWER_UP_PS = 20_000  # until the first reset


class Dump:
    """A dump with its view. Making one checks that the view shows only what the dump holds."""

    def __init__(self, path):
        self._waveform = pywellen.Waveform(str(path))
        held = {variable.full_name: variable for variable in self._waveform.all_vars()}
        view = viewer.view_path(path).read_text()
        traces = re.findall(r"^([a-z][\w.]*)(?:\[(\d+):0\])?$", view, re.MULTILINE)
        assert traces
        for name, top_bit in traces:
            assert name in held
            assert held[name].is_real or held[name].bitwidth == int(top_bit or 0) + 1
        self.shown = {name.rpartition(".")[2]: held[name].signal for name, _ in traces}
        marker = re.search(r"^\*\S+ (-?\d+)", view, re.MULTILINE)
        self.marker = int(marker[1]) if marker else -1

    def at(self, name, time):
        return self.shown[name].value_at(time)

    def outputs(self, name):
        """The value of a signal in each clock that carries an output sample."""
        falls = [time for time, level in self.shown["clk"] if level == 0 and time > POWER_UP_PS]
        return [self.at(name, time) for time in falls if self.at("out_valid", time) == 1]


@pytest.mark.parametrize(
    ("sim", "config"),
    [
        ("icarus", HEC),
        ("icarus", IHEC),
        ("verilator", HEC),
        pytest.param("verilator", IHEC, marks=SLOW),
    ],
    ids=lambda value: getattr(value, "core", value),
)
def test_back_end_dumps_the_chosen_range(sim, config, rng, tmp_path):
    shaft = new_shaft(config, rng)
    parameters, feed = shaft.true_parameters(), shaft.turn(8)
    waves = Waves(tmp_path / "a b.fst", first=40, count=50, true_position=feed.true_position[40:])
    with open_core(config, sim=sim, waves=waves) as core:
        core.load(parameters)
        parts = [
            core.run(*np.array(feed.codes)[:, first : first + 30]) for first in range(0, 150, 30)
        ]
    angles = np.concatenate([part["out_angle"] for part in parts])
    model = CoreModel(config)
    model.load(parameters)
    assert np.array_equal(angles, feed.apply(model)["out_angle"])

    dump = Dump(waves.path)
    assert set(core_pinout(config).signals) <= set(dump.shown)
    assert dump.outputs("out_sample") == list(range(40, 90))
    assert dump.outputs("out_angle") == dump.outputs("model_out_angle") == list(angles[40:90])
    errors = [error for _, error in dump.shown["angle_error_degrees"]]
    assert 0 < np.nanmax(np.abs(errors)) < 0.1  # from the dump's start; Icarus ends it with NaN
    assert 1 not in [level for _, level in dump.shown["out_differs"]]
    assert dump.marker == -1
    if config.has_table:  # a node per line
        nodes = [node for _, node in dump.shown["table_at_node"] if isinstance(node, int)]
        assert nodes == [line for _, line in dump.shown["table_line"] if isinstance(line, int)]
        assert nodes[-1] == int(feed.true_position[89] + 3 / 8)


def test_cordic_view_and_a_range_that_is_never_reached(tmp_path):
    for first in (1, 3):
        waves = Waves(tmp_path / f"{first}.fst", first)
        with open_cordic(sim="icarus", waves=waves) as cordic:
            cordic.run([9, 0, -9], [0, 9, 0])
    assert Dump(tmp_path / "1.fst").outputs("model_out_magnitude") == [9, 9]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["1.fst", "1.gtkw"]


@pytest.mark.parametrize(
    ("sim", "core"),
    [("icarus", IHEC), ("verilator", CordicModel()), pytest.param("verilator", IHEC, marks=SLOW)],
    ids=lambda value: getattr(value, "core", value if isinstance(value, str) else "cordic"),
)
def test_bench_dump_follows_resets_and_loads(simulate, core, rng):
    if core == IHEC:
        shaft = new_shaft(core, rng)
        program = [shaft.turn(3), Abruptly(Reset()), Load(shaft.true_parameters()), shaft.turn(1)]
    else:
        feed = Feed((np.arange(50), np.arange(50)[::-1]))
        program = [feed, Abruptly(Reset()), feed]
    simulate.waves = True
    dump = Dump(run_bench(simulate, core, program) / WAVES_FILE)
    assert dump.outputs("out_angle") == dump.outputs("model_out_angle")
    assert dump.outputs("out_sample")[-1] == len(program[0]) + len(program[-1]) - 1


@pytest.mark.parametrize("sim", ["icarus"])
@pytest.mark.parametrize("bench", ["pyuvm", "back end"])
def test_marker_is_on_the_failure(simulate, break_rtl, rng, tmp_path, bench):
    break_rtl(cordic_pinout(CordicModel()), out_magnitude="sound_out_magnitude + (sample == 20)")
    program, simulate.waves = [new_shaft(HEC, rng).turn(2)], True
    with pytest.raises((SimulationFailed, Diverged), match="sample 20"):
        if bench == "pyuvm":
            run_bench(simulate, HEC, program)
        else:
            check_program(HEC, program, "icarus", waves=tmp_path / WAVES_FILE)
    dump = Dump((simulate.folder or tmp_path) / WAVES_FILE)
    assert dump.at("polar_sample", dump.marker) == 20
    assert [dump.at(f"{stage}_differs", dump.marker) for stage in ("est", "polar")] == [0, 1]
    differences = [dump.at(f"polar_{name}_difference", dump.marker) for name in ("angle", "radius")]
    assert differences == [0, 1]
    assert dump.at("polar_radius", dump.marker) == dump.at("model_polar_radius", dump.marker) + 1


def test_without_a_display_the_paths_are_printed(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(viewer.sys, "platform", "linux")
    for name in ("DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    (tmp_path / "run.gtkw").touch()
    viewer.show(tmp_path / "run.fst")
    assert f"no display; to look: gtkwave {tmp_path}/run.fst {tmp_path}/run.gtkw" in (
        capsys.readouterr().err
    )


@pytest.mark.parametrize("sim", ["icarus", pytest.param("verilator", marks=SLOW)])
def test_a_block_that_differs_names_the_clock_and_marks_it(tmp_path, sim):
    script, words = Script(), np.arange(20) + 100
    clocks = script.samples(**{"in": words}) + 2
    script.idle(2)
    out = block.play("sincos_synchroniser", {"BITS": 8}, script, sim=sim, waves=tmp_path / "a.fst")
    out.expect(clocks, out=words)
    assert Dump(tmp_path / "a.fst").marker == -1
    with pytest.raises(BenchFailure) as failure:
        out.expect(clocks[::-1], out=(words + (words > 106))[::-1])
    assert str(failure.value) == (
        "sincos_synchroniser first differs on clock 10, at 100 ns\n"
        "  out: RTL 107, model 108 (13 of 20 clocks differ)"
    )
    dump = Dump(tmp_path / "a.fst")
    assert dump.at("out", dump.marker) == 107
