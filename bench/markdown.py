"""Tables and figures as Markdown, and the marked part of a page that a command rewrites."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from bench import BenchError


def figure(number: float | None) -> str:
    """Three significant digits, or every digit before the point."""
    if number is None:
        return ""
    return f"{number:,.0f}" if abs(number) >= 99.95 else f"{number:.3g}"


def table(header: Sequence[str], rows: Iterable[Sequence[str]], labels: int = 1) -> str:
    """The first `labels` columns are text, and the rest are aligned as numbers."""
    rule = ["---" if column < labels else "--:" for column in range(len(header))]
    lines = ([cell.replace("|", "\\|") for cell in row] for row in [header, rule, *rows])
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def split_page(page: Path, name: str) -> tuple[str, str]:
    """The page up to the end of its opening marker, and from its closing marker on."""
    opening, closing = f"<!-- {name} -->", f"<!-- /{name} -->"
    before, _, rest = page.read_text().partition(opening)
    _, closed, after = rest.partition(closing)
    if not closed:
        raise BenchError(f"{page}: needs the lines {opening} and {closing}")
    return before + opening, closing + after


def write_between_markers(page: Path, name: str, text: str) -> None:
    before, after = split_page(page, name)
    page.write_text(f"{before}\n{text}\n{after}")
