"""Measures the pass: arena sizes on models, and time on large functions."""

import json
import math
import pathlib
import re
import subprocess
import sys
from collections.abc import Iterator

from measure import format_seconds, print_header, print_row, run_once

BUFFER = "memref<16xf32>"


def time_commands(commands: list[list[str]]) -> list[float]:
    """Runs the commands in turn, five times, and returns each one's median."""
    rounds = [[run_once(each, 600) for each in commands] for _ in range(5)]
    for result in rounds[0]:
        if result.failure:
            sys.exit(result.output)
    return [sorted(r.seconds for r in runs)[2] for runs in zip(*rounds)]


def find_peak(text: str) -> int:
    """Returns the most bytes that one function's temporaries hold at once.

    It counts static allocs that are freed, from the alloc to the dealloc.
    """
    peak = 0
    alloc = r"(%\w+) = memref\.alloc\(\).* : memref<((?:\d+x)*)[a-z]+(\d*)"
    for function in text.split("func.func"):
        freed = set(re.findall(r"memref\.dealloc (%\w+)", function))
        live: dict[str, int] = {}
        for line in function.splitlines():
            if (found := re.search(alloc, line)) and found[1] in freed:
                count = math.prod(map(int, found[2].split("x")[:-1]))
                live[found[1]] = count * math.ceil(int(found[3] or 64) / 8)
                peak = max(peak, sum(live.values()))
            elif found := re.search(r"memref\.dealloc (%\w+)", line):
                live.pop(found[1], None)
    return peak


def measure_models(
    tool: str, models: pathlib.Path, folder: pathlib.Path
) -> None:
    def transform(model: pathlib.Path, flag: str) -> str:
        return subprocess.check_output([tool, model, flag], text=True)

    def find_arena(model: pathlib.Path, options: str = "") -> str:
        report = folder / "report.json"
        transform(model, f"--idealloc-plan=report={report} {options}".strip())
        arenas = json.loads(report.read_text(encoding="utf-8"))["arenas"]
        return f"{max((arena['size'] for arena in arenas), default=0):,}"

    plain = "split-ranges=false in-place=false"
    print_header("Model", "Upstream liveness", "Greedy by size", "Split and"
                 " in place off", "Default", "Allocs", "No pass", "With pass")
    for model in sorted(models.glob("*.buf.mlir")):
        upstream = transform(model, "--optimize-allocation-liveness")
        before = model.read_text(encoding="utf-8").count("memref.alloc(")
        after = transform(model, "--idealloc-plan").count("memref.alloc(")
        command = [tool, str(model), "-o", "/dev/null"]
        times = time_commands([command, [*command, "--idealloc-plan"]])
        print_row(
            model.name.removesuffix(".buf.mlir"),
            f"{find_peak(upstream):,}",
            find_arena(model, f"{plain} algorithm=first-fit"),
            find_arena(model, plain),
            find_arena(model),
            f"{before} to {after}",
            *map(format_seconds, times),
        )


def write_function(shape: str, count: int) -> Iterator[str]:
    yield f"func.func @f(%c: i1, %x: f32, %i: index, %s0: {BUFFER}) {{"
    for n in range(1, count + 1):
        yield f"%a{n} = memref.alloc() : {BUFFER}"
        yield f"memref.store %x, %a{n}[%i] : {BUFFER}"
        if shape == "one alias chain":
            yield f"%s{n} = arith.select %c, %s{n - 1}, %a{n} : {BUFFER}"
        elif n > 1:
            yield f"memref.copy %a{n - 1}, %a{n} : {BUFFER} to {BUFFER}"
        if shape == "many blocks":
            yield f"cf.br ^b{n}\n^b{n}:"
    if shape == "one alias chain":
        yield f"memref.store %x, %s{count}[%i] : {BUFFER}"
    yield "return\n}"


def measure_scaling(tool: str, count: int, folder: pathlib.Path) -> None:
    counts = [count // 10, count]
    print_header("Function", *(f"{n:,} allocs" for n in counts), "Ratio")
    for shape in ("straight line", "one alias chain", "many blocks"):
        commands = []
        for n in counts:
            path = folder / f"{n}.mlir"
            path.write_text("\n".join(write_function(shape, n)))
            commands.append([tool, str(path), "--idealloc-plan", "-o=/dev/null"])
        small, large = time_commands(commands)
        ratio = f"{large / small:.1f}"
        print_row(shape, format_seconds(small), format_seconds(large), ratio)
