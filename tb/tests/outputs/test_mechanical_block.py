import numpy as np
import pytest

from sincos_models.drive.mechanical import TURN, MechanicalModel
from sincos_models.drive.wrap import wrap
from sincos_models.signal.motion import Wander, positions
from sincos_tb.drive.ideal_core import ideal_outputs
from sincos_tb.drive.script import Script

LATENCY = 4
ON_BOTH = [(2500, 18), (65535, 22)]
ON_ICARUS = [(1, 12), (2, 18), (3, 18), (2048, 18), (65536, 22)]
BUILDS = [("verilator", *build) for build in ON_BOTH]
BUILDS += [("icarus", *build) for build in ON_BOTH + ON_ICARUS]
builds = pytest.mark.parametrize(("sim", "lines", "angle_bits"), BUILDS)


def feed(script, core, gaps=0):
    clocks = script.samples(gaps, in_count=core.count, in_line=core.line, in_angle=core.angle)
    script.idle(LATENCY)
    return clocks + LATENCY


def roaming(lines, rng):
    """Slow travel around the turn's wrap, with count repairs of up to half a turn in between."""
    repairs = rng.integers(-(lines // 2), lines // 2 + 1, 100) * (lines > 3)
    slow = positions(Wander(0.45, 400, seed=int(rng.integers(1 << 30)), dwell=10))
    return np.concatenate([slow, np.floor(slow[-1]) + np.cumsum(repairs) + rng.random(100)])


@builds
def test_angle_and_turns_are_the_true_position_over_the_line_count(play, rng, lines, angle_bits):
    core = ideal_outputs(roaming(lines, rng), angle_bits, lines)
    script, runs = Script(), {}
    for sign in (1, -1):
        script.set(invert=sign < 0, in_count=0, in_line=0, in_angle=0)
        script.pulse("rst")
        runs[sign] = feed(script, core, rng.integers(2, size=len(core.count)))
    out = play("sincos_mechanical", {"LINES": lines, "ANGLE_BITS": angle_bits}, script)

    true = (core.count.astype(object) * (1 << angle_bits) + core.angle) * TURN
    for sign, clocks in runs.items():
        shown = wrap(out["out_turns"][clocks], 32) * TURN + out["out_angle"][clocks]
        shortfall = (true - sign * shown.astype(object) * (lines << angle_bits)) / (
            lines << angle_bits
        )
        # Three truncations: half an LSB each for the position and the reciprocal, and the result.
        assert 0 <= shortfall.min() <= shortfall.max() < 2


@builds
def test_mechanical_follows_its_model_through_homing_offsets_and_presets(
    play, rng, lines, angle_bits
):
    script, runs = Script(), []
    for index_line in {1 % lines, lines // 2, (lines // 2 + 1) % lines, lines - 1}:
        script.set(in_count=0, in_line=0, in_angle=0)
        script.pulse("rst")
        model = MechanicalModel(angle_bits, lines)
        position = np.concatenate([[0.3], index_line + roaming(lines, rng)[::4]])
        core = ideal_outputs(position, angle_bits, lines, index_line)
        for part in np.array_split(np.arange(len(position)), 6):
            chunk = core._make(row[part] for row in core)
            model.invert, model.offset = bool(rng.integers(2)), int(rng.integers(TURN))
            script.set(invert=model.invert, offset=model.offset)
            runs.append((feed(script, chunk), model.run(*chunk[:3])))
            turns = int(rng.integers(TURN))
            script.set(preset_turns=turns)
            if rng.integers(3):
                script.pulse("preset")
                model.preset(turns)
    out = play("sincos_mechanical", {"LINES": lines, "ANGLE_BITS": angle_bits}, script)
    out["turns"] = wrap(out["out_turns"], 32)
    for clocks, (turns, angle) in runs:
        out.expect(clocks, turns=turns, out_angle=angle)


@pytest.mark.parametrize(("index_line", "turns"), [(3, 0), (7, 1), (-3, 0), (-7, -1)])
def test_homing_moves_the_mechanical_position_the_shorter_way(index_line, turns):
    core = ideal_outputs(np.linspace(0.1, index_line + 0.1, 50), 18, 10, index_line % 10)
    shown_turns, angle = MechanicalModel(18, 10).run(*core[:3])
    assert shown_turns[-1] == turns
    assert angle[-1] / TURN == pytest.approx(0.01, abs=1e-5)
