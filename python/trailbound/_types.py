"""Variables and costs."""

import math
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TypeAlias

Cost: TypeAlias = int | float | Decimal
"""A cost as it is given. A float counts for its first 15 digits, so 0.1 + 0.2 is 0.3.

A cost comes back as an exact int when it is whole, and as the nearest float when it is not.
"""

FORBIDDEN = math.inf
"""The cost of what must not happen, when maximising too; so the weight of a hard constraint."""


@dataclass(frozen=True, order=True)
class Var:
    """A variable of a model. `index` is its place there, and in every assignment."""

    index: int
    name: str = field(default="", compare=False)
