"""sincos_resolver under pyuvm: every fault, from its own carrier and from a drive's peaks."""

from dataclasses import replace
from math import radians

import pytest

from sincos_models.judging.expectations import always, at_most
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.resolver.config import ResolverConfig
from sincos_models.signal.defects import Stuck
from sincos_models.signal.encoder import Index
from sincos_models.signal.motion import Steady
from sincos_models.signal.resolver import Resolver
from sincos_tb.uvm.resolver import LOSES_A_SAMPLE

SLOW = pytest.mark.slow


def every_fault(config, rng):
    def shifted(degrees):
        shift = 0 if config.at_peaks else radians(degrees)
        return replace(sound, shift_sin=shift, shift_cos=shift)

    def turn(periods, way=1):
        return Steady(way * speed, periods * config.samples)

    sound = Resolver(samples_per_period=config.samples, noise=1, lines=2, index=Index())
    speed = 1 / (rng.uniform(10, 12) * config.samples)
    right, flagged = (at_most("peak", 0.2),), (always("sticky"),)
    steps = (
        Step(turn(68 * config.stride // config.samples), "starts", right),
        Step(turn(4), "no excitation", flagged, defect=Stuck(0, 0)),
        Step(turn(22, -1), "returns, with another shift", right, shifted(-rng.uniform(35, 75))),
        Step(turn(1, -1), "at a rail", flagged, defect=Stuck(sin=1)),
        Step(turn(9, -1), "off the rail", right),
        Step(turn(2), LOSES_A_SAMPLE, flagged),
        Step(turn(20), "a small shift", right, shifted(rng.uniform(-25, 25))),
    )
    return Scenario("faults", shifted(rng.uniform(35, 75)), steps, start=rng.random())


@pytest.mark.parametrize(
    ("sim", "config"),
    [
        ("icarus", ResolverConfig(8, carrier_clocks=197, adc_pipelined=True)),
        pytest.param("icarus", ResolverConfig(2), marks=SLOW),
        pytest.param("verilator", ResolverConfig(16, carrier_clocks=400), marks=SLOW),
        ("verilator", ResolverConfig(2)),
    ],
    ids=["icarus-mixer", "icarus-peaks", "verilator-mixer", "verilator-peaks"],
)
def test_every_fault(simulate, config, rng):
    arguments = config, every_fault(config, rng)
    simulate(
        "sincos_resolver", config.parameters, module="sincos_tb.uvm.resolver", arguments=arguments
    )
