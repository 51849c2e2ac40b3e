"""A wrapper that puts the model's expectation and the true angle into a core's wave dump.

It has the core's ports, and further inputs that come with each sample. It holds those back until
the sample reaches each stage, so that in the dump they change on the same clock as the RTL.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.cores.core import Signals
from sincos_tb.mismatch import TABLE_PLACE
from sincos_tb.pinout import LINE_BITS, Pinout, Port
from sincos_tb.templates import render

PROBE = "sincos_probe"


def table_place_ports(core: Pinout) -> list[Port]:
    """Where a sample is in the table, as `mismatch.run_model` gives it; none without a table."""
    has_table = any(port.name == "load_table" for port in core.controls)
    return [Port(name, LINE_BITS) for name in TABLE_PLACE if has_table]


def probed(core: Pinout) -> Pinout:
    """The pinout of the wrapper round `core`, with its source."""
    angle_bits = core.signals["out_angle"].bits
    expectations = [port._replace(name=f"expect_{port.name}") for port in core.signals.values()]
    expectations += [port._replace(name=f"expect_{port.name}") for port in table_place_ports(core)]
    expectations += [Port("expect_true_angle", angle_bits), Port("expect_truth_known")]
    wrapper = replace(
        core,
        module=PROBE,
        parameters={},
        samples=(*core.samples, *expectations),
        status=(*core.status, Port("first_difference_ns", 48)),
    )
    source = render("probe.v", core=core, wrapper=wrapper, places=table_place_ports(core))
    return replace(wrapper, extra_sources={f"{PROBE}.v": source})


def expectation_inputs(core: Pinout, expected: Signals, true_position: ArrayLike) -> Signals:
    """The wrapper's further inputs. A true position, in lines, may be NaN where it is unknown."""
    turn = 1 << core.signals["out_angle"].bits
    angle = np.round(np.nan_to_num(true_position) % 1 * turn).astype(np.int64) % turn
    known = np.isfinite(true_position).astype(np.int64)
    names = [*core.signals, *(port.name for port in table_place_ports(core))]
    inputs = {f"expect_{name}": expected[name] for name in names}
    return inputs | {"expect_true_angle": angle, "expect_truth_known": known}
