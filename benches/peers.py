"""The peers, each on one thread. Each prints JSON in the shape of the product's plan.

usage: peers.py highs|cp-sat CASE_FOLDER SECONDS
       peers.py one-blend CASE_FOLDER SECONDS ALLOY
       peers.py pandas FILE
Only the solver's own time is counted. Each is imported where it is used: HiGHS and OR-Tools clash in one process.
"""

import json
import math
import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from tables import Case, Ingot, rows

# A model with more variables than this takes longer to hand to a solver than the solver is given.
MOST_VARIABLES = 600_000


@dataclass
class Model:
    """Minimise the costs of some 0-1 variables. Each constraint is variables, whole factors, and their least sum."""

    costs: list[float] = field(default_factory=list)
    constraints: list[tuple[Sequence[int], Sequence[int], int]] = field(default_factory=list)

    def add(self, costs: Sequence[float]) -> range:
        self.costs += costs
        return range(len(self.costs) - len(costs), len(self.costs))


@dataclass(frozen=True)
class Solution:
    chosen: set[int]
    proved: bool
    seconds: float


def whole_rows(case: Case, alloy: str) -> Iterator[tuple[list[int], int]]:
    """The rows that some blend could break, scaled to whole numbers."""
    for row in rows(list(case.pigs.values()), case.alloys[alloy]):
        figures = [*row.entries, row.constant]
        if min(figures) < 0:
            scale = math.lcm(*{figure.denominator for figure in figures})
            *entries, constant = (int(figure * scale) for figure in figures)
            yield entries, constant


def most_ingots(case: Case, alloy: str) -> int:
    weights, lightest = [pig["weight"] for pig in case.pigs.values()], case.alloys[alloy]["weight min"]
    return min(sum(weights) // lightest, len(weights) // math.ceil(lightest / max(weights)))


def whole_stock(case: Case) -> tuple[Model, list[tuple[str, range]]]:
    """The textbook model: a variable for each pig in each possible ingot, and one for whether that ingot is made."""
    model, slots = Model(), list[tuple[str, range]]()
    for alloy, figures in case.alloys.items():
        limits = [[*entries, constant] for entries, constant in whole_rows(case, alloy)]
        for slot in range(most_ingots(case, alloy)):
            variables = model.add([0.0] * len(case.pigs) + [-float(figures["value"])])
            model.constraints += [(variables, factors, 0) for factors in limits]
            if slot > 0:
                # An alloy's ingots are made in order, which spares the solver their symmetry.
                model.constraints.append(([variables[0] - 1, variables[-1]], [1, -1], 0))
            slots.append((alloy, variables[:-1]))
    for pig in range(len(case.pigs)):
        model.constraints.append(([variables[pig] for _, variables in slots], [-1] * len(slots), -1))
    return model, slots


def one_blend(case: Case, alloy: str) -> tuple[Model, list[tuple[str, range]]]:
    """The blend with the least sum of assays."""
    model = Model()
    variables = model.add([float(pig["assay"]) for pig in case.pigs.values()])
    model.constraints = [(variables, entries, -constant) for entries, constant in whole_rows(case, alloy)]
    return model, [(alloy, variables)]


def highs(model: Model, seconds: float, tolerance: float) -> Solution:
    import highspy
    import numpy

    solver, count = highspy.Highs(), len(model.costs)
    exact = {"mip_rel_gap": 0.0, "mip_abs_gap": 0.0, "mip_feasibility_tolerance": tolerance}
    for option, setting in {"output_flag": False, "threads": 1, "time_limit": seconds, **exact}.items():
        solver.setOptionValue(option, setting)
    solver.addVars(count, numpy.zeros(count), numpy.ones(count))
    solver.changeColsCost(count, numpy.arange(count), numpy.array(model.costs))
    solver.changeColsIntegrality(count, numpy.arange(count), numpy.ones(count, numpy.uint8))
    for variables, factors, least in model.constraints:
        scaled = numpy.array(factors, float)
        size = numpy.abs(scaled).max()
        solver.addRow(least / size, math.inf, len(variables), numpy.array(variables), scaled / size)
    started = time.perf_counter()
    solver.run()
    took, solution = time.perf_counter() - started, solver.getSolution()
    chosen = {place for place, x in enumerate(solution.col_value) if x > 0.5 and solution.value_valid}
    return Solution(chosen, solver.getModelStatus() == highspy.HighsModelStatus.kOptimal, took)


def cp_sat(model: Model, seconds: float) -> Solution:
    from ortools.sat.python import cp_model

    built, solver = cp_model.CpModel(), cp_model.CpSolver()
    every = [built.new_bool_var("") for _ in model.costs]
    for variables, factors, least in model.constraints:
        built.add(cp_model.LinearExpr.weighted_sum([every[place] for place in variables], factors) >= least)
    built.minimize(cp_model.LinearExpr.weighted_sum(every, [round(100 * cost) for cost in model.costs]))
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = seconds
    status = solver.solve(built)
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    chosen = {place for place, variable in enumerate(every) if found and solver.value(variable)}
    return Solution(chosen, status == cp_model.OPTIMAL, solver.wall_time)


def plan(peer: str, case: Case, seconds: float, alloy: str | None) -> dict[str, object]:
    if alloy is None and len(case.pigs) * sum(most_ingots(case, own) for own in case.alloys) > MOST_VARIABLES:
        return {"status": "too large", "seconds": 0, "ingots": []}
    model, slots = whole_stock(case) if alloy is None else one_blend(case, alloy)
    # HiGHS keeps its usual tolerance, but for one blend, whose optimum often lies within that of a limit.
    solution = cp_sat(model, seconds) if peer == "cp-sat" else highs(model, seconds, 1e-9 if alloy else 1e-6)
    ingots = [
        Ingot(alloy=own, pigs=[pig for pig, place in zip(case.pigs, places, strict=True) if place in solution.chosen])
        for own, places in slots
    ]
    return {
        "status": "optimal" if solution.proved else "feasible",
        "objective": abs(sum(model.costs[place] for place in solution.chosen)),
        "seconds": solution.seconds,
        # A blend that is outside a limit by less than the solver's tolerance is still no ingot.
        "ingots": [ingot for ingot in ingots if ingot["pigs"] and not case.broken_limit(ingot)],
    }


def read_and_write(path: Path) -> dict[str, object]:
    import pandas

    started = time.perf_counter()
    pandas.read_csv(path).to_csv(index=False)
    return {"seconds": time.perf_counter() - started}


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["pandas", path]:
            print(json.dumps(read_and_write(Path(path))))
        case [("highs" | "cp-sat" | "one-blend") as peer, folder, seconds, *alloy]:
            print(json.dumps(plan(peer, Case.read(Path(folder)), float(seconds), next(iter(alloy), None))))
        case _:
            sys.exit(__doc__)
