"""What the kinds of cases are drawn with."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from random import Random

Row = dict[str, float | str]
Spread = tuple[float, float]
"""A mean and a deviation."""
Windows = Mapping[str, tuple[float | None, float | None]]


@dataclass(frozen=True)
class Tables:
    pigs: list[Row]
    alloys: list[Row]
    materials: list[Row] = field(default_factory=list)
    goal: str = "value"
    optimum: float | None = None
    """The value of a hidden plan that no other can beat."""
    baths: list[Row] = field(default_factory=list)
    """Each names the alloy that it is to be trimmed to."""


def draw(random: Random, spread: Spread, places: int, least: float = 0) -> float:
    return round(max(least, random.gauss(*spread)), places)


def centred(
    random: Random, spread: Spread, weights: Sequence[float], places: int, most: float = math.inf
) -> list[float]:
    """A figure above zero for each weight, such that their weighted mean is the spread's."""
    mean, deviation = spread
    while True:
        offsets = [random.gauss(0, deviation) for _ in weights]
        shift = sum(offset * weight for offset, weight in zip(offsets, weights, strict=True)) / sum(weights)
        figures = [round(mean + offset - shift, places) for offset in offsets]
        if min(figures) > 0 and max(figures) < most:
            return figures


def alloy(name: str, value: float, windows: Windows) -> Row:
    row: Row = {"alloy": name, "value": value}
    for subject, ends in windows.items():
        row |= {f"{subject} {side}": end for side, end in zip(("min", "max"), ends, strict=True) if end is not None}
    return row
