"""sincos_linearize alone: any words and any positions, against its model and exact arithmetic."""

import numpy as np
import pytest

from sincos_models.blocks.angle.count import COUNT
from sincos_models.blocks.build import build_constants
from sincos_models.blocks.fixed import zeros
from sincos_models.blocks.linearization.linearize import linearize
from sincos_models.cores.angle_tables import (
    line_error,
    line_words,
    revolution_error,
    revolution_words,
)
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.formats import LINE_NODES, LINE_PARAM, REVOLUTION_PARAM, TABLE_BITS
from sincos_tb.drive.script import Script

LATENCY, READ_LATENCY, SAMPLES = 8, 4, 600
LIMIT = 1 << TABLE_BITS - 1
BUILDS = {
    "usual": CoreConfig(lines=100, line_table=True, revolution_nodes=16),
    "one line": CoreConfig(line_table=True, revolution_nodes=16),
    "two lines": CoreConfig(lines=2, angle_bits=12, count_bits=18, revolution_nodes=16),
    "no room to close": CoreConfig(lines=31, line_table=True, revolution_nodes=16),
    "wide": CoreConfig(lines=65536, angle_bits=22, count_bits=48, revolution_nodes=64),
    "line only": CoreConfig(lines=7, line_table=True),
}
CASES = [("verilator", "usual"), *(("icarus", name) for name in BUILDS)]


def draw(rng, low, high, count):
    ends = rng.choice([low, high - 1], count)
    return np.where(rng.random(count) < 0.3, ends, rng.integers(low, high, count))


def parameters(config):
    names = ("ANGLE_BITS", "COUNT_BITS", "LINES", "LINE_TABLE", "REVOLUTION_NODES")
    return {name: config.parameters[name] for name in names} | {"OTHER_BITS": 8}


def random_positions(config, rng, count=SAMPLES):
    return {
        "in_angle": draw(rng, 0, 1 << config.angle_bits, count),
        "in_count": draw(rng, 0, 1 << config.count_bits, count),
        "in_line": draw(rng, 0, config.lines, count),
        "in_homed": rng.random(count) < 0.8,
        "in_other": rng.integers(256, size=count),
    }


def request(script, param, node, word=None):
    script.set(table_param=param, table_node=node, table_write=word is not None)
    script.set(table_wdata=int(word or 0) % (2 * LIMIT))
    script.pulse("table_valid")
    return script.clocks - 1


def loaded(config, rng):
    script = Script()
    script.idle(LINE_NODES // 2)
    tables = {
        param: draw(rng, -LIMIT, LIMIT, config.port_nodes.get(param, 0))
        for param in (LINE_PARAM, REVOLUTION_PARAM)
    }
    for param, words in tables.items():
        for node, word in enumerate(words):
            request(script, param, node, word)
    for param, words in tables.items():  # none of these may land anywhere
        for wrong in ((param, len(words)), (param, 1 << 15), (param - 4, 1), (7, 0)):
            request(script, *wrong, 12345)
    return script, tables


@pytest.mark.parametrize(("sim", "build"), CASES)
def test_the_position_is_the_models_and_the_nearest_to_the_exact_one(play, rng, build):
    config = BUILDS[build]
    script, tables = loaded(config, rng)
    rows = random_positions(config, rng)
    clocks = script.samples(rng.choice([0, 0, 2], SAMPLES), **rows)
    script.set(in_angle=1, in_count=1, in_other=1)
    script.idle(2 * LATENCY)
    out = play("sincos_linearize", parameters(config), script)
    out.expect_high("out_valid", clocks + LATENCY)
    got = {n: out[f"out_{n}"][clocks + LATENCY] for n in ("angle", "count", "line", "other")}
    assert all(out[f"out_{name}"][-1] == row[-1] for name, row in got.items())
    out.expect(clocks + LATENCY, out_other=rows["in_other"])

    counted, constants = zeros(COUNT, SAMPLES), build_constants(config)
    for name in ("angle", "count", "line", "homed"):
        counted[name] = rows[f"in_{name}"]
    angle, count, line = np.transpose([linearize(constants, *tables.values(), c) for c in counted])
    span, step = 1 << config.count_bits, 2.0**-config.angle_bits
    out.expect(clocks + LATENCY, out_angle=angle, out_count=count % span, out_line=line)

    place = rows["in_line"] + rows["in_angle"] * step
    exact = line_error(tables[LINE_PARAM], place) if config.line_table else 0
    slack = 0.0
    if config.revolution_nodes:
        error = revolution_error(tables[REVOLUTION_PARAM], config, place)
        exact += error * (rows["in_homed"] | (config.lines == 1))
        if config.revolution_span > config.revolution_nodes * 2 ** (16 - config.angle_bits):
            slack = 2.0 ** (1 - config.revolution_fraction)  # the weight has 16 bits
    carry = (got["count"] - rows["in_count"] + span // 2) % span - span // 2
    assert np.abs(carry + (angle - rows["in_angle"]) * step + exact).max() <= 0.75 * step + slack
    out.expect(clocks + LATENCY, out_line=(rows["in_line"] + carry) % config.lines)


@pytest.mark.parametrize(("sim", "build"), [CASES[0], CASES[1], CASES[-1]])
def test_words_read_back_and_a_reset_clears_them_at_once(play, rng, build):
    config = BUILDS[build]
    script, tables = loaded(config, rng)
    addresses = [(param, node) for param in (0, 5, 6, 7) for node in (*range(66), 1 << 15)]
    reads = [request(script, *address) for address in addresses]
    script.idle(READ_LATENCY)
    script.samples(**random_positions(config, rng, LATENCY - 1))  # these are dropped
    script.pulse("rst")
    restart = script.clocks
    script.set(table_valid=1, table_write=1, table_param=LINE_PARAM, table_node=0, table_wdata=99)
    rows = random_positions(config, rng, LINE_NODES // 2)
    clocks = script.samples(**rows)
    script.set(table_valid=0)
    again = [request(script, *address) for address in addresses]
    script.idle(READ_LATENCY + 1)
    out = play("sincos_linearize", parameters(config), script)

    words = [tables[p][n] if n < len(tables.get(p, ())) else 0 for p, n in addresses]
    answers = np.add(reads + again, READ_LATENCY)
    out.expect_high("table_rvalid", answers)
    out.expect(answers, table_rdata=np.mod(words + [0] * len(again), 2 * LIMIT))
    assert np.argmax(out["table_ready"][restart:]) == LINE_NODES // 2
    out.expect_high("out_valid", clocks + LATENCY)
    for name in ("angle", "count", "line", "other"):
        out.expect(clocks + LATENCY, **{f"out_{name}": rows[f"in_{name}"]})
        assert not out[f"out_{name}"][restart : restart + LATENCY].any()


@pytest.mark.parametrize("lines", [1, 2, 7, 32, 255, 257, 1000, 1023, 2048, 2500, 65535, 65536])
def test_the_revolution_table_closes_on_any_disc(lines):
    config = CoreConfig(lines=lines, revolution_nodes=256)

    def eccentricity(place):
        return 0.2 * np.sin(2 * np.pi * place / lines + 0.4)

    words = revolution_words(eccentricity, config)
    place = np.linspace(0, lines, 20_001) - 1e-9
    error = revolution_error(words, config, place) - eccentricity(place)
    assert np.abs(error).max() < 1e-4 + 2.0**-config.revolution_fraction


def test_an_error_beyond_the_table_is_refused():
    with pytest.raises(ValueError, match=r"reaches 36\.0 deg, and the line table holds 22\.5 deg"):
        line_words(lambda place: 0.1 * np.cos(2 * np.pi * place))
    with pytest.raises(ValueError, match="revolution_nodes must be 0 or a power of two"):
        CoreConfig(revolution_nodes=100)
