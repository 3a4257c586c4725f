"""Runs flume.c, and reads the interface that it and the examples write."""

import numpy as np

from case import read_csv

WATER_AND_AIR = {"rho_liquid": 1000, "rho_gas": 1.2, "mu_liquid": 1e-3, "mu_gas": 1.8e-5}


class Record:
    """A run's history, and its interface: `height[i]` over `x1` at time `t[i]`."""

    def __init__(self, folder):
        self.history = read_csv(folder / "history.csv")
        points = read_csv(folder / "interface.csv")
        self.t = np.unique(points["t"])
        self.height = points["x2"].reshape(len(self.t), -1)
        self.x1 = points["x1"][: self.height.shape[1]]

    def mode(self, k=2 * np.pi):
        """The coefficients of cos(k x1) and sin(k x1), as real and imaginary part, by Simpson's rule."""
        values = self.height * np.exp(1j * k * self.x1)
        panels = (values[:, :-1:2] + 4 * values[:, 1::2] + values[:, 2::2]) / 6
        return 2 * panels @ np.diff(self.x1[::2]) / np.ptp(self.x1)

    def volume_error(self):
        return float(np.max(np.abs(self.history["volume"] / self.history["volume"][0] - 1)))


def run_flume(case, label, **settings):
    return Record(case.run(label, "tests/validation/flume", **settings))


def harmonic(t, values, omega):
    """The complex amplitudes A of Re(A exp(-i omega t)), from equal steps over whole periods."""
    return 2 * np.exp(1j * omega * t) @ values / len(t)
