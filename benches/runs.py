"""Runs one program on one case, and measures it.

Everything is done in other processes: a child's peak memory is never reported below its parent's.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from functools import cache
from pathlib import Path

HERE = Path(__file__).parent
BYTES_IN_RSS_UNIT = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Process:
    output: bytes
    seconds: float
    megabytes: float


@dataclass(frozen=True)
class Plan:
    status: str
    value: float
    """From the independent check."""
    objective: float
    bound: float | None
    proved_blends: bool
    solving_seconds: float
    process: Process


def measure(*command: object) -> Process:
    with tempfile.TemporaryFile() as output:
        started = time.perf_counter()
        child = subprocess.Popen([str(part) for part in command], stdout=output)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - started
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        printed = output.read()
    # The product exits with 1 when it finds no ingot, and still prints its plan.
    if child.returncode not in (0, 1) or not printed:
        raise subprocess.CalledProcessError(child.returncode, child.args)
    return Process(printed, seconds, usage.ru_maxrss * BYTES_IN_RSS_UNIT / 1e6)


def checked(folder: Path, process: Process) -> Plan:
    """Stops the benchmark if a plan breaks a limit, or beats its own bound."""
    value = float(subprocess.check_output([sys.executable, HERE / "tables.py", folder], input=process.output))
    blends = list[bool]()

    def without_ingots(fields: dict[str, object]) -> dict[str, object] | None:
        if "pigs" in fields:
            blends.append(fields.get("proved") is True)
        return fields if "status" in fields else None

    plan = json.loads(process.output, object_hook=without_ingots)
    bound = plan.get("bound")
    if plan.get("goal") == "value" and bound is not None and value > bound:
        sys.exit(f"{folder.name}: a plan worth {value} beats its bound of {bound}")
    return Plan(plan["status"], value, plan.get("objective", 0), bound, all(blends), plan["seconds"], process)


@dataclass(frozen=True)
class Bench:
    program: Path
    cases: Path

    def folder(self, case: str) -> Path:
        return drawn(self.cases, case)

    def plan(self, case: str, seconds: float, *options: str) -> Plan:
        folder = self.folder(case)
        tables = [folder / "inventory.csv", "--alloys", folder / "alloys.csv"]
        return checked(folder, measure(self.program, "plan", *tables, "--json", "--seconds", seconds, *options))

    def peer(self, name: str, case: str, seconds: float, *alloy: str) -> Plan:
        folder = self.folder(case)
        return checked(folder, measure(sys.executable, HERE / "peers.py", name, folder, seconds, *alloy))

    def read(self, case: str) -> Process:
        return measure(self.program, "read", self.folder(case) / "inventory.csv")

    def peer_read_seconds(self, case: str) -> float:
        process = measure(sys.executable, HERE / "peers.py", "pandas", self.folder(case) / "inventory.csv")
        return float(json.loads(process.output)["seconds"])


@cache
def drawn(parent: Path, case: str) -> Path:
    subprocess.run([sys.executable, HERE / "cases.py", parent, case], check=True, stdout=subprocess.DEVNULL)
    return parent / case
