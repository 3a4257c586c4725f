"""Makes the runs of tests/data/release-1.0/runs.txt in the present folder.

    released_runs.py record EXAMPLES   prints what the programs in that folder give
    released_runs.py as-is EXAMPLES    compares its shape with the record: statuses, files, names
    released_runs.py alike EXAMPLES    also compares the values, on the slabs that 1.0.0 had
"""

import csv
import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

KEPT = Path(__file__).resolve().parents[1] / "data" / "release-1.0"
ON_PRISMS_NOW = {"tank", "bar", "cylinder", "sloshing"}
# These tell of the work done, or of rounding errors.
NOT_RESULTS = re.compile(
    r"passes|factorizations|ksp_|levelset_|mesh_updates|.*seconds|peak_memory|max_div|volume_error"
)


def read_runs():
    """Yields each command, with its notes."""
    text = re.sub(r"\\\n", "", (KEPT / "runs.txt").read_text())
    for words in filter(None, (shlex.split(line, comments=True) for line in text.splitlines())):
        notes = dict(word[1:].split("=") for word in words if word.startswith("~"))
        yield [word for word in words if not word.startswith("~")], notes


def observe(examples, command):
    program, *words = command
    done = subprocess.run([examples / program, *words], capture_output=True, text=True)
    output = words[words.index("--output") + 1] if "--output" in words else f"{program}-output"
    seen = {"exit": done.returncode}
    pattern = r"^(.*) (\S+)$" if program == "mesh_info" else r"^(\w+): (.*)$"
    seen["summary"] = dict(re.findall(pattern, done.stdout, re.MULTILINE))
    seen["files"] = sorted(path.name for path in Path(output).glob("*"))
    seen["tables"] = {}
    for name in sorted({"history.csv", "interface.csv", "errors.csv"} & set(seen["files"])):
        header, *rows = csv.reader(Path(output, name).read_text().splitlines())
        columns = [[float(row[i]) for row in rows] for i in range(len(header))]
        seen["tables"][name] = {
            "columns": header,
            "rows": len(rows),
            "last": [float(f"{column[-1]:.9g}") for column in columns],
            "largest": [float(f"{max(map(abs, column)):.3g}") for column in columns],
        }
    return seen, done.stderr


def shape_faults(old, new):
    if new["exit"] != old["exit"]:
        yield f"exit status {new['exit']}, not {old['exit']}"
    if new["summary"].get("status") != old["summary"].get("status"):
        yield f"status {new['summary'].get('status')}"
    yield from (f"no key {key}" for key in old["summary"] if key not in new["summary"])
    yield from (f"no file {name}" for name in old["files"] if name not in new["files"])
    for name, table in old["tables"].items():
        columns = new["tables"].get(name, {}).get("columns", [])
        if columns[: len(table["columns"])] != table["columns"]:
            yield f"{name} has the columns {columns}"


def pairs_of_values(old, new):
    """Yields a name, its old and new values, and their scale, which is None for words."""
    for key, text in old["summary"].items():
        try:
            yield key, float(text), float(new["summary"][key]), abs(float(text))
        except ValueError:
            yield key, text, new["summary"][key], None
    for name, table in old["tables"].items():
        now = new["tables"][name]
        yield f"rows of {name}", table["rows"], now["rows"], None
        yield from zip(table["columns"], table["last"], now["last"], table["largest"])


def value_faults(old, new, notes):
    tolerance = float(notes.get("within", 1e-5))
    for name, was, now, scale in pairs_of_values(old, new):
        if NOT_RESULTS.match(name):
            continue
        if not (was == now if scale is None else abs(now - was) <= tolerance * scale + 1e-10):
            yield f"{name} is {now}, not {was}"


def options_of(examples, program):
    text = subprocess.check_output([examples / program, "--help"], text=True)
    return re.findall(r"^  --([a-z0-9-]+)", text, re.MULTILINE)


def options_passed(program):
    commands = [command for command, _ in read_runs() if command[0] == program]
    words = [word for command in commands for word in command]
    cases = [KEPT / Path(word).name for word in words if word.endswith(".case")]
    names = {word[2:].split("=")[0] for word in words if word.startswith("--")}
    return names | {line.split()[0] for case in cases for line in case.read_text().splitlines()}


def report(name, faults):
    print("not ok" if faults else "ok", name, *(f"\n  {fault}" for fault in faults), flush=True)


def record(examples):
    programs = sorted({command[0] for command, _ in read_runs()})
    print(json.dumps({program: options_of(examples, program) for program in programs}))
    for command, _ in read_runs():
        seen, _ = observe(examples, command)
        seen["summary"].update({key: "" for key in seen["summary"] if NOT_RESULTS.match(key)})
        print(json.dumps(seen))


def compare(examples, with_values):
    options, *records = map(json.loads, (KEPT / "recorded.jsonl").read_text().splitlines())
    for program, names in options.items() if with_values else ():
        kept = set(options_of(examples, program)) & (options_passed(program) | {"help"})
        report(f"options of {program}", [f"no --{name}" for name in names if name not in kept])
    for number, (run, old) in enumerate(zip(read_runs(), records, strict=True), 1):
        command, notes = run
        if command[0] in ON_PRISMS_NOW and (with_values or notes.get("only") != "alike"):
            command += ["--slab", "tetrahedra"] * with_values
        elif not with_values:
            continue
        new, messages = observe(examples, command)
        faults = list(shape_faults(old, new))
        if faults:
            faults.append(messages)
        elif with_values:
            faults = list(value_faults(old, new, notes))
        report(f"run {number} of {command[0]}, {'alike' if with_values else 'as it is'}", faults)


if __name__ == "__main__":
    Path("kept").symlink_to(KEPT)
    Path("version1").symlink_to(KEPT.parent / "version1")
    folder = Path(sys.argv[2]).resolve()
    if sys.argv[1] == "record":
        record(folder)
    else:
        compare(folder, sys.argv[1] == "alike")
