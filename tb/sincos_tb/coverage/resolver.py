"""The bins of sincos_resolver. Each run of its bench must hit all those of its mode."""

from sincos_models.resolver.config import ResolverFault
from sincos_tb.coverage.groups import DIRECTIONS, QUADRANTS, Group

MODES = ("mixer", "peaks")

resolver_pair = Group("resolver_pair", mode=MODES, angle=QUADRANTS, direction=DIRECTIONS)
resolver_fault = Group(
    "resolver_fault",
    [("peaks", "unfound", None)],
    mode=MODES,
    fault=[str(fault.name).lower() for fault in ResolverFault],
    event=("raised", "ended"),
)
resolver_shift = Group(
    "resolver_shift", mode=MODES[:1], shift=("lagging", "within 30 deg", "leading")
)
