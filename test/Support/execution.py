"""Lowers a module and runs its @main on the checked heap."""

import os
import subprocess
from typing import NamedTuple

LOWERING = """expand-realloc bufferization-lower-deallocations
convert-bufferization-to-memref scf-forall-to-for
convert-linalg-to-loops lower-affine async-to-async-runtime
async-runtime-ref-counting convert-async-to-llvm convert-vector-to-scf
expand-strided-metadata lower-affine convert-scf-to-cf convert-vector-to-llvm
convert-complex-to-llvm convert-math-to-llvm
finalize-memref-to-llvm=use-generic-functions convert-arith-to-llvm
convert-index-to-llvm convert-cf-to-llvm convert-ub-to-llvm
convert-func-to-llvm reconcile-unrealized-casts""".split()


class Failure(Exception):
    """A tool failed, or a planned program behaved differently."""


class Run(NamedTuple):
    output: str
    leaks: int


def call(command, text):
    done = subprocess.run(
        command, input=text, capture_output=True, text=True, timeout=300
    )
    if done.returncode:
        raise Failure(f"{command[0]}: {done.returncode}: {done.stderr[:2000]}")
    return done.stdout


def transform(text, *flags, tool="idealloc-opt"):
    return call([tool, *flags], text)


def execute(text, *passes):
    lowered = transform(text, *passes, *(f"--{name}" for name in LOWERING))
    return run_lowered(lowered)


def run_lowered(lowered):
    llvm, own = os.environ["LLVM_LIB_DIR"], os.environ["IDEALLOC_LIB_DIR"]
    libraries = [
        f"{own}/libIdeallocCheckedHeap.so",
        f"{llvm}/libmlir_c_runner_utils.so",
        f"{llvm}/libmlir_async_runtime.so",
    ]
    flags = ["-O0", "-e", "main", "-entry-point-result=void"]
    flags.append("-shared-libs=" + ",".join(libraries))
    output = call(["mlir-runner", *flags], lowered)
    output, _, leaks = output.rpartition("leaked ")
    return Run(output, int(leaks))


def compare(before, after):
    if not before.output:
        raise Failure("the program prints nothing")
    if after.output != before.output:
        raise Failure(f"printed\n{after.output}instead of\n{before.output}")
    if after.leaks > before.leaks:
        raise Failure(f"leaked {after.leaks} instead of {before.leaks}")
