"""Linear and integer programs, and the general solvers that take them, each on one thread.

Each solver is imported where it is used: HiGHS and OR-Tools clash in one process.
"""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from highspy import Highs

Figure = Decimal | int


@dataclass
class Program:
    """Minimise the costs of variables from zero up. Each constraint is variables, factors, and their least sum."""

    costs: list[float] = field(default_factory=list)
    most: list[float] = field(default_factory=list)
    constraints: list[tuple[Sequence[int], Sequence[Figure], Figure]] = field(default_factory=list)
    continuous: set[int] = field(default_factory=set)

    def add(self, costs: Sequence[float], most: Sequence[float | None]) -> range:
        self.costs += costs
        self.most += [math.inf if limit is None else limit for limit in most]
        return range(len(self.costs) - len(costs), len(self.costs))


@dataclass(frozen=True)
class Solution:
    levels: list[float]
    """Empty if none was found."""
    proved: bool
    seconds: float


def quiet_highs(**options: float) -> "Highs":
    import highspy

    solver = highspy.Highs()
    for option, setting in {"output_flag": False, "threads": 1, **options}.items():
        solver.setOptionValue(option, setting)
    return solver


def highs(program: Program, seconds: float, tolerance: float = 1e-6, gap: float = 0.0) -> Solution:
    import highspy
    import numpy

    solver = quiet_highs(time_limit=seconds, mip_rel_gap=gap, mip_abs_gap=0.0, mip_feasibility_tolerance=tolerance)
    count = len(program.costs)
    solver.addVars(count, numpy.zeros(count), numpy.array(program.most, float))
    solver.changeColsCost(count, numpy.arange(count), numpy.array(program.costs))
    is_whole = numpy.array([place not in program.continuous for place in range(count)], numpy.uint8)
    solver.changeColsIntegrality(count, numpy.arange(count), is_whole)
    for variables, factors, least in program.constraints:
        scaled = numpy.array(factors, float)
        size = numpy.abs(scaled).max() or 1
        solver.addRow(float(least) / size, math.inf, len(variables), numpy.array(variables), scaled / size)
    started = time.perf_counter()
    solver.run()
    took, solution = time.perf_counter() - started, solver.getSolution()
    is_feasible = solver.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible
    proved = solver.getModelStatus() in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible)
    return Solution(list(solution.col_value) if is_feasible else [], proved, took)


def cp_sat(program: Program, seconds: float) -> Solution:
    from ortools.sat.python import cp_model

    built, solver = cp_model.CpModel(), cp_model.CpSolver()
    every = [built.new_int_var(0, int(most), "") for most in program.most]
    for variables, factors, least in program.constraints:
        ratios = [figure.as_integer_ratio() for figure in [*factors, least]]
        scale = math.lcm(*{divisor for _, divisor in ratios})
        *whole, floor = (dividend * scale // divisor for dividend, divisor in ratios)
        built.add(cp_model.LinearExpr.weighted_sum([every[place] for place in variables], whole) >= floor)
    built.minimize(cp_model.LinearExpr.weighted_sum(every, [round(100 * cost) for cost in program.costs]))
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = seconds
    status = solver.solve(built)
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    levels = [float(solver.value(variable)) for variable in every if found]
    return Solution(levels, status == cp_model.OPTIMAL, solver.wall_time)
