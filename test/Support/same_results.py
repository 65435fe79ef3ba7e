"""usage: same_results.py FILE OPTIONS...

Runs FILE as it is, and planned with each set of pass options. All must print
the same and leak no more. Prints what the last run printed and leaked.
"""

import sys

from execution import compare, execute, transform

with open(sys.argv[1], encoding="utf-8") as file:
    text = file.read()
before = execute(text)
for options in sys.argv[2:] or [""]:
    planned = transform(text, f"--idealloc-plan={options}")
    after = execute(planned)
    compare(before, after)
    again = transform(planned, f"--idealloc-plan={options}")
    assert again == planned, "a second run changed the IR"
print(f"{after.output}leaked {after.leaks}")
