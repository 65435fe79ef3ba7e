"""Draws the pictures of the manual, as SVG."""

import html
import math
from typing import Any

from planners import Result

COLORS = {"auto": "#2563b0", "paper": "#c2701a", "MiniMalloc": "#7a4aa8"}
LEFT, DECADE, ROW = 150, 95, 20


def get_x(seconds: float) -> float:
    return LEFT + DECADE * max(math.log10(seconds * 1000), 0)


def draw_text(x: float, y: float, text: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y}" {style}>{html.escape(text)}</text>'


def draw_page(parts: list[str], height: int) -> str:
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" width="760"'
        f' height="{height}" font-family="sans-serif" font-size="12">\n'
        '<rect width="100%" height="100%" fill="#fff"/>\n'
        + "\n".join(parts)
        + "\n</svg>\n"
    )


def draw_chart(table: list[list[Result]]) -> str:
    """Draws the default planner's time and gap beside each peer's."""
    # A later row for one instance, which is the one with a capacity, wins.
    rows = {
        row[0].instance: [
            each for each in row if each.planner in COLORS and each.run.seconds
        ]
        for row in table
    }
    bottom = 44 + ROW * len(rows)
    title = "Time, and gap above max load:"
    parts = [draw_text(8, 18, title, 'font-weight="bold"')]
    for index, (name, color) in enumerate(COLORS.items()):
        parts.append(draw_text(240 + 70 * index, 18, name, f'fill="{color}"'))
    for power, label in enumerate("1 ms,10 ms,0.1 s,1 s,10 s,100 s".split(",")):
        x = LEFT + DECADE * power
        parts.append(f'<path d="M{x} 30V{bottom}" stroke="#ddd"/>')
        parts.append(draw_text(x, bottom + 14, label, 'text-anchor="middle"'))
    for index, (name, results) in enumerate(rows.items()):
        y = 44 + ROW * index
        parts.append(draw_text(LEFT - 8, y + 4, name, 'text-anchor="end"'))
        for result in results:
            at, fill = get_x(result.run.seconds), COLORS[result.planner]
            label = result.run.failure or result.describe_gap()
            style, side = f'fill="{fill}"', 8
            if result.planner == "auto":
                style, side = style + ' text-anchor="end"', -8
            parts.append(f'<circle cx="{at:.0f}" cy="{y}" r="4" fill="{fill}"/>')
            parts.append(draw_text(at + side, y + 4, label, style))
    return draw_page(parts, bottom + 24)


def draw_plans(arenas: dict[str, dict[str, Any]]) -> str:
    """Draws arenas of JSON reports side by side, on one scale of bytes."""
    width, height, top, margin = 240, 220, 30, 10
    scale = height / max(arena["size"] for arena in arenas.values())
    parts = []
    for index, (name, arena) in enumerate(arenas.items()):
        left = margin + (width + margin) * index
        step = width / max(buffer["upper"] for buffer in arena["buffers"])
        parts.append(draw_text(left, 18, f"{name}: {arena['size']:,} bytes"))
        parts.append(
            f'<rect x="{left}" y="{top}" width="{width}" height="{height}"'
            ' fill="#f3f4f6"/>'
        )
        for buffer in arena["buffers"]:
            x = left + step * buffer["lower"]
            y = top + height - scale * (buffer["offset"] + buffer["size"])
            parts.append(
                f'<rect x="{x:.1f}" y="{y:.1f}"'
                f' width="{step * (buffer["upper"] - buffer["lower"]):.1f}"'
                f' height="{scale * buffer["size"]:.1f}"'
                f' fill="{COLORS["auto"]}" stroke="#fff" stroke-width=".3"/>'
            )
    return draw_page(parts, top + height + margin)
