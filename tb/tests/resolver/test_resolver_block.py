"""sincos_resolver alone: its carrier, its other builds, and the physical model that it is fed."""

from dataclasses import replace
from math import radians

import numpy as np
import pytest

from sincos_models.judging import baselines, metrics
from sincos_models.resolver.config import SHIFT_FRACTION, ResolverConfig, ResolverFault
from sincos_models.resolver.model import ResolverModel
from sincos_models.signal.encoder import Harmonic, Index
from sincos_models.signal.resolver import Resolver
from sincos_tb.backends.resolver import ResolverLockstep, open_resolver
from sincos_tb.drive.script import Script
from sincos_tb.toolchain import ToolError

SLOW = pytest.mark.slow
on_icarus = pytest.mark.parametrize("sim", ["icarus", pytest.param("verilator", marks=SLOW)])


def demodulate(resolver, periods, lines_per_period=0.05, demodulator=None, start=0.1):
    """The pairs, and each one's error in degrees."""
    samples = resolver.samples_per_period
    demodulator = demodulator or ResolverModel(ResolverConfig(samples, resolver.adc_bits))
    speed = lines_per_period / samples
    codes = resolver.sample(start + speed * np.arange(periods * samples))
    pairs = demodulator.run(codes.sin, codes.cos, index=codes.index)
    pairs["true"] = start + speed * (pairs["last"] - demodulator.config.delay)
    angle = baselines.angle(pairs["out_sin"], pairs["out_cos"])
    return pairs, metrics.angle_error(angle, pairs["true"])


def test_a_winding_carries_the_change_of_its_flux():
    resolver = Resolver(samples_per_period=1000, shift_sin=0.4, adc_bits=18)
    position = np.arange(3000) / 9000
    flux = -0.8 * np.sin(2 * np.pi * position) * np.cos(2 * np.pi * 9 * position + 0.4)
    voltage = np.gradient(flux, 2 * np.pi * 9 * position)
    assert resolver.sample(position).sin[1:-1] / 2**17 == pytest.approx(voltage[1:-1], abs=2e-5)


@pytest.mark.parametrize("shift", [-80, -45, 0, 30, 80])
def test_each_shift_is_found(shift):
    resolver = Resolver(shift_sin=radians(shift), shift_cos=radians(shift * 0.9), amplitude=0.4)
    pairs, error = demodulate(resolver, 1500, -1 / 9)
    found = [pairs[name][-1] * 360 / 2**SHIFT_FRACTION for name in ("shift_sin", "shift_cos")]
    assert found == pytest.approx([shift, shift * 0.9], abs=0.05)
    assert not pairs["out_fault"].any() and metrics.peak(error[-100:]) < 0.01


@pytest.mark.parametrize("shift", [-93, -87, 87, 90])
def test_a_shift_too_near_its_opposite_is_refused(shift):
    pairs, _ = demodulate(Resolver(shift_sin=radians(shift), shift_cos=radians(shift)), 200)
    assert set(pairs["out_fault"]) == {ResolverFault.UNFOUND}
    assert not pairs["out_sin"].any() and not pairs["out_cos"].any()


def test_even_harmonics_of_the_carrier_do_no_harm():
    resolver = Resolver(carrier_harmonics=(Harmonic(2, 0.02, 1), Harmonic(4, 0.02, 2)))
    assert metrics.peak(demodulate(resolver, 500, 1 / 9)[1][-100:]) < 0.01


def test_a_winding_at_its_null_keeps_its_shift():
    resolver = Resolver(shift_sin=0.5, shift_cos=0.5, null_voltage=0.005, noise=1)
    assert metrics.peak(demodulate(resolver, 5000, 0, start=0)[1]) < 0.02


@pytest.mark.parametrize("angle", [0.17, 0.2, 0.84, 0.9])
def test_a_winding_that_was_shorted_to_the_excitation_comes_back_at_rest(angle):
    codes = Resolver(shift_sin=1.29, shift_cos=1.29).sample(np.full(16 * 250, angle))
    for winding in range(2):
        windings = np.array([codes.sin, codes.cos])
        windings[winding, 1600:3200] = codes.excitation[1600:3200]
        pairs = ResolverModel(ResolverConfig()).run(*windings)
        found = baselines.angle(pairs["out_sin"], pairs["out_cos"])[-20:]
        assert pairs["out_fault"].any() and metrics.peak(metrics.angle_error(found, angle)) < 0.1


def test_the_index_is_that_of_the_pairs_instant():
    pairs, _ = demodulate(Resolver(index=Index(centre=0.25)), 200, 0.0913)
    clear = np.abs((pairs["true"] + 0.25) % 0.5 - 0.25) > 0.01
    assert np.array_equal(pairs["out_index"][clear], pairs["true"][clear] % 1 < 0.5)


@pytest.mark.parametrize("sim", ["icarus"])
@pytest.mark.parametrize(
    ("samples", "bits"),
    [
        (1, 18),
        (9, 10),
        pytest.param(2, 18, marks=SLOW),
        *(pytest.param(n, 10 + n % 9, marks=SLOW) for n in (8, 17, 20, 31, 33, 50, 63, 64)),
    ],
)
def test_other_builds_match_the_model_and_the_truth(sim, samples, bits, rng):
    resolver = Resolver(samples_per_period=samples, adc_bits=bits)
    with open_resolver(ResolverConfig(samples, bits), sim) as rtl:
        both = ResolverLockstep(rtl)
        pairs, error = demodulate(resolver, 14, 0.01, both)
        assert len(error) and metrics.peak(error) < 0.1
        assert np.hypot(pairs["out_sin"], pairs["out_cos"]) == pytest.approx(0.8 * 2**17, rel=0.002)
        # The largest phasor that codes can make, and then anything at all.
        wave = resolver.carrier(resolver.carrier_phase(np.arange(4.0 * samples)))
        square = np.sign(wave) * (2 ** (bits - 1) - 3)
        both.run(square, -square)
        wild = rng.integers(-(2 ** (bits - 1)), 2 ** (bits - 1), (2, 4 * samples))
        both.run(*wild, rng.random(4 * samples) < 0.05)


@on_icarus
def test_a_sample_that_comes_too_soon_is_flagged(play):
    script = Script()
    script.samples([19, 19, 18, 19, 19, 19, 19, 19, 19], in_sin=np.full(9, 4000))
    pins = play("sincos_resolver", ResolverConfig(1).parameters, script)
    slipped = ResolverFault.SLIPPED
    assert list(pins["out_fault"][pins["out_valid"] == 1]) == [0, 0, 0, *[slipped] * 4, 0]


def carrier(play, clocks, periods, edges=()):
    script = Script()
    for clock in edges:
        script.idle(clock - script.clocks)
        script.pulse("sync")
    script.idle(periods * clocks - script.clocks)
    pins = play("sincos_resolver_carrier", {"CLOCKS": clocks, "SAMPLES": 24}, script)
    return pins, np.flatnonzero(pins["convert"] & pins["firsts"])


@on_icarus
def test_the_excitation_is_a_sine_and_the_conversions_divide_it(play):
    pins, starts = carrier(play, 5000, 3)
    assert set(np.diff(starts)) == {5000}
    period = slice(*starts[:2])
    assert np.flatnonzero(pins["convert"][period]) == pytest.approx(
        np.arange(24) * 5000 / 24, abs=1
    )
    spectrum = np.fft.rfft(pins["excitation"][period]) / 2500
    assert spectrum[1] == pytest.approx(-7j / 16, abs=0.003)
    assert np.max(np.abs(spectrum[2:60])) < 0.002


@pytest.mark.parametrize(("pwm", "first_edge"), [(1025, 1036), (1023, 1040), (512, 530)])
def test_the_carrier_slips_to_the_pwm_and_follows_it(play, pwm, first_edge):
    edges = np.arange(first_edge, 24 * 1024, pwm)
    pins, starts = carrier(play, 1024, 24, edges)
    assert np.all(np.abs(np.diff(starts) - 1024) <= 2)
    assert set(starts[-3:] - 4) <= set(edges) and pins["synced"][-1]
    assert not pins["synced"][starts[3]]
    assert set(np.add.reduceat(pins["convert"], starts)[:-1]) == {24}


@pytest.mark.parametrize("sim", ["icarus"])
@pytest.mark.parametrize(
    "parameters",
    [
        {"ADC_BITS": 19},
        {"SAMPLES": 7},
        {"SAMPLES": 65},
        {"CARRIER_CLOCKS": 383},
        {"CARRIER_CLOCKS": 10000, "SAMPLES": 2},
        {"ADC_PIPELINED": 2},
    ],
    ids=str,
)
def test_an_illegal_parameter_is_named(play, parameters):
    with pytest.raises(ToolError) as failure:
        play("sincos_resolver", parameters, Script())
    assert f"sincos_error_{next(iter(parameters))}_must" in failure.value.output


def test_chunks_change_nothing():
    resolver = replace(Resolver(), samples_per_period=20)
    codes = resolver.sample(np.arange(2000) / 300)
    whole = ResolverModel(ResolverConfig(20)).run(codes.sin, codes.cos)
    model = ResolverModel(ResolverConfig(20))
    parts = [model.run(codes.sin[n : n + 37], codes.cos[n : n + 37]) for n in range(0, 2000, 37)]
    for name, row in whole.items():
        assert np.array_equal(row, np.concatenate([part[name] for part in parts]))
