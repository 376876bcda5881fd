"""Reads a file with pytoulbar2, and prints the seconds that it took."""

import pytoulbar2

from bench.workers import Job


def main() -> None:
    job = Job(grace=0)
    network = pytoulbar2.CFN()
    network.CFN.read(job.file)
    print(job.elapsed())


if __name__ == "__main__":
    main()
