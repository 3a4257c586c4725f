"""The rising bubble of Hysing and others (2009), case 1, on the whole box."""

from case import Skipped, read_csv
from tank import frames

# Converged figures of a separate model of this scheme, and those of MooNMD in the paper.
FIGURES = {"centroid": 1.08172, "peak_rise_speed": 0.241663, "least_circularity": 0.901248}
MOONMD = dict(zip(FIGURES, (1.08175, 0.24166, 0.90125)))


def draw_outline(case, folder):
    try:
        outline = read_csv(case.third_party("published/hysing_case1_shape.csv"))
        series = read_csv(case.third_party("published/hysing_case1.csv"))
    except Skipped:
        return
    history = read_csv(folder / "history.csv")

    def draw(shape, speed):
        shape.plot(outline["x"], outline["y"], "k", linewidth=1)
        shape.plot(*(x[::3] for x in frames(folder)[-1][1:]), ".")
        shape.set(xlabel="x1", ylabel="x2", aspect=1)
        speed.plot(series["time"], series["rise_speed"], "k", linewidth=1, label="MooNMD")
        speed.plot(history["t"][::2], history["gas_velocity_x2"][::2], ".", label="computed")
        speed.set(xlabel="t", ylabel="rise speed")
        speed.legend()

    case.picture("bubble", "The outline at t = 3, and the rise speed", draw, columns=2)


def run(case):
    rows = []
    for edges, layers in [(8, 2)] if case.quick else [(8, 2), (12, 3)]:
        half = dict(half=True) if case.quick else {}
        folder = case.run(
            f"{edges}", "examples/bubble", no_vtk=True, edges=edges, layers=layers, **half
        )
        summary = case.summary(folder)
        rows.append([summary["triangles"], *(f"{float(summary[key]):.6f}" for key in FIGURES)])
    draw_outline(case, folder)
    for title, figures in {"MooNMD": MOONMD, "The separate model": FIGURES}.items():
        rows.append([title, *(f"{value:g}" for value in figures.values())])
        worst = max(abs(float(summary[key]) / value - 1) for key, value in figures.items())
        case.at_most(f"{title}: largest relative difference of the three", worst, 2e-4)
    case.table(["Triangles", "Centroid at t = 3", "Peak rise speed", "Least circularity"], rows)
    case.at_most("Change of the bubble's area", float(summary["bubble_area_change"]), 1e-11)
