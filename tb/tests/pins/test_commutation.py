import numpy as np

from sincos_models.drive.commutation import PERIOD, CommutationModel
from sincos_tb.drive.script import Script

LATENCY = 4
TURN = 1 << 32


def feed(script, angle, known=1, **settings):
    script.set(in_known=0, **settings)
    script.idle(LATENCY)
    clocks = script.samples(in_angle=angle, in_known=known) + LATENCY
    script.idle(LATENCY)
    return clocks


def results(play, script):
    out = play("sincos_commutation", {}, script)
    out["uvw"] = out["u"] << 2 | out["v"] << 1 | out["w"]
    return out


def test_the_signals_are_those_of_hall_sensors_for_every_count_of_pole_pairs(play, rng):
    script, runs = Script(), []
    for pole_pairs in range(1, 33):
        angle, offset = rng.integers(TURN, size=100), int(rng.integers(PERIOD))
        true = (angle / TURN * pole_pairs + offset / PERIOD) % 1
        runs.append((feed(script, angle, pole_pairs=pole_pairs, offset=offset), true))
    out = results(play, script)
    for clocks, true in runs:
        assert out["out_valid"][clocks].all()
        assert ((true * PERIOD - out["out_angle"][clocks]) % PERIOD < 2).all()
        for phase, name in enumerate("uvw"):
            expected = (out["out_angle"][clocks] / PERIOD - phase / 3) % 1 < 0.5
            out.expect(clocks, **{name: expected})


def test_each_edge_comes_late_by_the_hysteresis_in_both_directions(play):
    script, hysteresis = Script(), 16
    forwards = np.arange(TURN // 12, TURN + TURN // 12, TURN // 3600)
    angle = np.concatenate([forwards, forwards[::-1]]) % TURN
    clocks = feed(script, angle, pole_pairs=1, hysteresis=hysteresis)
    edges = np.flatnonzero(np.diff(results(play, script)["uvw"][clocks])) + 1
    late = (angle[edges] / TURN * 360 + 30) % 60 - 30
    np.testing.assert_allclose(late, np.repeat([1, -1], 6) * 60 * hysteresis / 256, atol=0.11)


def test_it_follows_its_model_and_is_invalid_while_the_position_is_unknown(play, rng):
    script, runs = Script(), []
    for pole_pairs in (0, 1, 2, 7, 21, 32, 33, 63):
        for hysteresis in (0, 1, 85, 170, 255):
            model = CommutationModel(pole_pairs, int(rng.integers(PERIOD)), hysteresis)
            steps = rng.choice([0.001, 0.03, 0.2], 300) * rng.normal(size=300)
            angle = (np.cumsum(steps) / max(pole_pairs, 1) % 1 * TURN).astype(np.int64)
            known = rng.random(300) < 0.97
            settings = {"pole_pairs": pole_pairs, "offset": model.offset, "hysteresis": hysteresis}
            runs.append((feed(script, angle, known, **settings), *model.run(angle, known)))
    feed(script, [TURN // 2], pole_pairs=1)
    script.pulse("rst")
    script.idle(LATENCY)
    out = results(play, script)
    for clocks, angle, uvw in runs:
        out.expect(clocks, uvw=uvw)
        out.expect(clocks, out_valid=uvw != 0)
        out.expect(clocks[uvw != 0], out_angle=angle[uvw != 0])
    assert out["uvw"][-LATENCY - 1] and not out["uvw"][-LATENCY:].any()
    assert not out["out_valid"][-LATENCY:].any()
