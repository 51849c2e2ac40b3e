"""The harness on GHDL. It speaks as the one on Icarus does, but can only `play`."""

from sincos_tb.backends.icarus import IcarusDevice
from sincos_tb.compilers import Sources, ghdl_command
from sincos_tb.pinout import Pinout


class GhdlDevice(IcarusDevice):
    """With `trace` the waves begin at power-up: GHDL cannot start them later."""

    _DUMP = "waves.vcd"  # its FST writer crashes on some signals

    def __init__(self, pinout: Pinout, sources: Sources | None, trace: bool) -> None:
        self._trace = trace
        super().__init__(pinout, sources)

    def _command(self, sources: Sources | None) -> list[str]:
        assert sources
        command = ghdl_command(sources, self._folder, self._files("bench.vhd"), "bench")
        waves = [
            "-gtrace=true",
            f"--vcd={self._folder / self._DUMP}",
            "--vcd-4states",
        ] * self._trace
        return [*command, f"-gfolder={self._folder}", *waves]
