"""Stocks of single pigs for a few alloys, drawn from each source's statistics."""

import math
from random import Random

from drawing import Row, Spread, Tables, alloy, centred, draw

# The case study's tramps: the upper limit, then the mean and deviation in the poor source and in the rich one.
TRAMPS: list[tuple[float, Spread, Spread]] = [
    (2.02, (1, 0.42), (1.25, 0.527)),
    (5.72, (1, 0.87), (0.29, 0.08)),
    (2.45, (1, 0.26), (0.05, 0.06)),
    (3.57, (1, 0.08), (0.04, 0.01)),
    (3.02, (1, 0.31), (0.2, 0.22)),
    (11.33, (1, 0.89), (0.63, 0.18)),
    (2.49, (1, 1.03), (0.13, 0.02)),
    (2.05, (1, 0.45), (0.81, 0.23)),
    (2.66, (1, 0.56), (0.44, 0)),
    (10, (1, 0), (0.57, 0.5)),
    (2.6, (1, 0.86), (0.5, 0.22)),
    (2.79, (1, 1.07), (0.14, 0)),
    (20, (1, 0), (0.92, 0.25)),
    (1.1, (1, 1.71), (0.06, 0)),
    (30, (1, 0), (0.97, 1.37)),
    (17.3, (1, 0), (1.03, 0.01)),
]


def case_study(random: Random, size: int, poor_share: float, values: tuple[int, int]) -> Tables:
    def pig(poor: bool) -> Row:
        row: Row = {
            "weight": draw(random, (1, 0.08) if poor else (1.21, 0.02), 4),
            "assay": draw(random, (1, 0.003) if poor else (1.0153, 0.001), 5),
        }
        for number, (_, in_poor, in_rich) in enumerate(TRAMPS, 1):
            row[f"T{number}"] = draw(random, in_poor if poor else in_rich, 4)
        return row

    tramps = {f"T{number}": (None, limit) for number, (limit, _, _) in enumerate(TRAMPS, 1)}
    grades = zip("AB", values, [(1.0014, 1.0041), (1.0041, 1.0356)], strict=True)
    alloys = [alloy(name, value, {"weight": (3.87, 4.92), "assay": assay, **tramps}) for name, value, assay in grades]
    return Tables([pig(place < size * poor_share) for place in range(size)], alloys)


def iron(random: Random, size: int) -> Tables:
    """The case study: poor pigs need rich partners."""
    return case_study(random, size, 0.5, (1, 1))


def lean(random: Random, size: int) -> Tables:
    """The case study with too few rich pigs."""
    return case_study(random, size, 0.8, (2, 3))


def potline(random: Random, size: int) -> Tables:
    """Three pots of aluminium to a crucible, in six grades of purity."""

    def pot() -> Row:
        return {
            "weight": draw(random, (1500, 60), 0),
            "Si": round(random.lognormvariate(math.log(0.043), 0.35), 3),
            "Fe": round(random.lognormvariate(math.log(0.094), 0.52), 3),
            "Ga": draw(random, (0.014, 0.004), 3),
            "V": draw(random, (0.012, 0.005), 3),
            "Zn": draw(random, (0.015, 0.008), 3),
        }

    def grade(silicon: int, iron: int, value: int) -> Row:
        most = {"Si": silicon / 100, "Fe": iron / 100, "Ga": 0.03, "V": 0.02, "Zn": 0.03}
        shares = {name: (None, limit) for name, limit in most.items()}
        return alloy(f"P{silicon:02}{iron:02}", value, {"weight": (4300, 4700), **shares})

    grades = [(4, 4, 19), (4, 6, 16), (5, 6, 15), (6, 10, 12), (10, 15, 11), (10, 20, 10)]
    return Tables([pot() for _ in range(size)], [grade(*figures) for figures in grades])


def foundry(random: Random, size: int) -> Tables:
    """Heats of 5 t from bundles of pig iron, returns, steel scrap and ferrosilicon."""
    elements = ["C", "Si", "Mn", "P", "S", "Cr"]
    kinds: list[tuple[Spread, list[Spread]]] = [
        ((255, 60), [(4.2, 0.14), (1.25, 0.5), (0.35, 0.2), (0.06, 0.02), (0.025, 0.01), (0.03, 0.01)]),
        ((220, 80), [(3.4, 0.14), (2.4, 0.3), (0.45, 0.15), (0.05, 0.02), (0.05, 0.028), (0.08, 0.04)]),
        ((300, 90), [(0.2, 0.08), (0.2, 0.08), (0.68, 0.25), (0.02, 0.008), (0.02, 0.008), (0.12, 0.07)]),
        ((118, 28), [(2.3, 0.3), (14, 1.7), (0.8, 0.18), (0.06, 0.02), (0.02, 0.01), (0.05, 0.02)]),
    ]

    def bundle() -> Row:
        weight, shares = random.choices(kinds, [37, 31, 26, 6])[0]
        readings = {name: draw(random, spread, 3) for name, spread in zip(elements, shares, strict=True)}
        return {"weight": draw(random, weight, 0, least=40), **readings}

    def grade(name: str, value: int, windows: list[tuple[float | None, float]]) -> Row:
        return alloy(name, value, {"weight": (4900, 5100), **dict(zip(elements, windows, strict=True))})

    alloys = [
        grade("Ductile", 5, [(3.5, 3.8), (2.2, 2.6), (None, 0.32), (None, 0.06), (None, 0.03), (None, 0.05)]),
        grade("Grey", 4, [(3.1, 3.3), (1.9, 2.2), (0.45, 0.7), (None, 0.1), (None, 0.1), (None, 0.12)]),
        grade("Malleable", 3, [(2.3, 2.6), (1.2, 1.6), (None, 0.55), (None, 0.06), (None, 0.06), (None, 0.08)]),
    ]
    return Tables([bundle() for _ in range(size)], alloys)


def planted(random: Random, size: int) -> Tables:
    """Silver bars, drawn in fours that each meet very narrow windows, so the optimum is a quarter of the stock."""

    bars: list[Row] = []
    for _ in range(size // 4):
        weights = centred(random, (30, 2.35), [1] * 4, 2, 100)
        shares = [centred(random, spread, weights, 3, 100) for spread in [(92.6, 2.43), (6, 1.53), (0.9, 0.25)]]
        bars += [
            dict(zip(["weight", "Ag", "Cu", "Zn"], bar, strict=True)) for bar in zip(weights, *shares, strict=True)
        ]
    windows = {"weight": (119, 121), "Ag": (92.5, 92.7), "Cu": (5.9, 6.1), "Zn": (0.87, 0.93)}
    return Tables(bars, [alloy("Sterling", 1, windows)], optimum=size // 4)


def smelter(random: Random, size: int) -> Tables:
    """Pots of equal weight in threes, and eleven grades whose prices are not whole numbers."""
    pots: list[Row] = [
        {"weight": 1, "Al": round(random.uniform(99.05, 99.98), 2), "Fe": round(random.uniform(0.01, 0.98), 2)}
        for _ in range(size)
    ]
    purities = [96, 99.08, 99.14, 99.2, 99.27, 99.37, 99.5, 99.63, 99.74, 99.84, 99.91]
    irons = [4, 0.84, 0.8, 0.78, 0.74, 0.69, 0.56, 0.5, 0.44, 0.35, 0.28]
    prices = [11.5, 20.4, 27.85, 35.1, 40.65, 45.2, 49.35, 53.8, 58.15, 66.9, 73.45]
    grades = enumerate(zip(purities, irons, prices, strict=True), 1)
    alloys = [
        alloy(f"G{number}", price, {"weight": (3, 3), "Al": (purity, None), "Fe": (None, most)})
        for number, (purity, most, price) in grades
    ]
    return Tables(pots, alloys)


def wide(random: Random, size: int) -> Tables:
    """Twenty constituents, for timing the reader."""
    names = [f"E{number}" for number in range(1, 21)]
    pigs: list[Row] = [
        {"weight": draw(random, (500, 30), 1), **{name: draw(random, (0.4, 0.1), 4) for name in names}}
        for _ in range(size)
    ]
    return Tables(pigs, [alloy("Any", 1, {"weight": (1900, 2100)})])


def steel(random: Random, size: int) -> Tables:
    """Ladles of steel in fours, read to so few places that many blends sit on a limit."""

    def ladle() -> Row:
        return {
            "weight": 50 * round(random.gauss(72400, 2900) / 50),
            "C": draw(random, (0.231, 0.01), 2),
            "Mn": draw(random, (1.335, 0.045), 2),
            "S": draw(random, (0.0297, 0.0038), 3),
            "P": draw(random, (0.0255, 0.0054), 3),
            "Si": draw(random, (0.375, 0.035), 2),
        }

    def grade(name: str, value: int, windows: list[tuple[float | None, float]]) -> Row:
        return alloy(name, value, dict(zip(["weight", "C", "Mn", "S", "P", "Si"], windows, strict=True)))

    weight = (290_000, 300_000)
    alloys = [
        grade("Clean", 3, [weight, (0.23, 0.24), (1.32, 1.34), (None, 0.027), (None, 0.022), (None, 0.37)]),
        grade("Plain", 2, [weight, (0.225, 0.24), (1.31, 1.35), (None, 0.032), (None, 0.027), (None, 0.39)]),
    ]
    return Tables([ladle() for _ in range(size)], alloys)


def limits(random: Random, size: int) -> Tables:
    """As many constituents and alloys as the product takes, with every constituent limited on both sides."""
    names = [f"E{number}" for number in range(1, 101)]
    pigs: list[Row] = [
        {"weight": draw(random, (500, 30), 0), **{name: draw(random, (0.5, 0.1), 2) for name in names}}
        for _ in range(size)
    ]

    def windows() -> dict[str, tuple[float, float]]:
        return {name: (draw(random, (0.4, 0.01), 3), draw(random, (0.6, 0.01), 3)) for name in names}

    grades = [{"weight": (3900, 4100), **windows()} for _ in range(100)]
    return Tables(pigs, [alloy(f"G{number}", random.randint(20, 40), ends) for number, ends in enumerate(grades, 1)])
