"""usage: expect_status.py STATUS COMMAND...

Runs COMMAND, with its errors on standard output, and checks its exit status.
"""

import subprocess
import sys

status = subprocess.run(sys.argv[2:], stderr=subprocess.STDOUT).returncode
if status != int(sys.argv[1]):
    sys.exit(f"the exit status was {status}, not {sys.argv[1]}")
