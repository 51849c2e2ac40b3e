import numpy as np
import pytest

from sincos_tb.drive.script import Script

BUILD = ("sincos_stream_frame", {"BITS": 16})


def test_frames_have_the_length_that_stood_before_their_first_beat(play, rng, cover):
    script, length, left, beats = Script(length=3), 3, 3, []
    offered, size = False, 3
    for _ in range(3000):
        offered = offered or rng.random() < 0.6  # a beat stays until it is taken
        ready, reset, data = rng.random() < 0.6, rng.random() < 0.01, len(beats)
        if changed := rng.random() < 0.1:
            length = rng.integers(1, 6)
        script.set(length=length, s_axis_tvalid=offered, m_axis_tready=ready, s_axis_tdata=data)
        script.set(rst=reset)
        if offered:
            beats.append((script.clocks, left == 1, ready))
            place = "only" if size == 1 else {1: "last", size: "first"}.get(left, "inner")
            events = {"taken": ready, "stalled": not ready, "new length": changed, "reset": reset}
            for event in filter(events.get, events):
                cover("frame", place, event)
        script.idle(1)
        left -= offered and ready
        if reset or left == 0 or (left == size and not offered):
            left = size = length
        offered = offered and not ready and not reset
    out = play(*BUILD, script)
    clocks, last, ready = np.array(beats).T
    out.expect_high("m_axis_tvalid", clocks)
    out.expect(clocks, m_axis_tlast=last)
    out.expect(clocks, s_axis_tready=ready)
    out.expect(clocks, m_axis_tdata=np.arange(len(beats)))
    assert np.all(out["m_axis_tkeep"][clocks] == 0b11)


@pytest.mark.parametrize("sim", ["verilator"])
@pytest.mark.parametrize(("length", "beats"), [(1, 1), (0xFFFF, 0xFFFF), (0, 0x10000)])
def test_every_frame_of_an_unbroken_stream_is_as_long(play, length, beats):
    script = Script(length=length, s_axis_tvalid=1, m_axis_tready=1)
    script.idle(2 * beats)
    assert np.flatnonzero(play(*BUILD, script)["m_axis_tlast"]).tolist() == [beats, 2 * beats]
