"""A tailored peer for stocks of pigs: column generation on HiGHS, and diving.

The master program packs blends. New blends come from local search at its duals, with NumPy trying every move at once.
"""

import math
import time

import numpy
from numpy.typing import NDArray

from programs import quiet_highs
from tables import Case, Ingot
from textbook import breakable_rows

Floats = NDArray[numpy.float64]
Pigs = NDArray[numpy.int64]
Blend = tuple[int, tuple[int, ...]]

SHARE_FOR_ROOT = 0.4
PIGS_TRIED = 250
BLENDS_IN_ROUND = 40


class Sheet:
    """One alloy's rows on one scale. The last pig is no pig, so that adding and dropping are swaps too."""

    def __init__(self, case: Case, alloy: str) -> None:
        limits = breakable_rows(case, alloy)
        entries = numpy.array([[*row.entries, 0] for row in limits], float)
        scales = entries.std(axis=1) + 1e-12
        self.entries: Floats = numpy.ascontiguousarray(entries.T / scales)
        self.constants: Floats = numpy.array([row.constant for row in limits], float) / scales
        is_chemistry = self.constants == 0
        self.misses: Floats = -numpy.minimum(self.entries[:-1, is_chemistry], 0).sum(axis=1)
        mean = numpy.mean([float(pig.weight) for pig in case.items.values()])
        self.pieces = max(1, round(float(case.alloys[alloy]["weight min"]) / mean))

    def search(self, blend: list[int], offered: Pigs, prices: Floats) -> list[int] | None:
        """A cheap feasible blend near this one, by steepest descent with rising weights on the broken rows."""
        nothing, weights = len(self.entries) - 1, numpy.ones(len(self.constants))
        comers = numpy.append(offered, nothing)
        entries, best, least = self.entries[comers], None, math.inf
        pull = 0.3 / (prices[offered].std() + 1e-9)
        for _ in range(10 + 2 * self.pieces):
            leavers = numpy.array([*blend, nothing])
            without = self.entries[blend].sum(axis=0) + self.constants - self.entries[leavers]
            lacks = -numpy.minimum(without[:, None] + entries, 0) @ weights
            lacks[:, numpy.isin(comers, blend)] = math.inf
            changes = prices[comers] - prices[leavers][:, None]
            costs = lacks + pull * changes if lacks.min() > 0 else numpy.where(lacks > 0, math.inf, changes)
            leaves, comes = divmod(int(costs.argmin()), len(comers))
            blend = [pig for pig in [*blend, int(comers[comes])] if pig not in (leavers[leaves], nothing)]
            if lacks[leaves, comes] > 0:
                weights[without[leaves] + entries[comes] < 0] *= 1.5
            elif prices[blend].sum() < least - 1e-9:
                best, least = blend, prices[blend].sum()
            else:
                break
        return best


class Master:
    """A row for each pig, and one for each alloy's count. An ordered ingot that is missing pays a fine."""

    def __init__(self, case: Case) -> None:
        self.case, self.pigs, self.alloys = case, list(case.items), list(case.alloys)
        self.sheets = [Sheet(case, alloy) for alloy in self.alloys]
        self.losses = numpy.array([*(case.loss_of_unit(pig) for pig in case.items.values()), 0], float)
        self.gains = [float(case.gain_of_ingot(alloy)) for alloy in self.alloys]
        self.room = [math.inf if most is None else most for _, most in map(case.order, self.alloys)]
        self.is_open = numpy.ones(len(self.pigs), bool)
        self.random, self.solver = numpy.random.default_rng(1), quiet_highs(simplex_strategy=4)
        self.columns, self.fixed = dict[Blend, int](), list[Blend]()
        for _ in self.pigs:
            self.solver.addRow(-math.inf, 1, 0, numpy.array([]), numpy.array([]))
        fine = 3 * (max(self.gains) + self.losses.max() * max(sheet.pieces for sheet in self.sheets))
        for place, alloy in enumerate(self.alloys):
            self.solver.addRow(case.order(alloy)[0], self.room[place], 0, numpy.array([]), numpy.array([]))
            self.add_column(fine, [len(self.pigs) + place])

    def add_column(self, cost: float, rows: list[int]) -> int:
        self.solver.addCol(cost, 0, math.inf, len(rows), numpy.array(rows), numpy.ones(len(rows)))
        return self.solver.getNumCol() - 1

    def solve(self) -> list[tuple[float, Blend]]:
        """The open blends that the solution uses, highest level first."""
        self.solver.run()
        levels = self.solver.getSolution().col_value
        used = [(levels[column], blend) for blend, column in self.columns.items() if levels[column] > 1e-6]
        return sorted((pair for pair in used if self.fits(pair[1])), reverse=True)

    def fits(self, blend: Blend) -> bool:
        return self.room[blend[0]] > 0 and bool(self.is_open[list(blend[1])].all())

    def generate(self, until: float) -> None:
        while time.perf_counter() < until and self.is_open.any():
            seeds, duals = self.solve(), numpy.array(self.solver.getSolution().row_dual)
            prices = self.losses - numpy.append(duals[: len(self.pigs)], 0)
            # Among pigs of one price, a little noise spreads the searches.
            noisy = prices + 1e-3 * (prices.max() + 1e-3) * self.random.random(len(prices))
            for _ in range(max(BLENDS_IN_ROUND, len(seeds) // 2)):
                if time.perf_counter() < until and (blend := self.price(seeds, noisy)):
                    alloy, pigs = blend[0], list(blend[1])
                    pays = prices[pigs].sum() < self.gains[alloy] + duals[len(self.pigs) + alloy] - 1e-7
                    if pays and blend not in self.columns:
                        cost = self.losses[pigs].sum() - self.gains[alloy]
                        self.columns[blend] = self.add_column(cost, [*pigs, len(self.pigs) + alloy])

    def price(self, seeds: list[tuple[float, Blend]], prices: Floats) -> Blend | None:
        alloy, start = int(self.random.integers(len(self.alloys))), list[int]()
        if seeds and self.random.random() < 0.5:
            alloy, pigs = seeds[self.random.integers(len(seeds))][1]
            start = self.random.permutation(pigs)[2:].tolist()
        sheet, pigs_left = self.sheets[alloy], numpy.flatnonzero(self.is_open)
        # Cheap pigs near the alloy's limits are the likeliest partners.
        keys = prices[pigs_left] / (prices[pigs_left].std() + 1e-9) + sheet.misses[pigs_left]
        offered = pigs_left[numpy.argsort(keys + self.random.gumbel(size=len(keys)))[:PIGS_TRIED]]
        start = start or offered[: sheet.pieces].tolist()
        found = sheet.search(start, offered, prices) if self.room[alloy] > 0 else None
        return (alloy, tuple(sorted(found))) if found else None

    def fix(self, blend: Blend) -> None:
        self.solver.changeColBounds(self.columns[blend], 1, 1)
        self.is_open[list(blend[1])] = False
        self.room[blend[0]] -= 1
        self.fixed.append(blend)


def plan(case: Case, seconds: float) -> tuple[list[Ingot], float]:
    """The ingots, and the time that they took once the tables were laid out."""
    master = Master(case)
    started = time.perf_counter()
    master.generate(started + SHARE_FOR_ROOT * seconds)
    while used := master.solve():
        left = started + seconds - time.perf_counter()
        # Each step fixes an eighth of the ingots still to come, so there are about 30.
        wanted = len(master.fixed) + (1 + sum(level for level, _ in used) // 8 if left > 0 else len(used))
        for _, blend in used:
            if len(master.fixed) < wanted and master.fits(blend):
                master.fix(blend)
        master.generate(time.perf_counter() + left / 10)
    charges = [(master.alloys[alloy], {master.pigs[pig]: 1 for pig in pigs}) for alloy, pigs in master.fixed]
    ingots = [case.ingot(alloy, charge) for alloy, charge in charges if not case.broken_limit(alloy, charge)]
    return ingots, time.perf_counter() - started
