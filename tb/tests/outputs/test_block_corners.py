"""Corners of the blocks inside sincos_axi, found by mutants that survived their other tests."""

import numpy as np
import pytest

from sincos_models.signal.motion import positions, travel
from sincos_tb.drive.ideal_core import ideal_outputs
from sincos_tb.drive.script import Script

pytestmark = pytest.mark.parametrize("sim", ["icarus"])


def test_abz_that_starts_on_a_homed_core_waits_for_the_index_line(play):
    core = ideal_outputs(positions(travel(9, 4), start=0.1), 18, lines=5, index_line=0)
    rows = {f"in_{name}": row[8:] for name, row in core._asdict().items()}  # from line 2
    script = Script(resolution=5, lag_limit=0xFFFF)
    script.idle(3)
    clocks = script.samples(20, **rows)
    out = play("sincos_abz", {"LINES": 5, "ANGLE_BITS": 18}, script)
    assert np.argmax(out["indexed"][clocks + 20]) == np.argmax(rows["in_line"] == 0) > 0


def test_abz_of_a_single_line_needs_no_index(play):
    core = ideal_outputs(positions(travel(4, 8), start=0.1), 18, lines=1)
    assert not core.homed.any()
    script = Script(resolution=1, lag_limit=0xFFFF)
    script.idle(3)
    script.samples(20, **{f"in_{name}": row for name, row in core._asdict().items()})
    out = play("sincos_abz", {"LINES": 1, "ANGLE_BITS": 18}, script)
    assert out["indexed"][-1] and np.count_nonzero(np.diff(out["z"]) == 1) >= 3


def test_mechanical_angle_is_zero_from_the_clock_after_a_reset(play):
    script = Script()
    script.set(in_line=1234, in_count=1234, in_angle=0x2ABCD)
    script.idle(8)
    script.pulse("rst")
    script.set(in_line=0, in_count=0, in_angle=0)  # as the core's own reset leaves them
    reset = script.clocks
    script.idle(8)
    out = play("sincos_mechanical", {"LINES": 2500, "ANGLE_BITS": 18}, script)
    assert out["out_angle"][reset - 1] != 0
    assert not out["out_angle"][reset:].any() and not out["out_turns"][reset:].any()
