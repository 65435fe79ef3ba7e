"""Checks that random programs print the same before and after planning."""

import argparse
import collections
import concurrent.futures
import os
import re
import sys

from execution import Failure, compare, execute, transform
from generator import Generator

STYLES = ["owned", "wild", "owned", "manual"]
OPTIONS = ["", "", "", "arena=alloca", "arena=global", "arena=argument"]
OPTIONS += ["split-ranges=false"]
PIPELINE = "--buffer-deallocation-pipeline"
# `main` would need an arena too, so it gets a caller that is not planned.
ARGUMENT_MAIN = """
func.func @main() attributes {idealloc.skip} {
  func.call @start() : () -> ()
  return
}
"""


def execute_unfreed(text):
    """Has the leaks of `text`, and the output that it has with no frees."""
    unfreed = re.sub(r"memref\.dealloc .*", "", text)
    return execute(text)._replace(output=execute(unfreed).output)


def check(seed, tool):
    """Returns the ways in which program `seed` was compared."""
    style = STYLES[seed % len(STYLES)]
    text = Generator(seed, style).program()
    flag = "--idealloc-plan"
    if tool == "idealloc-opt":
        flag += f"=effort=0.01 {OPTIONS[seed % len(OPTIONS)]}"
    if "argument" in flag:
        text = text.replace("@main()", "@start()") + ARGUMENT_MAIN
    original = execute(text)
    try:
        planned = transform(text, flag, tool=tool)
        compare(original, execute(planned))
        if style != "owned":
            return ["without"]
        # The pipeline alone crashes on a few programs. It changes others, by
        # cloning a result or by freeing a buffer that is still in use. If that
        # buffer is not planned, the fault remains.
        try:
            deallocated = transform(text, PIPELINE)
            baseline = execute(deallocated)
        except Failure:
            return ["without"]
        replanned = transform(deallocated, flag, tool=tool)
        if baseline.output != original.output:
            compare(execute_unfreed(deallocated), execute_unfreed(replanned))
            return ["without", "after"]
        compare(baseline, execute(replanned))
        compare(baseline, execute(transform(planned, PIPELINE)))
        return ["without", "after", "before"]
    except Failure as failure:
        print(f"seed {seed}: {str(failure)[:300]}", file=sys.stderr)
        return ["failed"]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=28)
    parser.add_argument("--tool", default="idealloc-opt")
    parser.add_argument("--print", action="store_true", help="and do not run")
    args = parser.parse_args()
    if args.print:
        style = STYLES[args.first % len(STYLES)]
        print(Generator(args.first, style).program())
        return
    seeds = range(args.first, args.first + args.count)
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        results = pool.map(lambda seed: check(seed, args.tool), seeds)
        ways = collections.Counter(way for ways in results for way in ways)
    print(
        f"{args.count} programs, {ways['failed']} failed; compared without the"
        f" deallocation pipeline {ways['without']}, after it {ways['after']},"
        f" before it {ways['before']}"
    )
    sys.exit(bool(ways["failed"]))


if __name__ == "__main__":
    main()
