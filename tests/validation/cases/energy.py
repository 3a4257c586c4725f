"""The paper's energy test: after one slab of random forcing, the kinetic energy only decays."""

import numpy as np

from case import read_csv


def run(case):
    steps, extra = (
        ([0.2], ["--n", 4, "--end-time", 2])
        if case.quick
        else ([0.2, 0.1, 0.05], ["--end-time", 10])
    )
    runs = {
        dt: read_csv(case.run(f"dt{dt}", "examples/energy", "--dt", dt, *extra) / "history.csv")
        for dt in steps
    }
    energies = {dt: history["kinetic_energy"][1:] for dt, history in runs.items()}
    growth = {dt: float(np.max(energy[1:] / energy[:-1])) for dt, energy in energies.items()}

    def draw(axes):
        for dt, history in runs.items():
            axes.semilogy(history["t"][1:], energies[dt], label=f"dt = {dt}")
        axes.set(xlabel="t", ylabel="kinetic energy")
        axes.legend()

    case.picture("energy", "Kinetic energy against time for three steps", draw)
    case.table(
        [
            "dt",
            "Energy after the forcing",
            "At the end",
            "Largest ratio of one step's energy to the last's",
        ],
        [[f"{dt}", energy[0], energy[-1], growth[dt]] for dt, energy in energies.items()],
    )
    case.at_most("Largest ratio", max(growth.values()), 1)
    case.at_most(
        "Largest divergence", max(history["max_div"].max() for history in runs.values()), 1e-10
    )
