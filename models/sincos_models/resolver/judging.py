"""A resolver's scenario, through a demodulator and a core, against the true angle."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import Core
from sincos_models.cores.formats import Ellipse
from sincos_models.judging.evaluate import Verdict, evaluate
from sincos_models.judging.scenario import CHUNK, Scenario
from sincos_models.resolver.config import PAIR_BITS, Demodulator, ResolverConfig
from sincos_models.signal.encoder import Samples
from sincos_models.signal.motion import rest
from sincos_models.signal.resolver import Resolver


def builds(scenario: Scenario) -> tuple[ResolverConfig, CoreConfig]:
    resolver = scenario.encoder
    assert isinstance(resolver, Resolver)
    front = ResolverConfig(round(resolver.samples_per_period), resolver.adc_bits)
    return front, replace(scenario.config, adc_bits=PAIR_BITS)


def demodulated(
    scenario: Scenario, demodulator: Demodulator, size: int = CHUNK
) -> Iterator[tuple[int, Samples]]:
    """The pairs that each step brings out, beside the truth at the instants that they describe."""
    config, taken = demodulator.config, 0
    truth = np.empty((1 + len(Ellipse._fields), 0))
    for number, samples in scenario.chunks(size):
        pairs = demodulator.run(samples.sin, samples.cos, index=samples.index)
        truth = np.hstack([truth[:, -config.window :], [samples.position, *samples.ellipse]])
        taken += len(samples)
        if len(pairs["last"]):
            known = np.arange(taken - truth.shape[1], taken)
            position, *ellipse = (np.interp(pairs["last"] - config.delay, known, r) for r in truth)
            codes = pairs["out_sin"], pairs["out_cos"], pairs["out_index"]
            yield number, Samples(*codes, position, Ellipse(*ellipse), PAIR_BITS)


def evaluate_resolver(scenario: Scenario, demodulator: Demodulator, core: Core) -> Verdict:
    """Both are `builds(scenario)`, and the demodulator is fresh from reset."""
    pairs = list(demodulated(scenario, demodulator))

    @dataclass(frozen=True)
    class Demodulated(Scenario):
        """Its legs only count the pairs."""

        def chunks(self, size: int = CHUNK) -> Iterator[tuple[int, Samples]]:
            return iter(pairs)

    steps = tuple(
        replace(step, leg=rest(sum(len(part) for own, part in pairs if own == number)))
        for number, step in enumerate(scenario.steps)
    )
    verdict = evaluate(replace(Demodulated(**vars(scenario)), steps=steps), core)
    return replace(verdict, scenario=scenario)
