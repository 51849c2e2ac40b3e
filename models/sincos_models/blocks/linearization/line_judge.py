"""sincos_line_judge: try what stands out of a pass, and keep it if it shrinks the residual."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record
from sincos_models.blocks.linearization.line_average import LONGEST
from sincos_models.blocks.linearization.pacer import OCTAVE, SAME_SPEED
from sincos_models.cores.formats import LINE_NODES

NEGLIGIBLE, SMALL = 2, 16  # sizes in 2^-18 line: 0.003 and 0.022 degrees
FINE, CONCLUSIVE = 2, 4  # lengths of a pass: 16 and 64 lines
WHOLE, HALF, PROBE = range(3)  # how often a step is halved

LINE_JUDGE = record(
    "length on_trial confirming proven halvings before before_duration finished settled best "
    "loaded zeros undoing warm"
)


@register_jitable
def is_coarse(state: Record) -> bool:
    return bool(state.length < FINE)


@register_jitable
def is_overruled(state: Record, duration: int) -> bool:
    """The table has settled at a higher speed, where cogging and a speed loop do less."""
    return bool(state.settled and duration - state.best > SAME_SPEED)


@register_jitable
def start_over(state: Record) -> None:
    """What comes next cannot be compared. A step of a proven kind stays, a probe must wait."""
    state.length = FINE if state.settled or state.loaded else 0
    state.on_trial = state.on_trial and not state.proven
    # A settled table learns at no lower speed, and a speed loop does less at a higher one.
    state.proven = state.proven and state.settled
    state.finished = state.warm = False


def note_word(state: Record, word: int) -> None:
    """A table of zeros is no calibration."""
    state.loaded = word != 0 or (state.loaded and state.zeros != LINE_NODES - 1)
    state.zeros = 0 if word else (state.zeros + 1) % LINE_NODES
    state.on_trial = state.confirming = state.settled = state.before_duration = 0


@register_jitable
def judge_pass(state: Record, size: int, peak: int, duration: int) -> tuple[bool, bool]:
    """Whether to make this pass's step, and whether to undo the last one."""
    coarse = is_coarse(state)
    stands_out = size > peak >> 2 >> state.length >> coarse and size >= NEGLIGIBLE
    before, slowing = state.before, duration - state.before_duration
    drop = before - size
    margin = (before >> 2) + (before >> 4)
    smaller, shrunk, grown = drop > before >> 4, drop > margin, ~drop > margin
    # A speed loop hides more of the error at a lower speed, which is no success of a step.
    # Up to 16 samples a line, one sample more is no lower speed.
    comparable = slowing < 4 or duration <= 2 * OCTAVE or state.proven
    much_faster = slowing < -OCTAVE

    probing = state.on_trial and state.halvings == PROBE
    enough = shrunk if state.confirming else smaller and (stands_out or not probing)
    kept = state.on_trial and enough and comparable
    undo = bool(state.on_trial and not kept)
    wanted = (state.warm or not state.settled) and (grown or not state.finished)
    step = bool(stands_out and wanted and not (undo or state.loaded))
    # Cogging changes with the speed, and an error of the table does not.
    refuted = state.loaded and stands_out and much_faster and not (shrunk or grown)

    if (step and not probing) or (state.loaded and (slowing > 0 or much_faster)):
        state.before, state.before_duration = size, duration
    if kept:
        state.proven, state.confirming = state.proven or state.confirming, probing
    if step:
        whole = kept and shrunk and not probing
        state.halvings = PROBE if not (probing or state.proven) else WHOLE if whole else HALF
    if size < SMALL or state.length >= CONCLUSIVE or (state.proven and not coarse) or refuted:
        state.best = min(state.best, duration) if state.settled else duration
        state.settled = True
    state.on_trial, state.finished = step, not step and state.length == LONGEST
    state.undoing, state.loaded = undo, state.loaded and not refuted
    state.length += state.warm and not step and state.length != LONGEST
    state.warm = True  # the first pass may still have held the loop's transient
    return step, undo


@register_jitable
def undo_probe(state: Record) -> bool:
    """After a fade: whether that undid the step which was to confirm a probe, so it goes too."""
    unconfirmed = bool(state.confirming and state.undoing)
    if unconfirmed:
        state.confirming, state.halvings = False, PROBE
    return unconfirmed
