// The conversation with the page that holds the app in a frame: who is heard, and in what order. The work is done
// by src/bin/app/embed.rs.

import type { FromApp, Id, Plan, PlanOptions, Progress } from "../../embed/messages";
import { setTheme } from "../appearance";
import { allowedOrigins, explainRefusal, parentOrigin } from "./origins";
import { readOptions, readTables } from "./requests";

type OnProgress = (figures: Omit<Progress, "type" | "id">) => void;

/** A promise is rejected with a sentence. */
interface App {
  load(inventory: File | undefined, materials: File | undefined, alloys: File): Promise<string[]>;
  /** Has called `onProgress`, or failed, by the time that `stop` can end it. Resolves to the plan's JSON. */
  plan(options: PlanOptions, onProgress: OnProgress): Promise<string>;
  stop(): void;
}

interface Request extends Record<string, unknown> {
  type: string;
  id: Id;
}

interface Run {
  id: Id;
  result: Promise<Plan>;
  ended: boolean;
}

let connect: (app: App) => void;
const connected = new Promise<App>((resolve) => (connect = resolve));

export function serveHost(load: App["load"], plan: App["plan"], stop: App["stop"]): void {
  connect({ load, plan, stop });
}

export function isEmbedded(): boolean {
  return window.parent !== window;
}

/** Called before the app starts, so that a request sent on the frame's load event is kept until it can be served. */
export function listenToHost(started: Promise<void>): void {
  const origins = allowedOrigins();
  const conversation = started.then(() => connected).then((app) => new Conversation(app));
  let turn = Promise.all([origins, conversation]).then(([allowed]) => greet(allowed));
  addEventListener("message", ({ source, origin, data }: MessageEvent<unknown>) => {
    if (source !== window.parent || !isRequest(data)) return;
    const reply = (message: FromApp) => window.parent.postMessage(message, origin);
    // One at a time, so that a host may send load, plan and stop without waiting. A start that failed fails each.
    turn = turn
      .catch(() => undefined)
      .then(async () => {
        if (!(await origins).includes(origin)) return explainRefusal(origin);
        await conversation.then((talk) => talk.answer(data, reply)).catch((error) => reply(failure(data.id, error)));
      });
  });
  // The page itself shows why it did not start.
  turn.catch(() => undefined);
}

function greet(allowed: string[]): void {
  const parent = parentOrigin();
  if (parent && !allowed.includes(parent)) return explainRefusal(parent);
  // The browser delivers only the one that is addressed to the parent's true origin.
  for (const origin of parent ? [parent] : allowed) {
    window.parent.postMessage({ type: "ingot-blend/ready" } satisfies FromApp, origin);
  }
}

/** A host may have other talk with its frames, which is none of the app's business. */
function isRequest(data: unknown): data is Request {
  const type = (data as { type?: unknown } | null | undefined)?.type;
  return typeof type === "string" && type.startsWith("ingot-blend/");
}

function failure(id: Id, error: unknown): FromApp {
  return { type: "ingot-blend/error", id, message: error instanceof Error ? error.message : String(error) };
}

class Conversation {
  /** The latest run since the last load. */
  private run?: Run;

  constructor(private readonly app: App) {}

  async answer(request: Request, reply: (message: FromApp) => void): Promise<void> {
    const { type, id } = request;
    switch (type) {
      case "ingot-blend/load":
        return reply({ type: "ingot-blend/loaded", id, notices: await this.load(request) });
      case "ingot-blend/plan":
        return this.plan(id, readOptions(request.options), reply);
      case "ingot-blend/stop":
        return this.stop(id, reply);
      case "ingot-blend/theme":
        if (!setTheme(request.theme)) throw new Error('"theme" must be light, dark or auto.');
        return;
      default:
        throw new Error(`There is no request "${type}". The requests are ingot-blend/load, plan, stop and theme.`);
    }
  }

  private async load(request: Request): Promise<string[]> {
    const tables = readTables(request);
    this.app.stop();
    await this.run?.result.catch(() => undefined);
    const notices = await this.app.load(...tables);
    this.run = undefined;
    return notices;
  }

  /** Resolves once the run has begun, which leaves the way clear for a stop. */
  private plan(id: Id, options: PlanOptions, reply: (message: FromApp) => void): Promise<void> {
    if (this.run && !this.run.ended) throw new Error("A plan is already being made. Stop it first.");
    return new Promise((begun) => {
      const onProgress: OnProgress = (figures) => {
        reply({ type: "ingot-blend/progress", id, ...figures });
        begun();
      };
      const result = this.app.plan(options, onProgress).then((json) => JSON.parse(json) as Plan);
      const run: Run = (this.run = { id, result, ended: false });
      const end = (message: FromApp) => {
        run.ended = true;
        reply(message);
        begun();
      };
      result.then(
        (plan) => end({ type: "ingot-blend/result", id, plan }),
        (error) => end(failure(id, error)),
      );
    });
  }

  private async stop(id: Id, reply: (message: FromApp) => void): Promise<void> {
    if (!this.run) throw new Error("There is nothing to stop: no plan has been asked for.");
    const { id: runId, result, ended } = this.run;
    if (!ended) this.app.stop();
    // The run's own reply answers a stop that has the same id.
    if (!ended && id === runId) await result.catch(() => undefined);
    else reply({ type: "ingot-blend/result", id, plan: await result });
  }
}
