#!/usr/bin/env python3
"""Compares cvet's lint checks with clang-tidy's, check by check.

Give it compile_commands.json files, or --fixtures for the files in tests/it/checks. Two reports
agree if they have the same check, file and line. Reports outside a database's project are left out.
"""

import argparse
import json
import os
import re
import resource
import shlex
import subprocess
from collections import Counter
from pathlib import Path

from compare import clang_flags

REPORT = re.compile(r"^(.+?):(\d+):\d+: warning: .* \[([\w,.-]+)\]$", re.M)
FIXTURES = Path(__file__).resolve().parent.parent / "tests/it/checks"


def run(command, folder):
    """The reports of a command as (check, file, line), and the CPU seconds that it took."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.run(command, cwd=folder, capture_output=True, errors="replace").stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    reports = {
        (check, os.path.realpath(Path(folder, file)), int(line))
        for file, line, checks in REPORT.findall(output)
        for check in checks.split(",")
    }
    return reports, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def shared_checks(arguments):
    def words(*command):
        return set(subprocess.run(command, capture_output=True, text=True).stdout.split())

    ours = words(arguments.cvet, "checkers", "--no-config")
    theirs = words(arguments.clang_tidy, "--list-checks", f"--checks=-*,{arguments.checks}")
    return sorted(name for name in ours & theirs if "-" in name)


def run_tidy(arguments, checks, options, file, flags, folder):
    config = json.dumps({"Checks": ",".join(["-*", *checks]), "CheckOptions": options})
    command = [arguments.clang_tidy, f"--config={config}", "--header-filter=.*", "--quiet"]
    return run([*command, str(file), "--", "-w", *flags], folder)


def compare_project(arguments, checks, database):
    entries = json.loads(database.read_text())
    files = [Path(entry["directory"], entry["file"]).resolve() for entry in entries]
    root = os.path.commonpath([*(file.parent for file in files), entries[0]["directory"]])
    selection = ["--no-config", "--disable", "all", "--enable", ",".join(checks)]
    check = [arguments.cvet, "check", "--no-cache", "--format", "gcc", *selection]
    ours, our_time = run([*check, "-p", str(database.resolve())], root)
    saved = database.with_suffix(".tidy")
    if not (arguments.reuse and saved.exists()):
        runs = [
            run_tidy(arguments, checks, {}, file, clang_flags(entry), entry["directory"])
            for file, entry in zip(files, entries, strict=True)
        ]
        found = sorted({report for reports, _ in runs for report in reports})
        result: dict = {"reports": found, "seconds": sum(seconds for _, seconds in runs)}
        if arguments.reuse:
            saved.write_text(json.dumps(result))
    else:
        result = json.loads(saved.read_text())
    theirs = {tuple(report) for report in result["reports"]}
    print(f"{database}: cvet {our_time:.1f} s, clang-tidy {result['seconds']:.1f} s")
    return [
        {it for it in reports if it[0] in checks and Path(it[1]).is_relative_to(root)}
        for reports in (ours, theirs)
    ]


def compare_fixture(arguments, file):
    """The tests see to it that cvet reports just the marked lines."""
    lines = file.read_text().splitlines()

    def setting(key):
        return [word for line in lines if line.startswith(key) for word in shlex.split(line)[2:]]

    pairs = (option.split("=", 1) for option in setting("// Options:"))
    options = {f"{file.stem}.{name}": value for name, value in pairs}
    theirs, _ = run_tidy(arguments, [file.stem], options, file, setting("// Flags:"), file.parent)
    marked = (number for number, line in enumerate(lines, 1) if line.endswith("// reported"))
    return {(file.stem, str(file), number) for number in marked}, theirs


def print_table(ours, theirs, is_verbose):
    counts = [
        Counter(it[0] for it in part) for part in (ours & theirs, theirs - ours, ours - theirs)
    ]
    print(f"{'both':>7} {'missed':>7} {'extra':>7}")
    for check in sorted({report[0] for report in ours | theirs}):
        print(*(f"{count[check]:7}" for count in counts), check)
    both = len(ours & theirs)
    print(f"cvet gives {both} of clang-tidy's {len(theirs)} reports, and {len(ours) - both} more.")
    for report in sorted(ours ^ theirs) if is_verbose else []:
        print("extra" if report in ours else "missed", "{} {}:{}".format(*report))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("databases", nargs="*", type=Path)
    parser.add_argument("--fixtures", action="store_true", help="compare on the checks' fixtures")
    parser.add_argument("--checks", default="*", help="a list of globs, as for clang-tidy")
    parser.add_argument("--cvet", default="target/release/cvet", type=os.path.abspath)
    parser.add_argument("--clang-tidy", default="clang-tidy-22")
    parser.add_argument("--reuse", action="store_true", help="keep clang-tidy's results on disk")
    parser.add_argument("-v", "--verbose", action="store_true", help="list the differences")
    arguments = parser.parse_args()
    checks = shared_checks(arguments)
    results = [compare_project(arguments, checks, path) for path in arguments.databases]
    if arguments.fixtures:
        files = sorted(file for file in FIXTURES.glob("*/*") if file.stem in checks)
        results += [compare_fixture(arguments, file) for file in files]
    ours, theirs = (set().union(*(result[side] for result in results)) for side in (0, 1))
    print_table(ours, theirs, arguments.verbose)


if __name__ == "__main__":
    main()
