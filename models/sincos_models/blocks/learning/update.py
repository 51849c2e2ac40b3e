"""An update: what is learned from one sample, on its way back to the parameters."""

import numpy as np

from sincos_models.blocks.fixed import record

PHASE_BITS = 6
LEVEL_FRACTION = 10
RING = 64
READ_SAMPLES = 2  # from the queue to the gradient
STEP_SAMPLES = 4  # from the gradient to the accumulators

# sincos_update describes the first two rows. The observer fills in the last.
UPDATE = record(
    "take line done steep by_distance sample disturbed reacquire to_nominal tracking fast slow "
    "error level first_phase second_phase run skip sloped changing weight backward position "
    "learn unsteady exponent_sin exponent_cos",
    products=(np.int64, 5),
    steps=(np.int64, 5),
)
NO_UPDATE = RING  # the row past the ring stays empty, and stands in for a cancelled update
