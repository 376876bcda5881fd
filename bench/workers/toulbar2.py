"""Solves a file with pytoulbar2, which prints the same log as the toulbar2 program."""

import sys

import pytoulbar2

from bench.workers import Job


def main() -> None:
    job = Job(grace=0)
    network = pytoulbar2.CFN(verbose=0)
    try:
        network.CFN.read(job.file)  # Read() would also list every domain in Python.
        network.Solve()
    except network.Contradiction:
        print("No solution")
    print(f"charged {job.elapsed():.6f}", file=sys.stderr)


if __name__ == "__main__":
    main()
