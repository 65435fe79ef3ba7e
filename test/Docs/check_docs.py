"""usage: check_docs.py SOURCE BUILD

Runs the manual's commands, and checks its code, links and options.
"""

import pathlib
import re
import subprocess
import sys

source, build = map(pathlib.Path, sys.argv[1:])


def squeeze(text):
    return " ".join(text.split())


def check_console(block):
    """Each command must succeed and print what follows it; `...` is any text."""
    for step in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.M)[1:]:
        command, *expected = step.splitlines()
        output = subprocess.check_output(
            command, shell=True, stderr=subprocess.STDOUT, text=True
        )
        parts = map(squeeze, " ".join(expected).split("..."))
        pattern = ".*".join(map(re.escape, parts))
        assert re.search(pattern, squeeze(output)), f"{command}\n{output}"


def check_link(page, link):
    name, _, anchor = link.partition("#")
    target = page.parent / name if name else page
    assert target.exists(), f"{page}: no {link}"
    if anchor:
        headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
        anchors = [re.sub(r"[^\w ]", "", each.lower()) for each in headings]
        assert anchor.replace("-", " ") in anchors, f"{page}: no {link}"


def check_names(page, pattern, text):
    names = re.findall(pattern, text, re.M)
    assert names, f"nothing matches {pattern}"
    pages = source.glob(f"docs/{page}")
    manual = "".join(path.read_text("utf-8") for path in pages)
    for name in names:
        assert f"`{name}" in manual, f"{page} lacks {name}"


pathlib.Path("build").symlink_to(build)
pathlib.Path("examples").symlink_to(source / "examples")
examples = [path for path in source.glob("examples/**/*") if path.is_file()]
code = squeeze(" ".join(path.read_text("latin-1") for path in examples))
for page in [source / "README.md", *source.glob("docs/*.md")]:
    text = page.read_text("utf-8")
    for language, block in re.findall(r"^```(\w+)\n(.*?)^```", text, re.M | re.S):
        if language == "console":
            check_console(block)
        else:
            assert squeeze(block) in code, f"{page}: not in examples/\n{block}"
    for link in re.findall(r"\]\((?!http)([^ )]+)\)", text):
        check_link(page, link)

for page, pattern, path in [
    ("*.md", r'Option<"\w+", "(.*?)"', "include/idealloc/Transforms/Passes.td"),
    ("pass.md", r'"(idealloc\.\w+)"', "include/idealloc/Analysis/Attributes.h"),
    ("tool.md", r'attribute\w*\("(\w+)"', "lib/Report/Json.cpp"),
]:
    check_names(page, pattern, (source / path).read_text("utf-8"))
for command in ["plan", "check", "convert", "plot"]:
    usage = subprocess.check_output(["idealloc", command, "--help"], text=True)
    check_names("tool.md", r"^  (--[\w-]+)=", usage)
