#!/usr/bin/env python3
"""Times cvet beside Clang's analyzer and Cppcheck on a compile_commands.json.

Every tool runs cold on the same files, with its default checks for defects. Compare CPU seconds,
and only within one run. Report counts are not a measure of quality: read the reports.
"""

import argparse
import json
import os
import re
import shlex
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

REPORT = re.compile(r"^(.+?:\d+:\d+): warning: (.*)$", re.M)
SOURCE_SUFFIXES = {".c", ".cc", ".cpp", ".cxx", ".C"}
OPTIONS_WITH_VALUE = ("-I", "-D", "-U", "-isystem", "-iquote", "-include")


def clang_flags(entry):
    """The flags that decide how the file is read. Clang refuses many of GCC's others."""
    words = iter(entry.get("arguments") or shlex.split(entry["command"]))
    for word in words:
        if word in OPTIONS_WITH_VALUE:
            yield from (word, next(words, ""))
        elif word.startswith((*OPTIONS_WITH_VALUE, "-std=", "-m32", "--sysroot=")):
            yield word


def commands(tool, program, database):
    """Each command with the folder to run it in."""
    folder = database.parent
    if tool == "cvet":
        options = ["--no-cache", "--no-config", "--exit-zero", "--format=gcc"]
        return [([program, "check", *options, "-p", database], folder)]
    if tool == "cppcheck":
        template = "--template={file}:{line}:{column}: warning: {message}"
        options = ["-q", "--enable=warning,portability", "--library=posix", template]
        return [([program, *options, f"--project={database}"], folder)]
    analyze = [program, "--analyze", "--analyzer-output", "text", "-w"]
    return [
        ([*analyze, *clang_flags(entry), entry["file"]], folder / entry["directory"])
        for entry in json.loads(database.read_text(encoding="utf-8-sig"))
        if Path(entry["file"]).suffix in SOURCE_SUFFIXES
    ]


def measure(runs):
    """CPU seconds, wall seconds, peak megabytes, distinct reports and failed commands."""
    cpu, peak, reports, failed, start = 0.0, 0, set(), 0, time.monotonic()
    for command, folder in runs:
        with tempfile.TemporaryFile("w+", errors="replace") as output:
            child = subprocess.Popen(command, cwd=folder, stdout=output, stderr=output)
            _, status, usage = os.wait4(child.pid, 0)
            output.seek(0)
            reports.update(REPORT.findall(output.read()))
        cpu += usage.ru_utime + usage.ru_stime
        peak = max(peak, usage.ru_maxrss // 1024)
        failed += status != 0
    return cpu, time.monotonic() - start, peak, len(reports), failed


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("database", type=Path, help="a compile_commands.json")
    tools = ("cvet", "clang", "cppcheck")
    for tool in tools:
        parser.add_argument(f"--{tool}", default=tool, help="the program to run, or '' for none")
    arguments = parser.parse_args()

    print("| Tool | CPU s | Wall s | Peak MB | Reports | Failed |\n|---|--:|--:|--:|--:|--:|")
    for tool in tools:
        program = shutil.which(getattr(arguments, tool))
        if program is None:
            print(f"| {tool} | not found | | | | |")
            continue
        runs = commands(tool, os.path.abspath(program), arguments.database.resolve())
        cpu, wall, peak, reports, failed = measure(runs)
        print(f"| {tool} | {cpu:.2f} | {wall:.2f} | {peak} | {reports} | {failed} |", flush=True)


if __name__ == "__main__":
    main()
