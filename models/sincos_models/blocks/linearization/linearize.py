"""sincos_linearize: subtracts the line table and the revolution table from a position."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, Words, signed
from sincos_models.cores.formats import LINE_FRACTION

WEIGHT_BITS = 16
GUARD_BITS = 2


@register_jitable
def interpolate(words: Words, position: int, span_bits: int) -> int:
    """The words, spread over 2^span_bits, at a position; with WEIGHT_BITS more fraction bits."""
    place = (position & (1 << span_bits) - 1) * len(words)
    node = place >> span_bits
    weight = (place - (node << span_bits)) << WEIGHT_BITS >> span_bits
    return (words[node] << WEIGHT_BITS) + (words[(node + 1) % len(words)] - words[node]) * weight


@register_jitable
def revolution_error(build: Record, words: Words, counted: Record) -> int:
    """With GUARD_BITS more than the angle. It counts only once the line is known."""
    if not (len(words) and (counted.homed or build.lines == 1)):
        return 0
    bits = build.angle_bits
    position = (counted.line << bits) + counted.angle
    error = interpolate(words, position, bits + build.revolution_span_bits)
    return error >> (build.revolution_fraction + WEIGHT_BITS - GUARD_BITS - bits)


@register_jitable
def linearize(
    build: Record, line_words: Words, revolution_words: Words, counted: Record
) -> tuple[int, int, int]:
    """The angle, count and line of `counted`, corrected. A table that is not built has no words."""
    bits = build.angle_bits
    extra = WEIGHT_BITS - GUARD_BITS - bits
    total = (counted.angle << GUARD_BITS) + 1 - revolution_error(build, revolution_words, counted)
    if len(line_words):
        total -= interpolate(line_words, counted.angle, bits) >> (LINE_FRACTION + extra)
    carry, angle = divmod(total >> GUARD_BITS, 1 << bits)
    count = signed(counted.count + carry, build.count_bits)
    return angle, count, (counted.line + carry) % build.lines
