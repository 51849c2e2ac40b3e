"""A wrapper that puts the model's expectation and the true angle into a core's wave dump.

It has the core's ports, and further inputs that come with each sample. It holds those back until
the sample reaches each stage, so that in the dump they change on the same clock as the RTL.
"""

from dataclasses import replace

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined
from numpy.typing import ArrayLike

from sincos_models.core import Signals
from sincos_tb.pinout import Pinout, Port

PROBE = "sincos_probe"
TEMPLATES = Environment(
    loader=PackageLoader("sincos_tb"),
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    keep_trailing_newline=True,
)


def probed(core: Pinout) -> Pinout:
    """The pinout of the wrapper round `core`, with its source."""
    angle_bits = core.signals["out_angle"].bits
    expectations = [port._replace(name=f"expect_{port.name}") for port in core.signals.values()]
    wrapper = replace(
        core,
        module=PROBE,
        parameters={},
        samples=(*core.samples, *expectations, Port("expect_true_angle", angle_bits)),
        status=(*core.status, Port("first_difference_ns", 48)),
    )
    source = TEMPLATES.get_template("probe.v.j2").render(core=core, wrapper=wrapper)
    return replace(wrapper, extra_sources={f"{PROBE}.v": source})


def expectation_inputs(core: Pinout, expected: Signals, true_position: ArrayLike) -> Signals:
    """The wrapper's further inputs. A true position, in lines, may be NaN where it is unknown."""
    turn = 1 << core.signals["out_angle"].bits
    angle = np.round(np.nan_to_num(true_position) % 1 * turn).astype(np.int64) % turn
    inputs = {f"expect_{name}": expected[name] for name in core.signals}
    return inputs | {"expect_true_angle": angle}
