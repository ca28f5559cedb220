// What the page knows of the language, from an instance of the engine on the page's own thread. That one never runs
// any source. Until it has loaded, there are no functions and no text has any classes.

import init, * as engine from "../target/glue/engine.js";
import address from "../target/glue/engine_bg.wasm";

/** The documentation of each function, by its name. */
export const functions = new Map();

/** Loads the engine, and returns its compiled module. */
export async function load() {
  const response = await fetch(new URL(address, import.meta.url));
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  // Compiling during the download needs a type that not every host sends.
  const module = await (response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer()));
  await init({ module_or_path: module });
  for (const entry of JSON.parse(engine.reference())) functions.set(entry.name, entry);
  return module;
}

/** The stretches of a text that have a class, in order. A name that a function has gets the class `function`. */
export function classify(text) {
  if (functions.size === 0) return [];
  return JSON.parse(engine.classify(text)).map(([from, to, kind]) => {
    const word = text.slice(from, to);
    return { from, to, word, kind: kind === "name" && functions.has(word) ? "function" : kind };
  });
}
