"""A case in exact fractions, and a check of a plan that shares no code with the product.

usage: tables.py CASE_FOLDER < plan.json
Prints the plan's value, or exits with its first fault.
"""

import csv
import json
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import TypedDict

Figures = dict[str, Fraction]


class Ingot(TypedDict):
    alloy: str
    pigs: list[str]


@dataclass(frozen=True)
class Row:
    """One limit. A blend meets it when its pigs' entries and the constant come to zero or more."""

    heading: str
    entries: list[Fraction]
    constant: Fraction


@dataclass(frozen=True)
class Case:
    pigs: dict[str, Figures]
    alloys: dict[str, Figures]

    @staticmethod
    def read(folder: Path) -> "Case":
        def table(name: str) -> dict[str, Figures]:
            with (folder / name).open(newline="") as file:
                (_, *headings), *lines = csv.reader(file)
            return {key: {h: Fraction(x) for h, x in zip(headings, cells, strict=True) if x} for key, *cells in lines}

        return Case(table("inventory.csv"), table("alloys.csv"))

    def broken_limit(self, ingot: Ingot) -> str | None:
        limits = rows([self.pigs[pig] for pig in ingot["pigs"]], self.alloys[ingot["alloy"]])
        return next((row.heading for row in limits if sum(row.entries, row.constant) < 0), None)

    def value(self, ingots: Sequence[Ingot]) -> Fraction:
        """Raises ValueError unless every ingot is good and no pig is used twice."""
        used = [pig for ingot in ingots for pig in ingot["pigs"]]
        if len(set(used)) < len(used):
            raise ValueError("a pig is used twice")
        for number, ingot in enumerate(ingots, 1):
            if limit := self.broken_limit(ingot):
                raise ValueError(f"ingot {number} breaks {limit}")
        return sum((self.alloys[ingot["alloy"]]["value"] for ingot in ingots), Fraction())


def rows(pigs: Sequence[Figures], alloy: Mapping[str, Fraction]) -> Iterator[Row]:
    for heading, limit in alloy.items():
        if heading != "value":
            subject, side = heading.split()
            sense = {"min": 1, "max": -1}[side]
            if subject == "weight":
                yield Row(heading, [sense * pig["weight"] for pig in pigs], -sense * limit)
            else:
                yield Row(heading, [(pig[subject] - limit) * pig["weight"] * sense for pig in pigs], Fraction())


if __name__ == "__main__":
    print(float(Case.read(Path(sys.argv[1])).value(json.load(sys.stdin)["ingots"])))
