#!/usr/bin/python3
"""Draws hero.png from the output folders of the examples: hero.py CYLINDER BAR"""

import sys
from pathlib import Path

from matplotlib.figure import Figure

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parents[1] / "examples"))
from render import Frame

figure = Figure(figsize=(10, 4.9), layout="constrained")
bar, cylinder = figure.subplots(2, height_ratios=[2, 3])
Frame(f"{sys.argv[2]}/bar.pvd").draw(bar, "speed", 0.16)
bar.set(xlim=(5, 22), ylim=(-0.4, 0.06), aspect="auto", xticks=[], yticks=[], facecolor="white")
bar.fill([6, 12, 14, 17], [-0.4, -0.1, -0.1, -0.4], color="0.75")
bar.set_title("Waves shoal on a submerged bar (height stretched)", loc="left")
Frame(f"{sys.argv[1]}/cylinder.pvd").draw(cylinder, "vorticity", 1.2)
cylinder.set(xlim=(-4, 26), ylim=(-7, 1), aspect="auto", xticks=[], yticks=[])
cylinder.set_title("A cylinder sheds vortices under a free surface", loc="left")
figure.savefig(HERE / "hero.png", dpi=110, metadata={"Software": None})
