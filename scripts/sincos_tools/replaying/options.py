"""The choices of one replay, checked against each other and against a loaded calibration."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from difflib import get_close_matches
from math import isfinite
from numbers import Real
from pathlib import Path

from sincos_models.cores.config import ADC_BITS_RANGE, CoreConfig
from sincos_models.cores.formats import skew_word
from sincos_models.cores.settings import Settings
from sincos_tools.calibration import Calibration
from sincos_tools.errors import LARGEST, SMALLEST, InputError
from sincos_tools.scaling import CODE_BITS_RANGE, MOST_MIX

CORES = ("cordic", "hec", "ihec")
SIMS = ("verilator", "icarus", "model", "ghdl")
REF_UNITS = ("lines", "turns", "degrees", "radians", "counts", "millimetres")
DEFAULT_WAVES = (0, 10_000)
_AT_ONCE = "with comparators, both channels must be sampled at once"


@dataclass(frozen=True)
class ReplayOptions:
    """Each field is the `sincos replay` flag of the same name; `settings` is `--set`."""

    core: str = "hec"
    sim: str = "verilator"
    codes: bool = False
    adc_bits: int | None = None
    lines: int | None = None
    nodes: int | None = None
    harmonics: bool = False
    freeze: bool = False
    settings: Mapping[str, int] = field(default_factory=dict)
    index_level: float | None = None
    ref_unit: str | None = None
    load_cal: Path | None = None
    save_cal: Path | None = None
    output: Path | None = None
    report: Path | None = None
    waves: Path | None = None
    waves_range: tuple[int, int] = DEFAULT_WAVES
    ref_per_line: float | None = None
    mix: float | str | None = None
    skew: float | str | None = None
    design: Path | None = None
    linearize: bool = False
    resolver: bool = False

    def __post_init__(self) -> None:
        for name in ("load_cal", "save_cal", "output", "report", "waves", "design"):
            if (path := getattr(self, name)) is not None:
                object.__setattr__(self, name, Path(path))
        for flag, value, choices in (
            ("--core", self.core, CORES + ("design",) * bool(self.design)),
            ("--sim", self.sim, SIMS),
            ("--ref-unit", self.ref_unit or REF_UNITS[0], REF_UNITS),
        ):
            if value not in choices:
                raise InputError(f"{flag} must be one of {', '.join(choices)}, not {value!r}")
        if self.sim == "ghdl" and not self.design:
            raise InputError("--sim ghdl is for a --design in VHDL")
        if self.core == "cordic" and (self.load_cal or self.save_cal):
            raise InputError("--core cordic has no calibration to load or save")
        if self.waves and self.sim == "model":
            raise InputError("--waves needs the RTL: choose --sim verilator or --sim icarus")
        if not 0 <= self.waves_range[0] < self.waves_range[1]:
            raise InputError("--waves-range must be FIRST:END with 0 <= FIRST < END")
        if self.index_level is not None and not isfinite(self.index_level):
            raise InputError(f"--index-level must be a finite number, not {self.index_level}")
        if self.ref_per_line is not None and not SMALLEST < abs(self.ref_per_line) < LARGEST:
            raise InputError(
                f"--ref-per-line must be {SMALLEST:g} to {LARGEST:g} "
                f"either way, not {self.ref_per_line}"
            )
        _check_number_or_auto("--mix", self.mix, MOST_MIX, "degrees")
        _check_number_or_auto("--skew", self.skew, 1, "sample")
        if self.core == "cordic" and (self.skew or self.settings.get("skew")):
            raise InputError("--core cordic cannot remove skew")
        if self.core == "cordic" and self.linearize:
            raise InputError("--core cordic has no line table for --linearize")
        if self.codes and not CODE_BITS_RANGE[0] <= self.code_bits <= CODE_BITS_RANGE[1]:
            raise InputError("--adc-bits must be {} to {} with --codes".format(*CODE_BITS_RANGE))
        known = [port.name for port in fields(Settings)]
        for name in self.settings.keys() - known:
            similar = get_close_matches(name, known, n=3) or known
            raise InputError(f"--set: there is no setting {name!r}; there are {', '.join(similar)}")

    @property
    def code_bits(self) -> int:
        return CoreConfig.adc_bits if self.adc_bits is None else self.adc_bits

    @property
    def _given_skew(self) -> int | None:
        is_number = self.skew not in (None, "auto")
        return skew_word(float(self.skew or 0)) if is_number else self.settings.get("skew")

    def with_calibration(self, calibration: Calibration) -> "ReplayOptions":
        """Take from the calibration what was left open, and refuse what contradicts it."""
        name = f"calibration {self.load_cal}"
        if calibration.core != self.core:
            raise InputError(f"{name} is for --core {calibration.core}, not {self.core}")
        for what, saved, given in (
            ("{} lines", calibration.lines, self.lines),
            ("{} nodes", calibration.nodes or None, self.nodes or None),
            ("index_phase {}", calibration.index_phase, self.settings.get("index_phase")),
            ("a skew setting of {}", calibration.skew or None, self._given_skew),
        ):
            if None not in (saved, given) and saved != given:
                raise InputError(f"{name} is for {what.format(saved)}, not {given}")
        saved_bits = calibration.scaling.code_bits if self.codes else calibration.adc_bits
        adc_bits = saved_bits if self.adc_bits is None else self.adc_bits
        if not saved_bits:
            raise InputError(f"{name} was learned behind a scaling; load it without --codes")
        if self.codes and adc_bits != saved_bits:
            raise InputError(f"{name} is for {saved_bits}-bit codes, not {adc_bits}")
        if self.mix is not None:
            raise InputError(f"{name} decides the mix; load it without --mix")
        if self.harmonics and calibration.line_table and not calibration.harmonics:
            raise InputError(f"{name} removes harmonics with a table; load it without --harmonics")
        relearning = {"freeze": int(self.freeze)} if self.linearize else {}
        return replace(
            self,
            adc_bits=adc_bits,
            lines=calibration.lines or self.lines,
            nodes=calibration.nodes,
            harmonics=self.harmonics or calibration.harmonics,
            settings={**calibration.settings, **relearning, **self.settings},
        )

    def check_for_quarters(self) -> None:
        for flag, is_given, reason in (
            ("--resolver", self.resolver, "a resolver has no comparators"),
            ("--design", self.design, "a design has no input for the count"),
            ("--core cordic", self.core == "cordic", "it has no input for the count"),
            ("--skew", self.skew, _AT_ONCE),
            ("a skew setting, from --set or --load-cal", self.settings.get("skew"), _AT_ONCE),
        ):
            if is_given:
                raise InputError(f"--quarters cannot go with {flag}: {reason}")

    def config(self, has_index: bool, comparators: bool = False) -> CoreConfig:
        """The build. For the CORDIC alone, only its widths count."""
        if self.core == "ihec" and self.lines is None:
            raise InputError("--core ihec needs --lines N, the signal periods in one revolution")
        low, high = ADC_BITS_RANGE
        try:
            config = CoreConfig(
                core="ihec" if self.core == "ihec" else "hec",
                adc_bits=min(max(self.code_bits, low), high) if self.codes else self.code_bits,
                lines=1 if self.lines is None else self.lines,
                nodes=self.nodes or 0,
                harmonics=self.harmonics,
                skew=bool(self.settings.get("skew")),
                line_table=self.linearize,
                comparators=comparators,
            )
        except ValueError as error:
            flag, _, rest = str(error).partition(" ")
            raise InputError(f"--{flag.replace('_', '-')} {rest}") from error
        # Equal hardware shares one cached build; only an index or comparators need HEC's LINES.
        if not config.has_table:
            return replace(config, nodes=0, lines=config.lines if has_index or comparators else 1)
        automatic = replace(config, nodes=0)
        return automatic if automatic.table_nodes == config.table_nodes else config

    def core_settings(self, index_phase: int | None = None) -> Settings:
        chosen = {"freeze": int(self.freeze), "harmonic_enable": int(self.harmonics)}
        if index_phase is not None:
            chosen["index_phase"] = index_phase
        if self.settings.get("harmonic_enable") and not self.harmonics:
            raise InputError("--set harmonic_enable needs the core built with --harmonics")
        try:
            return Settings(**{**chosen, **self.settings})
        except ValueError as error:
            raise InputError(f"--set {error}") from error


def _check_number_or_auto(flag: str, value: float | str | None, most: float, unit: str) -> None:
    if value not in (None, "auto") and not (isinstance(value, Real) and abs(float(value)) <= most):
        raise InputError(f"{flag} must be auto, or {-most} to {most} {unit}, not {value!r}")
