import pytest

from sincos_tb.drive import player


@pytest.fixture
def play(sim, seed, waves_file, tmp_path):
    """`player.play` with the simulator, seed and waves that this test is run with."""
    folder = waves_file.parent if waves_file else tmp_path
    return lambda *block: player.play(*block, folder, sim=sim, seed=seed, waves=bool(waves_file))
