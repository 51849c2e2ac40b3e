"""Random programs on the native harness: every stage bit-true, from a random initial state."""

import pytest

from sincos_models.cores.config import CoreConfig
from sincos_tb.program_check import check_program
from sincos_tb.stimulus.random_program import random_program

STANDARD = {
    "hec": CoreConfig("hec"),
    "hec-harmonics": CoreConfig("hec", lines=32, harmonics=True),
    "ihec-32": CoreConfig("ihec", lines=32),
    "ihec-2048": CoreConfig("ihec", lines=2048),
}
UNUSUAL = {
    "hec-narrow": CoreConfig("hec", 10, 12, 18, lines=3, harmonics=True),
    "hec-wide": CoreConfig("hec", 18, 22, 48, lines=65536, harmonics=True),
    "ihec-1": CoreConfig("ihec", 12, 16, 24, lines=1),
    "ihec-2": CoreConfig("ihec", 10, 12, 18, lines=2),
    "ihec-7": CoreConfig("ihec", 16, 20, lines=7, harmonics=True),
    "core": CoreConfig("hec", top="core"),
    "ihec-coarse": CoreConfig("ihec", 18, 22, 48, lines=50, nodes=6, harmonics=True),
}
# Each at the least spacing at which a part of it folds.
FOLDED = {
    "hec-32-clocks": CoreConfig("hec", sample_clocks=32),
    "ihec-6-clocks": CoreConfig("ihec", lines=32, harmonics=True, sample_clocks=6),
}
FOLDED_TOO = {
    "hec-5-clocks": CoreConfig("hec", lines=4, sample_clocks=5),
    "hec-19-clocks": CoreConfig("hec", lines=4, harmonics=True, sample_clocks=19),
    "hec-wide-34-clocks": CoreConfig("hec", 18, 22, 48, harmonics=True, sample_clocks=34),
    "tables-42-clocks": CoreConfig(
        "ihec", lines=7, skew=True, line_table=True, revolution_nodes=16, sample_clocks=42
    ),
}
LARGEST = {"ihec-65536": CoreConfig("ihec", lines=65536)}


def builds(configs, sim, samples, *marks):
    return [
        pytest.param(config, sim, samples, id=f"{sim}-{name}-{samples}", marks=marks)
        for name, config in configs.items()
    ]


@pytest.mark.parametrize(
    ("config", "sim", "samples"),
    builds(STANDARD, "verilator", 500_000)
    + builds(FOLDED, "verilator", 60_000)
    + builds(UNUSUAL, "icarus", 1200)
    + builds(FOLDED_TOO, "icarus", 400)
    + builds(FOLDED | FOLDED_TOO, "verilator", 300_000, pytest.mark.slow)
    + builds(STANDARD | UNUSUAL | LARGEST, "verilator", 2_000_000, pytest.mark.slow),
)
def test_random_program_matches_the_model(config, sim, samples, rng, seed, waves_file):
    program = random_program(config, rng, samples, longest=min(4000, samples // 4))
    assert check_program(config, program, sim, seed, waves_file) >= samples
