"""The mutation stage: draw fresh mutants, run the campaign, and judge the score."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import chain

from scipy.stats import binom, binomtest

from sincos_dev.signoff.checkout import DATA, OUTPUT, ROOT, digest, sources
from sincos_dev.signoff.mutation.campaign import Campaign, Catch, read_hunters
from sincos_dev.signoff.mutation.copies import with_mutant, write_rtl
from sincos_dev.signoff.mutation.mutants import Mutant, draw_mutants, possible_mutants
from sincos_dev.signoff.mutation.operators import KINDS
from sincos_dev.signoff.outcome import Outcome, Table, share
from sincos_tb.toolchain import rtl_sources
from sincos_tools.errors import InputError

MUTANTS = 400
LEAST_MUTANTS = 200
# No survivor is excused. About 3 % of a draw are equivalent, and this is 98 % of the others.
AIM = 0.95
FALSE_ALARMS = 0.01  # the chance that a regression which just meets the aim fails a draw


def read_rtl() -> dict[str, str]:
    return {path.name: path.read_text() for path in rtl_sources()}


def fresh_seed() -> str:
    """A test that is written against a survivor changes the draw, so it cannot flatter it."""
    tests = sources("models/sincos_models", "tb/sincos_tb", "tb/tests")
    code = (path for path in tests if path.suffix == ".py")
    return digest(*rtl_sources(), *code, DATA / "mutation.toml")[:8]


def write_mutant(name: str) -> str:
    """Write the RTL with this mutant, and say how to test it."""
    rtl = read_rtl()
    for mutant in chain(*possible_mutants(rtl).values()):
        if mutant.name == name:
            folder = write_rtl(with_mutant(rtl, mutant), OUTPUT / f"mutant-{name}")
            return f"{mutant}\nmake test RTL={folder.relative_to(ROOT)}"
    raise InputError(f"no mutant is named {name!r}; the report lists them")


def run_mutation(jobs: int, count: int | None = None, seed: str | None = None) -> Outcome:
    rtl, fresh = read_rtl(), fresh_seed()
    seed = seed or fresh
    mutants = draw_mutants(rtl, seed, count or MUTANTS)
    print(f"to repeat this draw: make mutation DRAW={seed} MUTANTS={len(mutants)}", flush=True)
    catches = Campaign(rtl, mutants, read_hunters(), OUTPUT / "mutation", jobs).run()
    for mutant in mutants:
        if mutant.name not in catches:
            print(f"survives: {mutant}")
    return score(mutants, catches, seed, is_fresh=seed == fresh)


def score(
    mutants: Sequence[Mutant], catches: Mapping[str, Catch], seed: str, is_fresh: bool
) -> Outcome:
    dead = [mutant for mutant in mutants if mutant.name in catches]
    alive = [mutant for mutant in mutants if mutant.name not in catches]
    needed = int(binom.ppf(FALSE_ALARMS, len(mutants), AIM))

    gaps = []
    if not is_fresh:
        gaps.append(f"draw {seed} was chosen by hand, so its score signs nothing off")
    if len(mutants) < LEAST_MUTANTS:
        gaps.append(f"{len(mutants)} mutants are fewer than {LEAST_MUTANTS}")
    if len(dead) < needed:
        gaps.append(f"under {needed} are caught: too few for tests that catch {100 * AIM:g} %")

    low, high = binomtest(len(dead), len(mutants)).proportion_ci()
    summary = (
        f"draw {seed}, in {len({m.file for m in mutants})} files: {share(len(dead), len(mutants))}"
        f" are caught, and {needed} must be; 95 % confidence interval {100 * low:.1f} to"
        f" {100 * high:.1f} %; equivalent mutants count as survivors"
    )
    counts = [Counter(mutant.kind for mutant in group) for group in (dead, alive)]
    by_kind = [[kind, *(str(count[kind]) for count in counts)] for kind in KINDS]
    died = [[*_cells(mutant), *catches[mutant.name]] for mutant in dead]
    where = ["mutant", "place", "fault"]
    tables = [
        Table("By kind", ["kind", "caught", "survived"], by_kind),
        Table("Survivors", where, [_cells(mutant) for mutant in alive]),
        Table("Caught", [*where, "by", "check"], died, folded=True),
    ]
    return Outcome("Mutation", summary, gaps, tables)


def _cells(mutant: Mutant) -> list[str]:
    return [mutant.name, f"{mutant.file}:{mutant.line}", f"{mutant.old} → {mutant.new}"]
