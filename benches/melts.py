"""Melts with materials, losses and lots, and baths to trim. Prices are for a kilogram, or a gram of gold."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from random import Random

from drawing import Row, Spread, Tables, Windows, alloy, draw

Source = tuple[float, float, Mapping[str, Spread]]
"""A price, a metal yield, and each element's spread."""


def piece(random: Random, name: str, source: Source, weight: float) -> Row:
    price, metal_yield, spreads = source
    readings = {element: draw(random, spread, 3) for element, spread in spreads.items()}
    cost = round(weight * price * random.uniform(0.96, 1.04), 2)
    return {"source": name, "weight": weight, "cost": cost, "metal yield": metal_yield, **readings}


def material(name: str, price: float, step: float, readings: Row, stock: float | None = None) -> Row:
    return {"material": name, "price": price, "step": step, **readings} | ({} if stock is None else {"stock": stock})


def aluminium(*means: float) -> dict[str, Spread]:
    names = ["Si", "Fe", "Cu", "Mn", "Mg", "Zn"]
    return {name: (mean, 0.25 * mean) for name, mean in zip(names, means, strict=True)}


ALUMINIUM: list[tuple[str, Source]] = [
    ("Prime", (2.55, 99.5, aluminium(0.05, 0.1, 0.002, 0.002, 0.003, 0.008))),
    ("Remelt", (2.35, 98, aluminium(6.8, 0.14, 0.02, 0.02, 0.25, 0.03))),
    ("Remelt", (2.3, 98, aluminium(0.5, 0.3, 0.04, 0.04, 0.45, 0.04))),
    ("Remelt", (2.15, 97, aluminium(0.28, 0.48, 0.18, 0.95, 1.1, 0.08))),
    ("Remelt", (1.9, 95, aluminium(6.5, 0.8, 2.2, 0.3, 0.1, 1.2))),
]


def casthouse_of(pigs: list[Row], tonnes: float, heat: int) -> Tables:
    def grade(name: str, price: float, share: float, windows: Windows) -> Row:
        demand = (None, max(1, round(share * tonnes * 1000 / heat)))
        furnace: Row = {"Mg recovery": 88, "Zn recovery": 97, "Fe pickup": 0.01, "Fe margin": 0.005}
        return (
            alloy(name, round(price * heat), {"weight": (heat, round(1.04 * heat)), "ingots": demand, **windows})
            | furnace
        )

    def most(iron: float, copper: float, manganese: float, zinc: float) -> Windows:
        return {"Fe": (None, iron), "Cu": (None, copper), "Mn": (None, manganese), "Zn": (None, zinc)}

    alloys = [
        grade(
            "A356",
            2.95,
            0.3,
            {**most(0.15, 0.05, 0.05, 0.05), "Si": (6.5, 7.5), "Mg": (0.3, 0.45), "source:Returns": (None, 20)},
        ),
        grade(
            "6063",
            2.8,
            0.3,
            {**most(0.23, 0.05, 0.06, 0.05), "Si": (0.4, 0.5), "Mg": (0.48, 0.58), "source:Remelt": (None, 40)},
        ),
        grade(
            "6061", 2.76, 0.2, {**most(0.4, 0.3, 0.15, 0.15), "Si": (0.55, 0.75), "Mg": (0.85, 1.05), "Cu": (0.18, 0.3)}
        ),
        grade("3004", 2.6, 0.2, {**most(0.6, 0.22, 1.2, 0.2), "Si": (None, 0.3), "Mg": (0.95, 1.2), "Mn": (1, 1.2)}),
        grade("A380", 2.42, 0.25, {**most(1, 3.8, 0.4, 2), "Si": (7.8, 9.2), "Mg": (None, 0.1), "Cu": (3.1, 3.8)}),
    ]
    returns: Row = {"source": "Returns", "metal yield": 97, "Cu": 0.02, "Mn": 0.02, "Zn": 0.02}
    materials = [
        material("Silicon", 2.9, 1, {"Si": 98.8, "Fe": 0.45, "Si recovery": 96}, round(22 * tonnes)),
        material("Magnesium", 3.6, 0.5, {"Mg": 99.9, "Mg recovery": 90}),
        material("AlCu50", 6.4, 2.5, {"Cu": 50, "Si": 0.1, "Fe": 0.15}),
        material("AlMn20", 3.1, 7, {"Mn": 20, "Si": 0.1, "Fe": 0.25}),
        material("Gates", 2.1, 5, returns | {"Si": 7, "Fe": 0.15, "Mg": 0.3}, round(45 * tonnes)),
        material("Butts", 2.15, 5, returns | {"Si": 0.45, "Fe": 0.22, "Mg": 0.52}, round(40 * tonnes)),
    ]
    return Tables(pigs, alloys, materials, "profit")


def some_aluminium(random: Random, weight: float) -> Row:
    return piece(random, *random.choices(ALUMINIUM, [35, 15, 20, 15, 15])[0], weight)


def casthouse(random: Random, size: int) -> Tables:
    """Sows from prime to mixed remelt, master alloys and returns, for five alloys in heats of 5 t."""
    return casthouse_of([some_aluminium(random, draw(random, (600, 80), 0)) for _ in range(size)], 0.6 * size, 5000)


def pallets(random: Random, size: int) -> Tables:
    """The casthouse, from lots of like ingots, in heats of 1.5 t."""

    def lot() -> Row:
        row = some_aluminium(random, random.choice([7, 9.5, 12, 22.7]))
        return {
            "weight each": row.pop("weight"),
            "pieces": random.randint(200, 500),
            "cost each": row.pop("cost"),
        } | row

    return casthouse_of([lot() for _ in range(size)], 4.5 * size, 1500)


def ironworks(random: Random, size: int) -> Tables:
    """Bundles of pig iron and bales of steel, ferroalloys and carburisers, for three irons with 15 to 40 % returns."""
    names = ["C", "Si", "Mn", "P", "S", "Cr"]

    def source(price: float, metal_yield: float, *means: float) -> Source:
        scatters = [0.05 if mean > 1 else 0.3 for mean in means]
        return (
            price,
            metal_yield,
            {name: (mean, share * mean) for name, mean, share in zip(names, means, scatters, strict=True)},
        )

    sources = [
        ("Pig iron", source(0.68, 99, 4.3, 0.2, 0.03, 0.025, 0.01, 0.012)),
        ("Steel", source(0.44, 98, 0.06, 0.05, 0.22, 0.01, 0.012, 0.02)),
        ("Steel", source(0.36, 95, 0.18, 0.3, 0.75, 0.025, 0.025, 0.16)),
    ]

    def grade(name: str, share: float, windows: list[tuple[float | None, float]]) -> Row:
        ends: Windows = {
            "weight": (3950, 4050),
            "ingots": (max(1, round(share * size)), None),
            "source:Returns": (15, 40),
        }
        furnace: Row = {"C recovery": 97, "Si recovery": 96, "Mn recovery": 94, "C margin": 0.01}
        return alloy(name, 1, {**ends, **dict(zip(names, windows, strict=True))}) | furnace

    alloys = [
        grade("Ferritic", 0.025, [(3.6, 3.75), (1.5, 1.7), (None, 0.2), (None, 0.035), (None, 0.018), (None, 0.035)]),
        grade("Pearlitic", 0.025, [(3.6, 3.75), (1.3, 1.5), (0.3, 0.45), (None, 0.05), (None, 0.022), (None, 0.07)]),
        grade("Grey", 0.04, [(3.2, 3.3), (1.8, 2), (0.6, 0.8), (None, 0.09), (0.05, 0.1), (None, 0.15)]),
    ]

    def returns(name: str, price: float, *shares: float) -> Row:
        readings: Row = {"source": "Returns", "metal yield": 97, **dict(zip(names, shares, strict=True))}
        return material(name, price, 10, readings, 60 * size)

    materials = [
        material("FeSi75", 1.65, 0.5, {"Si": 75, "C": 0.1, "P": 0.03, "Si recovery": 92}),
        material("FeMn75", 1.4, 0.5, {"Mn": 75, "C": 6.8, "Si": 1, "P": 0.2}),
        material("Graphite", 1.25, 0.5, {"C": 99, "S": 0.04, "C recovery": 92}),
        material("Coke", 0.7, 12.5, {"C": 97, "S": 1.1, "C recovery": 82}),
        returns("Ductile returns", 0.3, 3.55, 2.55, 0.25, 0.035, 0.01, 0.035),
        returns("Grey returns", 0.27, 3.25, 2, 0.65, 0.07, 0.08, 0.12),
    ]
    pigs = [piece(random, *random.choice(sources), draw(random, (420, 110), 0, least=100)) for _ in range(size)]
    return Tables(pigs, alloys, materials, "cost")


def karat(random: Random, size: int) -> Tables:
    """Assayed gold bars and fine grain, in grams. Every excess of gold is given away."""

    def bar() -> Row:
        weight, gold, zinc = draw(random, (550, 130), 1, least=100), round(random.uniform(50, 93), 2), random.random()
        silver = (100 - gold) * random.uniform(0.25, 0.5)
        zinc *= 0.1 * (100 - gold)
        readings = {
            "Au": gold,
            "Ag": round(silver, 2),
            "Zn": round(zinc, 2),
            "Cu": round(99.9 - gold - silver - zinc, 2),
        }
        return {"weight": weight, "cost": round(weight * gold * random.uniform(0.77, 0.79), 2), **readings}

    def grade(name: str, share: float, windows: Windows) -> Row:
        return alloy(name, 1, {"weight": (3000, 3100), "ingots": (max(1, round(share * size)), None), **windows})

    alloys = [
        grade("22 carat", 0.02, {"Au": (91.7, 91.85), "Ag": (3, 5.5), "Zn": (None, 0.4)}),
        grade("18 carat", 0.045, {"Au": (75.05, 75.2), "Ag": (12, 13), "Zn": (None, 1), "Cu": (11, 13)}),
        grade("14 carat", 0.045, {"Au": (58.55, 58.7), "Ag": (14, 16), "Zn": (None, 2.5), "Cu": (22, 27)}),
    ]
    materials = [
        material("Fine gold", 81, 0.01, {"Au": 99.99}),
        material("Fine silver", 1.1, 0.1, {"Ag": 99.9}),
        material("Copper", 0.03, 0.1, {"Cu": 99.95}),
    ]
    return Tables([bar() for _ in range(size)], alloys, materials, "cost")


def baths_of(kind: Callable[[Random, int], Tables]) -> Callable[[Random, int], Tables]:
    """So many baths that are a little off one of the kind's alloys, and 20 materials: the kind's, and loose scrap."""

    def baths(random: Random, size: int) -> Tables:
        tables = kind(random, 40)
        elements = [name for name in tables.pigs[0] if name not in ("source", "weight", "cost", "metal yield")]
        materials = list(tables.materials)
        for pig in tables.pigs[: 20 - len(materials)]:
            price, step = float(pig["cost"]) / float(pig["weight"]), random.choice([0.5, 1, 2, 5])
            readings = {name: pig[name] for name in elements}
            materials.append(material(f"Scrap {len(materials)}", round(price, 2), step, readings, float(pig["weight"])))

        def bath() -> Row:
            aim = random.choice(tables.alloys)
            row: Row = {"alloy": aim["alloy"], "weight": round(float(aim["weight min"]) * random.uniform(0.85, 0.98))}
            for name in elements:
                least, most = float(aim.get(f"{name} min", 0)), float(aim.get(f"{name} max", 1))
                row[name] = draw(random, ((least + most) / 2, (most - least) * (0.8 if least else 0.25)), 4)
            return row

        return replace(tables, materials=materials, baths=[bath() for _ in range(size)])

    return baths
