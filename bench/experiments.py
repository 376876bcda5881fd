"""The papers' experiments, as experiments.toml describes them."""

import tomllib
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Variant:
    """A model or a column of a table: what it adds to the spec and to the command line."""

    label: str
    flags: str = ""
    settings: str = ""
    measure: str = "backtracks"  # Or nodes, cost, or bound (which runs `trailbound bound`).


@dataclass(frozen=True)
class Plan:
    """How much of an experiment to run. No columns means all of them."""

    rows: list[str]
    seeds: int
    limit: float
    columns: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Experiment:
    title: str
    spec: str
    row_label: str
    flags: str
    models: list[Variant]
    columns: list[Variant]
    seeds: int
    quick: Plan
    # For each row, a line a model, of a figure a column: `count/seconds`, or * for a time-out.
    published: dict[str, list[str]]
    note: str = ""
    starts_from_optimum: bool = False

    def instance(self, row: str, seed: int, model: Variant) -> str:
        return self.spec.format(*row.split(","), seed=seed) + model.settings

    def published_figure(self, row: str, model: Variant, column: Variant) -> str:
        if not self.published.get(row):
            return ""
        text = self.published[row][self.models.index(model)].split()[self.columns.index(column)]
        count, _, seconds = text.partition("/")
        if count == "*":
            return "time-out"
        if not count:
            return f"({seconds} s)"
        shown = f"{float(count):,.0f}" if float(count) >= 100 else count
        return f"{shown} ({seconds} s)" if seconds else shown


def load() -> dict[str, Experiment]:
    data = tomllib.loads(Path(__file__).with_suffix(".toml").read_text())
    variants = {name: Variant(**fields) for name, fields in data.pop("variants").items()}
    for fields in data.values():
        for key in "models", "columns":
            fields[key] = [variants[name] for name in fields[key]]
        columns = [variants[name].label for name in fields["quick"].pop("columns", [])]
        fields["quick"] = Plan(**fields["quick"], columns=columns)
    return {name: Experiment(**fields) for name, fields in data.items()}
