"""sincos_correct and sincos_limit_monitor: the paper's equations 8 and 9, plus phase."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, Words, saturate, size
from sincos_models.cores.formats import PARAMETER_FRACTION

OFFSET_SIN, OFFSET_COS, GAIN_SIN, GAIN_COS, SHEAR = range(5)
GUARD = 2  # fraction bits of the sums, below those of the corrected signals
GAIN_FLOOR = 8  # 0.5, in 1/16
GAIN_CEILING = 224  # 14, in 1/16: leaves room for the table's share below 16


@register_jitable
def keep_used_bits(build: Record, estimates: Words) -> None:
    """Drop the bits of Q5.19 parameters that are finer than the multipliers take."""
    for param in range(5):
        fraction = build.signal_bits - (4 if param in (GAIN_SIN, GAIN_COS) else 2)
        fraction += GUARD * (param != SHEAR or not build.nodes)  # a table needs more range
        estimates[param] &= -1 << max(PARAMETER_FRACTION - fraction, 0)


@register_jitable
def _scale(build: Record, code: int, gain: int, fraction: int) -> int:
    """The gain's guard bits are worth few steps, so they need no multiplier."""
    place = PARAMETER_FRACTION - build.signal_bits + 4 - GUARD
    shift = PARAMETER_FRACTION + build.adc_bits - 1 - fraction
    product = code * (gain & -1 << (place + GUARD)) >> shift
    for bit in range(GUARD):
        product += (gain >> (place + bit) & 1) * (code >> (build.adc_bits - 3 - bit))
    return product


@register_jitable
def correct(build: Record, estimates: Words, sin: int, cos: int) -> tuple[int, int]:
    """Corrected sine and cosine, Q2.(signal_bits - 2)."""
    bits = build.signal_bits
    fraction = bits - 2 + GUARD
    x = _scale(build, cos, estimates[GAIN_COS], fraction)
    y = _scale(build, sin, estimates[GAIN_SIN], fraction)
    x -= estimates[OFFSET_COS] << fraction >> PARAMETER_FRACTION
    y -= estimates[OFFSET_SIN] << fraction >> PARAMETER_FRACTION
    x = saturate(x >> GUARD, bits)
    y -= x * estimates[SHEAR] >> (PARAMETER_FRACTION - GUARD)
    return saturate(y >> GUARD, bits), x


@register_jitable
def at_limit(settings: Record, estimates: Words) -> bool:
    offset = max(size(estimates[OFFSET_SIN]), size(estimates[OFFSET_COS]))
    gains = estimates[GAIN_SIN], estimates[GAIN_COS]
    return (
        offset >> (PARAMETER_FRACTION - 8) >= settings.limit_offset
        or size(estimates[SHEAR]) >> (PARAMETER_FRACTION - 8) >= settings.limit_shear
        or max(gains) >> (PARAMETER_FRACTION - 4) >= min(settings.limit_gain, GAIN_CEILING - 1)
        or min(gains) >> (PARAMETER_FRACTION - 4) <= GAIN_FLOOR
    )
