// The project's reference cases, through the page's own worker, where words have 32 bits. tests/suite/cases.rs
// describes their format. SSQ_CASES names another folder of them.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { after, test } from "node:test";

import { launch, project, visit } from "./browser.js";

const site = await launch();
after(site.close);

const folder = process.env.SSQ_CASES ?? project("tests/cases");
const built = (start) => fs.readdirSync(project("bindings/web/dist")).find((name) => name.startsWith(start));

/** Runs in the page: evaluates a source, and saves its last value as JSON. */
async function evaluate({ source, worker, engine }) {
  const ask = (request) =>
    new Promise((resolve) => {
      const messages = [];
      window.tested.onmessage = ({ data }) => {
        messages.push(data);
        if (data.kind === "done" || data.kind === "crash") resolve(messages);
      };
      window.tested.postMessage(request);
    });
  if (!window.tested) {
    window.tested = new Worker(worker, { type: "module" });
    await ask({ kind: "start", module: await WebAssembly.compileStreaming(fetch(engine)) });
  }
  const messages = await ask({ kind: "run", source, files: new Map(), memory: 2 ** 30 });
  const find = (kind) => messages.findLast((message) => message.kind === kind);
  if (find("value") && !find("error") && !find("crash")) {
    messages.push(...(await ask({ kind: "save", position: find("value").position, name: "last.json" })));
  }
  if (find("crash")) window.tested = window.tested.terminate();
  const json = find("file") && new TextDecoder().decode(find("file").bytes);
  return { json, error: find("error"), warning: find("warning"), crash: find("crash") };
}

/** As strings, long integers keep every digit. The fields of an object are sorted. */
function canonical(json, anyOrder) {
  const quoted = json.replace(/"(?:\\.|[^"\\])*"|-?\d+/g, (token) => (token[0] === '"' ? token : `"#${token}"`));
  const sorted = (_, part) => (part?.constructor === Object ? Object.fromEntries(Object.entries(part).sort()) : part);
  const value = JSON.parse(quoted, sorted);
  return anyOrder && Array.isArray(value) ? value.map((item) => JSON.stringify(item)).sort() : value;
}

function check({ json, error, warning, crash }, kind, wanted) {
  assert.equal(crash, undefined);
  if (kind === "!") {
    assert.ok(error, `there is no error, but ${json}`);
    const said = `${error.message} ${error.help} ${error.place?.file}:${error.place?.line} ${error.place?.text}`;
    for (const word of wanted.toLowerCase().split(" ")) assert.ok(said.toLowerCase().includes(word), said);
  } else if (!(kind === "?" && error) && !(kind === "%" && (error || warning))) {
    assert.equal(error, undefined);
    assert.deepEqual(canonical(json, kind === "~"), canonical(wanted, kind === "~"));
  }
}

const names = fs.readdirSync(folder).filter((name) => name.endsWith(".cases"));
assert.ok(names.length > 0);

test("the reference cases pass", async (all) => {
  const page = await visit(site, all);
  for (const name of names) {
    await all.test(name, async () => {
      const cases = fs.readFileSync(path.join(folder, name), "utf8").split(/^## /m).slice(1);
      const failures = [];
      for (const [title, ...lines] of cases.map((text) => text.split("\n"))) {
        const source = lines.flatMap((line) => (line[0] === ">" ? [line.slice(2)] : [])).join("\n");
        const expectation = lines.find((line) => /^[=~?%!] /.test(line));
        const outcome = await page.evaluate(evaluate, { source, worker: built("worker"), engine: built("engine") });
        try {
          check(outcome, expectation[0], expectation.slice(2));
        } catch (error) {
          failures.push(`${title}: ${error.message.slice(0, 600)}`);
        }
      }
      assert.ok(cases.length > 0);
      assert.deepEqual(failures, []);
    });
  }
});
