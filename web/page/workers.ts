// Starts workers in the one way that a page on a disk is allowed: from a Blob, with a module that the page compiled.
// Served pages do the same, so a stopped worker is replaced without a request or a compilation.

import type { WorkerName } from "../release";
import { Fault } from "./faults";
import { compile, read } from "./files";

interface Program {
  script: string;
  module: WebAssembly.Module;
}

const programs = new Map<WorkerName, Promise<Program>>();

function load(name: WorkerName): Promise<Program> {
  let program = programs.get(name);
  if (!program) {
    program = Promise.all([compile(RELEASE.wasm[name]), read(RELEASE.workers[name])]).then(([module, script]) => ({
      script: URL.createObjectURL(new Blob([script], { type: "text/javascript" })),
      module,
    }));
    programs.set(name, program);
    // The next job tries again, and reports the fault.
    program.catch(() => programs.delete(name));
  }
  return program;
}

export function preloadSolver(): void {
  void load("worker");
}

/** Resolves once the worker's `main` has run. Rejects with a `Fault`. */
export async function startWorker(name: WorkerName): Promise<Worker> {
  let worker: Worker | undefined;
  try {
    const { script, module } = await load(name);
    worker = create(script, name);
    await handOver(worker, module);
    return worker;
  } catch (error) {
    worker?.terminate();
    throw Fault.from(error, "The web worker");
  }
}

function create(script: string, name: WorkerName): Worker {
  try {
    return new Worker(script, { name });
  } catch {
    throw Fault.blockedWorker();
  }
}

/** The answer has its own channel, which leaves the worker's messages to the Rust on both sides. */
function handOver(worker: Worker, module: WebAssembly.Module): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise<void>((resolve, reject) => {
    worker.onerror = (event: Event) => {
      // A worker that was refused raises a bare event; one whose script is broken says why.
      const broken = event instanceof ErrorEvent && event.message !== "";
      reject(broken ? new Error(event.message) : Fault.blockedWorker());
    };
    port1.onmessage = ({ data: failure }: MessageEvent<string | null>) => {
      if (failure === null) resolve();
      else reject(new Error(failure));
    };
    worker.postMessage(module, [port2]);
  }).finally(() => {
    worker.onerror = null;
    port1.close();
  });
}
