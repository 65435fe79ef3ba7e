"""usage: show_plan.py FILE [OPTIONS]

Plans each case of FILE and prints, for FileCheck, each function's arena sizes,
which of its buffers are live together, and why any were skipped.
"""

import itertools
import json
import sys
import tempfile

from execution import transform


def show(report):
    entries = report["arenas"] + report["skipped"]
    for function in dict.fromkeys(entry["function"] for entry in entries):
        print(f"@{function}")
        for entry in entries:
            if entry["function"] != function:
                continue
            if "reason" in entry:
                print(f"  skipped {entry['name']}: {entry['reason']}")
                continue
            pairs = {
                "-".join(sorted([a["name"], b["name"]]))
                for a, b in itertools.combinations(entry["buffers"], 2)
                if a["lower"] < b["upper"] and b["lower"] < a["upper"]
                if a["slot"] != b["slot"]
            }
            print(
                f"  {'scaled ' * entry['scaled']}arena {entry['size']},"
                f" lives {len(entry['buffers'])},"
                f" conflicts [{' '.join(sorted(pairs))}]"
            )


with open(sys.argv[1], encoding="utf-8") as file:
    cases = file.read().split("// -----\n")
with tempfile.TemporaryDirectory() as folder:
    for case in cases:
        options = " ".join([f"report={folder}/report.json", *sys.argv[2:]])
        flags = ["--allow-unregistered-dialect", f"--idealloc-plan={options}"]
        transform(case, *flags)
        with open(f"{folder}/report.json", encoding="utf-8") as file:
            show(json.load(file))
