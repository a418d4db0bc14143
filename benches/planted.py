"""Stocks that are drawn a heat at a time and then shuffled, so that a very good plan is known."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from random import Random

from drawing import Row, Tables, alloy, centred, draw

Chemistry = Mapping[str, float]
Piece = dict[str, float]
"""A weight and a chemistry."""

# The range of each element among the grades of a secondary aluminium smelter.
ALLOYING = {"Si": (0.3, 11), "Fe": (0.05, 1), "Cu": (0.05, 4.5), "Mn": (0.04, 1.2), "Mg": (0.1, 4.5), "Zn": (0.1, 6)}
MINOR = {"Cr": (0.01, 0.25), "Ni": (0.01, 0.3), "Ti": (0.01, 0.18)}
TRACES = {"Pb": (0.005, 0.12), "Sn": (0.005, 0.09), "V": (0.003, 0.045)}
HEATS_OF_A_GRADE = 5


def some_chemistry(random: Random, ranges: Mapping[str, tuple[float, float]]) -> Chemistry:
    return {name: math.exp(random.uniform(math.log(low), math.log(high))) for name, (low, high) in ranges.items()}


def mean_of(heat: Sequence[Piece]) -> Chemistry:
    weight = sum(piece["weight"] for piece in heat)
    names = [name for name in heat[0] if name != "weight"]
    return {name: sum(piece["weight"] * piece[name] for piece in heat) / weight for name in names}


def around(random: Random, chemistry: Chemistry, scatter: float, weights: Sequence[float]) -> list[Piece]:
    """Pieces that stray from a chemistry by this share of it, and come to it together."""
    columns = {name: centred(random, (mean, scatter * mean), weights, 5) for name, mean in chemistry.items()}
    return [
        {"weight": weight, **{name: columns[name][place] for name in columns}} for place, weight in enumerate(weights)
    ]


def grade(name: str, value: float, heats: Sequence[Sequence[Piece]], slack: float, weight_slack: float) -> Row:
    """An alloy that the heats meet with these shares to spare, and of which no more are wanted."""

    def window(figures: Sequence[float], spare: float, places: int) -> tuple[float, float]:
        return round(min(figures) * (1 - spare), places), round(max(figures) * (1 + spare), places)

    means, weights = [mean_of(heat) for heat in heats], [sum(piece["weight"] for piece in heat) for heat in heats]
    windows: dict[str, tuple[float | None, float]] = {"weight": window(weights, weight_slack, 3)}
    for element in means[0]:
        least, most = window([mean[element] for mean in means], slack, 6)
        windows[element] = (None if element in TRACES else least, most)
    return alloy(name, value, windows) | {"ingots max": len(heats)}


def planted(random: Random, recipes: Sequence[Sequence[Sequence[Piece]]], slack: float, weight_slack: float) -> Tables:
    """An alloy for each list of heats. Those heats meet all demand, which no plan can beat."""
    values = [random.randint(20, 40) for _ in recipes]
    alloys = [grade(f"G{place + 1}", values[place], heats, slack, weight_slack) for place, heats in enumerate(recipes)]
    optimum = sum(value * len(heats) for value, heats in zip(values, recipes, strict=True))
    return Tables([{**piece} for heats in recipes for heat in heats for piece in heat], alloys, optimum=optimum)


def sows(random: Random, count: int) -> list[float]:
    return centred(random, (500, 55), [1] * count, 0)


def grades(random: Random, size: int) -> Tables:
    """Remelt sows, most of them off grade, for an alloy in every 40."""
    aims = [some_chemistry(random, ALLOYING | MINOR | TRACES) for _ in range(size // (8 * HEATS_OF_A_GRADE))]
    recipes = [[around(random, aim, 0.3, sows(random, 8)) for _ in range(HEATS_OF_A_GRADE)] for aim in aims]
    return planted(random, recipes, 0.1, 0.02)


def orders(random: Random, size: int) -> Tables:
    """Sows from twelve sources, and alloys that each blend three. The orders take every sow, and more may be made."""
    sources = [some_chemistry(random, ALLOYING | MINOR | TRACES) for _ in range(12)]

    def heats() -> list[list[Piece]]:
        three = random.sample(sources, 3)
        recipe = three + random.choices(three, k=5)

        def sow(source: Chemistry, weight: float) -> Piece:
            return {"weight": weight, **{name: draw(random, (mean, 0.1 * mean), 4) for name, mean in source.items()}}

        return [list(map(sow, recipe, sows(random, 8))) for _ in range(HEATS_OF_A_GRADE)]

    tables = planted(random, [heats() for _ in range(size // (8 * HEATS_OF_A_GRADE))], 0.03, 0.02)
    for row in tables.alloys:
        row["ingots min"] = row.pop("ingots max")
    return Tables(tables.pigs, tables.alloys)


def costs(random: Random, size: int) -> Tables:
    """The sows of `grades`, each with a cost, and an order for two heats of every alloy."""
    tables = grades(random, size)
    pigs = [pig | {"cost": round(float(pig["weight"]) * random.uniform(1.8, 2.6), 2)} for pig in tables.pigs]
    return Tables(pigs, [row | {"ingots min": 2} for row in tables.alloys], goal="cost")


def narrow(random: Random, size: int) -> Tables:
    """A superalloy in sixes, within 2 % of its aim on eight elements."""
    aim = {"Cr": 12, "Co": 9, "W": 4, "Ta": 4, "Ti": 3.8, "Al": 3.4, "Mo": 1.9, "Hf": 0.5}
    heats = [around(random, aim, 0.19, sows(random, 6)) for _ in range(size // 6)]
    return replace(
        planted(random, [heats], 0.02, 0.01), alloys=[grade("Master", 1, heats, 0.02, 0.01)], optimum=len(heats)
    )


def some_lots(random: Random, count: int, ranges: Mapping[str, tuple[float, float]]) -> list[Piece]:
    def lot() -> Piece:
        chemistry = {name: round(random.uniform(*ends), 3) for name, ends in ranges.items()}
        return {"weight": random.choice([7, 9.5, 12, 22.7]), **chemistry}

    return [lot() for _ in range(count)]


def lots(random: Random, size: int) -> Tables:
    """Lots of about 170 like ingots, listed one by one, for five alloys in heats of 300 kg. No plan is planted."""
    kinds = some_lots(random, size // 170, ALLOYING)
    alloys = []
    for number in range(1, 6):
        aim = mean_of(random.choices(random.sample(kinds, 6), k=24))
        windows = {name: (round(0.96 * mean, 4), round(1.04 * mean, 4)) for name, mean in aim.items()}
        alloys.append(alloy(f"G{number}", random.randint(20, 40), {"weight": (300, 306), **windows}))
    return Tables([{**random.choice(kinds)} for _ in range(size)], alloys)


def recipes(random: Random, size: int) -> Tables:
    """24 such lots. Each alloy has a recipe of 100 pieces, and is within 1 % of it on eight elements."""
    kinds = some_lots(random, 24, ALLOYING | {"Cr": MINOR["Cr"], "Ni": MINOR["Ni"]})
    heats = [random.choices(random.sample(kinds, 10), k=100) for _ in range(size // (100 * HEATS_OF_A_GRADE))]
    return planted(random, [[heat] * HEATS_OF_A_GRADE for heat in heats], 0.01, 0.01)


def furnaces(random: Random, size: int) -> Tables:
    """Pieces from 20 kg to a tonne, for six furnaces that take from 3 to 30 of them, filled to within 0.5 %."""

    def heat(aim: Chemistry, pieces: int) -> list[Piece]:
        shares = [random.lognormvariate(0, 0.9) for _ in range(pieces)]
        return around(random, aim, 0.3, [round(20 + 230 * pieces * share / sum(shares)) for share in shares])

    base = some_chemistry(random, ALLOYING)
    aims = {
        pieces: {name: mean * random.uniform(0.7, 1.3) for name, mean in base.items()}
        for pieces in (3, 5, 8, 12, 20, 30)
    }
    heats = [[heat(aim, pieces) for _ in range(size // (6 * pieces))] for pieces, aim in aims.items()]
    return planted(random, heats, 0.04, 0.005)


def hardeners(random: Random, size: int) -> Tables:
    """Pure sows, and rich pigs of one element each. A heat takes nine of the first and three of the second."""

    def heat(aim: Chemistry) -> list[Piece]:
        pure = [
            {"weight": weight} | {name: draw(random, (0.03, 0.01), 3) for name in aim} for weight in sows(random, 9)
        ]
        rich = [{"weight": round(random.uniform(60, 300))} | dict.fromkeys(aim, 0.03) for _ in aim]
        weight = sum(piece["weight"] for piece in pure + rich)
        for piece, (name, mean) in zip(rich, aim.items(), strict=True):
            others = sum(other["weight"] * other[name] for other in pure + rich if other is not piece)
            piece[name] = round((mean * weight - others) / piece["weight"], 3)
        return pure + rich

    aims = [{name: random.uniform(0.3, 1.1) for name in ("Si", "Mg", "Cu")} for _ in range(10)]
    return planted(random, [[heat(aim) for _ in range(size // 120)] for aim in aims], 0.015, 0.002)


def bullion(random: Random, size: int) -> Tables:
    """Doré bars in twelves, to a weight within 0.01 % and a fineness within 0.02 %, for three refiners."""

    def heat(aim: Chemistry) -> list[Piece]:
        return around(random, aim, 0.1, centred(random, (12_000, 3_000), [1] * 12, 0))

    aims = [{"Au": gold, "Ag": silver} for gold, silver in [(58.5, 20), (62, 18), (66, 15)]]
    return planted(random, [[heat(aim) for _ in range(size // 36)] for aim in aims], 0.0002, 0.0001)
