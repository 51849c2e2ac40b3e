"""An update: what is learned from one sample, on its way back to the parameters."""

import numpy as np

from sincos_models.blocks.fixed import record

PHASE_BITS = 6
LEVEL_FRACTION = 10
CHANGE_FRACTION, MOST_CHANGE = 11, 511  # of the level's change per line
RING = 64
READ_SAMPLES = 2  # from the queue to the gradient
STEP_SAMPLES = 4  # from the gradient to the accumulators

# sincos_update describes the first three rows. The learner fills in the last.
UPDATE = record(
    "take closes line done by_distance sample reacquire to_nominal tracking "
    "error level closure slope first_phase second_phase brisk fast slow aliased speed_step "
    "run skip weight backward position "
    "learn trains_delay unsteady exponent_sin exponent_cos",
    products=(np.int64, 5),
    steps=(np.int64, 5),
)
NO_UPDATE = RING  # the row past the ring stays empty, and stands in for a cancelled update
