"""The cores' RTL with waves: a model follows every call, to supply the expectation."""

from collections.abc import Iterable

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.cordic import CordicModel
from sincos_models.cores.core import Signals
from sincos_models.cores.core_model import CoreModel
from sincos_models.cores.formats import Parameters
from sincos_models.cores.settings import Settings
from sincos_tb.backends.device import Device, Row
from sincos_tb.backends.recorder import Recorder
from sincos_tb.backends.rtl import RtlCordic, RtlCore
from sincos_tb.mismatch import run_model


class RecordedCordic(RtlCordic):
    def __init__(self, device: Device, model: CordicModel, recorder: Recorder) -> None:
        super().__init__(device)
        self._model = model
        self._recorder = recorder

    def _stream(self, inputs: Signals, gaps: Row | None) -> Signals:
        return self._recorder.stream(inputs, self._model.run(*inputs.values()), gaps, False)


class RecordedCore(RtlCore):
    def __init__(
        self,
        device: Device,
        config: CoreConfig,
        settings: Settings,
        internals: bool,
        recorder: Recorder,
    ) -> None:
        super().__init__(device, config, settings, internals)
        self._model = CoreModel(config, settings)
        self._recorder = recorder

    def reset(self) -> None:
        super().reset()
        self._model.reset()

    def load(self, parameters: Parameters) -> None:
        super().load(parameters)
        self._model.load(parameters)

    def clear_faults(self, mask: int) -> None:
        super().clear_faults(mask)
        self._model.clear_faults(mask)

    def activate_table(self, anchor: int | None) -> None:
        super().activate_table(anchor)
        self._model.activate_table(anchor)

    def _access(self, requests: Iterable[tuple[int, int, int | None]]) -> list[int]:
        requests = list(requests)
        answers = super()._access(requests)
        for node, param, word in requests:
            if word is not None:
                self._model.write_word(node, param, word)
        return answers

    def _stream(self, inputs: Signals, gaps: Row | None) -> Signals:
        self._model.settings = self.settings
        expected = run_model(self._model, *inputs.values())
        return self._recorder.stream(inputs, expected, gaps, self._internals)
