import os
from functools import partial
from pathlib import Path

import pytest
from filelock import FileLock

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core_model import CoreModel
from sincos_tb.backends import block


@pytest.fixture(scope="session", autouse=True)
def _compile_the_model_once(worker_id, tmp_path_factory):
    """The other workers wait, and then find it in numba's cache."""
    if worker_id != "master":
        with FileLock(tmp_path_factory.getbasetemp().parent / "numba.lock"):
            CoreModel(CoreConfig()).run([0], [0])


@pytest.fixture
def play(sim, seed, waves_file):
    """`block.play` with the simulator, seed and waves that this test is run with."""
    return partial(block.play, sim=sim, seed=seed, waves=waves_file)


@pytest.fixture
def shared():
    """`shared("data/name")` is that file in the folder $SINCOS_SHARED, or else skips the test."""

    def find(name):
        folder = os.environ.get("SINCOS_SHARED")
        if not folder:
            pytest.skip(f"SINCOS_SHARED names no folder to take {name} from")
        if not Path(folder).is_dir():
            pytest.fail(f"SINCOS_SHARED is {folder}, which is not a folder")
        if not Path(folder, name).exists():
            pytest.skip(f"no {name} in {folder}")
        return Path(folder, name)

    return find
