"""A folder of problems: a module for each, and their cases.

    FOLDER/PROBLEM.py                         reads, costs and states the problem
    FOLDER/data/PROBLEM/NAME[.NUMBER][.xz]    a case
    FOLDER/data/cases.tsv                     each case's `file`, and its `best` known cost

docs/benchmarks.md lists the functions of a module.
"""

import csv
import functools
import importlib.util
import lzma
import re
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

from bench import BenchError

# The function of a module that gives each statement.
STATEMENTS = {"first": "for_trailbound", "restated": "restated", "cpsat": "for_cpsat"}


@functools.cache
def _module(file: Path) -> ModuleType:
    spec = importlib.util.spec_from_file_location(file.stem, file)
    if not (file.is_file() and spec and spec.loader):
        raise BenchError(f"{file}: no such module")
    sys.path.append(str(file.parent))  # One problem's module may import another's.
    sys.dont_write_bytecode = True  # The folder is not ours.
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@dataclass(frozen=True)
class Case:
    file: Path
    best_known: int | None = None

    @property
    def name(self) -> str:
        return f"{self.file.parent.name}/{self.file.name.partition('.')[0]}"

    @property
    def module(self) -> ModuleType:
        problem = self.file.absolute().parent
        return _module(problem.parent.parent / f"{problem.name}.py")

    @property
    def title(self) -> str:
        """The problem's: its module's docstring, up to the first punctuation."""
        return re.split(r"[.,:(\n]", self.module.__doc__ or self.file.parent.name)[0].strip()

    def has(self, statement: str) -> bool:
        return hasattr(self.module, STATEMENTS[statement])

    def read(self) -> Any:
        """The instance. The numbers in a file's name are what its format has no place for."""
        content, words = self.file.read_bytes(), self.file.name.split(".")[1:]
        try:
            text = (lzma.decompress(content) if "xz" in words else content).decode()
            return self.module.read(text, *(int(word) for word in words if word.isdecimal()))
        except (ValueError, LookupError, TypeError, lzma.LZMAError) as error:
            raise BenchError(f"{self.file}: not in the format of its problem: {error}") from error


def rows(file: Path, columns: Sequence[str]) -> Iterator[tuple[str, dict[str, str]]]:
    """Each row of a table with tabs and a header, and its place. It must fill those columns."""
    reader = csv.DictReader(file.read_text("utf-8-sig").splitlines(), delimiter="\t", restval="")
    for row in reader:
        place = f"{file}:{reader.line_num}"
        if not all(row.get(column) for column in columns):
            raise BenchError(f"{place}: needs {', '.join(columns)}")
        yield place, row


def cases(folder: Path) -> Iterator[Case]:
    for place, row in rows(folder / "data/cases.tsv", ["file", "best"]):
        if not row["best"].isdecimal():
            raise BenchError(f"{place}: `best` is a whole number")
        yield Case(folder.absolute() / "data" / row["file"], int(row["best"]))
