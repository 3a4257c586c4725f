"""A standing wave of steepness 0.2 at density ratio 1000, for 50 periods."""

import numpy as np

from flume import run_flume
from theory import Wave

STEPS = 16  # in a period


def run(case):
    periods, grid = (
        (3, {"degree": 3})
        if case.quick
        else (50, {"columns": 4, "liquid_layers": 6, "gas_layers": 3})
    )
    pole = Wave().pole()
    period = 2 * np.pi / pole.imag
    record = run_flume(
        case,
        "steep",
        amplitude=0.2 / (2 * np.pi),
        dt=period / STEPS,
        end_time=periods * period,
        **grid,
    )
    history = record.history
    t = np.arange(periods * STEPS + 1) * period / STEPS
    energy = np.interp(t, history["t"], history["kinetic_energy"] + history["potential_energy"])
    means = ((energy[1:] + energy[:-1]) / 2).reshape(periods, STEPS).mean(axis=1)

    def draw(profiles, decay):
        for step in range(0, STEPS // 2 + 1, 2):
            profiles.plot(record.x1, record.height[step], color=str(0.7 * step / (STEPS // 2)))
        profiles.set(xlabel="x1", ylabel="x2", title="the first half period")
        decay.semilogy(
            t / period, np.exp(2 * pole.real * t), "k", linewidth=1, label="linear theory"
        )
        decay.semilogy(np.arange(periods) + 0.5, means / energy[0], ".", label="mean over a period")
        decay.set(xlabel="periods", title="energy / initial energy")
        decay.legend()

    case.picture(
        "steep", "Profiles of the steep wave, and the decay of its energy", draw, columns=2
    )
    case.at_most(
        "Largest ratio of a period's mean energy to the one before",
        np.max(means[1:] / means[:-1]),
        1,
    )
    case.at_most("Relative change of the volume", record.volume_error(), 1e-12)
    case.at_most("Largest divergence", history["max_div"].max(), 1e-10)
