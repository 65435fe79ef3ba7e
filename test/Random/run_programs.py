"""Checks that random programs print the same before and after planning."""

import argparse
import collections
import concurrent.futures
import os
import random
import re
import sys

from execution import Failure, compare, execute, transform
from generator import Generator
from tensors import TensorGenerator

STYLES = ["owned", "wild", "tensors", "manual", "owned", "tensors"]
ARENAS = ["alloc", "alloc", "alloca", "global", "global", "argument"]
TIERS = "poison tiers=1,default capacity=1:96"
EXTRAS = ["poison", "poison", "allocas", "split-ranges=false", "", TIERS]
LATER = [
    "--inline",
    "--canonicalize",
    "--cse",
    "--loop-invariant-code-motion",
    "--idealloc-plan=effort=0.01",
    "--fold-memref-alias-ops",
    "--sccp",
]
DEALLOCATE = "--buffer-deallocation-pipeline"
# It copies before each write, and so needs no analysis to be right.
BUFFERIZE = [
    "--convert-elementwise-to-linalg",
    "--one-shot-bufferize=bufferize-function-boundaries copy-before-write"
    " allow-return-allocs-from-loops"
    " function-boundary-type-conversion=identity-layout-map",
]
# `main` would need an arena too, so it gets a caller that is not planned.
ARGUMENT_MAIN = """
func.func @main() attributes {idealloc.skip} {
  func.call @start() : () -> ()
  return
}
"""


class Case:
    """A program, the options to plan it with, and the passes that follow."""

    def __init__(self, seed, tool):
        self.rng = rng = random.Random(f"options {seed}")
        self.style, self.tool = STYLES[seed % len(STYLES)], tool
        if self.style == "tensors":
            self.text = TensorGenerator(seed).program()
        else:
            self.text = Generator(seed, self.style).program()
        arena = rng.choice(ARENAS)
        extras = rng.choice(EXTRAS)
        if extras == TIERS:
            arena = "alloca"  # Upstream cannot lower a dealloc in space 1.
        self.options = f"=effort=0.01 arena={arena} {extras}"
        self.later = rng.sample(LATER, rng.randrange(4))
        if tool != "idealloc-opt":
            self.options, self.later = "", []
        elif arena == "argument":
            self.text = self.text.replace("@main()", "@start()") + ARGUMENT_MAIN

    def plan(self, text):
        return transform(text, f"--idealloc-plan{self.options}", tool=self.tool)

    def compare_later(self, before, unplanned, planned):
        """A fault that the later passes have with no plan is not ours."""
        try:
            compare(before, execute(planned, *self.later))
        except Failure:
            theirs = [flag for flag in self.later if "idealloc" not in flag]
            if not theirs or is_same(before, unplanned, *theirs):
                raise
            compare(before, execute(planned))
            return "upstream"
        return "planned"

    def check_tensors(self):
        unplanned = transform(self.text, *BUFFERIZE)
        options = self.options + self.rng.choice(["", " out-params"])
        planned = transform(self.text, f"--idealloc-pipeline{options}")
        return self.compare_later(execute(unplanned), unplanned, planned)

    def check_deallocated(self, original):
        # The pipeline alone crashes on a few programs. It changes others, by
        # cloning a result or by freeing a buffer that is still in use. If that
        # buffer is not planned, the fault remains.
        try:
            freed = transform(self.text, DEALLOCATE)
            baseline = execute(freed)
        except Failure:
            baseline = None
        if not baseline:
            return self.compare_later(original, self.text, self.plan(self.text))
        if baseline.output != original.output:
            compare(execute_unfreed(freed), execute_unfreed(self.plan(freed)))
            return "upstream"
        if self.rng.random() < 0.5:
            return self.compare_later(baseline, freed, self.plan(freed))
        planned = self.plan(self.text)
        try:
            planned = transform(planned, DEALLOCATE)
        except Failure as failure:
            # It refuses some functions with several blocks, planned or not.
            if "does not have valid ownership" not in str(failure):
                raise
            compare(original, execute(planned))
            return "upstream"
        return self.compare_later(baseline, freed, planned)

    def check(self):
        if self.style == "tensors":
            return self.check_tensors()
        original = execute(self.text)
        if self.style == "owned" and self.rng.random() < 0.7:
            return self.check_deallocated(original)
        return self.compare_later(original, self.text, self.plan(self.text))


def is_same(before, text, *flags):
    try:
        compare(before, execute(text, *flags))
    except Failure:
        return False
    return True


def execute_unfreed(text):
    """Has the leaks of `text`, and the output that it has with no frees."""
    unfreed = re.sub(r"memref\.dealloc .*", "", text)
    return execute(text)._replace(output=execute(unfreed).output)


def check(seed, tool):
    case = Case(seed, tool)
    try:
        return case.check()
    except Failure as failure:
        cause = " ".join(str(failure).split())[:200]
        print(f"seed {seed}: {cause} ({case.options} {case.later})", flush=True)
        return "failed"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=60)
    parser.add_argument("--tool", default="idealloc-opt")
    parser.add_argument("--print", action="store_true", help="and do not run")
    args = parser.parse_args()
    if args.print:
        print(Case(args.first, args.tool).text)
        return
    seeds = range(args.first, args.first + args.count)
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        ways = collections.Counter(pool.map(lambda s: check(s, args.tool), seeds))
    print(
        f"{args.count} programs, {ways['failed']} failed;"
        f" upstream's passes alone fail on {ways['upstream']}"
    )
    sys.exit(bool(ways["failed"]))


if __name__ == "__main__":
    main()
