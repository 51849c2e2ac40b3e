"""The five learning rates of the global parameters, taken as one."""

from dataclasses import replace

from sincos_models.cores.formats import TABLE_PARAMETERS
from sincos_models.cores.settings import Settings

FASTEST_PER_SAMPLE = 6  # above this code, the loop's delay makes the paper's law unstable


def with_rates(settings: Settings, code: int) -> Settings:
    return replace(settings, **{f"rate_{name}": code for name in TABLE_PARAMETERS})


def paper_rate(code: int) -> float:
    """The paper's lambda * dt that a rate code stands for in per_sample mode."""
    return 2.0 ** (min(code, FASTEST_PER_SAMPLE) - 13)
