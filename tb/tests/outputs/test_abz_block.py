import numpy as np
import pytest

from sincos_models.drive.abz import AbzModel
from sincos_models.signal.motion import Steady, Wander, positions, rest, travel
from sincos_tb.drive.ideal_core import ideal_outputs
from sincos_tb.drive.quadrature import decode
from sincos_tb.drive.script import Script

LATENCY = 12
START = 3  # clocks for a new resolution to take hold
ANGLE_BITS = {1: 12, 5: 18, 65535: 22}  # by line count: the three builds


def begin(resolution, **levels):
    script = Script(resolution=resolution, **{"lag_limit": 0xFFFF, **levels})
    script.idle(START)
    return script


def feed(script, core, gaps=0):
    rows = {f"in_{name}": row for name, row in core._asdict().items()}
    return script.samples(gaps, **rows)


def run(play, lines, script):
    """The outputs, the decoder's count, and the clocks on which it changes."""
    out = play("sincos_abz", {"LINES": lines, "ANGLE_BITS": ANGLE_BITS[lines]}, script)
    assert out["a"][1] == out["b"][1] == 1
    count = out["count"] = np.concatenate([[0], decode(out["a"][1:], out["b"][1:])])
    return out, count, 1 + np.flatnonzero(np.diff(count))


def outputs(position, lines, index_line=None):
    return ideal_outputs(position, ANGLE_BITS[lines], lines, index_line)


def time_to_send(expected, spacing=2):
    return LATENCY + spacing * np.abs(np.diff(expected, prepend=0))


@pytest.mark.parametrize(
    ("lines", "resolution", "invert", "hysteresis"),
    [
        (1, 1, 0, 0),
        (1, 7, 1, 0x3FFF),
        (5, 1, 1, 100),
        (5, 3, 0, 0),
        (5, 10, 0, 0),
        (5, 13, 1, 2000),
        (65535, 0x05A5A5, 0, 777),
        (65535, 1000, 1, 0),
    ],
)
def test_abz_follows_its_model_and_the_shaft(play, rng, lines, resolution, invert, hysteresis):
    wander = Wander(0.45, 100, int(rng.integers(99)), dwell=8)
    position = positions(travel(13, 4.3), wander, travel(-18, 3.7), start=0.6)
    core = outputs(position, lines, 2 % lines)
    model = AbzModel(ANGLE_BITS[lines], lines, resolution, invert)
    model.hysteresis = hysteresis
    expected = model.run(*core)
    script = begin(resolution, invert=invert, hysteresis=hysteresis)
    gaps = time_to_send(expected)
    clocks = feed(script, core, gaps)
    out, count, edges = run(play, lines, script)

    out.expect(clocks + gaps, count=expected)
    assert len(edges) == np.abs(np.diff(expected, prepend=0)).sum()
    edges_a_line = (-4 if invert else 4) * resolution / lines
    slack = abs(edges_a_line) * (hysteresis / 65536 + 2.0 ** -min(ANGLE_BITS[lines], 15))
    behind = position * edges_a_line - expected
    assert -slack <= behind.min() and behind.max() < 1 + slack

    assert -2 <= model.z_count - 2 % lines * edges_a_line < 2
    found = clocks[np.argmax(core.homed)] + 9
    out.expect(indexed=np.arange(script.clocks) >= found)
    at_z = (count - model.z_count) % (4 * resolution) == 0
    first_edge = edges[edges > found][0]
    out.expect(np.s_[first_edge:], z=at_z[first_edge:])
    assert not out["z"][:first_edge].any()
    assert not out["lagging"].any() and not out["lost"].any()


@pytest.mark.parametrize("spacing", [0, 1, 2, 3, 9])
@pytest.mark.parametrize("direction", [1, -1])
def test_a_lagging_output_keeps_its_spacing_its_count_and_its_index(play, spacing, direction):
    legs = travel(17 * direction, 2.5), rest(450 * max(spacing, 2)), travel(-19 * direction, 2.5)
    core = outputs(positions(*legs, rest(1), start=0.1), 5, 3)
    model = AbzModel(18, 5, 31)
    expected = model.run(*core)
    script = begin(31, spacing=spacing, lag_limit=20)
    feed(script, core)
    script.idle(500 * max(spacing, 2))
    out, count, edges = run(play, 5, script)

    assert np.diff(edges).min() == np.median(np.diff(edges)) == max(spacing, 2)
    assert count[-1] == expected[-1]
    assert np.abs(count).max() == np.abs(expected).max()
    found = np.argmax(out["indexed"]) + 4
    out.expect(np.s_[found:], z=(count[found:] - model.z_count) % 124 == 0)
    assert np.count_nonzero(np.diff(out["z"]) == 1) >= 6
    assert np.count_nonzero(np.diff(out["lagging"])) == 4 and not out["lagging"][-1]


@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize("lag_limit", [0, 7])
def test_lag_flag_rises_one_edge_past_its_limit(play, direction, lag_limit):
    script = begin(80, spacing=3, lag_limit=lag_limit)  # 64 edges a line
    ends = []
    for edges in (0, lag_limit, 2 * lag_limit + 1):
        feed(script, outputs([edges * direction / 64], 5), 60)
        ends.append(script.clocks)
    lagging = run(play, 5, script)[0]["lagging"]
    assert not lagging[: ends[1]].any()
    assert np.count_nonzero(lagging) == 2  # until the first edge is on its way


def test_every_bit_of_spacing_and_lag_limit_counts(play, sim):
    spacing = 0xFFFF if sim == "verilator" else 0x1FF
    script = begin(1 << 15, spacing=spacing)
    feed(script, outputs([0, 0.25, 0.5], 1), 0)  # one edge is sent, and 0xFFFF are left
    script.idle(40)
    moved_on = feed(script, outputs([0.5 + 2**-12], 1), 3 * spacing)[0]
    script.set(spacing=0, lag_limit=0)
    script.idle(2)
    out, _, edges = run(play, 1, script)
    assert np.diff(edges).tolist() == [spacing] * 3
    assert not out["lagging"][moved_on - 20 : moved_on].any() and out["lagging"][-3]


def test_first_edge_comes_after_the_stated_latency(play):
    script = begin(5)
    clock = feed(script, outputs([0.3], 5), 20)[0]
    assert run(play, 5, script)[2].tolist() == [clock + LATENCY]


@pytest.mark.parametrize(("hysteresis", "quiet"), [(0, False), (38, False), (40, True)])
def test_hysteresis_silences_noise_on_an_edge(play, rng, hysteresis, quiet):
    script = begin(5, hysteresis=hysteresis)
    parked = feed(script, outputs([0.1, 0.25 + 41 / 65536], 5), 20)[-1] + 20
    feed(script, outputs(0.25 + rng.choice([-39, 39], 100) / 65536, 5), 3)
    edges = run(play, 5, script)[2]
    assert np.any(edges > parked) != quiet


@pytest.mark.parametrize("repair", [32767, -32767, 1])
def test_a_count_repair_is_sent_as_the_edges_that_were_missed(play, repair):
    position = np.array([0.2, 0.4, 0.6 + repair, 0.8 + repair])
    script = begin(200)
    feed(script, outputs(position, 65535), 0)
    script.idle(1000)
    assert run(play, 65535, script)[1][-1] == np.floor(position[-1] * 800 / 65535)


@pytest.mark.parametrize("change", ["restart", "resolution", "invert", "off"])
def test_starting_again_is_legal_from_every_state(play, rng, change):
    script, marks = begin(10, hysteresis=9), []
    for stop in range(8):  # also with an edge on its way
        script.set(resolution=10, invert=0)
        script.idle(START)
        feed(script, outputs(positions(Steady(0.4, 12), start=0.1), 5, 0))
        script.idle(stop)
        resolution, invert = {"resolution": 15, "off": 0}.get(change, 10), change == "invert"
        script.set(resolution=resolution, invert=invert, restart=change == "restart")
        script.idle(1)
        script.set(restart=0)
        script.idle(20)
        core = outputs(rng.integers(1, 5) + np.array([0.7, 1.05]), 5, 0)
        model = AbzModel(18, 5, resolution, invert)
        model.hysteresis = 9
        marks.append((script.clocks, feed(script, core, 50) + 50, model.run(*core), model))
    out, count, _ = run(play, 5, script)
    for idle, clocks, expected, model in marks:
        assert (out["a"][idle], out["b"][idle], out["z"][idle]) == (1, 1, 0)
        out.expect(clocks, count=count[idle] + expected)
        assert not out["indexed"][idle]
        assert out["indexed"][clocks[-1]] == (model.z_count is not None)


@pytest.mark.parametrize(("lines", "speed"), [(1, 0.45), (1, -0.45), (65535, 32767)])
def test_a_backlog_beyond_its_range_is_flagged_and_dropped(play, lines, speed):
    resolution = (1 << 24) - 1
    samples = int(2**31 / (4 * resolution * abs(speed) / lines))
    script = begin(resolution)
    clocks = feed(script, outputs(positions(Steady(speed, samples + 6)), lines))
    script.idle(40)
    out, count, _ = run(play, lines, script)
    assert np.flatnonzero(out["lost"]).tolist() == [clocks[samples + 1] + 8]
    assert out["lagging"][clocks[samples]] and not out["lagging"][-1]
    assert count[-1] % 4 == 0 and np.sign(count[-1]) == np.sign(speed)


def test_z_waits_for_the_index(play):
    script = begin(3)
    feed(script, outputs(positions(travel(12, 3)), 5), 4)
    out, count, _ = run(play, 5, script)
    assert count[-1] > 24 and not out["z"].any() and not out["indexed"].any()


def test_reset_in_mid_stream_forgets_everything(play):
    script = begin(50, spacing=30, lag_limit=0)
    feed(script, outputs(positions(travel(3, 8), start=0.2), 5, 0))
    script.pulse("rst")
    after = script.clocks
    script.idle(START)
    clock = feed(script, outputs([1.03], 5), 40)[0]
    out = play("sincos_abz", {"LINES": 5, "ANGLE_BITS": 18}, script)
    assert out["lagging"][after - 1] and out["indexed"][after - 1] and not out["a"][after - 1]
    assert not any(out[name][after:clock].any() for name in ("z", "indexed", "lagging", "lost"))
    out["count"] = np.append(np.zeros(after, int), decode(out["a"][after:], out["b"][after:]))
    out.expect(count=np.arange(script.clocks) >= clock + LATENCY)


def test_decoder_refuses_an_illegal_transition():
    with pytest.raises(ValueError, match="clock 2"):
        decode([1, 0, 1], [1, 1, 0])
