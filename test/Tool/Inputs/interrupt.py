"""Starts an endless search on a terminal; interrupts it at its first word."""

import os
import pty
import random
import signal
import subprocess
import sys

rng = random.Random(0)
rows = ["id,lower,upper,size"]
for index in range(3000):
    lower = rng.randrange(100)
    upper = lower + rng.randrange(1, 40)
    rows.append(f"{index},{lower},{upper},{rng.randrange(1, 10**6)}")
# Filling each instant to the same load leaves no slack anywhere.
loads = [0] * 140
for row in rows[1:]:
    _, lower, upper, size = map(int, row.split(","))
    for time in range(lower, upper):
        loads[time] += size
rows += [f"f{t},{t},{t + 1},{max(loads) - at}" for t, at in enumerate(loads)]

ours, theirs = pty.openpty()
command = ["idealloc", "plan", "-", "--effort=1000", "-o", sys.argv[1]]
with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=theirs) as tool:
    tool.stdin.write("\n".join(rows).encode())
    tool.stdin.close()
    print(os.read(ours, 4096).decode())
    tool.send_signal(signal.SIGINT)
print(os.read(ours, 4096).decode(), "status", tool.returncode)
