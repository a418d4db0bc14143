// The messages between a host page and Ingot Blend in its iframe. Later versions may add fields and messages, so
// ignore those that you do not know.

/** Chosen by the host. Every reply repeats its request's. */
export type Id = string | number;

export type Method = "best" | "lawler-bell" | "vector" | "quick-dirty";
export type Goal = "value" | "weight" | "assay" | "cost" | "profit";

export interface PlanOptions {
  /** Default: "best". */
  method?: Method;
  /** Default: "value". */
  goal?: Goal;
  /**
   * How far inside every limit on chemistry to stay, in per cent of its span. "max" finds the widest margin that costs
   * nothing of the objective. Default: none.
   */
  margin?: number | "max";
  /** The time allowed. Default: 10. Give this or `effort`, not both. */
  seconds?: number;
  /** The work allowed. With one worker, a seed and an effort give the command line's plan. */
  effort?: number;
  /** Default: 0. */
  seed?: number;
  /** How many workers "best" runs, 1 to 8. Default: 1 with `effort`, else the spare cores. */
  workers?: number;
}

/** Replaces all three tables in the frame. Each is CSV text, or a file of any kind that the app reads. */
export interface Load {
  type: "ingot-blend/load";
  id: Id;
  /** It may be left out if there are materials. */
  inventory?: string | File;
  materials?: string | File;
  alloys: string | File;
}

/** Plans what the host has loaded. It is refused if the user has since changed one of the tables. */
export interface StartPlan {
  type: "ingot-blend/plan";
  id: Id;
  options?: PlanOptions;
}

/** Ends the run. The result so far is the reply to this request and, if its id differs, to the run's request too. */
export interface Stop {
  type: "ingot-blend/stop";
  id: Id;
}

/** Sets the theme; "auto" follows the browser. It has no reply. */
export interface SetTheme {
  type: "ingot-blend/theme";
  id?: Id;
  theme: "light" | "dark" | "auto";
}

export type ToApp = Load | StartPlan | Stop | SetTheme;

export interface Ingot {
  alloy: string;
  /** A lot's id stands once for each piece. */
  pigs: string[];
  /** The amount of each material, in `units.materials`. */
  materials: Record<string, number>;
  /** As melted, after any losses. */
  weight: number;
  /** The weight that goes into the furnace. */
  charged: number;
  /** Null if a price is missing. */
  cost: number | null;
  /** How far inside its nearest limit on chemistry it is, in per cent of that limit's span. */
  room: number;
  composition: Record<string, number>;
  /** From Lawler–Bell: the search for this blend ran to its end. */
  proved?: boolean;
}

/** What `ingot-blend plan --json` prints. */
export interface Plan {
  method: Method;
  goal: Goal;
  status: "optimal" | "feasible" | "short" | "infeasible" | "unknown";
  objective: number;
  /** Proved, or null. */
  bound: number | null;
  /** The margin that the plan keeps, in per cent of each limit's span. */
  margin: number;
  seconds: number;
  /** The constituent that is the assay. */
  assay: string | null;
  /** The unit of the weight, of the materials and of each constituent, where the tables give one. */
  units: Record<string, string>;
  ingots: Ingot[];
  /** A lot stands once, with the `count` of its idle pieces. */
  idle: { pig: string; count?: number; reason: string }[];
  /** The orders that are not filled. */
  short: { alloy: string; made: number; ordered: number }[];
  /** Proved: no plan fills every order. */
  orders_impossible: boolean;
  /** Why an alloy cannot be made, a sentence each. */
  conflicts: string[];
}

export interface Ready {
  type: "ingot-blend/ready";
}

export interface Loaded {
  type: "ingot-blend/loaded";
  id: Id;
  /** Everything that was skipped or assumed, a sentence each. */
  notices: string[];
}

/** Sent when a run starts, and as its best plan improves. */
export interface Progress {
  type: "ingot-blend/progress";
  id: Id;
  ingots: number;
  objective: number;
  bound: number | null;
  seconds: number;
}

export interface Result {
  type: "ingot-blend/result";
  id: Id;
  plan: Plan;
}

export interface Failure {
  type: "ingot-blend/error";
  id: Id | undefined;
  message: string;
}

export type FromApp = Ready | Loaded | Progress | Result | Failure;
