"""Shows a schedule as text, and as an SVG picture if the command names a file."""

import sys
from pathlib import Path

COLOURS = ["#8ecae6", "#ffd166", "#b5e48c", "#f4acb7", "#cdb4db", "#f6bd8b", "#d5d5d5"]
ROW, MARGIN, WIDTH = 26, 70, 700


def show(rows: dict[str, list[tuple[int, int, str]]]) -> None:
    """Each row has boxes: a start, a length and a label."""
    every = [box for boxes in rows.values() for box in boxes]
    unit = WIDTH // max(start + length for start, length, _ in every)
    labels = sorted({label for *_, label in every})
    parts = ['<rect width="100%" height="100%" fill="white"/>']
    for place, (name, boxes) in enumerate(rows.items()):
        print(f"{name:10}", *(f"{start}:{label}" for start, _, label in sorted(boxes)))
        y = ROW * place + 2
        parts.append(f'<text x="4" y="{y + 16}">{name}</text>')
        for start, length, label in boxes:
            x, fill = MARGIN + unit * start, COLOURS[labels.index(label) % len(COLOURS)]
            parts.append(
                f'<rect x="{x}" y="{y}" width="{unit * length - 2}" height="22" fill="{fill}"/>'
                f'<text x="{x + 4}" y="{y + 16}">{label}</text>'
            )
    if sys.argv[1:]:
        size = f'width="{MARGIN + WIDTH}" height="{ROW * len(rows)}" font-family="sans-serif"'
        head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-size="12">'
        Path(sys.argv[1]).write_text("\n".join([head, *parts, "</svg>\n"]))
