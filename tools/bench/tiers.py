"""Measures the traffic that a fast memory serves, beside two simple fillings."""

import json
import pathlib
from operator import itemgetter
from typing import Any, Callable, NamedTuple

from measure import print_header, print_row
from networks import call


class Slot(NamedTuple):
    lower: int
    upper: int
    size: int
    alignment: int
    traffic: float


def get_slots(arena: dict[str, Any]) -> list[Slot]:
    lives: dict[int, list[dict[str, int]]] = {}
    for life in arena["buffers"]:
        lives.setdefault(life["slot"], []).append(life)
    return [
        Slot(
            min(life["lower"] for life in own),
            max(life["upper"] for life in own),
            max(life["size"] for life in own),
            max(life["alignment"] for life in own),
            arena["traffic"][slot],
        )
        for slot, own in lives.items()
    ]


def fill(slots: list[Slot], capacity: int, worth: Callable[[Slot], float]) -> float:
    """Returns the traffic of the slots that first fit finds room for."""
    placed: list[tuple[int, Slot]] = []
    for slot in sorted(slots, key=worth, reverse=True):
        offset = 0
        for start, other in sorted(
            (start, other) for start, other in placed
            if other.lower < slot.upper and slot.lower < other.upper
        ):
            if offset + slot.size <= start:
                break
            end = start + other.size
            offset = max(offset, end + -end % slot.alignment)
        if offset + slot.size <= capacity:
            placed.append((offset, slot))
    return sum(slot.traffic for _, slot in placed)


def measure_tiers(tool: str, models: list[pathlib.Path], folder: pathlib.Path) -> None:
    def plan(model: pathlib.Path, capacity: int) -> list[dict[str, Any]]:
        report = folder / "report.json"
        options = f"tiers=1,default capacity=1:{capacity} report={report}"
        call([tool, str(model), f"--idealloc-plan={options}", "-o", "/dev/null"])
        return list(json.loads(report.read_text(encoding="utf-8"))["arenas"])

    print_header("Model", "A quarter", "Largest", "Most accessed",
                 "Half", "Largest", "Most accessed")
    for model in models:
        whole = max(plan(model, 0), key=itemgetter("size"))
        slots = get_slots(whole)
        served = []
        for capacity in [whole["size"] // 4, whole["size"] // 2]:
            served.append(sum(
                sum(arena["traffic"]) for arena in plan(model, capacity)
                if arena["memory_space"] and arena["function"] == whole["function"]
            ))
            served.append(fill(slots, capacity, lambda slot: slot.size))
            served.append(fill(slots, capacity, lambda slot: slot.traffic))
        total = sum(whole["traffic"])
        name = model.name.split(".")[0]
        print_row(name, *(f"{each / total:.1%}" for each in served))
