// What can keep the app from starting, each as a sentence that says what is wrong and what to do.

const BROWSERS = "Open it in a current version of Chrome, Edge, Firefox or Safari";

/** A module whose one function returns a 128-bit vector of zeros: valid only where SIMD is supported. */
const SIMD_PROBE = new Uint8Array([
  ...[0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0], // header
  ...[1, 5, 1, 0x60, 0, 1, 0x7b], // type: () -> v128
  ...[3, 2, 1, 0], // one function of that type
  ...[10, 8, 1, 6, 0, 0x41, 0, 0xfd, 0x0f, 0x0b], // i32.const 0, i8x16.splat, end
]);

/** An error whose message is fit to show. */
export class Fault extends Error {
  static from(error: unknown, subject: string): Fault {
    if (error instanceof Fault) return error;
    const cause = error instanceof Error ? error.message : String(error);
    return new Fault(
      `${subject} could not start (${cause}). Reload the page. If that does not help, ask your IT staff whether ` +
        "this browser is allowed to run WebAssembly.",
    );
  }

  static missing(path: string, cause: string): Fault {
    const type = path.endsWith(".wasm") ? ", and to let the server send .wasm files" : "";
    return new Fault(
      `The app's file ${path} is missing or could not be loaded (${cause}). Check the connection and reload the ` +
        `page. If that does not help, ask whoever installed Ingot Blend to copy its whole folder again${type}.`,
    );
  }

  static blockedWorker(): Fault {
    return new Fault(
      "Ingot Blend computes in a web worker, and this browser blocked it. Try another browser, or ask your IT " +
        "staff to allow workers for this page (worker-src 'self' blob:).",
    );
  }
}

export function checkBrowser(): void {
  if (typeof WebAssembly !== "object") {
    throw new Fault(
      `Ingot Blend needs WebAssembly, which this browser lacks or has turned off. ${BROWSERS}, or ask your IT ` +
        "staff to turn WebAssembly on.",
    );
  }
  if (!WebAssembly.validate(SIMD_PROBE)) {
    throw new Fault(`Ingot Blend needs WebAssembly SIMD, which this browser lacks. ${BROWSERS}.`);
  }
  if (typeof Worker !== "function") throw Fault.blockedWorker();
}

export function checkStyles(): void {
  const link = document.querySelector("link[rel=stylesheet]");
  if (link && getComputedStyle(document.documentElement).getPropertyValue("--styled") === "") {
    throw Fault.missing(link.getAttribute("href") ?? "", "the styles did not apply");
  }
}

export function showFault(fault: Fault): void {
  const sentence = document.createElement("p");
  sentence.setAttribute("role", "alert");
  sentence.textContent = fault.message;
  document.querySelector("#starting p")?.replaceWith(sentence);
}
