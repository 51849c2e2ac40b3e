"""sincos_travel_rate against its definition, to the bit."""

import pytest

from sincos_models.drive.wrap import wrap
from sincos_tb.drive.script import Script

WHOLE_BITS, FRACTION, TIME_BITS, LATENCY = 11, 10, 10, 20
BUILD = {"WHOLE_BITS": WHOLE_BITS, "FRACTION": FRACTION, "TIME_BITS": TIME_BITS}
BITS, FASTEST = WHOLE_BITS + FRACTION, 1 << WHOLE_BITS - 2


@pytest.mark.parametrize("sim", ["icarus"])
def test_the_velocity_is_the_travel_between_marks_over_their_time(play, rng):
    script, expected = Script(latency=LATENCY), {}
    position, mark, velocity = 0, None, None
    for event in rng.choice(["", "wild", "step", "lost", "late"], 400, p=[0.84, *[0.04] * 4]):
        gap = 5 + (1 << TIME_BITS) if event == "late" else int(rng.choice([BITS + 4, 41, 66, 200]))
        position += int(rng.choice([-FASTEST, FASTEST, 0, rng.uniform(-FASTEST, FASTEST)]) * gap)
        script.idle(gap - 1)
        expected[script.clocks - 1] = velocity if event != "late" else None
        clock = script.clocks
        script.set(in_position=position % (1 << WHOLE_BITS + TIME_BITS))
        script.pulse("in_valid", *[f"in_{event}"] * (event in ("wild", "step", "lost")))
        if event in ("lost", "late") or (mark and clock - mark[0] >= 1 << TIME_BITS):
            script.pulse("in_lost")
            script.pulse("in_valid", "in_lost")
            mark = velocity = None
        elif event == "step":
            mark = None
        elif event == "" and (mark is None or clock - mark[0] > 2 * LATENCY):
            velocity = (position - mark[1] << FRACTION) // (clock - mark[0]) if mark else velocity
            mark = clock, position
    out = play("sincos_travel_rate", BUILD, script)
    found = {
        clock: wrap(int(out["out_velocity"][clock]), BITS) if out["out_known"][clock] else None
        for clock in expected
    }
    assert found == expected and len({*expected.values()}) > 50
    assert not out["out_velocity"][out["out_known"] == 0].any()
