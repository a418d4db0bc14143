import { execFileSync } from "node:child_process";
import { join } from "node:path";

/** The paths of the two tables. */
export interface Case {
  inventory: string;
  alloys: string;
}

/** Draws one of the cases of benches/cases.py. */
export function drawCase(name: string): Case {
  const folder = execFileSync("python3", ["benches/cases.py", "target/cases", name], { encoding: "utf8" }).trim();
  return { inventory: join(folder, "inventory.csv"), alloys: join(folder, "alloys.csv") };
}
