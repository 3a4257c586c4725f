"""The benchmarks. Each is a function that takes a measure.Bench."""

import os
import subprocess
from pathlib import Path

from case import read_csv

PHASES = {
    "Residual": "seconds_flow_residual",
    "Factor": "seconds_flow_factor",
    "Solve": "seconds_flow_solve",
    "Level set": "seconds_levelset",
    "Mover": "seconds_mover",
    "Output": "seconds_output",
}
PAPER_STEP = 0.02


def paper(bench, slabs, columns=48, layers=12, **settings):
    """Some slabs of `paper-coarse`, on 2 * columns * layers triangles."""
    gas = round(layers / 6)
    mesh = dict(columns=columns, liquid_layers=layers - gas, gas_layers=gas)
    end = f"{slabs * PAPER_STEP:g}"
    return bench.run(
        "sloshing", preset="paper-coarse", end_time=end, no_vtk=True, **mesh, **settings
    )


def history(run):
    return read_csv(run.output / "history.csv")


def largest_difference(first, second):
    return float(abs(history(first)["amplitude"] - history(second)["amplitude"]).max())


def presets(bench):
    """error, time, memory and work of whole runs"""
    runs = {name: bench.sloshing(name, repeat=3) for name in ("fast", "accurate", "demo")}
    runs["paper-coarse"] = bench.sloshing("paper-coarse")
    counts = ("triangles", "steps", "passes", "factorizations")
    bench.table(
        [
            "Preset",
            "Error",
            "Runs",
            "Seconds",
            "CPU s",
            "MB",
            "Triangles",
            "Slabs",
            "Passes",
            "Factorizations",
        ],
        [
            [f"`{name}`", run.error_reference, run.runs, run.wall, run.cpu, run.memory]
            + [int(run[key]) for key in counts]
            for name, run in runs.items()
        ],
    )
    bench.table(
        ["Seconds in", *PHASES, "Start-up and rest"],
        [
            [f"`{name}`", *(f"{run[key]:.3f}" for key in PHASES.values())]
            + [f"{run.wall - sum(run[key] for key in PHASES.values()):.3f}"]
            for name, run in runs.items()
        ],
    )
    bench.targets(
        ("`fast`: error", runs["fast"].error_reference, "at most", 2.5e-3),
        ("`accurate`: error", runs["accurate"].error_reference, "at most", 3e-4),
        ("`paper-coarse`: seconds a slab", runs["paper-coarse"].per_slab("wall"), "at most", 1),
        ("`paper-coarse`: MB", runs["paper-coarse"].memory, "at most", 1024),
    )


# Degree, columns on half a wavelength, layers of liquid and of gas, first layer, step.
LADDER = [
    (2, 4, 5, 2, 0.02, 0.05),
    (2, 8, 8, 3, 0.01, 0.025),
    (3, 2, 4, 1, 0.03, 0.1),
    (3, 3, 5, 2, 0.02, 0.1),
    (3, 5, 7, 2, 0.01, 0.05),
    (4, 1, 4, 1, 0.03, 0.2),
    (4, 2, 5, 2, 0.02, 0.1),
    (4, 4, 6, 2, 0.01, 0.1),
]


def accuracy(bench):
    """error against time for degrees 2 to 4"""
    from matplotlib.figure import Figure

    names = ("degree", "columns", "liquid_layers", "gas_layers", "first_layer", "dt")
    runs = [bench.sloshing("accurate", repeat=3, **dict(zip(names, row))) for row in LADDER]
    bench.table(
        [
            "Degree",
            "Columns",
            "Liquid layers",
            "Gas layers",
            "First layer",
            "Step",
            "Error",
            "Seconds",
        ],
        [[*map(str, row), run.error_reference, run.wall] for row, run in zip(LADDER, runs)],
    )
    figure = Figure(figsize=(7, 4.2), layout="constrained")
    axes = figure.subplots()
    for degree in sorted({row[0] for row in LADDER}):
        points = [(r.wall, r.error_reference) for row, r in zip(LADDER, runs) if row[0] == degree]
        axes.semilogy(*zip(*points), "o-", label=f"libsthedg, degree {degree}")
    for name in ("fast", "accurate"):
        run = bench.sloshing(name, repeat=3)
        axes.semilogy(run.wall, run.error_reference, "k*", markersize=11)
        point = (run.wall, run.error_reference)
        axes.annotate(name, point, (-8, -3), textcoords="offset points", ha="right")
    axes.set(xlabel="seconds on one core, whole process", ylabel="RMS error of the amplitude")
    axes.set_xlim(left=0)
    axes.grid(alpha=0.3)
    axes.legend()
    bench.picture("accuracy", "Error against time", figure)


def nested(bench):
    """twenty slabs of paper-coarse, fused and nested"""
    runs = {name: paper(bench, 20, algorithm=name) for name in ("fused", "nested")}
    bench.table(
        ["Algorithm", "Runs", "Seconds a slab", "Passes a slab", "Factorizations", "MB"],
        [
            [f"`{name}`", run.runs, run.per_slab("wall"), run.per_slab("passes")]
            + [int(run.factorizations), run.memory]
            for name, run in runs.items()
        ],
    )
    bench.targets(
        ("Speed-up", runs["nested"].wall / runs["fused"].wall, "at least", 10),
        (
            "Largest difference of the amplitude",
            largest_difference(*runs.values()),
            "at most",
            1e-5,
        ),
    )


def slabs(bench):
    """peak memory of a short and a long run of the demo"""
    short, long = runs = [bench.sloshing("demo", end_time=end) for end in (4, 40)]
    bench.table(["Slabs", "MB"], [[int(run.steps), f"{run.memory:.1f}"] for run in runs])
    bench.targets(("Ratio of memory", long.memory / short.memory, "at most", 1.02))


def kernel_rates(bench, **environment):
    program = bench.build / "tests" / "bench" / "kernels"
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1", **environment}
    text = subprocess.check_output([program], env=environment, text=True)
    return [(*words[:2], *map(float, words[2:])) for words in map(str.split, text.splitlines())]


def kernels(bench):
    """Gflop/s of the dense kernels, and of BLAS and LAPACK at the same sizes"""
    rows, header = kernel_rates(bench), ["Operation", "Sizes", "Ours", "BLAS"]
    # An OpenBLAS older than the processor may not choose its best kernels by itself.
    cpu = Path("/proc/cpuinfo")
    if cpu.exists() and "avx512vl" in cpu.read_text():
        forced = kernel_rates(bench, OPENBLAS_CORETYPE="SkylakeX")
        rows = [(*row, other[3]) for row, other in zip(rows, forced)]
        header.append("BLAS, AVX-512 forced")
    bench.table(header, rows)
    worst = min(row[2] / max(row[3:]) for row in rows if row[0] == "product")
    bench.targets(("Slowest product, over the best `dgemm`", worst, "at least", 0.5))


GMRES = "ksp_type gmres, ksp_rtol 1e-6, ksp_gmres_restart 200, ksp_max_it 1000"
SPLIT = f"{GMRES}, pc_type fieldsplit, fieldsplit_u_pc_type sor"
SOLVERS = {
    "Multifrontal (default)": "pc_type shell",
    "MUMPS, its own ordering": "pc_type lu",
    "GMRES, ILU(0)": f"{GMRES}, pc_type ilu",
    "GMRES, ASM with LU on 8 subdomains": f"{GMRES}, pc_type asm, pc_asm_blocks 8, sub_pc_type lu",
    "GMRES, field split, LU on the pressure": f"{SPLIT}, fieldsplit_p_pc_type lu",
    "GMRES, field split, GAMG on the pressure": f"{SPLIT}, fieldsplit_p_pc_type gamg, "
    "fieldsplit_p_pc_gamg_agg_nsmooths 0, fieldsplit_p_mg_levels_ksp_type richardson, "
    "fieldsplit_p_mg_levels_pc_type ilu",
}


def solvers(bench):
    """one slab, to a loose tolerance, with other facet solvers under refinement"""
    rows = []
    for name, options in SOLVERS.items():
        options = [*options.split(", "), "ksp_converged_reason"]
        petsc = " ".join("-sthedg_flow_" + option for option in options)
        for columns, layers in ((12, 6), (24, 12), (48, 24)):
            run = paper(bench, 1, columns, layers, petsc=petsc, tolerance=0.1, slab="prisms")
            solves = run.text.count("solve converged")
            rows.append(
                [name if columns == 12 else "", int(run.triangles), run.ksp_iterations / solves]
                + [1e3 * run.seconds_flow_factor / run.factorizations]
                + [1e3 * run.seconds_flow_solve / solves, run.memory]
            )
    bench.table(["Facet solver", "Triangles", "Iterations", "Set-up, ms", "Solve, ms", "MB"], rows)


CASES = {
    case.__name__: case
    for case in (presets, accuracy, nested, slabs, kernels, solvers)
}
