// Checks the parts of a host's request. Each error names the field and what it should be.

import type { Goal, Method, PlanOptions } from "../../embed/messages";

const METHODS: Method[] = ["best", "lawler-bell", "vector", "quick-dirty"];
const GOALS: Goal[] = ["value", "weight", "assay", "cost", "profit"];
const MOST_WORKERS = 8;

interface Rule {
  wanted: string;
  holds: (value: unknown) => boolean;
}

const oneOf = (names: unknown[]): Rule => ({
  wanted: `one of ${names.join(", ")}`,
  holds: (value) => names.includes(value),
});

const whole = (least: number, most = Number.MAX_SAFE_INTEGER): Rule => ({
  wanted: `a whole number from ${least} to ${most}`,
  holds: (value) => typeof value === "number" && Number.isInteger(value) && value >= least && value <= most,
});

const RULES: Record<keyof PlanOptions, Rule> = {
  method: oneOf(METHODS),
  goal: oneOf(GOALS),
  margin: {
    wanted: 'a number from 0 to 100, or "max"',
    holds: (value) => value === "max" || (typeof value === "number" && value >= 0 && value <= 100),
  },
  seconds: { wanted: "a number above 0", holds: (value) => Number.isFinite(value) && Number(value) > 0 },
  effort: whole(1),
  seed: whole(0),
  workers: whole(1, MOST_WORKERS),
};

export function readOptions(options: unknown): PlanOptions {
  if (options === undefined || options === null) return {};
  if (typeof options !== "object" || Array.isArray(options)) throw new Error('"options" must be an object.');
  const given = Object.entries(options).filter(([, value]) => value !== undefined && value !== null);
  for (const [name, value] of given) {
    const rule = Object.entries(RULES).find(([known]) => known === name)?.[1];
    if (!rule) throw new Error(`There is no option "${name}". The options are ${Object.keys(RULES).join(", ")}.`);
    if (!rule.holds(value)) throw new Error(`The option "${name}" must be ${rule.wanted}.`);
  }
  const checked: PlanOptions = Object.fromEntries(given);
  if (checked.seconds && checked.effort) throw new Error('Give the option "seconds" or "effort", not both.');
  return checked;
}

/** With materials, the inventory may be left out. */
export function readTables({ inventory, materials, alloys }: Record<string, unknown>) {
  const isGiven = (table: unknown) => table !== undefined && table !== null && table !== "";
  return [
    isGiven(inventory) || !isGiven(materials) ? readTable("inventory", inventory) : undefined,
    isGiven(materials) ? readTable("materials", materials) : undefined,
    readTable("alloys", alloys),
  ] as const;
}

function readTable(field: string, table: unknown): File {
  if (table instanceof File) return table;
  if (typeof table === "string" || table instanceof Blob) return new File([table], field);
  throw new Error(`"${field}" must be CSV text or a File.`);
}
