"""sincos_core, one sample at a time: correct, angle, count, and the feedback."""

import hashlib
from collections.abc import Callable
from pathlib import Path

import numpy as np

from sincos_models.blocks.angle.count import COUNT, count_lines
from sincos_models.blocks.angle.quarter_count import QUARTER_COUNT, count_merged, count_quarters
from sincos_models.blocks.correction import correct, harmonic
from sincos_models.blocks.correction.skew import SKEW, remove_skew
from sincos_models.blocks.fixed import Record, Words, record, saturate
from sincos_models.blocks.learning import learner, observer
from sincos_models.blocks.learning.alias_watch import (
    ALIAS_WATCH,
    is_passed_over,
    note_lock,
    watch_aliases,
)
from sincos_models.blocks.learning.channel_delay import SPEED_TRACKER, track_speed
from sincos_models.blocks.learning.compose import compose_update
from sincos_models.blocks.learning.level_filter import CLOSURE, LEVEL_FILTER
from sincos_models.blocks.learning.schedule import is_settled
from sincos_models.blocks.learning.stride import STRIDE, pass_over, stride
from sincos_models.blocks.learning.supervisor import SUPERVISOR, supervise
from sincos_models.blocks.learning.update import PHASE_BITS, RING
from sincos_models.blocks.linearization import line_learner
from sincos_models.blocks.linearization.linearize import linearize, revolution_error
from sincos_models.blocks.monitoring.count_doubt import COUNT_DOUBT, doubt_count
from sincos_models.blocks.monitoring.input_monitor import INPUT_MONITOR, forget_path, monitor_input
from sincos_models.blocks.monitoring.radius_monitor import RADIUS_MONITOR, monitor_radius
from sincos_models.blocks.table import table, table_learner
from sincos_models.blocks.table.table_address import TABLE_ADDRESS, table_position
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.cordic import vector
from sincos_models.cores.core import stages
from sincos_models.cores.formats import RESIDUAL_FRACTION, STATUS_FLAGS, Fault
from sincos_models.cores.jit import cached_njit
from sincos_models.cores.settings import SETTINGS as _SETTINGS

SETTINGS = record(" ".join(_SETTINGS))
SIGNALS = [name for group in stages(CoreConfig("ihec", top="core")).values() for name in group]
SIGNALS = [name for name in SIGNALS if name.removeprefix("out_") not in STATUS_FLAGS]
SIGNALS += ["table_position"]  # no port has it; a failure report shows it
STATE = record(
    "now sticky",
    raw=INPUT_MONITOR,
    skew=SKEW,
    radius=RADIUS_MONITOR,
    count=COUNT,
    counted=QUARTER_COUNT,
    aliases=ALIAS_WATCH,
    doubt=COUNT_DOUBT,
    stride=STRIDE,
    supervisor=SUPERVISOR,
    level=LEVEL_FILTER,
    closure=CLOSURE,
    speed=SPEED_TRACKER,
    learner=learner.LEARNER,
    harmonic=harmonic.HARMONIC,
    address=TABLE_ADDRESS,
    node=table_learner.NODE_LEARNER,
    convergence=table.CONVERGENCE,
    line=line_learner.LINE_LEARNER,
)
_COUNT_DOUBTFUL, _INDEX_MISMATCH = int(Fault.COUNT_DOUBTFUL), int(Fault.INDEX_MISMATCH)


def _compile() -> Callable[..., None]:
    # numba's cache watches this file alone, but its key includes what the function closes over.
    package = Path(__file__).parents[1]
    sources = [*package.glob("blocks/**/*.py"), *package.glob("cores/*.py")]
    fingerprint = hashlib.sha256(b"".join(path.read_bytes() for path in sorted(sources)))
    source_hash = int.from_bytes(fingerprint.digest()[:7])

    @cached_njit(nogil=True)
    def run_samples(
        state: Record,
        build: Record,
        settings: Record,
        cordic: Words,
        updates: Record,
        harmonic_updates: Record,
        words: Record,
        nodes: Words,
        line_words: Words,
        revolution_words: Words,
        inputs: Words,
        signals: Words,
    ) -> None:
        """Fill each column of `signals`, in the order of SIGNALS, from one of `inputs`."""
        _ = source_hash
        raw, radius, count, counted = state.raw, state.radius, state.count, state.counted
        supervisor, address, schedule = state.supervisor, state.address, state.learner.schedule
        verdict, sweep = supervisor.verdict, supervisor.sweep
        aliases = state.aliases
        estimates = np.empty(5, np.int64)
        for sample in range(inputs.shape[1]):
            sin, cos, index = inputs[0, sample], inputs[1, sample], inputs[2, sample] != 0
            now = state.now
            update = updates[now % RING]
            monitor_input(raw, build, settings, sin, cos)
            if build.comparators:
                doubtful = state.doubt.doubtful != 0
                count_quarters(counted, build, settings, inputs[2, sample], raw.lost != 0, doubtful)
                if aliases.leaps:
                    forget_path(raw)
            if build.skew:
                sin, cos = remove_skew(state.skew, settings.skew, raw, sin, cos)

            for param in range(5):
                estimates[param] = observer.to_port(build, state.learner.accumulators[param])
            if build.nodes:
                word = words[now % table_learner.WORD_RING]
                table.commit_word(state.convergence, build, settings, nodes, word)
                update.position = table_position(
                    address, build, settings, raw, counted, sin, cos, index
                )
                address.unready |= aliases.leaps != 0
                if not address.waiting:
                    table.add_deviations(build, nodes, update.position, estimates)
            correct.keep_used_bits(build, estimates)
            table_active = state.learner.handover.table_active != 0
            for param in range(5):
                signals[param, sample] = estimates[param]

            y, x = correct.correct(build, estimates, sin, cos)
            polar_angle, polar_radius = vector(x, y, cordic)
            ripple_cos = harmonic.applied(state.harmonic, build, settings, 0)
            ripple_sin = harmonic.applied(state.harmonic, build, settings, 1)
            angle, residual = harmonic.remove_harmonic(
                build, ripple_cos, ripple_sin, estimates[correct.SHEAR], polar_angle, polar_radius
            )

            monitor_radius(radius, build, settings, residual)
            # While tracking, the radius judges a loop: the offsets may have been corrected.
            acquiring, doubt = supervisor.tracking == 0, state.doubt
            raw.broken = raw.stuck != 0 or (raw.loop.looping != 0 and acquiring)
            credible = not (
                raw.lost or raw.clipped or radius.low or radius.high or doubt.owed_turns
            )
            lost, unhome = raw.lost != 0, raw.broken != 0 and acquiring
            passed_over = is_passed_over(aliases)
            if build.comparators:
                count_merged(counted, count, build, angle, lost)
                watch_aliases(aliases, build, counted.step, counted.travel)
            else:
                pulse, doubtful = index and credible, doubt.doubtful != 0
                count_lines(count, build, settings, angle, lost, pulse, doubtful, unhome)
            doubt_count(doubt, raw, radius, count, supervisor)
            if passed_over:
                raw.repeated = True  # no line can be clean, so none is missed
                pass_over(state.stride)
            else:
                phase = angle >> (build.angle_bits - PHASE_BITS)
                stride(state.stride, build, phase, lost, residual)
            update.aliased = aliases.leaps != 0
            update.speed_step = track_speed(state.speed, count.step)
            limited, settled = correct.at_limit(settings, estimates), is_settled(schedule)
            supervise(
                supervisor,
                build,
                settings,
                raw,
                radius,
                count,
                state.stride,
                state.level,
                limited,
                settled,
                table_active,
            )
            fault = verdict.fault | _COUNT_DOUBTFUL * doubt.doubtful
            fault |= _INDEX_MISMATCH * (count.mismatch | address.mismatch)
            state.sticky |= fault

            # A table that is tied to the shaft must not learn at a place that may be wrong.
            placed = not (address.unready or (doubt.doubtful and count.homed))
            by_distance = table_active or not settings.per_sample
            compose_update(
                update,
                build,
                settings,
                supervisor,
                state.stride,
                state.level,
                state.closure,
                residual,
                by_distance,
                placed,
            )
            due = learner.learn(state.learner, build, settings, updates, now)
            note_lock(aliases, verdict.locked != 0, schedule.halvings)
            if build.nodes:
                table_learner.learn_node(state.node, build, due, words, now)
            steady = sweep.filled and not verdict.interrupted
            if build.harmonics:
                own = harmonic_updates[now % RING]
                inlier = steady and supervisor.tracking and not verdict.left_out
                own.phase = state.stride.phase
                own.error = saturate(state.level.deviation, build.signal_bits - 3)
                own.learn = harmonic.pick_harmonic_update(
                    state.harmonic,
                    bool(inlier and state.stride.moved),
                    sweep.done != 0,
                    own.phase >> 2,
                    count.speed,
                )
                harmonic.observe_harmonic(state.harmonic, build, settings, harmonic_updates, now)
            if steady and table_active and not settings.freeze:
                residual = state.level.level_free  # the level is no longer followed
            state.now += 1

            linearized = linearize(build, line_words, revolution_words, count)
            flags = (  # in the order of STATUS_FLAGS
                verdict.locked,
                count.homed,
                state.convergence.converged & table_active,
                int(line_learner.is_learning(state.line)),
                int(line_learner.is_settled(state.line)),
                verdict.overdue,
            )
            status = 0
            for bit, flag in enumerate(flags):
                status |= flag << bit
            results = (
                y,
                x,
                polar_angle,
                polar_radius,
                *linearized,
                residual >> (build.signal_bits - 2 - RESIDUAL_FRACTION),
                fault,
                ripple_cos,
                ripple_sin,
                status,
                update.position,
            )
            for row in range(5, signals.shape[0]):
                signals[row, sample] = results[row - 5]
            if len(line_words):
                shift = revolution_error(build, revolution_words, count)
                good = verdict.locked != 0 and not aliases.leaps
                line_learner.learn_line(
                    state.line, build, settings, line_words, shift, linearized[0], good
                )

    return run_samples


run_samples = _compile()
