"""A tailored peer for melts: relax and fix, on HiGHS.

It solves the relaxation of all that is left, makes one ingot at those prices with a small integer program, and repeats.
"""

import math
import time

import numpy

from programs import Program, highs, quiet_highs
from tables import Case, Charge, Ingot
from textbook import breakable_rows, charge_of

# Of the pigs and lots, an ingot may choose among so many with the least reduced cost.
CANDIDATES = 60


class Relaxation:
    """For each alloy, a variable for each item and one for the count of ingots, with the rows summed over them."""

    def __init__(self, case: Case) -> None:
        self.case, self.names, self.solver = case, list(case.items), quiet_highs()
        self.rows = {alloy: breakable_rows(case, alloy) for alloy in case.alloys}
        self.left = [math.inf if item.units is None else item.units for item in case.items.values()]
        self.losses = [float(case.loss_of_unit(item)) for item in case.items.values()]
        self.made, width = dict.fromkeys(case.alloys, 0), len(self.names) + 1
        self.blocks = {alloy: numpy.arange(width) + place * width for place, alloy in enumerate(case.alloys)}
        self.solver.addVars(width * len(self.blocks), *(numpy.full(width * len(self.blocks), x) for x in (0, math.inf)))
        for place, left in enumerate(self.left):
            uses = numpy.array([block[place] for block in self.blocks.values()])
            self.solver.addRow(0, left, len(uses), uses, numpy.ones(len(uses)))
        for alloy, block in self.blocks.items():
            self.solver.changeColsCost(width, block, numpy.array([*self.losses, -case.gain_of_ingot(alloy)], float))
            for row in self.rows[alloy]:
                self.solver.addRow(0, math.inf, width, block, numpy.array([*row.entries, row.constant], float))
            self.limit_count(alloy)

    def limit_count(self, alloy: str) -> None:
        least, most = self.case.order(alloy)
        most_left = math.inf if most is None else most - self.made[alloy]
        self.solver.changeColBounds(self.blocks[alloy][-1], max(0, least - self.made[alloy]), most_left)

    def close(self, alloy: str) -> None:
        self.solver.changeColBounds(self.blocks[alloy][-1], 0, 0)

    def counts(self) -> dict[str, float]:
        self.solver.run()
        levels = self.solver.getSolution().col_value
        return {alloy: levels[block[-1]] for alloy, block in self.blocks.items()}

    def cheapest_charge(self, alloy: str, seconds: float) -> Charge:
        solution, items = self.solver.getSolution(), list(self.case.items.values())
        reduced, duals = numpy.array(solution.col_dual)[self.blocks[alloy]], solution.row_dual
        in_stock = [place for place, left in enumerate(self.left) if left > 0]
        pieces = sorted((at for at in in_stock if not items[at].is_material), key=lambda at: reduced[at])
        offered = pieces[:CANDIDATES] + [place for place in in_stock if items[place].is_material]
        program = Program()
        variables = program.add([self.losses[at] - duals[at] for at in offered], [self.left[at] for at in offered])
        program.constraints = [
            (variables, [row.entries[at] for at in offered], -row.constant) for row in self.rows[alloy]
        ]
        for allowed in (seconds, 5 * seconds + 0.2):
            if levels := highs(program, allowed, 1e-9, 1e-3).levels:
                break
        return charge_of([self.names[place] for place in offered], levels)

    def take(self, alloy: str, charge: Charge) -> None:
        for name, units in charge.items():
            place = self.names.index(name)
            self.left[place] -= units
            self.solver.changeRowBounds(place, 0, self.left[place])
        self.made[alloy] += 1
        self.limit_count(alloy)


def plan(case: Case, seconds: float) -> tuple[list[Ingot], float]:
    """The ingots, and the time that they took. It overruns where a share of the time is too short to find a charge."""
    relaxation, ingots, closed = Relaxation(case), list[Ingot](), set[str]()
    started = time.perf_counter()
    while counts := {
        alloy: count for alloy, count in relaxation.counts().items() if count > 0.5 and alloy not in closed
    }:
        alloy = max(counts, key=lambda alloy: counts[alloy])
        share = max(0.01, (started + seconds - time.perf_counter()) / (sum(counts.values()) + 1))
        charge = relaxation.cheapest_charge(alloy, share)
        loss = sum(case.loss_of_unit(case.items[name]) * units for name, units in charge.items())
        is_wanted = relaxation.made[alloy] < case.order(alloy)[0] or loss < case.gain_of_ingot(alloy)
        if is_wanted and not case.broken_limit(alloy, charge):
            relaxation.take(alloy, charge)
            ingots.append(case.ingot(alloy, charge))
        else:
            relaxation.close(alloy)
            closed.add(alloy)
    return ingots, time.perf_counter() - started
