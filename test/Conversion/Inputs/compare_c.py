"""usage: compare_c.py FILE OPTIONS COMPILER...

Builds FILE's one public function by way of LLVM with no options, and by way of
C with the pipeline's OPTIONS. Each compiler must be silent at -O2 -Wall. The
first also builds it under the sanitizers. All results must be the same.
"""

import pathlib
import re
import subprocess
import sys
import tempfile

from execution import call, transform

DRIVER = """
#include "net.h"
#include <stdio.h>
#define FILL(a) for (size_t i = 0; i < sizeof a / sizeof *a; ++i) \\
  a[i] = (int)(i * i %% 23 + 1) / ((__typeof__(*a))0.5 ? 64.0 : 1.0)
#define SHOW(a) for (size_t i = 0; i < sizeof a / sizeof *a; ++i) \\
  printf("%%a\\n", (double)a[i])
int main(void) {
%s
}
"""


def write_driver(header):
    name, parameters = re.search(r"^void (\w+)\((.*)\);", header, re.M).groups()
    names, lines = re.findall(r"\*(\w+)", parameters), []
    for each in names:
        macro = f"{name}_{each}".upper()
        if each == "arena":
            lines.append(f"static _Alignas(64) int8_t arena[{macro}_SIZE];")
        else:
            lines.append(f"static {macro}_TYPE {each}[{macro}_COUNT];")
    lines += [f"FILL({each});" for each in names if "input" in each]
    lines.append(f"{name}({', '.join(names)});")
    lines += [f"SHOW({each});" for each in names if "result" in each]
    return DRIVER % "\n".join(lines)


def run(folder, compiler, *arguments):
    driver = write_driver((folder / "net.h").read_text())
    (folder / "main.c").write_text(driver)
    command = [compiler, *arguments, "main.c", "-lm", "-ffp-contract=off"]
    subprocess.run(command, cwd=folder, check=True)
    return subprocess.check_output([folder / "a.out"], text=True)


def compare(text, options, compilers):
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        pipeline = "--idealloc-pipeline=out-params arena=global"
        lower = f"--idealloc-to-llvm=bare-pointers header={folder}/net.h"
        lowered = transform(text, pipeline, lower)
        lowered = call(["mlir-translate", "--mlir-to-llvmir"], lowered)
        flags = ["-O0", "-filetype=obj", "-relocation-model=pic"]
        call(["llc", *flags, "-o", f"{folder}/llvm.o"], lowered)
        expected = run(folder, compilers[0], "llvm.o")
        assert expected, "there are no results"

        lower = f"--idealloc-to-emitc=header={folder}/net.h"
        lowered = transform(text, f"{pipeline} {options}", lower)
        code = call(["mlir-translate", "--mlir-to-cpp"], lowered)
        (folder / "net.c").write_text(code)
        strict = ["-std=c11", "-pedantic", "-O2", "-Wall", "-Werror"]
        for compiler in compilers:
            command = [compiler, *strict, "-ffp-contract=off", "-c", "net.c"]
            subprocess.run(command, cwd=folder, check=True)
            assert run(folder, compiler, "net.o") == expected, compiler
        checks = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
        assert run(folder, compilers[0], *checks, "net.c") == expected


if __name__ == "__main__":
    compare(pathlib.Path(sys.argv[1]).read_text(), sys.argv[2], sys.argv[3:])
    print("the same")
