"""Benchmarks for trailbound. docs/benchmarks.md gives the method."""

import argparse
import sys

from bench import (
    BenchError,
    compare,
    generate,
    papers,
    publish,
    race,
    reading,
    report,
    scaling,
    stopping,
    switches,
    threads,
)

COMMANDS = {
    "generate": generate,
    "compare": compare,
    "report": report,
    "race": race,
    "publish": publish,
    "switches": switches,
    "papers": papers,
    "scaling": scaling,
    "reading": reading,
    "stopping": stopping,
    "threads": threads,
}


def parser() -> argparse.ArgumentParser:
    whole = argparse.ArgumentParser(prog="python3 -m bench", description=__doc__)
    commands = whole.add_subparsers(dest="command", required=True)
    for name, module in COMMANDS.items():
        about = module.__doc__ or ""
        module.add_arguments(
            commands.add_parser(
                name,
                help=about.splitlines()[0],
                description=about,
                formatter_class=argparse.RawDescriptionHelpFormatter,
            )
        )
    return whole


def main(words: list[str]) -> int:
    args = parser().parse_args(words)
    try:
        return int(COMMANDS[args.command].main(args))
    except (BenchError, OSError) as error:
        print(f"bench: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
