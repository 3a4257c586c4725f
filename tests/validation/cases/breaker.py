"""An overturning wave against potential flow, until its jet lands."""

from pathlib import Path

import numpy as np

from case import Case, read_csv
from tank import frames, reference

TIMES = [0.5, 1.0, 1.4, 1.6, 1.8]
TOUCHING = 3
SHARP = ["--surface-tension", "3e-8", "--min-size", "1e-3"]
RUNS = {
    "Liquid alone": ("alone", [*SHARP, "--gas-layers", "0"]),
    "Thin gas": ("thin", [*SHARP, "--rho-gas", "1e-5", "--mu-gas", "1e-8"]),
    "Air": ("air", []),
}
# The limits of the known misses: up to t = 1.6, at 1.8, and of the share of the time.
LIMITS = {
    "Liquid alone": (None, None, 0.15),
    "Thin gas": (3.2e-3, 6.5e-3, 0.15),
    "Air": (1.4e-2, 3e-2, 0.25),
}


def farthest(points: np.ndarray, line: np.ndarray) -> float:
    """The largest distance of points from a polyline that repeats with the period 1."""
    starts, steps = line[:-1], np.diff(line, axis=0)
    arms = points[:, None] - starts
    arms[..., 0] -= np.round(arms[..., 0])
    feet = np.clip((arms * steps).sum(-1) / (steps * steps).sum(-1), 0, 1)
    return float(np.linalg.norm(arms - feet[..., None] * steps, axis=-1).min(axis=1).max())


def profiles(folder: Path) -> dict[float, np.ndarray]:
    return {round(t, 9): np.column_stack(x) for t, *x in frames(folder)}


def exact_profile(t: float) -> np.ndarray:
    table = reference("overturning_profiles.csv")
    return np.column_stack([table["x"], table["y"]])[table["t"] == t]


def distance(folder: Path, t: float) -> float:
    own, exact = profiles(folder)[t], exact_profile(t)
    return max(farthest(own, exact), farthest(exact, own))


def draw_profiles(case: Case, folders: dict[str, Path]) -> None:
    def draw(*axes) -> None:
        for ax, (title, folder) in zip(axes, folders.items()):
            own = profiles(folder)
            for shift in range(-1, 3):
                for t in TIMES[1:]:
                    ax.plot(*(own[t] + [shift, 0]).T, "C0", linewidth=1)
                    ax.plot(*(exact_profile(t) + [shift, 0]).T, "k.", markersize=2)
                ax.plot(*(own[max(own)] + [shift, 0]).T, "C1", linewidth=1)
            ax.set(title=title, xlim=(0.45, 1.3), ylim=(-0.09, 0.18), aspect=1, ylabel="x2")
        axes[-1].set(xlabel="x1")

    caption = "At t = 1, 1.4, 1.6 and 1.8 over potential flow (dots), and as the jet lands"
    case.picture("breaker", caption, draw, rows=3, size=(7, 7.2))


def run_quickly(case: Case) -> None:
    folder = case.run(
        "coarse", "examples/breaker", no_vtk=True, gas_layers=0, columns=10, liquid_layers=3,
        surface_tension=0, first_layer=0.07, dt=0.025, end_time=1, min_size=2e-3,
    )
    case.at_least("Remeshes", int(case.summary(folder)["remeshes"]), 2)
    case.at_most("Largest overhang", read_csv(folder / "history.csv")["overhang"].max(), 0)
    case.at_most("Distance from potential flow at t = 1", distance(folder, 1.0), 5e-3)


def run(case: Case) -> None:
    if case.quick:
        return run_quickly(case)
    folders = {
        title: case.run(label, "examples/breaker", *words, no_vtk=True, status=TOUCHING)
        for title, (label, words) in RUNS.items()
    }
    draw_profiles(case, folders)
    rows = []
    for title, folder in folders.items():
        summary, errors = case.summary(folder), [distance(folder, t) for t in TIMES]
        most = int(read_csv(folder / "history.csv")["triangles"].max())
        rows.append([title, *errors, f"{float(summary['time']):.3f}", most, summary["remeshes"]])
        early, late, share = LIMITS[title]
        case.at_most(f"{title}: distance up to t = 1.6", max(errors[:-1]), 2e-3, early)
        case.at_most(f"{title}: distance at t = 1.8", errors[-1], 5e-3, late)
        case.at_most(f"{title}: volume error", float(summary["volume_error"]), 1e-12)
        case.at_most(f"{title}: share of remeshing", case.remeshing_share(folder), 0.1, share)
    case.table(["", *(f"t = {t:g}" for t in TIMES), "Lands at", "Most triangles", "Remeshes"], rows)
    return None
