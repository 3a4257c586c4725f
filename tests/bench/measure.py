"""What a benchmark can call: timed runs of the examples, tables and the page they go to."""

import os
import platform
import shlex
import shutil
import subprocess
import time
from pathlib import Path
from statistics import median

from case import ROOT, markdown_table, replace_block, rewrite

PAGE = ROOT / "docs" / "performance.md"
REFERENCE = ROOT / "tests" / "data" / "sloshing_nonlinear.csv"
MPI_AS_ROOT = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}


class Result(dict):
    """The numbers of a run's summary, with `wall` and `cpu` in seconds and the peak `memory` of
    its largest process in MB. All three cover the whole process, start-up included."""

    __getattr__ = dict.__getitem__

    def per_slab(self, key):
        return self[key] / self.steps


def read_summary(text):
    result = Result(text=text)
    for key, _, value in (line.partition(": ") for line in text.splitlines()):
        try:
            result[key] = float(value)
        except ValueError:
            pass  # progress and paths
    return result


def median_run(runs):
    """The last run, with each number replaced by its median, and their count in `runs`."""
    numbers = [key for key, value in runs[-1].items() if isinstance(value, float)]
    medians = {key: median(run[key] for run in runs) for key in numbers}
    return Result(runs[-1], **medians, runs=len(runs))


def processor():
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    facts = {key.strip(): value.strip() for key, _, value in (s.partition(":") for s in lines)}
    family = f", family {facts['cpu family']}" if "cpu family" in facts else ""
    return facts.get("model name", platform.machine()) + family


class Bench:
    def __init__(self, name, build, publish):
        self.name = name
        self.build = build
        self.publish = publish
        self.folder = build / "bench" / name
        self.folder.mkdir(parents=True, exist_ok=True)
        self._blocks = []
        self._runs = 0
        self._start = time.perf_counter()

    def sloshing(self, preset, **settings):
        return self.run("sloshing", preset=preset, reference=REFERENCE, **settings)

    def run(self, example, build=None, ranks=1, repeat=1, **settings):
        """The median of `repeat` runs. A keyword gives an option: `end_time=2`, `no_vtk=True`."""
        self._runs += 1
        output = self.folder / str(self._runs)
        command = [(build or self.build) / "examples" / example, "--quiet", "--output", output]
        for key, value in settings.items():
            command += ["--" + key.replace("_", "-")] + ([] if value is True else [str(value)])
        if ranks > 1:
            launcher = shlex.split(os.environ.get("MPIEXEC", "mpiexec"))
            command = [*launcher, "-n", str(ranks), *command]
        else:  # or the idle threads of OpenBLAS would spin on a second core
            command = ["taskset", "-c", str(max(os.sched_getaffinity(0))), *command]
        results = []
        for _ in range(repeat):
            shutil.rmtree(output, ignore_errors=True)  # or the run would set them aside
            results.append(Result(self._time(command), output=output))
        return median_run(results)

    @staticmethod
    def _time(command):
        start = time.perf_counter()
        with subprocess.Popen(
            command,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            env={**os.environ, **MPI_AS_ROOT},
        ) as process:
            text = process.stdout.read()
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        wall = time.perf_counter() - start
        if process.returncode != 0:
            raise RuntimeError(f"{shlex.join(map(str, command))}:\n{text[-1500:]}")
        result = read_summary(text)
        result.update(wall=wall, cpu=usage.ru_utime + usage.ru_stime, memory=usage.ru_maxrss / 1024)
        return result

    def table(self, header, rows):
        """Adds a table. A float gets three significant digits, or all before its point."""
        whole = lambda cell: round(cell) if isinstance(cell, float) and cell >= 999.5 else cell
        self.text(markdown_table(header, [[whole(cell) for cell in row] for row in rows]))

    def targets(self, *rows):
        """Adds a table of (what, value, "at most" or "at least", bound)."""
        verdicts = []
        for what, value, relation, bound in rows:
            met = value <= bound if relation == "at most" else value >= bound
            verdicts.append([what, value, f"{relation} {bound:g}", "yes" if met else "**no**"])
        self.table(["Check", "Measured", "Target", "Met"], verdicts)

    def text(self, block):
        print(block, end="\n\n", flush=True)
        self._blocks.append(block)

    def picture(self, stem, caption, figure):
        path = (PAGE.with_suffix("") if self.publish else self.folder) / f"{stem}.png"
        path.parent.mkdir(exist_ok=True)
        figure.savefig(path, dpi=100, metadata={"Software": None})
        self.text(f"![{caption}]({path.relative_to(PAGE.parent) if self.publish else path})")

    def finish(self):
        """Replaces what stands between `<!-- begin NAME -->` and `<!-- end NAME -->`."""
        seconds = time.perf_counter() - self._start
        self.text(f"`make bench CASE={self.name}`: {seconds:.0f} s on {processor()}.")
        if self.publish:
            rewrite(PAGE, lambda page: replace_block(page, self.name, "\n\n".join(self._blocks)))
