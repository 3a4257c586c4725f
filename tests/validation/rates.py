"""Runs the manufactured problem, and lays out its errors."""

import numpy as np

from case import number, read_csv


def run_meshes(case, label, sizes, **settings):
    """One row of errors for each mesh."""
    folders = [case.run(f"{label}-n{n}", "examples/convergence", n=n, **settings) for n in sizes]
    return np.concatenate([read_csv(folder / "errors.csv") for folder in folders])


def rates(errors, field):
    return -np.diff(np.log(errors[field])) / np.diff(np.log(errors["n"]))


def error_table(case, errors, fields, published=None):
    """Each field's error and rate, and in brackets its error in `published`."""
    columns = [[f"{n:.0f}" for n in errors["n"]], [f"{6 * n * n:,.0f}" for n in errors["n"]]]
    header = ["n", "Tetrahedra"]
    for field in fields:
        cells = [number(error) for error in errors[field]]
        if published:
            cells = [f"{ours} ({number(theirs)})" for ours, theirs in zip(cells, published[field])]
        columns += [cells, ["", *(f"{rate:.2f}" for rate in rates(errors, field))]]
        header += [f"{field} (paper)" if published else field, "Rate"]
    case.table(
        [*header, "Divergence"], zip(*columns, (f"{value:.0e}" for value in errors["max_div"]))
    )
