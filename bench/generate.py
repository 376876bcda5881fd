"""Writes seeded random problems as .wcsp files.

A spec is NAME-SIZE-SEED, then any `,parameter=value`: `exams-35-1,days=12`. SIZE and SEED may be
ranges, as in `latin-6..8-1..5`. The same spec always gives the same file.
"""

import argparse
import inspect
import re
import typing
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from random import Random

from bench import BenchError, global_families, table_families
from bench.wcsp import Network

FAMILIES: dict[str, partial[Network]] = {
    "allinterval-var": partial(global_families.all_interval, measure="var"),
    "allinterval-dec": partial(global_families.all_interval, measure="dec"),
    "carseq": partial(global_families.car_sequencing),
    "exams": partial(global_families.examinations),
    "fair": partial(global_families.fair_scheduling),
    "gencarseq": partial(global_families.generalised_car_sequencing),
    "latin": partial(global_families.latin_square),
    "magicseries": partial(global_families.magic_series),
    "roster": partial(global_families.roster),
    "tardiness": partial(global_families.tardiness),
    "maxcsp": partial(table_families.max_csp),
    "maxcsp-sl": partial(table_families.sparse_max_csp, tightness=60),
    "maxcsp-st": partial(table_families.sparse_max_csp, tightness=85),
    "maxcsp-dl": partial(table_families.max_csp, tightness=48),
    "maxcsp-dt": partial(table_families.max_csp, tightness=87),
    "cliquetree": partial(table_families.clique_tree),
    "grid": partial(table_families.grid),
}

_SPEC = re.compile(r"([a-z-]+)-(\d+(?:\.\.\d+)?)-(\d+(?:\.\.\d+)?)((?:,\w+=\w+)*)")


def _parameters(family: Callable[..., Network]) -> dict[str, inspect.Parameter]:
    parameters = inspect.signature(family).parameters
    return {name: p for name, p in parameters.items() if p.kind is p.KEYWORD_ONLY}


def _parse(spec: str) -> tuple[str, str, str, str]:
    match = _SPEC.fullmatch(spec)
    if not match:
        raise BenchError(f"{spec}: expected NAME-SIZE-SEED[,parameter=value...]")
    if match[1] not in FAMILIES:
        raise BenchError(f"{spec}: no family {match[1]}; there are {', '.join(FAMILIES)}")
    return match[1], match[2], match[3], match[4]


def _span(text: str) -> range:
    first, _, last = text.partition("..")
    return range(int(first), int(last or first) + 1)


def _setting(spec: str, name: str, key: str, value: str) -> int | str:
    parameters = _parameters(FAMILIES[name])
    if key not in parameters:
        raise BenchError(f"{spec}: no parameter {key}; {name} has {', '.join(parameters)}")
    words = typing.get_args(parameters[key].annotation)
    if value in words:
        return value
    if not words and value.isdecimal():
        return int(value)
    raise BenchError(f"{spec}: {key} must be {' or '.join(words) or 'a number'}")


def expand(spec: str) -> list[str]:
    """One spec for each size and seed in the ranges."""
    name, sizes, seeds, settings = _parse(spec)
    specs = [f"{name}-{size}-{seed}{settings}" for size in _span(sizes) for seed in _span(seeds)]
    if not specs:
        raise BenchError(f"{spec}: a range is empty")
    return specs


def build(spec: str) -> Network:
    """The network of a spec that has no ranges."""
    name, size, seed, settings = _parse(spec)
    pairs = (setting.split("=") for setting in settings.split(",")[1:])
    parameters = {key: _setting(spec, name, key, value) for key, value in pairs}
    family = FAMILIES[name]
    # Variants of a family share their random numbers, so that they can be compared.
    rng = Random(f"{name.partition('-')[0]} {size} {seed}")
    try:
        if int(size) < 2:
            raise ValueError("the size must be at least 2")
        network = family(rng, int(size), **parameters)
        if network.variables < 1 or network.values < 1:
            raise ValueError("it would be empty")
    except (ValueError, ZeroDivisionError) as error:
        raise BenchError(f"{spec}: no such problem: {error}") from error
    return network


def write(specs: Iterable[str], folder: Path) -> list[Path]:
    """Writes each spec's problems to FOLDER/SPEC.wcsp."""
    folder.mkdir(parents=True, exist_ok=True)
    paths = []
    for spec in [one for ranged in specs for one in expand(ranged)]:
        paths.append(folder / f"{spec}.wcsp")
        paths[-1].write_text(build(spec).text(spec))
    return paths


def _catalogue() -> str:
    lines = ["families, with their parameters' defaults:"]
    for name, family in FAMILIES.items():
        defaults = " ".join(f"{key}={p.default}" for key, p in _parameters(family).items())
        summary = (family.func.__doc__ or "").splitlines()[0]
        lines += [f"  {name:16} {summary}", f"  {'':16} {defaults}"]
    return "\n".join(lines)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _catalogue()
    parser.add_argument("specs", nargs="+", metavar="SPEC")
    parser.add_argument("--out", type=Path, default=Path(), metavar="FOLDER")


def main(args: argparse.Namespace) -> int:
    for path in write(args.specs, args.out):
        print(path)
    return 0
