"""The runs behind the paper's figures 5, 6, 8 and 9."""

from sincos_models.cores.config import CoreConfig, CoreName
from sincos_models.cores.rates import paper_rate, with_rates
from sincos_models.cores.settings import Settings
from sincos_models.judging.paper import PaperHec, PaperIhec
from sincos_models.judging.track import Track
from sincos_models.signal.encoder import Encoder, Samples
from sincos_models.signal.motion import positions, travel
from sincos_models.signal.presets import BENCH, BENCH_SAMPLES_PER_LINE, PAPER
from sincos_tb.backends import open_core

PACE = 256  # samples per line; the paper's IHEC needs a whole number
RATE_CODE = 6  # lambda * dt = 1/128, so lambda is 2 a line
ITERATIONS = 6

UNCORRECTED = "uncorrected"
PAPER_HEC = "paper's HEC"
PER_SAMPLE = "sincos_hec, per_sample"
CORE_HEC = "sincos_hec"
PAPER_IHEC = "paper's IHEC"
CORE_IHEC = "sincos_ihec"

Tracks = dict[str, Track]  # by method


def _turning(encoder: Encoder, revolutions: int, pace: float) -> Samples:
    """From angle 0 forward, or backward to it."""
    start = max(0, -revolutions) * encoder.lines
    return encoder.sample(positions(travel(revolutions * encoder.lines, pace), start=start))


def _on_core(
    sim: str, name: CoreName, lines: int, settings: Settings, samples: Samples, practice: int = 0
) -> Track:
    """`practice` runs of the same samples come first; they must span whole revolutions."""
    config = CoreConfig(name, lines=lines if name == "ihec" else 1)
    with open_core(config, settings, sim=sim) as core:
        for _ in range(practice):
            core.run(samples.sin, samples.cos)
        return Track.of_core(core, samples)


def _hec_tracks(sim: str, samples: Samples, code: int) -> Tracks:
    per_sample = with_rates(Settings(per_sample=1), code)
    return {
        PAPER_HEC: Track.of_paper(PaperHec(paper_rate(code)), samples),
        PER_SAMPLE: _on_core(sim, "hec", 1, per_sample, samples),
        CORE_HEC: _on_core(sim, "hec", 1, Settings(), samples),
    }


def tracking(sim: str, direction: int) -> Tracks:
    """Figure 5: HEC over two revolutions of 32 lines, from nominal values."""
    return _hec_tracks(sim, _turning(PAPER, 2 * direction, PACE), RATE_CODE)


def motor_bench(sim: str, direction: int) -> Tracks:
    """Figure 6: HEC in the first revolution of 2048 lines, and IHEC in the fifth."""
    samples = _turning(BENCH, direction, BENCH_SAMPLES_PER_LINE)
    tracks = {
        PAPER_HEC: Track.of_paper(PaperHec(paper_rate(RATE_CODE - 2)), samples),
        CORE_HEC: _on_core(sim, "hec", 1, Settings(), samples),
        CORE_IHEC: _on_core(sim, "ihec", BENCH.lines, Settings(), samples, practice=4),
    }
    return {name: track[::47] for name, track in tracks.items()}


def comparison(sim: str, direction: int) -> Tracks:
    """Figures 8 and 9: three revolutions, each IHEC after six passes over the disc."""
    samples = _turning(PAPER, 3 * direction, PACE)
    ihec = PaperIhec(3 * PAPER.lines, PACE, closed=False)
    for _ in range(ITERATIONS):
        Track.of_paper(ihec, samples)
    return {
        UNCORRECTED: Track.uncorrected(samples),
        **_hec_tracks(sim, samples, RATE_CODE),
        PAPER_IHEC: Track.of_paper(ihec, samples),
        CORE_IHEC: _on_core(sim, "ihec", PAPER.lines, Settings(), samples, ITERATIONS // 3),
    }


def middle_revolution(track: Track) -> Track:
    """Of `comparison`: the one that neither the start nor the ends of the record disturb."""
    revolution = PAPER.lines * PACE
    return track[revolution : 2 * revolution]
