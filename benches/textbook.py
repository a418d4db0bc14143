"""The models that a general solver's user would write."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from programs import Program, Solution, highs
from tables import Case, Charge, Figures, Ingot, Row, rows


@dataclass(frozen=True)
class Model:
    program: Program
    slots: list[tuple[str, range]]
    """Each possible ingot's alloy, and its variables for the case's items."""

    def ingots(self, case: Case, solution: Solution) -> list[Ingot]:
        """A charge that is outside a limit by less than the solver's tolerance is still no ingot."""
        charges = [
            (alloy, charge_of(list(case.items), solution.levels[at.start : at.stop])) for alloy, at in self.slots
        ]
        return [case.ingot(alloy, charge) for alloy, charge in charges if not case.broken_limit(alloy, charge)]


def charge_of(names: Sequence[str], levels: Sequence[float]) -> Charge:
    return {name: round(level) for name, level in zip(names, levels, strict=False) if level > 0.5}


def breakable_rows(case: Case, alloy: str) -> list[Row]:
    return [row for row in rows(list(case.items.values()), case.alloys[alloy]) if min(*row.entries, row.constant) < 0]


def most_ingots(case: Case, alloy: str) -> int:
    if (most := case.order(alloy)[1]) is not None:
        return most
    weights, lightest = [item.melted for item in case.items.values()], case.alloys[alloy]["weight min"]
    return min(int(sum(weights) // lightest), len(weights) // math.ceil(float(lightest) / float(max(weights))))


def whole_stock(case: Case) -> Model:
    """A variable for each item in each possible ingot, and one for whether that ingot is made."""
    model, items = Model(Program(), []), list(case.items.values())
    program, losses = model.program, [float(case.loss_of_unit(item)) for item in items]
    for alloy in case.alloys:
        limits = [[*row.entries, row.constant] for row in breakable_rows(case, alloy)]
        for slot in range(most_ingots(case, alloy)):
            variables = program.add([*losses, -float(case.gain_of_ingot(alloy))], [*(item.units for item in items), 1])
            program.constraints += [(variables, factors, 0) for factors in limits]
            if slot < case.order(alloy)[0]:
                program.constraints.append(([variables[-1]], [1], 1))
            elif slot > 0:
                # An alloy's ingots are made in order, which spares the solver their symmetry.
                program.constraints.append(([variables[0] - 1, variables[-1]], [1, -1], 0))
            model.slots.append((alloy, variables[:-1]))
    for place, item in enumerate(items):
        if item.units is not None:
            uses = [variables[place] for _, variables in model.slots]
            program.constraints.append((uses, [-1] * len(uses), -item.units))
    return model


def one_blend(case: Case, alloy: str) -> Model:
    """The blend with the least sum of assays."""
    program = Program()
    variables = program.add([float(pig.figures["assay"]) for pig in case.items.values()], [1] * len(case.items))
    program.constraints = [(variables, row.entries, -row.constant) for row in breakable_rows(case, alloy)]
    return Model(program, [(alloy, variables)])


def trim(case: Case, alloy: str, bath: Figures, pour_off: float, seconds: float) -> dict[str, object]:
    """The least pour-off, and the least cost of a trim that pours off as much as is given."""
    materials = [item for item in case.items.values() if item.is_material]
    program = Program(continuous={len(materials)})
    variables = program.add(
        [0.0] * len(materials) + [1.0], [*(item.units for item in materials), float(bath["weight"])]
    )
    for row in rows(materials, case.alloys[alloy], bath):
        program.constraints.append(
            (variables, [*row.entries, -row.of_bath], -row.constant - row.of_bath * bath["weight"])
        )
    least = highs(program, seconds, 1e-9, 1e-4)
    program.costs, program.most[-1] = [*(float(item.cost) for item in materials), 0.0], pour_off
    cheapest = highs(program, seconds, 1e-9, 1e-4)
    cost = sum(each * level for each, level in zip(program.costs, cheapest.levels, strict=False))
    return {
        "pour_off": least.levels[-1] if least.levels else None,
        "cost": cost if cheapest.levels else None,
        "seconds": least.seconds + cheapest.seconds,
    }
