// `node benchmark.js PROGRAM` measures the page in dist/ against a release build of ssq on one thread, and prints a
// table. Each time is the least of three, each on a first visit, and the two must give the same answer.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";

import { button, compressedSize, launch, settled, shown, type } from "./tests/browser.js";

const QUERIES = [
  "count(enumerate(12000, PP(3)))",
  "count(enumerate(130, PP(6)))",
  "count(max_betti(1000, PP(4)))",
  "sum(enumerate(48, PP(3)), count(set(map(gens(it), degree))))",
  "sum(enumerate(54, PP(3)), tangent_dim)",
  "f(k) = if k < 2 then k else f(k - 1) + f(k - 2); f(33)",
  "7^2000000 % 1000003",
];

const program = process.argv[2] ?? assert.fail("usage: node benchmark.js PROGRAM");
const { address, browser, close } = await launch();

async function timed(work) {
  const began = performance.now();
  const answer = await work();
  return { answer, seconds: (performance.now() - began) / 1000 };
}

async function least(measure) {
  const runs = [await measure(), await measure(), await measure()];
  return runs.sort((a, b) => a.seconds - b.seconds)[0];
}

/** Measures the loading of the page with its first query, or else the run of this source. */
async function onPage(source) {
  const page = await browser.newPage();
  page.setDefaultTimeout(0);
  let outcome = await timed(() => page.goto(address).then(() => settled(page)));
  assert.match(await page.getByRole("status").textContent(), /^Done/);
  if (source) {
    await type(page, source);
    await button(page, "Run").click();
    await settled(page);
    const seconds = Number((await page.getByRole("status").textContent()).match(/^Done in (\S+) s/)[1]);
    outcome = { answer: (await shown(page)).at(-1), seconds };
  }
  await page.close();
  return outcome;
}

const inProgram = (source) => timed(() => execFileSync(program, ["--threads", "1", "-e", source]).toString().trim());

try {
  console.log("| work | page | program | ratio |\n| --- | --: | --: | --: |");
  console.log(`| the whole site under gzip | ${(compressedSize() / 1e6).toFixed(1)} MB | | |`);
  console.log(
    `| loading from this machine, with the first answers | ${(await least(onPage)).seconds.toFixed(1)} s | | |`,
  );
  for (const source of QUERIES) {
    const [page, native] = [await least(() => onPage(source)), await least(() => inProgram(source))];
    assert.equal(page.answer, native.answer, source);
    const cells = [
      `${page.seconds.toFixed(1)} s`,
      `${native.seconds.toFixed(1)} s`,
      (page.seconds / native.seconds).toFixed(1),
    ];
    console.log(`| \`${source.replaceAll("|", "\\|")}\` | ${cells.join(" | ")} |`);
  }
} finally {
  await close();
}
