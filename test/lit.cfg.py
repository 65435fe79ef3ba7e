# flake8: noqa: F821
"""Configures lit. It defines `config` and `lit_config` before it runs this."""

import os
import shutil
import sys

import lit.formats

config.name = "idealloc"
config.test_format = lit.formats.ShTest()
config.suffixes = [".mlir", ".test"]
config.excludes = ["Inputs", "Fuzz", "Support"]
config.test_source_root = os.path.join(config.source_dir, "test")
config.test_exec_root = os.path.join(config.build_dir, "test")
if not config.has_mlir:
    config.excludes += ["Analysis", "Docs", "Execution", "Plugin", "Random"]
    config.excludes += ["Cases", "Conversion", "Shrink", "Transforms"]
if not config.has_mlir or config.has_sanitizers:
    config.excludes += ["Embedding"]

tools = [os.path.join(config.build_dir, "bin"), config.llvm_tools_dir]
config.environment["PATH"] = os.pathsep.join([*tools, os.environ["PATH"]])
config.environment["PYTHONDONTWRITEBYTECODE"] = "1"
config.environment["IDEALLOC_LIB_DIR"] = os.path.join(config.build_dir, "lib")
config.environment["LLVM_LIB_DIR"] = config.llvm_lib_dir
config.environment["PYTHONPATH"] = os.path.join(
    config.test_source_root, "Support"
)

if shutil.which("chromium"):
    config.available_features.add("chromium")
if shutil.which("arm-none-eabi-gcc") and shutil.which("qemu-system-arm"):
    config.available_features.add("cortex-m")
if shutil.which("clang-22"):
    config.available_features.add("clang")
if shutil.which("git") and os.path.exists(f"{config.source_dir}/.git"):
    config.available_features.add("git-checkout")

support = os.path.join(config.test_source_root, "Support")
config.substitutions += [
    ("%python", sys.executable),
    ("%plugin", os.path.join(config.build_dir, "lib", "IdeallocPlugin.so")),
    ("%same-results", f"{sys.executable} {support}/same_results.py"),
    ("%check-case", f"{sys.executable} {support}/check_case.py"),
    ("%show-plan", f"{sys.executable} {support}/show_plan.py"),
    ("%status", f"{sys.executable} {support}/expect_status.py"),
    ("%{source}", config.source_dir),
    ("%{build}", config.build_dir),
    ("%{llvm_dir}", config.llvm_dir),
    ("%{cmake}", config.cmake),
    ("%{cpack}", config.cpack),
    ("%{cc}", config.cc),
]
