// A host page: loads its stock into the frame, plans, shows progress, and lists the result.

import type { FromApp, Plan, ToApp } from "./messages";

function find<T extends Element>(selector: string, kind: new () => T): T {
  const element = document.querySelector(selector);
  if (!(element instanceof kind)) throw new Error(`the page has no ${selector}`);
  return element;
}

const frame = find("iframe", HTMLIFrameElement);
// Only now, so that the listener below cannot miss the app's first message.
frame.src = frame.dataset.src ?? "";
const appOrigin = new URL(frame.src).origin;
const planButton = find("#plan", HTMLButtonElement);
const stopButton = find("#stop", HTMLButtonElement);
const dark = find("#dark", HTMLInputElement);
let run = 0;

function send(message: ToApp): void {
  frame.contentWindow?.postMessage(message, appOrigin);
}

function show(news: string, state: "idle" | "loading" | "planning"): void {
  find("#news", HTMLElement).textContent = news;
  planButton.disabled = state !== "idle";
  stopButton.disabled = state !== "planning";
}

function list(plan: Plan): void {
  const lines = plan.ingots.map((ingot) => {
    const line = document.createElement("li");
    line.textContent = `${ingot.alloy}: ${ingot.pigs.join(", ")}`;
    return line;
  });
  find("#ingots", HTMLElement).replaceChildren(...lines);
}

addEventListener("message", ({ source, origin, data }: MessageEvent<FromApp>) => {
  if (source !== frame.contentWindow || origin !== appOrigin) return;
  switch (data.type) {
    case "ingot-blend/ready":
      show("The app is ready.", "idle");
      break;
    case "ingot-blend/loaded":
      send({ type: "ingot-blend/plan", id: run, options: { seconds: 5 } });
      break;
    case "ingot-blend/progress":
      show(`Planning. Ingots so far: ${String(data.ingots)}.`, "planning");
      break;
    case "ingot-blend/result":
      show(`Ingots: ${String(data.plan.ingots.length)} (${data.plan.status}).`, "idle");
      list(data.plan);
      break;
    case "ingot-blend/error":
      show(data.message, "idle");
      break;
  }
});

planButton.addEventListener("click", () => {
  show("Loading.", "loading");
  send({
    type: "ingot-blend/load",
    id: ++run,
    inventory: find("#inventory", HTMLTextAreaElement).value,
    alloys: find("#alloys", HTMLTextAreaElement).value,
  });
});

stopButton.addEventListener("click", () => {
  send({ type: "ingot-blend/stop", id: run });
});

dark.addEventListener("change", () => {
  document.documentElement.classList.toggle("dark", dark.checked);
  send({ type: "ingot-blend/theme", theme: dark.checked ? "dark" : "light" });
});
