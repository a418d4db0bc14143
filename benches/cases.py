"""Draws the benchmark's cases. One name and one seed always give the same tables.

usage: cases.py FOLDER NAME... [--seed N]
A name is a kind and a number of pigs, lots or baths, as in iron-600.
"""

import argparse
import csv
import json
from collections.abc import Callable, Sequence
from pathlib import Path
from random import Random

import melts
import planted
import stocks
from drawing import Row, Tables

MELTS = [melts.casthouse, melts.ironworks, melts.karat]
KINDS: dict[str, Callable[[Random, int], Tables]] = {
    kind.__name__: kind
    for kind in [
        *[stocks.iron, stocks.lean, stocks.potline, stocks.foundry, stocks.planted, stocks.smelter, stocks.steel],
        *[stocks.wide, stocks.limits, planted.grades, planted.orders, planted.costs, planted.narrow, planted.lots],
        *[planted.recipes, planted.furnaces, planted.hardeners, planted.bullion, melts.pallets, *MELTS],
    ]
} | {f"{kind.__name__}-baths": melts.baths_of(kind) for kind in MELTS}


def write_table(path: Path, rows: Sequence[Row]) -> None:
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list({name: None for row in rows for name in row}), lineterminator="\n")
        writer.writeheader()
        writer.writerows({name: f"{x:.10g}" if isinstance(x, float) else x for name, x in row.items()} for row in rows)


def write_case(parent: Path, name: str, seed: int) -> Path:
    """Writes the tables, and case.json with what else is known of them. Gives their folder."""
    kind, size = name.rsplit("-", 1)
    random = Random(f"{name} {seed}")
    tables = KINDS[kind](random, int(size))
    random.shuffle(tables.pigs)
    folder = parent / name
    folder.mkdir(parents=True, exist_ok=True)
    write_table(folder / "inventory.csv", [{"id": f"P{place + 1:04}", **pig} for place, pig in enumerate(tables.pigs)])
    write_table(folder / "alloys.csv", tables.alloys)
    if tables.materials:
        write_table(folder / "materials.csv", tables.materials)
    aims = [bath.pop("alloy") for bath in tables.baths]
    for place, bath in enumerate(tables.baths):
        write_table(folder / f"bath-{place}.csv", [{"id": "Bath", **bath}])
    (folder / "case.json").write_text(json.dumps({"goal": tables.goal, "optimum": tables.optimum, "aims": aims}))
    return folder


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Draws benchmark cases.", epilog=f"Kinds: {', '.join(KINDS)}.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="+", metavar="KIND-PIGS")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    for case in arguments.names:
        print(write_case(arguments.folder, case, arguments.seed))
