"""usage: check_case.py FILE

Runs FILE against the lines of its header, and prints the planned IR.

  // Passes: FLAGS   for idealloc-opt
  // Prints: TEXT    what @main then prints
  // Bytes: N        the most that all arenas may take, with no allocation left
  // Lower: FLAGS    a lowering in place of the usual one
"""

import re
import shlex
import subprocess
import sys

from execution import execute, run_lowered, transform

with open(sys.argv[1], encoding="utf-8") as file:
    text = file.read()
header = dict(re.findall(r"(?m)^// ([A-Z][a-z]+): (.*)", text))
command = ["idealloc-opt", sys.argv[1], *shlex.split(header["Passes"])]
planned = subprocess.check_output(command, text=True)
print(planned)

if "Prints" in header:
    if "Lower" in header:
        lowered = transform(planned, *shlex.split(header["Lower"]))
        run = run_lowered(re.sub(r"module attributes \{dlti.*", "module {", lowered))
    else:
        run = execute(planned)
    assert run.output.split() == header["Prints"].split(), run.output
if "Bytes" in header:
    assert not re.search(r"memref\.alloca?\(|bufferization\.clone", planned)
    sizes = re.findall(r'"private" @idealloc_arena\w* : memref<(\d+)', planned)
    assert sum(map(int, sizes)) <= int(header["Bytes"]), sizes
