"""A closed tank that is shaken at its lowest frequency, until the water meets the lid."""

import numpy as np

from case import Case
from tank import frames

TOUCHING = 3


def run(case: Case) -> None:
    depth, headroom, push = (0.3, 0.12, 1) if case.quick else (0.3, 0.4, 0.5)
    period = 2 * np.pi / np.sqrt(9.81 * np.pi * np.tanh(np.pi * depth))
    grid = {"columns": 6, "liquid_layers": 2, "degree": 2} if case.quick else {"columns": 10}
    folder = case.run(
        "lid", "examples/tank", status=TOUCHING, no_vtk=True, boundary="top=slip", depth=depth,
        headroom=headroom, gas_layers=2 if case.quick else 4, first_layer=0, dt=0.02, end_time=20,
        shake=f"{push},0,{period:.6f}", surface_tension=0.072, tolerance=1e-4, remesh="auto",
        **grid,
    )
    summary = case.summary(folder)

    def draw(ax) -> None:
        for t, x1, x2 in frames(folder)[::-4][:5]:
            ax.plot(x1, x2, linewidth=1, label=f"t = {t:.3f}")
        ax.set(xlim=(0, 1), ylim=(-depth, headroom), aspect=1, xlabel="x1", ylabel="x2")
        ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))

    case.picture("resonance", "The surface before it meets the lid", draw)
    case.text(f"It ends at t = {float(summary['time']):.3f}, after {summary['remeshes']} remeshes.")
    case.at_most("Gap under the lid", headroom - frames(folder)[-1][2].max(), 0.02 * depth)
    case.at_most("Volume error", float(summary["volume_error"]), 1e-12)
