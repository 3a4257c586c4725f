"""Benchmarks against release 1.0.0, which has tetrahedra alone. Its long runs are made once."""

import numpy as np

from benchmarks import history
from case import ROOT, rms
from release import build_release

RECORDS = ROOT.parent / "shared" / "reference" / "submerged_bar"


def run_both(bench, example, repeats=(1, 3), **settings):
    """The same command by release 1.0.0 and by this build."""
    builds = (build_release(bench), bench.build)
    return [bench.run(example, build, repeat=n, **settings) for build, n in zip(builds, repeats)]


def cost_table(bench, runs, header, results):
    """The work of the runs, and after it the cells that results(run) gives."""
    counts = ("triangles", "steps", "passes", "factorizations")
    bench.table(
        ["", "Runs", "Seconds", "MB", "Triangles", "Slabs", "Passes", "Factorizations", *header],
        [
            [name, run.runs, run.wall, run.memory]
            + [*(int(run[key]) for key in counts), *results(run)]
            for name, run in zip(("1.0.0", "Now", "Water alone"), runs)
        ],
    )


def bar(bench):
    """the submerged bar with its defaults and with water alone, against release 1.0.0"""
    measured = {"measurements": RECORDS} if RECORDS.exists() else {}
    old, new = run_both(bench, "bar", **measured)
    alone = bench.run("bar", repeat=3, gas_layers=0, **measured)
    keys = [key for key in old if key.startswith("difference_gauge_")]
    header = ["Gauge " + key.rpartition("_")[2] for key in keys]
    cost_table(bench, (old, new, alone), header, lambda run: [f"{run[key]:.4f}" for key in keys])
    targets = [
        ("Speed-up", old.wall / new.wall, "at least", 5),
        ("Speed-up with water alone", old.wall / alone.wall, "at least", 10),
    ]
    if keys:
        rises = [max(run[key] - old[key] for key in keys) for run in (new, alone)]
        targets.append(("Largest rise of a gauge's difference", rises[0], "at most", 0.01))
        targets.append(("The same with water alone", rises[1], "at most", 0.01))
    else:
        bench.text("The gauges are not compared: `../shared/reference/submerged_bar` is absent.")
    bench.targets(*targets)


def cylinder(bench):
    """the submerged cylinder to t = 60, against release 1.0.0"""
    old, new = runs = run_both(bench, "cylinder", repeats=(1, 1))
    results = {"Mean drag": "drag_mean", "Strouhal number": "strouhal"}
    cost_table(bench, runs, results, lambda run: [f"{run[key]:.4f}" for key in results.values()])
    bench.targets(
        ("Speed-up", old.wall / new.wall, "at least", 4),
        *(
            (f"{name}: relative change", abs(new[key] / old[key] - 1), "at most", 0.01)
            for name, key in results.items()
        ),
    )


# Water and air, released from a standing wave of length 1 m and steepness ka = 0.13.
STANDING_WAVE = dict(depth=0.5, headroom=0.2, wavelength=1, amplitude=0.02, gauge="wall=0")
STANDING_RUN = dict(STANDING_WAVE, end_time=2.4, no_vtk=True)
TANK = dict(degree=3, length=16, columns=96, liquid_layers=5, gas_layers=3, first_layer=0.03)
FINE_HALF_WAVE = dict(
    degree=4, length=0.5, columns=8, liquid_layers=8, gas_layers=6, first_layer=0.01
)


def tank(bench):
    """a standing wave on about 1500 triangles of degree 3, against release 1.0.0"""
    fine = history(bench.run("tank", dt=0.02, **FINE_HALF_WAVE, **STANDING_RUN))

    def error(run):
        ours = history(run)
        difference = ours["gauge_wall"] - np.interp(ours["t"], fine["t"], fine["gauge_wall"])
        return rms(difference) / STANDING_WAVE["amplitude"]

    old, new = runs = run_both(bench, "tank", dt=0.08, tolerance=1e-4, **TANK, **STANDING_RUN)
    cost_table(bench, runs, ["Error"], lambda run: [error(run)])
    bench.targets(
        ("Error over that of 1.0.0", error(new) / error(old), "at most", 1),
        ("Speed-up", old.wall / new.wall, "at least", 3),
        ("Memory of 1.0.0 over ours", old.memory / new.memory, "at least", 3),
    )


CASES = {case.__name__: case for case in (bar, cylinder, tank)}
