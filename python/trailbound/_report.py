"""What each named rule becomes."""

from dataclasses import dataclass
from typing import NamedTuple, Unpack

from . import _core
from ._model import Model
from ._solve import Options, run


@dataclass(frozen=True)
class RuleReport:
    """What the functions and expressions of one name become for the exact methods."""

    class Part(NamedTuple):
        """All its functions of one kind. The size counts their tuples, terms, arcs or arguments."""

        functions: int
        size: int

    name: str
    stated: int  # How many of the model's functions it covers.
    helpers: int  # The variables that it adds.
    parts: dict[str, Part]  # By kind, as in FunctionInfo.


def report_rules(model: Model, **options: Unpack[Options]) -> list[RuleReport]:
    """One report for each name, the largest first.

    Each name is flattened alone, so what two share counts in both. Where there are over 40 names,
    those that differ only from their first digit or bracket on are one, which ends in "*". Raises
    TimeoutError if `time_limit` or `cancel` stops it.
    """
    rules, _, stopped = run(_core.report_rules, model, options)
    if stopped:
        raise KeyboardInterrupt
    return [
        RuleReport(
            name, stated, helpers, {kind: RuleReport.Part(*part) for kind, part in parts.items()}
        )
        for name, stated, helpers, parts in rules
    ]
