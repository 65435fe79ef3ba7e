"""Times whole processes and prints tables."""

import dataclasses
import os
import subprocess
import tempfile
import threading
import time


@dataclasses.dataclass
class Run:
    seconds: float
    # Linux starts a child's count at the size of this process, about 15 MB.
    megabytes: float
    output: str
    # Empty after success.
    failure: str


def run_once(command: list[str], timeout: float) -> Run:
    with tempfile.TemporaryFile("w+", errors="replace") as log:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=log, stderr=log)
        alarm = threading.Timer(timeout, child.kill)
        alarm.start()
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        alarm.cancel()
        child.returncode = os.waitstatus_to_exitcode(status)
        log.seek(0)
        failure = "failed" if child.returncode else ""
        if failure and seconds >= timeout:
            failure = f"over {timeout:g} s"
        return Run(seconds, usage.ru_maxrss * 1024 / 1e6, log.read(), failure)


def run(command: list[str], timeout: float = 600) -> Run:
    """Returns the median of up to five runs; it adds none after 3 seconds."""
    runs = [run_once(command, timeout)]
    while len(runs) < 5 and sum(each.seconds for each in runs) < 3:
        runs.append(run_once(command, timeout))
    return sorted(runs, key=lambda each: each.seconds)[len(runs) // 2]


def format_seconds(seconds: float) -> str:
    return f"{seconds * 1000:.0f} ms" if seconds < 1 else f"{seconds:.1f} s"


def print_row(*cells: object) -> None:
    texts = (str(cell).replace("|", "\\|") for cell in cells)
    print("|", " | ".join(texts), "|", flush=True)


def print_header(*names: str) -> None:
    print()
    print_row(*names)
    print("|---" + "|--:" * (len(names) - 1) + "|")
