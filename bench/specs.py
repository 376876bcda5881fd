"""Names for seeded random problems: NAME-SIZE-SEED, then any `,parameter=value`."""

import inspect
import re
import typing
from collections.abc import Mapping
from functools import partial
from random import Random

from bench import BenchError
from bench.wcsp import Network

_SPEC = re.compile(r"([a-z-]+)-(\d+(?:\.\.\d+)?)-(\d+(?:\.\.\d+)?)((?:,\w+=\w+)*)")


def _span(text: str) -> range:
    first, _, last = text.partition("..")
    return range(int(first), int(last or first) + 1)


class Catalogue:
    """Families by name. Each takes a random generator, a size, and its parameters as keywords."""

    def __init__(self, families: Mapping[str, partial[Network]]) -> None:
        self._families = families

    def expand(self, spec: str) -> list[str]:
        """One spec for each size and seed in the ranges."""
        name, sizes, seeds, rest = self._parse(spec)
        specs = [f"{name}-{size}-{seed}{rest}" for size in _span(sizes) for seed in _span(seeds)]
        if not specs:
            raise BenchError(f"{spec}: a range is empty")
        return specs

    def build(self, spec: str) -> Network:
        """The problem of a spec that has no ranges."""
        name, size, seed, settings = self._parse(spec)
        pairs = (setting.split("=") for setting in settings.split(",")[1:])
        parameters = {key: self._setting(spec, name, key, value) for key, value in pairs}
        # Variants of a family share their random numbers, so that they can be compared.
        rng = Random(f"{name.partition('-')[0]} {size} {seed}")
        try:
            if int(size) < 2:
                raise ValueError("the size must be at least 2")
            return self._families[name](rng, int(size), **parameters)
        except (ValueError, ZeroDivisionError) as error:
            raise BenchError(f"{spec}: no such problem: {error}") from error

    def help(self) -> str:
        lines = ["families, with their parameters' defaults:"]
        for name, family in self._families.items():
            defaults = " ".join(f"{key}={p.default}" for key, p in self._parameters(name).items())
            summary = (family.func.__doc__ or "").splitlines()[0]
            lines += [f"  {name:16} {summary}", f"  {'':16} {defaults}"]
        return "\n".join(lines)

    def _parameters(self, name: str) -> dict[str, inspect.Parameter]:
        parameters = inspect.signature(self._families[name]).parameters
        return {key: p for key, p in parameters.items() if p.kind is p.KEYWORD_ONLY}

    def _parse(self, spec: str) -> tuple[str, str, str, str]:
        match = _SPEC.fullmatch(spec)
        if not match:
            raise BenchError(f"{spec}: expected NAME-SIZE-SEED[,parameter=value...]")
        if match[1] not in self._families:
            raise BenchError(f"{spec}: no family {match[1]}; there are {', '.join(self._families)}")
        return match[1], match[2], match[3], match[4]

    def _setting(self, spec: str, name: str, key: str, value: str) -> int | str:
        parameters = self._parameters(name)
        if key not in parameters:
            raise BenchError(f"{spec}: no parameter {key}; {name} has {', '.join(parameters)}")
        words = typing.get_args(parameters[key].annotation)
        if value in words:
            return value
        if not words and value.isdecimal():
            return int(value)
        raise BenchError(f"{spec}: {key} must be {' or '.join(words) or 'a number'}")
