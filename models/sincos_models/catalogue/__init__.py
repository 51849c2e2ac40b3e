"""Every scenario that the cores are held to."""

from sincos_models.catalogue import (
    accuracy,
    awkward,
    comparing,
    counting,
    found,
    hazards,
    linearizing,
    robustness,
    service,
    supervision,
    table,
)
from sincos_models.catalogue.variant import Variant
from sincos_models.judging.scenario import Scenario

_FAMILIES = (
    *accuracy.FAMILIES,
    *robustness.FAMILIES,
    *hazards.FAMILIES,
    *service.FAMILIES,
    *found.FAMILIES,
    *linearizing.FAMILIES,
    *table.FAMILIES,
    *supervision.FAMILIES,
    *counting.FAMILIES,
    *awkward.FAMILIES,
    *comparing.FAMILIES,
)


def catalogue(seed: int = 0) -> list[Scenario]:
    """Each case forward and backward.

    Seed 0 has the numbers that the targets state. Any other seed draws speeds, error sizes and
    start angles of the same kind, under the same names.
    """
    return [
        scenario
        for family in _FAMILIES
        for direction in (1, -1)
        for scenario in family(Variant(family.__name__, seed, direction))
    ]
