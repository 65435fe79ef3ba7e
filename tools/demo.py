#!/usr/bin/env python3
"""Plans a module, prints its memory before and after, and runs both versions.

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

EXAMPLES = pathlib.Path(__file__).resolve().parent.parent / "examples"
BUFFERIZE = [
    "--convert-elementwise-to-linalg",
    "--one-shot-bufferize=bufferize-function-boundaries"
    " function-boundary-type-conversion=identity-layout-map",
    "--buffer-deallocation-pipeline",
]
LOWER = """--expand-realloc --bufferization-lower-deallocations
--convert-bufferization-to-memref --convert-linalg-to-loops
--convert-vector-to-scf --expand-strided-metadata --lower-affine
--convert-scf-to-cf --convert-to-llvm --reconcile-unrealized-casts""".split()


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
        run(["idealloc-opt", *LOWER], text),
    )
    return re.sub(r"base@ = \S+", "", output)


def plan(text: str) -> str:
    """Returns the planned module, and prints what became of its memory."""
    with tempfile.TemporaryDirectory() as folder:
        path = pathlib.Path(folder, "report.json")
        planned = run(["idealloc-opt", f"--idealloc-plan=report={path}"], text)
        report = json.loads(path.read_text(encoding="utf-8"))
    for arena in report["arenas"]:
        count = len({(b["name"], b["location"]) for b in arena["buffers"]})
        unit = " per unit of a run-time size" if arena["scaled"] else ""
        print(
            f"@{arena['function']}: {arena['replaced']:,} bytes in {count}"
            f" allocations -> one arena of {arena['size']:,} bytes{unit}"
            f" ({arena['status']})"
        )
    for skip in report["skipped"]:
        print(f"@{skip['function']}: left {skip['name']}: {skip['reason']}")
    if not report["arenas"]:
        print("Nothing could be planned.")
    return planned


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", help="default: a bundled network")
    parser.add_argument("-o", "--output", help="where to save the planned IR")
    parser.add_argument(
        "--print-output",
        action="store_true",
        help="only print what the module computes with no plan",
    )
    args = parser.parse_args()
    if args.file:
        text = run(["idealloc-opt", args.file], "")
    else:
        parts = ["network.mlir", "network-main.mlir"]
        text = "".join((EXAMPLES / part).read_text() for part in parts)
    if "tensor<" in text and "memref.alloc(" not in text:
        text = run(["idealloc-opt", *BUFFERIZE], text)
    if args.print_output:
        print(*execute(text).split())
        return 0

    planned = plan(text)
    if args.output:
        pathlib.Path(args.output).write_text(planned, encoding="utf-8")
        print(f"The planned IR is in {args.output}.")
    if not re.search(r"func\.func @main\(\) (attributes|\{)", text):
        print("There is no @main() to run.")
        return 0
    before, after = execute(text), execute(planned)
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
