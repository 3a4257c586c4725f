"""Sloshing on a mesh that is remade every fifth step, against the same run without."""

from case import ROOT, Case


def run(case: Case) -> None:
    errors, rows = [], []
    for label, words in [("never", []), ("fifth", ["--remesh-every", "5"])]:
        folder = case.run(
            label, "examples/sloshing", *words, no_vtk=True, mover="curve", slab="prisms",
            reference=ROOT / "tests/data/sloshing_nonlinear.csv", end_time=2 if case.quick else 4,
        )
        summary = case.summary(folder)
        errors.append(float(summary["error_reference"]))
        rows.append([summary["remeshes"], summary["triangles"], errors[-1]])
    case.table(["Remeshes", "Triangles at the end", "Error"], rows)
    case.at_least("Remeshes", int(summary["remeshes"]), 2)
    case.at_most("Error with remeshing, over that without", errors[1] / errors[0], 2)
    case.at_most("Volume error", float(summary["volume_error"]), 1e-12)
    if not case.quick:
        case.at_most("Share of the time in remeshing", case.remeshing_share(folder), 0.1, 0.25)
