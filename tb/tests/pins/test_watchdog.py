import numpy as np
import pytest

from sincos_tb.drive.script import Script

BUILD = ("sincos_watchdog", {"BITS": 6})


@pytest.mark.parametrize("limit", [1, 2, 21, 42, 63])
def test_it_barks_exactly_while_a_sample_is_overdue(play, rng, limit):
    script = Script(limit=limit)
    script.idle(limit + 3)
    periods = rng.choice([1, max(limit - 1, 1), limit, limit + 1, limit + 2, 200], 60)
    samples = script.samples(periods - 1, limit=np.full(60, limit))
    out = play(*BUILD, script)

    clock = np.arange(1, script.clocks)
    since = np.concatenate([[0], samples])
    last = since[np.searchsorted(since, clock) - 1]
    out.expect(np.s_[1:], stalled=clock - last > limit)
    out.expect(tripped=np.maximum.accumulate(out["stalled"]))


def test_a_trip_is_cleared_only_once_the_samples_are_back(play):
    script, shown = Script(limit=5), []
    for action in ("", "clear", "in_valid", "clear", "", "rst"):
        script.pulse(action) if action else script.idle(9)
        shown.append(script.clocks)
    script.idle(1)
    out = play(*BUILD, script)
    assert list(out["stalled"][shown]) == [1, 1, 0, 0, 1, 0]
    assert list(out["tripped"][shown]) == [1, 1, 1, 0, 1, 0]


def test_a_limit_of_0_turns_it_off_and_a_new_limit_starts_afresh(play):
    script = Script(limit=0)
    script.idle(100)
    script.set(limit=10)
    script.idle(20)
    script.set(limit=0)
    script.idle(100)
    assert list(np.flatnonzero(play(*BUILD, script)["stalled"])) == list(range(111, 122))
