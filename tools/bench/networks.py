"""Measures whole networks: memory at each level, run time, and firmware."""

import json
import os
import pathlib
import re
import subprocess
from operator import itemgetter
from typing import Any

from chart import draw_plans
from measure import format_seconds, print_header, print_row
from passes import time_commands

LEVELS = ["off", "free", "max"]
FUSION = [
    "--inline",
    "--linalg-generalize-named-ops",
    "--linalg-fuse-elementwise-ops",
    "--eliminate-empty-tensors",
]
TOSA = (
    "--pass-pipeline=builtin.module(func.func(tosa-to-linalg-named,"
    "tosa-to-linalg,tosa-to-arith{include-apply-rescale=true},tosa-to-tensor))"
)
EXAMPLE = pathlib.Path(__file__).resolve().parents[2] / "examples/no-malloc"
DRIVER = """
#include "net.h"
#include <stdio.h>
#include <time.h>
#define FILL(a) for (size_t i = 0; i < sizeof a / sizeof *a; ++i) \\
  a[i] = (__typeof__(*a))0.5 ? (i %% 7 + 1) / 64.0 : 1
int main(void) {
  %s
  double best = 1e9, total = 0;
  for (int run = 0; run < 5 || total < 1; ++run) {
    struct timespec a, b;
    clock_gettime(CLOCK_MONOTONIC, &a);
    %s;
    clock_gettime(CLOCK_MONOTONIC, &b);
    double seconds = b.tv_sec - a.tv_sec + (b.tv_nsec - a.tv_nsec) / 1e9;
    best = seconds < best ? seconds : best;
    total += seconds;
  }
  printf("%%g", best);
}
"""


def call(command: list[str], text: str = "") -> str:
    return subprocess.check_output(command, input=text, text=True)


class Networks:
    def __init__(self, tool: str, folder: pathlib.Path) -> None:
        self.tool, self.folder = tool, folder

    def get_flag(self, options: str = "") -> str:
        return f"--idealloc-pipeline=out-params arena=global {options}".strip()

    def plan(self, text: str, options: str, *first: str) -> dict[str, Any]:
        """Returns the largest arena in the report."""
        report = self.folder / "report.json"
        call([self.tool, *first, self.get_flag(f"report={report} {options}")], text)
        arenas: list[dict[str, Any]]
        arenas = json.loads(report.read_text(encoding="utf-8"))["arenas"]
        return max(arenas, key=itemgetter("size"), default={"size": 0})

    def find_arena(self, text: str, options: str, *first: str) -> str:
        return f"{self.plan(text, options, *first)['size']:,}"

    def draw(self, model: pathlib.Path) -> str:
        text = model.read_text(encoding="utf-8")
        options = [f"shrink={level}" for level in LEVELS]
        return draw_plans({each: self.plan(text, each) for each in options})

    def measure_memory(self, models: list[pathlib.Path]) -> None:
        print_header("Model", "Planned", "Upstream's fusion", "`free`", "`max`",
                     "Compile", "With `free`", "With `max`")
        for model in models:
            text = model.read_text(encoding="utf-8")
            off, free, least = (
                self.find_arena(text, f"shrink={level}") for level in LEVELS
            )
            fused = self.find_arena(call([self.tool, TOSA], text), "", *FUSION)
            command = [self.tool, str(model), "-o", "/dev/null"]
            base, *others = time_commands(
                [[*command, self.get_flag(f"shrink={each}")] for each in LEVELS]
            )
            ratios = [f"{seconds / base:.2f}" for seconds in others]
            sizes = off, fused, free, least
            print_row(model.stem, *sizes, format_seconds(base), *ratios)

    def time_network(self, text: str, passes: list[str], lowering: str) -> float:
        """Returns the least time of a call of the last public function."""
        header, program = self.folder / "net.h", self.folder / "net"
        lower = f"--idealloc-to-llvm=bare-pointers header={header} {lowering}"
        text = call([self.tool, *passes, lower.strip()], text)
        text = call(["mlir-translate", "--mlir-to-llvmir"], text)
        pattern = r"^void (\w+)\((.*)\);"
        name, formals = re.findall(pattern, header.read_text(), re.M)[-1]
        names = re.findall(r"\*(\w+)", formals)
        arrays = "\n".join(
            f"static _Alignas(64) {macro}_TYPE {each}[{macro}_COUNT]; FILL({each});"
            for each in names
            for macro in [f"{name}_{each}".upper()]
        )
        source = DRIVER % (arrays, f"{name}({', '.join(names)})")
        program.with_suffix(".c").write_text(source)
        program.with_suffix(".ll").write_text(text)
        call(["clang-22", "-O3", "-march=native", "-w", f"{program}.c",
              f"{program}.ll", "-lm", "-o", str(program)])
        return float(call([str(program)]))

    def measure_speed(self, models: list[pathlib.Path]) -> None:
        columns = "Not planned", "Plain views", "Planned", "`free`", "`max`"
        print_header("Model", *columns)
        steps = ["bufferize", "out-params", "deallocate"]
        for model in models:
            text = model.read_text(encoding="utf-8")
            base = self.time_network(text, [f"--idealloc-{s}" for s in steps], "")
            times = [self.time_network(text, [self.get_flag()], "opaque-views=false")]
            times += [
                self.time_network(text, [self.get_flag(f"shrink={level}")], "")
                for level in LEVELS
            ]
            ratios = [f"{seconds / base:.2f}" for seconds in times]
            print_row(model.stem, f"{base * 1000:.2f} ms", *ratios)

    def measure_firmware(self, models: list[pathlib.Path]) -> None:
        print_header("Model", "Arena", "RAM", "Flash by LLVM", "Flash by C")
        path = f"{pathlib.Path(self.tool).parent}{os.pathsep}{os.environ['PATH']}"
        for model in models:
            output = subprocess.check_output(
                ["bash", EXAMPLE / "build.sh", model.resolve(), str(1 << 20)],
                cwd=self.folder, env={**os.environ, "PATH": path}, text=True,
            )
            sizes = re.findall(r"(\d+) bytes of RAM and (\d+)", output)
            header = (self.folder / "c/network.h").read_text()
            numbers = re.findall(r"ARENA_SIZE (\d+)", header)
            numbers += [max(sizes)[0], sizes[0][1], sizes[1][1]]
            print_row(model.stem, *(f"{int(number):,}" for number in numbers))
