from sincos_tb.drive.script import Script

ANGLE_BITS, COUNT_BITS, LINES = 18, 32, 2500


def test_the_first_homed_sample_shifts_zero_to_the_start_of_the_indexs_line(play, rng):
    script, expected = Script(), {}
    for side, sign in [(side, sign) for side in (-1, 0, 1) for sign in (1, -1)] * 4:
        count, origin = int(rng.integers(1 << COUNT_BITS)), int(rng.integers(1 << 50))
        script.set(in_homed=0, invert=sign < 0, origin=origin)
        script.idle(2)
        script.set(in_homed=1, in_count=count, in_line=side % LINES)
        # With it, the position origin + sign * count is that of the line beside the index's.
        expected[script.clocks + 2] = (sign * (side - count) << ANGLE_BITS) - origin
        script.idle(6)
    out = play("sincos_index_zero", {"LINES": LINES}, script, unreset=["value"])
    found = {clock: out["value"][clock] for clock in out["shift"].nonzero()[0].tolist()}
    assert found == {clock: value % (1 << 50) for clock, value in expected.items()}
