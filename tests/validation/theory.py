"""Linear theory of a wave between two viscous layers, over a no-slip floor and under an open top."""

from dataclasses import dataclass

import numpy as np


@dataclass
class Wave:
    """The defaults are those of the sloshing problem. Pairs hold the liquid's value, then the gas's."""

    density: tuple = (1, 1e-3)
    viscosity: tuple = (5e-4, 5e-7)
    thickness: tuple = (1, 0.2)
    gravity: float = 9.81
    tension: float = 0
    k: float = 2 * np.pi

    @property
    def stiffness(self):
        return (self.density[0] - self.density[1]) * self.gravity + self.tension * self.k**2

    def _layer(self, fluid, s, x2):
        """Vertical velocity, its slope, shear and normal stress (rows) of four solutions (columns)."""
        rho, mu, k = self.density[fluid], self.viscosity[fluid], self.k
        bottom, top = (0, self.thickness[1]) if fluid else (-self.thickness[0], 0)
        m = np.sqrt(k * k + s * rho / mu + 0j)
        rate = np.array([k, m, -k, -m])
        w = np.exp(rate * (x2 - np.array([top, top, bottom, bottom])))
        pressure = rate * (mu * (rate**2 - k * k) - rho * s) / k**2
        return w * np.array([np.ones(4), rate, mu * (rate**2 + k * k), 2 * mu * rate - pressure])

    def _denominator(self, s):
        """The Laplace transform of the amplitude is one over this."""
        jump = np.hstack([self._layer(0, s, 0), -self._layer(1, s, 0)])
        matrix = np.zeros((8, 8), complex)
        matrix[:2, :4] = self._layer(0, s, -self.thickness[0])[:2]
        matrix[2:4, 4:] = self._layer(1, s, self.thickness[1])[2:]
        matrix[4:7] = jump[:3]
        matrix[7, :4] = jump[0, :4]
        return s + self.stiffness / (jump[3] @ np.linalg.solve(matrix, np.eye(8)[7]))

    def _slope(self, s):
        return (self._denominator(s + 1e-4) - self._denominator(s - 1e-4)) / 2e-4

    def pole(self):
        """The s of the wave exp(s t)."""
        s = 1j * np.sqrt(self.stiffness * self.k / sum(self.density))
        for _ in range(20):
            s -= self._denominator(s) / self._slope(s)
        return s

    def amplitude(self, times):
        """Of a standing wave released from rest: the pole pair, and the rest by Talbot's contour."""
        pole = self.pole()
        residue = 1 / self._slope(pole)
        angle = np.arange(1, 16) * np.pi / 16
        cotangent = 1 / np.tan(angle)
        contour = np.append(1, angle * (cotangent + 1j))
        weights = np.append(0.5, 1 + 1j * (angle * (1 + cotangent**2) - cotangent)) / 16

        def at(t):
            s = contour * 6.4 / t
            rest = 1 / np.array([self._denominator(point) for point in s])
            rest -= residue / (s - pole) + np.conj(residue) / (s - np.conj(pole))
            return (
                2 * residue * np.exp(pole * t) + 6.4 / t * np.sum(weights * rest * np.exp(s * t))
            ).real

        return np.array([at(t) if t > 0 else 1 for t in times])
