"""The cost of a body's freedom."""

import subprocess

from case import ROOT


def body(bench):
    """a box in a sloshing tank, fixed and floating"""
    mesh = bench.folder / "box.msh"
    geometry = ROOT / "examples" / "data" / "box.geo"
    subprocess.run(["gmsh", "-2", "-v", "1", "-clscale", "0.5", geometry, "-o", mesh], check=True)
    settings = dict(mesh=mesh, boundary="box=slip", amplitude=0.01, dt=0.025, end_time=5)
    runs = {
        name: bench.run("tank", repeat=3, no_vtk=True, **settings, **more)
        for name, more in (("Fixed", {}), ("Floating", dict(body="box=40.048,0.667,1,0")))
    }
    counts = ("triangles", "steps", "passes", "factorizations")
    bench.table(
        ["", "Seconds", "Triangles", "Slabs", "Passes", "Factorizations"],
        [[name, run.wall, *(int(run[key]) for key in counts)] for name, run in runs.items()],
    )
    ratio = runs["Floating"].per_slab("wall") / runs["Fixed"].per_slab("wall")
    bench.targets(("Cost of a step, floating over fixed", ratio, "at most", 1.5))


CASES = {"body": body}
