"""Against recorded runs of Basilisk, each beside a run of ours whose error is no larger.

Basilisk (commit c7be0ad) ran on another machine, as did release 1.0.0 in the same sitting. The
release's time there and here carries our times over.
"""

import os
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks import history
from case import ROOT, Skipped, number, rms
from cases.bubble import FIGURES
from measure import Bench, Result
from release import build_release

Settings = dict[str, object]


class Rung(NamedTuple):
    """A run of Basilisk, and the options of ours that answer it."""

    name: str
    error: float
    seconds: float
    ours: Settings


def command(example: str, settings: Settings) -> str:
    words = [example]
    for key, value in settings.items():
        words += ["--" + key.replace("_", "-")] + ([] if value is True else [str(value)])
    return f"`{' '.join(words)}`"


def time_release(
    bench: Bench, recorded: float, example: str, repeat: int, **settings: object
) -> tuple[Result, float]:
    """A run of release 1.0.0, and its time here over that on Basilisk's machine."""
    run = bench.run(example, build_release(bench), repeat=repeat, **settings)
    factor = run.cpu / recorded
    bench.table(
        ["Release 1.0.0", "Runs", "Seconds here", "Seconds there", "Factor"],
        [[command(example, settings), repeat, run.cpu, f"{recorded:g}", factor]],
    )
    return run, factor


def compare(
    bench: Bench, example: str, rungs: list[Rung], runs: list[Result], factor: float
) -> None:
    """Each of `runs` has its `error`."""

    def lead(ratio: float) -> str:
        return number(ratio) if ratio >= 1 else f"**{number(ratio)}: Basilisk wins**"

    bench.table(
        ["Basilisk", "Error", "Seconds there", "libsthedg", "Error", "Runs", "Seconds here"]
        + ["Lead", "Lead times the factor"],
        [
            [rung.name, rung.error, f"{rung.seconds:g}", command(example, rung.ours), run.error]
            + [run.runs, run.cpu, lead(rung.seconds / run.cpu)]
            + [lead(factor * rung.seconds / run.cpu)]
            for rung, run in zip(rungs, runs)
        ],
    )


def error_target(rungs: list[Rung], runs: list[Result]) -> tuple[str, float, str, float]:
    ratio = max(run.error / rung.error for rung, run in zip(rungs, runs))
    return "Largest ratio of our error to Basilisk's", ratio, "at most", 1


THIN_GAS = dict(rho_gas=1e-7, mu_gas=5e-11)
FINE_SLOSHING = dict(
    THIN_GAS, preset="accurate", columns=6, liquid_layers=8, gas_layers=5, first_layer=0.008,
    dt=0.025, tolerance=1e-7,
)
SLOSHING = [
    Rung("128 cells x 8 layers", 2.0e-3, 0.56, dict(preset="fast")),
    Rung("256 cells x 16 layers", 2.2e-4, 3.4, dict(preset="accurate")),
]


def time_released_sloshing(bench: Bench) -> float:
    return time_release(bench, 0.21, "sloshing", 5, preset="fast")[1]


def peer_sloshing(bench: Bench) -> None:
    """sloshing under a gas of no weight, against Basilisk's multilayer solver"""
    fine = history(bench.run("sloshing", **FINE_SLOSHING))
    small = bench.run("sloshing", amplitude=1e-6, **FINE_SLOSHING)
    runs = [bench.run("sloshing", repeat=5, **THIN_GAS, **rung.ours) for rung in SLOSHING]
    for run in runs:
        ours = history(run)
        run["error"] = rms(ours["amplitude"] - np.interp(ours["t"], fine["t"], fine["amplitude"]))
    compare(bench, "sloshing", SLOSHING, runs, time_released_sloshing(bench))
    what = "The reference's mesh and step at amplitude 1e-6: error against exact linear theory"
    bench.targets(
        error_target(SLOSHING, runs), (what, small.error_linear, "at most", SLOSHING[-1].error / 10)
    )


GAUGES = range(4, 12)
WATER_ALONE = dict(gas_layers=0, liquid_layers=1, tolerance=3e-3, no_vtk=True)
BAR = [
    Rung("1024 cells x 2 layers", 0.445, 2.4, dict(degree=2, cell_width=0.3, dt=0.2)),
    Rung("2048 cells x 2 layers", 0.295, 7.2, dict(degree=3, cell_width=0.4, dt=0.2)),
    Rung("4096 cells x 3 layers", 0.228, 32, dict(degree=3, cell_width=0.3, dt=0.15)),
]
RELEASED_BAR = dict(degree=2, cell_width=0.3, dt=0.15, tolerance=3e-3)
RELEASED_SECONDS, RELEASED_SCORE = 13, 0.273


def read_records() -> dict[int, np.ndarray]:
    """Times in s and elevations in cm. Fewer than eight gauges would give another score."""
    folder = Path(os.environ.get("BAR_RECORDS", ROOT.parent / "shared/reference/submerged_bar"))
    paths = {gauge: folder / f"gauge-{gauge}.txt" for gauge in GAUGES}
    if not all(path.exists() for path in paths.values()):
        raise Skipped("BAR_RECORDS must name a folder with all of gauge-4.txt to gauge-11.txt")
    return {gauge: np.unique(np.loadtxt(path), axis=0).T for gauge, path in paths.items()}


def interpolate(t: np.ndarray, values: np.ndarray, at: np.ndarray) -> np.ndarray:
    """By the cubic through the four nearest levels."""
    levels = np.clip(np.searchsorted(t, at) - 2, 0, len(t) - 4)[..., None] + np.arange(4)
    weights = np.ones(levels.shape)
    for turn in (1, 2, 3):
        others = t[np.roll(levels, turn, axis=-1)]
        weights *= (at[..., None] - others) / (t[levels] - others)
    return (weights * values[levels]).sum(axis=-1)


def score(run: Result, records: dict[int, np.ndarray]) -> float:
    """The RMS difference of all samples over their RMS, after the best shift in time."""
    ours, period = history(run), 2.02
    least = max(t.max() for t, _ in records.values()) - ours["t"][-1]
    shifts = least + np.linspace(0, period, 2000)[:, None]
    differences = [
        100 * interpolate(ours["t"], ours[f"gauge_{gauge}"], t - shifts) - measured
        for gauge, (t, measured) in records.items()
    ]
    return min(map(rms, np.hstack(differences))) / rms(np.hstack(list(records.values()))[1])


def peer_bar(bench: Bench) -> None:
    """the submerged bar at eight gauges, against Basilisk's multilayer solver"""
    records = read_records()
    runs = [bench.run("bar", repeat=3, **WATER_ALONE, **rung.ours) for rung in BAR]
    for run in runs:
        run["error"] = score(run, records)
    released, factor = time_release(bench, RELEASED_SECONDS, "bar", 1, **RELEASED_BAR)
    compare(bench, "bar", BAR, runs, factor)
    bench.text(
        f"The run of 1.0.0 has an error of {score(released, records):.3f} as scored here, and of "
        f"{RELEASED_SCORE} as Basilisk's were scored."
    )
    bench.targets(error_target(BAR, runs))


COARSE_BUBBLE = dict(edges=8, layers=2, remesh="off")
BUBBLE = [
    Rung("256 x 64 cells", 7.9e-4, 14, COARSE_BUBBLE),
    Rung("512 x 128 cells", 5.5e-4, 138, COARSE_BUBBLE),
]


def peer_bubble(bench: Bench) -> None:
    """Hysing's case 1 on half the box, against Basilisk's volume of fluid"""
    run = bench.run("bubble", repeat=5, half=True, no_vtk=True, **COARSE_BUBBLE)
    errors = {key: abs(run[key] / value - 1) for key, value in FIGURES.items()}
    run["error"] = max(errors["centroid"], errors["peak_rise_speed"])
    runs = [run] * len(BUBBLE)
    compare(bench, "bubble", BUBBLE, runs, time_released_sloshing(bench))
    bench.targets(
        error_target(BUBBLE, runs),
        ("Largest error, least circularity included", max(errors.values()), "at most", 2e-4),
        ("Lead over the finer grid", BUBBLE[-1].seconds / run.cpu, "at least", 100),
    )


CASES = {case.__name__: case for case in (peer_sloshing, peer_bar, peer_bubble)}
