// Serves dist/ on the loopback interface, and drives the page in headless Chromium.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import * as path from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";

/** The time limit only keeps a hang from holding up the other tests. */
const PATIENCE = 120_000;

export const project = (file) => fileURLToPath(new URL(`../../../${file}`, import.meta.url));

function findChromium() {
  const places = process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, "chromium"));
  return process.env.CHROMIUM ?? places.find(fs.existsSync) ?? assert.fail("put chromium on the PATH, or set CHROMIUM");
}

/** Returns the page's address, a browser, and a function that ends both. */
export async function launch() {
  const browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic"] });
  const server = spawn(process.execPath, [project("bindings/web/serve.js"), "0"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [address] = await once(createInterface(server.stdout), "line");
  return { address, browser, close: () => (server.kill(), browser.close()) };
}

/** A first visit to the page. The test fails if the page has an uncaught error, or asks anything of another host. */
export async function visit({ address, browser }, test, { fragment = "", prepare, ...options } = {}) {
  const context = await browser.newContext(options);
  context.setDefaultTimeout(PATIENCE);
  const faults = [];
  context.on("weberror", (fault) => faults.push(fault.error().stack));
  context.on("console", (line) => /Content Security Policy/.test(line.text()) && faults.push(line.text()));
  context.on("request", (request) => request.url().startsWith(address) || faults.push(request.url()));
  test.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await prepare?.(context);
  const page = await context.newPage();
  await page.goto(address + fragment);
  await settled(page);
  return page;
}

/** Waits until the engine has loaded and is idle. */
export function settled(page) {
  return page.waitForFunction(() => !/^(|Loading|Working)$/.test(document.getElementById("status").textContent));
}

export const editor = (page) => page.getByRole("textbox", { name: "Source" });
export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const results = (page) => page.getByRole("region", { name: "Results" });

export async function source(page) {
  return (await page.locator(".cm-line").allTextContents()).join("\n");
}

export async function type(page, text) {
  await editor(page).press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

export async function start(page, text) {
  await type(page, text);
  await button(page, "Run").click();
}

/** Runs a source, and returns the text of each result. */
export async function run(page, text) {
  await start(page, text);
  await settled(page);
  return shown(page);
}

export function shown(page) {
  return results(page).locator(".body, .printed, .problem, .notice").allTextContents();
}

/** The bytes of the whole site under gzip. */
export function compressedSize() {
  const folder = project("bindings/web/dist");
  const sizes = fs.readdirSync(folder).map((name) => gzipSync(fs.readFileSync(path.join(folder, name))).length);
  return sizes.reduce((a, b) => a + b);
}
