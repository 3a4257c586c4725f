"""How time and memory on prisms go with the mesh and with the ranks."""

from statistics import median

from benchmarks import PHASES, largest_difference, paper
from measure import median_run

# Columns, layers and runs, for 1000, 10,000 and 100,000 triangles in nearly one shape.
SIZES = ((42, 12, 3), (132, 38, 3), (417, 120, 1))
PAIRS = 5
RULES = ("flux", "projected")


def size(bench):
    """five slabs of degree 2 on 1000, 10,000 and 100,000 triangles"""
    runs = [paper(bench, 5, *mesh, slab="prisms", repeat=count) for *mesh, count in SIZES]
    bench.table(
        ["Triangles", "Runs", "Seconds", "MB", "Passes", "Factorizations"]
        + ["Seconds a factorization", "Seconds a solve"],
        [
            [f"{run.triangles:,.0f}", run.runs, run.wall, run.memory, int(run.passes)]
            + [int(run.factorizations), run.seconds_flow_factor / run.factorizations]
            + [run.seconds_flow_solve / run.passes]
            for run in runs
        ],
    )
    targets = []
    for small, large in zip(runs, runs[1:]):
        span = f"{small.triangles:,.0f} to {large.triangles:,.0f} triangles"
        targets.append((f"{span}: ratio of time", large.wall / small.wall, "at most", 13))
        targets.append((f"{span}: ratio of memory", large.memory / small.memory, "at most", 11))
    bench.targets(*targets, ("GB on the largest mesh", runs[-1].memory / 1024, "at most", 6))


def memory(bench):
    """twenty-six slabs on 100,000 triangles, which fill the prediction's history"""
    mesh = SIZES[-1][:2]
    runs = {rule: paper(bench, 26, *mesh, slab="prisms", rule=rule) for rule in RULES}
    bench.targets(
        *((f"GB, {rule} rule", run.memory / 1024, "at most", 6) for rule, run in runs.items())
    )


def ranks(bench):
    """forty slabs on about 4000 triangles, on one rank and on two by turns"""
    pairs = [
        [paper(bench, 40, 84, 24, slab="prisms", ranks=count) for count in (1, 2)]
        for _ in range(PAIRS)
    ]
    one, two = runs = [median_run(column) for column in zip(*pairs)]
    bench.table(
        ["Ranks", "Runs", "Triangles", "Seconds", "MB a rank", "Passes", *PHASES],
        [
            [int(run.ranks), run.runs, int(run.triangles), run.wall, run.memory, int(run.passes)]
            + [f"{run[key]:.2f}" for key in PHASES.values()]
            for run in runs
        ],
    )
    gains = [serial.wall / parallel.wall for serial, parallel in pairs]
    bench.text("The pairs' speed-ups: " + ", ".join(f"{gain:.2f}" for gain in gains) + ".")
    bench.targets(
        ("Median speed-up", median(gains), "at least", 1.6),
        ("Ratio of memory", two.memory / one.memory, "at most", 0.65),
        ("Largest difference of the amplitude", largest_difference(one, two), "at most", 1e-5),
    )


CASES = {case.__name__: case for case in (size, memory, ranks)}
