"""`python -m benchmarks [NAME ...]` prints the table of docs/performance.md."""

import os
import platform
import sys
from importlib import import_module

BENCHMARKS = [
    "solver",
    "service",
    "importing",
    "report",
]


def main(names: list[str]) -> None:
    if unknown := set(names) - set(BENCHMARKS):
        sys.exit(f"No benchmark {', '.join(sorted(unknown))}; choose from {', '.join(BENCHMARKS)}.")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
    print("| Task | pumpsel | Peer | Ratio | Aim | Met |\n|---|---|---|---|---|---|")
    for name in names or BENCHMARKS:
        for *cells, met in import_module(f"benchmarks.{name}").run():
            print("|", " | ".join([*cells, {True: "yes", False: "**no**", None: ""}[met]]), "|", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
