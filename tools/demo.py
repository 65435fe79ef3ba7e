#!/usr/bin/env python3
"""Prints the memory of a module at each level, and runs it before and after.

idealloc-opt and LLVM 22's tools must be on PATH; tools/run.sh sees to that.
"""

import argparse
import json
import pathlib
import re
import shutil
import subprocess
import sys
import tempfile
from typing import Any

EXAMPLES = pathlib.Path(__file__).resolve().parent.parent / "examples"
LEVELS = {"planned": "off", "shrink=free": "free", "shrink=max": "max"}


def run(command: list[str], text: str) -> str:
    """Returns what `command` prints. Its errors go straight to the user."""
    return subprocess.run(
        command, input=text, stdout=subprocess.PIPE, text=True, check=True
    ).stdout


def execute(text: str) -> str:
    runner = pathlib.Path(shutil.which("mlir-runner") or "").resolve()
    libraries = [
        f"-shared-libs={runner.parent.parent}/lib/libmlir_{name}_utils.so"
        for name in ("runner", "c_runner")
    ]
    output = run(
        ["mlir-runner", "-O1", "-entry-point-result=void", *libraries],
        run(["idealloc-opt", "--idealloc-to-llvm"], text),
    )
    return re.sub(r"base@ = \S+", "", output)


def plan(text: str, level: str) -> tuple[str, dict[str, Any]]:
    """Returns the planned module and its report."""
    with tempfile.TemporaryDirectory() as folder:
        path = pathlib.Path(folder, "report.json")
        flag = f"--idealloc-pipeline=shrink={level} report={path}"
        planned = run(["idealloc-opt", flag], text)
        return planned, json.loads(path.read_text(encoding="utf-8"))


def print_memory(reports: dict[str, dict[str, Any]]) -> None:
    """Prints what became of the memory of each function."""
    first = reports["planned"]
    for name in dict.fromkeys(arena["function"] for arena in first["arenas"]):
        own = {
            label: [a for a in report["arenas"] if a["function"] == name]
            for label, report in reports.items()
        }
        buffers = [each for arena in own["planned"] for each in arena["buffers"]]
        count = len({(each["name"], each["location"]) for each in buffers})
        given = sum(arena["replaced"] for arena in own["planned"])
        print(f"@{name}")
        print(f"  {'as given':12}{given:15,} bytes in {count} allocations")
        for label, arenas in own.items():
            size = sum(arena["size"] for arena in arenas)
            is_scaled = any(arena["scaled"] for arena in arenas)
            unit = ", some per unit of a run-time size" if is_scaled else ""
            print(f"  {label:12}{size:15,} bytes{unit}")
    for skip in first["skipped"]:
        print(f"@{skip['function']}: left {skip['name']}: {skip['reason']}")
    if not first["arenas"]:
        print("Nothing could be planned.")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", help="default: a bundled network")
    parser.add_argument("-o", "--output", help="where to save the planned IR")
    args = parser.parse_args()
    if args.file:
        text = run(["idealloc-opt", args.file], "")
    else:
        parts = ["network.mlir", "network-main.mlir"]
        text = "".join((EXAMPLES / part).read_text() for part in parts)

    plans = {label: plan(text, level) for label, level in LEVELS.items()}
    print_memory({label: report for label, (_, report) in plans.items()})
    planned = plans["shrink=max"][0]
    if args.output:
        pathlib.Path(args.output).write_text(planned, encoding="utf-8")
        print(f"The planned IR is in {args.output}.")
    if not re.search(r"func\.func @main\(\) (attributes|\{)", text):
        print("There is no @main() to run.")
        return 0
    before = execute(run(["idealloc-opt", "--idealloc-bufferize"], text))
    after = execute(planned)
    print("Before:", " ".join(before.split())[-200:])
    print("After: ", " ".join(after.split())[-200:])
    if before != after:
        print("The results differ. Please report this.")
        return 1
    print("Both versions compute the same.")
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except subprocess.CalledProcessError as error:
        sys.exit(f"{error.cmd[0]} failed with status {error.returncode}")
