"""A case in exact decimals, and a check of a plan that shares no code with the product.

usage: tables.py CASE_FOLDER [BATH] < plan.json
Prints the plan's objective and the ordered ingots that it lacks, or exits with its first fault.
"""

import csv
import decimal
import json
import sys
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import TypedDict

# Any result that had to be rounded raises an error.
decimal.setcontext(decimal.Context(prec=200, traps=[decimal.Inexact, decimal.InvalidOperation]))

Figures = Mapping[str, Decimal]
Charge = Mapping[str, int]
"""How many units of each item."""
ZERO, ONE, HUNDRED = Decimal(0), Decimal(1), Decimal(100)


class Ingot(TypedDict):
    alloy: str
    pigs: list[str]
    materials: dict[str, float]


@dataclass(frozen=True)
class Item:
    """A pig, a lot or a material. Its unit is the pig, one piece, or one step."""

    weight: Decimal
    cost: Decimal
    units: int | None
    """None is unlimited."""
    source: str
    figures: Figures
    is_material: bool = False

    @property
    def melted(self) -> Decimal:
        return self.weight * self.figures.get("metal yield", HUNDRED) / 100

    def share(self, element: str, alloy: Figures) -> Decimal:
        recovery = self.figures.get(f"{element} recovery", alloy.get(f"{element} recovery", HUNDRED))
        return self.figures.get(element, ZERO) * recovery / 100 + alloy.get(f"{element} pickup", ZERO)


@dataclass(frozen=True)
class Row:
    """One limit. A charge meets it when its units' entries and the constant come to zero or more."""

    heading: str
    entries: list[Decimal]
    constant: Decimal
    of_bath: Decimal = ZERO
    """The entry of a unit of the bath's weight."""


def rows(items: Sequence[Item], alloy: Figures, bath: Figures | None = None) -> Iterator[Row]:
    melted = [item.melted for item in items]
    for heading, limit in alloy.items():
        subject, _, side = heading.rpartition(" ")
        sense = {"min": 1, "max": -1}.get(side)
        if sense is None or subject == "ingots":
            continue
        if subject == "weight":
            yield Row(heading, [sense * weight for weight in melted], -sense * limit, Decimal(sense))
        elif not subject.startswith("source:"):
            limit += sense * alloy.get(f"{subject} margin", ZERO)
            excesses = (item.share(subject, alloy) - limit for item in items)
            entries = [sense * weight * excess for weight, excess in zip(melted, excesses, strict=True)]
            yield Row(heading, entries, ZERO, sense * (bath[subject] - limit) if bath else ZERO)
        elif bath is None:
            shares = [100 * (subject == f"source:{item.source}") - limit for item in items]
            yield Row(heading, [sense * item.weight * share for item, share in zip(items, shares, strict=True)], ZERO)


def read_table(path: Path) -> Iterator[tuple[str, str, Figures]]:
    """Each line's name, source and figures."""
    if path.exists():
        with path.open(newline="") as file:
            lines = csv.reader(file)
            _, *headings = next(lines, [""]) or [""]
            for name, *cells in lines:
                texts = dict(zip(headings, cells, strict=True))
                yield name, texts.pop("source", ""), {heading: Decimal(text) for heading, text in texts.items() if text}


@dataclass(frozen=True)
class Case:
    goal: str
    items: dict[str, Item] = field(default_factory=dict)
    alloys: dict[str, Figures] = field(default_factory=dict)

    @staticmethod
    def read(folder: Path) -> "Case":
        case = Case(json.loads((folder / "case.json").read_text())["goal"])
        for name, source, row in read_table(folder / "inventory.csv"):
            weight, cost = row.get("weight each") or row["weight"], row.get("cost each", row.get("cost", ZERO))
            case.items[name] = Item(weight, cost, int(row.get("pieces", 1)), source, row)
        for name, source, row in read_table(folder / "materials.csv"):
            steps = int(row["stock"] // row["step"]) if "stock" in row else None
            case.items[name] = Item(row["step"], row["step"] * row["price"], steps, source, row, is_material=True)
        case.alloys.update((name, row) for name, _, row in read_table(folder / "alloys.csv"))
        return case

    def order(self, alloy: str) -> tuple[int, int | None]:
        """The fewest ingots wanted, and the most allowed."""
        least, most = int(self.alloys[alloy].get("ingots min", 0)), self.alloys[alloy].get("ingots max")
        return least, least if self.goal == "cost" else None if most is None else int(most)

    def gain_of_ingot(self, alloy: str) -> Decimal:
        return ZERO if self.goal == "cost" else self.alloys[alloy].get("value", ONE)

    def loss_of_unit(self, item: Item) -> Decimal:
        return ZERO if self.goal == "value" else item.cost

    def charge(self, ingot: Ingot) -> Charge:
        charge = Counter(ingot["pigs"])
        for name, amount in ingot.get("materials", {}).items():
            steps, rest = divmod(Decimal(str(amount)), self.items[name].weight)
            if rest or steps < 0:
                raise ValueError(f"{amount} of {name} is not a whole number of steps")
            charge[name] = int(steps)
        return charge

    def ingot(self, alloy: str, charge: Charge) -> Ingot:
        doses = {name: float(n * self.items[name].weight) for name, n in charge.items() if self.items[name].is_material}
        pigs = [name for name, units in charge.items() if name not in doses for _ in range(units)]
        return Ingot(alloy=alloy, pigs=pigs, materials=doses)

    def broken_limit(self, alloy: str, charge: Charge, bath: Figures | None = None) -> str | None:
        for row in rows([self.items[name] for name in charge], self.alloys[alloy], bath):
            total = sum((entry * n for entry, n in zip(row.entries, charge.values(), strict=True)), row.constant)
            if total + row.of_bath * (bath["weight"] if bath else 0) < 0:
                return row.heading
        return None

    def used(self, ingots: Sequence[Ingot], bath: Figures | None = None) -> Charge:
        """Raises ValueError unless every ingot is good and the stock is enough."""
        used = Counter[str]()
        for number, ingot in enumerate(ingots, 1):
            used.update(charge := self.charge(ingot))
            if limit := self.broken_limit(ingot["alloy"], charge, bath):
                raise ValueError(f"ingot {number} breaks {limit}")
        for name, units in used.items():
            if (most := self.items[name].units) is not None and units > most:
                raise ValueError(f"{name} is used beyond its stock")
        return used

    def score(self, ingots: Sequence[Ingot]) -> tuple[Decimal, int]:
        """The objective, and how many ordered ingots are missing."""
        gain = -sum((self.loss_of_unit(self.items[name]) * units for name, units in self.used(ingots).items()), ZERO)
        made, short = Counter(ingot["alloy"] for ingot in ingots), 0
        for alloy in self.alloys:
            least, most = self.order(alloy)
            if most is not None and made[alloy] > most:
                raise ValueError(f"there are too many ingots of {alloy}")
            gain, short = gain + made[alloy] * self.gain_of_ingot(alloy), short + max(0, least - made[alloy])
        return -gain if self.goal == "cost" else gain, short

    def score_of_trim(self, ingots: Sequence[Ingot], bath: Figures, pour_off: float) -> tuple[Decimal, int]:
        used = self.used(ingots, {**bath, "weight": bath["weight"] - Decimal(str(pour_off))})
        return sum((self.items[name].cost * units for name, units in used.items()), ZERO), 1 - len(ingots)


def read_bath(path: Path) -> Figures:
    return next(read_table(path))[2]


if __name__ == "__main__":
    case, plan = Case.read(Path(sys.argv[1])), json.load(sys.stdin)
    if sys.argv[2:]:
        print(*case.score_of_trim(plan["ingots"], read_bath(Path(sys.argv[2])), plan["pour_off"] or 0))
    else:
        print(*case.score(plan["ingots"]))
