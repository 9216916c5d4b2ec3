"""What the checks share: their arguments, their tolerance, and how they report."""

import argparse
from collections.abc import Iterable
from pathlib import Path

TOLERANCE = 1e-6

# Whether something passed, and a line on what was found.
Verdict = tuple[bool, str]


def arguments(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--work", type=Path, required=True, help="a folder for the bounces")
    parser.add_argument("--plugin", action="append", nargs=2, required=True, metavar=("ID", "VST3"))
    return parser


def announce(title: str, verdicts: Iterable[Verdict]) -> int:
    """Prints each verdict as it comes, and returns the exit code."""
    results = []
    for passed, report in verdicts:
        print(f"{'ok' if passed else 'FAILED':6} {report}", flush=True)
        results.append(passed)
    print(f"{title}: {results.count(True)} passed, {results.count(False)} failed")
    return 0 if all(results) else 1
