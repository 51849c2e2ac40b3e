"""What is synthesised, for which devices, and the targets it must meet."""

from dataclasses import dataclass, field, replace

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.cordic import CordicModel
from sincos_models.drive.axi import PARTS, axi_latency, axi_parameters
from sincos_models.drive.encoder import SMALL, SMALL_MHZ, core_config, encoder_latency
from sincos_models.resolver.config import ResolverConfig


@dataclass(frozen=True)
class Design:
    """A top module with its parameters."""

    name: str
    module: str
    parameters: dict[str, int]
    latency: int
    config: CoreConfig | None = None  # the correcting core inside, if there is one
    example: bool = False  # the module is in examples/, and only its cores' netlists are simulated

    @property
    def has_folded_table(self) -> bool:
        """Its gates need too many clocks for Icarus."""
        config = self.config
        return bool(config and config.sample_clocks > 1 and (config.has_table or config.line_table))

    @property
    def has_bench(self) -> bool:
        """The plain benches drive the tops around sincos_core, and read sincos_axi's stream."""
        plain = self.module not in ("sincos_core", "sincos_resolver") and not self.has_folded_table
        return plain and self.parameters.get("WITH_STREAM", 1) == 1


@dataclass(frozen=True)
class Device:
    name: str
    title: str
    family: str  # a key of cells.COSTS
    synthesis: str  # the Yosys command
    placement: tuple[str, ...]  # nextpnr's options; none if only area is measured
    clock_mhz: int = 100  # what nextpnr is asked for
    multiplier_sites: tuple[str, ...] = ()  # from left to right; none leaves them to nextpnr


@dataclass(frozen=True)
class Target:
    name: str
    fmax_mhz: float
    at_most: dict[str, int] = field(default_factory=dict)  # "latency", or a field of Area
    beyond: str | None = None  # the build whose LUTs come on top of that limit
    bitstream: bool = False  # iCE40 only: each placement must be packed too


@dataclass(frozen=True)
class Build:
    design: Design
    device: Device
    target: Target | None = None

    @property
    def name(self) -> str:
        return f"{self.design.name}-{self.device.name}"

    @property
    def simulated(self) -> bool:
        """Yosys has no model of the Xilinx block RAMs."""
        return self.device.family != "xilinx" and not self.design.example


def _core(name: str, config: CoreConfig) -> Design:
    return Design(name, config.module, config.parameters, config.latency, config)


def _axi(name: str, config: CoreConfig, without: tuple[str, ...] = ()) -> Design:
    return Design(name, "sincos_axi", axi_parameters(config, without), axi_latency(config), config)


CORDIC = Design("cordic", "sincos_cordic", CordicModel().parameters, CordicModel().latency)
CORDIC_FOLDED = replace(
    CORDIC, name="cordic-folded", parameters=CORDIC.parameters | {"SAMPLE_CLOCKS": 32}
)
HEC = _core("hec", CoreConfig("hec"))
HEC_HARMONICS = _core("hec-harmonics", CoreConfig("hec", harmonics=True))
HEC_SPACED = _core("hec", CoreConfig("hec", sample_clocks=20))
HEC_FOLDED = _core("hec-folded", CoreConfig("hec", sample_clocks=32))
IHEC_FOLDED = _core("ihec-folded", CoreConfig("ihec", lines=2048, sample_clocks=48))
HEC_COUNTED = _core("hec-comparators", CoreConfig("hec", lines=2048, comparators=True))
SIX_AXES = Design("six-axes", "sincos_six_axes", {"LINES": 1}, HEC_FOLDED.latency, example=True)
IHEC = _core("ihec", CoreConfig("ihec", lines=2048))
_WITH_TABLES = CoreConfig("hec", lines=2048, skew=True, line_table=True, revolution_nodes=256)
HEC_TABLES = _core("hec-tables", _WITH_TABLES)
TABLES_FOLDED = _core("hec-tables-folded", replace(_WITH_TABLES, sample_clocks=48))
AXI_BARE = _axi("axi-bare", CoreConfig("hec", lines=2048), without=PARTS)
AXI_HEC = _axi("axi-hec", CoreConfig("hec", lines=2048))
ENCODER = Design("encoder", "sincos_encoder", SMALL, encoder_latency(SMALL), core_config(SMALL))
RESOLVER_CONFIG = ResolverConfig(64, carrier_clocks=5000)
RESOLVER = Design(
    "resolver", "sincos_resolver", RESOLVER_CONFIG.parameters, RESOLVER_CONFIG.latency
)

_FOR_TIMING = ("--placer-heap-timingweight", "30", "--placer-heap-critexp", "4")
ECP5 = Device(
    "ecp5",
    "ECP5-25k",
    "ecp5",
    "synth_ecp5",
    ("--25k", "--package", "CABGA256", *_FOR_TIMING),
    multiplier_sites=tuple(
        f"X{block + site}/Y13/MULT18_{site}"
        for block in (4, 13, 22, 33, 42, 51, 60)
        for site in (0, 1, 4, 5)
    ),
)
HX8K = Device("hx8k", "iCE40 HX8K", "ice40", "synth_ice40", ("--hx8k", "--package", "ct256"), 118)
# Eight cells share an enable, so a full device cannot be placed with many small groups.
_FOR_UP5K = "synth_ice40 -dsp -dffe_min_ce_use 4"
UP5K = Device("up5k", "iCE40 UP5K", "ice40", _FOR_UP5K, ("--up5k", "--package", "sg48"), 10)
XC7 = Device("xc7", "Xilinx 7-series", "xilinx", "synth_xilinx -flatten -noiopad -noclkbuf", ())

_BUILDS = (
    Build(CORDIC, HX8K, Target("H1", 140, {"luts": 900, "latency": 20})),
    Build(HEC, ECP5, Target("H2", 100, {"luts": 4200, "latency": 32, "multipliers": 10})),
    Build(HEC_SPACED, UP5K, Target("H4", 0.8 * HEC_SPACED.parameters["SAMPLE_CLOCKS"])),  # MS/s
    Build(HEC, XC7),
    Build(HEC_HARMONICS, ECP5),
    *(Build(CORDIC_FOLDED, device) for device in (ECP5, HX8K, XC7)),
    Build(
        HEC_FOLDED,
        ECP5,
        Target("H8", 100, {"luts": 3000, "flip_flops": 2000, "multipliers": 4, "latency": 48}),
    ),
    Build(HEC_FOLDED, XC7),
    Build(HEC_COUNTED, ECP5),
    Build(SIX_AXES, ECP5, Target("H9", 80)),
    Build(HEC_TABLES, ECP5, Target("H5", 100, {"luts": 6300, "latency": 44, "multipliers": 16})),
    Build(
        IHEC, ECP5, Target("H3", 100, {"luts": 6800, "latency": 44, "multipliers": 20, "rams": 16})
    ),
    Build(IHEC, XC7),
    Build(IHEC_FOLDED, ECP5),
    Build(TABLES_FOLDED, ECP5),
    Build(AXI_BARE, ECP5, Target("H6", 100, {"luts": 1800}, beyond="hec-ecp5")),
    Build(AXI_HEC, ECP5, Target("H6", 100)),
    Build(RESOLVER, ECP5),
    Build(ENCODER, ECP5),
    Build(
        ENCODER,
        UP5K,
        Target("H7", SMALL_MHZ, {"latency": int(2.4 * SMALL_MHZ)}, bitstream=True),  # µs
    ),
)
BUILDS = {build.name: build for build in _BUILDS}
