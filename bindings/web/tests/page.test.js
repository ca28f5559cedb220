// The page as its users meet it. SSQ_BLESS=1 rewrites the picture in the README.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import { after, test } from "node:test";

import {
  button,
  compressedSize,
  editor,
  launch,
  project,
  results,
  run,
  settled,
  shown,
  source,
  start,
  type,
  visit,
} from "./browser.js";

const site = await launch();
after(site.close);

const ENDLESS = "f(k) = if k == 0 then 0 else f(k - 1) + f(k - 1); f(99)";

async function downloaded(page, action) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return [download.suggestedFilename(), fs.readFileSync(await download.path(), "utf8")];
}

async function drop(page, name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    [name, [...bytes]],
  );
  await editor(page).dispatchEvent("drop", { dataTransfer });
  await button(page, `Remove ${name}`).waitFor();
}

test("the whole site is under 3 MB compressed", () => {
  assert.ok(compressedSize() < 3e6, `${compressedSize()} bytes`);
});

test("a first visit shows a table, a count and a picture", async (t) => {
  const page = await visit(site, t, { viewport: { width: 1200, height: 900 } });
  assert.equal(await results(page).locator("tbody tr").count(), 4);
  assert.deepEqual(await results(page).locator("tbody td").first().locator("sup").allTextContents(), ["2", "4"]);
  assert.equal((await shown(page))[1], "5220137052374");
  assert.equal(await results(page).locator("figcaption code").nth(1).textContent(), "count(enumerate(150))");
  assert.ok(await results(page).locator("svg").isVisible());
  if (process.env.SSQ_BLESS) await page.screenshot({ path: project("docs/images/web.png") });
});

test("every example of the project is in the menu, and runs", async (t) => {
  const page = await visit(site, t);
  for (const name of fs.readdirSync(project("examples")).filter((name) => name.endsWith(".ssq"))) {
    await page.getByRole("combobox", { name: "Examples" }).selectOption(name.slice(0, -4));
    await settled(page);
    assert.match(await page.getByRole("status").textContent(), /^Done/, `${name}: ${await shown(page)}`);
    assert.equal(
      (await source(page)).split("\n")[0],
      fs.readFileSync(project(`examples/${name}`), "utf8").split("\n")[0],
    );
  }
});

test("each run starts afresh", async (t) => {
  const page = await visit(site, t);
  assert.deepEqual(await run(page, 'total = 2^70; print("total:", total); total % 7'), [`total: ${2n ** 70n}\n`, "2"]);
  assert.match((await run(page, "total"))[0], /^error.*total/);
});

test("a vast family shows more rows on demand", async (t) => {
  const page = await visit(site, t);
  await run(page, "enumerate(150, PP(3))");
  for (const rows of [10, 40, 160]) {
    await page.getByText(`the first ${rows} of `).waitFor();
    assert.equal(await results(page).locator("tbody tr").count(), rows);
    await button(page, "More rows").click();
  }
});

test("strings and the names of files stay text", async (t) => {
  const page = await visit(site, t);
  const markup = "<img src=x onerror=alert(1)><b>&amp;";
  const script = `s = "${markup}"; s; [s]; [record("${markup}" = s)]; print(s); draw(tally([s], it)); save(1, s + ".txt"); error(s)`;
  const texts = await run(page, script);
  assert.equal(texts.length, 6);
  for (const text of texts) assert.ok(text.includes(markup), text);
  assert.equal(await page.locator("main img").count(), 0);
});

test("an error is marked in place until the text changes", async (t) => {
  const page = await visit(site, t);
  const texts = await run(page, '1\n"😀é"; count(enumerat(3))');
  assert.match(texts.at(-1), /did you mean enumerate/);
  assert.equal((await page.locator(".cm-lintRange-error").allTextContents()).join(""), "enumerat");
  await button(page, "line 2").click();
  await page.keyboard.insertText("enumerate");
  assert.equal(await source(page), '1\n"😀é"; count(enumerate(3))');
  assert.equal(await page.locator(".cm-lintRange-error").count(), 0);

  assert.match((await run(page, "count(1 +"))[0], /^error/);
  assert.equal((await page.locator(".cm-lintRange-error, .cm-lintPoint-error").count()) > 0, true);
  assert.match((await run(page, "a = 1; use QQ[a, b]; 5")).join("|"), /^warning.*\|5$/);
  assert.ok((await page.locator(".cm-lintRange-warning").count()) > 0);
});

test("the editor colours, completes and explains", async (t) => {
  const page = await visit(site, t);
  await type(page, '"😀" # reg\nif my_total then 12 else ');
  for (const [kind, words] of Object.entries({ string: ['"😀"'], comment: ["# reg"], number: ["12"], function: [] })) {
    assert.deepEqual(await page.locator(`.token-${kind}`).allTextContents(), words);
  }
  for (const [typed, whole] of [
    ["my_t", "my_total"],
    [" + gotzmann_n", "gotzmann_number"],
  ]) {
    await page.keyboard.type(typed);
    await page.getByRole("option", { name: whole }).click();
    assert.ok((await source(page)).endsWith(whole));
  }
  assert.match(await page.locator("#hint").textContent(), /^gotzmann_number\(/);
  await page.locator(".token-function").hover();
  await page.locator(".cm-tooltip-hover .signature").waitFor();
  await page.keyboard.press("F1");
  assert.match(await page.getByRole("dialog").locator(".signature").first().textContent(), /^gotzmann_number\(/);
});

test("long work shows progress, and Stop ends any work and keeps what was shown", async (t) => {
  const page = await visit(site, t);
  await start(page, "enumerate(150, PP(3)) |> map(tangent_dim) |> sum");
  await page.locator("#count", { hasText: /\d.* ideals/ }).waitFor();
  assert.ok(await page.getByRole("progressbar").isVisible());
  for (const work of [ENDLESS, "[7^2000000 / 3^2000000 for k in 1..9999]"]) {
    await start(page, `print("begun"); ${work}`);
    await results(page).getByText("begun").waitFor();
    const closed = new Promise((resolve) => page.workers().at(-1).on("close", resolve));
    await button(page, "Stop").click();
    assert.match(await page.getByRole("status").textContent(), /^Stopped/);
    assert.deepEqual(await shown(page), ["begun\n"]);
    await closed;
  }
  assert.deepEqual(await run(page, "6 * 7"), ["42"]);
});

test("a link carries the source and waits for Run", async (t) => {
  const page = await visit(site, t, { permissions: ["clipboard-read", "clipboard-write"] });
  const text = '# 100% "é" & 😀\ncount(enumerate(3z + 1, PP(3)))';
  await type(page, text);
  await button(page, "Copy link").click();
  await page.getByText("The link is copied").waitFor();
  const link = new URL(await page.evaluate(() => navigator.clipboard.readText()));
  assert.match(link.hash, /^#source=[\w%.-]+$/);

  const reader = await visit(site, t, { fragment: link.hash });
  assert.equal(await source(reader), text);
  assert.equal(reader.workers().length, 0);
  await button(reader, "Run").click();
  await settled(reader);
  assert.deepEqual(await shown(reader), ["3"]);

  // A second link in the same tab replaces the source, and undo brings it back.
  await reader.evaluate(() => (location.hash = "#source=7"));
  await results(reader).getByText("came with the link").waitFor();
  assert.equal(await source(reader), "7");
  await editor(reader).press("ControlOrMeta+z");
  assert.equal(await source(reader), text);
  assert.match((await shown(await visit(site, t, { fragment: "#source=%E2%8" })))[0], /link is damaged/);
});

test("the source survives a reload and a crash of the worker", async (t) => {
  const page = await visit(site, t, { fragment: "#source=1" });
  await start(page, ENDLESS);
  await page.reload();
  await settled(page);
  assert.equal(await source(page), ENDLESS);

  await run(page, "6 * 7");
  await page.workers()[0].evaluate(() => (host.send = () => null.crash));
  assert.match((await run(page, "6 * 8"))[0], /^error: ssq has failed/);
  assert.equal(await source(page), "6 * 8");
  assert.deepEqual(await run(page, "6 * 8"), ["48"]);
});

test("save downloads, and load reads what was saved or dropped", async (t) => {
  const page = await visit(site, t);
  const saved = await downloaded(page, () => run(page, 'save([record(a = 1, b = "é")], "out/table.csv")'));
  assert.deepEqual(saved, ["table.csv", "a,b\n1,é\n"]);
  await run(page, '[save(shard(enumerate(36, PP(3)), k, 2), "part-" + k + ".jsonl") for k in 0..1]; 1');
  assert.deepEqual(await run(page, 'load("part-*.jsonl") == enumerate(36, PP(3))'), ["true"]);

  await drop(page, "my ideals.txt", Buffer.from("\ufeffideal(x0^2, x1)\r\nideal(x0, x1^3)\r\n", "utf16le"));
  await page
    .locator("#chooser")
    .setInputFiles({ name: "twice.ssq", mimeType: "", buffer: Buffer.from("twice(a) = 2a") });
  await button(page, "Remove twice.ssq").waitFor();
  assert.deepEqual(await run(page, 'use PP(2); import "./twice.ssq"; twice(sum(load("my ideals.txt"), degree))'), [
    "10",
  ]);
  await button(page, "Remove twice.ssq").click();
  assert.match((await run(page, 'import "twice.ssq"'))[0], /cannot read twice.ssq.*dropped on the page/);

  await run(page, "save = 3; [1, 2^70]");
  const menu = page.getByRole("combobox", { name: "Save as" });
  assert.deepEqual(await downloaded(page, () => menu.selectOption("json")), ["result.json", `[1,${2n ** 70n}]\n`]);
});

test("samples, shards and their digests are those of the program", async (t) => {
  const page = await visit(site, t);
  const sample = "sample(enumerate(150, PP(3)), 3, seed = 7) |> map(tangent_dim)";
  assert.deepEqual(await run(page, sample), ["[842, 1146, 962]"]);

  const lines = fs.readFileSync(project("tests/data/cuts.txt"), "utf8").match(/^[^#\n].*/gm);
  const cuts = lines.map((line) => line.split(" => "));
  const sizes = ([query]) => `[[count(P), sum(P, tangent_dim)] for P in [shard(${query}, k, 3) for k in 0..2]]`;
  assert.deepEqual(
    await run(page, `use PP(3)\n${cuts.map(sizes).join("\n")}`),
    cuts.map(([, cut]) => cut),
  );

  const [, part] = await downloaded(page, () => run(page, 'save(shard(enumerate(5, PP(3)), 0, 2), "part.jsonl")'));
  assert.equal(JSON.parse(part.split("\n")[0]).part.digest, "f4a23427f3b74f76b5cb23f0500887e0");
});

test("too much memory, depth or output gives ssq's own error", async (t) => {
  const page = await visit(site, t);
  for (const [work, words] of [
    ["1..10^12", /memory limit/],
    // These lengths are small once they are cut to 32 bits.
    ["1..2^32 + 5", /memory limit/],
    ["h_vector((1 + t^(2^32))/(1 - t))", /memory limit/],
    ["monomials(92681, PP(2))", /memory limit/],
    ['f(s, k) = if k == 0 then s else f(s + s, k - 1); f("a", 60)', /memory limit/],
    ["f(k) = f(k + 1); f(0)", /20000 nested calls/],
    ["f(k) = any([1], f(it)); f(0)", /20000 nested calls/],
    ["f(k) = if k == 0 then 0 else [f(k - 1)]; f(5000)", /2000 nested lists/],
    ["print(enumerate(150, PP(3)))", /4 MiB at most/],
  ]) {
    assert.match((await run(page, work)).at(-1), words, work);
  }
});

test("recursion goes as deep as in the program", async (t) => {
  const page = await visit(site, t);
  for (const [work, value] of [
    ["f(k) = if k == 0 then 0 else 1 + sum([1], f(k - it)); f(10000)", "10000"],
    ["f(S, k) = if k == 0 then S else f(filter(enumerate(2, PP(2)), it in S), k - 1); T = f({}, 10000); 1", "1"],
    [`${"1 + ".repeat(50_000)}1`, "50001"],
    [`L = ${"[".repeat(1000)}1${"]".repeat(1000)}; count(set([L, L]))`, "1"],
  ]) {
    assert.deepEqual(await run(page, work), [value], work.slice(0, 80));
  }
});

test("a browser with one call stack gives a clear error where that ends", async (t) => {
  const withoutSwitching = async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `delete WebAssembly.promising; ${await response.text()}` });
  };
  const page = await visit(site, t, { prepare: (context) => context.route("**/worker-*.js", withoutSwitching) });
  const depth = (calls) => run(page, `f(k) = if k == 0 then 0 else 1 + f(k - 1); f(${calls})`);
  assert.match((await depth(19000))[0], /^error: past the limit of this browser's stack/);
  assert.deepEqual(await depth(200), ["200"]);
});

test("the keyboard alone reaches everything", async (t) => {
  const page = await visit(site, t);
  const focused = () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
  async function tabTo(name) {
    for (let presses = 0; (await focused()) !== name; presses++) {
      assert.ok(presses < 30, `Tab does not reach ${name}`);
      await page.keyboard.press("Tab");
    }
  }
  for (const name of ["Examples", "Copy link", "Help", "Add file", "Run", "Source"]) await tabTo(name);
  for (const text of [ENDLESS, "enumerate(30, PP(3))"]) {
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.type(text);
    await page.keyboard.press("Shift+Enter");
    if (text === ENDLESS) await page.keyboard.press("Escape");
    await settled(page);
    assert.equal(await source(page), text);
  }
  await tabTo("More rows");
  await page.keyboard.press("Enter");
  await page.getByText("the first 40 of").waitFor();
  assert.equal(await focused(), "More rows");
});

test("nothing is wider than a phone's screen", async (t) => {
  const page = await visit(site, t, { viewport: { width: 360, height: 700 }, colorScheme: "dark" });
  await run(
    page,
    'S = enumerate(30, PP(3)); S; 7^500; print(take(S, 3)); draw(borel_graph(5z - 2, PP(3))); error("x" + 7^500)',
  );
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
});
