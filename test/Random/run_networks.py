"""Checks that shrinking keeps the results of random networks bit for bit.

No level may give a larger arena than the one below it, and a capacity between
those of two levels must be met.
"""

import argparse
import concurrent.futures
import os
import re
import sys

from execution import Failure, compare, execute, transform
from networks import NetworkGenerator
from run_programs import BUFFERIZE


def plan(text, options):
    flag = f"--idealloc-pipeline=out-params arena=global strict {options}"
    planned = transform(text, f"{flag} effort=0.01")
    return planned, int(re.search(r"@idealloc_arena : memref<(\d+)", planned)[1])


def check(seed):
    """Returns whether the network was streamed, or None if it fails."""
    text = NetworkGenerator(seed).program()
    try:
        expected = execute(transform(text, *BUFFERIZE))
        _, off = plan(text, "")
        planned, free = plan(text, "shrink=free")
        compare(expected, execute(planned))
        planned, least = plan(text, "shrink=max poison")
        compare(expected, execute(planned))
        if not least <= free <= off:
            raise Failure(f"the arenas are {off}, {free} and {least}")
        between, _ = plan(text, f"shrink=max capacity={(least + free) // 2}")
        compare(expected, execute(between))
        return '"stream"' in planned
    except Failure as failure:
        print(f"seed {seed}: {' '.join(str(failure).split())[:300]}", flush=True)
        return None


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=30)
    parser.add_argument("--print", action="store_true", help="and do not run")
    args = parser.parse_args()
    if args.print:
        print(NetworkGenerator(args.first).program())
        return
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        ends = list(pool.map(check, range(args.first, args.first + args.count)))
    failed = ends.count(None)
    print(f"{args.count} networks, {failed} failed, {ends.count(True)} streamed")
    sys.exit(bool(failed))


if __name__ == "__main__":
    main()
