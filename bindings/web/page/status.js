// The line above the results: what the engine is doing, and how far it has come.

import { byId } from "./dom.js";

/** Work that ends within this many milliseconds shows no bar. */
const PATIENCE = 300;

let began, timer, progress;

function elapsed() {
  const seconds = (performance.now() - began) / 1000;
  return `${seconds.toFixed(seconds < 1 ? 2 : seconds < 10 ? 1 : 0)} s`;
}

function draw() {
  const bar = byId("progress");
  bar.hidden = false;
  if (progress?.total) bar.value = progress.done / progress.total;
  else bar.removeAttribute("value");
  const numbers = [progress?.done, progress?.total].filter(Number.isFinite).map((count) => count.toLocaleString("en"));
  // This changes too often for a screen reader, so it stands outside the status.
  byId("count").textContent = progress ? `${numbers.join(" of ")} ${progress.unit}, ${elapsed()}` : elapsed();
}

export function say(words) {
  byId("status").textContent = words;
}

export function begin() {
  clearInterval(timer);
  began = performance.now();
  progress = null;
  timer = setInterval(draw, PATIENCE);
  byId("stop").disabled = false;
  byId("results").ariaBusy = "true";
  say("Working");
}

export function advance(message) {
  progress = message.progress;
}

/** `outcome` is the start of a sentence that ends with the time taken. */
export function end(outcome) {
  clearInterval(timer);
  byId("progress").hidden = true;
  byId("count").textContent = "";
  if (document.activeElement === byId("stop")) byId("run").focus();
  byId("stop").disabled = true;
  byId("results").ariaBusy = "false";
  say(`${outcome} ${elapsed()}`);
}
